import type { HalfSpaces } from '../exact/half-spaces';
import { nextAxis as nextSlot } from '../exact/orientation';
import { PlanePoints } from '../exact/plane-points';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucket } from '../runtime/buckets';
import { Climber } from './climber';
import { shuffledInRounds } from './shuffle';

const NONE = -1;
/** For each plane so far. Most meshes take fewer than ten; beyond this, waiting from the start is quicker. */
const MOST_STEPS = 32;
const FREE_STEPS = 4096;

/**
 * A convex body as the graph of its nodes and edges. Each plane counts as pushed outward by an infinitesimal, every
 * later one by much more. So the body always has an inside, even when its true shape is flat, and exactly three
 * planes meet in each node: a vertex with more is several nodes in one place.
 */
export interface Skeleton {
  /** The nodes. Seen from outside, the three planes of each run counter-clockwise. */
  points: PlanePoints;
  /** Slot k of a node has the node at the other end of the edge that leaves its plane k. */
  neighbours: Int32Array;
  /** The nodes in use; none if the body is empty. */
  nodes: Int32Array;
}

/**
 * Cuts a box with half-spaces. Each that is still to come waits at one node that it will cut off, and is dropped as
 * soon as there is none. In random order this takes expected time n log n (Clarkson and Shor 1989).
 *
 * It is several times quicker to let each round of planes find its nodes only when its turn comes, by climbing. But
 * climbs can be long, as over the many nodes at the tip of a cone. So they have a budget, which keeps the bound.
 */
class Clipper {
  private readonly points: PlanePoints;
  private readonly neighbours: Int32Array;
  /** For each node, the plane that cut it off, or NONE while it is in use. */
  private readonly cutBy: Int32Array;
  /** For each node, the last plane that visited it on its search for a new place to wait. */
  private readonly visitedBy: Int32Array;
  /** The lists of waiting planes: the first of each node, and the next of each plane. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  /** For each plane, the node that it waits at, or NONE. */
  private readonly waitsAt: Int32Array;
  /** For each plane at the rim of the current cut, the new node that has it in slot 1. */
  private readonly rimNode: Int32Array;
  /** Nodes that can be used again. */
  private readonly spare: Int32Array;
  /** The nodes that the current cut removes, and those that it adds. */
  private readonly cutOff: Int32Array;
  private readonly cap: Int32Array;
  private readonly stack: Int32Array;
  private readonly inUse: Int32Array;
  private readonly climber: Climber;
  private spareCount = 0;
  private nodeCount = 0;

  constructor(
    private readonly spaces: HalfSpaces,
    arena: Arena,
  ) {
    const planes = spaces.count + 6;
    // By Euler's formula there are fewer than two nodes a plane, and a cut adds at most one before it frees any.
    const capacity = 3 * planes;
    this.points = new PlanePoints(spaces, capacity, true, arena);
    this.neighbours = arena.take(Int32Array, 3 * capacity);
    this.cutBy = arena.take(Int32Array, capacity);
    this.visitedBy = arena.take(Int32Array, capacity);
    this.firstWaiting = arena.take(Int32Array, capacity);
    this.spare = arena.take(Int32Array, capacity);
    this.cutOff = arena.take(Int32Array, capacity);
    this.stack = arena.take(Int32Array, capacity);
    this.nextWaiting = arena.take(Int32Array, planes);
    this.waitsAt = arena.take(Int32Array, planes);
    this.rimNode = arena.take(Int32Array, planes);
    this.cap = arena.take(Int32Array, planes);
    this.inUse = arena.take(Int32Array, capacity);
    this.climber = new Climber(this.points, this.neighbours, arena);
  }

  run(rounds: Buckets): Skeleton {
    if (!this.cutByRounds(rounds)) {
      this.makeBox();
      this.findNodes(rounds.items, Number.POSITIVE_INFINITY);
      this.cutAll(rounds.items);
    }
    return { points: this.points, neighbours: this.neighbours, nodes: this.nodesInUse() };
  }

  /** False if the budget has run out. */
  private cutByRounds(rounds: Buckets): boolean {
    this.makeBox();
    for (let round = 0; round + 1 < rounds.starts.length && this.nodeCount > 0; round++) {
      const planes = bucket(rounds, round);
      if (planes.length === 0) continue;
      if (!this.findNodes(planes, FREE_STEPS + MOST_STEPS * rounds.starts[round + 1])) return false;
      this.cutAll(planes);
    }
    return true;
  }

  private findNodes(planes: Int32Array, budget: number): boolean {
    const { climber } = this;
    climber.survey(this.nodesInUse(), planes.length);
    for (let i = 0; i < planes.length; i++) {
      this.wait(planes[i], climber.nodeOutside(planes[i]));
      if (climber.steps > budget) return false;
    }
    return true;
  }

  private cutAll(planes: Int32Array): void {
    for (let i = 0; i < planes.length && this.nodeCount > 0; i++)
      if (this.waitsAt[planes[i]] !== NONE && !this.cut(planes[i])) this.nodeCount = 0;
  }

  private nodesInUse(): Int32Array {
    const { cutBy, inUse } = this;
    let count = 0;
    for (let node = 0; node < this.nodeCount; node++) if (cutBy[node] === NONE) inUse[count++] = node;
    return inUse.subarray(0, count);
  }

