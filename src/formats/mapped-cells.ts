/** The files of a remap: the target, a piece of it, or the matrix. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { Grid } from '../geometry/mesh/grid';
import { UsageError } from '../geometry/runtime/problems';
import { packed, writeCells } from '.';
import { writeCellTable } from './cell-table';
import type { WrittenCells } from './format';
import { gridKind } from './grids/content';
import { pieceName, writeStructured } from './grids/vtk';
import { type StoredMatrix, writeMatrix } from './matrix-market';
import { checkOutputName, type OutputExtension } from './names';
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
  /** If the whole target is one. */
  grid?: Grid;
  piece?: CellPiece;
  matrix(): StoredMatrix;
}

export const WHOLE: CellPiece = { number: 1, count: 1, firstCell: 0 };

type Target = { grid?: Grid; piece?: Pick<CellPiece, 'count'> };

/** Only a whole grid has the formats of grids. */
export function mappedKind({ grid, piece = WHOLE }: Target): 'mappedCells' | 'mappedUnevenGrid' | 'mappedMesh' {
  if (!grid || piece.count > 1) return 'mappedMesh';
  return gridKind({ grid, fields: [] }) === 'grid' ? 'mappedCells' : 'mappedUnevenGrid';
}

/** Throws a UsageError if the format is not for such a target. */
export function checkMappedName(name: string, target: Target): void {
  const format = checkOutputName(mappedKind(target), name);
  if ((target.piece ?? WHOLE).count === 1) return;
  if (format === 'foam')
    throw new UsageError('A piece cannot be saved for OpenFOAM. Leave out --piece, or save it as .pvtu.');
  if (format === 'mtx') throw new UsageError('The matrix is saved whole. Leave out --piece.');
}

/** The index, which is the same for every piece, and this piece's file beside it. */
export function writeIndexed(name: string, cells: CellMesh, piece: CellPiece, ascii?: boolean): WrittenCells {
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
  { cells, grid, piece = WHOLE, matrix }: MappedCells,
  ascii?: boolean,
): WrittenCells {
  const format = checkOutputName(mappedKind({ grid, piece }), name) as OutputExtension<'mappedCells'>;
  switch (format) {
    case 'vti':
    case 'vtr':
      return { pieces: packed(name, writeStructured(format, { grid: grid as Grid, fields: [] }, ascii, cells)) };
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
