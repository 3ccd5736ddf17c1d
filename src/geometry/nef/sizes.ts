/** Lengths and areas between exact points, in true units, to a few roundings of each edge. */
import type { Space } from '../complex/flat-faces';
import { timesPowerOfTwo } from '../exact/integers';
import type { PointSet } from '../exact/point-set';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { sumOf } from '../runtime/sum';

function offsetOf(points: PointSet, from: number, to: number): Vec3 {
  return mapAxes((axis) => points.offset(from, to, axis));
}

/** `ends` has two points for each segment. */
export function totalLength({ points, exponent }: Space, ends: ArrayLike<number>): number {
  const lengthOf = (k: number): number => Math.hypot(...offsetOf(points, ends[2 * k], ends[2 * k + 1]));
  return timesPowerOfTwo(sumOf(ends.length / 2, lengthOf), exponent);
}

/** `corners` has three points for each triangle. */
export function totalArea({ points, exponent }: Space, corners: ArrayLike<number>): number {
  const doubled = sumOf(corners.length / 3, (t) => {
    const [bx, by, bz] = offsetOf(points, corners[3 * t], corners[3 * t + 1]);
    const [cx, cy, cz] = offsetOf(points, corners[3 * t], corners[3 * t + 2]);
    return Math.hypot(by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx);
  });
  return timesPowerOfTwo(doubled, 2 * exponent - 1);
}
