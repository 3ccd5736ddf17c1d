import { IntList } from '../runtime/int-list';
import { addToSum, valueOfSum } from '../runtime/sum';
import { CellTable, type Slabs } from './cell-table';
import type { Cutting } from './layer-jobs';
import { CUT, innerSlabs, solidBeyond } from './padded-grid';

/** What `locate` says of a cell that holds no surface. Its alpha and its betas are all 0, or all 1. */
export const EMPTY = -1;
export const FULL = -2;

export interface Totals {
  /** Summed over the cells. */
  volume: number;
  fullCells: number;
  cutCells: number;
}

/**
 * A solid's fractions in some layers of a grid, stored in proportion to its surface: values for the cells that hold
 * some of it, in the order of their indices. Cells of the padding, and of the next layer, are among them. Between two
 * of them in a row, the cells are all full or all empty.
 */
export class SparseFractions {
  /** The low and high faces along x, y and z, if they were asked for. */
  betas: Float64Array[] = [];
  /** The same, but where two walls overlap both count, as they do in any integral over the surface. */
  sections: Float64Array[] = [];
  private readonly nx: number;
  private readonly ny: number;
  private rows?: { table: CellTable; starts: Int32Array };

  constructor(
    readonly cutting: Cutting,
    readonly slabs: Slabs,
    readonly flags: Int32Array,
    readonly alpha: Float64Array,
  ) {
    this.nx = innerSlabs(cutting.grid, 0);
    this.ny = innerSlabs(cutting.grid, 1);
  }

  /** Whether a stored cell is one of those asked for. */
  isOwn(cell: number): boolean {
    return this.slabs[0][cell] > 0 && this.isInOwnRow(cell);
  }

  isCut(cell: number): boolean {
    return (this.flags[cell] & CUT) !== 0 && this.isOwn(cell);
  }

  /** The number of full cells that follow a stored cell in its row, of those asked for. */
  fullAfter(cell: number): number {
    if (!(this.flags[cell] & solidBeyond(0)) || !this.isInOwnRow(cell)) return 0;
    const i = this.slabs[0];
    const j = this.slabs[1];
    const k = this.slabs[2];
    const next = cell + 1;
    return (next < i.length && j[next] === j[cell] && k[next] === k[cell] ? i[next] - 1 : this.nx) - i[cell];
  }

  /** The place of a cell among the stored ones, or else FULL or EMPTY. */
  locate(i: number, j: number, k: number): number {
    this.rows ??= this.indexRows();
    const { table, starts } = this.rows;
    const row = table.find(0, j, k);
    const along = this.slabs[0];
    if (row < 0 || along[starts[row]] > i) return EMPTY;
    let cell = starts[row];
    for (let beyond = starts[row + 1]; beyond - cell > 1; ) {
      const middle = (cell + beyond) >> 1;
      if (along[middle] > i) beyond = middle;
      else cell = middle;
    }
    return along[cell] === i ? cell : this.flags[cell] & solidBeyond(0) ? FULL : EMPTY;
  }

  totals(): Totals {
    const [x, y, z] = this.cutting.grid.planes;
    const [is, js, ks] = this.slabs;
    const volume = new Float64Array(2);
    let fullCells = 0;
    let cutCells = 0;
    for (let cell = 0; cell < is.length; cell++) {
      if (!this.isInOwnRow(cell)) continue;
      const i = is[cell];
      const run = this.fullAfter(cell);
      let length = x[i + 1 + run] - x[i + 1];
      fullCells += run;
      if (i > 0) {
        const alpha = this.alpha[cell];
        length += alpha * (x[i + 1] - x[i]);
        if (alpha === 1) fullCells++;
        else if (alpha > 0) cutCells++;
      }
      addToSum(volume, 0, length * (y[js[cell] + 1] - y[js[cell]]) * (z[ks[cell] + 1] - z[ks[cell]]));
    }
    return { volume: valueOfSum(volume, 0), fullCells, cutCells };
  }

  /** The cell of the padding that begins a row counts as in it. */
  private isInOwnRow(cell: number): boolean {
    const { slabs } = this;
    const { layers } = this.cutting;
    const j = slabs[1][cell];
    const k = slabs[2][cell];
    return slabs[0][cell] <= this.nx && j > 0 && j <= this.ny && k >= layers[0] && k <= layers[1];
  }

  private indexRows(): { table: CellTable; starts: Int32Array } {
    const [, j, k] = this.slabs;
    const table = new CellTable();
    const starts = new IntList();
    for (let cell = 0; cell < j.length; cell++) {
      if (cell > 0 && j[cell] === j[cell - 1] && k[cell] === k[cell - 1]) continue;
      table.add(0, j[cell], k[cell]);
      starts.push(cell);
    }
    starts.push(j.length);
    return { table, starts: starts.view() };
  }
}

/** A value of the cell that `locate` found. */
export function shareOf(values: Float64Array, found: number): number {
  return found >= 0 ? values[found] : found === FULL ? 1 : 0;
}
