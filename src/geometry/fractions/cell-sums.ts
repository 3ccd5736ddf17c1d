import type { Arena } from '../runtime/arena';
import { withRoom } from '../runtime/int-list';
import { addToSum, valueOfSum } from '../runtime/sum';
import { CellTable, type Slabs } from './cell-table';

/** Cells in the order of their indices. */
export interface SummedCells {
  slabs: Slabs;
  flags: Int32Array;
  /** An array for each kind of sum. */
  sums: Float64Array[];
}

/** Some sums and a word of flags for each cell that is given any. */
export class CellSums {
  private readonly table = new CellTable();
  private flags = new Int32Array(1024);
  private sums: Float64Array;

  constructor(private readonly width: number) {
    this.sums = new Float64Array(2 * width * this.flags.length);
  }

  get count(): number {
    return this.table.count;
  }

  /** Sets flags of a cell, and returns the index of its first sum. */
  mark(i: number, j: number, k: number, flags: number): number {
    const slot = this.table.add(i, j, k);
    if (slot === this.flags.length) {
      this.flags = withRoom(this.flags, slot + 1);
      this.sums = withRoom(this.sums, 2 * this.width * this.flags.length);
    }
    this.flags[slot] |= flags;
    return this.width * slot;
  }

  add(index: number, term: number): void {
    addToSum(this.sums, index, term);
  }

  value(index: number): number {
    return valueOfSum(this.sums, index);
  }

  /** Hands over the cells, and is then empty. */
  drain(): SummedCells {
    const order = this.table.sorted();
    const flags = new Int32Array(order.length);
    for (let i = 0; i < order.length; i++) flags[i] = this.flags[order[i]];
    const slabs: Slabs = [this.slabsOf(order, 0), this.slabsOf(order, 1), this.slabsOf(order, 2)];
    const sums = Array.from({ length: this.width }, (_, kind) => this.sumsOf(order, kind));
    this.flags.fill(0, 0, order.length);
    this.sums.fill(0, 0, 2 * this.width * order.length);
    this.table.clear();
    return { slabs, flags, sums };
  }

  private slabsOf(order: Int32Array, axis: number): Int32Array {
    const { cells } = this.table;
    const slabs = new Int32Array(order.length);
    for (let i = 0; i < order.length; i++) slabs[i] = cells[3 * order[i] + axis];
    return slabs;
  }

  private sumsOf(order: Int32Array, kind: number): Float64Array {
    const { sums, width } = this;
    const values = new Float64Array(order.length);
    for (let i = 0; i < order.length; i++) values[i] = valueOfSum(sums, width * order[i] + kind);
    return values;
  }
}

function joinInto<List extends Int32Array | Float64Array>(all: List, lists: List[]): List {
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** In the arena. There is at least one chunk. */
export function joinCells(chunks: SummedCells[], arena: Arena): SummedCells {
  const count = chunks.reduce((sum, { flags }) => sum + flags.length, 0);
  const integers = (pick: (cells: SummedCells) => Int32Array): Int32Array =>
    joinInto(arena.take(Int32Array, count), chunks.map(pick));
  const sumsOf = (kind: number): Float64Array[] => chunks.map(({ sums }) => sums[kind]);
  return {
    slabs: chunks[0].slabs.map((_, axis) => integers(({ slabs }) => slabs[axis])) as Slabs,
    flags: integers(({ flags }) => flags),
    sums: chunks[0].sums.map((_, kind) => joinInto(arena.take(Float64Array, count), sumsOf(kind))),
  };
}