  /** Bit k of a corner's number is set at the high end of axis k. */
  private makeBox(): void {
    this.nodeCount = 0;
    this.spareCount = 0;
    for (let corner = 0; corner < 8; corner++) {
      const mirrored = ((corner ^ (corner >> 1) ^ (corner >> 2)) & 1) === 0;
      const axes = mirrored ? [0, 2, 1] : [0, 1, 2];
      const [p, q, r] = axes.map((axis) => this.spaces.boxSide(axis, ((corner >> axis) & 1) === 1));
      this.addNode(p, q, r);
      for (let k = 0; k < 3; k++) this.neighbours[3 * corner + k] = corner ^ (1 << axes[k]);
    }
  }

  private addNode(p: number, q: number, r: number): number {
    const node = this.spareCount > 0 ? this.spare[--this.spareCount] : this.nodeCount++;
    this.points.set(node, p, q, r);
    this.cutBy[node] = NONE;
    this.visitedBy[node] = NONE;
    this.firstWaiting[node] = NONE;
    return node;
  }

  private wait(plane: number, node: number): void {
    this.waitsAt[plane] = node;
    if (node === NONE) return;
    this.nextWaiting[plane] = this.firstWaiting[node];
    this.firstWaiting[node] = plane;
  }

  /** Returns whether anything is left. */
  private cut(plane: number): boolean {
    const cutCount = this.markCutOff(plane);
    if (!this.makeCap(plane, cutCount)) return false;
    const { cutOff, firstWaiting, nextWaiting } = this;
    for (let i = 0; i < cutCount; i++) {
      for (let other = firstWaiting[cutOff[i]]; other !== NONE; ) {
        const next = nextWaiting[other];
        if (other !== plane) this.wait(other, this.findNewNode(other, cutOff[i]));
        other = next;
      }
      this.spare[this.spareCount++] = cutOff[i];
    }
    return true;
  }

  /** Lists the nodes that are strictly outside, which are connected, and returns their number. */
  private markCutOff(plane: number): number {
    const { points, neighbours, cutBy, cutOff } = this;
    let count = 0;
    cutOff[count++] = this.waitsAt[plane];
    cutBy[cutOff[0]] = plane;
    for (let i = 0; i < count; i++) {
      for (let k = 3 * cutOff[i]; k < 3 * cutOff[i] + 3; k++) {
        const node = neighbours[k];
        if (cutBy[node] !== NONE || points.side(node, plane) <= 0) continue;
        cutBy[node] = plane;
        cutOff[count++] = node;
      }
    }
    return count;
  }

  /** Puts a node on every edge that the plane crosses, and joins them in a ring. Returns whether there is any. */
  private makeCap(plane: number, cutCount: number): boolean {
    const { neighbours, cutBy, cutOff, cap, rimNode } = this;
    const { planes } = this.points;
    let capCount = 0;
    for (let i = 0; i < cutCount; i++) {
      const gone = cutOff[i];
      for (let k = 0; k < 3; k++) {
        const kept = neighbours[3 * gone + k];
        if (cutBy[kept] !== NONE) continue;
        const rim = planes[3 * gone + nextSlot(k)];
        const node = this.addNode(plane, rim, planes[3 * gone + nextSlot(nextSlot(k))]);
        neighbours[3 * node] = kept;
        neighbours[slotOf(neighbours, kept, gone)] = node;
        neighbours[3 * gone + k] = node;
        rimNode[rim] = node;
        cap[capCount++] = node;
      }
    }
    for (let i = 0; i < capCount; i++) {
      const next = rimNode[planes[3 * cap[i] + 2]];
      neighbours[3 * cap[i] + 1] = next;
      neighbours[3 * next + 2] = cap[i];
    }
    return capCount > 0;
  }

  /**
   * A node of the new cap that `plane` cuts off, or NONE. If the plane still cuts the body, a path leads from `start`
   * to such a node through nodes that it would have cut off, so a large cap need not be searched.
   */
  private findNewNode(plane: number, start: number): number {
    const { points, neighbours, cutBy, visitedBy, stack } = this;
    let height = 0;
    visitedBy[start] = plane;
    for (let gone = start; ; gone = stack[--height]) {
      for (let k = 3 * gone; k < 3 * gone + 3; k++) {
        const node = neighbours[k];
        if (visitedBy[node] === plane || points.side(node, plane) <= 0) continue;
        if (cutBy[node] === NONE) return node;
        visitedBy[node] = plane;
        stack[height++] = node;
      }
      if (height === 0) return NONE;
    }
  }
}

/** Where `value` stands among the three entries that `table` has for a node. */
export function slotOf(table: Int32Array, node: number, value: number): number {
  return table[3 * node] === value ? 3 * node : table[3 * node + 1] === value ? 3 * node + 1 : 3 * node + 2;
}

/** The part of the box that lies in all the half-spaces. Its arrays are in the arena. */
export function clipBox(spaces: HalfSpaces, arena: Arena): Skeleton {
  return new Clipper(spaces, arena).run(shuffledInRounds(spaces.count, arena));
}
