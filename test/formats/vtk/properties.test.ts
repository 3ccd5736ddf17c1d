import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCells, writeSurface } from '../../../src/formats';
import { structuredCells } from '../../../src/geometry/cells/structured';
import { Refusal } from '../../../src/geometry/runtime/problems';
import { meshOf } from '../../support/shapes';
import { bytesOf, mutations, read, warningCodes } from '../files';
import { field, KINDS, rowOf } from './meshes';
import { array, cubePiece, LEGACY_CUBE, LZ4_CUBE, legacy, POINTS, XML_CUBE, xml, ZLIB_CUBE } from './samples';

const written = (name, cells, ascii = false) => bytesOf(...writeCells(name, cells, { ascii }).pieces);
const withEncodings = (names) => names.flatMap((name) => [false, true].map((ascii) => [name, ascii]));

const NAMES = fc.oneof(
  fc.string({ minLength: 1 }),
  fc.string({ minLength: 1, unit: 'grapheme', maxLength: 4 }),
  fc.constantFrom('__proto__', 'METADATA', 'NULL_ARRAY', 'group', 'part', 'group:a', '%41', '#', 'à b', '<&">'),
);

const fieldLists = (count) =>
  fc.uniqueArray(
    fc.tuple(NAMES, fc.integer({ min: 1, max: 4 })).chain(([name, components]) => {
      const length = components * count;
      const values = fc.float64Array({ minLength: length, maxLength: length });
      return values.map((list) => ({ name, components, values: list.map((x) => x + 0) }));
    }),
    { selector: ({ name }) => name, maxLength: 3 },
  );

const groupLists = (count) =>
  fc.uniqueArray(
    fc.record({ name: NAMES, members: fc.subarray([...Array(count).keys()]).map((ids) => Uint32Array.from(ids)) }),
    { selector: ({ name }) => name, maxLength: 3 },
  );

const CELL_MESHES = fc
  .tuple(
    fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 4 }),
    fc.integer({ min: -60, max: 60 }),
  )
  .chain(([kinds, power]) => {
    const cells = rowOf(kinds, undefined, (x) => (x + Math.PI) * 3 ** power);
    const pointFields = fieldLists(cells.positions.length / 3);
    const data = fc.record({ pointFields, cellFields: fieldLists(kinds.length), cellGroups: groupLists(kinds.length) });
    return data.map((extras) => ({ ...cells, ...extras }));
  });

