/** NumPy's .npy, which holds one array, and .npz, a zip archive of them. `array[i, j, k]` is cell (i, j, k). */
import { constants, deflateRawSync } from 'node:zlib';
import { ZipPassThrough } from 'fflate';
import { cellCounts } from '../../geometry/mesh/grid';
import { leafPlane, type Octree } from '../../geometry/mesh/octree';
import type { GridContent, SavedField, WrittenCells } from '../format';
import { PieceWriter } from '../piece-writer';
import { zipped } from '../scenes/zip';
import { listed } from '../solvers/listed';
import { checkCellTotal, valuesOf } from './content';

const MAGIC = '\x93NUMPY\x01\x00';
/** The data begins at a multiple of this, so that it can be mapped into memory. */
const ALIGNMENT = 64;
/** A file in a zip archive without the zip64 extension must be under 4 GiB. */
const MOST_ZIPPED_CELLS = 500_000_000;

type Values = Float64Array | Int32Array | Uint8Array;

/** Node's zlib is many times quicker than fflate on long runs. Chunks that end with a flush can follow each other. */
class QuickDeflate extends ZipPassThrough {
  override compression = 8;

  protected override process(chunk: Uint8Array, final: boolean): void {
    const finishFlush = final ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
    this.ondata(null, new Uint8Array(deflateRawSync(chunk, { level: 1, finishFlush })), final);
  }
}

function typeOf(values: Values): string {
  if (values instanceof Float64Array) return '<f8';
  return values instanceof Int32Array ? '<i4' : '|u1';
}

/** In Fortran's order the first index runs fastest, as a grid's i does. */
function npyFile(values: Values, shape: number[], order: 'C' | 'Fortran' = 'C'): Uint8Array[] {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '${typeOf(values)}', 'fortran_order': ${order === 'C' ? 'False' : 'True'}, 'shape': (${tuple}), }`;
  const before = MAGIC.length + 2;
  const length = ALIGNMENT * Math.ceil((before + text.length + 1) / ALIGNMENT) - before;
  const out = new PieceWriter()
    .ascii(MAGIC)
    .uint8(length & 0xff)
    .uint8(length >> 8);
  return out
    .ascii(`${text.padEnd(length - 1)}\n`)
    .share(values)
    .finish();
}

function fieldFile({ grid, octree }: GridContent, field: SavedField): Uint8Array[] {
  return octree
    ? npyFile(valuesOf(field), [octree.levels.length])
    : npyFile(valuesOf(field), cellCounts(grid), 'Fortran');
}

function boundsOfLeaves(octree: Octree): Float64Array {
  const bounds = new Float64Array(6 * octree.levels.length);
  for (let leaf = 0, at = 0; at < bounds.length; leaf++)
    for (let end = 0; end < 2; end++)
      for (let axis = 0; axis < 3; axis++)
        bounds[at++] = octree.finest.planes[axis][leafPlane(octree, leaf, axis, end)];
  return bounds;
}

function* archivedFiles(content: GridContent): Generator<[string, Uint8Array[]]> {
  const { grid, octree, fields } = content;
  for (const field of fields) yield [`${field.name}.npy`, fieldFile(content, field)];
  for (const [axis, planes] of grid.planes.entries()) yield [`${'xyz'[axis]}.npy`, npyFile(planes, [planes.length])];
  if (!octree) return;
  const leaves = octree.levels.length;
  yield ['level.npy', npyFile(octree.levels, [leaves])];
  yield ['ijk.npy', npyFile(octree.coordinates, [leaves, 3])];
  yield ['bounds.npy', npyFile(boundsOfLeaves(octree), [leaves, 6])];
}

export function writeNpz(content: GridContent, name: string): Uint8Array[] {
  if (content.octree) checkCellTotal(content, Math.floor(MOST_ZIPPED_CELLS / 6), name, 'Save it as .csv.gz.');
  checkCellTotal(content, MOST_ZIPPED_CELLS, name, 'Save it as .npy or .vti, or in pieces with --piece.');
  return zipped(archivedFiles(content), (file) => new QuickDeflate(file));
}

export function writeNpy(content: GridContent, name: string): WrittenCells {
  const [first, ...others] = content.fields;
  const message = `${name}: A .npy file holds one array, so it has ${first.name} without ${listed(others.map((field) => field.name))}. A .npz file holds them all.`;
  return {
    pieces: fieldFile(content, first),
    warnings: others.length > 0 ? [{ code: 'fields-dropped', message }] : [],
  };
}
