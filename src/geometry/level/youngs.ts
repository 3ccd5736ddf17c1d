/** Youngs' normal on a grid of any spacing: the mean of the fraction's gradients at a cell's eight corners. */
import { cellCounts, type Grid } from '../mesh/grid';
import { setUnit } from './cell-frames';

/**
 * For each cell along an axis, weights for the cell before it, itself and the one after. Beyond the grid they are 0.
 */
interface Stencils {
  slope: Float64Array;
  mean: Float64Array;
}

/** A gradient this small beside its terms is only their rounding error. */
const NOISE = 2 ** -40;

function stencilsOf(planes: Float64Array): Stencils {
  const count = planes.length - 1;
  const slope = new Float64Array(3 * count);
  const mean = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const width = planes[i + 1] - planes[i];
    const ways = [-1, 1].filter((way) => i + way >= 0 && i + way < count);
    mean[3 * i + 1] = 1;
    for (const way of ways) {
      const both = width + (planes[i + way + 1] - planes[i + way]);
      slope[3 * i + 1 + way] = (2 * way) / both / ways.length;
      slope[3 * i + 1] -= slope[3 * i + 1 + way];
      mean[3 * i + 1 + way] = width / both / 2;
      mean[3 * i + 1] -= width / both / 2;
    }
  }
  return { slope, mean };
}

/**
 * Unit normals that point towards less alpha. Midway in a thin sheet, where there is no gradient, they point across it.
 */
export function youngsNormals(grid: Grid, alpha: ArrayLike<number>, cells: Uint32Array): Float64Array {
  const [nx, ny, nz] = cellCounts(grid);
  const [xs, ys, zs] = grid.planes.map(stencilsOf);
  const normals = new Float64Array(3 * cells.length);
  const contrasts = new Float64Array(3);
  cells.forEach((cell, cut) => {
    const i = cell % nx;
    const j = Math.floor(cell / nx) % ny;
    const k = Math.floor(cell / (nx * ny));
    let gx = 0;
    let gy = 0;
    let gz = 0;
    contrasts.fill(0);
    for (let c = Math.max(k - 1, 0); c <= Math.min(k + 1, nz - 1); c++)
      for (let b = Math.max(j - 1, 0); b <= Math.min(j + 1, ny - 1); b++)
        for (let a = Math.max(i - 1, 0); a <= Math.min(i + 1, nx - 1); a++) {
          const drop = alpha[cell] - alpha[a + nx * (b + ny * c)] || 0;
          const x = 2 * i + 1 + a;
          const y = 2 * j + 1 + b;
          const z = 2 * k + 1 + c;
          gx += drop * xs.slope[x] * ys.mean[y] * zs.mean[z];
          gy += drop * xs.mean[x] * ys.slope[y] * zs.mean[z];
          gz += drop * xs.mean[x] * ys.mean[y] * zs.slope[z];
          if (b === j && c === k) contrasts[0] += Math.abs(drop * xs.slope[x]);
          if (a === i && c === k) contrasts[1] += Math.abs(drop * ys.slope[y]);
          if (a === i && b === j) contrasts[2] += Math.abs(drop * zs.slope[z]);
        }
    const contrast = Math.max(contrasts[0], contrasts[1], contrasts[2]);
    const isClear = Math.max(Math.abs(gx), Math.abs(gy), Math.abs(gz)) > NOISE * contrast;
    if (!(isClear && setUnit(normals, cut, gx, gy, gz)))
      normals[3 * cut + Math.max(contrasts.lastIndexOf(contrast), 0)] = 1;
  });
  return normals;
}
