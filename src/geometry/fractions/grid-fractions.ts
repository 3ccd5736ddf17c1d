import { cellCounts, type Grid } from '../mesh/grid';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { addToSum, valueOfSum } from '../runtime/sum';
import { discountOverlaps } from './double-walls';
import { type PaddedGrid, padGrid, slabOfKey } from './padded-grid';
import { CUT, type SurfaceCells, solidBeyond, surfaceCells } from './surface-cells';
import { clampShare, finishVolumes, sweep } from './sweep';

/**
 * A solid's fractions on a grid, stored in proportion to its surface: values for the cells that hold some of it, with
 * each face's share once, and runs of full cells between them. Arrays over all cells are made on demand.
 */
export class GridFractions {
  fullCells = 0;
  cutCells = 0;
  private readonly counts: number[];
  private readonly total = new Float64Array(2);
  /** The index of each run's first cell, and of the cell after its last. All faces of these cells are whole. */
  private readonly fullRuns = new IntList();

  constructor(
    grid: Grid,
    private readonly padded: PaddedGrid,
    private readonly chunks: SurfaceCells[],
  ) {
    this.counts = cellCounts(grid);
    for (const cells of chunks) this.tally(cells);
  }

  /** The solid's volume, summed over the cells. */
  get volume(): number {
    return valueOfSum(this.total, 0);
  }

  get cells(): number {
    return this.counts[0] * this.counts[1] * this.counts[2];
  }

  alpha(): Float64Array {
    return this.field((cells, index) => cells.volumes[index]);
  }

  /** The share of each cell's low face on an axis. */
  lowBeta(axis: number): Float64Array {
    return this.field((cells, index) => clampShare(cells.faces[axis][index]));
  }

  /** The share of each cell's high face: the next cell's low face, or whole or empty if that cell holds no surface. */
  highBeta(axis: number): Float64Array {
    const values = this.field((cells, index) => (cells.flags[index] & solidBeyond(axis) ? 1 : 0));
    this.scatter(values, this.padded.strides[axis], (cells, index) => clampShare(cells.faces[axis][index]));
    return values;
  }

  private field(valueAt: (cells: SurfaceCells, index: number) => number): Float64Array {
    const values = new Float64Array(this.cells);
    const runs = this.fullRuns.view();
    for (let i = 0; i < runs.length; i += 2) values.fill(1, runs[i], runs[i + 1]);
    this.scatter(values, 0, valueAt);
    return values;
  }

  /** Writes a value of each cell that holds surface to the cell whose key is `back` less. */
  private scatter(values: Float64Array, back: number, valueAt: (cells: SurfaceCells, index: number) => number): void {
    for (const cells of this.chunks) {
      for (let index = 0; index < cells.keys.length; index++) {
        const cell = this.cellOfKey(cells.keys[index] - back);
        if (cell >= 0) values[cell] = valueAt(cells, index);
      }
    }
  }

  /** −1 for a cell of the padding. */
  private cellOfKey(key: number): number {
    let cell = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const slab = slabOfKey(this.padded, key, axis);
      if (slab < 1 || slab > this.counts[axis]) return -1;
      cell = cell * this.counts[axis] + slab - 1;
    }
    return cell;
  }

  private tally({ keys, flags, volumes }: SurfaceCells): void {
    const [x, y, z] = this.padded.planes;
    const [nx, ny, nz] = this.counts;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      const i = slabOfKey(this.padded, key, 0);
      const j = slabOfKey(this.padded, key, 1);
      const k = slabOfKey(this.padded, key, 2);
      if (i > nx || j < 1 || j > ny || k < 1 || k > nz) continue;
      let length = 0;
      if (i > 0) {
        length = volumes[index] * (x[i + 1] - x[i]);
        if (flags[index] & CUT) this.cutCells++;
        else this.fullCells += volumes[index];
      }
      const run = Math.min(nx - i, index + 1 < keys.length ? keys[index + 1] - key - 1 : nx);
      if (flags[index] & solidBeyond(0) && run > 0) {
        const start = i + nx * (j - 1 + ny * (k - 1));
        this.fullRuns.push2(start, start + run);
        this.fullCells += run;
        length += x[i + 1 + run] - x[i + 1];
      }
      addToSum(this.total, 0, length * (y[j + 1] - y[j]) * (z[k + 1] - z[k]));
    }
  }
}

/**
 * The mesh is the closed, outward boundary of a solid, and may reach beyond the grid. The grid's planes may be uneven;
 * with a layer of padding, it has fewer than 2³¹ cells. The betas may be asked for only if `faces` is set.
 */
export function gridFractions(mesh: SurfaceMesh, grid: Grid, faces: boolean, context: Context): GridFractions {
  const padded = padGrid(grid);
  const axes = faces ? 3 : 1;
  const chunks = surfaceCells(mesh, padded, axes, context);
  const doubleWalls = Array.from({ length: axes }, (_, axis) => sweep(chunks, padded, axis, context.arena));
  for (const cells of chunks) finishVolumes(cells);
  if (faces) for (let axis = 0; axis < 3; axis++) discountOverlaps(mesh, padded, axis, doubleWalls[axis]);
  return new GridFractions(grid, padded, chunks);
}
