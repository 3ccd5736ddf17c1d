/** OpenFOAM cases through the built command: folders as inputs, and outputs of several files. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { writeCells } from '../../src/formats';
import { fieldOf, twoBoxes, under } from '../formats/solvers/foam-files';
import { cellsOf, MIXED } from '../formats/solvers/meshes';
import { scratchFolder } from '../support/scratch';

let folder: string;

function put(files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

beforeEach(() => {
  folder = scratchFolder();
  put({ ...under('boxes', twoBoxes()), 'row.msh': Buffer.concat(writeCells('row.msh', cellsOf(MIXED)).pieces) });
});

const run = (line) =>
  spawnSync(process.execPath, [resolve('dist/cli.js'), ...line.split(' ')], { cwd: folder, encoding: 'utf8' });
const everything = () => readdirSync(folder, { recursive: true }).sort();

function report(line) {
  const { status, stdout, stderr } = run(`${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('a folder is an input, and a case is written with its folders', () => {
  expect(report('convert boxes/@scale=2 -o new/deep/a.foam')).toMatchObject({ cells: 2, volume: 20 });
  expect(report('inspect new/deep/a.foam')).toMatchObject({ volume: 20, fields: { p: { min: 12.5, max: 27 } } });
  report('convert row.msh -o row/constant/polyMesh/ --ascii');
  expect(readdirSync(join(folder, 'row')).sort()).toEqual(['constant', 'row.foam', 'system']);
});

test("a case's settings are kept, and its mesh is replaced only on request", () => {
  put(
    under('set', {
      'system/controlDict': 'mine',
      '0/U': fieldOf('uniform 0'),
      'constant/polyMesh/blockMeshDict': 'mine',
    }),
  );
  report('convert row.msh -o set/a.foam');
  put(under('set/constant/polyMesh', { 'points.gz': 'old', faceZones: 'old', 'sets/a': 'old' }));
  const before = everything();
  expect(run('convert row.msh@scale=2 -o set/b.foam')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/polyMesh\/faces.*--overwrite-input/),
  });
  expect(everything()).toEqual(before);
  report('convert row.msh@scale=2 -o set/b.foam --overwrite-input');
  expect(readdirSync(join(folder, 'set/constant/polyMesh')).sort()).toEqual([
    'blockMeshDict',
    'boundary',
    'faces',
    'neighbour',
    'owner',
    'points',
  ]);
  expect(readFileSync(join(folder, 'set/system/controlDict'), 'utf8')).toBe('mine');
  expect(report('inspect set')).toMatchObject({ volume: expect.closeTo(24, 12), fields: { U: { max: 0 } } });
});

test('a mesh is never saved among the results of another', () => {
  put({ 'boxes/0.5/p': fieldOf('uniform 1'), 'boxes/processor0/a': '' });
  const before = everything();
  const refused = run('convert row.msh -o boxes/a.foam --overwrite-input');
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('0.5, 0/R, 0/p, 0/x, processor0') });
  expect(everything()).toEqual(before);
});

test('a surface is no case, and leaves no folder', () => {
  const { status, stderr } = run('convert row.msh --boundary -o out/a.foam');
  expect(status).toBe(2);
  expect(stderr).toContain('.stl');
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test('a file that an input refers to is an input too', () => {
  const piece = Buffer.concat(writeCells('piece.vtu', cellsOf(MIXED)).pieces);
  const whole =
    '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="piece.vtu"/></PUnstructuredGrid></VTKFile>';
  put({ 'piece.vtu': piece, 'whole.pvtu': whole });
  const refused = run('convert whole.pvtu@scale=2 -o piece.vtu');
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--overwrite-input') });
  expect(readFileSync(join(folder, 'piece.vtu'))).toEqual(piece);
});
