/** The files of a remap: the target, a piece of it, or the matrix. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { UsageError } from '../geometry/runtime/problems';
import { packed, writeCells } from '.';
import { writeCellTable } from './cell-table';
import type { WrittenCells } from './format';
import { pieceName } from './grids/vtk';
import { type StoredMatrix, writeMatrix } from './matrix-market';
import { checkOutputName } from './names';
import { cellOutput, type OutputArray } from './vtk/output';
import { typeOf, XmlOutput } from './vtk/xml-output';

export interface CellPiece {
  /** From 1 to `count`. */
  number: number;
  count: number;
  /** The number of its first cell in the whole mesh. */
  firstCell: number;
}

export interface MappedCells {
  cells: CellMesh;
  piece?: CellPiece;
  matrix(): StoredMatrix;
}

const WHOLE: CellPiece = { number: 1, count: 1, firstCell: 0 };

/** Throws a UsageError if the format is for a whole mesh only. */
export function checkPieceName(name: string): void {
  const format = checkOutputName('mappedCells', name);
  if (format === 'foam')
    throw new UsageError('A piece cannot be saved for OpenFOAM. Leave out --piece, or save it as .pvtu.');
  if (format === 'mtx') throw new UsageError('The matrix is saved whole. Leave out --piece.');
}

/** The index, which is the same for every piece, and this piece's file beside it. */
function writeIndexed(name: string, cells: CellMesh, piece: CellPiece, ascii?: boolean): WrittenCells {
  const { pointArrays, cellArrays, positions } = cellOutput(cells);
  const xml = new XmlOutput('PUnstructuredGrid').open('PUnstructuredGrid', { GhostLevel: 0 });
  const announce = (parent: string, arrays: OutputArray[]): void => {
    xml.open(parent);
    for (const array of arrays)
      xml.empty('PDataArray', { type: typeOf(array.values), Name: array.name, NumberOfComponents: array.components });
    xml.close();
  };
  announce('PPointData', pointArrays);
  // Groups that overlap need further arrays in some pieces only, and every piece must write the same index.
  announce('PCellData', cellArrays.slice(0, cells.cellFields.length + 1));
  announce('PPoints', [{ name: 'Points', components: 3, values: positions }]);
  for (let number = 1; number <= piece.count; number++)
    xml.empty('Piece', { Source: pieceName(name, 'vtu', { ...piece, number }) });
  const path = pieceName(name, 'vtu', piece);
  const { pieces, warnings } = writeCells(path, cells, { ascii });
  return { pieces: xml.finish(), companions: [{ path, pieces, standsAlone: true }], warnings };
}

export function writeMappedCells(
  name: string,
  { cells, piece = WHOLE, matrix }: MappedCells,
  ascii?: boolean,
): WrittenCells {
  switch (checkOutputName('mappedCells', name)) {
    case 'mtx':
      return { pieces: packed(name, writeMatrix(matrix())) };
    case 'pvtu':
      return writeIndexed(name, cells, piece, ascii);
    case 'csv': {
      const table = writeCellTable(cells, piece.firstCell);
      return { ...table, pieces: packed(name, table.pieces) };
    }
    default:
      return writeCells(name, cells, { ascii });
  }
}
