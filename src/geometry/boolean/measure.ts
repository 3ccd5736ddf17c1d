/**
 * Volume and area of a boundary, from its exact points. Six times the volume is the sum over the faces of twice the
 * shadow on z = z0 times the sum of the corners' heights. It is summed in doubles, then double-doubles, then big
 * integers, until an error bound vouches for it.
 */
import {
  add,
  ball,
  clearBalls,
  determinant,
  highOf,
  lowOf,
  multiply,
  radiusOf,
  subtract,
  sumError,
} from '../exact/ball';
import { BIG_INTEGER, fallbacks } from '../exact/fallbacks';
import { exponentOf, nearestDouble, timesPowerOfTwo } from '../exact/integers';
import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import { type PointData, PointSet } from '../exact/point-set';
import { crossLength } from '../mesh/measures';
import { chunkCount, chunkStart } from '../runtime/buckets';
import type { Context, Task } from '../runtime/context';
import { addToSum, valueOfSum } from '../runtime/sum';
import type { Boundary } from './boundary';

/** Half of the promised 1e-13. */
export const RELATIVE_ERROR = 5e-14;

export interface Measures {
  /** NaN if it is too small for a double, and Infinity if too large; likewise the area. */
  volume: number;
  area: number;
}

const FACES_PER_CHUNK = 4000;

/** A part of the sum, as a ball. */
interface PartialSum {
  high: number;
  low: number;
  radius: number;
  area: number;
}

interface SumInput {
  points: PointData;
  corners: Int32Array;
  base: number;
  /** For the area. */
  scale: number;
  inBalls: boolean;
  chunks: number;
}

export const sumVolumeTask: Task<SumInput, PartialSum> = {
  name: 'sum-volume',
  start({ points: data, corners, base, scale, inBalls, chunks }) {
    const points = new PointSet(data);
    return (chunk) => {
      const [start, end] = [chunk, chunk + 1].map((k) => 3 * chunkStart(corners.length / 3, k, chunks));
      const own = corners.subarray(start, end);
      return inBalls ? sumInBalls(points, own, base) : sumInDoubles(points, own, base, scale);
    };
  },
};

export function measure({ soup, points, corners }: Boundary, context: Context): Measures {
  return measureFaces(points, corners, soup.exponent, context);
}

/** For a closed surface whose true coordinates are the stored ones times 2^unit. Its arrays are in the arena. */
export function measureFaces(points: PointSet, corners: Int32Array, unit: number, context: Context): Measures {
  if (corners.length === 0) return { volume: 0, area: 0 };
  const { exponent, base } = frameOf(points, corners);
  const chunks = chunkCount(corners.length / 3, FACES_PER_CHUNK);
  const input = { points: points.data, corners, base, scale: 2 ** -exponent, chunks };
  const sumOf = (inBalls: boolean): PartialSum =>
    context.map(sumVolumeTask, { ...input, inBalls }, chunks).reduce(addParts);
  const rough = sumOf(false);
  const area = timesPowerOfTwo(rough.area, 2 * (exponent + unit)) || Number.NaN;
  const sum = vouched(rough) ?? vouched(sumOf(true));
  const volume = sum === undefined ? volumeInIntegers(points, corners, 3 * unit) : timesPowerOfTwo(sum / 6, 3 * unit);
  return { volume: Math.abs(volume) < 2 ** -1022 ? Number.NaN : volume, area };
}

/** The signed volume of a small closed surface, on this thread. It must not be zero unless there are no corners. */
export function closeVolume(points: PointSet, corners: Int32Array, unit: number): number {
  if (corners.length === 0) return 0;
  const sum = vouched(sumInBalls(points, corners, 0));
  return sum === undefined ? volumeInIntegers(points, corners, 3 * unit) : timesPowerOfTwo(sum / 6, 3 * unit);
}

function vouched({ high, radius }: PartialSum): number | undefined {
  return radius < RELATIVE_ERROR * Math.abs(high) ? high : undefined;
}

function addParts(a: PartialSum, b: PartialSum): PartialSum {
  clearBalls();
  const sum = add(ball(a.high, a.low, a.radius), ball(b.high, b.low, b.radius));
  return { high: highOf(sum), low: lowOf(sum), radius: radiusOf(sum), area: a.area + b.area };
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

function sumInDoubles(points: PointSet, corners: Int32Array, base: number, scale: number): PartialSum {
  const { positions: p, vertexCount } = points;
  const sum = new Float64Array(2);
  const area = new Float64Array(2);
  let error = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    const plain = a < vertexCount && b < vertexCount && c < vertexCount;
    const bx = plain ? p[3 * b] - p[3 * a] : points.offset(a, b, 0);
    const by = plain ? p[3 * b + 1] - p[3 * a + 1] : points.offset(a, b, 1);
    const bz = plain ? p[3 * b + 2] - p[3 * a + 2] : points.offset(a, b, 2);
    const cx = plain ? p[3 * c] - p[3 * a] : points.offset(a, c, 0);
    const cy = plain ? p[3 * c + 1] - p[3 * a + 1] : points.offset(a, c, 1);
    const cz = plain ? p[3 * c + 2] - p[3 * a + 2] : points.offset(a, c, 2);
    const az = plain ? p[3 * a + 2] - base : points.coordinate(a, 2) - base + points.low(a, 2);
    addToSum(sum, 0, (bx * cy - by * cx) * (3 * az + bz + cz));
    addToSum(area, 0, crossLength(scale * bx, scale * by, scale * bz, scale * cx, scale * cy, scale * cz));
    const shadow = Math.abs(bx * cy) + Math.abs(by * cx);
    const height = 3 * Math.abs(az) + Math.abs(bz) + Math.abs(cz);
    // Two roundings in each offset and fewer than eight more after them; then what the offsets lack besides.
    error += 14 * ROUNDOFF * shadow * height + UNDERFLOW;
    if (plain) continue;
    const lack = 2 * (lackOf(points, a) + lackOf(points, b) + lackOf(points, c));
    const span = Math.abs(bx) + Math.abs(by) + Math.abs(cx) + Math.abs(cy) + 2 * lack;
    error += lack * (span * (height + 5 * lack) + 5 * shadow);
  }
  const high = valueOfSum(sum, 0);
  return { high, low: sumError(sum[0], sum[1], high), radius: error, area: valueOfSum(area, 0) / 2 };
}

/** A bound on what a point adds to the error of `offset`, beyond that one's own roundings. */
export function lackOf(points: PointSet, point: number): number {
  return points.slack(point) + 4 * ROUNDOFF * points.roundingDistance(point);
}

function sumInBalls(points: PointSet, corners: Int32Array, base: number): PartialSum {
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
  return { high, low, radius, area: 0 };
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
