import { describe, expect, test } from 'vitest';
import { readMesh } from '../../../src/formats';
import { NO_CELL } from '../../../src/geometry/cells/cell-mesh';
import { bytesOf, read, refusalOf, warningCodes } from '../files';
import { valuesByName } from './meshes';
import {
  appendedCube,
  array,
  CUBE_FACES,
  CUBE_STREAM,
  cubePiece,
  doubles,
  LZ4_CUBE,
  volumesOf,
  words,
  XML_CUBE,
  xml,
  xmlPoints,
  ZLIB_CUBE,
} from './samples';

const grid = (...pieces) => xml('UnstructuredGrid', pieces.join('\n'));
const cellFields = (content) => valuesByName(read(content, 'a').cells.cellFields);
const inline = (text) =>
  grid(cubePiece({ data: `<DataArray type="Float64" Name="p" format="binary">${text}</DataArray>` }));
const base64 = (...pieces) => bytesOf(...pieces).toString('base64');
const raw = appendedCube(bytesOf(words(8), doubles(1.5)));

describe('arrays', () => {
  test.each([
    ['base64', inline(base64(words(8), doubles(1.5)))],
    ['base64 with its header apart', inline(base64(words(8)) + base64(doubles(1.5)))],
    ['base64 in lines', inline(base64(words(8), doubles(1.5)).replace(/.../g, '\r\n $&'))],
    ['raw bytes', raw],
    ['raw bytes without closing tags', raw.subarray(0, raw.indexOf('\n</AppendedData'))],
    ['a 64-bit header', appendedCube(bytesOf(words(8, 0), doubles(1.5)), 'header_type="UInt64"')],
    ['big-endian bytes', appendedCube(bytesOf(words(8).swap32(), doubles(1.5).swap64()), 'byte_order="BigEndian"')],
    ['zlib', ZLIB_CUBE],
    ['LZ4', LZ4_CUBE],
    ['text after a key', XML_CUBE.replace('1.5', '<InformationKey><Value>7</Value></InformationKey>1.5')],
    ['comments', XML_CUBE.replace('3 4 5', '3 <!-- a > b --> 4 5').replace('<VTKFile', '<!-- <a> --><VTKFile')],
  ])('%s', (_, content) => {
    expect(volumesOf(content)).toEqual([6]);
    expect(cellFields(content)).toEqual({ p: [1.5] });
    expect(read(content, 'a.stl')).toMatchObject({ format: 'vtu', warnings: [] });
  });

  test('raw bytes may look like XML', () => {
    const bytes = Buffer.from('</Append');
    expect(cellFields(appendedCube(bytesOf(words(8), bytes)))).toEqual({ p: [bytes.readDoubleLE()] });
  });

  test('spare values and text fields are reported', () => {
    const data = `${array('p', '1 2')}<Array type="String" Name="s" format="ascii">97 0</Array>`;
    const file = read(grid(cubePiece({ data })), 'a');
    expect([warningCodes(file), file.dropped]).toEqual([['trailing-data'], ['text fields']]);
  });
});

test('polyhedra come in two forms', () => {
  const streams = array('faces', CUBE_STREAM) + array('faceoffsets', 31);
  const table = [
    array('face_connectivity', `0 1 2 ${CUBE_FACES.join(' ')}`),
    array('face_offsets', '3 7 11 15 19 23 27'),
    array('polyhedron_to_faces', '6 5 4 3 2 1'),
    array('polyhedron_offsets', 6),
  ].join('');
  for (const faces of [streams, table])
    expect(volumesOf(grid(cubePiece({ cells: array('types', 42) + faces })))).toEqual([6]);
});

test('an image is placed by its extent, origin, spacing and direction', () => {
  const dataset = 'Origin="10 20 30" Spacing="1 2 3" Direction="0 -1 0 1 0 0 0 0 1"';
  const { cells, format } = read(xml('ImageData', '<Piece Extent="1 2 1 2 0 1"/>', { dataset }), 'a');
  expect([format, ...cells.positions.subarray(0, 6)]).toEqual(['vti', 8, 21, 30, 8, 22, 30]);
});

