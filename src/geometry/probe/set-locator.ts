/** Point location in a set that is in its simplest form. */
import { cross, type IntegerVector } from '../exact/integers';
import { exactVertex, type RationalPoints, towards } from '../exact/rationals';
import { edgeBetween, isIn, type NefSet, NO_VOLUME } from '../nef/nef-set';
import { spaceOf } from '../nef/set-space';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { EDGE, FACET, type Locator, type Place, reversed, VERTEX, VOLUME } from './place';
import { ALL_EDGES, SimplexTree, type Touch } from './simplex-tree';

/** By the bits of the edges that hold a point: the corner where two of them meet, or where a single one starts. */
const CORNER_OF_EDGES = [0, 0, 1, 1, 2, 0, 2];

/** The wires and the vertices that are on no facet. */
function looseItemsOf({ edges, vertices }: NefSet): Int32Array {
  const corners = new IntList();
  edges.hosts.forEach((host, edge) => {
    if (host !== NO_VOLUME) corners.push3(edges.ends[2 * edge], edges.ends[2 * edge + 1], edges.ends[2 * edge + 1]);
  });
  vertices.hosts.forEach((host, vertex) => {
    if (host !== NO_VOLUME) corners.push3(vertex, vertex, vertex);
  });
  return corners.view();
}

export class SetLocator implements Locator {
  readonly labels: readonly string[];
  readonly tree: SimplexTree;
  private readonly facetOf: Int32Array;

  /** A frame is put at ±2^size, and what lies outside it has the mark BEYOND. */
  constructor(
    private readonly set: NefSet,
    size: number,
    arena: Arena,
  ) {
    const { vertices, triangles, facetOf } = spaceOf(set, size, arena);
    const loose = looseItemsOf(set);
    const corners = arena.take(Int32Array, triangles.length + loose.length);
    corners.set(triangles);
    corners.set(loose, triangles.length);
    // The steps in the volumes' numbers add up to the number of a point's volume, in whatever order they are met.
    const { sides } = set.facets;
    const weights = arena.filled(Int32Array, corners.length / 3);
    weights.set(facetOf.map((facet) => sides[2 * facet] - sides[2 * facet + 1]));
    this.labels = set.labels;
    this.facetOf = facetOf;
    this.tree = new SimplexTree(vertices, corners, weights, arena);
  }

  locate(points: RationalPoints, point = 0): Place {
    const { touches, sum } = this.tree.surroundingsOf(points, point);
    let lowest: Place = { dimension: VOLUME, mark: this.set.volumes[sum], index: sum };
    for (const touch of touches) {
      const place = this.placeOf(touch);
      if (place.dimension < lowest.dimension) lowest = place;
    }
    return lowest;
  }

  private placeOf({ triangle, edges }: Touch): Place {
    if (edges === 0) return this.facet(triangle);
    const corner = edges === ALL_EDGES ? 0 : CORNER_OF_EDGES[edges];
    const from = this.tree.corners[3 * triangle + corner];
    const to = this.tree.corners[3 * triangle + ((corner + 1) % 3)];
    const isVertex = edges === ALL_EDGES ? from === to : edges !== 1 << corner;
    if (isVertex) return { dimension: VERTEX, mark: this.set.vertices.marks[from], index: from };
    return this.edge(Math.min(from, to), Math.max(from, to)) ?? this.facet(triangle);
  }

  /** Undefined for a diagonal of a facet. */
  private edge(low: number, high: number): Place | undefined {
    const { ends, marks } = this.set.edges;
    const index = edgeBetween(this.set, low, high);
    if (ends[2 * index] !== low || ends[2 * index + 1] !== high) return undefined;
    const { vertices } = this.tree;
    const vector = (): IntegerVector => {
      const step = towards(exactVertex(vertices, low), exactVertex(vertices, high));
      return (step[0] || step[1] || step[2]) > 0n ? step : reversed(step);
    };
    return { dimension: EDGE, mark: marks[index], index, vector };
  }

  private facet(triangle: number): Place {
    const { facets, volumes } = this.set;
    const index = this.facetOf[triangle];
    const vector = (): IntegerVector => {
      const [a, b, c] = this.tree.cornersOf(triangle);
      const normal = cross(towards(a, b), towards(a, c));
      const [back, front] = [0, 1].map((side) => isIn(volumes[facets.sides[2 * index + side]]));
      return front && !back ? reversed(normal) : normal;
    };
    return { dimension: FACET, mark: facets.marks[index], index, vector };
  }
}
