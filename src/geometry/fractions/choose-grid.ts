import type { Grid } from '../mesh/grid';
import { type Bounds, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { Refusal, UsageError } from '../runtime/problems';
import { dividing, type EvenPlanes, multiplesAround, planesOf, spacingOf, steppingFrom } from './even-planes';

/** The grid options, as users give them. */
export interface GridRequest {
  cells?: Vec3;
  spacing?: number;
  bounds?: Bounds;
}

export interface EvenGrid {
  grid: Grid;
  bounds: Bounds;
  /** The step that was meant. Neighbouring planes differ by it only up to their rounding. */
  spacing: Vec3;
}

const AXIS_NAMES = 'xyz';
const CELLS_ALONG_LONGEST = 32;

/** Enough for 512³ cells with face fractions, or 1024³ without. It also keeps the keys of cells below 2³¹. */
const MOST_BYTES = 10e9;
/** The sums and the column of a cell that holds surface, and of its neighbour in the padding. */
const BYTES_PER_SURFACE_CELL = 100;
const MOST_CELLS_ALONG_AXIS = 2 ** 20;
/** Above this, the reciprocal of a width and its rounding errors are normal numbers. */
const LEAST_WIDTH = 1e-290;

export function checkGridRequest({ cells, spacing, bounds }: GridRequest): void {
  if (cells && spacing !== undefined) throw new UsageError('Give either --cells or --spacing, not both.');
  for (let axis = 0; bounds && axis < 3; axis++) {
    if (bounds[axis] < bounds[3 + axis]) continue;
    const range = `${AXIS_NAMES[axis]} runs from ${bounds[axis]} to ${bounds[3 + axis]}`;
    throw new UsageError(`--bounds is the low corner, then the high corner (X0,Y0,Z0,X1,Y1,Z1), but ${range}.`);
  }
}

function nearlyCubicCells(box: Bounds): number[] {
  // Halved first, so that a side cannot overflow.
  const sides = mapAxes((axis) => box[3 + axis] / 2 - box[axis] / 2);
  return sides.map((side) => Math.round((side / Math.max(...sides)) * CELLS_ALONG_LONGEST) || 1);
}

function layOut({ cells, spacing, bounds }: GridRequest, solid: Bounds | null): EvenPlanes[] {
  const side = spacing ?? 1;
  const box = bounds ?? solid ?? [0, 0, 0, side, side, side];
  const stepping = bounds ? steppingFrom : multiplesAround;
  return (cells ?? nearlyCubicCells(box)).map((count, axis) =>
    spacing === undefined ? dividing(box[axis], box[3 + axis], count) : stepping(box[axis], box[3 + axis], spacing),
  );
}

function checkSize([nx, ny, nz]: number[], fields: number): void {
  const bytesWith = (kept: number): number =>
    8 * kept * nx * ny * nz + 2 * BYTES_PER_SURFACE_CELL * (nx * ny + ny * nz + nz * nx);
  const tooLong = Math.max(nx, ny, nz) > MOST_CELLS_ALONG_AXIS;
  if (!tooLong && bytesWith(fields) <= MOST_BYTES) return;
  const need = tooLong
    ? `has more than ${MOST_CELLS_ALONG_AXIS} along one axis`
    : `needs about ${Math.ceil(bytesWith(fields) / 1e9)} GB, and the limit is ${MOST_BYTES / 1e9} GB`;
  const withoutFaces = !tooLong && bytesWith(1) <= MOST_BYTES;
  throw new Refusal({
    code: 'grid-too-large',
    reason: `A grid of ${nx} × ${ny} × ${nz} cells ${need}.`,
    remedy: withoutFaces
      ? 'Leave out the face fractions with --no-faces, or use fewer --cells or a larger --spacing.'
      : 'Use fewer --cells, a larger --spacing or smaller --bounds. If the solid is in other units, add @scale to its name.',
    ...(withoutFaces && { retryWith: { label: 'Leave Out Face Fractions', options: { faces: false } } }),
  });
}

function checkPlanes(planes: Float64Array, axis: number): void {
  const name = AXIS_NAMES[axis];
  if (!Number.isFinite(planes[planes.length - 1] - planes[0])) {
    throw new Refusal({
      code: 'grid-too-wide',
      reason: `A double cannot hold the grid's length along ${name}.`,
      remedy: 'Use smaller --bounds or --spacing, or shrink the solid with @scale.',
    });
  }
  for (let i = 1; i < planes.length; i++) {
    if (planes[i] - planes[i - 1] >= LEAST_WIDTH) continue;
    throw new Refusal({
      code: 'grid-too-fine',
      reason: `The grid's planes near ${name} = ${planes[i]} are too close for doubles to tell apart.`,
      remedy: 'Use fewer --cells or a larger --spacing, or bring the solid nearer the origin with @move.',
    });
  }
}

/**
 * The grid for a checked request. `solid` is the solid's bounding box, or null if it is empty, and `fields` the number
 * of values that will be kept for each cell.
 */
export function chooseGrid(request: GridRequest, solid: Bounds | null, fields: number): EvenGrid {
  const axes = layOut(request, solid);
  checkSize(
    axes.map(({ cells }) => cells),
    fields,
  );
  const planes = mapAxes((axis) => planesOf(axes[axis]));
  planes.forEach(checkPlanes);
  const bounds = [...planes.map((axis) => axis[0]), ...planes.map((axis) => axis[axis.length - 1])] as Bounds;
  return { grid: { planes }, bounds, spacing: mapAxes((axis) => spacingOf(axes[axis])) };
}
