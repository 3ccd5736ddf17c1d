import { describe, expect, test } from 'vitest';
import { bytesOf, read, refusalOf, triples, warningCodes } from '../files';
import { valuesByName } from './meshes';
import { CUBE_STREAM, HEXAHEDRON, LEGACY_CUBE, legacy, legacyCells, POINTS, volumesOf } from './samples';

const cellFields = (content) => valuesByName(read(content, 'a.vtk').cells.cellFields);
const withData = (sections) => legacyCells([HEXAHEDRON], `CELL_DATA 1\n${sections}`);
const binaryImage = (...pieces) =>
  bytesOf(legacy('STRUCTURED_POINTS', 'DIMENSIONS 3 2 2\nCELL_DATA 2', 'BINARY'), ...pieces);

describe('cells', () => {
  test('version 5.1 counts one offset more than cells', () => {
    const lists = 'CELLS 3 12\nOFFSETS vtktypeint64\n0 8\n12\nCONNECTIVITY vtktypeint64\n0 1 2 3 4 5 6 7 0 1 3 4';
    expect(volumesOf(legacy('UNSTRUCTURED_GRID', `${POINTS}\n${lists}\nCELL_TYPES 2 12 10`))).toEqual([6, 1]);
  });

  test('voxels have their own order, and polyhedra their faces', () => {
    expect(volumesOf(legacyCells([[11, '0 1 3 2 4 5 7 6']]))).toEqual([6]);
    expect(volumesOf(legacyCells([[42, CUBE_STREAM]]))).toEqual([6]);
  });

  test('wedges of either handedness are positive, and the turned ones are counted', () => {
    const sound = [13, '0 2 1 4 6 5'];
    const turned = [13, '0 2 3 4 6 7'];
    expect(read(legacyCells([sound]), 'a.vtk').warnings).toEqual([]);
    expect(volumesOf(legacyCells([sound, turned]))).toEqual([3, 3]);
    expect(read(legacyCells([sound, turned]), 'a.vtk').warnings[0].message).toMatch(/Turned 1 cell.*tangled/);
  });

  test('fields stay with their cells when lower ones are skipped', () => {
    const cells = [
      [5, '0 1 2'],
      [10, '0 1 3 4'],
      [3, '0 1'],
      [0, '0'],
      [10, '1 2 3 6'],
      [1, '0'],
    ];
    const file = read(legacyCells(cells, 'CELL_DATA 6\nSCALARS id int\n0 1 2 3 4 5'), 'a.vtk');
    expect(valuesByName(file.cells.cellFields)).toEqual({ id: [1, 4] });
    expect(file.warnings[0].message).toContain('1 vertex cell, 1 line, 1 surface cell');
  });

  test('a quadratic cell is read by its corners', () => {
    const content = legacyCells([[24, '0 1 3 4 2 2 2 2 2 2']]);
    expect(volumesOf(content)).toEqual([1]);
    expect(warningCodes(read(content, 'a.vtk'))).toEqual(['high-order-cells']);
  });

  test('strips alternate, and pixels are turned into loops', () => {
    const strips = read(
      legacy('POLYDATA', `${POINTS}\nTRIANGLE_STRIPS 1 9\n8 0 1 4 5 5 2 2 3\nLINES 1 4\n3 0 1 2`),
      'a',
    );
    expect(triples(strips.mesh.triangles)).toEqual([
      [0, 1, 4],
      [4, 1, 5],
    ]);
    expect([...strips.segments]).toEqual([0, 1, 1, 2]);
    expect([...read(legacyCells([[8, '0 1 3 2']]), 'a').polygons.corners]).toEqual([0, 1, 2, 3]);
  });

  test('points alone are a cloud, and fields on a surface are listed as dropped', () => {
    const file = read(legacy('POLYDATA', `${POINTS}\nPOINT_DATA 8\nSCALARS a int\n1 2 3 4 5 6 7 8`), 'a');
    expect(file).toMatchObject({ mesh: { positions: { length: 24 }, triangles: { length: 0 } }, dropped: ['fields'] });
  });
});

describe('grids', () => {
  test('dimensions count points', () => {
    expect(volumesOf(legacy('STRUCTURED_POINTS', 'ASPECT_RATIO 1 -2 3\nDIMENSIONS 3 2 2'))).toEqual([6, 6]);
    const planes = 'X_COORDINATES 3 int\n0 1 4\nY_COORDINATES 2 float\n0 2\nZ_COORDINATES 2 float\n0 1';
    expect(volumesOf(legacy('RECTILINEAR_GRID', `DIMENSIONS 3 2 2\n${planes}`))).toEqual([2, 6]);
  });

  test('a flat grid is a surface, and a thin one a line', () => {
    expect(read(legacy('STRUCTURED_POINTS', 'DIMENSIONS 3 1 2'), 'a').mesh.triangles).toHaveLength(12);
    expect([...read(legacy('STRUCTURED_POINTS', 'DIMENSIONS 1 1 3'), 'a').segments]).toEqual([0, 1, 1, 2]);
  });

  test('a blanked point hides its cells', () => {
    const points = [0, 1].flatMap((z) => [0, 1].flatMap((y) => [0, 1, 3].flatMap((x) => [x, y, z])));
    const body = `DIMENSIONS 3 2 2\nPOINTS 12 int\n${points.join(' ')}\nBLANKING 12 unsigned_char\n0${' 1'.repeat(11)}`;
    expect(volumesOf(legacy('STRUCTURED_GRID', body))).toEqual([2]);
  });
});

