import type { Grid } from './grid';
import type { Bounds } from './surface-mesh';

/**
 * The cells of a base grid, some of them halved along all three axes again and again. Leaves that share a face, an edge
 * or a corner differ by one level at most. They are listed by base cell, and within it depth first with x fastest.
 */
export interface Octree {
  base: Grid;
  /** The level of the smallest leaves that there may be. The base grid's cells have level 0. */
  depth: number;
  /** The grid of that level. Only its planes are ever stored: it can have far more cells than memory holds. */
  finest: Grid;
  /** For each leaf. */
  levels: Uint8Array;
  /** For each leaf, its i, j and k in the grid of its own level. */
  coordinates: Int32Array;
}

/** The index, among the finest planes of an axis, of a leaf's low (`end` = 0) or high (`end` = 1) face. */
export function leafPlane({ depth, levels, coordinates }: Octree, leaf: number, axis: number, end: number): number {
  return (coordinates[3 * leaf + axis] + end) << (depth - levels[leaf]);
}

export function leafBounds(octree: Octree, leaf: number): Bounds {
  const corner = (end: number): number[] =>
    octree.finest.planes.map((planes, axis) => planes[leafPlane(octree, leaf, axis, end)]);
  return [...corner(0), ...corner(1)] as Bounds;
}
