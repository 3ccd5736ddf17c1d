/** The second pass: walking each column of cells, the pieces' shadows add up to the solid's section. */
import { withRoom } from '../runtime/int-list';
import { addToSum, setSum, valueOfSum } from '../runtime/sum';
import type { SummedCells } from './cell-sums';
import { CellTable } from './cell-table';
import { CUT, doubleWall, highFace, lowFace, solidBeyond, WALL_SHIFT } from './padded-grid';

/** A cut cell's alpha stays strictly between 0 and 1. The least is also a normal number in single precision. */
const LEAST_CUT = 2 ** -126;
const MOST_CUT = 1 - 2 ** -53;

export function clampShare(share: number): number {
  return Math.max(0, Math.min(share, 1));
}

export function clampCut(alpha: number): number {
  return Math.max(LEAST_CUT, Math.min(alpha, MOST_CUT));
}

/** Walks the columns along one axis. It keeps only the columns that it has met, so cells may come in batches. */
export class ColumnSweep {
  private readonly columns = new CellTable();
  private sections = new Float64Array(2048);
  /** For each column, the slab and the flags of its last cell. */
  private lastCells = new Int32Array(2048);

  constructor(private readonly axis: number) {}

  restart(): void {
    this.sections.fill(0, 0, 2 * this.columns.count);
    this.lastCells.fill(0, 0, 2 * this.columns.count);
    this.columns.clear();
  }

  /** Replaces each cell's shadow by the share of its low face, and flags the cells beyond which the column is solid. */
  pass({ slabs, flags, sums }: SummedCells): void {
    const { axis } = this;
    const [along, u, v] = [slabs[axis], slabs[(axis + 1) % 3], slabs[(axis + 2) % 3]];
    const [low, high, beyond] = [lowFace(axis), highFace(axis), solidBeyond(axis)];
    const values = sums[1 + axis];
    for (let cell = 0; cell < flags.length; cell++) {
      const column = this.columnAt(u[cell], v[cell]);
      const { sections, lastCells } = this;
      const below = lastCells[2 * column] === along[cell] - 1 ? lastCells[2 * column + 1] : 0;
      // Unless the surface reaches a face from both sides, it is whole or empty, and rounding gives its exact share.
      if (!(below & high && flags[cell] & low)) setSum(sections, column, Math.round(valueOfSum(sections, column)));
      if ((below >> WALL_SHIFT) & high && (flags[cell] >> WALL_SHIFT) & low) flags[cell] |= doubleWall(axis);
      const shadow = values[cell];
      values[cell] = valueOfSum(sections, column);
      addToSum(sections, column, -shadow);
      if (valueOfSum(sections, column) > 0.5) flags[cell] |= beyond;
      lastCells[2 * column] = along[cell];
      lastCells[2 * column + 1] = flags[cell];
    }
  }

  private columnAt(u: number, v: number): number {
    const column = this.columns.add(u, v, 0);
    if (2 * column === this.sections.length) {
      this.sections = withRoom(this.sections, 2 * column + 2);
      this.lastCells = withRoom(this.lastCells, 2 * column + 2);
    }
    return column;
  }
}

/** Turns each cell's volume into its alpha. It needs the x faces just as the sweep left them. */
export function finishVolumes({ flags, sums: [volumes, lowFaces] }: SummedCells): void {
  for (let cell = 0; cell < flags.length; cell++) {
    const alpha = lowFaces[cell] - volumes[cell];
    volumes[cell] = flags[cell] & CUT ? clampCut(alpha) : clampShare(Math.round(alpha));
  }
}
