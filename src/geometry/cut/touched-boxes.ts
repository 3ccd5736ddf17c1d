import type { FlatFaces } from '../complex/flat-faces';
import type { Vec3 } from '../mesh/surface-mesh';
import type { Cutters } from './cutters';
import type { Rank } from './families';

/**
 * The boxes of a bare grid that the surface meets, if only in a point. Every other box is *plain*: it is wholly inside
 * or outside, and has six rectangles, so it needs no arithmetic. The first box counts as touched, so that each plain one
 * has an earlier neighbour from which to learn its side.
 */
export class TouchedBoxes {
  readonly counts: Vec3;
  /** 1 for each touched box, by its index in the grid. */
  readonly marks: Uint8Array;

  /** Wherever a wall meets a box, it has a corner in that box. */
  constructor({ families, points }: Cutters, { tails }: FlatFaces) {
    const [x, y, z] = families;
    const [nx, ny, nz] = families.map(({ planes }) => planes.length - 1);
    this.counts = [nx, ny, nz];
    this.marks = new Uint8Array(nx * ny * nz);
    this.marks[0] = 1;
    const seen = new Uint8Array(points.count);
    for (let edge = 0; edge < tails.length; edge++) {
      const point = tails[edge];
      if (!seen[point]) this.markRound(x.rankOf(point), y.rankOf(point), z.rankOf(point));
      seen[point] = 1;
    }
  }

  /** The index of the box in these slabs, or −1 if that is outside the domain. */
  indexOf(x: number, y: number, z: number): number {
    const [nx, ny, nz] = this.counts;
    return x < 1 || y < 1 || z < 1 || x > nx || y > ny || z > nz ? -1 : x - 1 + nx * (y - 1 + ny * (z - 1));
  }

  /** Whether a place in a plane of one family lies between two boxes of which neither is touched. */
  isClear(ranks: Int32Array): boolean {
    const below = this.indexOf(ranks[0] >> 1, ranks[1] >> 1, ranks[2] >> 1);
    const above = this.indexOf((ranks[0] + 1) >> 1, (ranks[1] + 1) >> 1, (ranks[2] + 1) >> 1);
    return (below < 0 || !this.marks[below]) && (above < 0 || !this.marks[above]);
  }

  private markRound(xRank: Rank, yRank: Rank, zRank: Rank): void {
    for (let z = zRank >> 1; z <= (zRank + 1) >> 1; z++) {
      for (let y = yRank >> 1; y <= (yRank + 1) >> 1; y++) {
        for (let x = xRank >> 1; x <= (xRank + 1) >> 1; x++) {
          const index = this.indexOf(x, y, z);
          if (index >= 0) this.marks[index] = 1;
        }
      }
    }
  }
}
