/** The built schema, judged by a real validator and held to the reader. */
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { checkJobFile } from '../../src/jobs/job-file';
import { operations } from '../../src/operations/list';

const schema = JSON.parse(readFileSync('dist/mesh-job.schema.json', 'utf8'));
const EDITOR_KEYWORDS = [
  'allowComments',
  'allowTrailingCommas',
  'defaultSnippets',
  'doNotSuggest',
  'enumDescriptions',
  'errorMessage',
  'patternErrorMessage',
];
const validate = new Ajv({ keywords: EDITOR_KEYWORDS, strictTypes: false }).compile(schema);

const jobOf = (...steps) => ({ version: 1, steps });
const union = (more) => jobOf({ operation: 'union', inputs: ['a.stl', 'b.stl'], ...more });
const verdicts = (job) => ({ schema: validate(job), reader: checkJobFile(JSON.stringify(job)).problems.length === 0 });

test.each(['test/jobs/fixtures/version-1.mesh.json', 'media/samples/gear.mesh.json'])('%s is valid', (path) => {
  expect(verdicts(parse(readFileSync(path, 'utf8')))).toEqual({ schema: true, reader: true });
});

test('a name may be in any script', () => {
  expect(verdicts(union({ name: 'Gehäuse_齿轮-𠮷2' }))).toEqual({ schema: true, reader: true });
});

test.each([
  { steps: union().steps },
  { ...union(), version: 2 },
  { ...union(), extra: 1 },
  jobOf(),
  union({ operation: 'unoin' }),
  union({ operation: 'inspect' }),
  union({ inputs: ['a.stl'] }),
  union({ inputs: ['a.stl', ''] }),
  union({ inputs: ['a.stl', 1] }),
  union({ inputs: ['a.stl', {}] }),
  union({ inputs: ['a.stl', { file: 'b.stl', step: 'b' }] }),
  union({ inputs: ['a.stl', { file: 'b.stl', place: '' }] }),
  union({ options: { cells: [1, 1, 1] } }),
  union({ operation: 'fractions', options: { cells: [1, 1, 1], spacing: 1 } }),
  union({ operation: 'inspect', inputs: ['a.stl'], output: 'b.stl' }),
  union({ name: 'a.b' }),
  union({ report: 'a.txt' }),
  union({ ascii: 'yes' }),
  union({ output: 1 }),
  union({ outputs: 'c.stl' }),
])('%j is not', (job) => {
  expect(verdicts(job)).toEqual({ schema: false, reader: false });
});

const VALUES = [
  null,
  true,
  'exact',
  'a',
  -1,
  0,
  0.25,
  1,
  2,
  21,
  513,
  {},
  [],
  [1, 2],
  [1, 2, 3],
  [0, 1, 1],
  [0.5, 1, 1],
  [0, 0, 0, 1, 1, 1],
  ['1', 2, 3],
];

test.each(operations)(
  'the schema and the reader agree on the options of $name',
  ({ name, inputs, options, leadingOption }) => {
    const step = { operation: name, inputs: Array(inputs.min || 1).fill('a.stl') };
    expect(verdicts(jobOf(step))).toEqual({ schema: true, reader: true });
    for (const option of Object.keys(options)) {
      // A schema cannot parse an expression.
      for (const value of VALUES.filter((value) => option !== leadingOption || value !== 'exact')) {
        const { schema, reader } = verdicts(jobOf({ ...step, options: { [option]: value } }));
        expect(schema, `${option}: ${JSON.stringify(value)}`).toBe(reader);
      }
    }
  },
);

test("each operation's snippet is a valid step, and each option is described", () => {
  const { defaultSnippets, allOf } = schema.properties.steps.items;
  expect(defaultSnippets.map(({ body }) => body.operation)).toEqual(operations.map(({ name }) => name));
  for (const { body } of defaultSnippets) {
    const filled = JSON.parse(JSON.stringify(body).replace(/\$\{\d+:([^}]*)\}/g, '$1'));
    expect(verdicts(jobOf(filled)), body.operation).toEqual({ schema: true, reader: true });
  }
  for (const [i, { options }] of operations.entries()) {
    for (const [name, spec] of Object.entries(options)) {
      const { description, default: preset } = allOf[i].then.properties.options.properties[name];
      expect(description).toMatch(/^(?!.*--).{10}/);
      expect(preset).toBe(spec.default);
    }
  }
});
