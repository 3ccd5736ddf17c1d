import type { Group } from '../cells/cell-mesh';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import type { Complex } from './complex';
import { type ComplexMeasures, measureComplex } from './complex-measures';
import { type NearestCells, nearestCells } from './nearest-cells';

/** A rounded mesh with the measures of its exact cells. Its arrays are its own. */
export interface CellResult extends Pick<NearestCells, 'mesh' | 'shifts'>, Omit<ComplexMeasures, 'areaVectors'> {
  /** A cell for each void, in rising order. */
  voids: Int32Array;
  openedFaces?: number;
  /**
   * Marks the cells that may meet cells which are no neighbours, because their input did: at a crack or a hanging node.
   * With 2, so may all its faces; with 1, those whose other cell, if any, is marked too.
   */
  abutting?: Uint8Array;
}

/** The same with what ties it to its complex. `areaVectors` goes by the faces of that, which `sources` names. */
export type MeasuredCells = CellResult & NearestCells & ComplexMeasures;

export function measuredCells(complex: Complex, context: Context): MeasuredCells {
  context.progress('Measuring', 0.75);
  const measures = measureComplex(complex, context.arena);
  context.progress('Rounding', 0.8);
  return { ...measures, ...nearestCells(complex, context.arena), voids: complex.voids };
}

/** The groups that have members. `keys` has an index into `kinds` for each face or cell, or is negative. */
export function groupsByKey(keys: Int32Array, kinds: readonly Omit<Group, 'members'>[], arena: Arena): Group[] {
  return arena.scope(() => {
    const buckets = bucketsOf(keys, kinds.length, arena);
    const groups = kinds.map((kind, key) => ({ ...kind, members: new Uint32Array(bucket(buckets, key)) }));
    return groups.filter(({ members }) => members.length > 0);
  });
}
