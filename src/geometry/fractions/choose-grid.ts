import type { Grid, GridPiece } from '../mesh/grid';
import { type Bounds, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { Refusal } from '../runtime/problems';
import {
  dividing,
  type EvenPlanes,
  multiplesAround,
  planesOf,
  spacingOf,
  steppingFrom,
  subdivided,
} from './even-planes';
import { AXIS_NAMES, type GridRequest, listedPlanes, parsePiece } from './grid-request';
import { checkGridSize, checkLength, checkOctreeSize, type FieldCount } from './grid-size';

export interface ChosenGrid {
  /** The whole grid, unrefined. */
  grid: Grid;
  /** The grid that is cut: the same, halved as often as `refine` says. */
  finest: Grid;
  piece?: GridPiece;
  bounds: Bounds;
  /** The step that was meant, or the mean one. Even planes differ by it only up to their rounding. */
  spacing: Vec3;
  isEven: boolean;
}

const CELLS_ALONG_LONGEST = 32;
/** Above this, the reciprocal of a width and its rounding errors are normal numbers. */
const LEAST_WIDTH = 1e-290;

export function boundsOfGrid({ planes }: Grid): Bounds {
  return [...planes.map((axis) => axis[0]), ...planes.map((axis) => axis[axis.length - 1])] as Bounds;
}

export function nearlyCubicCells(box: Bounds, alongLongest = CELLS_ALONG_LONGEST): Vec3 {
  // Halved first, so that a side cannot overflow.
  const sides = mapAxes((axis) => box[3 + axis] / 2 - box[axis] / 2);
  return mapAxes((axis) => Math.round((sides[axis] / Math.max(...sides)) * alongLongest) || 1);
}

/** Uneven axes are given here as if they were even. */
function layOut(request: GridRequest, solid: Bounds | null): EvenPlanes[] {
  const { cells, spacing, bounds } = request;
  const side = spacing ?? 1;
  const box: Bounds = [...(bounds ?? solid ?? [0, 0, 0, side, side, side])];
  const lists = listedPlanes(request);
  lists.forEach((list, axis) => {
    if (list) [box[axis], box[3 + axis]] = [list[0], list[list.length - 1]];
  });
  const stepping = bounds ? steppingFrom : multiplesAround;
  return (cells ?? nearlyCubicCells(box)).map((count, axis) => {
    const [low, high, list] = [box[axis], box[3 + axis], lists[axis]];
    if (list) return dividing(low, high, list.length - 1);
    return spacing === undefined ? dividing(low, high, count) : stepping(low, high, spacing);
  });
}

/** Widths in geometric progression, as blockMesh's simpleGrading. Each plane is measured from the narrow end. */
function graded(even: Float64Array, ratio: number): Float64Array {
  const cells = even.length - 1;
  const growth = Math.abs(Math.log(ratio)) / (cells - 1);
  const [narrow, wide] = ratio > 1 ? [even[0], even[cells]] : [even[cells], even[0]];
  return even.map((end, i) => {
    if (i === 0 || i === cells) return end;
    return narrow + (wide - narrow) * (Math.expm1((ratio > 1 ? i : cells - i) * growth) / Math.expm1(cells * growth));
  });
}

/** Null for an even axis. */
function unevenPlanes(request: GridRequest, axis: number, even: EvenPlanes): Float64Array | null {
  const list = listedPlanes(request)[axis];
  const ratio = request.grading?.[axis] ?? 1;
  return list ? Float64Array.from(list) : ratio === 1 ? null : graded(planesOf(even), ratio);
}

function splitEach(planes: Float64Array, parts: number): Float64Array {
  const finer = new Float64Array((planes.length - 1) * parts + 1);
  for (let i = 0; i + 1 < planes.length; i++) finer.set(planesOf(dividing(planes[i], planes[i + 1], parts)), i * parts);
  return finer;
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
      remedy:
        'Use wider cells, by --cells, --spacing, --grading or --refine, or bring the solid nearer the origin with @move.',
    });
  }
}

function checkPieceCount(count: number, layers: number): void {
  if (count <= layers) return;
  throw new Refusal({
    code: 'too-many-pieces',
    reason: `Pieces are whole layers along z, and the grid has ${layers}, too few for ${count} pieces.`,
    remedy: `Use --piece K/N with N at most ${layers}.`,
  });
}

/**
 * The grid for a checked request. `solid` is the solid's bounding box, or null if it is empty. Without
 * `fields`, it is for the caller to see whether its cells fit in memory.
 */
export function chooseGrid(request: GridRequest, solid: Bounds | null, fields?: FieldCount): ChosenGrid {
  const depth = request.refine ?? 0;
  const share = request.piece === undefined ? undefined : parsePiece(request.piece);
  const axes = layOut(request, solid);
  const counts = axes.map(({ cells }) => cells);
  checkLength(counts, depth);
  checkPieceCount(share?.count ?? 1, counts[2]);
  if (fields && depth > 0) checkOctreeSize(counts, 0, fields);
  else if (fields) checkGridSize(counts, share?.count ?? 1, fields);

  const uneven = axes.map((even, axis) => unevenPlanes(request, axis, even));
  const grid = { planes: mapAxes((axis) => uneven[axis] ?? planesOf(axes[axis])) };
  grid.planes.forEach(checkPlanes);
  const halved = (axis: number): Float64Array =>
    uneven[axis] ? splitEach(uneven[axis], 2 ** depth) : planesOf(subdivided(axes[axis], 2 ** depth));
  const finest = depth > 0 ? { planes: mapAxes(halved) } : grid;
  finest.planes.forEach(checkPlanes);
  return {
    grid,
    finest,
    piece: share && { ...share, whole: grid },
    bounds: boundsOfGrid(grid),
    spacing: mapAxes((axis) => spacingOf(axes[axis])),
    isEven: uneven.every((planes) => planes === null),
  };
}
