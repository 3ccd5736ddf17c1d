/** The second pass: walking each column of cells, the pieces' shadows add up to the solid's section. */
import type { Arena } from '../runtime/arena';
import { addToSum, setSum, valueOfSum } from '../runtime/sum';
import { highFace, lowFace, type PaddedGrid } from './padded-grid';
import { CUT, type SurfaceCells, solidBeyond, WALL_SHIFT } from './surface-cells';

/** A cut cell's alpha stays strictly between 0 and 1. The least is also a normal number in single precision. */
const LEAST_CUT = 2 ** -126;
const MOST_CUT = 1 - 2 ** -53;

/** The low face of cell `index` among `cells`. */
export interface CellFace {
  cells: SurfaceCells;
  index: number;
}

export function clampShare(share: number): number {
  return Math.max(0, Math.min(share, 1));
}

/**
 * Replaces each cell's shadow along an axis by the share of its low face, and flags the cells beyond which the column
 * is solid. Returns the faces with walls that look both ways, where the share still counts any overlap twice.
 */
export function sweep(chunks: SurfaceCells[], { strides }: PaddedGrid, axis: number, arena: Arena): CellFace[] {
  const step = strides[axis];
  const span = strides[axis + 1];
  const columns = (strides[3] / span) * step;
  const [low, high, beyond] = [lowFace(axis), highFace(axis), solidBeyond(axis)];
  const doubleWalls: CellFace[] = [];
  arena.scope(() => {
    const sections = arena.filled(Float64Array, 2 * columns);
    const lastKeys = arena.take(Int32Array, columns);
    const lastFlags = arena.filled(Uint16Array, columns);
    for (const cells of chunks) {
      const { keys, flags } = cells;
      const values = cells.faces[axis];
      for (let index = 0; index < keys.length; index++) {
        const key = keys[index];
        const column = (key % step) + step * ((key / span) | 0);
        const below = lastKeys[column] === key - step ? lastFlags[column] : 0;
        // Unless the surface reaches a face from both sides, it is whole or empty, and rounding gives its exact share.
        if (!(below & high && flags[index] & low)) setSum(sections, column, Math.round(valueOfSum(sections, column)));
        if ((below >> WALL_SHIFT) & high && (flags[index] >> WALL_SHIFT) & low) doubleWalls.push({ cells, index });
        const shadow = values[index];
        values[index] = valueOfSum(sections, column);
        addToSum(sections, column, -shadow);
        if (valueOfSum(sections, column) > 0.5) flags[index] |= beyond;
        lastKeys[column] = key;
        lastFlags[column] = flags[index];
      }
    }
  });
  return doubleWalls;
}

/** Turns each cell's volume into its alpha. It needs the x faces just as the sweep left them. */
export function finishVolumes({ flags, volumes, faces }: SurfaceCells): void {
  for (let index = 0; index < flags.length; index++) {
    const alpha = faces[0][index] - volumes[index];
    volumes[index] =
      flags[index] & CUT ? Math.max(LEAST_CUT, Math.min(alpha, MOST_CUT)) : clampShare(Math.round(alpha));
  }
}
