import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../src/geometry/runtime/problems';
import { checkJobFile, parseJobFile } from '../../src/jobs/job-file';
import { jobFileText } from '../../src/jobs/job-text';
import { filesOf, stepsNeededBy } from '../../src/jobs/steps';

const textOf = (...steps) => JSON.stringify({ version: 1, steps }, null, 2);
const union = (more = {}) => ({ operation: 'union', inputs: ['a.stl', 'b.stl'], ...more });
const inspect = (input, more = {}) => ({ operation: 'inspect', inputs: [input], ...more });
const grid = (options, more = {}) => ({ operation: 'fractions', inputs: ['a.stl'], options, ...more });
const csg = (expression, ...inputs) => ({ operation: 'csg', inputs, options: { expression } });

/** Each problem as the text that it underlines, and its message. */
function problemsOf(text) {
  const { job, problems } = checkJobFile(text);
  expect(job === undefined).toBe(problems.length > 0);
  return problems.map(({ offset, length, message }) => [text.slice(offset, offset + length), message]);
}

describe('an input as text', () => {
  test.each([
    ['dir/a.stl', { file: 'dir/a.stl' }],
    ['a.stl@scale=2@move=1,0,0', { file: 'a.stl', placement: '@scale=2@move=1,0,0' }],
    ['icon@2x.stl', { file: 'icon@2x.stl' }],
    ['x@re=100/a.stl', { file: 'x@re=100/a.stl' }],
    ['re=100.stl', { file: 're=100.stl' }],
    ['./first', { file: './first' }],
    ['first@move=1,0,0', { step: 'first', placement: '@move=1,0,0' }],
    ['box:0,0,0,1,1,1@scale=2', { shape: 'box:0,0,0,1,1,1', placement: '@scale=2' }],
  ])('%s', (text, input) => {
    expect(parseJobFile(textOf(union({ name: 'first' }), inspect(text)), 'j').steps[1].inputs).toEqual([input]);
  });

  test('has an alias where the operation names its inputs', () => {
    const [{ inputs }] = parseJobFile(textOf(csg('x - b', 'x=a=b.stl', 'c.stl')), 'j').steps;
    expect(inputs).toEqual([{ file: 'a=b.stl', alias: 'x' }, { file: 'c.stl' }]);
  });
});

