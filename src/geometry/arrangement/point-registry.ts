/** Gives constructed points their ids: one for each position, however many names it has. */
import { NAME_SIZE, RECORD_SIZE } from '../exact/constructions';
import { constructionsOf, type PointData, PointSet } from '../exact/point-set';
import { hashPosition, hashTableSize, wordsOf } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import { chunkCount, chunkStart } from '../runtime/buckets';
import type { Context, Task } from '../runtime/context';

const POINTS_PER_CHUNK = 500;

export const locatePointsTask: Task<{ data: PointData; first: number; chunks: number }, void> = {
  name: 'locate-points',
  start({ data, first, chunks }) {
    const constructions = constructionsOf(data);
    const count = data.names.length / NAME_SIZE - first;
    return (chunk) => {
      const end = first + chunkStart(count, chunk + 1, chunks);
      for (let i = first + chunkStart(count, chunk, chunks); i < end; i++)
        constructions.locate(data.names, data.records, i);
    };
  },
};

/** Numbers the distinct names, from 0. */
export class NameTable {
  count = 0;
  readonly names: Int32Array;
  private readonly slots: Int32Array;

  constructor(capacity: number, arena: Arena) {
    this.names = arena.take(Int32Array, NAME_SIZE * capacity);
    this.slots = arena.filled(Int32Array, hashTableSize(capacity), -1);
  }

  /** The index of each of these names, in the arena. */
  enter(names: Int32Array, arena: Arena): Int32Array {
    const indices = arena.take(Int32Array, names.length / NAME_SIZE);
    for (let i = 0; i < indices.length; i++) indices[i] = this.indexOf(names, NAME_SIZE * i);
    return indices;
  }

  indexOf(source: Int32Array, at: number): number {
    const { names, slots } = this;
    const a = source[at];
    const b = source[at + 1];
    const c = source[at + 2];
    const d = source[at + 3];
    const hash =
      Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35) ^ Math.imul(d, 0x27d4eb2f);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const known = NAME_SIZE * slots[slot];
      if (names[known] === a && names[known + 1] === b && names[known + 2] === c && names[known + 3] === d) {
        return slots[slot];
      }
    }
    for (let k = 0; k < NAME_SIZE; k++) names[NAME_SIZE * this.count + k] = source[at + k];
    slots[slot] = this.count;
    return this.count++;
  }
}

export interface Registered {
  points: PointSet;
  /** For each name of the table, the first point at its position. */
  ids: Int32Array;
}

/**
 * Locates the table's points. Its first names must be those of `earlier`, whose ids stay as they are. A point that
 * coincides with one of the `vertices` becomes that vertex.
 */
export function registerPoints(
  table: NameTable,
  earlier: PointSet,
  vertices: Int32Array,
  context: Context,
): Registered {
  const data: PointData = {
    ...earlier.data,
    names: table.names.subarray(0, NAME_SIZE * table.count),
    records: context.arena.take(Float64Array, RECORD_SIZE * table.count),
  };
  data.records.set(earlier.records);
  const first = earlier.count - earlier.vertexCount;
  const chunks = chunkCount(table.count - first, POINTS_PER_CHUNK);
  context.map(locatePointsTask, { data, first, chunks }, chunks);
  const points = new PointSet(data, earlier.constructions);
  const ids = context.arena.take(Int32Array, table.count);
  context.arena.scope(() => mergeEqualPoints(points, vertices, ids, context.arena));
  return { points, ids };
}

const position = new Float64Array(3);
const positionWords = wordsOf(position);

/** Equal points round alike, so only points with the same doubles are ever compared exactly. */
function mergeEqualPoints(points: PointSet, vertices: Int32Array, ids: Int32Array, arena: Arena): void {
  if (ids.length === 0) return;
  const slots = arena.filled(Int32Array, hashTableSize(vertices.length + ids.length), -1);
  for (let i = 0; i < vertices.length; i++) firstAtPosition(points, slots, vertices[i]);
  for (let i = 0; i < ids.length; i++) ids[i] = firstAtPosition(points, slots, points.vertexCount + i);
}

/** The first point in a hash table with the position of `point`, which is entered if there is none. */
export function firstAtPosition(points: PointSet, slots: Int32Array, point: number): number {
  for (let axis = 0; axis < 3; axis++) position[axis] = points.coordinate(point, axis);
  let slot = hashPosition(positionWords, 0) & (slots.length - 1);
  for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
    const known = slots[slot];
    const alike =
      points.coordinate(known, 0) === position[0] &&
      points.coordinate(known, 1) === position[1] &&
      points.coordinate(known, 2) === position[2];
    if (alike && (points.haveOneName(known, point) || points.compare(known, point) === 0)) return known;
  }
  slots[slot] = point;
  return point;
}
