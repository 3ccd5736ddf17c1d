/** Finding the pairs of triangles whose boxes meet. A pair of nodes stands for all such pairs below them. */
import { IntList } from '../runtime/int-list';
import { boxesMeet, type Forest, rootOf } from './box-tree';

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
  roots.sort((a, b) => boxes[6 * a] - boxes[6 * b] || a - b);
  roots.forEach((a, i) => {
    for (let j = i + 1; j < roots.length && boxes[6 * roots[j]] <= boxes[6 * a + 3]; j++) {
      if (boxesMeet(boxes, a, boxes, roots[j])) pairs.push2(a, roots[j]);
    }
  });
  return pairs.view();
}

/** Replaces pairs of nodes by pairs of their children until there are `wanted`, to be shared among threads. */
export function refinePairs(forest: Forest, pairs: Int32Array, wanted: number): Int32Array {
  let current = pairs;
  for (let refined = true; refined && current.length < 2 * wanted; ) {
    const finer = new IntList();
    refined = false;
    for (let i = 0; i < current.length; i += 2) {
      if (pushChildPairs(forest, current[i], current[i + 1], finer)) refined = true;
      else finer.push2(current[i], current[i + 1]);
    }
    current = finer.view();
  }
  return current;
}

function girth(boxes: Float32Array, node: number): number {
  const at = 6 * node;
  return boxes[at + 3] - boxes[at] + (boxes[at + 4] - boxes[at + 1]) + (boxes[at + 5] - boxes[at + 2]);
}

/** Opens the larger node. False if both are leaves. */
function pushChildPairs({ links, nodeBoxes }: Forest, a: number, b: number, pairs: IntList): boolean {
  const aIsLeaf = links[2 * a] >= 0;
  const bIsLeaf = links[2 * b] >= 0;
  if (aIsLeaf && bIsLeaf) return false;
  const opened = bIsLeaf || (!aIsLeaf && girth(nodeBoxes, a) > girth(nodeBoxes, b)) ? a : b;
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
  visit(t: number, u: number): void;
}

/** Visits each pair of triangles below the node pairs on `stack`, once, and leaves the stack empty. */
export function visitPairs(forest: Forest, stack: IntList, visitor: PairVisitor): void {
  while (stack.length > 0) {
    const b = stack.pop();
    const a = stack.pop();
    if (!pushChildPairs(forest, a, b, stack)) visitLeaves(forest, a, b, visitor);
  }
}

function visitLeaves({ links, items, itemBoxes, nodeBoxes }: Forest, a: number, b: number, visitor: PairVisitor): void {
  const end = links[2 * b + 1];
  for (let i = links[2 * a]; i < links[2 * a + 1]; i++) {
    if (!boxesMeet(itemBoxes, i, nodeBoxes, b)) continue;
    for (let j = a === b ? i + 1 : links[2 * b]; j < end; j++) {
      if (boxesMeet(itemBoxes, i, itemBoxes, j)) visitor.visit(items[i], items[j]);
    }
  }
}
