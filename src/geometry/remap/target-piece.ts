/** A run of a mesh's cells as a mesh of its own. */
import { type CellMesh, cellData, type Group, NO_CELL } from '../cells/cell-mesh';
import { reverseLoop, selectLoops } from '../cells/loops';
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

function newIdsOf(kept: Uint32Array, count: number): Int32Array {
  const newIds = new Int32Array(count).fill(NO_CELL);
  for (let i = 0; i < kept.length; i++) newIds[kept[i]] = i;
  return newIds;
}

/** Empty groups stay, so that all pieces have the same. */
function groupsIn(groups: Group[], newIds: Int32Array): Group[] {
  return groups.map((group) => ({
    ...group,
    members: group.members.filter((id) => newIds[id] >= 0).map((id) => newIds[id]),
  }));
}

/** Piece `number` of `count`, from 1. The pieces' cells, one after the other, are those of the whole in order. */
export function targetPiece(target: CellMesh, number: number, count: number): TargetPiece {
  const { owner, neighbour, faces, listing } = target;
  const [first, end] = [number - 1, number].map((piece) => chunkStart(target.cellCount, piece, count));
  const cells = idsFrom(first, end);
  const cellIds = newIdsOf(cells, target.cellCount);
  const inPiece = (cell: number): number => (cell === NO_CELL ? NO_CELL : cellIds[cell]);
  const kept = idsWhere(owner.length, (face) => inPiece(owner[face]) >= 0 || inPiece(neighbour[face]) >= 0);
  const loops = selectLoops(faces, kept);
  const shaped = listing && selectLoops(listing.corners, cells);

  const [isUsed, isEarlier] = [0, 1].map(() => new Uint8Array(itemCount(target, 'points')));
  for (const point of loops.corners) isUsed[point] = 1;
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

  const [owners, neighbours] = [owner, neighbour].map((side) => Int32Array.from(kept, (face) => inPiece(side[face])));
  for (let face = 0; face < kept.length; face++) {
    if (owners[face] !== NO_CELL) continue;
    owners[face] = neighbours[face];
    neighbours[face] = NO_CELL;
    reverseLoop(loops, face);
  }
  const mesh: CellMesh = {
    positions: new Float64Array(3 * points.length).map(
      (_, i) => target.positions[3 * points[Math.floor(i / 3)] + (i % 3)],
    ),
    faces: renumbered(loops),
    owner: owners,
    neighbour: neighbours,
    cellCount: cells.length,
    ...cellData({
      faceGroups: groupsIn(target.faceGroups, newIdsOf(kept, owner.length)),
      cellGroups: groupsIn(target.cellGroups, cellIds),
    }),
    listing: listing && shaped && { shapes: listing.shapes.slice(first, end), corners: renumbered(shaped) },
  };
  return { mesh, ids: { cells, points }, isBorrowed: Uint8Array.from(points, (point) => isEarlier[point]) };
}
