/**
 * Turns each cut cell's plane towards the centroids of its neighbours' polygons (after Swartz). A plane that keeps its
 * volume turns about its polygon's centroid, so centroids are an order more accurate than normals, and the error in a
 * flat interface is squared by each round.
 */

import type { Vec3 } from '../mesh/surface-mesh';
import { cross, unit } from '../mesh/vectors';
import type { Buckets } from '../runtime/buckets';
import type { CellFrames } from './cell-frames';

/** Cut cells, numbered from 0. */
export interface CutCells {
  /** For each, the other cut cells that share a point with it. */
  neighbours: Buckets;
  frames: CellFrames;
  /** Writes the centroid and then the area of the cell's polygon for its unit normal, in the unit of `frames`. */
  locate(cut: number, normals: Float64Array, patches: Float64Array): void;
}

const ROUNDS = 6;
/** A neighbour that faces further away than 45° lies beyond an edge, or on the other side of a thin sheet. */
const LEAST_COSINE = Math.SQRT1_2;
/** Below this ratio of determinant to squared trace, the neighbours lie in a row and tell only the slope along it. */
const LEAST_SPREAD = 0.01;
/** A turn of under this angle leaves an error of about its square. */
const SETTLED = 2 ** -26;

const seen: Vec3 = [0.5, 0.5, 0.5];

/** Writes the cell's better normal into `turned`, and returns the tangent of the turn. */
function turn(
  cut: number,
  { neighbours: { starts, items }, frames }: CutCells,
  normals: Float64Array,
  patches: Float64Array,
  turned: Float64Array,
): number {
  frames.normal(cut, normals, cut, seen);
  const [nx, ny, nz] = seen;
  const [ux, uy, uz] = unit(Math.abs(nz) < 0.5 ? [ny, -nx, 0] : [0, nz, -ny]);
  const [vx, vy, vz] = cross([nx, ny, nz], [ux, uy, uz]);
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let uh = 0;
  let vh = 0;
  for (let at = starts[cut]; at < starts[cut + 1]; at++) {
    const other = items[at];
    frames.normal(cut, normals, other, seen);
    const cosine = nx * seen[0] + ny * seen[1] + nz * seen[2];
    frames.step(cut, patches, 4 * cut, 4 * other, seen);
    const x = seen[0];
    const y = seen[1];
    const z = seen[2];
    const u = x * ux + y * uy + z * uz;
    const v = x * vx + y * vy + z * vz;
    const height = x * nx + y * ny + z * nz;
    if (!(cosine > LEAST_COSINE && height * height < u * u + v * v)) continue;
    const weight = (patches[4 * other + 3] * (cosine - LEAST_COSINE)) / (x * x + y * y + z * z);
    uu += weight * u * u;
    uv += weight * u * v;
    vv += weight * v * v;
    uh += weight * u * height;
    vh += weight * v * height;
  }
  const determinant = uu * vv - uv * uv;
  const squaredTrace = (uu + vv) ** 2;
  const isSpread = determinant > LEAST_SPREAD * squaredTrace;
  const a = (isSpread ? (vv * uh - uv * vh) / determinant : (uu * uh + uv * vh) / squaredTrace) || 0;
  const b = (isSpread ? (uu * vh - uv * uh) / determinant : (uv * uh + vv * vh) / squaredTrace) || 0;
  const slope = Math.sqrt(a * a + b * b);
  if (!(slope < 1)) return 0;
  frames.setNormal(cut, turned, nx - a * ux - b * vx, ny - a * uy - b * vy, nz - a * uz - b * vz);
  return slope;
}

/** Improves unit normals in place. */
export function refineNormals(cutCells: CutCells, normals: Float64Array): void {
  const count = normals.length / 3;
  const patches = new Float64Array(4 * count);
  const turned = normals.slice();
  for (let round = 0; round < ROUNDS; round++) {
    for (let cut = 0; cut < count; cut++) cutCells.locate(cut, normals, patches);
    let largest = 0;
    for (let cut = 0; cut < count; cut++) largest = Math.max(largest, turn(cut, cutCells, normals, patches, turned));
    normals.set(turned);
    if (largest < SETTLED) return;
  }
}
