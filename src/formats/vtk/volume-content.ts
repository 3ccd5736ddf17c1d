/** The three-dimensional cells of a VTK file as a cell mesh. */
import { type BuiltCells, CellBuilder, type CellExtras } from '../../geometry/cells/cell-builder';
import type { CellMesh } from '../../geometry/cells/cell-mesh';
import { joinPieces } from '../../geometry/cells/join-pieces';
import { structuredCells } from '../../geometry/cells/structured';
import { counted, type Warning } from '../../geometry/runtime/problems';
import { CELL_TYPES } from './cell-types';
import { type CellList, type Dataset, isExtent, selectItems, type VtkFile } from './dataset';
import { indicesOf } from './ghosts';
import { readLabels } from './labels';

function extrasOf({ pointFields, cellFields }: Dataset, { constants }: VtkFile): CellExtras {
  const { groups, otherFields } = readLabels('group', cellFields, constants);
  return { pointFields, cellFields: otherFields, cellGroups: groups };
}

function listedPiece(piece: Dataset, { types, starts, corners }: CellList, file: VtkFile): BuiltCells {
  const solids = indicesOf(
    types.map((type) => CELL_TYPES[type].dimension),
    3,
  );
  const builder = new CellBuilder(piece.positions, solids.length);
  const reordered = new Uint32Array(8);
  for (const cell of solids) {
    const { shape, order } = CELL_TYPES[types[cell]];
    if (!shape) builder.addPolyhedron(corners, starts[cell]);
    else if (!order) builder.addCell(shape, corners, starts[cell]);
    else {
      for (let i = 0; i < order.length; i++) reordered[i] = corners[starts[cell] + order[i]];
      builder.addCell(shape, reordered);
    }
  }
  const cellFields = piece.cellFields.map((field) =>
    solids.length < types.length ? selectItems(field, solids) : field,
  );
  return builder.finish(extrasOf({ ...piece, cellFields }, file));
}

function builtPiece(piece: Dataset, file: VtkFile): BuiltCells {
  const { positions, cells } = piece;
  return isExtent(cells)
    ? structuredCells(positions, cells.counts, extrasOf(piece, file))
    : listedPiece(piece, cells, file);
}

/** One warning of each kind, however many pieces have it. */
function pieceWarnings(built: BuiltCells[]): Warning[] {
  if (built.length === 1) return built[0].warnings;
  const all = built.flatMap(({ warnings }) => warnings);
  return [...new Set(all.map(({ code }) => code))].map((code) => {
    const alike = all.filter((warning) => warning.code === code);
    return { code, message: `In ${counted(alike.length, 'piece')}. In the first of them: ${alike[0].message}` };
  });
}

/** Each of the pieces has some solid cells. */
export function volumeOf(pieces: Dataset[], file: VtkFile): CellMesh {
  const built = pieces.map((piece) => builtPiece(piece, file));
  file.warnings.push(...pieceWarnings(built));
  return joinPieces(built.map(({ cells }) => cells));
}
