/** Faulty edges and faces, gathered into the places that a person would count. */
import type { PointSet } from '../exact/point-set';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';

export const MOST_LISTED = 100;
const MOST_SEGMENTS = 20_000;

export type Flaw =
  | 'hole'
  | 'shared-edges'
  | 'crossing'
  | 'overlap'
  | 'contact'
  | 'reversed-patch'
  | 'inside-out'
  | 'one-sided'
  | 'zero-area';

export interface Place {
  flaw: Flaw;
  /** How many edges or faces it has. */
  members: number;
  /** In the given mesh. */
  triangle: number;
  near: Vec3;
  /** x, y, z of both ends of each segment. */
  outline: Float64Array;
}

export interface Places {
  count: number;
  /** The largest, and those first. */
  listed: Place[];
}

export const NO_PLACES: Places = { count: 0, listed: [] };

/** A place that is worked out only if it is listed. */
export interface Candidate {
  size: number;
  place(): Place;
}

export function largestOf(candidates: Candidate[]): Places {
  const largest = candidates.sort((a, b) => b.size - a.size).slice(0, MOST_LISTED);
  return { count: candidates.length, listed: largest.map(({ place }) => place()) };
}

export function sumOver(items: Iterable<number>, term: (item: number) => number): number {
  let sum = 0;
  for (const item of items) sum += term(item);
  return sum;
}

/** Points whose true coordinates are the stored ones times 2^exponent. */
export interface Frame {
  points: Pick<PointSet, 'coordinate'>;
  exponent: number;
}

export function frameOfVertices({ positions, exponent }: { positions: Float64Array; exponent: number }): Frame {
  return { points: { coordinate: (vertex, axis) => positions[3 * vertex + axis] }, exponent };
}

/** `ends` has two points for each segment. Of very many, an even sample is kept. */
export function outlined({ points, exponent }: Frame, ends: readonly number[]): Pick<Place, 'near' | 'outline'> {
  const count = Math.min(ends.length / 2, MOST_SEGMENTS);
  const scale = 2 ** exponent;
  const outline = new Float64Array(6 * count);
  for (let i = 0; i < count; i++) {
    const first = 2 * Math.floor((i * ends.length) / 2 / count);
    for (let k = 0; k < 6; k++) outline[6 * i + k] = scale * points.coordinate(ends[first + Number(k > 2)], k % 3);
  }
  return { near: mapAxes((axis) => outline[axis]), outline };
}
