/** The transfer to some of the target's items, which gives them the values that they have in a run on all. */
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import type { OverlapMatrix, Overlaps } from '../overlap/overlap-matrix';
import type { Context } from '../runtime/context';
import { forEachInBox, treeOf } from '../search/box-tree';
import { type Items, idsWhere, itemCount, overlapsOfRows, selectRows } from './chosen-rows';
import { columnSums, Transfer } from './transfer';

function emptyBoxes(count: number): Float64Array {
  return new Float64Array(6 * count).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity));
}

function forEachCorner({ faces, owner, neighbour }: CellMesh, visit: (cell: number, point: number) => void): void {
  for (let face = 0; face < owner.length; face++) {
    for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++) {
      visit(owner[face], faces.corners[at]);
      if (neighbour[face] !== NO_CELL) visit(neighbour[face], faces.corners[at]);
    }
  }
}

function widen(boxes: Float64Array, box: number, from: Float64Array, low: number, high: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * box + axis] = Math.min(boxes[6 * box + axis], from[low + axis]);
    boxes[6 * box + 3 + axis] = Math.max(boxes[6 * box + 3 + axis], from[high + axis]);
  }
}

/** The low and the high corner of each item. A point's dual volume lies within the cells round it. */
function boxesOf(mesh: CellMesh, on: Items): Float64Array {
  const ofCells = emptyBoxes(mesh.cellCount);
  forEachCorner(mesh, (cell, point) => widen(ofCells, cell, mesh.positions, 3 * point, 3 * point));
  if (on === 'cells') return ofCells;
  const ofPoints = emptyBoxes(itemCount(mesh, on));
  forEachCorner(mesh, (cell, point) => widen(ofPoints, point, ofCells, 6 * cell, 6 * cell + 3));
  return ofPoints;
}

/** The target's items, other than `own`, that may overlap the source's `touched` items. */
function haloOf(
  source: CellMesh,
  target: CellMesh,
  on: Items,
  [own, touched]: Uint32Array[],
  { arena }: Context,
): Uint32Array {
  const [from, to] = [boxesOf(source, on), boxesOf(target, on)];
  const corners = new Float64Array(6 * touched.length).map((_, i) => from[6 * touched[Math.floor(i / 6)] + (i % 6)]);
  const diagonals = new Int32Array(3 * touched.length).map((_, i) => 2 * Math.floor(i / 3) + Math.sign(i % 3));
  const isOwn = new Uint8Array(itemCount(target, on));
  for (const item of own) isOwn[item] = 1;
  return arena.scope(() => {
    const tree = treeOf(corners, diagonals, arena);
    return idsWhere(isOwn.length, (item) => {
      const at = 6 * item;
      if (isOwn[item] || to[at] === Infinity) return false;
      let meets = false;
      const meet = (): void => {
        meets = true;
      };
      forEachInBox(tree, [to[at], to[at + 1], to[at + 2]], [to[at + 3], to[at + 4], to[at + 5]], meet, {
        misses: () => meets,
      });
      return meets;
    });
  });
}

/** The rows of both, in the order of their ids, so that columns are summed as in the whole matrix. */
function merged(parts: [rows: Uint32Array, overlaps: Overlaps][], rowCount: number): OverlapMatrix {
  const rowStarts = new Uint32Array(rowCount + 1);
  for (const [rows, part] of parts)
    for (let i = 0; i < rows.length; i++) rowStarts[rows[i] + 1] = part.rowStarts[i + 1] - part.rowStarts[i];
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] += rowStarts[row];
  const [columns, volumes] = [new Uint32Array(rowStarts[rowCount]), new Float64Array(rowStarts[rowCount])];
  for (const [rows, part] of parts) {
    for (let i = 0; i < rows.length; i++) {
      const [first, end] = [part.rowStarts[i], part.rowStarts[i + 1]];
      columns.set(part.columns.subarray(first, end), rowStarts[rows[i]]);
      volumes.set(part.volumes.subarray(first, end), rowStarts[rows[i]]);
    }
  }
  return { rowStarts, columns, volumes };
}

export function transferOfRows(whole: Overlaps, rows: Uint32Array): Transfer {
  return new Transfer(selectRows(whole, rows), columnSums(whole, whole.sourceVolumes.length));
}

/**
 * The conservative map needs all of a source item's overlaps, also those with other pieces. Without `conserves` they
 * are not looked for, and `landed` counts these rows alone.
 */
export function computeTransfer(
  source: CellMesh,
  target: CellMesh,
  { on, rows, conserves }: { on: Items; rows: Uint32Array; conserves: boolean },
  context: Context,
): Transfer {
  const own = overlapsOfRows(source, target, on, rows, context);
  const [columnCount, rowCount] = [itemCount(source, on), itemCount(target, on)];
  if (!conserves || rows.length === rowCount || own.columns.length === 0)
    return new Transfer(own, columnSums(own, columnCount));
  const isTouched = new Uint8Array(columnCount);
  for (const column of own.columns) isTouched[column] = 1;
  const halo = haloOf(source, target, on, [rows, idsWhere(columnCount, (column) => isTouched[column])], context);
  const near = merged(
    [
      [rows, own],
      [halo, overlapsOfRows(source, target, on, halo, context)],
    ],
    rowCount,
  );
  return new Transfer(own, columnSums(near, columnCount));
}
