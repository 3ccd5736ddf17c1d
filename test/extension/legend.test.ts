import { expect, test } from 'vitest';
import { endsAsText } from '../../webview/panel/legend';

test.each([
  [0, 1, '0', '1'],
  [-0.123456, 98.7654, '-0.1235', '98.77'],
  [-145412, 8108321, '-1.454e5', '8.108e6'],
  [1e-30, 2.5e-30, '1e-30', '2.5e-30'],
  [101324.999, 101325.001, '101324.999', '101325.001'],
  [1, 1 + 2 ** -52, '1', '1.0000000000000002'],
  [-1.5e308, 1.5e308, '-1.5e308', '1.5e308'],
  [101325, 101325, '101325', '101325'],
  [0, 0, '0', '0'],
])('the legend from %d to %d reads %s to %s', (low, high, ...texts) => {
  expect(endsAsText(low, high)).toEqual(texts);
});
