import { expect, test } from 'vitest';
import { aliasesOf, distinctNames } from '../../src/operations/input-names';

const names = (...paths) => distinctNames(paths.map((name) => ({ name })));

test('names are as short as tells them apart', () => {
  expect(names('/x/a.stl', 'C:\\y\\b.stl')).toEqual(['a.stl', 'b.stl']);
  expect(names('/x/old/out/a.stl', '/x/new/out/a.stl', '/x/b.stl')).toEqual([
    'old/out/a.stl',
    'new/out/a.stl',
    'b.stl',
  ]);
  expect(names('a.stl', 'x/a.stl')).toEqual(['a.stl', 'x/a.stl']);
});

test('one file given twice is told apart by its placement, or else by a number', () => {
  expect(distinctNames([{ name: 'x/a' }, { name: 'x/a', placement: '@scale=2' }])).toEqual(['a', 'a@scale=2']);
  expect(names('x/a', 'x/a', 'x/a')).toEqual(['a', 'a (2)', 'a (3)']);
  expect(new Set(names('a', 'a', 'a (2)')).size).toBe(3);
});

test('aliases run on past z, and may not clash', () => {
  const aliases = aliasesOf(Array.from({ length: 5000 }, () => ({})));
  expect([0, 25, 26, 701, 702].map((i) => aliases[i])).toEqual(['a', 'z', 'aa', 'zz', 'aaa']);
  expect(aliasesOf([{ alias: 'hole' }, {}])).toEqual(['hole', 'b']);
  expect(() => aliasesOf([{ alias: 'b' }, {}])).toThrow('Inputs 1 and 2 are both called "b"');
});
