import type { IntegerVector } from '../exact/integers';
import type { RationalPoints } from '../exact/rationals';
import { isIn } from '../nef/nef-set';
import type { SimplexTree } from './simplex-tree';

export const VERTEX = 0;
export const EDGE = 1;
export const FACET = 2;
export const VOLUME = 3;

/** The item of a set's simplest form that holds a point. */
export interface Place {
  dimension: number;
  mark: number;
  /** Its number among the set's items of that dimension, if the set was given as one. */
  index?: number;
  /** The direction of an edge, or the normal of a facet. That points out of the set, if only one side is in it. */
  vector?(): IntegerVector;
}

export interface Locator {
  readonly labels: readonly string[];
  /** Its triangles cover every vertex, edge and facet, and perhaps more. It may be replaced during any query. */
  readonly tree: SimplexTree;
  locate(points: RationalPoints, point?: number): Place;
  /** From now on the tree covers nothing more. */
  simplify?(): void;
}

export const LOCATIONS = ['vertex', 'edge', 'facet', 'inside', 'outside'] as const;

export type Location = (typeof LOCATIONS)[number];

/** An index into LOCATIONS. */
export function locationCodeOf({ dimension, mark }: Place): number {
  return dimension + +(dimension === VOLUME && !isIn(mark));
}

export function locationOf(place: Place): Location {
  return LOCATIONS[locationCodeOf(place)];
}

export function reversed([x, y, z]: IntegerVector): IntegerVector {
  return [-x, -y, -z];
}
