/** Refuses a grid that would not fit in memory, before any of it is made. */
import { Refusal } from '../runtime/problems';

/** Enough for 512³ cells with face fractions, or 1024³ without. It also keeps the index of a cell below 2³¹. */
const MOST_BYTES = 10e9;
/** The sums and the column of a cell that holds surface, and of its neighbour in the padding. */
const BYTES_PER_SURFACE_CELL = 100;
const MOST_CELLS_ALONG_AXIS = 2 ** 20;
/** Its level, its coordinates, and its link to the cells that hold surface. */
const BYTES_PER_LEAF = 17;
const LEAVES_PER_SURFACE_CELL = 4;
const FACE_FIELDS = 6;

/** The number of values for each cell or leaf. */
export interface FieldCount {
  fields: number;
  /** Six of them are face fractions. */
  faces: boolean;
}

function checkBytes(
  what: string,
  { fields, faces }: FieldCount,
  bytesWith: (kept: number) => number,
  remedy: string,
): void {
  if (bytesWith(fields) <= MOST_BYTES) return;
  const withoutFaces = faces && bytesWith(fields - FACE_FIELDS) <= MOST_BYTES;
  throw new Refusal({
    code: 'grid-too-large',
    reason: `${what} needs about ${Math.ceil(bytesWith(fields) / 1e9)} GB, and the limit is ${MOST_BYTES / 1e9} GB.`,
    remedy: withoutFaces ? `${remedy} Or leave out the face fractions with --no-faces.` : remedy,
    ...(withoutFaces && { retryWith: { label: 'Leave Out Face Fractions', options: { faces: false } } }),
  });
}

const COARSER = 'Use fewer --cells, a larger --spacing or smaller --bounds';
const UNITS = 'If the solid is in other units, add @scale to its name.';

export function checkLength(counts: number[], depth: number): void {
  const finest = counts.map((cells) => cells * 2 ** depth);
  if (Math.max(...finest) <= MOST_CELLS_ALONG_AXIS) return;
  throw new Refusal({
    code: 'grid-too-large',
    reason: `A grid of ${finest.join(' × ')} cells has more than ${MOST_CELLS_ALONG_AXIS} along one axis.`,
    remedy: `${COARSER}${depth > 0 ? ', or a smaller --refine' : ''}. ${UNITS}`,
  });
}

/** Of one of the slabs that a grid is split into. */
export function checkGridSize([nx, ny, layers]: number[], slabs: number, count: FieldCount): void {
  const nz = Math.ceil(layers / slabs);
  checkBytes(
    `${slabs > 1 ? 'A piece' : 'A grid'} of ${nx} × ${ny} × ${nz} cells`,
    count,
    (kept) => 8 * kept * nx * ny * nz + 2 * BYTES_PER_SURFACE_CELL * (nx * ny + ny * nz + nz * nx),
    `${COARSER}, or split the grid with --piece K/N${slabs > 1 ? ' and a larger N' : ''}. ${UNITS}`,
  );
}

export function checkOctreeSize([nx, ny, nz]: number[], surfaceCells: number, count: FieldCount): void {
  const leaves = nx * ny * nz + LEAVES_PER_SURFACE_CELL * surfaceCells;
  checkBytes(
    `An octree of some ${Number(leaves.toPrecision(2)).toLocaleString('en-US')} leaves`,
    count,
    (kept) => (BYTES_PER_LEAF + 8 * kept) * leaves + (BYTES_PER_SURFACE_CELL + 16 * kept) * surfaceCells,
    'Use a smaller --refine, which divides that by four for each level, or fewer --cells.',
  );
}
