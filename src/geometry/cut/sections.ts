/** Where the cutters of one family meet the surface, read from the pieces that it was cut into. */
import type { FlatFaces } from '../complex/flat-faces';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { TupleTable } from '../runtime/tuple-table';
import { type Family, isInPlane } from './families';

/**
 * Seen from above, a section is worth 1 for having the solid just below it, and 1 more for having it just above. Its
 * edges of no step, and its lone points, are where the surface only touches the plane.
 */
export interface Sections {
  /** The ends of each edge, which are equal for a lone point. */
  ends: Int32Array;
  steps: Int32Array;
  /** For each plane of the family, its edges. */
  byPlane: Buckets;
}

export interface Walls {
  faces: FlatFaces;
  /** The faces before this one meet no cutter. */
  firstCut: number;
  /** Above the ids of all their points. */
  pointCount: number;
  /** The slab of the family that a half-face bounds. */
  slabOf(halfFace: number): number;
}

const UNKNOWN = -1;

/** The result lies in the arena. */
export function sectionsOf({ faces, firstCut, pointCount, slabOf }: Walls, family: Family, arena: Arena): Sections {
  const { starts, tails, heads } = faces;
  const ranks = arena.filled(Int32Array, pointCount, UNKNOWN);
  for (let edge = starts[firstCut]; edge < tails.length; edge++)
    if (ranks[tails[edge]] === UNKNOWN) ranks[tails[edge]] = family.rankOf(tails[edge]);
  const edges = new TupleTable(2);
  const steps = new IntList();
  const planes = new IntList();
  const isListed = arena.filled(Uint8Array, pointCount);
  const add = (tail: number, head: number, step: number): void => {
    const edge = edges.idOfEdge(tail, head);
    if (edge === steps.length) {
      steps.push(0);
      planes.push(ranks[tail] >> 1);
    }
    steps.items[edge] += tail < head ? step : -step;
    isListed[tail] = isListed[head] = 1;
  };
  for (let face = firstCut; face + 1 < starts.length; face++) {
    for (let edge = starts[face]; edge < starts[face + 1]; edge++) {
      const rank = ranks[tails[edge]];
      if (!isInPlane(rank) || ranks[heads[edge]] !== rank || tails[edge] === heads[edge]) continue;
      // A wall that lies in the plane is outlined by those that leave it.
      if (slabOf(2 * face) === slabOf(2 * face + 1)) add(tails[edge], heads[edge], 2 * slabOf(2 * face) - rank);
    }
  }
  for (let point = 0; point < pointCount; point++)
    if (ranks[point] !== UNKNOWN && isInPlane(ranks[point]) && !isListed[point]) add(point, point, 0);
  return { ends: edges.keys, steps: steps.view(), byPlane: bucketsOf(planes.view(), family.planes.length, arena) };
}
