/** Job files through the built command and library. */
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseJobFile } from '../../src/jobs/job-file';
import { runCommand } from '../support/command';
import { scratchFolder } from '../support/scratch';

const { run, Refusal, UsageError } = createRequire(import.meta.url)('../../dist/index.js');
const FROZEN = 'test/jobs/fixtures/version-1.mesh.json';

function folderWith(...steps) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'j.mesh.json'), JSON.stringify({ version: 1, steps }, null, 1));
  return folder;
}

test('a file of version 1 opens whole', () => {
  const box = 'box:0,0,0,1,1,1';
  expect(parseJobFile(readFileSync(FROZEN), FROZEN).steps).toEqual([
    {
      name: 'block',
      operation: 'convert',
      inputs: [{ shape: box, placement: '@scale=4' }],
      output: 'out/block@scale=4.stl',
      ascii: true,
    },
    {
      name: 'notched-2',
      operation: 'csg',
      inputs: [
        { step: 'block', alias: 'body' },
        { shape: box, placement: '@move=3,3,3', alias: 'notch' },
        { file: 'out/block@scale=4.stl', placement: '@scale=0.5' },
      ],
      options: { expression: 'body - notch - c', assumeClean: true },
      output: 'out/notched.ply',
      report: 'out/notched.md',
    },
    {
      operation: 'fractions',
      inputs: [{ step: 'notched-2' }],
      options: { cells: [4, 4, 4], faces: false, method: 'exact', refine: 0 },
    },
    {
      operation: 'inspect',
      inputs: [{ file: 'out/notched.ply', placement: '@rotate=0,0,1,90@move=4,0,0' }],
      report: 'out/last.json',
    },
  ]);
});

test('it runs alike from another folder, again, on any threads, and in the library', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'deep', 'j.mesh.json');
  cpSync(FROZEN, path);
  const out = join(folder, 'deep', 'out');
  const byCommand = (...flags) => JSON.parse(runCommand(folder, 'run', 'deep/j.mesh.json', '--json', ...flags).stdout);
  for (const report of [byCommand(), byCommand('--threads', '1'), (await run(path)).report]) {
    expect(report).toMatchObject({
      operation: 'run',
      warnings: [],
      seconds: expect.any(Number),
      steps: [
        { operation: 'convert', step: 'block', volume: 64 },
        { operation: 'csg', step: 'notched-2', output: 'out/notched.ply', volume: 55 },
        { operation: 'fractions', fullCells: 55, emptyCells: 9 },
        { operation: 'inspect', volume: 55, bounds: [0, 0, 0, 4, 4, 4] },
      ],
    });
  }
  expect(readdirSync(out).sort()).toEqual(['block@scale=4.stl', 'last.json', 'notched.md', 'notched.ply']);
  expect(readFileSync(join(out, 'block@scale=4.stl'), 'utf8')).toContain('facet normal');
  expect(JSON.parse(readFileSync(join(out, 'last.json'), 'utf8')).volume).toBe(55);
});

test('the sample runs without a warning, and its grid holds the volume of its solid', async () => {
  const folder = scratchFolder();
  cpSync('media/samples', folder, { recursive: true });
  const { steps, warnings } = (await run(join(folder, 'gear.mesh.json'))).report;
  expect(warnings).toEqual([]);
  expect(steps[1].volume).toBeLessThan(steps[0].volume);
  expect(steps[2].volume / steps[1].volume).toBeCloseTo(1, 12);
});

test('every problem is printed, and nothing runs', async () => {
  const good = { operation: 'convert', inputs: ['box:0,0,0,1,1,1'], output: 'a.obj' };
  const folder = folderWith(good, { operation: 'difference', inputs: ['nothing'] });
  const { status, stdout, stderr } = runCommand(folder, 'run', 'j.mesh.json');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr.split('\n')).toEqual([
    'error: j.mesh.json, line 12, column 17: There is no operation "difference". Did you mean "subtract"?',
    expect.stringMatching(/^error: j.mesh.json, line 14, column 5: There is no step "nothing"/),
    '',
  ]);
  await expect(run(join(folder, 'j.mesh.json'))).rejects.toBeInstanceOf(Refusal);
  expect(readdirSync(folder)).toEqual(['j.mesh.json']);
});

test('a case is replaced only on request', async () => {
  const folder = folderWith({
    operation: 'fractions',
    inputs: ['box:0,0,0,1,1,1'],
    options: { cells: [2, 2, 2] },
    output: 'c/c.foam',
  });
  expect(runCommand(folder, 'run', 'j.mesh.json').status).toBe(0);
  expect(runCommand(folder, 'run', 'j.mesh.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--replace-case'),
  });
  expect(runCommand(folder, 'run', 'j.mesh.json', '--replace-case').status).toBe(0);
  await expect(run(join(folder, 'j.mesh.json'))).rejects.toMatchObject({ details: { code: 'replaces-case' } });
  expect((await run(join(folder, 'j.mesh.json'), { replaceCase: true })).report.steps).toHaveLength(1);
});

test.each([[[{}]], [[FROZEN, { cells: [1, 1, 1] }]], [[FROZEN, { onProgress: 1 }]]])(
  'run(...%j) is wrong usage',
  async (call) => {
    await expect(run(...call)).rejects.toBeInstanceOf(UsageError);
  },
);
