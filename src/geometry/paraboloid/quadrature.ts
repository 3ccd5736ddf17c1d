/** Adaptive Clenshaw–Curtis quadrature. Its nodes include the ends of an interval, so no kink can hide beside one. */

export interface Integral {
  value: number;
  /** The estimated error. */
  error: number;
}

const INTERVALS = 12;
const DEEPEST = 48;
/** An interval gets its share of the tolerance, but no less than this: round a kink, a few would never meet theirs. */
const LEAST_SHARE = 1 / 256;
const NODES = Float64Array.from({ length: INTERVALS + 1 }, (_, i) => Math.sin(Math.PI * (i / INTERVALS - 0.5)));
const WEIGHTS = NODES.map((_, i) => {
  let sum = 1;
  for (let k = 2; k <= INTERVALS; k += 2)
    sum -= ((k === INTERVALS ? 1 : 2) * Math.cos((Math.PI * ((k * i) % (2 * INTERVALS))) / INTERVALS)) / (k * k - 1);
  return ((i % INTERVALS === 0 ? 1 : 2) * sum) / INTERVALS;
});

function rule(f: (t: number) => number, middle: number, reach: number): number {
  let sum = 0;
  for (let i = 0; i <= INTERVALS; i++) sum += WEIGHTS[i] * f(middle + reach * NODES[i]);
  return reach * sum;
}

/** From −1 to 1. Intervals are halved until that changes them by less than `tolerance`, which must exceed f's noise. */
export function integrate(f: (t: number) => number, tolerance: number): Integral {
  let error = 0;
  const refined = (middle: number, reach: number, whole: number, depth: number): number => {
    const half = reach / 2;
    const left = rule(f, middle - half, half);
    const right = rule(f, middle + half, half);
    const change = Math.abs(left + right - whole);
    if (change > tolerance * Math.max(reach, LEAST_SHARE) && depth < DEEPEST)
      return refined(middle - half, half, left, depth + 1) + refined(middle + half, half, right, depth + 1);
    error += change;
    return left + right;
  };
  const value = refined(0, 1, rule(f, 0, 1), 0);
  return { value, error };
}