test.each([
  [[union({ operation: 'unoin' })], '"unoin"', 'Did you mean "union"?'],
  [[union({ operation: 'view' })], '"view"', 'The operations are union, '],
  [[union({ operation: 3 })], '3', 'must be text'],
  [[union({ options: { 'close-holes': true } })], '"close-holes"', 'Did you mean "closeHoles"?'],
  [[union({ options: { constructor: 1 } })], '"constructor"', 'Its options are assumeClean'],
  [[union({ options: { output: 'c.stl' } })], '"output"', 'belongs beside'],
  [[union({ closeHoles: true })], '"closeHoles"', 'Put it within "options"'],
  [[grid({ noFaces: true })], '"noFaces"', 'Write "faces": false.'],
  [[grid({ spacing: -1 })], '-1', 'above 0'],
  [[grid({ cells: [1, 1, 1], spacing: 1 })], '"spacing"', 'cannot be given with "cells"'],
  [[union({ inputs: ['a.stl'] })], '"inputs"', 'at least 2 inputs, but got 1'],
  [[{ operation: 'inspect', input: ['a.stl'] }], '"input"', 'Did you mean "inputs"?'],
  [[{ operation: 'inspect' }], '{', 'needs "inputs"'],
  [[{ operation: 'inspect', inputs: 'a.stl' }], '"a.stl"', 'must be a list'],
  [[7], '7', 'A step must be an object'],
  [[inspect('')], '""', 'empty'],
  [[inspect(7)], '7', 'An input must be text'],
  [[inspect({ file: 'a.stl', step: 'b' })], '{', 'exactly one'],
  [[inspect({ shape: 'cone:1' })], '"cone:1"', 'is no shape'],
  [[inspect({ file: 'a.stl', alias: 'x' })], '"x"', 'no aliases'],
  [[inspect('sphere:0,0,0')], '"sphere:0,0,0"', 'Its form is'],
  [[inspect('a.stl@move=1')], '"a.stl@move=1"', 'not understood'],
  [[inspect('cavity')], '"cavity"', 'write "./cavity"'],
  [[union({ name: 'body' }), inspect('bdoy')], '"bdoy"', 'Did you mean "body"?'],
  [[inspect('late'), union({ name: 'late' })], '"late"', 'comes later'],
  [[union({ name: 'me', inputs: ['a.stl', 'me@scale=2'] })], '"me@scale=2"', 'its own result'],
  [[grid({}, { name: 'g' }), inspect('g')], '"g"', 'no mesh: fractions makes a grid'],
  [[inspect('a.stl', { name: 'i' }), inspect('i')], '"i"', 'inspect only reports'],
  [[union({ operation: 'curves', name: 'c' }), inspect('c')], '"c"', '"imprint": true'],
  [[union({ name: 'x' }), union({ name: 'x' })], '"x"', 'Step 1 is called "x" already'],
  [[union({ name: 'a.b' })], '"a.b"', 'cannot name a step'],
  [[union({ output: 'c.vti' })], '"c.vti"', 'A surface cannot be saved'],
  [[inspect('a.stl', { output: 'c.stl' })], '"c.stl"', 'use "report"'],
  [[union({ report: 'r.txt' })], '"r.txt"', '.md or .json'],
  [[union({ report: 'j.mesh.json' })], '"j.mesh.json"', 'job file'],
  [[union({ output: 'x/../b.stl' })], '"x/../b.stl"', 'an input of step 1 (union)'],
  [[inspect('c.stl'), union({ output: 'c.stl' })], '"c.stl"', 'an input of step 1 (inspect)'],
  [[union({ output: 'c.stl' }), union({ output: './C.stl' })], '"./C.stl"', 'the output of step 1'],
  [[csg('a', 'b=a.stl', 'b.stl')], '"inputs"', 'both called "b"'],
  [[csg('a - z', 'a.stl', 'b.stl')], '"a - z"', 'No input is called "z"'],
  [[inspect('a.stl', { operation: 'kernel', options: { exists: true }, output: 'k.obj' })], '"k.obj"', 'no result'],
  [[inspect('a.stl', { operation: 'level', options: { mesh: false }, name: 'l' }), inspect('l')], '"l"', '"mesh"'],
  [[], '[]', 'no steps'],
])('%j has one problem, at %s', (steps, underlined, words) => {
  expect(problemsOf(textOf(...steps))).toEqual([[underlined, expect.stringContaining(words)]]);
});

test.each([
  ['', '', 'one object'],
  ['[]', '[', 'one object'],
  ['{"version": 2, "stages": 1}', '2', 'Update Exact Mesh'],
  [textOf(union()).replace('1', '"1"'), '"1"', 'the number 1'],
  [textOf(union()).replace('"version": 1,', ''), '{', 'needs "version": 1'],
  [textOf(union()).replace('1,', '1, "version": 1,'), '"version"', 'twice'],
  [textOf(union()).replace('1,', '1'), '"steps"', 'A comma is missing'],
  [textOf(union()).replace('a.stl', 'dir\\a.stl'), '"dir\\a.stl"', 'Write paths with "/"'],
  [textOf(union()).replace('"union"', '“union”'), '“union”', 'straight double quotes'],
  ['['.repeat(100_000), '[', 'too deeply'],
])('text %# has one problem', (text, underlined, words) => {
  expect(problemsOf(text)).toEqual([[underlined, expect.stringContaining(words)]]);
});

test('all problems are told in order, with the places of the steps', () => {
  const steps = [inspect('nowhere'), union({ options: { polygon: true }, report: 'r' })];
  const text = textOf(...steps);
  expect(problemsOf(text).map(([underlined]) => underlined)).toEqual(['"nowhere"', '"polygon"', '"r"']);
  expect(checkJobFile(text).steps.map(({ offset, length }) => JSON.parse(text.substr(offset, length)))).toEqual(steps);
  expect(() => parseJobFile(text, 'j.mesh.json')).toThrow(Refusal);
  expect(() => parseJobFile(text, 'j.mesh.json')).toThrow(/^j.mesh.json, line 7, column 9: .* 2 more problems\.$/);
});

