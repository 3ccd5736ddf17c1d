/** Finds the cells of a grid, or the leaves of an octree. The page uses it too, so it imports no geometry. */

/** Places are counted in the finest cells. */
export interface CellLayout {
  counts: number[];
  /** Of an octree: its depth, and the level of each leaf, which in their order tells where each one is. */
  tree?: { depth: number; levels: Uint8Array };
}

/** A cell's first i, j and k, and then its width. */
export type Span = Int32Array;

export interface CellIndex {
  /** The number of cells. */
  readonly size: number;
  /** The cell that covers a place in the grid. */
  find(i: number, j: number, k: number): number;
  spanOf(cell: number, span?: Span): Span;
}

class GridIndex implements CellIndex {
  readonly size: number;

  constructor(private readonly counts: number[]) {
    this.size = counts[0] * counts[1] * counts[2];
  }

  find(i: number, j: number, k: number): number {
    return i + this.counts[0] * (j + this.counts[1] * k);
  }

  spanOf(cell: number, span: Span = new Int32Array(4)): Span {
    const row = Math.floor(cell / this.counts[0]);
    span[0] = cell - row * this.counts[0];
    span[1] = row % this.counts[1];
    span[2] = Math.floor(row / this.counts[1]);
    span[3] = 1;
    return span;
  }
}

class OctreeIndex implements CellIndex {
  readonly size: number;
  private readonly base: GridIndex;
  /** The base cells come first. Each node is a leaf's number, or the complement of the first of its eight children. */
  private readonly nodes: Int32Array;
  private readonly spans: Int32Array;

  constructor(
    counts: number[],
    private readonly depth: number,
    levels: Uint8Array,
  ) {
    this.size = levels.length;
    this.base = new GridIndex(counts.map((count) => count >> depth));
    const nodes = new Int32Array(this.size + (this.size - this.base.size) / 7);
    const spans = new Int32Array(4 * this.size);
    let [leaf, free] = [0, this.base.size];
    const grow = (node: number, level: number, i: number, j: number, k: number): void => {
      const width = 1 << (depth - level);
      if (levels[leaf] === level) {
        spans[4 * leaf] = i * width;
        spans[4 * leaf + 1] = j * width;
        spans[4 * leaf + 2] = k * width;
        spans[4 * leaf + 3] = width;
        nodes[node] = leaf++;
        return;
      }
      const first = free;
      free += 8;
      nodes[node] = ~first;
      for (let c = 0; c < 8; c++) grow(first + c, level + 1, 2 * i + (c & 1), 2 * j + ((c >> 1) & 1), 2 * k + (c >> 2));
    };
    for (let cell = 0, at: Span = new Int32Array(4); cell < this.base.size; cell++) {
      this.base.spanOf(cell, at);
      grow(cell, 0, at[0], at[1], at[2]);
    }
    this.nodes = nodes;
    this.spans = spans;
  }

  find(i: number, j: number, k: number): number {
    const { nodes, depth } = this;
    let node = nodes[this.base.find(i >> depth, j >> depth, k >> depth)];
    for (let bit = depth - 1; node < 0; bit--) {
      node = nodes[~node + ((i >> bit) & 1) + 2 * ((j >> bit) & 1) + 4 * ((k >> bit) & 1)];
    }
    return node;
  }

  spanOf(cell: number, span: Span = new Int32Array(4)): Span {
    for (let i = 0; i < 4; i++) span[i] = this.spans[4 * cell + i];
    return span;
  }
}

export function cellIndexOf({ counts, tree }: CellLayout): CellIndex {
  return tree ? new OctreeIndex(counts, tree.depth, tree.levels) : new GridIndex(counts);
}

/** A cell's low and high corners among the finest planes. */
export function boxOfSpan(planes: ArrayLike<number>[], span: Span): number[] {
  return [0, span[3]].flatMap((reach) => planes.map((list, axis) => list[span[axis] + reach]));
}
