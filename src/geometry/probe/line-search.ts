/** The triangles of a tree that a ray may meet. Doubles only rule some out, with a margin that covers their rounding. */

import { filteredPassing, type Line, roughDirection } from '../exact/lines';
import { nearestPoint } from '../exact/rationals';
import type { Vec3 } from '../mesh/surface-mesh';
import { rootOf } from '../search/box-tree';
import { areOpposed, type SimplexTree } from './simplex-tree';

/** Of the largest coordinate. Rounding the ray, a box and the slab test moves nothing by more than a few 2^−53 of it. */
const MARGIN = 2 ** -46;
const LEAST_MARGIN = 2 ** -1000;

const knownBoxes = new WeakMap<SimplexTree, Float64Array>();

function clearBox(boxes: Float64Array, at: number): void {
  boxes.fill(Number.POSITIVE_INFINITY, at, at + 3).fill(Number.NEGATIVE_INFINITY, at + 3, at + 6);
}

function addTriangle(boxes: Float64Array, at: number, { vertices, corners }: SimplexTree, triangle: number): void {
  for (let h = 3 * triangle; h < 3 * triangle + 3; h++) {
    for (let axis = 0; axis < 3; axis++) {
      const x = vertices.positions[3 * corners[h] + axis];
      if (x < boxes[at + axis]) boxes[at + axis] = x;
      if (x > boxes[at + 3 + axis]) boxes[at + 3 + axis] = x;
    }
  }
}

/** The tree's own boxes are in ticks, in which a ray need not be straight. Children follow their parents. */
function boxesOf(tree: SimplexTree): Float64Array {
  const { links, items } = tree.forest;
  let last = 0;
  while (links[2 * last] < 0) last = links[2 * last + 1];
  const boxes = new Float64Array(6 * (last + 1));
  for (let node = last; node >= 0; node--) {
    const first = links[2 * node];
    const second = links[2 * node + 1];
    if (first >= 0) {
      clearBox(boxes, 6 * node);
      for (let i = first; i < second; i++) addTriangle(boxes, 6 * node, tree, items[i]);
    } else {
      for (let k = 0; k < 3; k++) {
        boxes[6 * node + k] = Math.min(boxes[6 * ~first + k], boxes[6 * second + k]);
        boxes[6 * node + 3 + k] = Math.max(boxes[6 * ~first + 3 + k], boxes[6 * second + 3 + k]);
      }
    }
  }
  return boxes;
}

function misses(boxes: Float64Array, at: number, from: Vec3, direction: Vec3, margin: number): boolean {
  let entry = 0;
  let exit = Number.POSITIVE_INFINITY;
  for (let axis = 0; axis < 3; axis++) {
    const low = boxes[at + axis] - from[axis] - margin;
    const high = boxes[at + 3 + axis] - from[axis] + margin;
    const step = direction[axis];
    if (step === 0) {
      if (low > 0 || high < 0) return true;
    } else {
      entry = Math.max(entry, (step > 0 ? low : high) / step);
      exit = Math.min(exit, (step > 0 ? high : low) / step);
    }
  }
  return entry > exit;
}

/** The box of a long slanted triangle is mostly empty. */
function passesBy(
  { vertices, corners }: SimplexTree,
  triangle: number,
  from: Vec3,
  direction: Vec3,
  margin: number,
): boolean {
  const a = corners[3 * triangle];
  const b = corners[3 * triangle + 1];
  const c = corners[3 * triangle + 2];
  return areOpposed(
    filteredPassing(vertices.positions, a, b, from, direction, margin),
    filteredPassing(vertices.positions, b, c, from, direction, margin),
    filteredPassing(vertices.positions, c, a, from, direction, margin),
  );
}

export function trianglesNearRay(tree: SimplexTree, line: Line): number[] {
  if (rootOf(tree.forest, 0) < 0) return [];
  const boxes = knownBoxes.get(tree) ?? boxesOf(tree);
  knownBoxes.set(tree, boxes);
  const { links, items } = tree.forest;
  const from = nearestPoint(line.from);
  const direction = roughDirection(line.direction);
  const margin = MARGIN * Math.max(...[...from, ...boxes.subarray(0, 6)].map(Math.abs)) + LEAST_MARGIN;
  const own = new Float64Array(6);
  const near: number[] = [];
  const descend = (node: number): void => {
    if (misses(boxes, 6 * node, from, direction, margin)) return;
    if (links[2 * node] < 0) {
      descend(~links[2 * node]);
      descend(links[2 * node + 1]);
      return;
    }
    for (let i = links[2 * node]; i < links[2 * node + 1]; i++) {
      clearBox(own, 0);
      addTriangle(own, 0, tree, items[i]);
      if (!misses(own, 0, from, direction, margin) && !passesBy(tree, items[i], from, direction, margin))
        near.push(items[i]);
    }
  };
  descend(0);
  return near;
}
