const SMALLEST_BLOCK = 1 << 22;

interface ArrayType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): View;
}

/**
 * Shared working memory that is kept from job to job. Fresh pages cost more than most passes over them, and shared
 * buffers are collected late, so large temporaries come from here. An array is valid until its `scope` ends or the
 * job does: copy what must outlive that.
 */
export class Arena {
  private readonly blocks: SharedArrayBuffer[] = [];
  private readonly used: number[] = [];

  /** Bytes held, in use or not. */
  get capacity(): number {
    return this.blocks.reduce((sum, block) => sum + block.byteLength, 0);
  }

  /** An array with arbitrary contents, for callers that write every element they read. */
  take<View>(type: ArrayType<View>, length: number): View {
    const bytes = Math.ceil((length * type.BYTES_PER_ELEMENT) / 64) * 64;
    let block = this.blocks.findIndex((buffer, i) => buffer.byteLength - this.used[i] >= bytes);
    if (block < 0) {
      block = this.blocks.length;
      this.blocks.push(new SharedArrayBuffer(Math.max(bytes, SMALLEST_BLOCK, Math.ceil(this.capacity / 128) * 64)));
      this.used.push(0);
    }
    const view = new type(this.blocks[block], this.used[block], length);
    this.used[block] += bytes;
    return view;
  }

  filled<View extends { fill(value: number): View }>(type: ArrayType<View>, length: number, value = 0): View {
    return this.take(type, length).fill(value);
  }

  /** For an array that other threads are to read. */
  copyOf<View extends Uint32Array | Int32Array | Float64Array>(array: View): View {
    const copy = this.take(array.constructor as unknown as ArrayType<View>, array.length);
    copy.set(array);
    return copy;
  }

  /** Reuses everything that was taken. */
  clear(): void {
    this.used.fill(0);
  }

  /** Runs `work`, then reuses whatever it took. */
  scope<Result>(work: () => Result): Result {
    const before = this.used.slice();
    try {
      return work();
    } finally {
      for (let i = 0; i < this.used.length; i++) this.used[i] = before[i] ?? 0;
    }
  }
}
