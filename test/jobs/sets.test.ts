import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLinesOf } from '../../src/jobs/command-line';
import { parseJobFile } from '../../src/jobs/job-file';
import { runCommand, withCommandOnPath } from '../support/command';
import { scratchFolder } from '../support/scratch';

const textOf = (...steps) => JSON.stringify({ version: 1, steps });
const set = (name, expression, ...inputs) => ({ name, operation: 'set', inputs, options: { expression } });

const SPACE = set('below', 'halfspace(0,0,3,-1)');
const JOB = textOf(
  SPACE,
  set('top', '!b & a', 'box:0,0,0,1,1,1', 'below'),
  { ...set('rest', 'closure(a) - a', 'top'), output: 'rest.nefset' },
  { operation: 'union', inputs: ['top', 'box:0,0,1,1,1,2'], output: 'both.obj' },
  { operation: 'contact', inputs: ['top', 'rest'], output: 'pairs.csv' },
);

function runJobFile(text) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'j.mesh.json'), text);
  return { folder, ...runCommand(folder, 'run', 'j.mesh.json', '--json') };
}

test('a set goes on exactly to operations on sets, and as its solid to others', () => {
  const { steps } = JSON.parse(runJobFile(JOB).stdout);
  expect(steps[2]).toMatchObject({ sheets: 1, sheetArea: 1, volume: 0 });
  expect(steps[3]).toMatchObject({ volume: expect.closeTo(5 / 3, 14), warnings: [{ code: 'regularised' }] });
  expect(steps[4]).toMatchObject({ relation: 'touching', area: 1, warnings: [{ code: 'set-closed' }] });
  const unbounded = runJobFile(textOf(SPACE, { operation: 'union', inputs: ['below', 'box:0,0,0,1,1,1'] }));
  expect(unbounded).toMatchObject({ status: 1, stderr: expect.stringMatching(/below: The set goes on without end/) });
});

test.skipIf(process.platform === 'win32')('command lines write the same files as the job', () => {
  const [{ folder }, cwd] = [runJobFile(JOB), scratchFolder()];
  const script = commandLinesOf(parseJobFile(JOB, 'j.mesh.json').steps, 'posix').join('\n');
  const { status, stderr } = spawnSync('sh', ['-ec', script], { cwd, env: withCommandOnPath(), encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  for (const name of ['rest.nefset', 'both.obj'])
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(readFileSync(join(folder, name), 'utf8'));
  expect(readFileSync(join(cwd, 'pairs.csv'), 'utf8')).toContain('top.step.nefset,rest.nefset,touching,1,0,0,0');
});
