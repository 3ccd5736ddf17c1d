/** Checks of cell meshes that come from a program and not from a reader. */

import { LIMITS } from '../formats/limits';
import { distinctIds } from '../geometry/cells/cell-builder';
import { type CellMesh, type Field, type Group, NO_CELL } from '../geometry/cells/cell-mesh';
import { matchesListing } from '../geometry/cells/cell-shapes';
import type { ArrayChecks, LoopArrays } from './array-checks';

export interface FieldArrays {
  name: string;
  /** 1 if left out. */
  components?: number;
  values: ArrayLike<number>;
}

export interface GroupArrays {
  name: string;
  type?: string;
  members: ArrayLike<number>;
}

/** A `CellMesh` in any typed or plain arrays. */
export interface CellArrays {
  positions: ArrayLike<number>;
  faces: LoopArrays;
  owner: ArrayLike<number>;
  neighbour: ArrayLike<number>;
  cellCount: number;
  pointFields?: readonly FieldArrays[];
  cellFields?: readonly FieldArrays[];
  faceGroups?: readonly GroupArrays[];
  cellGroups?: readonly GroupArrays[];
  listing?: CellMesh['listing'];
}

export function checkedFields(
  check: ArrayChecks,
  list: readonly FieldArrays[] | undefined,
  key: string,
  count: number,
): Field[] {
  const names = new Set<string>();
  return check.each(list, key, (field, path) => {
    const name = check.text(field.name, `${path}.name`);
    if (name === '' || names.has(name))
      throw check.wrong(`${path}.name`, 'not be empty, or that of another field in the list');
    names.add(name);
    const components = check.whole(field.components ?? 1, `${path}.components`, 1);
    const values = check.numbers(field.values, `${path}.values`);
    if (values.length !== components * count)
      throw check.wrong(`${path}.values`, `hold ${count} × ${components} numbers, not ${values.length}`);
    return { name, components, values: values instanceof Float64Array ? values : new Float64Array(values) };
  });
}

export function checkedLabel(
  check: ArrayChecks,
  { name, type }: Omit<GroupArrays, 'members'>,
  path: string,
): Omit<Group, 'members'> {
  return {
    name: check.text(name, `${path}.name`),
    ...(type !== undefined && { type: check.text(type, `${path}.type`) }),
  };
}

export function checkedGroups(
  check: ArrayChecks,
  list: readonly GroupArrays[] | undefined,
  noun: 'face' | 'cell',
  count: number,
): Group[] {
  return check.each(list, `${noun}Groups`, (group, path) => ({
    ...checkedLabel(check, group, path),
    members: distinctIds(check.inRange(group.members, `${path}.members`, count, noun)),
  }));
}

export function checkedCells(check: ArrayChecks, given: CellArrays): CellMesh {
  const positions = check.positions(given?.positions);
  const faces = check.loops(given.faces, 'faces', positions.length / 3);
  const faceCount = faces.starts.length - 1;
  const cellCount = check.whole(given.cellCount, 'cellCount');
  if (cellCount > LIMITS.cells) throw check.wrong('cellCount', `be at most ${LIMITS.cells}`);
  const cellsAtFaces = (key: 'owner' | 'neighbour', least: number): Int32Array => {
    const list = check.inRange(given[key], key, cellCount, 'cell', least);
    if (list.length !== faceCount)
      throw check.wrong(key, `hold a number for each of the ${faceCount} faces, not ${list.length}`);
    return list instanceof Int32Array ? list : new Int32Array(list);
  };
  const cells: CellMesh = {
    positions,
    faces,
    owner: cellsAtFaces('owner', 0),
    neighbour: cellsAtFaces('neighbour', NO_CELL),
    cellCount,
    pointFields: checkedFields(check, given.pointFields, 'pointFields', positions.length / 3),
    cellFields: checkedFields(check, given.cellFields, 'cellFields', cellCount),
    faceGroups: checkedGroups(check, given.faceGroups, 'face', faceCount),
    cellGroups: checkedGroups(check, given.cellGroups, 'cell', cellCount),
  };
  const twice = cells.owner.findIndex((cell, face) => cell === cells.neighbour[face]);
  if (twice >= 0) throw check.wrong(`neighbour[${twice}]`, 'differ from the owner of its face');
  // A program that changes the faces need not know of the listing.
  return given.listing && matchesListing(cells, given.listing) ? { ...cells, listing: given.listing } : cells;
}
