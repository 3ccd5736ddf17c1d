/**
 * Planes in double-doubles, for filters that must tell apart faces which are coplanar up to a double's rounding.
 * The steps talk through small arrays, since a double that passes between functions is boxed.
 */
import type { Arena } from '../runtime/arena';
import { productError, sumError } from './ball';
import { ROUNDOFF } from './orientation';

/** The most by which one of the `coefficients` is off: two roundings of a number below 1.75, and half a roundoff. */
export const COEFFICIENT_ERROR = 4 * ROUNDOFF;

/**
 * In squared roundoffs, a minor is off by 18 times the size of its two products, scaling adds 4, and the offset 60.
 * This bound of 256 leaves room for the roundings among the low parts when two planes are subtracted.
 */
const FINE_ERROR = 2 ** -98;
/** Beside a longer normal, underflow does not count. */
const SHORTEST_NORMAL = 2 ** -400;

/** Three vectors, each coordinate as a high and a low part: two sides of a triangle, and its first corner. */
const vectors = new Float64Array(18);
const [FIRST_SIDE, SECOND_SIDE, CORNER] = [0, 6, 12];
/** The normal before it is scaled, likewise; then the size of the products that it is made of, and 1 / its length. */
const normal = new Float64Array(8);
const [PRODUCTS, INVERSE_LENGTH] = [6, 7];

/** a, b, c, d of each plane in local coordinates, with a normal whose length is 1 up to rounding. */
export class FinePlanes {
  readonly coefficients: Float64Array;
  /** What each coefficient lacks. */
  private readonly lows: Float64Array;
  /** For each plane, the most by which a coefficient with its low part is off. */
  readonly errors: Float64Array;

  /** Local coordinates are (x − vertex `origin`) · `scale`, with a power of two that brings them all into [−1, 1]. */
  constructor(
    count: number,
    private readonly positions: Float64Array,
    private readonly origin: number,
    private readonly scale: number,
    arena: Arena,
  ) {
    this.coefficients = arena.take(Float64Array, 4 * count);
    this.lows = arena.take(Float64Array, 4 * count);
    this.errors = arena.take(Float64Array, count);
  }

  /** False if the triangle is too thin or too small for double-doubles. The plane must then be given by `setRoughly`. */
  setThrough(plane: number, a: number, b: number, c: number): boolean {
    this.loadVector(FIRST_SIDE, 3 * a, 3 * b);
    this.loadVector(SECOND_SIDE, 3 * a, 3 * c);
    this.loadVector(CORNER, 3 * this.origin, 3 * a);
    crossSides();
    this.storeNormal(4 * plane);
    this.storeOffset(4 * plane);
    this.errors[plane] = FINE_ERROR * normal[PRODUCTS] * normal[INVERSE_LENGTH];
    return this.errors[plane] < ROUNDOFF / 4 && normal[INVERSE_LENGTH] < 1 / SHORTEST_NORMAL;
  }

  setRoughly(plane: number, coefficients: number[]): void {
    this.coefficients.set(coefficients, 4 * plane);
    this.lows.fill(0, 4 * plane, 4 * plane + 4);
    this.errors[plane] = 2 * COEFFICIENT_ERROR;
  }

  /** Writes the coefficients of p − q. Each is off by two roundings of its own size, and by the planes' `errors`. */
  subtract(p: number, q: number, out: Float64Array, at: number): void {
    const { coefficients: c, lows } = this;
    for (let i = 0; i < 4; i++) out[at + i] = c[4 * p + i] - c[4 * q + i] + (lows[4 * p + i] - lows[4 * q + i]);
  }

  /** Writes a plane's value at a local point x. It is off by one rounding, and by twice the plane's error times 1 + |x|₁. */
  evaluate(plane: number, points: Float64Array, point: number, out: Float64Array, at: number): void {
    const { coefficients: c, lows } = this;
    let high = c[4 * plane + 3];
    let low = lows[4 * plane + 3];
    for (let axis = 0; axis < 3; axis++) {
      const x = points[point + axis];
      const product = c[4 * plane + axis] * x;
      const sum = high + product;
      low += sumError(high, product, sum) + productError(c[4 * plane + axis], x, product) + lows[4 * plane + axis] * x;
      high = sum;
    }
    out[at] = high + low;
  }

  private loadVector(at: number, from: number, to: number): void {
    const { positions: p, scale } = this;
    for (let axis = 0; axis < 3; axis++) {
      const high = p[to + axis] - p[from + axis];
      vectors[at + 2 * axis] = scale * high;
      vectors[at + 2 * axis + 1] = scale * sumError(p[to + axis], -p[from + axis], high);
    }
  }

  private storeNormal(at: number): void {
    const factor = normal[INVERSE_LENGTH];
    for (let axis = 0; axis < 3; axis++) {
      const product = normal[2 * axis] * factor;
      const rest = productError(normal[2 * axis], factor, product) + normal[2 * axis + 1] * factor;
      const high = product + rest;
      this.coefficients[at + axis] = high;
      this.lows[at + axis] = rest - (high - product);
    }
  }

  private storeOffset(at: number): void {
    const { coefficients: c, lows } = this;
    let high = 0;
    let low = 0;
    for (let axis = 0; axis < 3; axis++) {
      const n = -c[at + axis];
      const x = vectors[CORNER + 2 * axis];
      const product = n * x;
      const sum = high + product;
      const crossTerms = n * vectors[CORNER + 2 * axis + 1] - lows[at + axis] * x;
      low += sumError(high, product, sum) + productError(n, x, product) + crossTerms;
      high = sum;
    }
    c[at + 3] = high + low;
    lows[at + 3] = sumError(high, low, high + low);
  }
}

function crossSides(): void {
  const v = vectors;
  let products = 0;
  let squares = 0;
  for (let at = 0, i = 2, j = 4; at < 6; i = j, j = at, at += 2) {
    const a = v[FIRST_SIDE + i];
    const b = v[FIRST_SIDE + j];
    const c = v[SECOND_SIDE + i];
    const d = v[SECOND_SIDE + j];
    const left = a * d;
    const right = b * c;
    const leftRest = productError(a, d, left) + (a * v[SECOND_SIDE + j + 1] + v[FIRST_SIDE + i + 1] * d);
    const rightRest = productError(b, c, right) + (b * v[SECOND_SIDE + i + 1] + v[FIRST_SIDE + j + 1] * c);
    const rough = left - right;
    const rest = sumError(left, -right, rough) + (leftRest - rightRest);
    const high = rough + rest;
    normal[at] = high;
    normal[at + 1] = sumError(rough, rest, high);
    products += Math.abs(left) + Math.abs(right);
    squares += high * high;
  }
  normal[PRODUCTS] = products;
  normal[INVERSE_LENGTH] = 1 / Math.sqrt(squares);
}
