import type { Corners } from '../mesh/edge-rings';
import type { Bounds } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { greater, lesser } from '../runtime/branchless';

/** A row of cells is one word. */
const CELLS = 32;

/** A coarse grid of bits that tells, for next to nothing, which triangles are nowhere near some others. */
export class Occupancy {
  private readonly rows = new Int32Array(CELLS * CELLS);
  /** For each point, and then for the two ends of a polygon's box. */
  private readonly cells: Uint8Array;

  constructor(
    positions: Float64Array,
    private readonly corners: Corners,
    bounds: Bounds,
    arena: Arena,
  ) {
    const cells = arena.take(Uint8Array, positions.length + 6);
    for (let axis = 0; axis < 3; axis++) {
      const low = bounds[axis];
      const scale = Math.min((CELLS - 0.5) / (bounds[3 + axis] - low), Number.MAX_VALUE);
      for (let i = axis; i < positions.length; i += 3) cells[i] = (positions[i] - low) * scale;
    }
    this.cells = cells;
  }

  /** Whether the triangle's box has an occupied cell. With `occupy` set to −1, it takes them all. */
  visit(triangle: number, occupy: 0 | -1): boolean {
    const { corners } = this;
    return this.visitBox(
      3 * corners[3 * triangle],
      3 * corners[3 * triangle + 1],
      3 * corners[3 * triangle + 2],
      occupy,
    );
  }

  /** The same for the polygon that has the corners from `start` up to `end`. */
  visitPolygon(start: number, end: number, occupy: 0 | -1): boolean {
    const { cells, corners } = this;
    const [low, high] = [cells.length - 6, cells.length - 3];
    for (let axis = 0; axis < 3; axis++) {
      let least = CELLS;
      let most = 0;
      for (let at = start; at < end; at++) {
        least = lesser(least, cells[3 * corners[at] + axis]);
        most = greater(most, cells[3 * corners[at] + axis]);
      }
      cells[low + axis] = least;
      cells[high + axis] = most;
    }
    return this.visitBox(low, high, high, occupy);
  }

  private visitBox(a: number, b: number, c: number, occupy: 0 | -1): boolean {
    const { rows, cells } = this;
    const run = (2 << highest(cells, a, b, c)) - (1 << lowest(cells, a, b, c));
    const yLow = lowest(cells, a + 1, b + 1, c + 1);
    const yHigh = highest(cells, a + 1, b + 1, c + 1);
    const zHigh = highest(cells, a + 2, b + 2, c + 2);
    let met = 0;
    for (let z = lowest(cells, a + 2, b + 2, c + 2); z <= zHigh; z++) {
      for (let row = CELLS * z + yLow; row <= CELLS * z + yHigh; row++) {
        met |= rows[row];
        rows[row] |= run & occupy;
      }
    }
    return (met & run) !== 0;
  }
}

function lowest(cells: Uint8Array, a: number, b: number, c: number): number {
  return lesser(lesser(cells[a], cells[b]), cells[c]);
}

function highest(cells: Uint8Array, a: number, b: number, c: number): number {
  return greater(greater(cells[a], cells[b]), cells[c]);
}
