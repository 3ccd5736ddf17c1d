/** Puts faces in OpenFOAM's order: inner faces by owner and then by neighbour, and the others patch by patch. */
import { type CellMesh, type Group, NO_CELL } from '../../../geometry/cells/cell-mesh';
import { Arena } from '../../../geometry/runtime/arena';
import { bucketsOf } from '../../../geometry/runtime/buckets';
import type { Warning } from '../../../geometry/runtime/problems';
import { listed } from '../listed';
import { FACE_ZONE } from './poly-mesh';

/** Patches of these types need no settings beyond what a group holds. A field must have the same type on them. */
export const CONSTRAINT_TYPES = ['empty', 'wedge', 'symmetry', 'symmetryPlane'];
const PLAIN_TYPES = ['patch', 'wall', ...CONSTRAINT_TYPES];

export interface Patch {
  name: string;
  type: string;
  start: number;
  count: number;
}

export interface FaceOrder {
  /** The faces, in their new order. */
  order: Int32Array;
  innerCount: number;
  patches: Patch[];
  /** The groups that cannot be patches. */
  zones: Group[];
  warnings: Warning[];
}

/** Two stable passes, the second by the more important key. */
function innerOrder({ owner, neighbour, cellCount }: CellMesh, arena: Arena): Int32Array {
  const higher = neighbour.map((cell, face) => (cell === NO_CELL ? -1 : Math.max(cell, owner[face])));
  const byHigher = bucketsOf(higher, cellCount, arena).items;
  const lower = byHigher.map((face) => Math.min(owner[face], neighbour[face]));
  return bucketsOf(lower, cellCount, arena).items.map((i) => byHigher[i]);
}

/** For each boundary face its group, or `groups.length`. The smallest wins, so that "inlet" is cut out of "all". */
function patchOfFaces({ neighbour }: CellMesh, groups: Group[]): Int32Array {
  const patchOf = neighbour.map((cell) => (cell === NO_CELL ? groups.length : -1));
  const bySize = [...groups.keys()].sort((a, b) => groups[a].members.length - groups[b].members.length);
  for (const patch of bySize.reverse()) for (const face of groups[patch].members) patchOf[face] = patch;
  return patchOf;
}

function plainType(type = 'patch'): string {
  if (PLAIN_TYPES.includes(type)) return type;
  return /wall$/i.test(type) ? 'wall' : 'patch';
}

function patchWarnings(groups: Group[], patches: Patch[]): Warning[] {
  const warnings: Warning[] = [];
  const shrunk = groups.filter(({ members }, i) => patches[i].count < members.length).map(({ name }) => `"${name}"`);
  if (shrunk.length > 0) {
    const message = `A face can be in one patch only, and goes to its smallest group. That takes faces from ${listed(shrunk)}.`;
    warnings.push({ code: 'patches-overlap', message });
  }
  const retyped = groups.flatMap(({ name, type }, i) =>
    type && type !== patches[i].type ? `"${name}" (${type})` : [],
  );
  if (retyped.length > 0) {
    const message = `The settings of coupled and special patches are not kept, so these are now plain: ${listed(retyped)}.`;
    warnings.push({ code: 'patch-types-dropped', message });
  }
  return warnings;
}

/** A wall with cells on both its sides is still a patch where it runs along the boundary. */
function partedWall(group: Group, { neighbour }: CellMesh): Group[] {
  if (group.type !== 'wall') return [group];
  const outer = group.members.filter((face) => neighbour[face] === NO_CELL);
  const inner = group.members.filter((face) => neighbour[face] !== NO_CELL);
  return outer.length > 0 && inner.length > 0 ? [outer, inner].map((members) => ({ ...group, members })) : [group];
}

export function faceOrderOf(cells: CellMesh): FaceOrder {
  const arena = new Arena();
  const isZone = ({ type, members }: Group): boolean =>
    type === FACE_ZONE || members.some((face) => cells.neighbour[face] !== NO_CELL);
  const all = cells.faceGroups.flatMap((group) => partedWall(group, cells));
  const groups = all.filter((group) => !isZone(group));
  const inner = innerOrder(cells, arena);
  const { starts, items } = bucketsOf(patchOfFaces(cells, groups), groups.length + 1, arena);
  const order = new Int32Array(cells.owner.length);
  order.set(inner);
  order.set(items, inner.length);
  const patches = [...groups, { name: 'defaultFaces', type: 'patch' }].map(({ name, type }, i) => ({
    name,
    type: plainType(type),
    start: inner.length + starts[i],
    count: starts[i + 1] - starts[i],
  }));
  if (patches[groups.length].count === 0) patches.pop();
  return {
    order,
    innerCount: inner.length,
    patches,
    zones: all.filter(isZone),
    warnings: patchWarnings(groups, patches),
  };
}
