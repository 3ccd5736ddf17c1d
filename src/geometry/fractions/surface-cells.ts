/** The first pass: what the surface leaves in each cell that holds a piece of it (Pan et al., arXiv 2501.04744). */
import type { Task } from '../runtime/context';
import { CellSums, type SummedCells } from './cell-sums';
import { cutChunk, type LayerJob } from './layer-jobs';
import { CUT, type PaddedGrid, scalesOf, WALL_SHIFT } from './padded-grid';
import { QuickCutter } from './quick-cutter';
import type { PieceVisitor } from './slicer';
import { ColumnSweep, finishVolumes } from './sweep';
import { TriangleCutter } from './triangle-cutter';

/**
 * A cell's first sum is the signed volume between its pieces and its high x face, as a share of the cell. Then come
 * their signed shadows along each swept axis, as shares of a face.
 */
function pieceAdder(grid: PaddedGrid, sums: CellSums, withFaces: boolean): PieceVisitor {
  const scales = scalesOf(grid);
  return (piece, cell, origin) => {
    const wall = piece.wall();
    const flags = wall === 0 ? CUT | piece.touchedFaces() : wall | (wall << WALL_SHIFT);
    const at = sums.mark(cell[0], cell[1], cell[2], flags);
    const perX = scales[0][cell[0]];
    const perY = scales[1][cell[1]];
    const perZ = scales[2][cell[2]];
    const p = piece.points;
    const depth = perX === 0 ? 0 : (grid.planes[0][cell[0] + 1] - origin[0] - p[0]) * perX;
    let ux = (p[3] - p[0]) * perX;
    let uy = (p[4] - p[1]) * perY;
    let uz = (p[5] - p[2]) * perZ;
    let moment = 0;
    let alongX = 0;
    let alongY = 0;
    let alongZ = 0;
    for (let i = 6; i < 3 * piece.size; i += 3) {
      const vx = (p[i] - p[0]) * perX;
      const vy = (p[i + 1] - p[1]) * perY;
      const vz = (p[i + 2] - p[2]) * perZ;
      const shadow = uy * vz - uz * vy;
      moment += shadow * (ux + vx);
      alongX += shadow;
      alongY += uz * vx - ux * vz;
      alongZ += ux * vy - uy * vx;
      ux = vx;
      uy = vy;
      uz = vz;
    }
    sums.add(at, (alongX * depth) / 2 - moment / 6);
    sums.add(at + 1, alongX / 2);
    if (!withFaces) return;
    sums.add(at + 2, alongY / 2);
    sums.add(at + 3, alongZ / 2);
  };
}

/**
 * The cells of a chunk that hold a piece, those of the padding among them. Their sums are alpha and, with faces, the
 * shares of the low x and y faces and the shadow along z, whose columns run through the other chunks too.
 */
export const surfaceCellsTask: Task<LayerJob, SummedCells> = {
  name: 'surface-cells',
  start(job) {
    const { mesh, grid, axes } = job;
    const withFaces = axes > 1;
    const sums = new CellSums(1 + axes);
    const visit = pieceAdder(grid, sums, withFaces);
    const cutter = new TriangleCutter(
      mesh,
      grid,
      visit,
      (triangle) => new QuickCutter(triangle, grid, sums, withFaces, visit),
    );
    const sweeps = (withFaces ? [0, 1] : [0]).map((axis) => new ColumnSweep(axis));
    return (chunk) => {
      cutChunk(job, cutter, chunk);
      const cells = sums.drain();
      for (const sweep of sweeps) {
        sweep.restart();
        sweep.pass(cells);
      }
      finishVolumes(cells);
      return withFaces ? cells : { ...cells, sums: [cells.sums[0]] };
    };
  },
  buffersOf: ({ slabs, flags, sums }) => [...slabs, flags, ...sums],
};
