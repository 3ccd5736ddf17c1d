import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { referencePage } from '../../src/cli/reference';
import { operations } from '../../src/operations/list';

test('docs/reference.md is current (run "node scripts/reference.mjs" if not)', () => {
  expect(readFileSync('docs/reference.md', 'utf8')).toBe(referencePage(operations));
});
