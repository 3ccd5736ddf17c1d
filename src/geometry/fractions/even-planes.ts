/**
 * Evenly spaced planes, placed where users mean them. A position is worked out in exact fractions of the numbers
 * as they were written, and rounded once: three steps of 0.1 reach the double 0.3, not 0.30000000000000004.
 */
import { latticeExponent, nearestDouble, toInteger } from '../exact/integers';

type Ratio = [numerator: bigint, denominator: bigint];

/** Plane i is the double nearest to (start + i · step) / scale. */
export interface EvenPlanes {
  start: bigint;
  step: bigint;
  scale: bigint;
  cells: number;
}

/** Bounds this close to a whole number of steps are meant to be that many, as with a spacing of 1 / 49. */
const WHOLE_STEPS = 1e-12;

function scaledBy(digits: bigint, base: bigint, exponent: number): Ratio {
  return exponent < 0 ? [digits, base ** BigInt(-exponent)] : [digits * base ** BigInt(exponent), 1n];
}

/** A double's shortest decimal, or its exact binary value if that has fewer digits, as a float32 or 2^−40 does. */
function meaningOf(x: number): Ratio {
  const [mantissa, power] = x.toExponential().split('e');
  const decimal = BigInt(mantissa.replace('.', ''));
  const lattice = latticeExponent([x]);
  const binary = toInteger(x, lattice);
  if (binary * binary <= decimal * decimal) return scaledBy(binary, 2n, lattice);
  return scaledBy(decimal, 10n, Number(power) - (mantissa.split('.')[1]?.length ?? 0));
}

function planeAt({ start, step, scale }: EvenPlanes, index: number): number {
  return nearestDouble(start + BigInt(index) * step, scale);
}

function floorOf(numerator: bigint, denominator: bigint): bigint {
  return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
}

export function spacingOf({ step, scale }: EvenPlanes): number {
  return nearestDouble(step, scale);
}

export function dividing(low: number, high: number, cells: number): EvenPlanes {
  const [[a, b], [c, d]] = [meaningOf(low), meaningOf(high)];
  return { start: a * d * BigInt(cells), step: c * b - a * d, scale: b * d * BigInt(cells), cells };
}

/** Steps from `low` until `high` is reached or passed. */
export function steppingFrom(low: number, high: number, spacing: number): EvenPlanes {
  const whole = dividing(low, high, 1);
  const [step, scale] = meaningOf(spacing);
  const steps = nearestDouble(whole.step * scale, whole.scale * step);
  const nearest = Math.round(steps);
  if (nearest > 0 && Math.abs(steps - nearest) <= WHOLE_STEPS * nearest) return dividing(low, high, nearest);
  const cells = Math.max(1, Math.ceil(steps));
  return { start: whole.start * scale, step: step * whole.scale, scale: whole.scale * scale, cells };
}

/** The fewest whole multiples of the spacing that, once rounded, enclose `low` and `high`. */
export function multiplesAround(low: number, high: number, spacing: number): EvenPlanes {
  const [step, scale] = meaningOf(spacing);
  const lastUpTo = (x: number): bigint => {
    const lattice = latticeExponent([x]);
    const [numerator, denominator] = scaledBy(toInteger(x, lattice), 2n, lattice);
    const below = floorOf(numerator * scale, denominator * step);
    return nearestDouble((below + 1n) * step, scale) === x ? below + 1n : below;
  };
  const first = lastUpTo(low);
  return { start: first * step, step, scale, cells: Math.max(1, Number(-lastUpTo(-high) - first)) };
}

/** The same planes, and between each two of them `parts` − 1 more. */
export function subdivided({ start, step, scale, cells }: EvenPlanes, parts: number): EvenPlanes {
  return { start: start * BigInt(parts), step, scale: scale * BigInt(parts), cells: cells * parts };
}

export function planesOf(even: EvenPlanes): Float64Array {
  const planes = new Float64Array(even.cells + 1);
  const [start, step, scale] = [even.start, even.step, even.scale].map(Number);
  // Where the integers fit in doubles, one division rounds correctly.
  const small = Math.max(Math.abs(start) + even.cells * step, scale) <= Number.MAX_SAFE_INTEGER;
  for (let i = 0; i < planes.length; i++) planes[i] = small ? (start + i * step) / scale : planeAt(even, i);
  return planes;
}
