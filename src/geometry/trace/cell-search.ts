/** Finds the cells whose boxes a segment or a triangle meets. */
import type { CellMesh } from '../cells/cell-mesh';
import { nextAxis, normalSign, orient2d, orient3d } from '../exact/orientation';
import { mapAxes } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { IntList } from '../runtime/int-list';
import { type Forest, forEachInBox, rootOf, treeOf } from '../search/box-tree';

/** A box is its low corner and then its high one. */
export interface CellTree {
  forest: Forest;
  cellBoxes: Float64Array;
  nodeBoxes: Float64Array;
}

function emptyBoxes(count: number, arena: Arena): Float64Array {
  const boxes = arena.take(Float64Array, 6 * count);
  for (let at = 0; at < boxes.length; at++) boxes[at] = at % 6 < 3 ? Number.MAX_VALUE : -Number.MAX_VALUE;
  return boxes;
}

/** Takes in the corners that start at `low` and `high` in `source`. */
function widen(boxes: Float64Array, box: number, source: Float64Array, low: number, high: number): void {
  for (let axis = 0, at = 6 * box; axis < 3; axis++, at++) {
    if (source[low + axis] < boxes[at]) boxes[at] = source[low + axis];
    if (source[high + axis] > boxes[at + 3]) boxes[at + 3] = source[high + axis];
  }
}

function boxesOfCells({ positions, faces, owner, neighbour, cellCount }: CellMesh, arena: Arena): Float64Array {
  const boxes = emptyBoxes(cellCount, arena);
  for (let face = 0; face < owner.length; face++) {
    for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) {
      const at = 3 * faces.corners[i];
      widen(boxes, owner[face], positions, at, at);
      if (neighbour[face] >= 0) widen(boxes, neighbour[face], positions, at, at);
    }
  }
  // A cell without faces.
  for (let at = 0; at < boxes.length; at += 6) if (boxes[at] > boxes[at + 3]) boxes.fill(0, at, at + 6);
  return boxes;
}

/** In the arena. */
export function cellTreeOf(cells: CellMesh, arena: Arena): CellTree {
  const cellBoxes = boxesOfCells(cells, arena);
  const diagonals = arena.take(Int32Array, 3 * cells.cellCount);
  for (let cell = 0; cell < cells.cellCount; cell++) {
    diagonals[3 * cell] = 2 * cell;
    diagonals[3 * cell + 1] = diagonals[3 * cell + 2] = 2 * cell + 1;
  }
  const forest = treeOf(cellBoxes, diagonals, arena);
  const { links, items } = forest;
  const root = rootOf(forest, 0);
  // Nodes are numbered before their children, so the last one ends the path to the right.
  let last = root;
  while (last >= 0 && links[2 * last] < 0) last = links[2 * last + 1];
  const nodeBoxes = emptyBoxes(last + 1, arena);
  for (let node = last; node >= 0; node--) {
    const first = links[2 * node];
    const second = links[2 * node + 1];
    if (first < 0) {
      widen(nodeBoxes, node, nodeBoxes, 6 * ~first, 6 * ~first + 3);
      widen(nodeBoxes, node, nodeBoxes, 6 * second, 6 * second + 3);
    } else for (let i = first; i < second; i++) widen(nodeBoxes, node, cellBoxes, 6 * items[i], 6 * items[i] + 3);
  }
  return { forest, cellBoxes, nodeBoxes };
}

const PROBE = 3;

/** A long slanted element has most of the mesh in its own box, so boxes are also tried against its plane and edges. */
export class CellSearch {
  /** The element's corners, and a corner of a box. */
  private readonly points = new Float64Array(12);
  private readonly normalSigns = new Int8Array(3);

  constructor(private readonly tree: CellTree) {}

  /** A segment repeats its last corner. */
  find(positions: Float64Array, a: number, b: number, c: number, found: IntList): void {
    const { points: p, tree } = this;
    for (let axis = 0; axis < 3; axis++) {
      p[axis] = positions[3 * a + axis];
      p[3 + axis] = positions[3 * b + axis];
      p[6 + axis] = positions[3 * c + axis];
    }
    for (let axis = 0; axis < 3; axis++) this.normalSigns[axis] = normalSign(p, 0, 1, 2, axis);
    const low = mapAxes((axis) => Math.min(p[axis], p[3 + axis], p[6 + axis]));
    const high = mapAxes((axis) => Math.max(p[axis], p[3 + axis], p[6 + axis]));
    found.length = 0;
    const visit = (cell: number): void => {
      if (!this.missesBox(tree.cellBoxes, 6 * cell)) found.push(cell);
    };
    forEachInBox(tree.forest, low, high, visit, this);
  }

  misses(node: number): boolean {
    return this.missesBox(this.tree.nodeBoxes, 6 * node);
  }

  private missesBox(boxes: Float64Array, at: number): boolean {
    const { points: p, normalSigns } = this;
    let holdsCorner = true;
    for (let axis = 0; axis < 3; axis++) holdsCorner &&= p[axis] >= boxes[at + axis] && p[axis] <= boxes[at + 3 + axis];
    if (holdsCorner) return false;
    if (normalSigns[0] || normalSigns[1] || normalSigns[2]) {
      for (let way = -1; way <= 1; way += 2) {
        for (let axis = 0; axis < 3; axis++)
          p[3 * PROBE + axis] = boxes[at + axis + (way * normalSigns[axis] > 0 ? 3 : 0)];
        if (way * orient3d(p, 0, 1, 2, PROBE) < 0) return true;
      }
    }
    for (let axis = 0; axis < 3; axis++)
      for (let from = 0; from < 3; from++) if (this.isBeyondEdge(boxes, at, axis, from)) return true;
    return false;
  }

  /** Whether even the box's innermost corner is outside an edge, as seen along an axis. */
  private isBeyondEdge(boxes: Float64Array, at: number, axis: number, from: number): boolean {
    const { points: p } = this;
    const to = nextAxis(from);
    const u = nextAxis(axis);
    const v = nextAxis(u);
    const turn = this.normalSigns[axis] || 1;
    const alongU = turn * (p[3 * to + u] - p[3 * from + u]);
    const alongV = turn * (p[3 * to + v] - p[3 * from + v]);
    if (alongU === 0 || alongV === 0) return false;
    p[3 * PROBE + u] = boxes[at + u + (alongV < 0 ? 3 : 0)];
    p[3 * PROBE + v] = boxes[at + v + (alongU > 0 ? 3 : 0)];
    return turn * orient2d(p, from, to, PROBE, u, v) < 0;
  }
}
