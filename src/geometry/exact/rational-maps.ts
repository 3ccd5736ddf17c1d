/** Affine maps with rational entries, among them rotations that are exactly rigid. */
import { magnitude } from './fixed-point';
import {
  cross,
  dot,
  type ExactPlane,
  type ExactPoint,
  exactPoint,
  type IntegerVector,
  nearestDouble,
} from './integers';
import { inProportion, longestAxis, reduced } from './rationals';

/** The map p → (rows · p + shift) / w, with w > 0 and rows that are independent. */
export interface RationalMap {
  rows: readonly IntegerVector[];
  shift: IntegerVector;
  w: bigint;
}

/** Somewhat more than the error of a tangent in doubles, so that a turn with a simple exact form is found. */
export const FINEST_ANGLE = 1e-13;

function vectorBy(valueOn: (axis: number) => bigint): IntegerVector {
  return [valueOn(0), valueOn(1), valueOn(2)];
}

function transposed(rows: readonly IntegerVector[]): IntegerVector[] {
  return [0, 1, 2].map((column) => vectorBy((row) => rows[row][column]));
}

/** `matrix` is by rows. */
export function mapOfDoubles(matrix: readonly number[], shift: readonly number[]): RationalMap {
  const values = inProportion([...matrix, ...shift, 1]);
  const vectorAt = (at: number): IntegerVector => vectorBy((k) => values[at + k]);
  return { rows: [0, 3, 6].map(vectorAt), shift: vectorAt(9), w: values[12] };
}

export function moveBy([x, y, z, w]: ExactPoint): RationalMap {
  return { rows: [0, 1, 2].map((row) => vectorBy((k) => (k === row ? w : 0n))), shift: [x, y, z], w };
}

export function mappedPoint({ rows, shift, w }: RationalMap, point: ExactPoint): ExactPoint {
  return [...vectorBy((k) => dot(rows[k], point) + shift[k] * point[3]), w * point[3]];
}

/** No map stands for the identity. */
export function followedBy(first: RationalMap | undefined, second: RationalMap): RationalMap {
  if (!first) return second;
  const columns = transposed(first.rows);
  const [x, y, z, w] = mappedPoint(second, [...first.shift, first.w]);
  return { rows: second.rows.map((row) => vectorBy((k) => dot(row, columns[k]))), shift: [x, y, z], w };
}

export function inverseOf({ rows: [a, b, c], shift, w }: RationalMap): RationalMap {
  const adjugate = transposed([cross(b, c), cross(c, a), cross(a, b)]);
  const determinant = dot(a, cross(b, c));
  const sign = determinant < 0n ? -1n : 1n;
  return {
    rows: adjugate.map((row) => vectorBy((k) => sign * w * row[k])),
    shift: vectorBy((k) => -sign * dot(adjugate[k], shift)),
    w: sign * determinant,
  };
}

/** The image of its positive side is the positive side of the image. */
export function mappedPlane(map: RationalMap, plane: ExactPlane): ExactPlane {
  const { rows, shift, w } = inverseOf(map);
  const columns = transposed(rows);
  return reduced([...vectorBy((k) => dot(plane, columns[k])), dot(plane, shift) + plane[3] * w]);
}

/** The first convergent of a continued fraction that is within `tolerance` of a value, which is not negative. */
function simpleFraction(value: number, tolerance: number): [numerator: bigint, denominator: bigint] {
  let [top, bottom] = inProportion([value, 1]);
  let [p, q, earlierP, earlierQ] = [1n, 0n, 0n, 1n];
  do {
    const whole = top / bottom;
    [top, bottom] = [bottom, top % bottom];
    [p, q, earlierP, earlierQ] = [whole * p + earlierP, whole * q + earlierQ, p, q];
  } while (bottom !== 0n && Math.abs(nearestDouble(p, q) - value) > tolerance);
  return [p, q];
}

/** A quaternion of small integers: its axis is the given one exactly, and its angle is off by at most `tolerance`. */
function quaternionOf(axis: IntegerVector, degrees: number, tolerance: number): [bigint, IntegerVector] {
  const within = degrees % 360;
  const turn = within - 360 * Math.round(within / 360);
  const largest = magnitude(axis[longestAxis(axis)]);
  const length = Math.hypot(...axis.map((part) => nearestDouble(part, largest)));
  // The tangent of half an angle changes at least half as fast as the angle. A small turn stays a turn.
  const isSmall = Math.abs(turn) <= 90;
  const angle = isSmall ? Math.abs(turn) : 180 - Math.abs(turn);
  const tangent = Math.tan((angle * Math.PI) / 360);
  const slack = (Math.min(tolerance, angle / 2) * Math.PI) / 360;
  const factor = isSmall ? 1 / length : length;
  const [p, q] = simpleFraction(tangent * factor, slack * factor);
  const [real, scale] = isSmall ? [q, p] : [p, q];
  return [real * largest, vectorBy((k) => (turn < 0 ? -scale : scale) * axis[k])];
}

/** Right-handed about an axis through the origin. Angles are in degrees. Opposite turns undo each other exactly. */
export function rationalRotation(axis: IntegerVector, degrees: number, tolerance: number): RationalMap {
  const [real, vector] = quaternionOf(axis, degrees, tolerance);
  const [x, y, z, w] = reduced(exactPoint(...vector, real));
  const rows: IntegerVector[] = [
    [w * w + x * x - y * y - z * z, 2n * (x * y - w * z), 2n * (x * z + w * y)],
    [2n * (x * y + w * z), w * w - x * x + y * y - z * z, 2n * (y * z - w * x)],
    [2n * (x * z - w * y), 2n * (y * z + w * x), w * w - x * x - y * y + z * z],
  ];
  return { rows, shift: [0n, 0n, 0n], w: w * w + x * x + y * y + z * z };
}
