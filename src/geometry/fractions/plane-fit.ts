/**
 * The approximate method of Svelander et al. (2018): in each cut cell the surface is replaced by the least-squares plane
 * through the mesh's vertices in the cell, its edges' crossings of the cell's faces, and the cell's edges' of its triangles.
 */
import { EDGE } from '../exact/axis-planes';
import { boxFractionBelow } from '../level/box-plane';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context, Task } from '../runtime/context';
import { CellSums, type SummedCells } from './cell-sums';
import { cutChunk, type LayerJob, mapLayers } from './layer-jobs';
import { leastAxis } from './least-axis';
import { ANCHOR_SUMS, LocalPiece } from './local-piece';
import type { PaddedGrid } from './padded-grid';
import type { Piece } from './piece';
import { SparseFractions } from './sparse-fractions';
import { clampCut } from './sweep';
import { TriangleCutter } from './triangle-cutter';

const FIRST = ANCHOR_SUMS;
/** Laid out as for `leastAxis`. */
const SECOND = FIRST + 3;
const NORMAL = SECOND + 6;
const WEIGHT = NORMAL + 3;

/** Absolute differences from the exact values, over the cut cells. */
export interface FitError {
  maxAlpha: number;
  meanAlpha: number;
  maxBeta: number;
}

function valencesOf({ positions, triangles }: SurfaceMesh): Int32Array {
  const valences = new Int32Array(positions.length / 3);
  for (let corner = 0; corner < triangles.length; corner++) valences[triangles[corner]]++;
  return valences;
}

function addPoint(sums: CellSums, at: number, points: Float64Array, corner: number, weight: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const x = points[3 * corner + axis];
    const across = points[3 * corner + ((axis + 1) % 3)] * points[3 * corner + ((axis + 2) % 3)];
    sums.add(at + FIRST + axis, weight * x);
    sums.add(at + SECOND + axis, weight * x * x);
    sums.add(at + SECOND + 3 + axis, weight * across);
  }
  sums.add(at + WEIGHT, weight);
}

/** Replaces each cell's sums by its plane m · x = offset in the unit cube, with the solid below it. */
function fitPlanes({ slabs, flags, sums }: SummedCells, { planes }: PaddedGrid): SummedCells {
  const fitted = [0, 1, 2, 3].map(() => new Float64Array(flags.length));
  const [sides, mean, normal, covariance] = [3, 3, 3, 6].map((length) => new Float64Array(length));
  for (let n = 0; n < flags.length; n++) {
    const weight = sums[WEIGHT][n];
    for (let a = 0; a < 3; a++) {
      sides[a] = planes[a][slabs[a][n] + 1] - planes[a][slabs[a][n]];
      mean[a] = sums[FIRST + a][n] / weight;
      normal[a] = sums[NORMAL + a][n];
    }
    const longest = Math.max(sides[0], sides[1], sides[2]);
    for (let a = 0; a < 3; a++) sides[a] /= longest;
    for (let a = 0; a < 3; a++) {
      const u = (a + 1) % 3;
      const v = (a + 2) % 3;
      covariance[a] = (sums[SECOND + a][n] / weight - mean[a] ** 2) * sides[a] ** 2;
      covariance[3 + a] = (sums[SECOND + 3 + a][n] / weight - mean[u] * mean[v]) * sides[u] * sides[v];
    }
    // Where the points fix no plane, the surface's own mean normal stays.
    leastAxis(covariance, normal);
    const agreement = normal[0] * sums[NORMAL][n] + normal[1] * sums[NORMAL + 1][n] + normal[2] * sums[NORMAL + 2][n];
    for (let a = 0; a < 3; a++) {
      fitted[a][n] = (agreement < 0 ? -normal[a] : normal[a]) * sides[a];
      fitted[3][n] += fitted[a][n] * (sums[a][n] + mean[a]);
    }
  }
  return { slabs, flags, sums: fitted };
}

export const planeFitTask: Task<LayerJob, SummedCells> = {
  name: 'plane-fit',
  start(job) {
    const { mesh, grid } = job;
    const valences = valencesOf(mesh);
    const sums = new CellSums(WEIGHT + 1);
    const local = new LocalPiece(grid, sums);
    // A point counts once, however many triangles bring it.
    const weightOf = ({ lines, size }: Piece, corner: number): number => {
      const edges = Number(lines[corner] >= EDGE) + Number(lines[(corner || size) - 1] >= EDGE);
      return edges === 2 ? 1 / valences[mesh.triangles[3 * cutter.face + lines[corner] - EDGE]] : 1 - edges / 2;
    };
    const cutter: TriangleCutter = new TriangleCutter(mesh, grid, (piece, cell, origin) => {
      if (piece.wall() !== 0) return;
      const at = local.load(piece, cell, origin, cutter.face);
      for (let corner = 0; corner < piece.size; corner++)
        addPoint(sums, at, local.points, corner, weightOf(piece, corner));
      for (let axis = 0; axis < 3; axis++) sums.add(at + NORMAL + axis, local.area * local.normal[axis]);
    });
    return (chunk) => {
      cutChunk(job, cutter, chunk);
      return fitPlanes(sums.drain(), grid);
    };
  },
};

function faceFractionBelow([mx, my, mz, offset]: Float64Array[], n: number, face: number): number {
  const end = face & 1;
  if (face < 2) return boxFractionBelow(0, my[n], mz[n], offset[n] - end * mx[n]);
  if (face < 4) return boxFractionBelow(mx[n], 0, mz[n], offset[n] - end * my[n]);
  return boxFractionBelow(mx[n], my[n], 0, offset[n] - end * mz[n]);
}

/** A copy of exact fractions with the fitted values in the cut cells. The betas are fitted only if `faces` is set. */
export function planeFit(
  exact: SparseFractions,
  faces: boolean,
  context: Context,
): { fitted: SparseFractions; error: FitError } {
  const fitted = new SparseFractions(exact.cutting, exact.slabs, exact.flags, exact.alpha.slice());
  fitted.betas = faces ? exact.betas.map((values) => values.slice()) : [];
  const error = { maxAlpha: 0, meanAlpha: 0, maxBeta: 0 };
  let cutCells = 0;
  for (const { slabs, sums } of mapLayers(planeFitTask, { ...exact.cutting, axes: 0 }, context)) {
    for (let n = 0; n < slabs[0].length; n++, cutCells++) {
      const cell = exact.locate(slabs[0][n], slabs[1][n], slabs[2][n]);
      fitted.alpha[cell] = clampCut(boxFractionBelow(sums[0][n], sums[1][n], sums[2][n], sums[3][n]));
      const miss = Math.abs(fitted.alpha[cell] - exact.alpha[cell]);
      error.maxAlpha = Math.max(error.maxAlpha, miss);
      error.meanAlpha += miss;
      for (let face = 0; face < fitted.betas.length; face++) {
        fitted.betas[face][cell] = faceFractionBelow(sums, n, face);
        error.maxBeta = Math.max(error.maxBeta, Math.abs(fitted.betas[face][cell] - exact.betas[face][cell]));
      }
    }
  }
  error.meanAlpha /= cutCells || 1;
  return { fitted, error };
}
