import { expect, test } from 'vitest';
import { Evaluator } from '../../../src/geometry/csg/evaluator';
import { parseExpression } from '../../../src/geometry/csg/expression';
import { UsageError } from '../../../src/geometry/runtime/problems';
import { randomSource } from '../../support/degenerate-cases';

function bracketed(text) {
  const parts = [];
  for (const term of parseExpression(text).terms)
    parts.push(term.name ?? `(${parts[term.left]}${term.operator}${parts[term.right]})`);
  return parts.at(-1);
}

test.each([
  ['a-b-c', '((a-b)-c)'],
  ['a | b - c ^ d', '(((a|b)-c)^d)'],
  ['a - b & c & d | e', '((a-((b&c)&d))|e)'],
  ['\t((Höhe_2))\r\n& (_ | 孔)', '(Höhe_2&(_|孔))'],
])('%j is %s', (text, expected) => expect(bracketed(text)).toBe(expected));

test.each([
  [' ', 'The expression is empty'],
  ['a & ', 'column 4: It ends where a name'],
  ['a && b', 'column 4: Expected a name or "(", but found "&".'],
  ['a bc', 'column 3: Expected one of the operators | & - ^, but found "bc".'],
  ['a | (b - (c)', 'column 5: This "(" is never closed.'],
  ['a - b)', 'column 6: This ")" closes nothing.'],
  ['()', 'column 2: Expected a name'],
  ['a + b', 'Write | for a union.'],
  ['a=part.stl', 'The expression comes first'],
  ['𝐀 | 2', 'column 5'],
  ['a |\n b ? c', '" b ? c", line 2, column 4'],
  [`${'a | '.repeat(999)}$${' | a'.repeat(999)}`, '"…a | a | a | a | a | $ | a | a | a | a | …", column 3997'],
])('a fault is shown with its place (%#)', (text, message) => {
  expect(() => parseExpression(text)).toThrow(UsageError);
  expect(() => parseExpression(text)).toThrow(message);
});

test('the evaluator agrees with evaluating every term', () => {
  const names = [...'abcdef'];
  for (let seed = 0; seed < 300; seed++) {
    const random = randomSource(seed);
    const parts = Array.from({ length: 1 + random.below(30) }, () => random.pick(names));
    while (parts.length > 1) {
      const at = random.below(parts.length - 1);
      parts.splice(at, 2, `(${parts[at]} ${random.pick([...'|&-^'])} ${parts[at + 1]})`);
    }
    const { terms } = parseExpression(parts[0]);
    const evaluator = new Evaluator(terms, names);
    for (let inside = 0; inside < 64; inside++) {
      const values = [];
      for (const { name, operator, left, right } of terms) {
        const [x, y] = [values[left], values[right]];
        values.push(
          name ? (inside >> names.indexOf(name)) & 1 : [x | y, x & y, x & ~y, x ^ y]['|&-^'.indexOf(operator)],
        );
      }
      const windings = names.flatMap((_, k) => ((inside >> k) & 1 ? [k, random.pick([1, -1, 2])] : []));
      if (evaluator.holds(windings) !== (values.at(-1) === 1)) expect.fail(`${parts[0]} is wrong for ${inside}`);
    }
  }
});

test('50,000 levels of brackets', () => {
  const names = Array.from({ length: 50_000 }, (_, k) => `p${k}`);
  const evaluator = new Evaluator(parseExpression(names.join(' - (') + ')'.repeat(names.length - 1)).terms, names);
  const inFirst = (count) => evaluator.holds(names.slice(0, count).flatMap((_, k) => [k, 1]));
  expect([0, 1, 2, 49_999, 50_000].map(inFirst)).toEqual([false, true, false, true, false]);
});
