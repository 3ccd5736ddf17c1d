import type { PlanePoints } from '../exact/plane-points';
import { mainAxis, SupportGrid } from '../exact/support-grid';
import type { Arena } from '../runtime/arena';

const NONE = -1;
/** Along a side of the cube of directions. More cells would miss the cache as often as the steps that they save. */
const MOST_CELLS_ACROSS = 256;
/** Fewer planes than this do not repay the climbs that fill a support grid. */
const LEAST_PLANES_FOR_GRID = 3000;
/** A grid can do without a direction whose climb is longer. */
const MOST_STEPS_FOR_GRID = 128;

/**
 * Finds a node of a convex body that a plane cuts off, by climbing along edges. From any node, a path that never
 * descends leads to the highest. So it is enough to go on from the nodes that may be as high as the best so far.
 */
export class Climber {
  /** The nodes that were looked at, in all climbs. */
  steps = 0;
  private climbs = 0;
  /** For each node, the last climb that came to it. */
  private readonly visitedIn: Int32Array;
  /** The nodes to go on from, and how high each can be at most. */
  private readonly stack: Int32Array;
  private readonly ceilings: Float64Array;
  private stackHeight = 0;
  /** The slots of `neighbours` that are next. */
  private slot = 0;
  private slotsEnd = 0;
  /** The best node so far, and how high it is at least. */
  private best = 0;
  private floor = Number.NEGATIVE_INFINITY;
  /** For each cell of a cube of directions, a node that is about the highest that way, or NONE. */
  private readonly starts: Int32Array;
  private cellsAcross = 1;
  private grid: SupportGrid | null = null;

  constructor(
    private readonly points: PlanePoints,
    private readonly neighbours: Int32Array,
    arena: Arena,
  ) {
    const capacity = neighbours.length / 3;
    this.visitedIn = arena.filled(Int32Array, capacity);
    this.stack = arena.take(Int32Array, capacity);
    this.ceilings = arena.take(Float64Array, capacity);
    this.starts = arena.take(Int32Array, 6 * cellsAcrossFor(capacity) ** 2);
  }

  /** To be called whenever the body has changed, with the nodes that it now has and the number of planes to come. */
  survey(nodes: Int32Array, planeCount: number): void {
    const { spaces, planes } = this.points;
    this.cellsAcross = cellsAcrossFor(nodes.length);
    this.starts.fill(NONE, 0, 6 * this.cellsAcross ** 2);
    for (let i = 0; i < nodes.length; i++) this.starts[this.cellOf(planes[3 * nodes[i]])] = nodes[i];
    this.best = nodes[0];
    // The body only shrinks, and by little from here on, so one grid serves to the end.
    if (planeCount >= LEAST_PLANES_FOR_GRID) this.grid ??= new SupportGrid(spaces, (way) => this.reachAlong(way));
  }

  /** A node that is strictly outside the half-space, or NONE if there is none. */
  nodeOutside(plane: number): number {
    if (this.grid?.liesInside(plane)) return NONE;
    const cell = this.cellOf(plane);
    if (this.starts[cell] !== NONE) this.best = this.starts[cell];
    const found = this.climbTowards(plane);
    this.starts[cell] = found === NONE ? this.best : found;
    return found;
  }

  private climbTowards(plane: number): number {
    const { points } = this;
    for (let node = this.begin(); node !== NONE; node = this.next(node)) {
      const side = points.sideAndRange(node, plane);
      if (side > 0) return node;
      if (side === 0 && points.hasPlane(node, plane)) break;
    }
    return NONE;
  }

  private reachAlong(direction: Float64Array): number {
    const { points } = this;
    const lastStep = this.steps + MOST_STEPS_FOR_GRID;
    let reach = Number.NEGATIVE_INFINITY;
    for (let node = this.begin(); node !== NONE; node = this.next(node)) {
      if (this.steps > lastStep) return Number.POSITIVE_INFINITY;
      points.rangeAlong(node, direction);
      reach = Math.max(reach, points.range[1]);
    }
    return reach;
  }

  private begin(): number {
    this.visitedIn[this.best] = ++this.climbs;
    this.floor = Number.NEGATIVE_INFINITY;
    this.stackHeight = this.slot = this.slotsEnd = 0;
    return this.best;
  }

  /** Takes note of a node whose height is in the points' `range`, and returns the next to look at, or NONE. */
  private next(node: number): number {
    const { neighbours, visitedIn, stack, ceilings, climbs } = this;
    const { range } = this.points;
    this.steps++;
    if (range[0] > this.floor) {
      this.floor = range[0];
      this.best = node;
    }
    if (!(range[1] < this.floor)) {
      stack[this.stackHeight] = node;
      ceilings[this.stackHeight++] = range[1];
    }
    for (;;) {
      while (this.slot < this.slotsEnd) {
        const other = neighbours[this.slot++];
        if (visitedIn[other] === climbs) continue;
        visitedIn[other] = climbs;
        return other;
      }
      if (this.stackHeight === 0) return NONE;
      if (ceilings[--this.stackHeight] < this.floor) continue;
      this.slot = 3 * stack[this.stackHeight];
      this.slotsEnd = this.slot + 3;
    }
  }

  private cellOf(plane: number): number {
    const c = this.points.spaces.coefficients;
    const axis = mainAxis(c, 4 * plane);
    const across = this.cellsAcross;
    // The two lesser components of a unit vector are below 0.71.
    const row = ((c[4 * plane + (axis === 0 ? 1 : 0)] * 0.7 + 0.5) * across) | 0;
    const column = ((c[4 * plane + (axis === 2 ? 1 : 2)] * 0.7 + 0.5) * across) | 0;
    return ((2 * axis + (c[4 * plane + axis] < 0 ? 1 : 0)) * across + row) * across + column;
  }
}

function cellsAcrossFor(nodeCount: number): number {
  return Math.min(Math.ceil(Math.sqrt(nodeCount / 6)), MOST_CELLS_ACROSS);
}
