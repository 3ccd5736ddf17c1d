/** A set's vertices as exact points, and its facets as triangles between them. */
import { type Soup, soupOf } from '../arrangement/soup';
import { turnOf } from '../arrangement/surface-signs';
import type { Space } from '../complex/flat-faces';
import { PlaneFigure } from '../complex/plane-figure';
import { nextAxis } from '../exact/orientation';
import { areCollinear, vertexSetOf } from '../exact/point-set';
import { type RationalPoints, rationalPointsOf } from '../exact/rationals';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { pointAtSize, settledSize, sizeOfPositions } from './frame';
import type { NefSet } from './nef-set';

export interface SetSpace extends Space {
  /** It has no triangles. Plane k of the points' constructions is that of facet k, and faces its way. */
  soup: Soup;
  /** With the frame's, in true units. */
  vertices: RationalPoints;
  /** For each vertex, its point. */
  pointOf: Int32Array;
  /** Three vertices for each. Every edge and vertex of a facet is among its triangles', which face its way. */
  triangles: Int32Array;
  /** For each triangle, in rising order. */
  facetOf: Int32Array;
}

/** The smallest box that has the frame's final form is at ±2^size. */
export function leastFrameSize({ frame, points }: NefSet): number {
  return settledSize(frame?.planes ?? [], sizeOfPositions(points.positions));
}

export function verticesAtSize({ frame, points }: NefSet, size: number): RationalPoints {
  if (!frame) return points;
  const far = rationalPointsOf(frame.points.map((point) => pointAtSize(point, size)));
  const positions = new Float64Array(points.positions.length + far.positions.length);
  positions.set(points.positions);
  positions.set(far.positions, points.positions.length);
  const near = Array.from({ length: points.positions.length / 3 }, (_, vertex) => points.exact?.[vertex]);
  return { positions, exact: [...near, ...far.exact] };
}

/** A frame is put at ±2^size, which is at least `leastFrameSize`. It lies in the arena. */
export function spaceOf(set: NefSet, size: number, arena: Arena): SetSpace {
  const vertices = verticesAtSize(set, size);
  const soup = soupOf([{ ...vertices, triangles: new Uint32Array(0) }], arena);
  const spans = arena.take(Int32Array, 3 * set.facets.marks.length);
  const points = vertexSetOf({ ...soup, triangles: spans });
  const [pointOf] = soup.vertexIds;
  const space = { soup, points, exponent: soup.exponent, firstFarPoint: soup.firstFarVertex };
  const vertexOf = arena.take(Int32Array, points.count);
  for (let vertex = 0; vertex < pointOf.length; vertex++) vertexOf[pointOf[vertex]] = vertex;
  const splitter = new FacetSplitter(set, space, pointOf, spans);
  for (let facet = 0; 3 * facet < spans.length; facet++) splitter.split(facet);
  const triangles = splitter.corners.view().map((point) => vertexOf[point]);
  return { ...space, vertices, pointOf, triangles, facetOf: splitter.facetOf.view() };
}

class FacetSplitter {
  readonly corners = new IntList();
  readonly facetOf = new IntList();
  private readonly figure: PlaneFigure;

  constructor(
    private readonly set: NefSet,
    private readonly space: Space & { soup: Soup },
    private readonly pointOf: Int32Array,
    private readonly spans: Int32Array,
  ) {
    this.figure = new PlaneFigure(space);
  }

  split(facet: number): void {
    const { starts, tails, heads } = this.set.facets;
    const { figure, pointOf, spans } = this;
    const add = (a: number, b: number, c: number): void => {
      this.corners.push3(a, b, c);
      this.facetOf.push(facet);
    };
    const first = starts[facet];
    if (starts[facet + 1] - first === 3) {
      spans[3 * facet] = pointOf[tails[first]];
      spans[3 * facet + 1] = pointOf[heads[first]];
      spans[3 * facet + 2] = pointOf[tails[first + 1] ^ tails[first + 2] ^ heads[first]];
      add(spans[3 * facet], spans[3 * facet + 1], spans[3 * facet + 2]);
      return;
    }
    this.findSpan(facet);
    figure.clear();
    for (let at = first; at < starts[facet + 1]; at++)
      figure.add(pointOf[tails[at]], pointOf[heads[at]], +(tails[at] !== heads[at]));
    figure.forEachTriangle(facet, add);
  }

  private findSpan(facet: number): void {
    const { starts, tails, heads } = this.set.facets;
    const { pointOf, spans } = this;
    const { points, soup } = this.space;
    let at = starts[facet];
    while (tails[at] === heads[at]) at++;
    const [a, b] = [pointOf[tails[at]], pointOf[heads[at]]];
    const corners = tails.subarray(starts[facet], starts[facet + 1]).map((vertex) => pointOf[vertex]);
    const c = corners.find((point) => point !== a && point !== b && !areCollinear(points, a, b, point));
    if (c === undefined) throw new Error('a facet has no area');
    const turnAbout = (axis: number): number => turnOf(soup, a, b, c, nextAxis(axis), nextAxis(nextAxis(axis)));
    spans.set((turnAbout(0) || turnAbout(1) || turnAbout(2)) > 0 ? [a, b, c] : [a, c, b], 3 * facet);
  }
}

/** Of the facets whose turn is +1, as they are; and of those whose turn is −1, reversed. */
export function trianglesOf(
  space: SetSpace,
  turnOfFacet: (facet: number) => number,
): { triangles: Uint32Array; facets: Int32Array } {
  const corners = new IntList();
  const facets = new IntList();
  space.facetOf.forEach((facet, t) => {
    const turn = turnOfFacet(facet);
    if (turn === 0) return;
    corners.push3(space.triangles[3 * t + 1 - turn], space.triangles[3 * t + 1], space.triangles[3 * t + 1 + turn]);
    facets.push(facet);
  });
  return { triangles: new Uint32Array(corners.view()), facets: facets.view() };
}
