import { IntList } from '../runtime/int-list';
import { cellFacesOf } from './cell-faces';
import { type CellMesh, NO_CELL } from './cell-mesh';

/** Cell c shares a face with `cells[starts[c]]` up to, but without, `cells[starts[c + 1]]`. Each is listed once. */
export interface Adjacency {
  starts: Uint32Array;
  cells: Int32Array;
}

export function adjacencyOf(mesh: CellMesh): Adjacency {
  const { owner, neighbour, cellCount } = mesh;
  const { starts: firstSides, sides } = cellFacesOf(mesh);
  const starts = new Uint32Array(cellCount + 1);
  const lastMetBy = new Int32Array(cellCount).fill(NO_CELL);
  const cells = new IntList();
  for (let cell = 0; cell < cellCount; cell++) {
    for (let at = firstSides[cell]; at < firstSides[cell + 1]; at++) {
      const other = (sides[at] & 1 ? owner : neighbour)[sides[at] >> 1];
      if (other === NO_CELL || lastMetBy[other] === cell) continue;
      lastMetBy[other] = cell;
      cells.push(other);
    }
    starts[cell + 1] = cells.length;
  }
  return { starts, cells: cells.drain() };
}
