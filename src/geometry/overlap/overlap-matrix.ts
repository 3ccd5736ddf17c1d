/** The volumes that the cells of two meshes share (Grandy 1999; Kuprat and Mosso 2005). */
import type { CellMesh } from '../cells/cell-mesh';
import { unitOf } from '../mesh/measures';
import { sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { buildForest, type Forest } from '../search/box-tree';
import { overlapRowsTask, type Rows } from './overlap-rows';
import { chunksOf, firstPartOf, measurePartsTask, type Regions, regionOf, regionsOf, volumesOf } from './regions';
import { boundaryWindsOnce } from './winds-once';

/** A row for each target, with rising source ids and no zero entries. Inverted cells give negative entries. */
export interface OverlapMatrix {
  rowStarts: Uint32Array;
  columns: Uint32Array;
  volumes: Float64Array;
}

export interface Overlaps extends OverlapMatrix {
  sourceVolumes: Float64Array;
  targetVolumes: Float64Array;
}

export interface OverlapOptions {
  /** Rows and columns are points, and the regions their dual volumes. */
  dual?: boolean;
  /** Only these targets get entries. The other rows are empty, and no value changes. */
  rows?: [first: number, end: number];
  /** Likewise, only the targets that are not 0 here. */
  wanted?: Uint8Array;
  /** Only doubles are used, and slivers that they cannot decide are left out. */
  rough?: boolean;
}

const FEWEST_ROWS_PER_CHUNK = 64;
const CHUNKS_WANTED = 128;

export function overlapsOf(
  source: CellMesh,
  target: CellMesh,
  context: Context,
  options: OverlapOptions = {},
): Overlaps {
  const { arena } = context;
  const { dual = false, rough = false, wanted } = options;
  const unit = Math.min(Math.max(unitOf(source.positions), unitOf(target.positions), 2 ** -1000), 2 ** 1000);
  return arena.scope(() => {
    const from = regionsOf(source, dual, unit, arena);
    const onto = target === source ? from : regionsOf(target, dual, unit, arena);
    context.map(measurePartsTask, [from, onto], Math.max(chunksOf(from) + (onto === from ? 0 : chunksOf(onto)), 1));
    const forest = forestOf(from, onto, context);
    const [first, end] = options.rows ?? [0, onto.count];
    const order = arena.take(Int32Array, onto.count);
    let rowCount = 0;
    for (let i = forest.starts[1]; i < forest.starts[2]; i++) {
      const part = forest.items[i] - forest.starts[1];
      const row = regionOf(onto, part);
      if (row >= first && row < end && wanted?.[row] !== 0 && part === firstPartOf(onto, row)) order[rowCount++] = row;
    }
    const rowsPerChunk = Math.max(FEWEST_ROWS_PER_CHUNK, Math.ceil(rowCount / CHUNKS_WANTED));
    const all = Array.from({ length: Math.max(Math.ceil(rowCount / rowsPerChunk), 1) }, (_, chunk) => chunk);
    const input = { source: from, target: onto, forest, order: order.subarray(0, rowCount), rowsPerChunk, rough };
    const rowsOf = (chunks: number[], trustsTwins: boolean): Rows[] =>
      context.map(overlapRowsTask, { ...input, chunks, trustsTwins }, chunks.length);
    const chunks = rowsOf(all, !rough);
    const trusting = all.filter((chunk) => chunks[chunk].hasTwins);
    if (trusting.length > 0 && !boundaryWindsOnce(source, context))
      for (const [k, rows] of rowsOf(trusting, false).entries()) chunks[trusting[k]] = rows;
    return { ...joinRows(chunks, order, onto.count), sourceVolumes: volumesOf(from), targetVolumes: volumesOf(onto) };
  });
}

/** A tree of the source's parts to search, and one of the target's for its order. A box goes in as its diagonal. */
function forestOf(source: Regions, target: Regions, context: Context): Forest {
  const { arena } = context;
  const sourceCount = source.partVolumes.length;
  const count = sourceCount + target.partVolumes.length;
  const positions = arena.take(Float64Array, 6 * count);
  positions.set(source.boxes);
  positions.set(target.boxes, 6 * sourceCount);
  const triangles = arena.take(Int32Array, 3 * count);
  for (let part = 0; part < count; part++) {
    triangles[3 * part] = 2 * part;
    triangles[3 * part + 1] = triangles[3 * part + 2] = 2 * part + 1;
  }
  const starts = Int32Array.of(0, sourceCount, count);
  return buildForest({ positions, triangles, margin: 0 }, sequence(count, arena), starts, context);
}

function joinRows(chunks: Rows[], order: Int32Array, rowCount: number): OverlapMatrix {
  const rowStarts = new Uint32Array(rowCount + 1);
  let next = 0;
  for (const { lengths } of chunks) for (let i = 0; i < lengths.length; i++) rowStarts[order[next++] + 1] = lengths[i];
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] += rowStarts[row];
  const columns = new Uint32Array(rowStarts[rowCount]);
  const volumes = new Float64Array(rowStarts[rowCount]);
  next = 0;
  for (const chunk of chunks) {
    for (let i = 0, from = 0; i < chunk.lengths.length; i++) {
      const row = order[next++];
      for (let to = rowStarts[row]; to < rowStarts[row + 1]; to++, from++) {
        columns[to] = chunk.columns[from];
        volumes[to] = chunk.volumes[from];
      }
    }
  }
  return { rowStarts, columns, volumes };
}
