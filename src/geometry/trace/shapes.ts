/** The pieces, and the cells that they pass through, as meshes of their own. */
import { type CellMesh, cellData, type Field, NO_CELL } from '../cells/cell-mesh';
import { reverseLoop, selectLoops } from '../cells/loops';
import type { Polygons } from '../mesh/polygons';
import { splitPolygons } from '../mesh/split-polygon';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { IntList } from '../runtime/int-list';
import { isLinePiece, type Pieces } from './pieces';

/** Each piece has corners of its own. The segments and then the polygons are in the order of the pieces. */
export function surfaceOfPieces(pieces: Pieces): { mesh: SurfaceMesh; polygons: Polygons; segments: Uint32Array } {
  const { positions, starts } = pieces;
  let lines = 0;
  while (lines + 1 < starts.length && isLinePiece(pieces, lines)) lines++;
  const corners = new Uint32Array(positions.length / 3).map((_, i) => i);
  const polygons = { starts: starts.slice(lines).map((at) => at - 2 * lines), corners: corners.slice(2 * lines) };
  const { triangles } = splitPolygons(positions, polygons);
  return { mesh: { positions, triangles }, polygons, segments: corners.slice(0, 2 * lines) };
}

/** The cells that own a piece, with these fields of one component, and with their old numbers as "cellID". */
export function cellsOfPieces(mesh: CellMesh, pieces: Pieces, fields: Field[]): CellMesh {
  const kept = Int32Array.from(new Set(pieces.cells)).sort();
  const numbers = new Int32Array(mesh.cellCount).fill(NO_CELL);
  for (let i = 0; i < kept.length; i++) numbers[kept[i]] = i;
  const [chosen, owner, neighbour] = [new IntList(), new IntList(), new IntList()];
  for (let face = 0; face < mesh.owner.length; face++) {
    const behind = numbers[mesh.owner[face]];
    const inFront = mesh.neighbour[face] === NO_CELL ? NO_CELL : numbers[mesh.neighbour[face]];
    if (behind === NO_CELL && inFront === NO_CELL) continue;
    chosen.push(face);
    owner.push(behind === NO_CELL ? inFront : behind);
    neighbour.push(behind === NO_CELL ? NO_CELL : inFront);
  }
  const faces = selectLoops(mesh.faces, chosen.view());
  for (let i = 0; i < chosen.length; i++) if (numbers[mesh.owner[chosen.items[i]]] === NO_CELL) reverseLoop(faces, i);
  const cellFields = [
    ...fields.map((field) => ({ ...field, values: Float64Array.from(kept, (cell) => field.values[cell]) })),
    { name: 'cellID', components: 1, values: Float64Array.from(kept) },
  ];
  return {
    positions: mesh.positions,
    faces,
    owner: owner.drain(),
    neighbour: neighbour.drain(),
    cellCount: kept.length,
    ...cellData({ cellFields }),
  };
}
