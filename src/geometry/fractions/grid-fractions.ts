import { cellCounts, type Grid } from '../mesh/grid';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { joinCells, type SummedCells } from './cell-sums';
import { overlapsOf } from './double-walls';
import { type Cutting, mapLayers } from './layer-jobs';
import { doubleWall, innerSlabs, type Layers, padGrid, solidBeyond } from './padded-grid';
import { SparseFractions } from './sparse-fractions';
import { surfaceCellsTask } from './surface-cells';
import { ColumnSweep, clampShare } from './sweep';

/** A layer is taken to have this many cells that hold surface for each cell along its x and y sides. */
const SURFACE_CELLS_PER_SIDE = 16;

/**
 * The sweep along z as it arrives at the layers that are wanted. Those below are cut too, so that it has the very bits
 * of a run over the whole grid, but in batches that need no more memory than the wanted layers' fields.
 */
function sweepFromBelow(cutting: Cutting, context: Context): ColumnSweep {
  const [bottom, top] = cutting.layers;
  const [nx, ny] = [innerSlabs(cutting.grid, 0), innerSlabs(cutting.grid, 1)];
  const batch = (top - bottom + 1) * Math.ceil((nx * ny) / (SURFACE_CELLS_PER_SIDE * (nx + ny)));
  const sweep = new ColumnSweep(2);
  for (let first = 0; first < bottom; first += batch) {
    const layers: Layers = [first, Math.min(first + batch, bottom) - 1];
    for (const cells of mapLayers(surfaceCellsTask, { ...cutting, layers }, context)) sweep.pass(cells);
  }
  return sweep;
}

/** The share of each cell's high face: the next cell's low face, or whole or empty if that cell holds no surface. */
function highFaces({ slabs: [i, j, k], flags }: SummedCells, axis: number, lowFaces: Float64Array): Float64Array {
  const [di, dj, dk] = [0, 1, 2].map((other) => (other === axis ? 1 : 0));
  const values = new Float64Array(flags.length);
  for (let cell = 0, next = 0; cell < values.length; cell++) {
    let order = -1;
    for (; next < values.length; next++) {
      order = k[next] - k[cell] - dk || j[next] - j[cell] - dj || i[next] - i[cell] - di;
      if (order >= 0) break;
    }
    values[cell] = order === 0 ? lowFaces[next] : flags[cell] & solidBeyond(axis) ? 1 : 0;
  }
  return values;
}

function addFaces(found: SparseFractions, cells: SummedCells, axis: number): void {
  const { mesh, grid } = found.cutting;
  const low = cells.sums[1 + axis];
  const doubled: number[] = [];
  for (let cell = 0; cell < low.length; cell++) if (cells.flags[cell] & doubleWall(axis)) doubled.push(cell);
  if (doubled.length > 0) found.sections.push(low.slice(), highFaces(cells, axis, low));
  overlapsOf(mesh, grid, axis, cells.slabs, doubled).forEach((area, n) => {
    low[doubled[n]] -= area;
  });
  for (let cell = 0; cell < low.length; cell++) low[cell] = clampShare(low[cell]);
  found.betas.push(low, highFaces(cells, axis, low));
  if (doubled.length === 0) found.sections.push(...found.betas.slice(-2));
}

/**
 * The mesh is the closed, outward boundary of a solid, and may reach beyond the grid. The grid's planes may be uneven.
 * Only layers `first` up to, but without, `end` are kept; their values do not depend on that.
 */
export function gridFractions(
  mesh: SurfaceMesh,
  grid: Grid,
  faces: boolean,
  context: Context,
  [first, end] = [0, cellCounts(grid)[2]],
): SparseFractions {
  const cutting: Cutting = { mesh, grid: padGrid(grid), axes: faces ? 3 : 1, layers: [first + 1, end] };
  const alongZ = faces ? sweepFromBelow(cutting, context) : null;
  // The top faces are the low faces of the next layer.
  const layers: Layers = [first + 1, faces ? end + 1 : end];
  const cells = joinCells(mapLayers(surfaceCellsTask, { ...cutting, layers }, context));
  const found = new SparseFractions(cutting, cells.slabs, cells.flags, cells.sums[0]);
  if (!alongZ) return found;
  alongZ.pass(cells);
  for (let axis = 0; axis < 3; axis++) addFaces(found, cells, axis);
  return found;
}
