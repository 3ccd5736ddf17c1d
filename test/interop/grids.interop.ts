/** VTK and NumPy read the files of grids, also those whose pieces were computed by GNU parallel. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeGrid } from '../../src/formats';
import { boxesOf, contentOf, EVEN, octreeOf, pieceOf, UNEVEN, valueIn, volumeOf } from '../formats/grids';
import { runPython } from './python.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'exact-mesh-grids-'));
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

const OCTREE = octreeOf(3, (i, j, k) => i > j + k);
const VTK_FILES = {
  'piece.vti': pieceOf(EVEN, 2, 3),
  'uneven.vtr': contentOf(UNEVEN),
  'piece.vtr': pieceOf(UNEVEN, 2, 2),
  'uneven.vtu': contentOf(UNEVEN),
  'octree.vtu': OCTREE,
};
const NUMPY_FILES = { 'uneven.npy': contentOf(UNEVEN), 'uneven.npz': contentOf(UNEVEN), 'octree.npz': OCTREE };

const COMMAND = [process.execPath, resolve('dist/cli.js'), 'fractions', 'sphere:0.4,0.5,0.6,0.35,1e-3'];
const GRID = '--cells 7,6,11 --bounds 0,0,0,1,1,1 --threads 1'.split(' ');
const VOLUME = ((4 * Math.PI) / 3) * 0.35 ** 3;
const SPLIT_RUNS = [
  ['vti', []],
  ['vtr', ['--grading', '1,2,3']],
];

let found: Record<string, object>;

const run = ([program, ...words]) => execFileSync(program, words, { cwd, stdio: 'pipe' });

beforeAll(() => {
  for (const [name, content] of Object.entries({ ...VTK_FILES, ...NUMPY_FILES }))
    writeFileSync(join(cwd, name), Buffer.concat(writeGrid(name, content).pieces));
  for (const [extension, options] of SPLIT_RUNS) {
    const command = [...COMMAND, ...GRID, ...options];
    run([...command, '-o', `single.${extension}`]);
    const piece = ['--piece', '{}/4', '-o', `joined.p${extension}`];
    run(['parallel', '--plain', '--quote', '--jobs', '4', ...command, ...piece, ':::', '1', '2', '3', '4']);
  }
  run([...COMMAND, '--cells', '3,3,3', '--refine', '2', '-o', 'refined.vtu']);
  found = runPython([resolve('test/interop/grids.py')], { cwd, input: readdirSync(cwd) });
});

const integralOf = ({ volumes, cellFields }) =>
  volumes.reduce((sum, volume, cell) => sum + volume * cellFields.alpha[cell], 0);

test.each(Object.entries(VTK_FILES))('VTK reads %s', (name, { boxes }) => {
  expect(found[name]).toMatchObject({
    boxes,
    volumes: boxes.map((box) => expect.closeTo(volumeOf(box), 13)),
    cellFields: { alpha: boxes.map(valueIn), alpha_oil: boxes.map(volumeOf) },
  });
});

test.each(SPLIT_RUNS)('pieces from GNU parallel, joined by VTK, equal the single run: %s', (extension) => {
  const joined = found[`joined.p${extension}`];
  expect(Object.keys(joined.cellFields)).toHaveLength(7);
  expect(joined).toEqual(found[`single.${extension}`]);
  expect(integralOf(joined) / VOLUME).toBeCloseTo(1, 13);
});

test("VTK finds the solid's volume in an octree", () => {
  expect(new Set(found['refined.vtu'].cellFields.level)).toContain(2);
  expect(integralOf(found['refined.vtu']) / VOLUME).toBeCloseTo(1, 13);
});

test('in NumPy, alpha[i, j, k] is cell (i, j, k)', () => {
  const { alpha, x, y, z } = found['uneven.npz'];
  expect([x, y, z]).toEqual(UNEVEN.planes.map((planes) => [...planes]));
  expect(alpha.flat(2)).toHaveLength(boxesOf(UNEVEN).length);
  const expected = alpha.map((plane, i) =>
    plane.map((row, j) => row.map((_, k) => valueIn([x[i], y[j], z[k], x[i + 1], y[j + 1], z[k + 1]]))),
  );
  expect(alpha).toEqual(expected);
  expect(found['uneven.npy']).toEqual(expected);
});

test("NumPy reads an octree's leaves", () => {
  const { boxes, octree } = OCTREE;
  expect(found['octree.npz']).toMatchObject({ alpha: boxes.map(valueIn), bounds: boxes, level: [...octree.levels] });
  expect(found['octree.npz'].ijk.flat()).toEqual([...octree.coordinates]);
});
