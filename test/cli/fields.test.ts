/** Shapes, reports and fields through the built command and library. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { parseInput } from '../../src/cli/paths';
import { scratchFolder } from '../support/scratch';

const GRID = '--cells 4,3,2 --bounds 0,0,0,2,3,4 --no-faces';

let folder: string;
beforeEach(() => {
  folder = scratchFolder();
});

const run = (line, cwd = '.') =>
  spawnSync(process.execPath, [resolve('dist/cli.js'), ...line.split(' ')], {
    cwd: join(folder, cwd),
    encoding: 'utf8',
  });

function report(line, cwd?) {
  const { status, stdout, stderr } = run(`${line} --json`, cwd);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('a grid becomes a case, and a field in it is replaced from within its folder', () => {
  const printed = report(`fractions box:0,0,0,1,1,1 ${GRID} -o case/a.foam --report report.json`);
  expect(JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))).toEqual(printed);
  report(`fractions sphere:0,0,0,1,0.01@move=1,1,1 ${GRID} -o alpha`, 'case/0');
  expect(report('inspect case').fields.alpha.integral).toBeCloseTo((4 * Math.PI) / 3, 12);

  const before = readFileSync(join(folder, 'case/0/alpha'));
  const { status, stderr } = run('fractions box:0,0,0,1,1,1 --cells 2,2,2 -o case/0/alpha');
  expect([status, stderr]).toEqual([1, expect.stringContaining('--cells 4,3,2 --bounds 0,0,0,2,3,4')]);
  expect(readFileSync(join(folder, 'case/0/alpha'))).toEqual(before);
});

test("a report's name is checked before anything is written", () => {
  expect(run('fractions box:0,0,0,1,1,1 -o a.vti --report a.txt').status).toBe(2);
  expect(run('fractions box:0,0,0,1,1,1 -o a.vti --report nowhere/a.md').status).toBe(1);
  expect(existsSync(join(folder, 'a.vti'))).toBe(false);
});

test('a shape may have an alias and a placement', () => {
  expect(parseInput('hole=box:0,0,0,1,1,1@scale=2', true)).toEqual({
    alias: 'hole',
    name: 'box:0,0,0,1,1,1',
    placement: '@scale=2',
    shape: { kind: 'box', bounds: [0, 0, 0, 1, 1, 1] },
  });
});

test.skipIf(process.platform === 'win32')('a file that is named like a shape wins', () => {
  writeFileSync(join(folder, 'box:0,0,0,1,1,1'), 'OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n');
  expect(report('inspect box:0,0,0,1,1,1@scale=2')).toMatchObject({ triangles: 1, area: 2 });
});

test('the library saves the field and the report, and still returns its data', async () => {
  const { box, fractions } = createRequire(import.meta.url)(resolve('dist/index.js'));
  const [output, report] = ['a.npy', 'a.md'].map((name) => join(folder, name));
  const options = { cells: [16, 16, 16], bounds: [0, 0, 0, 2, 2, 2], faces: false, output, report };
  const { alpha } = await fractions(box({ bounds: [0, 0, 0, 1, 0.3, 2] }), options);
  expect(alpha.length).toBe(4096);
  expect(readFileSync(output).subarray(128).equals(Buffer.from(alpha.buffer))).toBe(true);
  expect(readFileSync(report, 'utf8')).toContain('| Volume | 0.6 |');
});

test('a table goes straight to the disk, and is still whole or untouched', () => {
  writeFileSync(join(folder, 'a.csv'), 'old');
  expect(run('fractions box:0,0,0,1,1,1 --cells 2000000,1,1 -o a.csv').status).toBe(1);
  expect([readdirSync(folder), readFileSync(join(folder, 'a.csv'), 'utf8')]).toEqual([['a.csv'], 'old']);
  report('fractions box:0,0,0,1,1,1 --cells 20,20,20 -o a.csv');
  const rows = readFileSync(join(folder, 'a.csv'), 'utf8').split('\n');
  expect([readdirSync(folder), rows.length, rows.at(-2)]).toEqual([['a.csv'], 8002, '19,19,19,1,1,1,1,1,1,1']);
});