describe.each(withEncodings(['a.vtu', 'a.vtk']))('cells in %s, ascii %s', (name, ascii) => {
  test('read back as they were', () => {
    const property = fc.property(CELL_MESHES, (cells) => {
      const file = read(written(name, cells, ascii), name);
      expect(file.cells).toEqual(cells);
      expect(file).toMatchObject({ warnings: [], dropped: [] });
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  test('read back from many blocks, and give the same bytes again', () => {
    const positions = Float64Array.from({ length: 3 * 12 ** 3 }, (_, i) => Math.floor(i / 3 / 12 ** (i % 3)) % 12);
    const { cells } = structuredCells(positions, [12, 12, 12], { pointFields: [field('wide', 80, 12 ** 3)] });
    const bytes = written(name, cells, ascii);
    const again = read(bytes, name).cells;
    expect(
      Buffer.from(again.pointFields[0].values.buffer).equals(Buffer.from(cells.pointFields[0].values.buffer)),
    ).toBe(true);
    expect(written(name, again, ascii).equals(bytes)).toBe(true);
  });
});

test('what a file cannot hold is a warning', () => {
  const cellFields = [field('x'.repeat(300), 1, 1), field('x'.repeat(301), 1, 1)];
  cellFields[0].values[0] = Number.NaN;
  const cells = { ...rowOf(['wedge']), cellFields, faceGroups: [{ name: 'inlet', members: Uint32Array.of(0) }] };
  expect(warningCodes(writeCells('a.vtu', cells))).toEqual(['face-groups-dropped']);
  const codes = warningCodes(writeCells('a.vtk', cells, { ascii: true }));
  expect(new Set(codes)).toEqual(new Set(['names-changed', 'non-finite-values', 'face-groups-dropped']));
  const names = read(written('a.vtk', cells), 'a').cells.cellFields.map(({ name }) => name);
  expect(names).toEqual([`${'x'.repeat(253)}~1`, `${'x'.repeat(253)}~2`]);
});

describe.each(withEncodings(['a.vtp', 'a.vtu', 'a.vtk']))('a surface in %s, ascii %s', (name, ascii) => {
  const coordinate = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const ids = (length) => fc.array(fc.nat(4), { minLength: length, maxLength: length });
  const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 5 });

  test('reads back with its lines and parts', () => {
    const property = fc.property(points, fc.array(ids(3)), fc.array(ids(2)), NAMES, (corners, faces, lines, part) => {
      const mesh = meshOf(corners, faces);
      const segments = lines.length > 0 ? Uint32Array.from(lines.flat()) : undefined;
      const runs = [part, `${part}2`, part].map((text, i) => ({ name: text, firstTriangle: 3 * i, triangleCount: 2 }));
      const parts = runs.filter(({ firstTriangle }) => firstTriangle + 2 <= faces.length);
      const file = read(bytesOf(...writeSurface(name, mesh, { ascii, segments, parts })), name);
      expect([file.mesh, file.segments, file.parts, file.dropped]).toEqual([mesh, segments, parts, []]);
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  test('keeps its polygons, and may be empty', () => {
    const polygons = { starts: Uint32Array.of(0, 5, 9), corners: Uint32Array.of(0, 1, 2, 3, 4, 0, 5, 6, 1) };
    const parts = [{ name: 'wall', firstTriangle: 3, triangleCount: 2 }];
    const mesh = meshOf(KINDS.pentagonalPrism.points, [
      [0, 1, 2, 3, 4],
      [0, 5, 6, 1],
    ]);
    expect(read(bytesOf(...writeSurface(name, mesh, { ascii, polygons, parts })), name)).toMatchObject({
      mesh,
      polygons,
      parts,
    });
    const empty = meshOf([], []);
    expect(read(bytesOf(...writeSurface(name, empty, { ascii })), name)).toMatchObject({ mesh: empty, warnings: [] });
  });
});

const FORMS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'blank lines': (text) => `\n${text.replaceAll('\n', ' \n\n ')}`,
  'no final newline': (text) => text.trimEnd(),
  'lower case': (text) => text.toLowerCase(),
  capitals: (text) => text.toUpperCase().replace('É', 'é'),
  'odd numbers': (text) => text.replace('1.5', '+15.D-1').replace('0 0 0', '-0 .0 0E+003'),
  gzip: (text) => gzipSync(text),
};

describe.each([LEGACY_CUBE.replace(' p ', ' é '), XML_CUBE.replace('"p"', '"é"')])('text %#', (text) => {
  test.each(Object.keys(FORMS))('reads the same with %s', (form) => {
    expect(read(FORMS[form](text), 'a.txt')).toEqual(read(text, 'a'));
  });
});

const mixed = rowOf(['octahedron', 'wedge'], (points) => ({
  pointFields: [field('a', 1, points)],
  cellGroups: [{ name: 'g', members: Uint32Array.of(1) }],
}));
const slab = (extent) => `<Piece Extent="${extent}"><CellData>${array('vtkGhostType', '0 1')}</CellData></Piece>`;

describe.each([
  ...withEncodings(['a.vtu', 'a.vtk']).map(([name, ascii]) => [written(name, mixed, ascii)]),
  [ZLIB_CUBE],
  [LZ4_CUBE],
  [xml('UnstructuredGrid', cubePiece() + cubePiece({ shift: 1 }))],
  [xml('ImageData', slab('0 2 0 1 0 1') + slab('0 2 1 2 0 1'))],
  [
    legacy(
      'STRUCTURED_GRID',
      `DIMENSIONS 2 2 2\n${POINTS}\nMETADATA\nINFORMATION 1\nNAME a\nDATA 1\n\nCELL_DATA 1\nFIELD f 1\ns 1 1 string\na`,
    ),
  ],
  [
    legacy(
      'POLYDATA',
      `${POINTS}\nPOLYGONS 2 4\nOFFSETS int\n0 4\nCONNECTIVITY int\n0 1 2 3\nTRIANGLE_STRIPS 1 5 4 0 1 4 5`,
    ),
  ],
])('damaged file %#', (content) => {
  const original = Buffer.from(content);

  function expectSoundOrRefused(bytes) {
    try {
      const { mesh, cells } = read(bytes, 'a.vtk');
      const { positions } = cells ?? mesh;
      expect(positions.every(Number.isFinite)).toBe(true);
      expect((cells?.faces.corners ?? mesh.triangles).every((point) => 3 * point < positions.length)).toBe(true);
      for (const { values, components } of cells?.cellFields ?? [])
        expect(values.length).toBe(components * cells.cellCount);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expect(error.details.file).toBe('a.vtk');
    }
  }

  test('is sound or refused when it is cut off', () => {
    for (let length = 0; length <= original.length; length++) expectSoundOrRefused(original.subarray(0, length));
  });

  test('is sound or refused when it is mutated', () => {
    const words = '\n| |#|-|.|e|0|1|7|42| 1 2 3|99999999999|nan|\0|<|>|"|=|/'.split('|');
    fc.assert(fc.property(fc.noBias(mutations(original, words)), expectSoundOrRefused), { seed: 6, numRuns: 500 });
  });
});
