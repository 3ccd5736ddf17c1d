/**
 * Ball arithmetic on double-doubles: a value is high + low, and the true one lies within `radius` of it. About 100 bits
 * at a twentieth of the cost of big integers. A ball is an index into one register file, valid until `clearBalls`.
 * Overflow makes a radius Infinity or NaN, and such a ball decides nothing.
 */

export type Ball = number;

const registers = new Float64Array(3 * 256);
const free = new Int32Array(1);

/** Above the relative error of each double-double operation here (at most 18 · 2^−106). */
const OPERATION_ERROR = 2 ** -100;
/** Covers the roundings made while computing a radius. */
const INFLATION = 1 + 2 ** -48;
/** Covers underflow. Its square is still a normal number, which keeps the arithmetic fast. */
const FLOOR = 2 ** -480;
const SPLITTER = 2 ** 27 + 1;

export function clearBalls(): void {
  free[0] = 0;
}

export function ball(high: number, low: number, radius: number): Ball {
  const at = free[0];
  free[0] = at + 3;
  registers[at] = high;
  registers[at + 1] = low;
  registers[at + 2] = radius;
  return at;
}

export function highOf(a: Ball): number {
  return registers[a];
}

export function lowOf(a: Ball): number {
  return registers[a + 1];
}

export function radiusOf(a: Ball): number {
  return registers[a + 2];
}

/** a + b − sum, exactly, where sum is the rounded a + b (Knuth). */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** a · b − product, exactly unless it underflows, where product is the rounded a · b (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const aTop = aSplit - (aSplit - a);
  const bSplit = SPLITTER * b;
  const bTop = bSplit - (bSplit - b);
  return aTop * bTop - product + aTop * (b - bTop) + (a - aTop) * bTop + (a - aTop) * (b - bTop);
}

function normalised(a: number, b: number, radius: number): Ball {
  const high = a + b;
  return ball(high, sumError(a, b, high), radius);
}

/** a − b, exactly. */
export function difference(a: number, b: number): Ball {
  return normalised(a, -b, 0);
}

function addSigned(a: Ball, b: Ball, sign: number): Ball {
  const x = registers[a];
  const y = sign * registers[b];
  const sum = x + y;
  const rest = sumError(x, y, sum) + (registers[a + 1] + sign * registers[b + 1]);
  const radius = registers[a + 2] + registers[b + 2] + OPERATION_ERROR * (Math.abs(x) + Math.abs(y));
  return normalised(sum, rest, INFLATION * radius);
}

export function add(a: Ball, b: Ball): Ball {
  return addSigned(a, b, 1);
}

export function subtract(a: Ball, b: Ball): Ball {
  return addSigned(a, b, -1);
}

export function multiply(a: Ball, b: Ball): Ball {
  const x = registers[a];
  const y = registers[b];
  const product = x * y;
  const rest = productError(x, y, product) + (x * registers[b + 1] + y * registers[a + 1]);
  const spread = (Math.abs(x) + registers[a + 2]) * registers[b + 2] + Math.abs(y) * registers[a + 2];
  return normalised(product, rest, INFLATION * (spread + OPERATION_ERROR * Math.abs(product)) + FLOOR);
}

export function divide(a: Ball, b: Ball): Ball {
  const x = registers[a];
  const y = registers[b];
  const quotient = x / y;
  const back = quotient * y;
  const remainder = x - back - productError(quotient, y, back) + registers[a + 1] - quotient * registers[b + 1];
  if (!(Math.abs(y) > 2 * registers[b + 2])) return ball(0, 0, Number.POSITIVE_INFINITY);
  const spread = (2 * (registers[a + 2] + Math.abs(quotient) * registers[b + 2] + FLOOR)) / Math.abs(y);
  return normalised(quotient, remainder / y, INFLATION * (spread + OPERATION_ERROR * Math.abs(quotient)) + FLOOR);
}

/** a · d − b · c, in one step. */
export function determinant(a: Ball, b: Ball, c: Ball, d: Ball): Ball {
  const r = registers;
  const left = r[a] * r[d];
  const right = r[b] * r[c];
  const leftRest = productError(r[a], r[d], left) + (r[a] * r[d + 1] + r[d] * r[a + 1]);
  const rightRest = productError(r[b], r[c], right) + (r[b] * r[c + 1] + r[c] * r[b + 1]);
  const leftSpread = (Math.abs(r[a]) + r[a + 2]) * r[d + 2] + Math.abs(r[d]) * r[a + 2];
  const rightSpread = (Math.abs(r[b]) + r[b + 2]) * r[c + 2] + Math.abs(r[c]) * r[b + 2];
  const radius = leftSpread + rightSpread + OPERATION_ERROR * (Math.abs(left) + Math.abs(right));
  const rough = left - right;
  return normalised(rough, sumError(left, -right, rough) + (leftRest - rightRest), INFLATION * radius + 2 * FLOOR);
}

/** ±1 if the ball lies on one side of zero. 0 means unknown. */
export function certainSign(a: Ball): number {
  const reach = 2 * registers[a + 2];
  return registers[a] > reach ? 1 : registers[a] < -reach ? -1 : 0;
}

/** Whether every number in the ball rounds to its `highOf`. */
export function roundsToHigh(a: Ball): boolean {
  const high = registers[a];
  const low = registers[a + 1];
  const reach = 2 * registers[a + 2] + 2 ** -51 * Math.abs(low);
  return high + (low + reach) === high && high + (low - reach) === high;
}

/** Three balls in consecutive registers, named by the first. */
export type BallVector = number;

export function component(vector: BallVector, axis: number): Ball {
  return vector + 3 * axis;
}

function copy(a: Ball): Ball {
  return ball(registers[a], registers[a + 1], registers[a + 2]);
}

export function vectorOf(x: Ball, y: Ball, z: Ball): BallVector {
  const first = copy(x);
  copy(y);
  copy(z);
  return first;
}

/** The vector from one vertex to another, exactly. */
export function between(positions: Float64Array, from: number, to: number): BallVector {
  const first = difference(positions[3 * to], positions[3 * from]);
  difference(positions[3 * to + 1], positions[3 * from + 1]);
  difference(positions[3 * to + 2], positions[3 * from + 2]);
  return first;
}

export function crossProduct(a: BallVector, b: BallVector): BallVector {
  return vectorOf(
    determinant(a + 3, a + 6, b + 3, b + 6),
    determinant(a + 6, a, b + 6, b),
    determinant(a, a + 3, b, b + 3),
  );
}

export function dotProduct(a: BallVector, b: BallVector): Ball {
  return add(add(multiply(a, b), multiply(a + 3, b + 3)), multiply(a + 6, b + 6));
}
