/**
 * Volume and area of a boundary, from its exact points. Six times the volume is the sum over the faces of twice the
 * shadow on z = z0 times the sum of the corners' heights. It is summed in doubles, then double-doubles, then big
 * integers, until an error bound vouches for it.
 */
import { add, ball, clearBalls, determinant, highOf, lowOf, multiply, radiusOf, subtract } from '../exact/ball';
import { BIG_INTEGER, fallbacks } from '../exact/fallbacks';
import { exponentOf, nearestDouble, timesPowerOfTwo } from '../exact/integers';
import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import type { PointSet } from '../exact/point-set';
import { crossLength } from '../mesh/measures';
import { addToSum, valueOfSum } from '../runtime/sum';
import type { Boundary } from './boundary';

/** Half of the promised 1e-13. */
const RELATIVE_ERROR = 5e-14;

export interface Measures {
  /** NaN if it is too small for a double, and Infinity if too large; likewise the area. */
  volume: number;
  area: number;
}

export function measure({ soup, points, corners }: Boundary): Measures {
  if (corners.length === 0) return { volume: 0, area: 0 };
  const { exponent, base } = frameOf(points, corners);
  const rough = sumInDoubles(points, corners, base, 2 ** -exponent);
  const area = timesPowerOfTwo(rough.area, 2 * (exponent + soup.exponent)) || Number.NaN;
  const sum = rough.sum ?? sumInBalls(points, corners, base);
  const volume =
    sum === undefined
      ? volumeInIntegers(points, corners, 3 * soup.exponent)
      : timesPowerOfTwo(sum / 6, 3 * soup.exponent);
  return { volume: Math.abs(volume) < 2 ** -1022 ? Number.NaN : volume, area };
}

/** The binary exponent of the boundary's size, and its middle height. A sample serves: neither need be exact. */
function frameOf(points: PointSet, corners: Int32Array): { exponent: number; base: number } {
  let reach = 0;
  let heights = 0;
  let count = 0;
  for (let h = 0; h < corners.length; h += 1 + (corners.length >> 8), count++) {
    heights += points.coordinate(corners[h], 2);
    for (let axis = 0; axis < 3; axis++) reach = Math.max(reach, Math.abs(points.offset(corners[0], corners[h], axis)));
  }
  // Only a result that is minute beside its operands needs a scale of its own.
  return { exponent: Math.min(0, Math.max(exponentOf(reach), -1000) + 200), base: heights / count };
}

function sumInDoubles(
  points: PointSet,
  corners: Int32Array,
  base: number,
  scale: number,
): { sum?: number; area: number } {
  const sum = new Float64Array(2);
  const area = new Float64Array(2);
  let error = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    const bx = points.offset(a, b, 0);
    const by = points.offset(a, b, 1);
    const bz = points.offset(a, b, 2);
    const cx = points.offset(a, c, 0);
    const cy = points.offset(a, c, 1);
    const cz = points.offset(a, c, 2);
    const az = points.coordinate(a, 2) - base + points.low(a, 2);
    addToSum(sum, 0, (bx * cy - by * cx) * (3 * az + bz + cz));
    addToSum(area, 0, crossLength(scale * bx, scale * by, scale * bz, scale * cx, scale * cy, scale * cz));
    const shadow = Math.abs(bx * cy) + Math.abs(by * cx);
    const height = 3 * Math.abs(az) + Math.abs(bz) + Math.abs(cz);
    // Two roundings in each offset and fewer than eight more after them; then what the offsets lack besides.
    error += 14 * ROUNDOFF * shadow * height + UNDERFLOW;
    if (Math.max(a, b, c) < points.vertexCount) continue;
    const lack = 2 * (lackOf(points, a) + lackOf(points, b) + lackOf(points, c));
    const span = Math.abs(bx) + Math.abs(by) + Math.abs(cx) + Math.abs(cy) + 2 * lack;
    error += lack * (span * (height + 5 * lack) + 5 * shadow);
  }
  return {
    sum: error < RELATIVE_ERROR * Math.abs(valueOfSum(sum, 0)) ? valueOfSum(sum, 0) : undefined,
    area: valueOfSum(area, 0) / 2,
  };
}

function lackOf(points: PointSet, point: number): number {
  return points.slack(point) + 4 * ROUNDOFF * points.roundingDistance(point);
}

function sumInBalls(points: PointSet, corners: Int32Array, base: number): number | undefined {
  let high = 0;
  let low = 0;
  let radius = 0;
  for (let at = 0; at < corners.length; at += 3) {
    clearBalls();
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    const shadow = determinant(
      points.offsetBall(a, b, 0),
      points.offsetBall(a, b, 1),
      points.offsetBall(a, c, 0),
      points.offsetBall(a, c, 1),
    );
    const heights = add(add(points.ball(a, 2), points.ball(b, 2)), points.ball(c, 2));
    const sum = add(ball(high, low, radius), multiply(shadow, subtract(heights, ball(3 * base, 0, 0))));
    high = highOf(sum);
    low = lowOf(sum);
    radius = radiusOf(sum);
  }
  return radius < RELATIVE_ERROR * Math.abs(high) ? high : undefined;
}

const MOST_BITS = 1 << 14;

/** In fixed point, with more bits each time, until cutting off the coordinates cannot matter. */
function volumeInIntegers(points: PointSet, corners: Int32Array, exponent: number): number {
  fallbacks[BIG_INTEGER]++;
  for (let bits = 128; ; bits *= 2) {
    const fixed = new Map<number, bigint[]>();
    for (const point of new Set(corners)) {
      const [x, y, z, w] = points.exact(point);
      fixed.set(
        point,
        [x, y, z].map((value) => (value << BigInt(bits)) / w),
      );
    }
    let sum = 0n;
    let error = 0n;
    const size = (value: bigint): bigint => (value < 0n ? -value : value) + 3n;
    for (let at = 0; at < corners.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => fixed.get(corners[at + k]) as bigint[]);
      const [bx, by, cx, cy, height] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1], a[2] + b[2] + c[2]];
      sum += (bx * cy - by * cx) * height;
      const span = size(bx) + size(by) + size(cx) + size(cy);
      error += 3n * span * (span + size(height));
    }
    if (error << 60n < size(sum) || bits >= MOST_BITS) {
      return nearestDouble(sum, 6n, exponent + 3 * (points.constructions.lattice - bits));
    }
  }
}
