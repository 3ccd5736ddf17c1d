/** Where a plane passes through cells: a polygon for each. It is only drawn. */
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import { isStarRoundMean, type OnSide, trapezoidsOf } from './scene-cap-fill';
import { type SceneFaces, type SectionPlane, STARTS_FACE } from './scene-volume-types';

export interface Cap {
  drawn: SceneFaces;
  /** For each polygon. */
  cells: Uint32Array;
  /** A value at each of the cap's points, from those at the mesh's points. */
  interpolate(valueAt: (point: number) => number): Float64Array;
}

type Mesh = Pick<CellMesh, 'positions' | 'faces' | 'owner' | 'neighbour'>;

/** A point of the cap that is made from crossings: their mean, or a share of the way between two. */
type Blend = number[] | OnSide;

/** A side across the sweep for trapezoids would get no outline, so the sweep runs askew to the axes. */
const SKEW = 0.618;

/** How far each point lies on the side that stays. */
export function heightsAbove(positions: ArrayLike<number>, [a, b, c, d]: SectionPlane): Float64Array {
  const heights = new Float64Array(positions.length / 3);
  for (let i = 0; i < heights.length; i++)
    heights[i] = a * positions[3 * i] + b * positions[3 * i + 1] + c * positions[3 * i + 2] + d;
  return heights;
}

/** The edges that the plane crosses, and for each cell pairs of them, which are the sides of its polygon. */
class Crossings {
  /** The two points of each edge. */
  private readonly edges: number[] = [];
  private readonly ids = new Map<number, number>();
  private readonly heights: Float64Array;
  readonly sides = new Map<number, number[]>();
  /** Two coordinates in the plane for each. */
  readonly flat: number[] = [];
  private readonly axes: number[];

  constructor(
    private readonly mesh: Mesh,
    plane: SectionPlane,
  ) {
    const heights = heightsAbove(mesh.positions, plane);
    this.heights = heights;
    this.axes = [0, 1, 2].sort((a, b) => Math.abs(plane[a]) - Math.abs(plane[b])).slice(0, 2);
    const { starts, corners } = mesh.faces;
    const met: number[] = [];
    for (let face = 0; face < mesh.owner.length; face++) {
      for (let at = starts[face], from = corners[starts[face + 1] - 1]; at < starts[face + 1]; from = corners[at++])
        if (heights[from] > 0 !== heights[corners[at]] > 0) met.push(this.idOf(from, corners[at]));
      if (met.length > 0) this.addSides(face, met.splice(0));
    }
  }

  get count(): number {
    return this.ids.size;
  }

  valueAt(id: number, ofPoint: (point: number) => number): number {
    const from = this.edges[2 * id];
    const to = this.edges[2 * id + 1];
    const { heights } = this;
    return ofPoint(from) + ((ofPoint(to) - ofPoint(from)) * heights[from]) / (heights[from] - heights[to]);
  }

  private idOf(from: number, to: number): number {
    const key = Math.min(from, to) * this.heights.length + Math.max(from, to);
    const id = this.ids.get(key) ?? this.count;
    if (id < this.count) return id;
    this.ids.set(key, id);
    this.edges.push(from, to);
    const [u, v] = this.axes.map((axis) => this.valueAt(id, (point) => this.mesh.positions[3 * point + axis]));
    this.flat.push(u + SKEW * v, v);
    return id;
  }

  /** A concave face is met several times along one line, and its stretches lie between neighbours on that line. */
  private addSides(face: number, met: number[]): void {
    const { flat, sides, mesh } = this;
    if (met.length > 2) {
      const [du, dv] = [0, 1].map((k) =>
        met.reduce((sum, id) => sum + Math.abs(flat[2 * id + k] - flat[2 * met[0] + k]), 0),
      );
      const along = du > dv ? 0 : 1;
      met.sort((a, b) => flat[2 * a + along] - flat[2 * b + along]);
    }
    for (const cell of [mesh.owner[face], mesh.neighbour[face]])
      if (cell !== NO_CELL && !sides.get(cell)?.push(...met)) sides.set(cell, [...met]);
  }
}

/** A polygon is a fan round the mean of its corners if it can be. Otherwise it is filled with trapezoids. */
function filled({ sides, flat, count }: Crossings): { triangles: number[]; edges: number[]; blends: Blend[] } {
  const triangles: number[] = [];
  const edges: number[] = [];
  const blends: Blend[] = [];
  const pointOf = (blend: Blend): number => count + blends.push(blend) - 1;
  for (const ends of sides.values()) {
    const first = edges.length;
    const trapezoids = isStarRoundMean(ends, flat) ? [] : trapezoidsOf(ends, flat);
    for (const corners of trapezoids) {
      const [a, b, c, d] = corners.map(pointOf);
      triangles.push(a, b, c, c, d, a);
      edges.push(1, 1);
    }
    if (trapezoids.length === 0) {
      const centre = pointOf(ends);
      for (let end = 0; end < ends.length; end += 2) {
        triangles.push(ends[end], ends[end + 1], centre);
        edges.push(1);
      }
    }
    edges[first] |= STARTS_FACE;
  }
  return { triangles, edges, blends };
}

export function capOf(mesh: Mesh, plane: SectionPlane): Cap {
  const crossings = new Crossings(mesh, plane);
  const { count, sides } = crossings;
  const { triangles, edges, blends } = filled(crossings);

  function interpolate(valueAt: (point: number) => number): Float64Array {
    const values = new Float64Array(count + blends.length);
    for (let id = 0; id < count; id++) values[id] = crossings.valueAt(id, valueAt);
    for (const [i, blend] of blends.entries()) {
      if (Array.isArray(blend)) for (const id of blend) values[count + i] += values[id] / blend.length;
      else values[count + i] = values[blend.from] + blend.share * (values[blend.to] - values[blend.from]);
    }
    return values;
  }

  const positions = new Float32Array(3 * (count + blends.length));
  for (let axis = 0; axis < 3; axis++) {
    const values = interpolate((point) => mesh.positions[3 * point + axis]);
    for (let i = 0; i < values.length; i++) positions[3 * i + axis] = values[i];
  }
  const drawn = { positions, triangles: Uint32Array.from(triangles), edges: Uint8Array.from(edges) };
  return { drawn, cells: Uint32Array.from(sides.keys()), interpolate };
}
