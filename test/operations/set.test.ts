import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { writeSet } from '../../src/formats/set-file';
import { runCommand } from '../support/command';
import { run, runAndSave } from '../support/run-in-process';
import { scratchFolder } from '../support/scratch';
import { box, joined, meshOf, shifted, sphere } from '../support/shapes';
import { faultOf, signedVolume } from '../support/solid-checks';

const bar = (from, to) => box([from, 0, 0], [to, 1, 1]);
const cube = bar(0, 1);
const setOf = (expression, ...meshes) => run('set', meshes, { expression });

test.each([
  ['a | b & c', 8],
  ['!a & b', 4],
  ['!(a & b) & b', 4],
  ['b - !!a', 4],
  ['regularise(c - b)', 8],
  ['a & halfspace(3, 0, 0, -1/2)', 1 / 6],
  ['a & move(b, -1.5, 0, 0)', 3.5],
  ['a & rotate(move(a, 0, -1, 0), 0, 0, 7, 90)', 1],
  ['a & rotate(a, 1, 1, 1, 120)', 1],
])('%s has the volume %d', (expression, volume) => {
  expect(setOf(expression, bar(0, 4), bar(2, 8), bar(3, 16)).report.volume).toBeCloseTo(volume, 14);
});

test.each([
  ['a & intrior(a)', 5, 'There is no function "intrior"'],
  ['a & d', 5, 'No input is called "d"'],
  ['halfspace(0, 0, 0, 1)', 11, 'cannot all be 0'],
  ['halfspace(0, 0, 1)', 18, 'the number D'],
  ['halfspace(0, 0, z, 1)', 17, 'the number C'],
  ['halfspace(1/0, 0, 0, 1)', 11, 'no finite number'],
  ['rotate(a)', 9, 'rotate(SET, X, Y, Z, DEGREES)'],
  ['closure(a, a)', 10, 'found ","'],
  ['closure(a', 8, 'never closed'],
  ['a !', 3, 'found "!"'],
  ['a & !', 6, 'It ends where'],
  ['a == a == a', 8, 'found "=="'],
  ['(a == a)', 1, 'never closed'],
  ['x: a; a', 7, 'a label'],
  ['x: a; x: a', 7, 'given twice'],
  ['a[steel]', 3, 'has no label "steel"'],
])('the mistake in %s is at column %d', (expression, column, words) => {
  expect(() => setOf(expression, cube)).toThrow(`column ${column}: `);
  expect(() => setOf(expression, cube)).toThrow(words);
});

test.each([
  ['a <= b', true],
  ['a >= b', false],
  ['b >= a', true],
  ['a <= interior(b)', false],
  ['a | move(a, 1, 0, 0) == b', true],
  ['b - a == move(a, 1, 0, 0)', false],
  ['closure(b - a) == move(a, 1, 0, 0)', true],
])('%s is %s', (expression, holds) => {
  expect(setOf(expression, cube, bar(0, 2)).report.holds).toBe(holds);
});

test('materials keep the wall between them, and have their own volumes', () => {
  const { report, set } = setOf('steel: a; rubber: b; gold: a', bar(0, 2), bar(1, 5));
  const labels = [
    { name: 'rubber', volume: 3 },
    { name: 'steel', volume: 2 },
  ];
  expect(report).toMatchObject({ facets: 11, volumes: 3, volume: 5, closed: true, labels });
  expect(setOf('a | a', { set }).report).toMatchObject({ facets: 6, volume: 5 });
});

test('the mesh is the solid that csg gives', () => {
  const meshes = [sphere([0, 0, 0], 1, 6), sphere([0.5, 0.25, 0], 1, 5)];
  const { mesh, report } = setOf('a - b', ...meshes);
  const { volume, area } = run('csg', meshes, { expression: 'a - b' }).report;
  expect(faultOf(mesh)).toBeFalsy();
  for (const ratio of [report.volume / volume, signedVolume(mesh) / volume, report.area / area])
    expect(ratio).toBeCloseTo(1, 13);
  expect(setOf('!a', cube).mesh).toBeNull();
});

test('an open mesh is a surface unless its holes are closed, and a fin stays on its solid', () => {
  const open = { ...cube, triangles: cube.triangles.slice(6) };
  expect(setOf('a', open)).toMatchObject({ codes: ['open-surface'], report: { sheets: 5, sheetArea: 5, volumes: 1 } });
  expect(run('set', [open], { closeHoles: true }).report.hash).toBe(setOf('a', cube).report.hash);
  const fin = meshOf(
    [
      [1, 1, 0],
      [1, 1, 1],
      [2, 1, 0],
    ],
    [[0, 1, 2]],
  );
  expect(setOf('a', joined(cube, fin)).report).toMatchObject({ volume: 1, sheets: 1, sheetArea: 0.5 });
});

test('a wider angle tolerance gives shorter coordinates, and still a rigid turn', () => {
  const digitsWith = (angleTolerance) => {
    const { set, report } = run('set', [cube], { expression: 'rotate(a, 0, 0, 1, 31)', angleTolerance });
    const [x, y, , w] = set.points.exact.find(
      (point) => point && point[0] ** 2n + point[1] ** 2n === point[3] ** 2n && point[0] > 0n,
    );
    expect(Math.abs((Math.atan2(Number(y), Number(x)) * 180) / Math.PI - 31)).toBeLessThan(angleTolerance);
    expect(report.facets).toBe(6);
    return String(w).length;
  };
  expect(digitsWith(0.1)).toBeLessThan(6);
  expect(digitsWith(1e-12)).toBeGreaterThan(9);
});

