import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Source } from '../../src/formats/source';
import { Scanner } from '../../src/formats/text/scanner';
import { Arena } from '../../src/geometry/runtime/arena';

function expectAsNumber(word) {
  const scanned = new Scanner(new Source('n', Buffer.from(word), new Arena())).number('a number');
  expect(scanned, word).toBe(Number(word) + 0);
}

const check = (words) => fc.assert(fc.property(words, expectAsNumber), { seed: 1, numRuns: 10000 });

test('hard cases give what Number gives', () => {
  const words = `9007199254740993 9007199254740992.5 9007199254740993.0000000001 1e22 1e23 8.41e21 5e-324 2e-324
    2.2250738585072011e-308 1.7976931348623157e308 0.30000000000000004 0e999999999999 1e-99999999999 000001.5
    0.${'0'.repeat(400)}1e401 1${'0'.repeat(400)}e-400 1.00000000000000011102230246251565404236316680908203125`;
  for (const word of words.split(/\s+/)) expectAsNumber(word);
});

test('any digits, point and exponent give what Number gives', () => {
  const digits = fc.bigInt(0n, 10n ** 32n).chain((n) => fc.integer({ min: 1, max: 32 }).map((k) => `${n}`.slice(-k)));
  check(
    fc
      .tuple(fc.constantFrom('', '-', '+'), digits, fc.nat(32), fc.integer({ min: -30, max: 30 }))
      .map(([sign, text, point, exponent]) => `${sign}${text.slice(0, point)}.${text.slice(point)}e${exponent}`),
  );
});

test('numbers at and beside the midpoint of two doubles round as Number rounds them', () => {
  check(
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.nat(14), fc.nat(8), fc.bigInt(-1n, 1n))
      .map(([mantissa, shift, zeros, nudge]) => {
        const midpoint = (2n * mantissa + 1n) * 5n ** BigInt(shift) * 10n ** BigInt(zeros);
        return `${midpoint + nudge}e-${shift + zeros}`;
      }),
  );
});
