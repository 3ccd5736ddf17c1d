import { cellCounts, type Grid } from '../mesh/grid';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { joinCells, type SummedCells } from './cell-sums';
import { overlapsOf } from './double-walls';
import { type Cutting, mapLayers } from './layer-jobs';
import { doubleWall, type Layers, padGrid, solidBeyond } from './padded-grid';
import { SparseFractions } from './sparse-fractions';
import { surfaceCellsTask } from './surface-cells';
import { ColumnSweep, clampShare } from './sweep';
import { sweepFromBelow } from './sweep-from-below';

/** The share of each cell's high face: the next cell's low face, or whole or empty if that cell holds no surface. */
function highFaces(
  { slabs: [i, j, k], flags }: SummedCells,
  axis: number,
  lowFaces: Float64Array,
  arena: Arena,
): Float64Array {
  const [di, dj, dk] = [0, 1, 2].map((other) => (other === axis ? 1 : 0));
  const values = arena.take(Float64Array, flags.length);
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

function addFaces(found: SparseFractions, cells: SummedCells, axis: number, arena: Arena): void {
  const { mesh, grid } = found.cutting;
  const low = cells.sums[1 + axis];
  const doubled: number[] = [];
  for (let cell = 0; cell < low.length; cell++) if (cells.flags[cell] & doubleWall(axis)) doubled.push(cell);
  if (doubled.length > 0) found.sections.push(low.slice(), highFaces(cells, axis, low, arena));
  overlapsOf(mesh, grid, axis, cells.slabs, doubled).forEach((area, n) => {
    low[doubled[n]] -= area;
  });
  for (let cell = 0; cell < low.length; cell++) low[cell] = clampShare(low[cell]);
  found.betas.push(low, highFaces(cells, axis, low, arena));
  if (doubled.length === 0) found.sections.push(...found.betas.slice(-2));
}

/**
 * The mesh is the closed, outward boundary of a solid, and may reach beyond the grid. The grid's planes may be uneven.
 * Only layers `first` up to, but without, `end` are kept; their values do not depend on that. They lie in the arena.
 */
export function gridFractions(
  mesh: SurfaceMesh,
  grid: Grid,
  faces: boolean,
  context: Context,
  [first, end] = [0, cellCounts(grid)[2]],
): SparseFractions {
  const cutting: Cutting = { mesh, grid: padGrid(grid), axes: faces ? 3 : 1, layers: [first + 1, end] };
  // The top faces are the low faces of the next layer, and the sweep to the lowest ones begins in the padding.
  const layers: Layers = faces ? [first === 0 ? 0 : first + 1, end + 1] : cutting.layers;
  const cells = joinCells(mapLayers(surfaceCellsTask, { ...cutting, layers }, context), context.arena);
  const found = new SparseFractions(cutting, cells.slabs, cells.flags, cells.sums[0]);
  if (!faces) return found;
  const alongZ = first === 0 ? new ColumnSweep(2) : sweepFromBelow(cutting, cells.slabs, context);
  alongZ.pass(cells);
  for (let axis = 0; axis < 3; axis++) addFaces(found, cells, axis, context.arena);
  return found;
}
