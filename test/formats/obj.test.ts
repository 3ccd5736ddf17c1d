import { expect, test } from 'vitest';
import { writeLines } from '../../src/formats';
import { bytesOf, read, refusalOf, warningCodes } from './files';

const POINTS = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const trianglesOf = (text) => Array.from(read(text, 'a.obj').mesh.triangles);

test.each([
  ['every form of corner', `${POINTS}vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1\n`],
  ['joined lines', `v 0 0 \\\n0\nv 1 0\\\r\n0\nv 0 1 0\nf 1 \\ \n2/1\\\n3\n`],
  ['a backslash in a path, name or comment', `mtllib C:\\a\\\nv 0 0 0\ng a\\\nv 1 0 0\n# C:\\\nv 0 1 0\nf 1 2 3\n`],
  ['a joined group line', `${POINTS}g a \\\n v\nf 1 2 3\n`],
  ['weights and colours', 'v 0 0 0 2\nv 1 0 0 1 0 0\nv 0 1 0 # tip\nf 1 2 3#one\n'],
  ['faces before their vertices', `f 1 2 3\n${POINTS}`],
  ['indices written as decimals', `${POINTS}f 1.0 2.000e+00 3.\n`],
  ['a comment in a legacy code page', Buffer.from(`# Größe\n${POINTS}f 1 2 3`, 'latin1')],
])('reads %s', (_, text) => {
  const { mesh, warnings } = read(text, 'a.obj');
  expect(Array.from(mesh.positions)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
  expect(Array.from(mesh.triangles)).toEqual([0, 1, 2]);
  expect(warnings).toEqual([]);
});

test('negative indices count back from the vertices so far', () => {
  expect(trianglesOf(`${POINTS}f -3 -2 -1\n${POINTS}f -1 -2/1 -6\n`)).toEqual([0, 1, 2, 5, 4, 0]);
});

test.each(['0', '4', '-4', '4294967297'])('refuses the index %s', (index) => {
  const details = refusalOf(`${POINTS}f 1 2 ${index}\nf 1 2 3\n`, 'a.obj');
  expect(details).toMatchObject({ code: 'index-out-of-range', place: 'line 4' });
});

test.each(['v 1 2\n4\n', 'v1 2 3\n', 'v 1 2 3 v 4 5 6\n', 'f 1 2 x\n', 'f 1 2 2.5\n', 'f 1 2', '\0\0\0\0'])(
  'refuses the line %j',
  (line) => expect(refusalOf(POINTS + line, 'a.obj').place).toBe('line 4'),
);

test('numbering runs on across objects and groups, whose names are kept', () => {
  const file = read(`o left wing\n${POINTS}f 1 2 3\no unused\ng Höhe\nv 1 1 0\nf 1 2 4 3\n`, 'a.obj');
  expect(Array.from(file.mesh.triangles)).toEqual([0, 1, 2, 0, 1, 3, 0, 3, 2]);
  expect(file.parts).toEqual([
    { name: 'left wing', firstTriangle: 0, triangleCount: 1 },
    { name: 'Höhe', firstTriangle: 1, triangleCount: 2 },
  ]);
  expect(Array.from(file.polygons.starts)).toEqual([0, 3, 7]);
});

test('what is not geometry is dropped without a warning', () => {
  const file = read(`mtllib gone.mtl\nusemtl a\ns off\nvt 0 0\nv 0 0 0 1 1 1\n`, 'a.obj');
  expect(file).toMatchObject({ warnings: [], dropped: ['colours', 'materials', 'texture coordinates'] });
  expect(file.mesh).toEqual({ positions: new Float64Array(3), triangles: new Uint32Array(0) });
});

test('lines, points, curves and unknown statements are counted', () => {
  const file = read(`${POINTS}l 1 2\nl 2 3\np 1\ncstype bezier\ncurv 0 1 1 2\nend\nxyz 1\nf 1 2\nf 1 2 3\n`, 'a.obj');
  expect(file.mesh.triangles).toHaveLength(3);
  expect(file.warnings.map((warning) => warning.message)).toEqual([
    'Skipped 1 unknown statement, first "xyz" in line 10.',
    'Operations on solids use only faces, and leave out 2 line elements, 1 point element, 1 free-form curve.',
    'Skipped 1 face with fewer than three corners.',
  ]);
});

test('lines alone are polylines, with nothing left out', () => {
  const { segments, warnings } = read(`l 3 1\n${POINTS}l 1 2/1 -1 1\nl 3\np 2\n`, 'a.obj');
  expect([...segments]).toEqual([2, 0, 0, 1, 1, 2, 2, 0]);
  expect(warnings).toEqual([]);
});

test.each(['0', '4', '-4'])('refuses the index %s in a line', (index) => {
  expect(refusalOf(`${POINTS}l 1 ${index}\n`, 'a.obj')).toMatchObject({ code: 'index-out-of-range', place: 'line 4' });
});

test('a file of comments is empty, with a warning', () => {
  expect(warningCodes(read('# made by', 'a.obj'))).toEqual(['no-geometry']);
});

test('a concave face is not fanned', () => {
  const triangles = trianglesOf('v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\nf 1 2 3 4\n');
  expect([triangles.slice(0, 3).sort(), triangles.slice(3).sort()].sort().join(' ')).toBe('0,1,3 1,2,3');
});

test('warped faces give one warning, and rounding gives none', () => {
  const quads = (z) => read(`${POINTS}v 1 1 ${z}\nf 1 2 4 3\nf 3 4 2 1\n`, 'a.obj');
  expect(quads(0.2).warnings).toEqual([{ code: 'non-planar-faces', message: expect.stringContaining('2 faces') }]);
  expect(quads(0.00001).warnings).toEqual([]);
});

test('polylines are written as l statements', () => {
  const polylines = { starts: Uint32Array.of(0, 4, 6), corners: Uint32Array.of(0, 1, 2, 0, 2, 1) };
  const text = bytesOf(...writeLines('a.obj', read(POINTS, 'a.obj').mesh.positions, polylines)).toString();
  expect(text.endsWith(`${POINTS}l 1 2 3 1\nl 3 2\n`)).toBe(true);
});
