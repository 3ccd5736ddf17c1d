import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latticeExponent, nearestDouble, toInteger } from '../../../src/geometry/exact/integers';
import { boxFractionBelow, boxOffset } from '../../../src/geometry/level/box-plane';

/** Inclusion and exclusion over the cube's corners, in integers. */
function exactShare(normal, offset) {
  const lattice = latticeExponent([...normal, offset]);
  const parts = normal.filter((x) => x !== 0).map((x) => toInteger(x, lattice));
  let sum = 0n;
  for (let corner = 0; corner < 1 << parts.length; corner++) {
    const chosen = parts.filter((_, axis) => (corner >> axis) & 1);
    const depth = chosen.reduce((rest, part) => rest - part, toInteger(offset, lattice));
    if (depth > 0n) sum += (chosen.length % 2 ? -1n : 1n) * depth ** BigInt(parts.length);
  }
  return nearestDouble(
    sum,
    parts.reduce((product, part, k) => product * part * BigInt(k + 1), 1n),
  );
}

const share = fc.integer({ min: 0, max: 1e6 }).map((n) => n / 1e6);
const size = fc.oneof(share, fc.constantFrom(0, 1, 0.5, 1e-8, 1e-16, 1e-17, 1e-200, 1 - 2 ** -53));
const part = fc.tuple(size, fc.boolean()).map(([x, negative]) => (negative ? -x : x));
const normals = fc.tuple(part, part, part).filter((m) => m.some((x) => x !== 0));

test('the offset holds the fraction, and the fraction is that of the offset', () => {
  fc.assert(
    fc.property(normals, size, (m, fraction) => {
      const offset = boxOffset(...m, fraction);
      expect(Math.abs(exactShare(m, offset) - fraction)).toBeLessThan(1e-15);
      expect(Math.abs(exactShare(m, offset) - boxFractionBelow(...m, offset))).toBeLessThan(1e-15);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test('tiny fractions keep their digits', () => {
  for (const m of [
    [1, 2, 3],
    [1e-9, 1e-4, 1],
    [0, 1, 1],
    [0, 0, 1e100],
    [1e-100, 1e-100, 1e-100],
  ])
    for (const fraction of [1e-6, 1e-15, 1e-60]) {
      const offset = boxOffset(...m, fraction);
      expect(exactShare(m, offset) / fraction).toBeCloseTo(1, 14);
      expect(boxFractionBelow(...m, offset) / fraction).toBeCloseTo(1, 14);
    }
});

test('a zero normal keeps all or nothing', () => {
  expect([-1, 0, 1].map((offset) => boxFractionBelow(0, 0, 0, offset))).toEqual([0, 1, 1]);
});
