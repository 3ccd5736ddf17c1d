import { withRoom } from './int-list';

const SMALLEST = 16;

/** Numbers the distinct tuples of integers, from 0, in the order in which they first come. */
export class TupleTable {
  count = 0;
  /** The tuples, one after the other. */
  keys: Int32Array;
  /** Write a tuple here, and call `idOfKey`. */
  readonly key: Int32Array;
  private slots: Int32Array = new Int32Array(SMALLEST).fill(-1);
  private mask = SMALLEST - 1;

  constructor(readonly width: number) {
    this.key = new Int32Array(width);
    this.keys = new Int32Array(SMALLEST * width);
  }

  /** Forgets all tuples, at a cost that follows the number expected next. */
  reset(expected: number): void {
    this.count = 0;
    this.resize(expected);
  }

  /** Of an edge, in either direction. Its key has the lower end first. */
  idOfEdge(a: number, b: number): number {
    this.key[0] = Math.min(a, b);
    this.key[1] = Math.max(a, b);
    return this.idOfKey();
  }

  idOfKey(): number {
    const { key, width } = this;
    const slot = this.slotOf(key, 0);
    if (this.slots[slot] >= 0) return this.slots[slot];
    const id = this.count++;
    this.keys = withRoom(this.keys, width * this.count);
    for (let k = 0; k < width; k++) this.keys[width * id + k] = key[k];
    this.slots[slot] = id;
    if (2 * this.count > this.mask) this.resize(2 * this.count);
    return id;
  }

  private slotOf(source: Int32Array, at: number): number {
    const { keys, slots, mask, width } = this;
    let hash = 0;
    for (let k = 0; k < width; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ source[at + k], 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] < 0) return slot;
      let k = 0;
      while (k < width && keys[width * slots[slot] + k] === source[at + k]) k++;
      if (k === width) return slot;
    }
  }

  private resize(expected: number): void {
    const size = Math.max(SMALLEST, 1 << (32 - Math.clz32(2 * expected)));
    if (size > this.slots.length) this.slots = new Int32Array(size);
    this.slots.fill(-1, 0, size);
    this.mask = size - 1;
    for (let id = 0; id < this.count; id++) this.slots[this.slotOf(this.keys, this.width * id)] = id;
  }
}
