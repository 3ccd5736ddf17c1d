/** A run of a mesh's cells as a mesh of its own. */
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { selectLoops } from '../cells/loops';
import { newIdsOf, selectCells } from '../cells/select-cells';
import type { Polygons } from '../mesh/polygons';
import { chunkStart } from '../runtime/buckets';
import { type Items, idsWhere, itemCount } from './chosen-rows';

export interface TargetPiece {
  /** Without fields. */
  mesh: CellMesh;
  /** The rising ids that its cells and points have in the whole. */
  ids: Record<Items, Uint32Array>;
  /** For each of its points, 1 if an earlier piece has it too. Totals count it there. */
  isBorrowed: Uint8Array;
}

function idsFrom(first: number, end: number): Uint32Array {
  return new Uint32Array(end - first).map((_, i) => first + i);
}

export function wholeTarget(target: CellMesh): TargetPiece {
  const points = itemCount(target, 'points');
  return {
    mesh: { ...target, cellFields: [], pointFields: [] },
    ids: { cells: idsFrom(0, target.cellCount), points: idsFrom(0, points) },
    isBorrowed: new Uint8Array(points),
  };
}

/** Piece `number` of `count`, from 1. The pieces' cells, one after the other, are those of the whole in order. */
export function targetPiece(target: CellMesh, number: number, count: number): TargetPiece {
  const { owner, neighbour, faces, listing } = target;
  const [first, end] = [number - 1, number].map((piece) => chunkStart(target.cellCount, piece, count));
  const cells = idsFrom(first, end);
  const selected = selectCells(target, cells);
  const shaped = listing && selectLoops(listing.corners, cells);

  const [isUsed, isEarlier] = [0, 1].map(() => new Uint8Array(itemCount(target, 'points')));
  for (const point of selected.faces.corners) isUsed[point] = 1;
  for (const point of shaped?.corners ?? []) isUsed[point] = 1;
  for (let face = 0; face < owner.length; face++) {
    if (owner[face] >= first && (neighbour[face] >= first || neighbour[face] === NO_CELL)) continue;
    for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++) isEarlier[faces.corners[at]] = 1;
  }
  const points = idsWhere(isUsed.length, (point) => isUsed[point]);
  const pointIds = newIdsOf(points, isUsed.length);
  const renumbered = ({ starts, corners }: Polygons): Polygons => ({
    starts,
    corners: corners.map((id) => pointIds[id]),
  });

  const mesh: CellMesh = {
    ...selected,
    positions: new Float64Array(3 * points.length).map(
      (_, i) => target.positions[3 * points[Math.floor(i / 3)] + (i % 3)],
    ),
    faces: renumbered(selected.faces),
    listing: listing && shaped && { shapes: listing.shapes.slice(first, end), corners: renumbered(shaped) },
  };
  return { mesh, ids: { cells, points }, isBorrowed: Uint8Array.from(points, (point) => isEarlier[point]) };
}
