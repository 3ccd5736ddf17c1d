import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import type { BoxFaces } from './box-faces';
import type { Cutters } from './cutters';
import type { Rank } from './families';

/**
 * The boxes of the grid that the surface or a given plane meets, if only in a point. Every other box is *plain*: it is
 * wholly inside or outside, and has six rectangles, so it needs no arithmetic. It does no harm to count too many as
 * touched. The first box is, so that each plain one has an earlier neighbour from which to learn its side.
 */
export class TouchedBoxes {
  /** 1 for each touched box, by its index in the grid. */
  readonly marks: Uint8Array;

  /** Wherever a wall meets a box, it has a corner in that box. `corners` are those that may lie in a cutter. */
  constructor(
    private readonly cutters: Cutters,
    { keys, width, count }: BoxFaces['boxes'],
    corners: Int32Array,
  ) {
    const { families, points, counts, fates, firstGiven } = cutters;
    const [x, y, z] = families;
    this.marks = new Uint8Array(counts[0] * counts[1] * counts[2]);
    this.marks[0] = 1;
    for (let at = 0; at < width * count; at += width) this.mark(keys[at], keys[at + 1], keys[at + 2]);
    const seen = new Uint8Array(points.count);
    for (let i = 0; i < corners.length; i++) {
      const point = corners[i];
      if (!seen[point]) this.markRound(x.rankOf(point), y.rankOf(point), z.rankOf(point));
      seen[point] = 1;
    }
    fates.forEach((fate, i) => {
      if (fate === 'used') this.markNear(firstGiven + i);
    });
  }

  /** Whether a place in a plane of one family lies between two boxes of which neither is touched. */
  isClear(ranks: Int32Array): boolean {
    const below = this.cutters.gridBoxOf(ranks[0] >> 1, ranks[1] >> 1, ranks[2] >> 1);
    const above = this.cutters.gridBoxOf((ranks[0] + 1) >> 1, (ranks[1] + 1) >> 1, (ranks[2] + 1) >> 1);
    return (below < 0 || !this.marks[below]) && (above < 0 || !this.marks[above]);
  }

  private mark(x: number, y: number, z: number): void {
    const box = this.cutters.gridBoxOf(x, y, z);
    if (box >= 0) this.marks[box] = 1;
  }

  private markRound(xRank: Rank, yRank: Rank, zRank: Rank): void {
    for (let z = zRank >> 1; z <= (zRank + 1) >> 1; z++)
      for (let y = yRank >> 1; y <= (yRank + 1) >> 1; y++)
        for (let x = xRank >> 1; x <= (xRank + 1) >> 1; x++) this.mark(x, y, z);
  }

  /** All boxes but those whose corners are certainly on one side of a plane. */
  private markNear(plane: number): void {
    const { planes, counts, firstOfGrid } = this.cutters;
    const coefficient = (id: number, k: number): number => planes.coefficients[4 * (id - planes.firstPlane) + k];
    // One rounding in each product and three in the sum.
    let error = 6 * ROUNDOFF * Math.abs(coefficient(plane, 3)) + 8 * UNDERFLOW;
    const [x, y, z] = firstOfGrid.map((first, axis) => {
      const level = (i: number): number => -coefficient(first + i, 3) / coefficient(first + i, axis);
      error +=
        (6 * ROUNDOFF * Math.abs(coefficient(plane, axis)) + UNDERFLOW) * Math.max(-level(0), level(counts[axis]));
      const terms = Float64Array.from({ length: counts[axis] + 1 }, (_, i) => coefficient(plane, axis) * level(i));
      const ends = [terms.subarray(0, -1), terms.subarray(1)];
      return coefficient(plane, axis) < 0 ? { lows: ends[1], highs: ends[0] } : { lows: ends[0], highs: ends[1] };
    });
    for (let k = 0, box = 0; k < counts[2]; k++) {
      for (let j = 0; j < counts[1]; j++) {
        const low = coefficient(plane, 3) + z.lows[k] + y.lows[j];
        const high = coefficient(plane, 3) + z.highs[k] + y.highs[j];
        for (let i = 0; i < counts[0]; i++, box++)
          if (!(low + x.lows[i] > error || high + x.highs[i] < -error)) this.marks[box] = 1;
      }
    }
  }
}
