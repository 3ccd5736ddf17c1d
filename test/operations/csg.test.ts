import { expect, test } from 'vitest';
import { UsageError } from '../../src/geometry/runtime/problems';
import { latticeCorners, randomSource } from '../support/degenerate-cases';
import { run } from '../support/run-in-process';
import { box, meshOf, shifted, sphere } from '../support/shapes';
import { faultOf } from '../support/solid-checks';

const bar = (from, to) => box([from, 0, 0], [to, 1, 1]);
const bars = [bar(0, 4), bar(2, 8), bar(3, 16)];

test.each([
  ['(a & b) - c', 1],
  ['a | b & c', 8],
  ['a | b - c', 3],
  ['a | (b - c)', 4],
  ['c - b - a', 8],
  ['c - b & a', 12],
  ['a ^ b | c', 15],
  ['a ^ b ^ c', 11],
  ['a - a | b & c', 5],
])('%s has the volume %d', (expression, volume) => {
  expect(run('csg', bars, { expression }).report).toMatchObject({ volume, expression, warnings: [] });
});

test('without an expression it is the union of all', () => {
  const { report, mesh } = run('csg', bars);
  expect(report.expression).toBe('a | b | c');
  expect(mesh).toEqual(run('union', bars).mesh);
});

test('random expressions of lattice boxes hold the cells that they should', () => {
  const OPERATORS = { '|': (x, y) => x || y, '&': (x, y) => x && y, '-': (x, y) => x && !y, '^': (x, y) => x !== y };
  const cells = Array.from({ length: 64 }, (_, i) => [i & 3, (i >> 2) & 3, i >> 4]);
  for (let seed = 0; seed < 80; seed++) {
    const random = randomSource(seed);
    const corners = Array.from({ length: 6 }, () => latticeCorners(random, 4));
    const term = (size) => {
      if (size === 1) {
        const k = random.below(6);
        const [low, high] = corners[k];
        return { text: 'abcdef'[k], has: (cell) => cell.every((x, axis) => low[axis] <= x && x < high[axis]) };
      }
      const split = 1 + random.below(size - 1);
      const [left, sign, right] = [term(split), random.pick([...'||&--^^']), term(size - split)];
      return { text: `(${left.text}${sign}${right.text})`, has: (c) => OPERATORS[sign](left.has(c), right.has(c)) };
    };
    const { text, has } = term(2 + random.below(10));
    const boxes = corners.map(([low, high]) => box(low, high));
    const { report, mesh } = run('csg', boxes, { expression: text });
    expect(report.volume, text).toBeCloseTo(cells.filter(has).length, 12);
    expect(faultOf(mesh), text).toBeNull();
  }
});

test('nothing is rounded between the steps', () => {
  const balls = [sphere([0, 0, 0], 1, 6), sphere([0.3, 0.7, 0.1], 0.9, 5)];
  expect(run('csg', balls, { expression: '((a - b) | (a & b)) ^ a' }).report.triangles).toBe(0);
});

test('an unused input is named, and takes no part even if it is open', () => {
  // biome-ignore format: one triangle
  const open = meshOf([[1, -1, -1], [1, 3, -1], [1, -1, 3]], [[0, 1, 2]]);
  const { report, operands } = run('csg', [open, ...bars], { expression: 'b - c' });
  expect(report.volume).toBe(2);
  expect(new Set(operands)).toEqual(new Set([1, 2]));
  expect(report.warnings).toEqual([
    { code: 'unused-input', message: 'The expression does not use a (input 1), d (input 4).' },
  ]);
});

test('an unknown name is wrong usage', () => {
  const call = () => run('csg', bars, { expression: 'a - constructor' });
  expect(call).toThrow(UsageError);
  expect(call).toThrow('column 5: No input is called "constructor". The names are: a, b, c.');
});

test('two thousand operands', () => {
  const cubes = Array.from({ length: 2000 }, (_, i) => shifted(bar(0, 2), [i % 50, 2 * Math.floor(i / 50), 0]));
  const expression = run('csg', cubes).report.expression.replaceAll('|', '^');
  expect(run('csg', cubes, { expression }).report).toMatchObject({ volume: 80, triangles: 80 * 12 });
}, 60_000);
