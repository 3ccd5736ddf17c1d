/** The built command, run as users run it. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { version } from '../../package.json';
import { writeSurface } from '../../src/formats';
import { operations } from '../../src/operations/list';
import { scratchFolder } from '../support/scratch';
import { box } from '../support/shapes';

const CLI = resolve('dist/cli.js');
const cube = Buffer.concat(writeSurface('cube.off', box([0, 0, 0], [1, 1, 1]), {}));
let folder: string;

beforeEach(() => {
  folder = scratchFolder();
  writeFileSync(join(folder, 'cube.off'), cube);
});

const words = (line) => [CLI, ...line.split(' ').filter(Boolean)];
const run = (line) => spawnSync(process.execPath, words(line), { cwd: folder, encoding: 'utf8' });

function report(line) {
  const { status, stdout, stderr } = run(`${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('help and version', () => {
  expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  const { status, stdout } = run('--help');
  expect(status).toBe(0);
  for (const { name } of operations) expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  expect(run('help')).toMatchObject({ status: 0, stdout });
  expect(run('help run')).toMatchObject({ status: 0, stdout: run('run --help').stdout });
  expect(run('subtract --help').stdout).toMatch(/--assume-clean.*Examples:\n {2}exact-mesh subtract /s);
});

test('a result is reported, saved and usable as an input', () => {
  const line = 'subtract cube.off@scale=2 cube.off@move=1,1,1 -o out.stl';
  expect(report(line)).toMatchObject({ operation: 'subtract', volume: 7, warnings: [], seconds: expect.any(Number) });
  expect(report('inspect out.stl')).toMatchObject({ volume: 7, closed: true });
  expect(run(`${line} --ascii`)).toMatchObject({ stderr: '', stdout: expect.stringMatching(/^Volume +7\n/) });
  expect(readFileSync(join(folder, 'out.stl'), 'utf8')).toContain('facet normal');
  expect(readdirSync(folder).sort()).toEqual(['cube.off', 'out.stl']);
});

test('lists may start with a minus sign', () => {
  expect(report('fractions cube.off --cells 2,2,2 --bounds -1,-1,-1,1,1,1')).toMatchObject({ fullCells: 1 });
});

test('statistics are reported only on request', () => {
  expect(report('inspect cube.off')).not.toHaveProperty('fallbacks');
  expect(report('inspect cube.off --statistics')).toMatchObject({
    fallbacks: { extendedPrecision: expect.any(Number), bigInteger: expect.any(Number) },
    stages: { Reading: expect.any(Number) },
  });
});

test('warnings go to standard error too', () => {
  const { stdout, stderr } = run('inspect cube.off@scale=1e120 --json');
  expect(JSON.parse(stdout).volume).toBeNull();
  expect(stderr).toMatch(/^warning: .*"volume"/m);
});

test.each([
  ['', 2, 'Usage:'],
  ['unoin cube.off', 2, 'Did you mean union?'],
  ['difference cube.off cube.off -o out.stl', 2, 'Did you mean subtract?'],
  ['help unoin', 2, 'Did you mean union?'],
  ['cube.off', 2, '"exact-mesh inspect cube.off"'],
  ['a.mesh.json', 2, '"exact-mesh run a.mesh.json"'],
  ['inspect a.mesh.json', 2, '"exact-mesh run a.mesh.json"'],
  ['--json inspect cube.off', 2, 'The operation comes first.'],
  ['inspect cbue.off', 1, 'Did you mean "cube.off"?'],
  ['convert cube.off out.stl', 2, 'put -o before its name'],
  ['union cube.off cube.off out.stl', 1, 'put -o before its name'],
  ['union cube.off cube.off -o --json', 2, "-o needs a file's name"],
  ['fractions cube.off --cells 8 8 8', 2, 'by commas, without spaces'],
  ['kernel cube.off --exists -o out.stl', 2, 'Leave out either --exists or -o'],
  ['level cube.off --no-mesh -o out.stl', 2, 'Leave out either --no-mesh or -o'],
  ['inspect cube.off --report a.mesh.json', 2, 'the name of a job file'],
  ['run', 2, 'one job file'],
  ['run cube.off', 2, 'cube.off is a mesh'],
  ['run none.mesh.json', 1, 'no such file'],
  ['run .', 1, 'Name a job file.'],
  ['union cube.off', 2, 'at least 2 inputs, but got 1. Usage: exact-mesh union A B...'],
  ['inspect cube.off --jsno', 2, "unknown option '--jsno'"],
  ['inspect cube.off --threads x', 2, 'number of threads'],
  ['inspect cube.off@turn=1', 2, '"@turn=1" is not understood'],
  ['convert cube.off', 2, '-o FILE'],
  ['convert missing.off -o out.doc', 2, 'out.doc'],
  ['inspect missing.off@scale=2', 1, 'missing.off: There is no such file.'],
  ['inspect folder.stl', 1, 'folder.stl: This is a folder.'],
  ['convert cut.off -o out.stl', 1, 'cut.off'],
  ['convert cut.off -o nowhere/out.stl', 1, 'Its folder does not exist.'],
  ['convert cut.off -o cube.off/out.stl', 1, 'Its folder does not exist.'],
  ['convert cut.off -o folder.stl', 1, 'This is a folder.'],
])('"%s" ends with status %i, a plain message and no file', (line, status, message) => {
  mkdirSync(join(folder, 'folder.stl'));
  writeFileSync(join(folder, 'cut.off'), cube.subarray(0, 40));
  const result = run(line);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/\.js:\d/);
  expect(readdirSync(folder)).toHaveLength(3);
});

test('an input is overwritten only on request, under any of its names', () => {
  linkSync(join(folder, 'cube.off'), join(folder, 'link.off'));
  for (const output of ['./cube.off', 'link.off']) {
    const refused = run(`convert cube.off@scale=2 -o ${output}`);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--overwrite-input') });
  }
  expect(readFileSync(join(folder, 'cube.off'))).toEqual(cube);
  report('convert cube.off@scale=2 -o cube.off --overwrite-input');
  expect(report('inspect cube.off').volume).toBe(8);
});

test.each(['inspect a\x1b[2J\x9b\u202e', 'inspect --a\x1b[2J\x9b\u202e'])(
  'control characters are spelt out',
  (line) => {
    expect(run(line).stderr).toContain('a\\u001b[2J\\u009b\\u202e');
  },
);

test('a closed pipe is no error', async () => {
  const child = spawn(process.execPath, words('inspect cube.off'), { cwd: folder });
  child.stdout.destroy();
  const [complaints, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect({ complaints, status }).toEqual({ complaints: [], status: 0 });
});

test.skipIf(process.platform === 'win32')('an interruption ends the command by its signal, quietly', async () => {
  // The output is a pipe that is read only until its first bytes, so the command is surely in the middle of saving.
  const pipe = join(folder, 'out.csv');
  expect(spawnSync('mkfifo', [pipe]).status).toBe(0);
  const child = spawn(process.execPath, words('fractions cube.off --cells 90,90,90 -o out.csv'), { cwd: folder });
  const ended = Promise.all([child.stdout.toArray(), child.stderr.toArray(), once(child, 'close')]);
  const reader = createReadStream(pipe);
  await once(reader, 'readable');
  child.kill('SIGINT');
  reader.resume();
  expect(await ended).toEqual([[], [], [null, 'SIGINT']]);
});
