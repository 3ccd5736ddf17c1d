/** Points and planes with rational coordinates, in true units. */

import { mapAxes, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import { magnitude } from './fixed-point';
import {
  cross,
  dot,
  type ExactPlane,
  type ExactPoint,
  type IntegerVector,
  latticeExponent,
  nearestDouble,
  signOf,
  toInteger,
} from './integers';

/** Where `exact` has a point, `positions` has the nearest doubles, which differ from it. */
export interface RationalPoints {
  positions: Float64Array;
  exact?: readonly (ExactPoint | undefined)[];
}

export type RationalMesh = RationalPoints & SurfaceMesh;

export function longestAxis(vector: IntegerVector | ExactPlane): number {
  return [0, 1, 2].reduce((best, axis) => (magnitude(vector[axis]) > magnitude(vector[best]) ? axis : best));
}

export function greatestDivisor(first: bigint, second: bigint): bigint {
  let a = magnitude(first);
  let b = magnitude(second);
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** The same point or plane in the smallest integers. */
export function reduced(values: ExactPoint): ExactPoint {
  const divisor = values.reduceRight(greatestDivisor);
  return divisor <= 1n ? values : [values[0] / divisor, values[1] / divisor, values[2] / divisor, values[3] / divisor];
}

/** Integers in the same proportions as the doubles. */
export function inProportion(values: readonly number[]): bigint[] {
  const lattice = latticeExponent(values);
  return values.map((value) => toInteger(value, lattice));
}

export function pointOfDoubles(x: number, y: number, z: number): ExactPoint {
  return inProportion([x, y, z, 1]) as unknown as ExactPoint;
}

/** The point times 2^exponent. */
export function scaledPoint([x, y, z, w]: ExactPoint, exponent: number): ExactPoint {
  const shift = BigInt(Math.abs(exponent));
  return exponent < 0 ? [x, y, z, w << shift] : [x << shift, y << shift, z << shift, w];
}

/** Lexicographic order. */
export function comparePoints(p: ExactPoint, q: ExactPoint): number {
  for (let axis = 0; axis < 3; axis++) {
    const order = signOf(p[axis] * q[3] - q[axis] * p[3]);
    if (order !== 0) return order;
  }
  return 0;
}

/** A positive multiple of `to` − `from`. */
export function towards(from: ExactPoint, to: ExactPoint): IntegerVector {
  if (from[3] === to[3]) return [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
  const along = (axis: number): bigint => to[axis] * from[3] - from[axis] * to[3];
  return [along(0), along(1), along(2)];
}

export function planeWithNormal(normal: IntegerVector, point: ExactPoint): ExactPlane {
  return [normal[0] * point[3], normal[1] * point[3], normal[2] * point[3], -dot(normal, point)];
}

/** From the positive side, a, b and c run counter-clockwise. */
export function planeOfPoints(a: ExactPoint, b: ExactPoint, c: ExactPoint): ExactPlane {
  return planeWithNormal(cross(towards(a, b), towards(a, c)), a);
}

/** Where the line through two points meets a plane that is not parallel to it. */
export function meetLine(p: ExactPoint, q: ExactPoint, plane: ExactPlane): ExactPoint {
  let atP = dot(plane, p) + plane[3] * p[3];
  let atQ = dot(plane, q) + plane[3] * q[3];
  if (p[3] * atQ < q[3] * atP) [atP, atQ] = [-atP, -atQ];
  return [p[0] * atQ - q[0] * atP, p[1] * atQ - q[1] * atP, p[2] * atQ - q[2] * atP, p[3] * atQ - q[3] * atP];
}

export function exactVertex({ positions: p, exact }: RationalPoints, vertex: number): ExactPoint {
  return exact?.[vertex] ?? pointOfDoubles(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
}

export function nearestPoint(point: ExactPoint): Vec3 {
  return mapAxes((axis) => nearestDouble(point[axis], point[3]));
}

/** Whether a point is the three doubles at `at`. */
export function isAt(point: ExactPoint, positions: Float64Array, at: number): boolean {
  const [x, y, z] = [positions[at], positions[at + 1], positions[at + 2]];
  return [x, y, z].every(Number.isFinite) && comparePoints(point, pointOfDoubles(x, y, z)) === 0;
}

/** A coordinate that is too large for a double is infinite among the positions. */
export function rationalPointsOf(points: readonly ExactPoint[]): Required<RationalPoints> {
  const positions = new Float64Array(3 * points.length);
  const exact = points.map((point, vertex) => {
    positions.set(nearestPoint(point), 3 * vertex);
    return isAt(point, positions, 3 * vertex) ? undefined : point;
  });
  return { positions, exact };
}
