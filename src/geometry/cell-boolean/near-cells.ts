/**
 * The cells that another operand may cut. They alone enter the arrangement. The others are far cells: nothing that
 * could cut them even touches them, so each is kept or dropped as a whole.
 */
import { boundarySurface } from '../cells/boundary-surface';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { boundsOf, type SurfaceMesh } from '../mesh/surface-mesh';
import { BoxSearch } from '../overlap/box-search';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { treeOf } from '../search/box-tree';
import { isClearOfBox } from '../search/triangle-box';
import { isMesh, type Plan } from './plan';

/** A mesh's cells as boxes, with a mark for the near ones. */
interface Boxed {
  boxes: Float64Array;
  bounds: readonly number[];
  isNear: Uint8Array;
}

/** 1 for each near cell, in the plan's numbering. */
export function nearCellsOf(plan: Plan, arena: Arena): Uint8Array {
  const isNear = arena.filled(Uint8Array, plan.cellCount);
  arena.scope(() => {
    const { operands, sources } = plan;
    const meshes: Boxed[] = [];
    const boxedAt = (i: number): Boxed => {
      const { cells, firstCell } = sources[i];
      meshes[i] ??= {
        boxes: cellBoxes(cells, arena),
        bounds: boundsOf(cells.positions) ?? [],
        isNear: isNear.subarray(firstCell, firstCell + cells.cellCount),
      };
      return meshes[i];
    };
    for (let i = 0; plan.overlaysCells && i < sources.length; i++)
      for (let j = 0; j < i; j++) markOverlaps(boxedAt(i), boxedAt(j), arena);
    operands.forEach((cutter, k) => {
      const targets = sources.flatMap(({ operand }, i) => (plan.cutsWithSkin(k, operand) ? boxedAt(i) : []));
      if (targets.length > 0)
        markAlong(isMesh(cutter) ? boundarySurface(cutter.cells).mesh : cutter.mesh, targets, arena);
    });
  });
  return isNear;
}

/** The centre of a warped face is within the box of its corners, also when it is rounded. */
export function cellBoxes({ positions, faces, owner, neighbour, cellCount }: CellMesh, arena: Arena): Float64Array {
  const { starts, corners } = faces;
  const boxes = arena.take(Float64Array, 6 * cellCount);
  for (let at = 0; at < boxes.length; at++) boxes[at] = at % 6 < 3 ? Infinity : -Infinity;
  for (let face = 0; face < owner.length; face++) {
    const behind = 6 * owner[face];
    const ahead = neighbour[face] === NO_CELL ? behind : 6 * neighbour[face];
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = starts[face]; at < starts[face + 1]; at++) {
        const x = positions[3 * corners[at] + axis];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      if (low < boxes[behind + axis]) boxes[behind + axis] = low;
      if (low < boxes[ahead + axis]) boxes[ahead + axis] = low;
      if (high > boxes[behind + 3 + axis]) boxes[behind + 3 + axis] = high;
      if (high > boxes[ahead + 3 + axis]) boxes[ahead + 3 + axis] = high;
    }
  }
  return boxes;
}

function cellsWithin({ boxes }: Boxed, bounds: readonly number[]): Int32Array {
  const [x0, y0, z0, x1, y1, z1] = bounds;
  const cells = new IntList();
  for (let at = 0; at < boxes.length; at += 6) {
    const reachesUp = boxes[at + 3] >= x0 && boxes[at + 4] >= y0 && boxes[at + 5] >= z0;
    if (reachesUp && boxes[at] <= x1 && boxes[at + 1] <= y1 && boxes[at + 2] <= z1) cells.push(at / 6);
  }
  return cells.view();
}

function markOverlaps(first: Boxed, second: Boxed, arena: Arena): void {
  const listed = cellsWithin(second, first.bounds);
  if (listed.length === 0) return;
  arena.scope(() => {
    // A box is a triangle of its two corners to the tree.
    const diagonals = arena.take(Int32Array, 3 * listed.length);
    for (let at = 0; at < diagonals.length; at++) diagonals[at] = 2 * listed[(at / 3) | 0] + +(at % 3 > 0);
    const search = new BoxSearch(treeOf(second.boxes, diagonals, arena));
    for (const cell of cellsWithin(first, second.bounds)) {
      const { items, length } = search.find(first.boxes, cell);
      if (length > 0) first.isNear[cell] = 1;
      for (let i = 0; i < length; i++) second.isNear[listed[items[i]]] = 1;
    }
  });
}

function markAlong({ positions, triangles }: SurfaceMesh, targets: readonly Boxed[], arena: Arena): void {
  if (triangles.length === 0) return;
  arena.scope(() => {
    const corners = new Int32Array(triangles.buffer, triangles.byteOffset, triangles.length);
    const search = new BoxSearch(treeOf(positions, corners, arena));
    const bounds = boundsOf(positions) ?? [];
    for (const target of targets) {
      const { boxes, isNear } = target;
      for (const cell of cellsWithin(target, bounds)) {
        if (isNear[cell]) continue;
        const { items, length } = search.find(boxes, cell);
        for (let i = 0; i < length && !isNear[cell]; i++)
          isNear[cell] = +!isClearOfBox(positions, corners, items[i], boxes, cell);
      }
    }
  });
}
