/**
 * Box trees over sets of triangles, all in one group of arrays. A box is six float32s, the low corner and then the
 * high one, of the coordinates less `origin`. Every coordinate goes through that same rounding, which keeps order, so
 * boxes that meet exactly still meet and nothing has to be widened.
 */
import type { Vec3 } from '../mesh/surface-mesh';
import type { Context, Task } from '../runtime/context';
import { type MortonOrder, sortByMorton } from './morton';

const LEAF_SIZE = 4;
/** Below this many triangles, a second thread costs more than it saves. */
const PARALLEL_BUILD = 3000;

export interface Forest {
  origin: Vec3;
  /** Tree k holds `items[starts[k]]` up to `items[starts[k + 1]]`. */
  starts: Int32Array;
  /** Triangle ids, in the order of the leaves. */
  items: Int32Array;
  itemBoxes: Float32Array;
  nodeBoxes: Float32Array;
  /** Two for each node. A leaf has its first item and the end of its items; any other has ~(left child), then the right. */
  links: Int32Array;
}

export interface Triangles {
  positions: Float64Array;
  triangles: Int32Array;
  origin: Vec3;
  /** Triangles this near each other count as pairs too. */
  margin: number;
}

/** The root of a tree, or −1 if the tree is empty. */
export function rootOf({ starts }: Forest, tree: number): number {
  return starts[tree] < starts[tree + 1] ? 2 * starts[tree] : -1;
}

export function boxesMeet(a: Float32Array, i: number, b: Float32Array, j: number): boolean {
  const p = 6 * i;
  const q = 6 * j;
  // One branch in place of six that cannot be predicted.
  return (
    (+(a[p] <= b[q + 3]) &
      +(b[q] <= a[p + 3]) &
      +(a[p + 1] <= b[q + 4]) &
      +(b[q + 1] <= a[p + 4]) &
      +(a[p + 2] <= b[q + 5]) &
      +(b[q + 2] <= a[p + 5])) ===
    1
  );
}

interface BuildInput {
  mesh: Triangles;
  forest: Forest;
  order: MortonOrder;
  chunks: number;
}

export const buildTreesTask: Task<BuildInput, void> = {
  name: 'build-trees',
  start: (input) => (chunk) => {
    const { starts } = input.forest;
    for (let tree = chunk; tree + 1 < starts.length; tree += input.chunks) {
      if (starts[tree] < starts[tree + 1]) new TreeBuilder(input, starts[tree]).build(starts[tree], starts[tree + 1]);
    }
  },
};

/** Builds a tree over each range of `items`, which lies in the arena and is reordered. */
export function buildForest(mesh: Triangles, items: Int32Array, starts: Int32Array, context: Context): Forest {
  const { arena } = context;
  const count = items.length;
  const forest: Forest = {
    origin: mesh.origin,
    starts,
    items,
    itemBoxes: arena.take(Float32Array, 6 * count),
    nodeBoxes: arena.take(Float32Array, 12 * count),
    links: arena.take(Int32Array, 4 * count),
  };
  arena.scope(() => {
    const order: MortonOrder = {
      points: arena.take(Float32Array, mesh.triangles.length),
      items,
      codes: arena.take(Int32Array, count),
      spareItems: arena.take(Int32Array, count),
      spareCodes: arena.take(Int32Array, count),
    };
    const chunks = count < PARALLEL_BUILD ? 1 : Math.min(starts.length - 1, 16);
    const { positions, triangles, origin, margin } = mesh;
    context.map(buildTreesTask, { mesh: { positions, triangles, origin, margin }, forest, order, chunks }, chunks);
  });
  return forest;
}

class TreeBuilder {
  private readonly mesh: Triangles;
  private readonly forest: Forest;
  private readonly order: MortonOrder;
  private nextNode: number;

  constructor({ mesh, forest, order }: BuildInput, start: number) {
    this.mesh = mesh;
    this.forest = forest;
    this.order = order;
    this.nextNode = 2 * start;
  }

