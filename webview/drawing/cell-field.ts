import { inflateSync } from 'fflate';
import type { SceneCells } from '../../src/operations/scene-types';
import type { Slice } from '../../src/operations/scene-volume-types';
import { endsAsText } from '../panel/legend';
import type { Sliceable } from '../panel/slice-bar';

/** Five numbers for each face: its cell's i, j and k, its side (2 · axis, plus 1 for the high one), and its level. */
export type CellFaces = number[];

/** A cell layer unpacked, and the faces of it that can be seen. */
export class CellField implements Sliceable {
  readonly counts: number[];
  private readonly strides: number[];
  private readonly levels: Uint8Array;

  constructor(readonly layer: SceneCells) {
    this.counts = layer.planes.map((planes) => planes.length - 1);
    const [nx, ny, nz] = this.counts;
    this.strides = [1, nx, nx * ny];
    this.levels = inflateSync(layer.levels, { out: new Uint8Array(nx * ny * nz) });
  }

  /** The axis with the fewest cells; of equals y, which faces the camera at first. */
  get firstAxis(): number {
    return [1, 2, 0].reduce((best, axis) => (this.counts[axis] < this.counts[best] ? axis : best));
  }

  placeOf({ axis, index }: Slice): string {
    const planes = this.layer.modelPlanes[axis];
    const [from, to] = endsAsText(planes[index], planes[index + 1]);
    return `${'ijk'[axis]} = ${index} · ${'xyz'[axis]} from ${from} to ${to}`;
  }

  /** The faces between a cell that holds something and one that does not. */
  outerFaces(): CellFaces {
    const { levels, counts, strides } = this;
    const faces: CellFaces = [];
    this.visit([0, 0, 0], counts, (cell, at) => {
      for (let axis = 0; axis < 3; axis++) {
        const lowIsBare = at[axis] === 0 || levels[cell - strides[axis]] === 0;
        const highIsBare = at[axis] === counts[axis] - 1 || levels[cell + strides[axis]] === 0;
        if (lowIsBare) faces.push(at[0], at[1], at[2], 2 * axis, levels[cell]);
        if (highIsBare) faces.push(at[0], at[1], at[2], 2 * axis + 1, levels[cell]);
      }
    });
    return faces;
  }

  /** The faces that hiding the cells beside a slice lays bare. */
  sliceFaces({ axis, index, keep }: Slice): CellFaces {
    const faces: CellFaces = [];
    this.visit([0, 0, 0].with(axis, index), this.counts.with(axis, index + 1), (cell, [i, j, k]) => {
      if (keep >= 0) faces.push(i, j, k, 2 * axis, this.levels[cell]);
      if (keep <= 0) faces.push(i, j, k, 2 * axis + 1, this.levels[cell]);
    });
    return faces;
  }

  /** The slice with as many non-empty cells before it as after it. Null if every cell is empty. */
  middleSlice(axis: number): number | null {
    const filled = new Float64Array(this.counts[axis]);
    this.visit([0, 0, 0], this.counts, (_, at) => filled[at[axis]]++);
    let remaining = filled.reduce((sum, count) => sum + count, 0) / 2;
    if (remaining === 0) return null;
    return filled.findIndex((count) => {
      remaining -= count;
      return remaining <= 0;
    });
  }

  /** Visits the non-empty cells from `low` up to, but without, `high`. `at` is reused from call to call. */
  private visit(low: number[], high: number[], visitor: (cell: number, at: Int32Array) => void): void {
    const { levels, strides } = this;
    const at = new Int32Array(3);
    for (at[2] = low[2]; at[2] < high[2]; at[2]++) {
      for (at[1] = low[1]; at[1] < high[1]; at[1]++) {
        const row = at[1] * strides[1] + at[2] * strides[2];
        for (let i = low[0]; i < high[0]; i++) {
          if (levels[row + i] === 0) continue;
          at[0] = i;
          visitor(row + i, at);
        }
      }
    }
  }
}