test('the command saves a set, turns it exactly, and says what a mesh drops', () => {
  const folder = scratchFolder();
  const command = (...words) => runCommand(folder, ...words, '--json');
  const boxes = ['a=box:0,0,0,1,1,1@rotate=1,2,3,40', 'b=box:1,0,0,2,1,1@rotate=1,2,3,40'];
  const saved = JSON.parse(command('set', 'interior(a) | a & b', ...boxes, '-o', 'lid.nefset.gz').stdout);
  expect(saved).toMatchObject({ facets: 6, excluded: { facets: 5 }, warnings: [] });
  const back = JSON.parse(command('set', 'a', 'lid.nefset.gz@rotate=1,2,3,-40', '-o', 'lid.stl').stdout);
  expect(back.hash).toBe(setOf('interior(a) | a & b', cube, shifted(cube, [1, 0, 0])).report.hash);
  expect(back.warnings).toEqual([{ code: 'regularised', message: expect.stringContaining('5 facets') }]);
  expect(signedVolume(readMesh(readFileSync(join(folder, 'lid.stl')), 'lid.stl').mesh)).toBe(1);
  expect(command('inspect', 'lid.nefset.gz')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('point set'),
  });
  writeFileSync(join(folder, 'kept.obj'), 'kept');
  expect(command('set', 'halfspace(0,0,1,0)', '-o', 'kept.obj')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('without end'),
  });
  expect(readFileSync(join(folder, 'kept.obj'), 'utf8')).toBe('kept');
});

const savedText = () =>
  Buffer.concat(writeSet(setOf('a - halfspace(1,1,1,-1/3) | halfspace(0,0,1,1)', cube).set, 'inch')).toString();

test('a saved set opens with other line ends, a byte-order mark or another layout', () => {
  const text = savedText();
  const { set, unit } = readMesh(Buffer.from(text), 'a.nefset');
  expect(unit).toBe('inch');
  for (const variant of [`\ufeff${text.replaceAll('\n', '\r\n')}`, JSON.stringify(JSON.parse(text), null, 2)])
    expect(readMesh(Buffer.from(variant), 'other.json').set).toEqual(set);
});

test.each([
  ['cut off', (text) => text.slice(0, 900), /a\.nefset, line \d+: The set ends too early/],
  ['no JSON', (text) => text.replace('"edges":', '"edges"'), /line \d+: It is not valid JSON/],
  ['of a later version', (text) => text.replace('"version": 1', '"version": 2'), /version 2.*Update/],
  ['changed', (text) => text.replace('"mark":1', '"mark":0'), /does not fit its checksum/],
  ['without its planes', (text) => text.replace(/"planes".*/, ''), /does not fit its checksum/],
])('a saved set that is %s is refused', (_, damage, message) => {
  expect(() => readMesh(Buffer.from(damage(savedText())), 'a.nefset')).toThrow(message);
});

test('a set keeps the unit of its inputs, and warns of another', () => {
  const { bytes } = runAndSave('set', [{ ...cube, unit: 'inch' }], {}, 'a.nefset');
  const { set, unit } = readMesh(bytes, 'a.nefset');
  expect(unit).toBe('inch');
  expect(setOf('a | b', { set, unit }, { ...cube, unit: 'metre' }).codes).toEqual(['different-units']);
});

test('an unbounded set comes back from a mirror, a stretch and a turn', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.nefset'), savedText());
  const hashOf = (...words) => JSON.parse(runCommand(folder, 'set', 'a', ...words, '--json').stdout).hash;
  const there = hashOf('a.nefset@scale=-2,4,0.5@rotate=1,2,3,40', '-o', 'b.nefset');
  const back = hashOf('b.nefset@rotate=1,2,3,-40@scale=-0.5,0.25,2');
  expect([there, back].map((hash) => hash === JSON.parse(savedText()).hash)).toEqual([false, true]);
});

test('a cell mesh is turned exactly too', () => {
  const folder = scratchFolder();
  const grid = 'DATASET STRUCTURED_POINTS\nDIMENSIONS 3 3 3\nORIGIN 0 0 0\nSPACING 1 1 1\n';
  writeFileSync(join(folder, 'a.vtk'), `# vtk DataFile Version 3.0\ncells\nASCII\n${grid}`);
  const inputs = ['a.vtk', 'box:0,0,0,2,2,2'].map((name) => `${name}@scale=-1,1,1@rotate=1,2,3,40`);
  expect(JSON.parse(runCommand(folder, 'set', 'a == b', ...inputs, '--json').stdout).holds).toBe(true);
});

test.each(['labels', 'edges', 'volumes'])('a set without its %s is wrong usage', (key) => {
  const { set } = setOf('a', cube);
  expect(() => setOf('a', { set: { ...set, [key]: undefined } })).toThrow('one that set or readMesh returned');
});
