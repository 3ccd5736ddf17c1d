/** The zones and patches of the result. Groups of one name become one. */
import { type Group, NO_CELL } from '../cells/cell-mesh';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import type { Assembly } from './assemble';
import type { Children } from './children';
import { isMesh, type Plan } from './plan';

/** The faces between cells that were on the boundary of an operand. */
const INTERFACE = 'interface';

class GroupList {
  private readonly groups = new Map<string, { type?: string; members: IntList }>();

  named(name: string, type?: string): IntList {
    const group = this.groups.get(name) ?? { type, members: new IntList() };
    this.groups.set(name, group);
    return group.members;
  }

  /** Those that have members. */
  finish(): Group[] {
    return [...this.groups].flatMap(([name, { type, members }]) => {
      const ids = new Uint32Array(members.view()).sort().filter((id, i, all) => i === 0 || id !== all[i - 1]);
      return ids.length > 0 ? { name, ...(type !== undefined && { type }), members: ids } : [];
    });
  }
}

function addBucket({ starts, items }: Buckets, key: number, members: IntList): void {
  for (let i = starts[key]; i < starts[key + 1]; i++) members.push(items[i]);
}

/** The parents' zones; and in a union, a zone for the cells within each solid. */
export function cellGroupsOf(
  plan: Plan,
  children: Children,
  solidSets: readonly (readonly number[])[],
  arena: Arena,
): Group[] {
  const list = new GroupList();
  if (plan.sources.some(({ cells }) => cells.cellGroups.length > 0)) {
    const { starts, items } = bucketsOf(children.parents, plan.cellCount, arena);
    const byParent = { starts, items: items.map((at) => Math.floor(at / plan.sources.length)) };
    for (const { cells, firstCell } of plan.sources) {
      for (const { name, type, members } of cells.cellGroups) {
        const heirs = list.named(name, type);
        for (const cell of members) addBucket(byParent, firstCell + cell, heirs);
      }
    }
  }
  if (plan.isUnion && solidSets.some((solids) => solids.length > 0)) {
    const bySolids = bucketsOf(children.solids, solidSets.length, arena);
    for (const [set, solids] of solidSets.entries())
      for (const operand of solids) addBucket(bySolids, set, list.named(plan.operands[operand].name));
  }
  return list.finish();
}

export function faceGroupsOf(plan: Plan, { mesh, shapedBy, namedBy }: Assembly, arena: Arena): Group[] {
  const list = new GroupList();
  const isInner = (face: number): boolean => mesh.neighbour[face] !== NO_CELL;
  if (plan.sources.some(({ cells }) => cells.faceGroups.length > 0)) {
    const faceCount = plan.firstFaces[plan.operands.length];
    const inPatch = bucketsOf(
      namedBy.map((origin, face) => (isInner(face) ? -1 : origin)),
      faceCount,
      arena,
    );
    const inZone = bucketsOf(
      shapedBy.map((origin, face) => (isInner(face) ? origin : -1)),
      faceCount,
      arena,
    );
    for (const { cells, operand } of plan.sources) {
      for (const { name, type, members } of cells.faceGroups) {
        const heirs = list.named(name, type);
        for (const face of members)
          addBucket(cells.neighbour[face] === NO_CELL ? inPatch : inZone, plan.firstFaces[operand] + face, heirs);
      }
    }
  }
  plan.operands.forEach((operand, k) => {
    const [first, end] = [plan.firstFaces[k], plan.firstFaces[k + 1]];
    const cells = plan.sourceOf(k)?.cells;
    for (let face = 0; face < namedBy.length; face++) {
      if (namedBy[face] < first || namedBy[face] >= end) continue;
      const origin = namedBy[face] - first;
      if (cells && (cells.neighbour[origin] !== NO_CELL || !isInner(face))) continue;
      if (!isMesh(operand) && origin === operand.skirt) continue;
      const name = isMesh(operand) ? operand.name : operand.partNames[origin];
      if (!isInner(face)) list.named(name, 'wall').push(face);
      else list.named(plan.isEmbedded(k) ? name : INTERFACE).push(face);
    }
  });
  return list.finish();
}
