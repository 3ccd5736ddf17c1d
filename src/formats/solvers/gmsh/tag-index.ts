/** A table is used while it is at most this many times as long as the list of tags. */
const MOST_SPREAD = 8;

/** Finds the position of a tag. Tags are labels: they may have gaps of any size, and come in any order. */
export class TagIndex {
  private readonly lowest: number;
  /** Only for tags that are far apart. */
  private readonly sorted?: Float64Array;
  private readonly positions: Int32Array;

  /** Of equal tags, the first is found. */
  constructor(tags: Float64Array) {
    this.lowest = tags.reduce((a, b) => Math.min(a, b), tags[0] ?? 0);
    const spread = tags.reduce((a, b) => Math.max(a, b), this.lowest) - this.lowest + 1;
    if (spread > MOST_SPREAD * (tags.length + 1)) this.sorted = tags.slice().sort();
    this.positions = new Int32Array(this.sorted ? tags.length : spread).fill(-1);
    for (let i = tags.length - 1; i >= 0; i--) this.positions[this.slotOf(tags[i])] = i;
  }

  /** −1 if there is no such tag. */
  find(tag: number): number {
    const slot = this.slotOf(tag);
    return slot >= 0 && slot < this.positions.length ? this.positions[slot] : -1;
  }

  private slotOf(tag: number): number {
    const { sorted } = this;
    if (!sorted) return tag - this.lowest;
    let low = 0;
    for (let high = sorted.length - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < tag) low = middle + 1;
      else high = middle;
    }
    return sorted[low] === tag ? low : -1;
  }
}
