/** Small VTK files, spelled out. Most hold the same cube of volume 6. */
import { deflateSync } from 'node:zlib';
import { cellVolumes } from '../../../src/geometry/cells/cell-volumes';
import { bytesOf, read } from '../files';

export const CUBE_POINTS = [0, 0, 0, 1, 0, 0, 1, 2, 0, 0, 2, 0, 0, 0, 3, 1, 0, 3, 1, 2, 3, 0, 2, 3];
export const CUBE_FACES = ['0 3 2 1', '4 5 6 7', '0 1 5 4', '1 2 6 5', '2 3 7 6', '3 0 4 7'];
export const CUBE_STREAM = `6 ${CUBE_FACES.map((face) => `4 ${face}`).join(' ')}`;

export const legacy = (kind, body, encoding = 'ASCII') =>
  `# vtk DataFile Version 3.0\nA title\n${encoding}\nDATASET ${kind}\n${body}\n`;

export const POINTS = `POINTS 8 float\n${CUBE_POINTS.join(' ')}`;

/** Each cell is its type and its numbers. */
export function legacyCells(cells, rest = '') {
  const lists = cells.map(([, numbers]) => `${numbers.split(' ').length} ${numbers}`).join('\n');
  const types = `CELL_TYPES ${cells.length}\n${cells.map(([type]) => type).join('\n')}`;
  return legacy(
    'UNSTRUCTURED_GRID',
    `${POINTS}\nCELLS ${cells.length} ${lists.split(/\s/).length}\n${lists}\n${types}\n${rest}`,
  );
}

export const HEXAHEDRON = [12, '0 1 2 3 4 5 6 7'];
export const LEGACY_CUBE = legacyCells([HEXAHEDRON], 'CELL_DATA 1\nSCALARS p double\nLOOKUP_TABLE default\n1.5');

export const array = (name, values, more = '') =>
  `<DataArray type="Float64" Name="${name}" ${more} format="ascii">\n${values}\n</DataArray>`;

export const xml = (type, body, { file = '', dataset = '', after = '' } = {}) =>
  `<?xml version="1.0"?>\n<VTKFile type="${type}" ${file}>\n<${type} ${dataset}>\n${body}\n</${type}>\n${after}</VTKFile>\n`;

export const xmlPoints = (points) => `<Points>${array('', points.join(' '), 'NumberOfComponents="3"')}</Points>`;

export function cubePiece({ shift = 0, data = array('p', 1.5), cells = array('types', 12) } = {}) {
  const points = CUBE_POINTS.map((x, i) => (i % 3 ? x : x + shift));
  return `<Piece NumberOfPoints="8" NumberOfCells="1">\n${xmlPoints(points)}
<Cells>${array('connectivity', HEXAHEDRON[1])}${array('offsets', 8)}${cells}</Cells>
<CellData>${data}</CellData>\n</Piece>`;
}

export const XML_CUBE = xml('UnstructuredGrid', cubePiece());

export const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
export const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);

/** The cube, with these raw bytes as its field. */
export function appendedCube(bytes, file = '') {
  const data = '<DataArray type="Float64" Name="p" format="appended" offset="0"/>';
  const after = '<AppendedData encoding="raw">\n _@\n</AppendedData>';
  const [before, end] = xml('UnstructuredGrid', cubePiece({ data }), { file, after }).split('@');
  return bytesOf(before, bytes, end);
}

const packed = deflateSync(doubles(1.5));
export const ZLIB_CUBE = appendedCube(
  bytesOf(words(1, 8, 0, packed.length), packed),
  'compressor="vtkZLibDataCompressor"',
);
/** Four literal zeros would do as well, but this has a copy that overlaps itself. */
export const LZ4_CUBE = appendedCube(
  bytesOf(words(1, 8, 8, 7), [0x11, 0, 1, 0, 0x20, 0xf8, 0x3f]),
  'compressor="vtkLZ4DataCompressor"',
);

export const volumesOf = (content) => Array.from(cellVolumes(read(content, 'a').cells), (v: number) => +v.toFixed(12));
