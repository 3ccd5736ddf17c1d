import type { Grid } from '../mesh/grid';

/**
 * A grid with a layer of unbounded cells round it, so that every point is in some cell. Slab s of an axis lies between
 * its planes s and s + 1; the grid's own slabs are 1 to n. A cell's key is its index in this larger grid.
 */
export interface PaddedGrid {
  /** The grid's planes, between −∞ and ∞. */
  planes: Float64Array[];
  /** The step in key along x, y and z, and then the number of keys. */
  strides: number[];
}

export function padGrid(grid: Grid): PaddedGrid {
  const strides = [1];
  const planes = grid.planes.map((inner, axis) => {
    const padded = new Float64Array(inner.length + 2);
    padded[0] = -Infinity;
    padded.set(inner, 1);
    padded[inner.length + 1] = Infinity;
    strides.push(strides[axis] * (inner.length + 1));
    return padded;
  });
  return { planes, strides };
}

export function keyOf({ strides }: PaddedGrid, cell: Int32Array): number {
  return cell[0] + strides[1] * cell[1] + strides[2] * cell[2];
}

export function slabOfKey({ strides }: PaddedGrid, key: number, axis: number): number {
  return ((key % strides[axis + 1]) / strides[axis]) | 0;
}

/** A coordinate's place among padded planes: level 2s is on plane s, and level 2s + 1 is strictly inside slab s. */
export function levelOf(planes: Float64Array, x: number): number {
  const top = planes.length - 2;
  const evenly = 1 + ((x - planes[1]) / (planes[top] - planes[1])) * (top - 1);
  let slab = Math.min(Math.max(evenly, 0), top) | 0;
  if (x < planes[slab] || x >= planes[slab + 1]) {
    slab = 0;
    for (let beyond = top + 1; beyond - slab > 1; ) {
      const middle = (slab + beyond) >> 1;
      if (x < planes[middle]) beyond = middle;
      else slab = middle;
    }
  }
  return x === planes[slab] ? 2 * slab : 2 * slab + 1;
}

/** The bit that stands for a cell's low face on an axis. */
export function lowFace(axis: number): number {
  return 1 << (2 * axis);
}

export function highFace(axis: number): number {
  return 2 << (2 * axis);
}
