import type { Polygons } from '../mesh/polygons';
import { accumulate } from '../runtime/buckets';
import { loopSense } from './loops';

function lowestCorner({ starts, corners }: Polygons, loop: number): number {
  let lowest = corners[starts[loop]];
  for (let i = starts[loop] + 1; i < starts[loop + 1]; i++) if (corners[i] < lowest) lowest = corners[i];
  return lowest;
}

/** Spreads an id over 31 bits, so that sums of different ids differ. */
export function scatter(id: number): number {
  const mixed = Math.imul(id + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 1;
}

function hashOf({ starts, corners }: Polygons, loop: number): number {
  let hash = 0;
  for (let i = starts[loop]; i < starts[loop + 1]; i++) hash = (hash + scatter(corners[i])) | 0;
  return hash >>> 2;
}

/**
 * Finds equal loops. Each point has a small hash table for the loops whose lowest corner it is: neighbouring cells
 * then touch neighbouring memory, and a point with very many faces costs no more for each than any other.
 */
export class LoopIndex {
  /** For each loop, the first that has the same corners in the same or the opposite order. */
  readonly firsts: Int32Array;
  /** For each loop, 1 if it runs against that first one. */
  readonly opposed: Uint8Array;
  private readonly tableStarts: Int32Array;
  private readonly slots: Int32Array;
  private sense = 0;

  constructor(
    private readonly loops: Polygons,
    pointCount: number,
  ) {
    const count = loops.starts.length - 1;
    this.tableStarts = new Int32Array(pointCount + 1);
    for (let loop = 0; loop < count; loop++) this.tableStarts[lowestCorner(loops, loop) + 1] += 2;
    accumulate(this.tableStarts);
    this.slots = new Int32Array(2 * count).fill(-1);
    this.firsts = new Int32Array(count);
    this.opposed = new Uint8Array(count);
    for (let loop = 0; loop < count; loop++) {
      const slot = this.slotOf(loops, loop);
      if (this.slots[slot] < 0) this.slots[slot] = loop;
      else if (this.sense < 0) this.opposed[loop] = 1;
      this.firsts[loop] = this.slots[slot];
    }
  }

  /** The first indexed loop that equals one of another list, or −1. */
  find(others: Polygons, loop: number): number {
    const slot = this.slotOf(others, loop);
    return slot < 0 ? -1 : this.slots[slot];
  }

  private slotOf(list: Polygons, loop: number): number {
    const point = lowestCorner(list, loop);
    const start = this.tableStarts[point];
    const end = this.tableStarts[point + 1];
    if (!(end > start)) return -1;
    let slot = start + (hashOf(list, loop) % (end - start));
    while (this.slots[slot] >= 0) {
      this.sense = loopSense(list, loop, this.loops, this.slots[slot]);
      if (this.sense !== 0) break;
      if (++slot === end) slot = start;
    }
    return slot;
  }
}

/** A sum over a loop's edges in which an edge and its reverse cancel, so that closed surfaces sum to 0. */
export function loopChecksum(corners: ArrayLike<number>, start: number, end: number): number {
  let sum = 0;
  for (let i = start, from = corners[end - 1]; i < end; from = corners[i++])
    sum = (sum + scatter(from + scatter(corners[i])) - scatter(corners[i] + scatter(from))) | 0;
  return sum;
}
