/** Where a straight line meets triangles, segments and points, in big integers. */

import type { Vec3 } from '../mesh/surface-mesh';
import { magnitude } from './fixed-point';
import { cross, dot, type ExactPlane, type ExactPoint, type IntegerVector, nearestDouble, signOf } from './integers';
import { ORIENT_3D_BOUND, UNDERFLOW } from './orientation';
import { longestAxis, planeOfPoints, planeWithNormal, towards } from './rationals';

/** The points `from` + t · `direction`. */
export interface Line {
  from: ExactPoint;
  direction: IntegerVector;
}

/** A value of t. Its denominator is positive. */
export type Parameter = readonly [numerator: bigint, denominator: bigint];

export const START: Parameter = [0n, 1n];

export function isZero(vector: IntegerVector): boolean {
  return vector[0] === 0n && vector[1] === 0n && vector[2] === 0n;
}

export function compareParameters(s: Parameter, t: Parameter): number {
  return signOf(s[0] * t[1] - t[0] * s[1]);
}

export function halfway(s: Parameter, t: Parameter): Parameter {
  return [s[0] * t[1] + t[0] * s[1], 2n * s[1] * t[1]];
}

export function pointAt({ from, direction }: Line, [top, bottom]: Parameter): ExactPoint {
  const along = (axis: number): bigint => from[axis] * bottom + direction[axis] * top * from[3];
  return [along(0), along(1), along(2), from[3] * bottom];
}

/** From the line's start, to a few units in the last place. */
export function distanceAt({ direction }: Line, [top, bottom]: Parameter): number {
  return Math.hypot(...direction.map((step) => nearestDouble(step * top, bottom)));
}

/** The nearest doubles of the multiple whose largest component is ±1. It must not be zero. */
export function roughDirection(vector: IntegerVector): Vec3 {
  const longest = magnitude(vector[longestAxis(vector)]);
  return [nearestDouble(vector[0], longest), nearestDouble(vector[1], longest), nearestDouble(vector[2], longest)];
}

/** Undefined if the line is parallel to the plane. */
export function parameterOfPlane({ from, direction }: Line, plane: ExactPlane): Parameter | undefined {
  const height = dot(plane, from) + plane[3] * from[3];
  const slope = dot(plane, direction) * from[3];
  return slope === 0n ? undefined : slope > 0n ? [-height, slope] : [height, -slope];
}

/** Of a point on the line. */
export function parameterOfPoint(line: Line, point: ExactPoint): Parameter {
  return parameterOfPlane(line, planeWithNormal(line.direction, point)) as Parameter;
}

/**
 * Which way round a line passes the edge from a to b, or 0 if doubles cannot tell. `direction` is a `roughDirection`.
 * Each offset of a vertex from `from` is within `error` of the true one.
 */
export function filteredPassing(
  p: Float64Array,
  a: number,
  b: number,
  from: Vec3,
  direction: Vec3,
  error: number,
): number {
  const ax = p[3 * a] - from[0];
  const ay = p[3 * a + 1] - from[1];
  const az = p[3 * a + 2] - from[2];
  const bx = p[3 * b] - from[0];
  const by = p[3 * b + 1] - from[1];
  const bz = p[3 * b + 2] - from[2];
  const aSum = Math.abs(ax) + Math.abs(ay) + Math.abs(az) + 3 * error;
  const bSum = Math.abs(bx) + Math.abs(by) + Math.abs(bz) + 3 * error;
  const volume =
    direction[0] * (ay * bz - az * by) + direction[1] * (az * bx - ax * bz) + direction[2] * (ax * by - ay * bx);
  const bound = ORIENT_3D_BOUND * (aSum * bSum) + 2 * error * (aSum + bSum) + UNDERFLOW;
  return volume > bound ? 1 : volume < -bound ? -1 : 0;
}

/** The ends of what the line has in common with a closed triangle, which may have no area. Some may be repeated. */
export function meetingsOf(line: Line, corners: readonly ExactPoint[]): Parameter[] {
  const offsets = corners.map((corner) => towards(line.from, corner));
  const moments = offsets.map((offset) => cross(offset, line.direction));
  const turns = moments.map((moment, k) => signOf(dot(moment, offsets[(k + 1) % 3])));
  if (turns.includes(1) && turns.includes(-1)) return [];
  if (turns.some(Boolean)) {
    const crossing = parameterOfPlane(line, planeOfPoints(corners[0], corners[1], corners[2]));
    return crossing ? [crossing] : [];
  }
  // The line and the corners are in one plane.
  return corners.flatMap((corner, k) => {
    const next = (k + 1) % 3;
    if (isZero(moments[k])) return [parameterOfPoint(line, corner)];
    if (dot(moments[k], moments[next]) >= 0n) return [];
    const across = planeWithNormal(cross(towards(corner, corners[next]), moments[k]), corner);
    return [parameterOfPlane(line, across) as Parameter];
  });
}