test('the text may be saved in the ways of any editor', () => {
  const text =
    '// Größe\n{"$schema": "x", "version": 1, /* */ "steps": [{"operation": "inspect", "inputs": ["ä\u00a0.stl",],},],}';
  const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
  const forms = [text, `\ufeff${text}`, text.replace('\n', '\r\n'), text.replaceAll(': ', ':\u00a0')];
  const bytes = [wide, wide.subarray(2), Buffer.from(wide).swap16(), Buffer.from(text, 'latin1')];
  for (const content of [...forms, ...forms.map((form) => Buffer.from(form)), ...bytes])
    expect(parseJobFile(content, 'j').steps).toEqual([inspect({ file: 'ä\u00a0.stl' })]);
});

test('damaged text gives problems within it, and never an exception', () => {
  const text = textOf(union({ name: 'u', output: 'c.stl' }), grid({ cells: [1, 2, 3] }), csg('a', { step: 'u' }));
  const patch = fc.constantFrom('', '"', '{', '}', '[', ']', ',', ':', 'null', '1', '/*', '"x"', '{}', '[]');
  const damage = fc.property(fc.nat(text.length), fc.nat(12), patch, (at, length, put) => {
    const damaged = text.slice(0, at) + put + text.slice(at + length);
    for (const { offset, length } of checkJobFile(damaged).problems)
      expect(offset + length).toBeLessThanOrEqual(damaged.length);
  });
  fc.assert(damage, { seed: 1, numRuns: 3000 });
});

test('written text reads back as the same steps, whatever the files are called', () => {
  const piece = fc.constantFrom('a', 'first', '.stl', '@', '=', '@move=1,0,0', 'box:', '/', '\\', '"', ' x', '\n', '→');
  const file = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
  const source = fc.oneof(
    fc.record({ file: file.filter((name) => name.trim() !== '') }),
    fc.constantFrom({ step: 'first' }, { shape: 'sphere:0,0,0,1' }),
  );
  const extras = fc.record({ placement: fc.constant('@scale=2'), alias: fc.constant('x') }, { requiredKeys: [] });
  const roundTrip = fc.property(
    source,
    extras,
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    (from, more, offset) => {
      const steps = [
        {
          name: 'first',
          operation: 'level',
          inputs: [{ file: 'z.stl' }],
          options: { offset },
          output: 'o.ply',
          ascii: true,
        },
        { operation: 'csg', inputs: [{ ...from, ...more }], report: 'r.md' },
        { operation: 'inspect', inputs: [{ ...from }] },
      ];
      expect(parseJobFile(jobFileText(steps), 'j').steps).toEqual(steps);
    },
  );
  fc.assert(roundTrip, { seed: 1, numRuns: 1000 });
});

test('written text is tidy', () => {
  const step = { operation: 'fractions', inputs: [{ file: 'a.stl', placement: '' }, { file: 'case' }] };
  expect(jobFileText([{ ...step, options: { cells: [1, 2, 3], spacing: null } }])).toBe(`{
  "version": 1,
  "steps": [
    {
      "operation": "fractions",
      "inputs": ["a.stl", { "file": "case" }],
      "options": { "cells": [1, 2, 3] }
    }
  ]
}
`);
});

test('steps depend on each other through results, files and cases', () => {
  const { steps } = parseJobFile(
    textOf(
      union({ name: 'u', report: 'u.md' }),
      inspect('other.stl'),
      grid({}, { inputs: ['u', 'box:0,0,0,1,1,1'], output: 'out/g.vti' }),
      inspect('./out/g.vti'),
      grid({}, { output: 'case/0/alpha.water' }),
      union({ output: 'case/constant/triSurface/u.stl' }),
      inspect('case/'),
      inspect('case/case.foam'),
    ),
    'j',
  );
  expect(steps.map((_, i) => stepsNeededBy(steps, i))).toEqual([[], [], [0], [0, 2], [], [], [4], [4]]);
  expect(filesOf(steps).reads).toEqual(['a.stl', 'b.stl', 'other.stl']);
  expect(filesOf(steps, 3)).toEqual({ reads: ['a.stl', 'b.stl'], writes: ['u.md', 'out/g.vti'] });
});
