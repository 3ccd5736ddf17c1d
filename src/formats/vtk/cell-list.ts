/** Lists of cells, made from a file's numbers and checked. */
import type { Polygons } from '../../geometry/mesh/polygons';
import { counted } from '../../geometry/runtime/problems';
import { badIndex, malformed } from '../source';
import { CELL_TYPES, CONVEX_POINT_SET, POLYHEDRON_TYPE } from './cell-types';
import { type CellList, type Refuse, unsupported } from './dataset';

export function asIndices(values: Float64Array, refuse: Refuse): Uint32Array {
  const indices = new Uint32Array(values);
  for (let i = 0; i < values.length; i++)
    if (indices[i] !== values[i]) refuse(badIndex(`${values[i]} cannot be an index or a count.`));
  return indices;
}

/** From the offsets at which lists end. The last is the number of corners that they need. */
export function startsOf(ends: Float64Array, refuse: Refuse): Uint32Array {
  const starts = new Uint32Array(ends.length + 1);
  starts.set(asIndices(ends, refuse), 1);
  for (let i = 1; i < starts.length; i++)
    if (starts[i] < starts[i - 1]) refuse(malformed(`The offsets fall from ${starts[i - 1]} to ${starts[i]}.`));
  return starts;
}

/** From `count` lists, each of which has its length in front. */
export function countedLists(values: Float64Array, count: number, refuse: Refuse): Polygons {
  const mismatch = (): never =>
    refuse(malformed(`The ${counted(values.length, 'number')} announced do not make ${counted(count, 'cell')}.`));
  if (count > values.length) mismatch();
  const stream = asIndices(values, refuse);
  const starts = new Uint32Array(count + 1);
  let end = 0;
  for (let list = 0, at = 0; list < count; list++) {
    const size = stream[at++];
    if (!(at + size <= stream.length)) mismatch();
    for (let i = 0; i < size; i++) stream[end++] = stream[at++];
    starts[list + 1] = end;
  }
  if (end + count !== stream.length) mismatch();
  return { starts, corners: stream.subarray(0, end) };
}

export function asTypes(values: Float64Array, refuse: Refuse): Uint8Array {
  const cell = values.findIndex((id) => CELL_TYPES[id] === undefined);
  if (cell < 0) return new Uint8Array(values);
  const kind = values[cell] === CONVEX_POINT_SET ? 'is a convex point set' : `has the type ${values[cell]}`;
  const remedy = 'Convert such cells first, as with the Tetrahedralize filter of ParaView.';
  refuse(unsupported(`Cell ${cell} ${kind}, which is not supported.`, remedy));
}

export function ofOneType(type: number, lists: Polygons): CellList {
  return { ...lists, types: new Uint8Array(lists.starts.length - 1).fill(type) };
}

export function concatenated(lists: CellList[]): CellList {
  if (lists.length === 1) return lists[0];
  const types = new Uint8Array(lists.reduce((sum, list) => sum + list.types.length, 0));
  const starts = new Uint32Array(types.length + 1);
  const corners = new Uint32Array(lists.reduce((sum, list) => sum + list.corners.length, 0));
  let cell = 0;
  for (const list of lists) {
    const base = starts[cell];
    types.set(list.types, cell);
    corners.set(list.corners, base);
    for (let i = 1; i < list.starts.length; i++) starts[++cell] = base + list.starts[i];
  }
  return { types, starts, corners };
}

/** Visits the places in `corners` that hold one cell's points, and not the counts among a polyhedron's. */
export function visitPoints({ types, starts, corners }: CellList, cell: number, visit: (at: number) => void): void {
  const end = starts[cell + 1];
  if (types[cell] !== POLYHEDRON_TYPE) {
    for (let at = starts[cell]; at < end; at++) visit(at);
    return;
  }
  for (let at = starts[cell] + 1; at < end; ) for (let left = corners[at++]; left > 0; left--) visit(at++);
}

function holdsFaces({ starts, corners }: Polygons, cell: number): boolean {
  const end = starts[cell + 1];
  let faces = 0;
  let at = starts[cell] + 1;
  for (; at < end; at += 1 + corners[at]) faces++;
  return at === end && faces === corners[starts[cell]] && faces > 0;
}

/** Each cell must have as many points as its type, and only points that there are. */
export function checkCells(cells: CellList, pointCount: number, refuse: Refuse): CellList {
  const { types, starts, corners } = cells;
  let cell = 0;
  const checkPoint = (at: number): void => {
    if (corners[at] < pointCount) return;
    const held = counted(pointCount, 'point');
    refuse(badIndex(`Cell ${cell} names point ${corners[at]}, but there are only ${held}, counted from 0.`));
  };
  for (; cell < types.length; cell++) {
    const size = starts[cell + 1] - starts[cell];
    const { corners: needed = size, curved } = CELL_TYPES[types[cell]];
    if (curved ? size < needed : size !== needed)
      refuse(malformed(`Cell ${cell} has ${counted(size, 'point')}, but its type ${types[cell]} has ${needed}.`));
    if (types[cell] === POLYHEDRON_TYPE && !holdsFaces(cells, cell))
      refuse(malformed(`Cell ${cell} is a polyhedron, but its numbers are not a list of faces.`));
    visitPoints(cells, cell, checkPoint);
  }
  return cells;
}
