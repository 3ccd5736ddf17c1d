import { expect, test } from 'vitest';
import { UsageError } from '../../src/geometry/runtime/problems';
import { checkedOptions, checkInputCount } from '../../src/operations/options';
import { probeOperation } from '../support/probe-operation';

const defaults = { assumeClean: false, faces: true, method: 'exact' };

test('options that are left out take their defaults', () => {
  expect(checkedOptions(probeOperation, { faces: undefined, spacing: null })).toStrictEqual(defaults);
});

test('values at their limits are kept, and typed arrays become plain', () => {
  const given = { faces: false, spacing: 10, cells: Int32Array.of(1, 2), formula: '' };
  expect(checkedOptions(probeOperation, given)).toStrictEqual({ ...defaults, ...given, cells: [1, 2] });
});

test.each([
  [{ assumeclean: true }, 'no option "assumeclean". Its own options are assumeClean, faces'],
  [{ toString: 1 }, 'no option "toString"'],
  [{ faces: 'no' }, 'faces must be true or false, not "no"'],
  [{ method: 'fast' }, 'one of exact, rough, not "fast"'],
  [{ spacing: 0 }, 'a number, above 0 and at most 10, not 0'],
  [{ spacing: 11 }, 'not 11'],
  [{ spacing: '1' }, 'not "1"'],
  [{ cells: [1, 2.5] }, '2 whole numbers (NX,NY), each at least 1, not 1,2.5'],
  [{ cells: [0, 1] }, 'not 0,1'],
  [{ cells: [1] }, 'not 1'],
  [{ range: [0, Number.NaN] }, 'not 0,NaN'],
  [{ range: new Array(2) }, 'range must be 2 numbers'],
  [{ formula: {} }, 'text, not an object'],
])('%j is wrong usage', (given, message) => {
  expect(() => checkedOptions(probeOperation, given)).toThrow(UsageError);
  expect(() => checkedOptions(probeOperation, given)).toThrow(message);
});

test('a leading option may be left out, since the editor runs a command before asking for it', () => {
  expect(checkedOptions({ ...probeOperation, leadingOption: 'formula' }, {})).toStrictEqual(defaults);
});

test('the number of inputs is checked', () => {
  expect(() => checkInputCount(probeOperation, 0)).toThrow('probe takes at least 1 input, but got 0.');
  expect(() => checkInputCount(probeOperation, 4)).toThrow('probe takes at most 3 inputs, but got 4.');
  expect(() => checkInputCount(probeOperation, 3)).not.toThrow();
});
