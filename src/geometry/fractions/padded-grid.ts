import type { Grid } from '../mesh/grid';

/**
 * A grid with a layer of unbounded cells round it, so that every point is in some cell. Slab s of an axis lies between
 * its planes s and s + 1; the grid's own slabs are 1 to n.
 */
export interface PaddedGrid {
  /** The grid's planes, between −∞ and ∞. */
  planes: Float64Array[];
}

/** Slabs along z, both ends included. */
export type Layers = [bottom: number, top: number];

export function padGrid(grid: Grid): PaddedGrid {
  const planes = grid.planes.map((inner) => {
    const padded = new Float64Array(inner.length + 2);
    padded[0] = -Infinity;
    padded.set(inner, 1);
    padded[inner.length + 1] = Infinity;
    return padded;
  });
  return { planes };
}

/** The number of the grid's own slabs on an axis. */
export function innerSlabs({ planes }: PaddedGrid, axis: number): number {
  return planes[axis].length - 3;
}

/**
 * For each axis, the reciprocal of each slab's width. In units of the cell nothing overflows, and a cell of the padding
 * flattens its pieces along its unbounded axis.
 */
export function scalesOf({ planes }: PaddedGrid): Float64Array[] {
  return planes.map((axis) => axis.subarray(1).map((high, slab) => 1 / (high - axis[slab])));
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

/** Bits 0 to 5 of a cell's flags are the faces whose interior a piece reaches, by a side or by lying in it. */
export const CUT = 1 << 6;
/** Shifted by this, a face's bit says that a wall lies in it and faces the cell. */
export const WALL_SHIFT = 7;

/** The flag, set by the sweep along an axis, of a cell whose high face is mostly solid. */
export function solidBeyond(axis: number): number {
  return (1 << 13) << axis;
}

/** The flag, set by the same sweep, of a cell whose low face has walls that look both ways. */
export function doubleWall(axis: number): number {
  return (1 << 16) << axis;
}
