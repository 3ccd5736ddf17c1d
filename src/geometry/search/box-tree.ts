/**
 * Box trees over sets of triangles, all in one group of arrays. A box is six ticks of one ruler: the low corner and
 * then the high one.
 */
import type { Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { greater, lesser } from '../runtime/branchless';
import { sequence } from '../runtime/buckets';
import { type Context, singleThreadContext, type Task } from '../runtime/context';
import { type MortonOrder, sortByMorton } from './morton';
import { type Ruler, rulerFor, tickOf, ticksAcross, ticksOf } from './ruler';

export const LEAF_SIZE = 4;
/** Below this many triangles, a second thread costs more than it saves. */
const PARALLEL_BUILD = 3000;

export interface Forest {
  ruler: Ruler;
  /** Tree k holds `items[starts[k]]` up to `items[starts[k + 1]]`. */
  starts: Int32Array;
  /** Triangle ids, in the order of the leaves. */
  items: Int32Array;
  itemBoxes: Int32Array;
  nodeBoxes: Int32Array;
  /** Two for each node. A leaf has its first item and the end of its items; any other has ~(left child), then the right. */
  links: Int32Array;
}

export interface Triangles {
  positions: Float64Array;
  triangles: Int32Array;
  /** Triangles this near each other count as pairs too. */
  margin: number;
  /** Some positions are only the nearest doubles. Rounding keeps order, and stays within the slack of slanted boxes. */
  rational?: object;
}

/** The root of a tree, or −1 if the tree is empty. */
export function rootOf({ starts }: Forest, tree: number): number {
  return starts[tree] < starts[tree + 1] ? 2 * starts[tree] : -1;
}

export function itemsBelow({ links, items }: Forest, node: number): Int32Array {
  let first = node;
  let last = node;
  while (links[2 * first] < 0) first = ~links[2 * first];
  while (links[2 * last] < 0) last = links[2 * last + 1];
  return items.subarray(links[2 * first], links[2 * last + 1]);
}

export function boxesMeet(a: Int32Array, i: number, b: Int32Array, j: number): boolean {
  return meeting(a, i, b, j) === 1;
}

/** 1 if box i of a meets box j of b, else 0. */
export function meeting(a: Int32Array, i: number, b: Int32Array, j: number): number {
  const p = 6 * i;
  const q = 6 * j;
  const x = (b[q + 3] - a[p]) | (a[p + 3] - b[q]);
  const y = (b[q + 4] - a[p + 1]) | (a[p + 4] - b[q + 1]);
  const z = (b[q + 5] - a[p + 2]) | (a[p + 5] - b[q + 2]);
  return ~(x | y | z) >>> 31;
}

interface BuildInput {
  ticks: Int32Array;
  triangles: Int32Array;
  margin: number;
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
  const { positions, triangles } = mesh;
  const count = items.length;
  const ruler = rulerFor(positions, triangles, items, arena);
  const forest: Forest = {
    ruler,
    starts,
    items,
    itemBoxes: arena.take(Int32Array, 6 * count),
    nodeBoxes: arena.take(Int32Array, 12 * count),
    links: arena.take(Int32Array, 4 * count),
  };
  arena.scope(() => {
    const order: MortonOrder = {
      points: arena.take(Int32Array, triangles.length),
      items,
      codes: arena.take(Int32Array, count),
      spareItems: arena.take(Int32Array, count),
      spareCodes: arena.take(Int32Array, count),
    };
    const chunks = count < PARALLEL_BUILD ? 1 : Math.min(starts.length - 1, 16);
    const ticks = ticksOf(ruler, positions, arena);
    const margin = ticksAcross(ruler, mesh.margin);
    context.map(buildTreesTask, { ticks, triangles, margin, forest, order, chunks }, chunks);
  });
  return forest;
}

/** One tree over all the triangles, in the arena. */
export function treeOf(positions: Float64Array, triangles: Int32Array, arena: Arena): Forest {
  const items = sequence(triangles.length / 3, arena);
  const starts = Int32Array.of(0, items.length);
  return buildForest({ positions, triangles, margin: 0 }, items, starts, singleThreadContext(arena));
}

/** Its items are indices into the list of vertices. */
export function treeOfVertices(positions: Float64Array, vertices: ArrayLike<number>, arena: Arena): Forest {
  const triangles = arena.take(Int32Array, 3 * vertices.length);
  for (let i = 0; i < triangles.length; i++) triangles[i] = vertices[(i / 3) | 0];
  return treeOf(positions, triangles, arena);
}

class TreeBuilder {
  private readonly forest: Forest;
  private readonly order: MortonOrder;
  private nextNode: number;

  constructor(
    private readonly input: BuildInput,
    start: number,
  ) {
    this.forest = input.forest;
    this.order = input.order;
    this.nextNode = 2 * start;
  }

  build(start: number, end: number): void {
    this.findCentres(start, end);
    sortByMorton(this.order, start, end);
    this.boxItems(start, end);
    this.buildNode(start, end);
  }

  private findCentres(start: number, end: number): void {
    const { ticks, triangles } = this.input;
    const { items, points } = this.order;
    for (let i = start; i < end; i++) {
      const at = 3 * items[i];
      const a = 3 * triangles[at];
      const b = 3 * triangles[at + 1];
      const c = 3 * triangles[at + 2];
      points[at] = ticks[a] + ticks[b] + ticks[c];
      points[at + 1] = ticks[a + 1] + ticks[b + 1] + ticks[c + 1];
      points[at + 2] = ticks[a + 2] + ticks[b + 2] + ticks[c + 2];
    }
  }

  private boxItems(start: number, end: number): void {
    const { ticks, triangles, margin } = this.input;
    const { items, itemBoxes } = this.forest;
    for (let i = start; i < end; i++) {
      const a = 3 * triangles[3 * items[i]];
      const b = 3 * triangles[3 * items[i] + 1];
      const c = 3 * triangles[3 * items[i] + 2];
      boxOnAxis(itemBoxes, 6 * i, ticks[a], ticks[b], ticks[c], margin);
      boxOnAxis(itemBoxes, 6 * i + 1, ticks[a + 1], ticks[b + 1], ticks[c + 1], margin);
      boxOnAxis(itemBoxes, 6 * i + 2, ticks[a + 2], ticks[b + 2], ticks[c + 2], margin);
    }
  }

  private buildNode(start: number, end: number): number {
    const node = this.nextNode++;
    const { links, nodeBoxes, itemBoxes } = this.forest;
    if (end - start <= LEAF_SIZE) {
      links[2 * node] = start;
      links[2 * node + 1] = end;
      boxBoth(nodeBoxes, node, itemBoxes, start, end - 1);
      for (let i = start + 1; i < end - 1; i++) widenBox(nodeBoxes, node, itemBoxes, i);
      return node;
    }
    const middle = this.split(start, end);
    const left = this.buildNode(start, middle);
    const right = this.buildNode(middle, end);
    links[2 * node] = ~left;
    links[2 * node + 1] = right;
    boxBoth(nodeBoxes, node, nodeBoxes, left, right);
    return node;
  }

  /** Splits at the highest bit in which the codes differ. Detail that is finer than the codes gets codes of its own. */
  private split(start: number, end: number): number {
    const { codes } = this.order;
    if (codes[start] === codes[end - 1]) {
      sortByMorton(this.order, start, end);
      this.boxItems(start, end);
    }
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
}

export function boxOnAxis(boxes: Int32Array, at: number, a: number, b: number, c: number, margin: number): void {
  boxes[at] = lesser(lesser(a, b), c);
  boxes[at + 3] = greater(greater(a, b), c) + margin;
}

function boxBoth(target: Int32Array, box: number, source: Int32Array, first: number, second: number): void {
  for (let k = 0; k < 3; k++) {
    target[6 * box + k] = lesser(source[6 * first + k], source[6 * second + k]);
    target[6 * box + 3 + k] = greater(source[6 * first + 3 + k], source[6 * second + 3 + k]);
  }
}

export function widenBox(target: Int32Array, box: number, source: Int32Array, other: number): void {
  for (let k = 0; k < 3; k++) {
    target[6 * box + k] = lesser(target[6 * box + k], source[6 * other + k]);
    target[6 * box + 3 + k] = greater(target[6 * box + 3 + k], source[6 * other + 3 + k]);
  }
}

/** Visits each triangle, of any tree, whose box meets the box from `low` to `high`, unless it is below a node that is missed. */
export function forEachInBox(
  forest: Forest,
  low: Vec3,
  high: Vec3,
  visit: (triangle: number) => void,
  closerLook?: { misses(node: number): boolean },
): void {
  const { ruler, links, nodeBoxes, itemBoxes, items } = forest;
  const box = new Int32Array([...low, ...high].map((x, k) => tickOf(ruler, k % 3, x)));
  const descend = (node: number): void => {
    if (!boxesMeet(box, 0, nodeBoxes, node) || closerLook?.misses(node)) return;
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
