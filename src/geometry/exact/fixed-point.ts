/** Real numbers of any precision: the integer n stands for n / 2^bits. A shift by a negative count goes the other way. */
import { exponentOf, latticeExponent, nearestDouble, timesPowerOfTwo, toInteger } from './integers';

export function magnitude(n: bigint): bigint {
  return n < 0n ? -n : n;
}

/** The number of bits of |n|, or a few more. */
export function bitsIn(n: bigint): number {
  const rounded = Number(n);
  return Number.isFinite(rounded) ? Math.max(exponentOf(rounded) + 1, 0) : 4 * (n >> 4n).toString(16).length + 4;
}

/** The square root of n ≥ 0, rounded down. Newton's steps fall towards it from above. */
export function integerRoot(n: bigint): bigint {
  if (n === 0n) return 0n;
  const dropped = BigInt(Math.max(bitsIn(n) - 100, 0) >> 1);
  let root = BigInt(Math.ceil(Math.sqrt(Number(n >> (2n * dropped))))) + 2n;
  root <<= dropped;
  for (;;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

/** x · 2^bits, rounded down. */
export function toFixedPoint(x: number, bits: number): bigint {
  const lattice = latticeExponent([x]);
  return toInteger(x, lattice) << BigInt(lattice + bits);
}

export function fromFixedPoint(n: bigint, bits: number): number {
  const rounded = Number(n);
  return Number.isFinite(rounded) ? timesPowerOfTwo(rounded, -bits) : nearestDouble(n, 1n, -bits);
}
