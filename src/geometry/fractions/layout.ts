/** Where the values of sparse fractions go in a field. */
import { cellCounts, type Grid } from '../mesh/grid';
import { leafPlane, type Octree } from '../mesh/octree';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { type FieldPlan, filledField, fillFieldsTask } from './fill-fields';
import { FULL, type SparseFractions, shareOf, type Totals } from './sparse-fractions';

/** Smaller fields do not repay starting a thread. */
const LEAST_SHARED_SIZE = 2 ** 18;

export interface Layout {
  /** The length of a field. */
  readonly size: number;
  /** For each of `values`, the field with them in the stored cells, and 0 or 1 in the others. */
  expand(found: SparseFractions, values: Float64Array[], context: Context): Float64Array[];
  /** The place in a field of a stored cell that is one of its own. */
  indexOf(found: SparseFractions, cell: number): number;
  /** What `found.locate` says of a place in a field. */
  locate(found: SparseFractions, index: number): number;
  center(index: number, axis: number): number;
  totals(found: SparseFractions): Totals;
}

export function midpoint(planes: Float64Array, low: number, high: number): number {
  return planes[low] + (planes[high] - planes[low]) / 2;
}

/** The cells of a grid, or of a slab that begins at layer `firstLayer` of the grid that was cut. */
export class GridLayout implements Layout {
  readonly size: number;
  private readonly counts: number[];
  private readonly strides: number[];

  constructor(
    private readonly grid: Grid,
    private readonly firstLayer = 0,
  ) {
    const [nx, ny, nz] = cellCounts(grid);
    this.counts = [nx, ny, nz];
    this.strides = [1, nx, nx * ny];
    this.size = nx * ny * nz;
  }

  expand(found: SparseFractions, values: Float64Array[], context: Context): Float64Array[] {
    return context.arena.scope(() => {
      const plan = this.planOf(found, context.arena);
      if (this.size < LEAST_SHARED_SIZE) return values.map((each) => filledField(plan, each));
      return context.map(fillFieldsTask, { plan, values }, values.length);
    });
  }

  indexOf({ slabs }: SparseFractions, cell: number): number {
    const { strides } = this;
    return slabs[0][cell] - 1 + strides[1] * (slabs[1][cell] - 1) + strides[2] * (slabs[2][cell] - 1 - this.firstLayer);
  }

  locate(found: SparseFractions, index: number): number {
    const layer = this.firstLayer + this.slabOf(index, 2);
    return found.locate(this.slabOf(index, 0) + 1, this.slabOf(index, 1) + 1, layer + 1);
  }

  center(index: number, axis: number): number {
    const slab = this.slabOf(index, axis);
    return midpoint(this.grid.planes[axis], slab, slab + 1);
  }

  totals(found: SparseFractions): Totals {
    return found.totals();
  }

  private planOf(found: SparseFractions, arena: Arena): FieldPlan {
    const places = arena.take(Int32Array, found.flags.length);
    const runs = arena.take(Int32Array, places.length);
    for (let cell = 0; cell < places.length; cell++) {
      places[cell] = this.indexOf(found, cell);
      runs[cell] = 2 * found.fullAfter(cell) + (found.isOwn(cell) ? 1 : 0);
    }
    return { size: this.size, places, runs };
  }

  private slabOf(index: number, axis: number): number {
    return ((index / this.strides[axis]) | 0) % this.counts[axis];
  }
}

/** What `locate` says of each leaf, and the leaf of each stored cell. */
interface Links {
  cells: Int32Array;
  leaves: Int32Array;
}

/** The leaves of an octree whose finest grid was cut. Every cell that holds surface must be a leaf. */
export class OctreeLayout implements Layout {
  readonly size: number;
  private readonly links = new Map<SparseFractions, Links>();

  constructor(private readonly octree: Octree) {
    this.size = octree.levels.length;
  }

  expand(found: SparseFractions, values: Float64Array[]): Float64Array[] {
    const { cells } = this.linksOf(found);
    return values.map((each) => {
      const field = new Float64Array(this.size);
      for (let leaf = 0; leaf < field.length; leaf++) field[leaf] = shareOf(each, cells[leaf]);
      return field;
    });
  }

  indexOf(found: SparseFractions, cell: number): number {
    return this.linksOf(found).leaves[cell];
  }

  locate(found: SparseFractions, leaf: number): number {
    const { octree } = this;
    return found.locate(
      leafPlane(octree, leaf, 0, 0) + 1,
      leafPlane(octree, leaf, 1, 0) + 1,
      leafPlane(octree, leaf, 2, 0) + 1,
    );
  }

  center(leaf: number, axis: number): number {
    const { octree } = this;
    return midpoint(octree.finest.planes[axis], leafPlane(octree, leaf, axis, 0), leafPlane(octree, leaf, axis, 1));
  }

  totals(found: SparseFractions): Totals {
    const { cells } = this.linksOf(found);
    let fullCells = 0;
    for (let leaf = 0; leaf < cells.length; leaf++)
      if (cells[leaf] === FULL || (cells[leaf] >= 0 && found.alpha[cells[leaf]] === 1)) fullCells++;
    return { ...found.totals(), fullCells };
  }

  private linksOf(found: SparseFractions): Links {
    const known = this.links.get(found);
    if (known) return known;
    const cells = new Int32Array(this.size);
    const leaves = new Int32Array(found.flags.length);
    for (let leaf = 0; leaf < cells.length; leaf++) {
      cells[leaf] = this.locate(found, leaf);
      if (cells[leaf] >= 0) leaves[cells[leaf]] = leaf;
    }
    this.links.set(found, { cells, leaves });
    return { cells, leaves };
  }
}
