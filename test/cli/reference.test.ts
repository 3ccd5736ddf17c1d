import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { programOf } from '../../src/cli/program';
import { referencePage } from '../../src/cli/reference';
import { operations } from '../../src/operations/list';

test('docs/reference.md is current (run "node scripts/reference.mjs" if not)', () => {
  expect(readFileSync('docs/reference.md', 'utf8')).toBe(referencePage(operations));
});

const examples = operations.flatMap(({ name, examples }) => examples.map((example) => [example, name]));

test.each(examples)('the example "%s" is a valid call', async (example, name) => {
  const words = example.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  const called = [];
  await programOf(operations, '', async (call) => called.push(call.operation.name)).parseAsync(words, { from: 'user' });
  expect(called).toEqual([name]);
});
