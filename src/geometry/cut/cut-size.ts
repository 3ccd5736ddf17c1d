/** Refuses a cut that would not fit in memory: a grid before any work, and other planes as their faces are made. */
import { cellCounts, type Grid } from '../mesh/grid';
import { Refusal } from '../runtime/problems';

const MOST_BYTES = 10e9;
/** Its figures, three faces and a point. */
const BYTES_PER_BOX = 400;
/** Of an exact face, with its points, on its way to the mesh. */
const BYTES_PER_FACE = 500;
const FACES_PER_SURFACE_BOX = 6;

function tooLarge(what: string): Refusal {
  return new Refusal({
    code: 'cut-too-large',
    reason: `${what}, and the limit is ${MOST_BYTES / 1e9} GB.`,
    remedy:
      'Use fewer planes or --cells, or a larger --spacing, or cut one part at a time with --bounds. If the solid is in other units, add @scale to its name.',
  });
}

/** `surfaceBoxes` is roughly how many boxes the surface passes through. */
export function checkGridFits(grid: Grid, surfaceBoxes: number): void {
  const [nx, ny, nz] = cellCounts(grid);
  const bytes = BYTES_PER_BOX * nx * ny * nz + BYTES_PER_FACE * FACES_PER_SURFACE_BOX * surfaceBoxes;
  if (bytes > MOST_BYTES)
    throw tooLarge(`A cut by ${nx} × ${ny} × ${nz} boxes needs about ${Math.ceil(bytes / 1e9)} GB`);
}

/** How many cells some planes make depends on where they meet, which only cutting shows. A box has `width` numbers. */
export function checkFacesFit(faces: number, boxes: number, width: number): void {
  if (BYTES_PER_FACE * faces + 12 * width * boxes <= MOST_BYTES) return;
  throw tooLarge(`The planes make more than ${faces.toLocaleString('en-US')} faces, which need too much memory`);
}