describe('fields', () => {
  test('every section is read or stepped over', () => {
    const sections = `SCALARS a%20b%C3%A9 float 2\nLOOKUP_TABLE mine\n1 2\nLOOKUP_TABLE mine 1\n0 0 0 1
COLOR_SCALARS c 2\n1 0.2\nVECTORS v float 1 2 3\nNORMALS n float\n0 0 1\nTENSORS t double\n1 2 3\n4 5 6\n\n7 8 9
TENSORS6 s float\n1 2 3 4 5 6\nTEXTURE_COORDINATES uv 1 float\n7\nGLOBAL_IDS g vtkIdType\n8\nPEDIGREE_IDS w string\n\nFIELD f 5
#n 1 1 bit\n1\nNULL_ARRAY\nwords 1 1 string\nSCALARS\n__proto__ 1 1 long\n4\nv 1 1 int\n5`;
    const fields = read(withData(sections), 'a.vtk').cells.cellFields;
    expect(fields.map(({ name, values }) => `${name}=${values}`).join(' ')).toBe(
      'a bé=1,2 c=255,51 v=1,2,3 n=0,0,1 t=1,2,3,4,5,6,7,8,9 s=1,2,3,4,5,6 uv=7 g=8 #n=1 __proto__=4 v_2=5',
    );
  });

  test('metadata is skipped, with its blank lines', () => {
    const metadata =
      'METADATA\nCOMPONENT_NAMES\n\ny\n\nINFORMATION 2\nNAME A LOCATION B\nDATA 2\nx\ny\nNAME C LOCATION D\nDATA 2 0 1\n';
    const content = withData(`FIELD f 3\nv 3 1 float\n1 2 3\n${metadata}\ndata 1 1 int\n4\nmetadata 1 1 int\n5`);
    expect(cellFields(content)).toEqual({ v: [1, 2, 3], data: [4], metadata: [5] });
  });

  test('values may be NaN or infinite', () => {
    const { a } = cellFields(withData('SCALARS a float 7\nnan -nan(ind) -1.#IND00 Infinity 1.#INF -inf +.5'));
    expect(a).toEqual([NaN, NaN, NaN, Infinity, Infinity, -Infinity, 0.5]);
  });

  test('an array of another length is skipped with a warning', () => {
    const file = read(withData('FIELD f 1\na 1 2 int\n1 2'), 'a.vtk');
    expect([file.cells.cellFields, warningCodes(file)]).toEqual([[], ['field-skipped']]);
  });

  test('binary values are big-endian, and may look like line breaks', () => {
    for (const end of ['\n', '\r\n']) {
      const content = binaryImage(`SCALARS a short${end}LOOKUP_TABLE default${end}`, [10, 13, 255, 0]);
      expect(cellFields(content)).toEqual({ a: [2573, -256] });
    }
    expect(cellFields(binaryImage('SCALARS a unsigned_char\n', [35, 10], '\n'))).toEqual({ a: [35, 10] });
  });

  test('a binary long has 64 bits, or 32 if it comes from Windows', () => {
    for (const zeros of [3, 7]) {
      const values = [...Array(zeros).fill(0), 1, ...Array(zeros).fill(255), 254];
      const content = binaryImage('FIELD f 2\na 1 2 long\n', values, '\nb 1 2 char\n', [3, 4], '\n');
      expect(cellFields(content)).toEqual({ a: [1, -2], b: [3, 4] });
    }
  });
});

test.each([
  ['an empty title', ''],
  ['a title like a keyword', 'BINARY'],
  ['a title like a comment', '# ascii 1 2'],
])('the header may have %s', (_, title) => {
  expect(volumesOf(LEGACY_CUBE.replace('A title', title))).toEqual([6]);
});

test.each([
  ['8 0 1 2', '8 0 1 8', 'index-out-of-range', 'line 7', 'names point 8'],
  ['8 0 1 2', '8 0 -1 2', 'index-out-of-range', 'line 7', '-1'],
  ['CELLS 1 9', 'CELLS 2 9', 'malformed-file', 'line 7', 'do not make 2 cells'],
  ['\n12\n', '\n10\n', 'malformed-file', 'line 7', 'has 8 points'],
  ['\n12\n', '\n42\n', 'malformed-file', 'line 7', 'not a list of faces'],
  ['\n12\n', '\n41\n', 'unsupported-variant', 'line 9', 'convex point set'],
  ['CELL_TYPES 1\n12', '', 'truncated-file', 'line 13', 'no CELL_TYPES'],
  ['1 2 0', '1 nan 0', 'non-finite-coordinate', 'line 5', 'point 2'],
  ['1.5', '1,5', 'decimal-comma', 'line 14', '1,5'],
  ['1.5', '1.5 2.5', 'malformed-file', 'line 14', '"2.5"'],
  ['POINTS 8', 'POINTS 4000000000', 'truncated-file', 'line 5', 'too short'],
  ['float', 'real', 'malformed-file', 'line 5', '"real"'],
  ['CELL_DATA', 'POINT_DATA', 'malformed-file', 'line 11', 'fields for 1 point'],
  ['UNSTRUCTURED_GRID', 'TABLE', 'unsupported-variant', 'line 4', '"TABLE"'],
  [/UNSTRUCTURED.*/s, 'STRUCTURED_POINTS\nDIMENSIONS 9999 9999 9999', 'file-too-large', 'line 5', 'limit'],
])('refuses %j changed to %j', (from, to, code, place, words) => {
  const details = refusalOf(LEGACY_CUBE.replace(from, to), 'a.vtk');
  expect(details).toMatchObject({ code, place, reason: expect.stringContaining(words) });
});
