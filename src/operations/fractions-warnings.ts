/** What a fractions report should make its reader look at again. */
import { type GridRequest, listedPlanes } from '../geometry/fractions/grid-request';
import { type Bounds, extentOf } from '../geometry/mesh/surface-mesh';
import { describePoint, type Warning } from '../geometry/runtime/problems';
import { figure } from './figures';
import type { FractionsReport } from './fractions-types';

const AXES = [0, 1, 2];
/** A solid this many times larger or smaller than its grid is probably in other units. */
const OTHER_UNITS = 10;
/** Far above what summing in doubles leaves. */
const LARGE_RESIDUAL = 1e-9;

function side(box: Bounds, axis: number): number {
  return box[3 + axis] - box[axis];
}

export function describeBox([x0, y0, z0, x1, y1, z1]: Bounds): string {
  return `${describePoint([x0, y0, z0])} to ${describePoint([x1, y1, z1])}`;
}

export function rough(x: number): string {
  return figure(Number(x.toPrecision(3)));
}

export function sticksOut(solid: Bounds, grid: Bounds): boolean {
  return AXES.some((axis) => solid[axis] < grid[axis] || solid[3 + axis] > grid[3 + axis]);
}

export function liesApart(solid: Bounds, grid: Bounds): boolean {
  return AXES.some((axis) => solid[3 + axis] <= grid[axis] || solid[axis] >= grid[3 + axis]);
}

export function wayForward(solid: Bounds, grid: Bounds): string {
  const ratio = extentOf(solid) / extentOf(grid);
  const place = `The solid spans ${describeBox(solid)}, the grid ${describeBox(grid)}.`;
  if (ratio < OTHER_UNITS && ratio > 1 / OTHER_UNITS) return `${place} Without --bounds, the grid covers the solid.`;
  const example =
    ratio > 1 ? '@scale=0.001 turns millimetres into metres' : '@scale=1000 turns metres into millimetres';
  return `${place} If their units differ, scale the input after its name: ${example}.`;
}

function coverageWarning(solid: Bounds, found: FractionsReport): Warning | null {
  const { bounds, spacing, outsideVolume, solidVolume, piece, widths, octree } = found;
  const advice = wayForward(solid, bounds);
  // A piece knows of the other pieces' cells only by their bounds.
  if (piece ? liesApart(solid, bounds) : found.fullCells + found.cutCells === 0)
    return { code: 'grid-misses-solid', message: `The grid misses the solid, so every cell is empty. ${advice}` };
  if (sticksOut(solid, bounds)) {
    const percent = (100 * outsideVolume) / solidVolume;
    const amount = `${percent > 99.9 ? 'Nearly all' : `${rough(percent)} %`} of the solid (volume ${rough(outsideVolume)})`;
    return { code: 'solid-outside-grid', message: `${amount} lies outside the grid and is in no cell. ${advice}` };
  }
  const narrowest = (axis: number): number => (widths?.min ?? spacing)[axis] / 2 ** (octree?.depth ?? 0);
  const unresolved = AXES.every((axis) => side(solid, axis) < 2 * narrowest(axis));
  if (unresolved && extentOf(bounds) >= OTHER_UNITS * extentOf(solid))
    return { code: 'grid-dwarfs-solid', message: `The solid is less than two cells across. ${advice}` };
  return null;
}

export function boundsWarning(request: GridRequest, { bounds }: { bounds: Bounds }): Warning | null {
  const asked = request.bounds;
  const lists = listedPlanes(request);
  if (!asked || AXES.every((axis) => lists[axis] || bounds[3 + axis] <= asked[3 + axis])) return null;
  const message = `The bounds are not a whole number of steps of the spacing, so the grid runs on, from ${describeBox(bounds)}. Give --cells to keep them.`;
  return { code: 'bounds-extended', message };
}

function residualWarning({ residual, error }: FractionsReport): Warning | null {
  if (error || !(residual > LARGE_RESIDUAL)) return null;
  const message =
    `The fractions miss the solid's volume by ${rough(residual)} of it. Doubles lose this much on a solid that is very ` +
    'thin for its cells or for its distance from the origin. So does --assume-clean on a mesh that crosses itself.';
  return { code: 'large-residual', message };
}

function methodWarning({ error }: FractionsReport): Warning | null {
  if (!error) return null;
  const message =
    `The plane fit is approximate: alpha is off by up to ${rough(error.maxAlpha)}, and by ${rough(error.meanAlpha)} ` +
    'on average over the cut cells. Leave out --method for the exact values.';
  return { code: 'approximate', message };
}

function materialWarnings({ materials = [] }: FractionsReport): Warning[] {
  return materials
    .filter(({ solidVolume }) => solidVolume === 0)
    .map(({ name }) => ({
      code: 'empty-material',
      message: `Nothing is left of the material "${name}". Where inputs overlap the earlier one has the place, so list inner parts first.`,
    }));
}

/** `solid` is the solid's bounding box, or null if it is empty. */
export function fractionsWarnings(solid: Bounds | null, request: GridRequest, found: FractionsReport): Warning[] {
  return [
    boundsWarning(request, found),
    solid && coverageWarning(solid, found),
    residualWarning(found),
    methodWarning(found),
    ...materialWarnings(found),
  ].filter((warning) => warning !== null);
}
