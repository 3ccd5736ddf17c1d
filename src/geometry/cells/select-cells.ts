/** Some of a mesh's cells as a mesh of their own. */
import { IntList } from '../runtime/int-list';
import { type CellMesh, cellData, type Group, NO_CELL } from './cell-mesh';
import { reverseLoop, selectLoops } from './loops';

/** For each of `count` old ids, its place in `kept`, or NO_CELL. */
export function newIdsOf(kept: ArrayLike<number>, count: number): Int32Array {
  const newIds = new Int32Array(count).fill(NO_CELL);
  for (let i = 0; i < kept.length; i++) newIds[kept[i]] = i;
  return newIds;
}

/** Empty groups stay, so that all selections have the same. */
function groupsIn(groups: Group[], newIds: Int32Array): Group[] {
  return groups.map((group) => ({
    ...group,
    members: group.members.filter((id) => newIds[id] >= 0).map((id) => newIds[id]),
  }));
}

/** `cells` are rising ids. The result has all the points, and the groups, but no fields. */
export function selectCells(mesh: CellMesh, cells: Uint32Array): CellMesh {
  const cellIds = newIdsOf(cells, mesh.cellCount);
  const [chosen, owner, neighbour] = [new IntList(), new IntList(), new IntList()];
  for (let face = 0; face < mesh.owner.length; face++) {
    const behind = cellIds[mesh.owner[face]];
    const inFront = mesh.neighbour[face] === NO_CELL ? NO_CELL : cellIds[mesh.neighbour[face]];
    if (behind === NO_CELL && inFront === NO_CELL) continue;
    chosen.push(face);
    owner.push(behind === NO_CELL ? inFront : behind);
    neighbour.push(behind === NO_CELL ? NO_CELL : inFront);
  }
  const faces = selectLoops(mesh.faces, chosen.view());
  for (let i = 0; i < chosen.length; i++) if (cellIds[mesh.owner[chosen.items[i]]] === NO_CELL) reverseLoop(faces, i);
  return {
    positions: mesh.positions,
    faces,
    owner: owner.drain(),
    neighbour: neighbour.drain(),
    cellCount: cells.length,
    ...cellData({
      faceGroups: groupsIn(mesh.faceGroups, newIdsOf(chosen.view(), mesh.owner.length)),
      cellGroups: groupsIn(mesh.cellGroups, cellIds),
    }),
  };
}