  build(start: number, end: number): void {
    const { positions: p, triangles: t, origin } = this.mesh;
    const { items, points } = this.order;
    for (let axis = 0; axis < 3; axis++) {
      const offset = 3 * origin[axis];
      for (let i = start; i < end; i++) {
        const at = 3 * items[i];
        points[at + axis] = p[3 * t[at] + axis] + p[3 * t[at + 1] + axis] + p[3 * t[at + 2] + axis] - offset;
      }
    }
    sortByMorton(this.order, start, end);
    this.buildNode(start, end);
  }

  private buildNode(start: number, end: number): number {
    const node = this.nextNode++;
    const { links, nodeBoxes } = this.forest;
    if (end - start <= LEAF_SIZE) {
      links[2 * node] = start;
      links[2 * node + 1] = end;
      this.boxLeaf(node, start, end);
      return node;
    }
    const middle = this.split(start, end);
    const left = this.buildNode(start, middle);
    const right = this.buildNode(middle, end);
    links[2 * node] = ~left;
    links[2 * node + 1] = right;
    for (let k = 0; k < 3; k++) {
      nodeBoxes[6 * node + k] = Math.min(nodeBoxes[6 * left + k], nodeBoxes[6 * right + k]);
      nodeBoxes[6 * node + 3 + k] = Math.max(nodeBoxes[6 * left + 3 + k], nodeBoxes[6 * right + 3 + k]);
    }
    return node;
  }

  /** Splits at the highest bit in which the codes differ. Detail that is finer than the codes gets codes of its own. */
  private split(start: number, end: number): number {
    const { codes } = this.order;
    if (codes[start] === codes[end - 1]) sortByMorton(this.order, start, end);
    if (codes[start] === codes[end - 1]) return (start + end) >> 1;
    const bit = 1 << (31 - Math.clz32(codes[start] ^ codes[end - 1]));
    let below = start;
    let above = end - 1;
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (codes[middle] & bit) above = middle;
      else below = middle;
    }
    return above;
  }

  private boxLeaf(node: number, start: number, end: number): void {
    const { positions: p, triangles: t, origin, margin } = this.mesh;
    const { items, itemBoxes, nodeBoxes } = this.forest;
    for (let axis = 0; axis < 3; axis++) {
      let leafLow = Number.POSITIVE_INFINITY;
      let leafHigh = Number.NEGATIVE_INFINITY;
      for (let i = start; i < end; i++) {
        const at = 3 * items[i];
        const a = p[3 * t[at] + axis];
        const b = p[3 * t[at + 1] + axis];
        const c = p[3 * t[at + 2] + axis];
        const low = Math.min(a, b, c) - origin[axis];
        const high = Math.max(a, b, c) - origin[axis] + margin;
        itemBoxes[6 * i + axis] = low;
        itemBoxes[6 * i + 3 + axis] = high;
        leafLow = Math.min(leafLow, low);
        leafHigh = Math.max(leafHigh, high);
      }
      nodeBoxes[6 * node + axis] = leafLow;
      nodeBoxes[6 * node + 3 + axis] = leafHigh;
    }
  }
}

/** Visits each triangle, of any tree, whose box meets the box from `low` to `high`. */
export function forEachInBox(forest: Forest, low: Vec3, high: Vec3, visit: (triangle: number) => void): void {
  const { origin, links, nodeBoxes, itemBoxes, items } = forest;
  const box = Float32Array.from([...low, ...high], (x, k) => x - origin[k % 3]);
  const descend = (node: number): void => {
    if (!boxesMeet(box, 0, nodeBoxes, node)) return;
    if (links[2 * node] < 0) {
      descend(~links[2 * node]);
      descend(links[2 * node + 1]);
      return;
    }
    for (let i = links[2 * node]; i < links[2 * node + 1]; i++) if (boxesMeet(box, 0, itemBoxes, i)) visit(items[i]);
  };
  for (let tree = 0; tree + 1 < forest.starts.length; tree++)
    if (rootOf(forest, tree) >= 0) descend(rootOf(forest, tree));
}