describe('pieces', () => {
  const ghost = (name, flag) => cubePiece({ shift: 2, data: array('p', 9) + array(name, flag) });

  test('become neighbours again, and may be empty', () => {
    const empty = '<Piece NumberOfPoints="0" NumberOfCells="0"/>';
    const { cells } = read(grid(cubePiece(), empty, cubePiece({ shift: 1, data: array('p', 2) })), 'a');
    expect(cells.neighbour.filter((cell) => cell !== NO_CELL)).toHaveLength(1);
    expect(valuesByName(cells.cellFields)).toEqual({ p: [1.5, 2] });
  });

  test.each([
    ['vtkGhostType', 1],
    ['vtkGhostType', 32],
    ['vtkGhostLevels', 2],
  ])('lose the cells whose %s is %d', (name, flag) => {
    const file = read(grid(cubePiece(), ghost(name, flag)), 'a');
    expect(valuesByName(file.cells.cellFields)).toEqual({ p: [1.5] });
    expect([file.cells.positions.length, warningCodes(file)]).toEqual([24, ['ghost-cells']]);
  });

  test('keep cells with other flags', () => {
    expect(cellFields(grid(cubePiece(), ghost('vtkGhostType', 16)))).toEqual({ p: [1.5, 9] });
  });

  const slab = (extent, values) => `<Piece Extent="${extent}"><CellData>${array('p', values)}</CellData></Piece>`;

  test('of a grid are numbered as the whole, and an overlap counts once', () => {
    const content = xml('ImageData', slab('1 3 0 2 0 1', '1 2 4 5') + slab('0 2 0 2 0 1', '0 1 3 4'));
    expect(cellFields(content)).toEqual({ p: [0, 1, 2, 3, 4, 5] });
    expect(read(content, 'a').warnings[0].message).toContain('2 ghost cells');
  });

  test('of a grid may leave gaps', () => {
    for (const far of ['2 3', '2000000000 2000000001'])
      expect(cellFields(xml('ImageData', slab('0 1 0 1 0 1', 1) + slab(`${far} 0 1 0 1`, 2)))).toEqual({ p: [1, 2] });
  });

  test('of a surface share their points', () => {
    const triangle = (apex) =>
      `<Piece NumberOfPoints="3" NumberOfPolys="1">${xmlPoints([0, 0, 0, 1, 0, 0, 0, apex, 0])}
<Polys>${array('connectivity', '0 1 2')}${array('offsets', 3)}</Polys></Piece>`;
    expect([...read(xml('PolyData', triangle(1) + triangle(-1)), 'a').mesh.triangles]).toEqual([0, 1, 2, 0, 1, 3]);
  });
});

describe('a parallel index', () => {
  const index = (...paths) => xml('PUnstructuredGrid', paths.map((path) => `<Piece Source="${path}"/>`).join(''));
  const files = new Map([
    ['a/0.vtu', XML_CUBE],
    ['a/1.vtu', grid(cubePiece({ shift: 1 }))],
    ['self.pvtu', index('self.pvtu')],
    ['cut.vtu', XML_CUBE.slice(0, 200)],
  ]);
  const asked = [];
  const folder = {
    list: () => undefined,
    read: (path) => {
      asked.push(path);
      return files.has(path) ? Buffer.from(files.get(path)) : undefined;
    },
  };
  const open = (...paths) => readMesh(Buffer.from(index(...paths)), 'a.pvtu', undefined, folder);

  test('reads its pieces', () => {
    expect(open('a/0.vtu', 'a\\1.vtu')).toMatchObject({ format: 'pvtu', cells: { cellCount: 2 } });
  });

  test('names the piece that is wrong', () => {
    expect(() => open('gone.vtu')).toThrow('a.pvtu, line 4: The piece "gone.vtu" is missing.');
    expect(() => open('cut.vtu')).toThrow('piece "cut.vtu", line 5');
    expect(() => open('self.pvtu')).toThrow('not of the kind');
    expect(refusalOf(index('a/0.vtu'), 'a.pvtu').reason).toContain('in other files');
  });

  test.each(['/a/0.vtu', 'C:\\a.vtu', '\\\\host\\a.vtu', 'https://example.invalid/a.vtu'])(
    'never asks for %s',
    (path) => {
      asked.length = 0;
      expect(() => open(path)).toThrow('not followed');
      expect(asked).toEqual([]);
    },
  );
});

const ZLIB = 'compressor="vtkZLibDataCompressor"';

test.each([
  ['vtkLZMADataCompressor', 'unsupported-variant', appendedCube(words(1), 'compressor="vtkLZMADataCompressor"')],
  ['less data than its header', 'truncated-file', appendedCube(words(2 ** 32 - 1, 8, 0), ZLIB)],
  ['damaged', 'malformed-file', appendedCube(words(1, 2 ** 31, 0, 4, 0), ZLIB)],
  ['damaged', 'malformed-file', appendedCube(words(1, 8, 0, 4, 0), ZLIB)],
  ['fewer than the 1 value', 'malformed-file', appendedCube(words(4, 0, 0))],
  ['fewer than the 270,000,000', 'malformed-file', XML_CUBE.replace('Points="8"', 'Points="90000000"')],
  ['limit', 'file-too-large', xml('ImageData', '<Piece Extent="0 999 0 999 0 999"/>')],
  [
    'decimal points',
    'malformed-file',
    xml('ImageData', '<Piece Extent="0 1 0 1 0 1"/>', { dataset: 'Spacing="0,5 1 1"' }),
  ],
  ['names point 9', 'index-out-of-range', XML_CUBE.replace('5 6 7', '5 6 9')],
  ['"faceoffsets" is missing', 'malformed-file', XML_CUBE.replace('\n12\n', '42')],
  ['only lists other files', 'unsupported-variant', xml('vtkMultiBlockDataSet', '')],
  [
    'never expanded',
    'malformed-file',
    XML_CUBE.replace('"p"', '"&e;"').replace('<VTKF', '<!DOCTYPE a [<!ENTITY e "p">]><VTKF'),
  ],
])('a refusal says %s', (words, code, content) => {
  const expected = { code, place: expect.stringMatching(/^line \d+$/), reason: expect.stringContaining(words) };
  expect(refusalOf(content, 'a.vtu')).toMatchObject(expected);
});
