/** Finding the pairs of triangles whose boxes meet. A pair of nodes stands for all such pairs below them. */
import { IntList, withRoom } from '../runtime/int-list';
import { boxesMeet, type Forest, itemsBelow, LEAF_SIZE, meeting, rootOf, type Triangles } from './box-tree';
import { FanCones } from './fan-cones';
import { SlantedBoxes } from './slanted-boxes';

const FEW_TREES = 16;

/** A sweep across a row of boxes, and not along it, would compare them all. */
function axisOfLeastOverlap(boxes: Int32Array, nodes: readonly number[]): number {
  const depths = [0, 1, 2].map((axis) => {
    const low = nodes.reduce((least, node) => Math.min(least, boxes[6 * node + axis]), Infinity);
    const high = nodes.reduce((most, node) => Math.max(most, boxes[6 * node + 3 + axis]), low);
    return (
      nodes.reduce((sum, node) => sum + boxes[6 * node + 3 + axis] - boxes[6 * node + axis] + 1, 0) / (high - low + 1)
    );
  });
  return depths.indexOf(Math.min(...depths));
}

/** The pairs of roots to search: any two trees whose boxes meet, and with itself each tree that `withItself` names. */
export function rootPairs(forest: Forest, withItself: readonly boolean[]): Int32Array {
  const boxes = forest.nodeBoxes;
  const pairs = new IntList();
  const roots: number[] = [];
  withItself.forEach((searched, tree) => {
    const root = rootOf(forest, tree);
    if (root < 0) return;
    roots.push(root);
    if (searched) pairs.push2(root, root);
  });
  const axis = roots.length > FEW_TREES ? axisOfLeastOverlap(boxes, roots) : 0;
  roots.sort((a, b) => boxes[6 * a + axis] - boxes[6 * b + axis] || a - b);
  roots.forEach((a, i) => {
    for (let j = i + 1; j < roots.length && boxes[6 * roots[j] + axis] <= boxes[6 * a + 3 + axis]; j++) {
      if (boxesMeet(boxes, a, boxes, roots[j])) pairs.push2(a, roots[j]);
    }
  });
  return pairs.view();
}

/** Opens the pairs that `isCoarse` names, once. Null if none could be opened. */
function refinedOnce(
  forest: Forest,
  pairs: Int32Array,
  isCoarse: (a: number, b: number) => boolean,
): Int32Array | null {
  const finer = new IntList();
  let refined = false;
  for (let i = 0; i < pairs.length; i += 2) {
    if (isCoarse(pairs[i], pairs[i + 1]) && pushChildPairs(forest, pairs[i], pairs[i + 1], finer)) refined = true;
    else finer.push2(pairs[i], pairs[i + 1]);
  }
  return refined ? finer.view() : null;
}

/**
 * Replaces pairs of nodes by pairs of their children until there are `wanted`, to be shared among threads. Where a mesh
 * is fine its tree is deep, so the pairs that are still large are then opened further.
 */
export function refinePairs(forest: Forest, pairs: Int32Array, wanted: number): Int32Array {
  const isLarge = (node: number): boolean => itemsBelow(forest, node).length * wanted > 4 * forest.items.length;
  const areLarge = (a: number, b: number): boolean => isLarge(a) && isLarge(b);
  for (let current = pairs; ; ) {
    const isFew = current.length < 2 * wanted;
    const finer = current.length < 16 * wanted && refinedOnce(forest, current, isFew ? () => true : areLarge);
    if (!finer) return current;
    current = finer;
  }
}

function girth(boxes: Int32Array, node: number): number {
  const at = 6 * node;
  return (boxes[at + 3] - boxes[at] + boxes[at + 4] - boxes[at + 1] + boxes[at + 5] - boxes[at + 2]) >>> 1;
}

/** The larger of two nodes, unless that is a leaf. */
function nodeToOpen(links: Int32Array, boxes: Int32Array, a: number, b: number): number {
  const chooseA = (~links[2 * b] | (links[2 * a] & (girth(boxes, b) - girth(boxes, a)))) >> 31;
  return b ^ ((a ^ b) & chooseA);
}

/** False if both are leaves. */
function pushChildPairs({ links, nodeBoxes }: Forest, a: number, b: number, pairs: IntList): boolean {
  if ((links[2 * a] | links[2 * b]) >= 0) return false;
  const opened = nodeToOpen(links, nodeBoxes, a, b);
  const other = a ^ b ^ opened;
  const left = ~links[2 * opened];
  const right = links[2 * opened + 1];
  if (a === b) {
    if (boxesMeet(nodeBoxes, left, nodeBoxes, right)) pairs.push2(left, right);
    pairs.push2(right, right);
    pairs.push2(left, left);
    return true;
  }
  if (boxesMeet(nodeBoxes, right, nodeBoxes, other)) pairs.push2(right, other);
  if (boxesMeet(nodeBoxes, left, nodeBoxes, other)) pairs.push2(left, other);
  return true;
}

export interface PairVisitor {
  /** `pairs` holds two triangles for each, and is used again after the call. */
  visit(pairs: Int32Array, count: number): void;
  /** Ends the walk early. */
  readonly hasEnough?: boolean;
}

