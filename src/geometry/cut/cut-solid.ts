/** A solid and some planes as an exact complex: its walls are split first, and their sections then. */

import { truePosition } from '../arrangement/soup';
import type { Boundary } from '../boolean/boundary';
import { NO_CELL } from '../cells/cell-mesh';
import { type Complex, complexOf, type Regions } from '../complex/complex';
import { NONE } from '../exact/constructions';
import type { Coefficients } from '../exact/cutting-planes';
import { exponentOf } from '../exact/integers';
import { nextAxis } from '../exact/orientation';
import { idOfPlane, normalAlong, viewAxis } from '../exact/plane-signs';
import type { Grid } from '../mesh/grid';
import type { Arena } from '../runtime/arena';
import { bucketsOf, sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { BoxFaces, INSIDE, OUTSIDE } from './box-faces';
import { ChainSplitter } from './chain-splitter';
import { checkRange, reachOf } from './cut-size';
import { Cutters } from './cutters';
import { type Sections, sectionsOf } from './sections';
import { TouchedBoxes } from './touched-boxes';
import { flatWalls, splitWalls } from './walls';

export type Keep = 'inside' | 'outside' | 'both';

export interface CutRequest {
  /** Its outermost planes bound the domain. It may be a single box. */
  grid: Grid;
  planes: readonly Coefficients[];
  keep: Keep;
}

export interface CutSolid {
  /**
   * A wall has the label of its triangles, and faces out of the solid. A face in a cutter has ~id of that plane. The
   * region of a cell is twice its box, plus INSIDE or OUTSIDE.
   */
  complex: Complex;
  cutters: Cutters;
  /** For each box that has a face, the index of the grid's box that it lies in. They are rising. */
  gridBoxes: Int32Array;
  /** For each region, 1 if the surface does not pass through its box. */
  whole: Uint8Array;
  /** On a grid of several boxes, the complex has only the cells of the touched boxes. */
  plain?: {
    marks: Uint8Array;
    /** For each half-face, the plain box that it bounds, or NO_CELL. In the arena. */
    boxes: Int32Array;
  };
}

/** A section has the solid on both its sides where it is worth this. */
const BOTH_SIDES = 2;

/** `labels` has a number from 0 for each triangle. */
export function cutSolid(boundary: Boundary, labels: Int32Array, request: CutRequest, context: Context): CutSolid {
  const { arena } = context;
  const { reach, exponent } = frameOf(boundary, request.grid);
  checkRange(request.grid, reach, exponent);
  const cutters = new Cutters(boundary.points, exponent, reach, request.grid, request.planes);
  const collector = new BoxFaces(cutters);
  context.progress('Cutting the surface', 0.5);
  const firstCut = splitWalls(flatWalls(boundary, labels, arena), cutters, collector, arena);
  const wallCount = collector.list.count;
  context.progress('Cutting the planes', 0.6);
  const sides = [...(request.keep === 'outside' ? [] : [INSIDE]), ...(request.keep === 'inside' ? [] : [OUTSIDE])];
  const { starts, tails } = collector.list.view();
  const isGrid = cutters.counts.some((count) => count > 1);
  const touched = isGrid ? new TouchedBoxes(cutters, collector.boxes, tails.subarray(starts[firstCut])) : undefined;
  splitSections(new ChainSplitter(cutters, collector, true, touched), cutters, collector, { firstCut, sides }, arena);
  context.progress('Joining cells', 0.7);
  const plain = touched && { marks: touched.marks, boxes: takePlainBoxes(cutters, collector, touched, arena) };
  const order = boxesInOrder(cutters, collector, arena);
  const regions = regionsOf(collector, order, sides, wallCount, arena);
  const { keys, width } = collector.boxes;
  const gridBoxes = new Int32Array(order).map((box) =>
    cutters.gridBoxOf(keys[width * box], keys[width * box + 1], keys[width * box + 2]),
  );
  const complex = complexOf(cutters, collector.list.view(), regions, arena);
  return { complex, cutters, gridBoxes, whole: regions.whole, plain };
}

/** The soup's far vertices are many times further out than any other. An empty solid has no scale, and takes the grid's. */
function frameOf({ soup, corners }: Boundary, grid: Grid): { reach: number; exponent: number } {
  if (corners.length === 0) return { reach: 0, exponent: exponentOf(reachOf(grid)) };
  return { reach: Math.max(...truePosition(soup, soup.firstFarVertex).map(Math.abs)) / 16, exponent: soup.exponent };
}

function splitSections(
  splitter: ChainSplitter,
  cutters: Cutters,
  collector: BoxFaces,
  { firstCut, sides }: { firstCut: number; sides: number[] },
  arena: Arena,
): void {
  const { boxes, kind } = collector;
  const walls = { faces: collector.list.view(), firstCut, pointCount: cutters.points.count };
  cutters.families.forEach((family, index) => {
    const slabOf = (half: number): number => boxes.keys[boxes.width * (collector.sides.items[half] >> 1) + index];
    arena.scope(() => {
      const sections = sectionsOf({ ...walls, slabOf }, family, arena);
      family.planes.forEach((plane, i) => {
        for (const side of sides) {
          const upward = family.signs[i] > 0 ? plane : ~plane;
          Object.assign(kind, { plane: upward, label: ~plane, worth: BOTH_SIDES, behind: side, ahead: side });
          if (side === OUTSIDE) addFrame(splitter, cutters, upward);
          addSection(splitter, sections, i, side === OUTSIDE ? -1 : 1);
          splitter.split(plane, index, 2 * i + 1);
        }
      });
    });
  });
}

/** The walls were split at every cutter, so these edges cross none, and their lines are never asked for. */
function addSection(splitter: ChainSplitter, { ends, steps, byPlane }: Sections, plane: number, sign: number): void {
  for (let i = byPlane.starts[plane]; i < byPlane.starts[plane + 1]; i++) {
    const edge = byPlane.items[i];
    splitter.addEdge(ends[2 * edge], ends[2 * edge + 1], sign * steps[edge]);
  }
}

/** A parallelogram that holds the plane's part of everything. The outside is that, less the section. */
function addFrame(splitter: ChainSplitter, cutters: Cutters, upward: number): void {
  const plane = idOfPlane(upward);
  const axis = viewAxis(cutters.planes, plane);
  const [left, right] = cutters.frame[nextAxis(axis)];
  const [bottom, top] = cutters.frame[nextAxis(nextAxis(axis))];
  const sides = [bottom, right, top, left];
  const corners = sides.map((side, k) => cutters.onPlanes(plane, sides[(k + 3) % 4], side));
  const step = BOTH_SIDES * normalAlong(cutters.planes, upward, axis);
  for (let k = 0; k < 4; k++) splitter.addEdge(corners[k], corners[(k + 1) % 4], step, NONE, sides[k]);
}

/** The plain box of each half-face, which then bounds nothing in the complex. */
function takePlainBoxes(
  cutters: Cutters,
  { boxes: { keys, width }, sides }: BoxFaces,
  touched: TouchedBoxes,
  arena: Arena,
): Int32Array {
  const plain = arena.take(Int32Array, sides.length);
  for (let half = 0; half < sides.length; half++) {
    const at = width * (sides.items[half] >> 1);
    const box = cutters.gridBoxOf(keys[at], keys[at + 1], keys[at + 2]);
    plain[half] = box < 0 || touched.marks[box] ? NO_CELL : box;
    if (plain[half] !== NO_CELL) sides.items[half] = NO_CELL;
  }
  return plain;
}

/** The boxes of the domain, in the order of the grid, and within a box of that by their slabs. In the arena. */
function boxesInOrder(cutters: Cutters, { boxes: { keys, width, count } }: BoxFaces, arena: Arena): Int32Array {
  const { families, counts, fates } = cutters;
  let order = sequence(count, arena);
  const sortBy = (range: number, keyAt: (at: number) => number): void =>
    arena.scope(() => {
      const sortKeys = arena.take(Int32Array, order.length);
      for (let i = 0; i < order.length; i++) sortKeys[i] = keyAt(width * order[i]);
      const { items } = bucketsOf(sortKeys, range, arena);
      for (let i = 0; i < items.length; i++) items[i] = order[items[i]];
      order.set(items);
      order = order.subarray(0, items.length);
    });
  for (let family = 0; family < width && fates.includes('used'); family++)
    sortBy(families[family].planes.length + 1, (at) => keys[at + family]);
  sortBy(counts[0] * counts[1] * counts[2], (at) => cutters.gridBoxOf(keys[at], keys[at + 1], keys[at + 2]));
  return order;
}

/** A wall in a cutter lies between two boxes. Only the others divide one. */
function regionsOf(
  collector: BoxFaces,
  order: Int32Array,
  kept: number[],
  wallCount: number,
  arena: Arena,
): Regions & { whole: Uint8Array } {
  const regionOf = arena.filled(Int32Array, 2 * collector.boxes.count, NO_CELL);
  for (const side of kept)
    for (let box = 0; box < order.length; box++) regionOf[2 * order[box] + side] = 2 * box + side;
  const sides = collector.sides.view();
  const whole = new Uint8Array(2 * order.length).fill(1);
  for (let half = 0; half < 2 * wallCount; half++)
    if (sides[half] >> 1 === sides[half ^ 1] >> 1 && regionOf[sides[half]] >= 0) whole[regionOf[sides[half]]] = 0;
  for (let half = 0; half < sides.length; half++) if (sides[half] !== NO_CELL) sides[half] = regionOf[sides[half]];
  return { sides, count: whole.length, whole };
}
