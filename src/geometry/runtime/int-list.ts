/** A copy of an array with room for at least `length` elements; the array itself if it has that room. */
export function withRoom<List extends Int32Array | Float64Array>(list: List, length: number): List {
  if (length <= list.length) return list;
  const larger = new (list.constructor as new (length: number) => List)(Math.max(length, 2 * list.length));
  larger.set(list);
  return larger;
}

/** The table's entry for each index. A loop is several times faster than `map`. */
export function lookedUp(table: Int32Array, indices: Int32Array): Int32Array {
  const entries = new Int32Array(indices.length);
  for (let i = 0; i < indices.length; i++) entries[i] = table[indices[i]];
  return entries;
}

/** A growing list of 32-bit integers, which keeps its memory when it is emptied. */
export class IntList {
  items: Int32Array = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  push2(a: number, b: number): void {
    this.push(a);
    this.push(b);
  }

  push3(a: number, b: number, c: number): void {
    this.push(a);
    this.push(b);
    this.push(c);
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Valid until the list next changes. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  /** Returns the contents and empties the list. */
  drain(): Int32Array {
    const contents = this.items.slice(0, this.length);
    this.length = 0;
    return contents;
  }
}
