import type { PlanePoints } from '../exact/plane-points';
import type { Arena } from '../runtime/arena';

const NONE = -1;
/** Along a side of the cube of directions. More cells would miss the cache as often as the steps that they save. */
const MOST_CELLS_ACROSS = 256;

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
  /** For each cell of a cube of directions, a node that is about the highest that way, or NONE. */
  private readonly starts: Int32Array;
  private cellsAcross = 1;
  private lastEnd = 0;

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

  /** To be called whenever the body has changed, with the nodes that it now has. */
  survey(nodes: Int32Array): void {
    this.cellsAcross = cellsAcrossFor(nodes.length);
    this.starts.fill(NONE, 0, 6 * this.cellsAcross ** 2);
    for (let i = 0; i < nodes.length; i++) this.starts[this.cellOf(this.points.planes[3 * nodes[i]])] = nodes[i];
    this.lastEnd = nodes[0];
  }

  /** A node that is strictly outside the half-space, or NONE if there is none. */
  nodeOutside(plane: number): number {
    const cell = this.cellOf(plane);
    if (this.starts[cell] !== NONE) this.lastEnd = this.starts[cell];
    const found = this.climb(plane);
    this.starts[cell] = this.lastEnd;
    return found ? this.lastEnd : NONE;
  }

  /** Moves `lastEnd` up, and returns whether it has come outside. */
  private climb(plane: number): boolean {
    const { points, neighbours, visitedIn, stack, ceilings } = this;
    const { range } = points;
    const climb = ++this.climbs;
    let floor = Number.NEGATIVE_INFINITY;
    let height = 0;
    let slot = 0;
    let end = 0;
    for (let node = this.lastEnd; ; node = neighbours[slot++]) {
      if (visitedIn[node] !== climb) {
        visitedIn[node] = climb;
        this.steps++;
        const side = points.sideAndRange(node, plane);
        if (side > 0 || range[0] > floor) {
          floor = range[0];
          this.lastEnd = node;
        }
        if (side > 0) return true;
        if (side === 0 && points.hasPlane(node, plane)) return false;
        if (!(range[1] < floor)) {
          stack[height] = node;
          ceilings[height++] = range[1];
        }
      }
      if (slot < end) continue;
      while (height > 0 && ceilings[height - 1] < floor) height--;
      if (height === 0) return false;
      slot = 3 * stack[--height];
      end = slot + 3;
    }
  }

  private cellOf(plane: number): number {
    const c = this.points.spaces.coefficients;
    const x = c[4 * plane];
    const y = c[4 * plane + 1];
    const z = c[4 * plane + 2];
    const axis = Math.abs(x) > Math.abs(y) && Math.abs(x) > Math.abs(z) ? 0 : Math.abs(y) > Math.abs(z) ? 1 : 2;
    const across = this.cellsAcross;
    // The two lesser components of a unit vector are below 0.71.
    const row = (((axis === 0 ? y : x) * 0.7 + 0.5) * across) | 0;
    const column = (((axis === 2 ? y : z) * 0.7 + 0.5) * across) | 0;
    return ((2 * axis + (c[4 * plane + axis] < 0 ? 1 : 0)) * across + row) * across + column;
  }
}

function cellsAcrossFor(nodeCount: number): number {
  return Math.min(Math.ceil(Math.sqrt(nodeCount / 6)), MOST_CELLS_ACROSS);
}
