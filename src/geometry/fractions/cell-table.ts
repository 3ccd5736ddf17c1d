import { withRoom } from '../runtime/int-list';

const FIRST_CAPACITY = 1024;

/** The slab of each of some cells along x, y and z. */
export type Slabs = [i: Int32Array, j: Int32Array, k: Int32Array];

/** Numbers cells in the order in which they are added. Its memory follows their count, whatever the grid's size. */
export class CellTable {
  count = 0;
  /** i, j, k of each cell. */
  cells = new Int32Array(3 * FIRST_CAPACITY);
  /** Open addressing, at most half full. An entry is a cell's number plus one. */
  private entries = new Int32Array(2 * FIRST_CAPACITY);
  private shift = Math.clz32(2 * FIRST_CAPACITY) + 1;

  /** −1 if it was never added. */
  find(i: number, j: number, k: number): number {
    return this.entries[this.placeOf(i, j, k)] - 1;
  }

  /** The cell's number, whether it is new or not. */
  add(i: number, j: number, k: number): number {
    const place = this.placeOf(i, j, k);
    const known = this.entries[place];
    if (known > 0) return known - 1;
    const number = this.count++;
    this.cells[3 * number] = i;
    this.cells[3 * number + 1] = j;
    this.cells[3 * number + 2] = k;
    this.entries[place] = number + 1;
    if (2 * this.count === this.entries.length) this.grow();
    return number;
  }

  clear(): void {
    this.entries.fill(0);
    this.count = 0;
  }

  /** The cells' numbers in the order of their indices: by k, then j, then i. */
  sorted(): Int32Array {
    let order = new Int32Array(this.count);
    let spare = new Int32Array(this.count);
    for (let number = 0; number < order.length; number++) order[number] = number;
    for (let axis = 0; axis < 3 && order.length > 0; axis++) {
      sortAlong(this.cells, axis, order, spare);
      [order, spare] = [spare, order];
    }
    return order;
  }

  private placeOf(i: number, j: number, k: number): number {
    const { entries, cells } = this;
    const mask = entries.length - 1;
    let place = (Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca77) + Math.imul(k, 0xc2b2ae3d)) >>> this.shift;
    for (;;) {
      const at = 3 * entries[place] - 3;
      if (at < 0 || (cells[at] === i && cells[at + 1] === j && cells[at + 2] === k)) return place;
      place = (place + 1) & mask;
    }
  }

  private grow(): void {
    const cells = withRoom(this.cells, 6 * this.count);
    this.cells = cells;
    this.entries = new Int32Array(4 * this.count);
    this.shift--;
    for (let number = 0; number < this.count; number++)
      this.entries[this.placeOf(cells[3 * number], cells[3 * number + 1], cells[3 * number + 2])] = number + 1;
  }
}

/** A stable counting sort. */
function sortAlong(cells: Int32Array, axis: number, order: Int32Array, result: Int32Array): void {
  let lowest = cells[axis];
  let highest = lowest;
  for (let at = axis; at < 3 * order.length; at += 3) {
    lowest = Math.min(lowest, cells[at]);
    highest = Math.max(highest, cells[at]);
  }
  const starts = new Int32Array(highest - lowest + 2);
  for (let at = axis; at < 3 * order.length; at += 3) starts[cells[at] - lowest + 1]++;
  for (let slab = 1; slab < starts.length; slab++) starts[slab] += starts[slab - 1];
  for (let i = 0; i < order.length; i++) result[starts[cells[3 * order[i] + axis] - lowest]++] = order[i];
}
