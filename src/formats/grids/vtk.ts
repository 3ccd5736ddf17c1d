/** Grids in VTK's XML formats: .vti, .vtr, .vtu, and the indexes .pvti and .pvtr that join pieces. */
import type { CellMesh } from '../../geometry/cells/cell-mesh';
import { evenStarts } from '../../geometry/cells/structured';
import { cellCounts, type GridPiece, layersOfPiece } from '../../geometry/mesh/grid';
import type { GridContent, WrittenCells } from '../format';
import { LIMITS } from '../limits';
import { splitName } from '../names';
import { SHAPE_TYPES } from '../vtk/cell-types';
import type { OutputArray } from '../vtk/output';
import { type Attributes, XmlOutput } from '../vtk/xml-output';
import { scalars, writeVtu } from '../vtk/xml-writers';
import { checkCellTotal, meanSpacing, valuesOf, wholeGridOf } from './content';
import { hexahedraOf } from './hexahedra';

const TYPES = { vti: 'ImageData', vtr: 'RectilinearGrid' } as const;
const AXIS_NAMES = ['x', 'y', 'z'];

type Structured = keyof typeof TYPES;

/** Each field's values are made when their turn comes. */
function* cellArrays({ fields, octree }: GridContent): Generator<OutputArray> {
  for (const field of fields) yield scalars(field.name, valuesOf(field));
  if (octree) yield scalars('level', octree.levels);
}

/** A whole grid is its own only piece. */
function pieceOf({ grid, piece }: GridContent): GridPiece {
  return piece ?? { number: 1, count: 1, whole: grid };
}

/** The range of its planes' numbers in the whole grid. */
function extentOf(piece: GridPiece): string {
  const [nx, ny] = cellCounts(piece.whole);
  return [0, nx, 0, ny, ...layersOfPiece(piece)].join(' ');
}

function placeOf(format: Structured, content: GridContent): Attributes {
  const { planes } = wholeGridOf(content);
  if (format === 'vtr') return {};
  return { Origin: planes.map((axis) => axis[0]).join(' '), Spacing: planes.map(meanSpacing).join(' ') };
}

/** A piece calls its own extent the whole, so that it also opens alone. The grid as `cells` brings its own fields. */
export function writeStructured(
  format: Structured,
  content: GridContent,
  ascii?: boolean,
  cells?: CellMesh,
): Uint8Array[] {
  const extent = extentOf(pieceOf(content));
  const xml = new XmlOutput(TYPES[format], ascii)
    .open(TYPES[format], { WholeExtent: extent, ...placeOf(format, content) })
    .open('Piece', { Extent: extent });
  if (cells) xml.arrays('PointData', cells.pointFields).arrays('CellData', cells.cellFields);
  else xml.arrays('CellData', cellArrays(content), { Scalars: content.fields[0]?.name });
  const coordinates = content.grid.planes.map((planes, axis) => scalars(AXIS_NAMES[axis], planes));
  return (format === 'vtr' ? xml.arrays('Coordinates', coordinates) : xml).finish();
}

/** The count is part of the name, so that an index never takes up the pieces of a run that was split otherwise. */
export function pieceName(index: string, format: string, { number, count }: Omit<GridPiece, 'whole'>): string {
  const stem = splitName(index).stem.replace(/^.*[\\/]/s, '');
  return `${stem}-${String(number).padStart(String(count).length, '0')}-of-${count}.${format}`;
}

/** The index, which is the same for every piece, and this piece's file beside it. */
export function writeIndexed(format: Structured, content: GridContent, name: string, ascii?: boolean): WrittenCells {
  const own = pieceOf(content);
  const type = `P${TYPES[format]}`;
  const wholeExtent = extentOf({ ...own, number: 1, count: 1 });
  const xml = new XmlOutput(type).open(type, { WholeExtent: wholeExtent, GhostLevel: 0, ...placeOf(format, content) });
  const announce = (parent: string, names: string[], attributes?: Attributes): void => {
    xml.open(parent, attributes);
    for (const array of names) xml.empty('PDataArray', { type: 'Float64', Name: array });
    xml.close();
  };
  const names = content.fields.map((field) => field.name);
  announce('PCellData', names, { Scalars: names[0] });
  if (format === 'vtr') announce('PCoordinates', AXIS_NAMES);
  for (let number = 1; number <= own.count; number++) {
    const piece = { ...own, number };
    xml.empty('Piece', { Extent: extentOf(piece), Source: pieceName(name, format, piece) });
  }
  const pieces = writeStructured(format, content, ascii);
  return { pieces: xml.finish(), companions: [{ path: pieceName(name, format, own), pieces, standsAlone: true }] };
}

export function writeHexahedra(content: GridContent, name: string, ascii?: boolean): Uint8Array[] {
  const remedy = content.octree ? 'Save it as .npz or .csv.gz.' : 'Save it as .vti or .vtr, which list no corners.';
  checkCellTotal(content, LIMITS.cells, name, remedy);
  const { positions, corners } = hexahedraOf(content);
  const count = corners.length / 8;
  const cells = { types: new Uint8Array(count).fill(SHAPE_TYPES.hexahedron), starts: evenStarts(count, 8), corners };
  return writeVtu({ positions, cells, pointArrays: [], cellArrays: cellArrays(content), fieldArrays: [] }, ascii);
}
