/** Rounded vector arithmetic, for choices that are valid either way. No sign here is exact. */
import type { Corners } from './edge-rings';
import type { Vec3 } from './surface-mesh';

export function offset(p: Float64Array, from: number, to: number): Vec3 {
  return [p[3 * to] - p[3 * from], p[3 * to + 1] - p[3 * from + 1], p[3 * to + 2] - p[3 * from + 2]];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function plus(a: Vec3, b: Vec3, times = 1): Vec3 {
  return [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
}

export function lengthOf(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

/** Zero stays zero. */
export function unit(a: Vec3): Vec3 {
  const length = lengthOf(a) || 1;
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** As long as twice the triangle's area. */
export function normalOf(p: Float64Array, a: number, b: number, c: number): Vec3 {
  return cross(offset(p, a, b), offset(p, a, c));
}

export function normalOfTriangle(p: Float64Array, corners: Corners, t: number): Vec3 {
  return normalOf(p, corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]);
}

/** Twice the vector area of a loop of vertices. */
export function normalOfLoop(p: Float64Array, loop: readonly number[]): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  for (let i = 2; i < loop.length; i++) sum = plus(sum, normalOf(p, loop[0], loop[i - 1], loop[i]));
  return sum;
}

/** The height of some vertices along a unit vector, and their greatest distance from the first. */
export function spreadOf(p: Float64Array, vertices: ArrayLike<number>, up: Vec3): { height: number; reach: number } {
  let low = 0;
  let high = 0;
  let reach = 0;
  for (let i = 1; i < vertices.length; i++) {
    const step = offset(p, vertices[0], vertices[i]);
    low = Math.min(low, dot(step, up));
    high = Math.max(high, dot(step, up));
    reach = Math.max(reach, lengthOf(step));
  }
  return { height: high - low, reach };
}
