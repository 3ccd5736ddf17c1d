/** Big-integer arithmetic for the decisions that no floating-point filter can make. */

export type IntegerVector = readonly [x: bigint, y: bigint, z: bigint];

/** The point (x, y, z) / w, with w > 0. */
export type ExactPoint = readonly [x: bigint, y: bigint, z: bigint, w: bigint];

/** The plane ax + by + cz + d = 0. Its positive side is the one that (a, b, c) points to. */
export type ExactPlane = readonly [a: bigint, b: bigint, c: bigint, d: bigint];

const double = new Float64Array(1);
const words = new Uint32Array(double.buffer);

/** The e with 2^e ≤ |x| < 2^(e + 1); −1023 for zero and subnormal numbers. */
export function exponentOf(x: number): number {
  double[0] = x;
  return ((words[1] >>> 20) & 0x7ff) - 1023;
}

/** From 2^−1000 to 2^1000. Looking one up is far quicker than raising to a power. */
const POWERS_OF_TWO = Float64Array.from({ length: 2001 }, (_, i) => 2 ** (i - 1000));

/** x · 2^exponent for a whole exponent, in steps so that the factor itself cannot overflow. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  if (exponent > 1000) return timesPowerOfTwo(x * 2 ** 1000, exponent - 1000);
  if (exponent < -1000) return timesPowerOfTwo(x * 2 ** (exponent + 1000), -1000);
  return x * POWERS_OF_TWO[exponent + 1000];
}

function trailingZeros(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The largest e such that every value is a whole multiple of 2^e; 0 if all are zero. */
export function latticeExponent(values: ArrayLike<number>): number {
  let lowest = 1024;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) continue;
    const lastPlace = Math.max(exponentOf(values[i]), -1022) - 52;
    const zeros = words[0] !== 0 ? trailingZeros(words[0]) : 32 + trailingZeros(words[1] | 0x100000);
    if (lastPlace + zeros < lowest) lowest = lastPlace + zeros;
  }
  return lowest === 1024 ? 0 : lowest;
}

/** x / 2^lattice, where x is a whole multiple of 2^lattice. */
export function toInteger(x: number, lattice: number): bigint {
  const scaled = timesPowerOfTwo(x, -lattice);
  if (Number.isFinite(scaled)) return BigInt(scaled);
  const lastPlace = exponentOf(x) - 52;
  return BigInt(timesPowerOfTwo(x, -lastPlace)) << BigInt(lastPlace - lattice);
}

export function integerVertex(positions: ArrayLike<number>, vertex: number, lattice: number): IntegerVector {
  return [
    toInteger(positions[3 * vertex], lattice),
    toInteger(positions[3 * vertex + 1], lattice),
    toInteger(positions[3 * vertex + 2], lattice),
  ];
}

export function signOf(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}

/** The number of bits of a positive integer, or one more. */
function roughBitLength(value: bigint): number {
  const approximate = Number(value);
  return Number.isFinite(approximate) ? exponentOf(approximate) + 1 : 1000 + roughBitLength(value >> 1000n);
}

/** The double nearest to numerator / denominator · 2^exponent (within one unit where that is subnormal). */
export function nearestDouble(numerator: bigint, denominator: bigint, exponent = 0): number {
  if (numerator === 0n) return 0;
  if (denominator < 0n) return nearestDouble(-numerator, -denominator, exponent);
  if (numerator < 0n) return 0 - nearestDouble(-numerator, denominator, exponent);
  const shift = 60 + roughBitLength(denominator) - roughBitLength(numerator);
  const top = shift > 0 ? numerator << BigInt(shift) : numerator;
  const bottom = shift < 0 ? denominator << BigInt(-shift) : denominator;
  const quotient = top / bottom;
  // A remainder sets the last bit, so that the one rounding to 53 bits never sees a false tie.
  return timesPowerOfTwo(Number(quotient * bottom === top ? quotient : quotient | 1n), exponent - shift);
}

type Triple = IntegerVector | ExactPoint | ExactPlane;

export function minus(a: Triple, b: Triple): IntegerVector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function dot(a: Triple, b: Triple): bigint {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Triple, b: Triple): IntegerVector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** From the positive side, a, b and c run counter-clockwise. */
export function planeThrough(a: Triple, b: Triple, c: Triple): ExactPlane {
  const normal = cross(minus(b, a), minus(c, a));
  return [normal[0], normal[1], normal[2], -dot(normal, a)];
}

export function sideOfPlane(plane: ExactPlane, point: ExactPoint): number {
  return signOf(dot(plane, point) + plane[3] * point[3]);
}

export function exactPoint(x: bigint, y: bigint, z: bigint, w: bigint): ExactPoint {
  return w < 0n ? [-x, -y, -z, -w] : [x, y, z, w];
}

/** The common point of three planes, by Cramer's rule. Its w is 0 if their normals are dependent. */
export function meetPlanes(p: ExactPlane, q: ExactPlane, r: ExactPlane): ExactPoint {
  const qr = cross(q, r);
  const rp = cross(r, p);
  const pq = cross(p, q);
  const along = (axis: number): bigint => -(p[3] * qr[axis] + q[3] * rp[axis] + r[3] * pq[axis]);
  return exactPoint(along(0), along(1), along(2), dot(p, qr));
}
