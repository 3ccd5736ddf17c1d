/** Refuses a cut that would not fit in memory or in doubles. */
import { timesPowerOfTwo } from '../exact/integers';
import { cellCounts, type Grid } from '../mesh/grid';
import { Refusal } from '../runtime/problems';

const MOST_BYTES = 10e9;
/** Its figures, three faces and a point. */
const BYTES_PER_BOX = 500;
/** Of an exact face, with its points, on its way to the mesh. */
const BYTES_PER_FACE = 1000;
const FACES_PER_SURFACE_BOX = 7;
/** A smaller grid is not worth an estimate. */
const FEW_BOXES = 100_000;
/** Cells are measured in units of the solid's size, in which their volumes must stay in range. */
const MOST_RATIO = 1e90;
/** The frame round everything is some tens of times larger. */
const FURTHEST = 1e305;

function tooLarge(what: string): Refusal {
  return new Refusal({
    code: 'cut-too-large',
    reason: `${what}, and the limit is ${MOST_BYTES / 1e9} GB.`,
    remedy:
      'Use fewer planes or --cells, or a larger --spacing, or cut one part at a time with --bounds. If the solid is in other units, add @scale to its name.',
  });
}

/** `surfaceBoxes` tells roughly how many boxes the surface passes through. */
export function checkGridFits(grid: Grid, surfaceBoxes: () => number): void {
  const [nx, ny, nz] = cellCounts(grid);
  if (nx * ny * nz < FEW_BOXES) return;
  const bytes = BYTES_PER_BOX * nx * ny * nz + BYTES_PER_FACE * FACES_PER_SURFACE_BOX * surfaceBoxes();
  if (bytes > MOST_BYTES)
    throw tooLarge(
      `A cut by ${nx} × ${ny} × ${nz} boxes needs about ${Math.ceil(bytes / 1e9).toLocaleString('en-US')} GB`,
    );
}

/** How many cells some planes make depends on where they meet, which only cutting shows. A box has `width` numbers. */
export function checkFacesFit(faces: number, boxes: number, width: number): void {
  if (BYTES_PER_FACE * faces + 12 * width * boxes <= MOST_BYTES) return;
  throw tooLarge(`The planes make more than ${faces.toLocaleString('en-US')} faces, which need too much memory`);
}

/** The largest size of any of its coordinates. */
export function reachOf({ planes }: Grid): number {
  return Math.max(...planes.flatMap((levels) => [-levels[0], levels[levels.length - 1]]));
}

/** The solid lies within `reach` of the origin, and its stored coordinates are the true ones over 2^exponent. */
export function checkRange(grid: Grid, reach: number, exponent: number): void {
  const { planes } = grid;
  const stored = (x: number): number => timesPowerOfTwo(x, -exponent);
  const furthest = reachOf(grid);
  const widest = Math.max(...planes.map((levels) => levels[levels.length - 1] - levels[0]));
  if (Math.max(reach, furthest) > FURTHEST) {
    throw new Refusal({
      code: 'coordinate-range',
      reason: `The solid or the bounds reach beyond ${FURTHEST}, which leaves doubles no room to work in.`,
      remedy: 'Shrink the solid with @scale, or use smaller --bounds.',
    });
  }
  const isHeld = (level: number): boolean => timesPowerOfTwo(stored(level), exponent) === level;
  const isInProportion = stored(furthest) < MOST_RATIO && stored(widest) > 1 / MOST_RATIO;
  if (isInProportion && planes.every((levels) => levels.every(isHeld))) return;
  throw new Refusal({
    code: 'coordinate-range',
    reason: "The grid's coordinates and the solid's are more than 90 orders of magnitude apart.",
    remedy: 'Leave out --bounds, or bring the solid to the units of the grid with @scale.',
  });
}
