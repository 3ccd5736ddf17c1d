import type { FlatFaces } from '../complex/flat-faces';
import type { ExactPlane, ExactPoint } from '../exact/integers';
import type { RationalPoints } from '../exact/rationals';

/** A mark is OUT, or it counts the set's labels from 1. A set without labels has just the mark 1. */
export const OUT = 0;
/** The mark of the volume outside the frame, which is not a part of space. */
export const BEYOND = -1;
/** The `host` of an edge or vertex that lies on a facet. */
export const NO_VOLUME = -1;

/** The point base + R · drift, for an R that is larger than any number. */
export interface FarPoint {
  base: ExactPoint;
  drift: ExactPoint;
}

/** Where a set goes on without end, it is shown as far as the sides of a box, which are at ±R on each axis. */
export interface Frame {
  /** The set's last vertices. */
  points: FarPoint[];
  /** Every edge that leaves the box is on two of these, and every facet on one. */
  planes: ExactPlane[];
}

export interface MarkedItems {
  marks: Int32Array;
  /** The volume round each, or NO_VOLUME. */
  hosts: Int32Array;
}

/**
 * A point set in its one simplest form: equal sets have equal arrays, apart from the frame's planes. Each vertex, open
 * edge, open facet and open volume lies wholly in it or wholly outside, and none can be joined to its neighbours.
 */
export interface NefSet {
  /** In the order of their code units. Each is used. */
  labels: string[];
  /** In lexicographic order and lowest terms. The frame's points are not among them, but they have marks and hosts. */
  points: RationalPoints;
  frame?: Frame;
  vertices: MarkedItems;
  /** `ends` has the lower and then the higher vertex of each, and is sorted. */
  edges: MarkedItems & { ends: Int32Array };
  /**
   * A facet's front is where the first component of its normal that is not zero is positive. Its edges are sorted.
   * `sides` has the volume behind it and then that in front.
   */
  facets: Pick<FlatFaces, 'starts' | 'tails' | 'heads'> & { marks: Int32Array; sides: Int32Array };
  /** Their marks. Volume 0 is the outer one, which is BEYOND if there is a frame. */
  volumes: Int32Array;
}

export function isIn(mark: number): boolean {
  return mark > OUT;
}

export function firstFarVertex({ points }: NefSet): number {
  return points.positions.length / 3;
}

export function isFrameFacet({ facets, volumes }: NefSet, facet: number): boolean {
  return volumes[facets.sides[2 * facet]] === BEYOND || volumes[facets.sides[2 * facet + 1]] === BEYOND;
}

/** The index of the edge between two vertices, which must have one. */
export function edgeBetween({ edges: { ends } }: NefSet, a: number, b: number): number {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  let first = 0;
  for (let last = ends.length / 2 - 1; first < last; ) {
    const middle = (first + last) >> 1;
    if ((ends[2 * middle] - low || ends[2 * middle + 1] - high) < 0) first = middle + 1;
    else last = middle;
  }
  return first;
}

/** A 1 for each edge and each vertex that is on one of the chosen facets. */
export function rimsOf(set: NefSet, isChosen: (facet: number) => boolean): { edges: Uint8Array; vertices: Uint8Array } {
  const { starts, tails, heads, marks } = set.facets;
  const edges = new Uint8Array(set.edges.marks.length);
  const vertices = new Uint8Array(set.vertices.marks.length);
  for (let facet = 0; facet < marks.length; facet++) {
    if (!isChosen(facet)) continue;
    for (let at = starts[facet]; at < starts[facet + 1]; at++) {
      vertices[tails[at]] = 1;
      if (tails[at] !== heads[at]) edges[edgeBetween(set, tails[at], heads[at])] = 1;
    }
  }
  return { edges, vertices };
}
