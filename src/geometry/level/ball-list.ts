import { add, type Ball, ball, divide, highOf, lowOf, radiusOf } from '../exact/ball';

/** Balls that outlive `clearBalls`. They are zero at first. */
export class BallList {
  private readonly parts: Float64Array;

  constructor(length: number) {
    this.parts = new Float64Array(3 * length);
  }

  get(index: number): Ball {
    return ball(this.parts[3 * index], this.parts[3 * index + 1], this.parts[3 * index + 2]);
  }

  set(index: number, value: Ball): void {
    this.parts[3 * index] = highOf(value);
    this.parts[3 * index + 1] = lowOf(value);
    this.parts[3 * index + 2] = radiusOf(value);
  }

  add(index: number, term: Ball): void {
    this.set(index, add(this.get(index), term));
  }

  /** The nearest double. */
  high(index: number): number {
    return this.parts[3 * index];
  }

  /** Orders two of the balls by their centres. */
  compare(a: number, b: number): number {
    return this.parts[3 * a] - this.parts[3 * b] || this.parts[3 * a + 1] - this.parts[3 * b + 1];
  }
}

export function exactly(value: number): Ball {
  return ball(value, 0, 0);
}

/**
 * Of the centres. Unlike `divide`, it has a value where the divisor is smaller than its own error radius; 0 for a zero
 * one.
 */
export function quotient(a: Ball, b: Ball): Ball {
  return divide(a, ball(highOf(b), lowOf(b), 0));
}

/** What is left of a sum that cancels, as a share of its terms, when the true sum is 0. */
const NOISE = 2 ** -88;

/** The nearest double, so that the middle of a symmetric solid is 0 and not 1e-33. */
export function roundedSum(a: Ball, b: Ball): number {
  const sum = highOf(add(a, b));
  return Math.abs(sum) <= NOISE * Math.abs(highOf(a)) ? 0 : sum;
}
