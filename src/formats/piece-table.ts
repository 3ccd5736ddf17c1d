/** The pieces of a trace as CSV, with a row for each corner. */
import { isLinePiece, type Pieces } from '../geometry/trace/pieces';
import { EDGE, LABEL_SIZE } from '../geometry/trace/places';
import type { Wells } from '../geometry/trace/trace';
import { csvText } from './grids/csv';
import { PieceWriter } from './piece-writer';

const COMMA = 44;
const LINE_FEED = 10;
const DIMENSIONS = ['vertex', 'edge', 'face', 'interior'];

const labelColumns = (name: string): string => `${name},${name}_id,${name}_id2`;

const HEADER = [
  'piece,cell,element,length,area',
  labelColumns('piece_on'),
  'corner,x,y,z,u,v,distance',
  labelColumns('on_cell'),
  labelColumns('on_element'),
  'point0,point1,point2,point3,weight0,weight1,weight2,weight3',
].join(',');

/** NaN leaves its column empty. */
function writeColumn(out: PieceWriter, value: number): void {
  out.uint8(COMMA);
  if (!Number.isNaN(value)) out.number(value);
}

function writeLabel(out: PieceWriter, labels: Int32Array, index: number): void {
  const at = LABEL_SIZE * index;
  out.uint8(COMMA).ascii(DIMENSIONS[labels[at]]);
  writeColumn(out, labels[at + 1]);
  writeColumn(out, labels[at] === EDGE ? labels[at + 2] : Number.NaN);
}

export function writePieceTable(pieces: Pieces, wells?: Wells): Uint8Array[] {
  const { starts, measures, tetrahedra } = pieces;
  const out = new PieceWriter().ascii(`${HEADER}${wells ? ',well' : ''}\n`);
  const names = wells?.names.map(csvText) ?? [];
  for (let piece = 0; piece < measures.length; piece++) {
    const isLine = isLinePiece(pieces, piece);
    for (let corner = starts[piece]; corner < starts[piece + 1]; corner++) {
      out.number(piece);
      writeColumn(out, pieces.cells[piece]);
      writeColumn(out, pieces.elements[piece]);
      // Only a piece's first row has its measure, so that the column adds up.
      const measure = corner === starts[piece] ? measures[piece] : Number.NaN;
      writeColumn(out, isLine ? measure : Number.NaN);
      writeColumn(out, isLine ? Number.NaN : measure);
      writeLabel(out, pieces.labels, piece);
      writeColumn(out, corner - starts[piece]);
      for (let axis = 0; axis < 3; axis++) writeColumn(out, pieces.positions[3 * corner + axis]);
      writeColumn(out, pieces.parameters[2 * corner]);
      writeColumn(out, isLine ? Number.NaN : pieces.parameters[2 * corner + 1]);
      writeColumn(out, pieces.distances[corner]);
      writeLabel(out, pieces.cellLabels, corner);
      writeLabel(out, pieces.elementLabels, corner);
      for (let k = 4 * piece; k < 4 * piece + 4; k++) writeColumn(out, tetrahedra[k] < 0 ? Number.NaN : tetrahedra[k]);
      for (let k = 0; k < 4; k++) writeColumn(out, pieces.barycentric[4 * corner + k]);
      if (wells) out.uint8(COMMA).utf8(names[wells.ofSegment[pieces.elements[piece]]]);
      out.uint8(LINE_FEED);
    }
  }
  return out.finish();
}
