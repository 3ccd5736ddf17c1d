/** Structured grids: their points, and their cells where those are needed one by one. */
import { malformed } from '../source';
import { ofOneType } from './cell-list';
import { LINE, QUAD, SHAPE_TYPES, VERTEX } from './cell-types';
import type { CellList, Extent, Refuse } from './dataset';

export const AXES = [0, 1, 2];
/** Row by row. */
export const NO_ROTATION = [1, 0, 0, 0, 1, 0, 0, 0, 1];

const TYPE_BY_DIMENSION = [VERTEX, LINE, QUAD, SHAPE_TYPES.hexahedron];
/** For each corner of a hexahedron, a bit for each axis. A quad has the first four, and a line the first two. */
const CORNER_STEPS = [0b000, 0b001, 0b011, 0b010, 0b100, 0b101, 0b111, 0b110];

/** From the first and the last point on each axis. VTK writes an empty grid as 0 to −1. */
export function extentOf(bounds: ArrayLike<number>, refuse: Refuse): Extent {
  if (!Array.from(bounds).every((bound) => bound === (bound | 0)))
    refuse(malformed("The grid's extent is not made of whole numbers of 32 bits."));
  const counts = AXES.map((axis) => bounds[2 * axis + 1] - bounds[2 * axis] + 1);
  if (counts.some((count) => count < 0)) refuse(malformed("The grid's extent ends before it starts."));
  return { first: AXES.map((axis) => bounds[2 * axis]), counts: counts.includes(0) ? [0, 0, 0] : counts };
}

export function pointTotal({ counts }: Extent): number {
  return counts[0] * counts[1] * counts[2];
}

/** An axis with one point has one layer of cells, which are flat. */
export function cellExtent({ first, counts }: Extent): Extent {
  return { first, counts: counts.map((count) => (count > 1 ? count - 1 : count)) };
}

export function cellTotal(extent: Extent): number {
  return pointTotal(cellExtent(extent));
}

export function gridDimension({ counts }: Extent): number {
  return counts.filter((count) => count > 1).length;
}

export function rectilinearPositions([xs, ys, zs]: Float64Array[]): Float64Array {
  const positions = new Float64Array(3 * xs.length * ys.length * zs.length);
  let at = 0;
  for (const z of zs)
    for (const y of ys)
      for (const x of xs) {
        positions[at++] = x;
        positions[at++] = y;
        positions[at++] = z;
      }
  return positions;
}

/** `origin` is the place of index 0, which the extent need not hold. */
export function imagePositions(
  { first, counts }: Extent,
  origin: ArrayLike<number>,
  spacing: ArrayLike<number>,
  direction: ArrayLike<number>,
): Float64Array {
  const steps = AXES.map((axis) => new Float64Array(counts[axis]).map((_, i) => (first[axis] + i) * spacing[axis]));
  const positions = rectilinearPositions(steps);
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    for (let row = 0; row < 3; row++)
      positions[at + row] =
        origin[row] + (direction[3 * row] * x + direction[3 * row + 1] * y + direction[3 * row + 2] * z);
  }
  return positions;
}

/** For each item of `part`, in its order, the item's index in `whole`. */
export function indicesWithin(part: Extent, whole: Extent): Uint32Array {
  const indices = new Uint32Array(pointTotal(part));
  const [x, y, z] = AXES.map((axis) => part.first[axis] - whole.first[axis]);
  let at = 0;
  for (let k = 0; k < part.counts[2]; k++)
    for (let j = 0; j < part.counts[1]; j++) {
      const row = x + whole.counts[0] * (y + j + whole.counts[1] * (z + k));
      for (let i = 0; i < part.counts[0]; i++) indices[at++] = row + i;
    }
  return indices;
}

export function listedCells(extent: Extent): CellList {
  const { counts } = extent;
  const strides = [1, counts[0], counts[0] * counts[1]].filter((_, axis) => counts[axis] > 1);
  const offsets = CORNER_STEPS.slice(0, 2 ** strides.length).map((steps) =>
    strides.reduce((sum, stride, axis) => sum + ((steps >> axis) & 1) * stride, 0),
  );
  const firstCorners = indicesWithin(cellExtent(extent), extent);
  const corners = new Uint32Array(offsets.length * firstCorners.length);
  let at = 0;
  for (const first of firstCorners) for (const offset of offsets) corners[at++] = first + offset;
  const starts = new Uint32Array(firstCorners.length + 1).map((_, cell) => cell * offsets.length);
  return ofOneType(TYPE_BY_DIMENSION[strides.length], { starts, corners });
}
