import { expect, test } from 'vitest';
import { count, figure, figures } from '../../src/operations/figures';

test.each([
  [0.1 + 0.2, '0.3'],
  [-0, '0'],
  [1 / 3, '0.333333333333'],
  [-1234567.25, '-1234567.25'],
  [2.5e-5, '2.5e-5'],
  [1.5e15, '1.5e+15'],
  [Number.POSITIVE_INFINITY, 'n/a'],
  [null, 'n/a'],
])('%d reads %s', (x, text) => {
  expect(figure(x)).toBe(text);
});

test('lists and counts', () => {
  expect(figures(Float64Array.of(1, -0.5))).toBe('1, -0.5');
  expect(count(1234567)).toBe('1,234,567');
});