const BATCH = 512;
/** An even mesh has about ten pairs for each triangle. Far beyond that, upright boxes fit its triangles badly. */
const CROWDED = 32;
/** A closer look at a node costs about as much as this many plain ones, so only nodes that come up more often get it. */
const BUSY = 16;
/** Each closer look that parts a pair pays for this many at any nodes, so they go on for as long as they succeed. */
const REWARD = 4;

/** Walks pairs of nodes, and hands on the pairs of triangles in batches: two tight loops beat one mixed one. */
export class PairWalker {
  private readonly links: Int32Array;
  private readonly boxes: Int32Array;
  private readonly batch = new Int32Array(2 * (BATCH + LEAF_SIZE * LEAF_SIZE));
  private count = 0;
  private stack: Int32Array = new Int32Array(256);
  private slanted: SlantedBoxes | undefined = undefined;
  private fans: FanCones | undefined = undefined;
  /** How many more pairs may be found before slanted boxes and cones are tested too. */
  private allowance = 0;
  private earnedLooks = 0;
  /** For each node, how often it has come up since then, up to `BUSY`. */
  private looks: Uint8Array | undefined = undefined;

  constructor(
    private readonly mesh: Triangles,
    private readonly forest: Forest,
    private readonly visitor: PairVisitor,
  ) {
    this.links = forest.links;
    this.boxes = forest.nodeBoxes;
  }

  /**
   * Visits, once, each pair of triangles that may meet below a list of node pairs. The list is about `share` of the
   * whole search. Which pairs are visited does not depend on earlier calls.
   */
  walkAll(pairs: Int32Array, share: number): void {
    this.allowance = Math.ceil(CROWDED * share * this.forest.items.length);
    this.earnedLooks = 0;
    this.looks?.fill(0);
    for (let at = 0; at < pairs.length && !this.visitor.hasEnough; at += 2) this.walk(pairs[at], pairs[at + 1]);
    this.flush();
  }

  private walk(first: number, second: number): void {
    const { links, boxes } = this;
    let { stack } = this;
    stack[0] = first;
    stack[1] = second;
    for (let top = 2; top > 0; ) {
      const b = stack[--top];
      const a = stack[--top];
      if (this.allowance < 0 && a !== b && this.apartOnCloserLook(a, b)) continue;
      if ((links[2 * a] | links[2 * b]) >= 0) {
        this.pairLeaves(a, b);
        if (this.count === 0 && this.visitor.hasEnough) return;
        continue;
      }
      if (top + 8 > stack.length) stack = this.stack = withRoom(stack, top + 8);
      const opened = nodeToOpen(links, boxes, a, b);
      const other = a ^ b ^ opened;
      const left = ~links[2 * opened];
      const right = links[2 * opened + 1];
      if (a === b) {
        top = pushIf(stack, top, left, right, meeting(boxes, left, boxes, right));
        top = pushIf(stack, pushIf(stack, top, right, right, 1), left, left, 1);
      } else {
        top = pushIf(stack, top, right, other, meeting(boxes, right, boxes, other));
        top = pushIf(stack, top, left, other, meeting(boxes, left, boxes, other));
      }
    }
  }

  private isBusy(a: number, b: number): boolean {
    this.looks ??= new Uint8Array(this.links.length / 2);
    const { looks } = this;
    if (looks[a] < BUSY) looks[a]++;
    if (looks[b] < BUSY) looks[b]++;
    return looks[a] === BUSY && looks[b] === BUSY;
  }

  private apartOnCloserLook(a: number, b: number): boolean {
    if (this.earnedLooks > 0) this.earnedLooks--;
    else if (!this.isBusy(a, b)) return false;
    this.slanted ??= new SlantedBoxes(this.mesh, this.forest);
    this.fans ??= new FanCones(this.mesh, this.forest);
    const apart = this.slanted.apart(a, b) || this.fans.apart(a, b);
    if (apart) this.earnedLooks += REWARD;
    return apart;
  }

  private flush(): void {
    this.allowance -= this.count >> 1;
    this.visitor.visit(this.batch, this.count >> 1);
    this.count = 0;
  }

  private pairLeaves(a: number, b: number): void {
    const { links, batch } = this;
    const { items, itemBoxes } = this.forest;
    const end = links[2 * b + 1];
    let { count } = this;
    for (let i = links[2 * a]; i < links[2 * a + 1]; i++) {
      if (!boxesMeet(itemBoxes, i, this.boxes, b)) continue;
      for (let j = a === b ? i + 1 : links[2 * b]; j < end; j++) {
        count = pushIf(batch, count, items[i], items[j], meeting(itemBoxes, i, itemBoxes, j));
      }
    }
    this.count = count;
    if (count >= 2 * BATCH) this.flush();
  }
}

/** Writes the pair in any case, and keeps it if `wanted` is 1. That needs no branch. */
function pushIf(list: Int32Array, length: number, a: number, b: number, wanted: number): number {
  list[length] = a;
  list[length + 1] = b;
  return length + 2 * wanted;
}
