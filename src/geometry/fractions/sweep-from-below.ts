/**
 * A slab's z faces depend on the layers below it. To have the very bits of a run over the whole grid, those layers are
 * cut too, but only under the slab's own surface, and in batches that need no more memory than the slab's fields.
 */
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import type { Slabs } from './cell-table';
import { type Cutting, mapLayers } from './layer-jobs';
import { innerSlabs, type Layers, levelOf, type PaddedGrid } from './padded-grid';
import { surfaceCellsTask } from './surface-cells';
import { ColumnSweep } from './sweep';
import { highestOf, lowestOf } from './triangle-cutter';

/** A layer is taken to have this many cells that hold surface for each cell along its x and y sides. */
const SURFACE_CELLS_PER_SIDE = 16;
/** A smaller slab, in cells, gets batches as if it were this large. */
const LEAST_ROOM = 2 ** 20;
/** Columns along z are grouped into this many blocks along x, and along y. */
const BLOCKS = 256;
const ROW = BLOCKS + 1;

function blockOf({ planes }: PaddedGrid, axis: number, slab: number): number {
  return Math.floor((slab * BLOCKS) / planes[axis].length);
}

/** Entry x + ROW · y counts the cells in the blocks before x and before y. */
function runningCounts(grid: PaddedGrid, [i, j]: Slabs): Int32Array {
  const counts = new Int32Array(ROW * ROW);
  for (let cell = 0; cell < i.length; cell++)
    counts[blockOf(grid, 0, i[cell]) + 1 + ROW * (blockOf(grid, 1, j[cell]) + 1)]++;
  for (let at = ROW; at < counts.length; at++)
    if (at % ROW > 0) counts[at] += counts[at - 1] + counts[at - ROW] - counts[at - ROW - 1];
  return counts;
}

/** The triangles, in their order, that may have a piece below the layers in a column of one of these cells. */
function trianglesUnder({ mesh, grid, layers }: Cutting, cells: Slabs): SurfaceMesh {
  const counts = runningCounts(grid, cells);
  const firstBlock = (face: number, axis: number): number =>
    blockOf(grid, axis, (levelOf(grid.planes[axis], lowestOf(mesh, face, axis)) - 1) >> 1);
  const endBlock = (face: number, axis: number): number =>
    blockOf(grid, axis, levelOf(grid.planes[axis], highestOf(mesh, face, axis)) >> 1) + 1;
  const { positions, triangles } = mesh;
  const kept = new IntList();
  for (let face = 0; face < triangles.length / 3; face++) {
    if (lowestOf(mesh, face, 2) > grid.planes[2][layers[0]]) continue;
    const left = firstBlock(face, 0);
    const right = endBlock(face, 0);
    const front = ROW * firstBlock(face, 1);
    const back = ROW * endBlock(face, 1);
    if (counts[right + back] - counts[left + back] > counts[right + front] - counts[left + front])
      kept.push3(triangles[3 * face], triangles[3 * face + 1], triangles[3 * face + 2]);
  }
  return { positions, triangles: new Uint32Array(kept.view()) };
}

/** The sweep along z as it arrives at the layers that are wanted. It is right in the columns of `cells` alone. */
export function sweepFromBelow(cutting: Cutting, cells: Slabs, context: Context): ColumnSweep {
  const [bottom, top] = cutting.layers;
  const [nx, ny] = [innerSlabs(cutting.grid, 0), innerSlabs(cutting.grid, 1)];
  const room = Math.max((top - bottom + 1) * nx * ny, LEAST_ROOM);
  const batch = Math.ceil(room / (SURFACE_CELLS_PER_SIDE * (nx + ny)));
  const mesh = trianglesUnder(cutting, cells);
  const sweep = new ColumnSweep(2);
  for (let first = 0; first < bottom && mesh.triangles.length > 0; first += batch) {
    const layers: Layers = [first, Math.min(first + batch, bottom) - 1];
    for (const below of mapLayers(surfaceCellsTask, { ...cutting, mesh, layers }, context)) sweep.pass(below);
  }
  return sweep;
}
