/**
 * A solid seen along a normal: the columns of `columns.ts` in double-double balls. A level is ill-conditioned at a
 * neck, in a thin wall and beside a gap between parts, and 100 bits leave a double's worth of digits even there.
 *
 * A height is normal · (x − the lowest vertex). A content is a volume times 6 |normal|², which spares all divisions.
 */
import {
  add,
  type Ball,
  type BallVector,
  clearBalls,
  crossProduct,
  divide,
  dotProduct,
  highOf,
  multiply,
  radiusOf,
  subtract,
  vectorOf,
} from '../exact/ball';
import type { PointSet } from '../exact/point-set';
import type { Corners } from '../mesh/edge-rings';
import type { Vec3 } from '../mesh/surface-mesh';
import { BallList, exactly } from './ball-list';
import type { Columns } from './columns';
import { usedPoints } from './scaled-surface';

/** Heights that differ by less than this many error radii are one, so that every other difference can be divided by. */
const DISTINCT_RADII = 8;

export class Vessel {
  /** The lowest point. */
  readonly bottom: number;
  /** The distinct heights of the vertices, rising from 0. */
  readonly levels: BallList;
  readonly levelCount: number;
  /** For each point of the surface, its height's place among `levels`. */
  readonly ranks: Int32Array;
  /** For each triangle, −normal · (b − a) × (c − a). */
  readonly shadows: BallList;

  /** The surface is closed, outward and not empty. Its coordinates and the normal's length are near 1 at most. */
  constructor(
    readonly points: PointSet,
    readonly corners: Corners,
    readonly normal: Vec3,
  ) {
    const used = usedPoints(corners, points.count);
    const heights = this.heightsOver(this.roughBottom(used), used);
    used.sort((a, b) => heights.compare(a, b));
    this.bottom = used[0];
    this.levels = new BallList(used.length);
    this.ranks = new Int32Array(points.count);
    this.levelCount = this.rank(used, heights);
    this.shadows = new BallList(corners.length / 3);
    for (let at = 0; at < corners.length; at += 3) {
      clearBalls();
      const inward = crossProduct(
        this.between(corners[at], corners[at + 2]),
        this.between(corners[at], corners[at + 1]),
      );
      this.shadows.set(at / 3, dotProduct(this.normalBalls(), inward));
    }
  }

  normalBalls(): BallVector {
    const first = exactly(this.normal[0]);
    exactly(this.normal[1]);
    exactly(this.normal[2]);
    return first;
  }

  squaredNormal(): Ball {
    return dotProduct(this.normalBalls(), this.normalBalls());
  }

  between(from: number, to: number): BallVector {
    const { points } = this;
    return vectorOf(points.offsetBall(from, to, 0), points.offsetBall(from, to, 1), points.offsetBall(from, to, 2));
  }

  /** normal · the lowest vertex. */
  base(): Ball {
    const { points, bottom } = this;
    return dotProduct(
      this.normalBalls(),
      vectorOf(points.ball(bottom, 0), points.ball(bottom, 1), points.ball(bottom, 2)),
    );
  }

  /** The same in doubles. Their volumes are contents. */
  rounded(): Columns & { levels: Float64Array } {
    const { corners, ranks } = this;
    const triangleCount = corners.length / 3;
    const levels = new Float64Array(this.levelCount);
    const heights = new Float64Array(ranks.length);
    const shadows = new Float64Array(triangleCount);
    for (let k = 0; k < levels.length; k++) levels[k] = this.levels.high(k);
    for (let point = 0; point < ranks.length; point++) heights[point] = levels[ranks[point]];
    for (let t = 0; t < triangleCount; t++) shadows[t] = 3 * this.shadows.high(t);
    return { heights, corners, shadows, triangleCount, levels };
  }

  /** The content as a cubic in the rise above level k, lowest power first. It holds up to the next level. */
  pieceAbove(k: number): BallList {
    const { corners, ranks, levels, shadows } = this;
    const cubic = new BallList(4);
    // Of the triangles wholly under the level: their shadows, and these times the sum of their corners' heights.
    const sunk = new BallList(2);
    for (let t = 0; 3 * t < corners.length; t++) {
      const x = ranks[corners[3 * t]];
      const y = ranks[corners[3 * t + 1]];
      const z = ranks[corners[3 * t + 2]];
      const a = Math.min(x, y, z);
      if (a > k || shadows.high(t) === 0) continue;
      const c = Math.max(x, y, z);
      const b = x + y + z - a - c;
      clearBalls();
      const shadow = shadows.get(t);
      if (c <= k) {
        sunk.add(0, shadow);
        sunk.add(1, multiply(shadow, add(add(levels.get(a), levels.get(b)), levels.get(c))));
      } else if (b > k) this.addTip(cubic, divide(shadow, this.rise(a, c)), this.rise(a, k), this.rise(a, b));
      else this.addFlank(cubic, divide(shadow, this.rise(a, c)), this.rise(a, b), this.rise(b, k), this.rise(b, c));
    }
    clearBalls();
    const slope = thrice(sunk.get(0));
    cubic.add(0, subtract(multiply(slope, levels.get(k)), sunk.get(1)));
    cubic.add(1, slope);
    return cubic;
  }

  /** From one level to another. */
  rise(from: number, to: number): Ball {
    return from === to ? exactly(0) : subtract(this.levels.get(to), this.levels.get(from));
  }

  /** Whether nothing lies between level k and the next. */
  hasGapAbove(k: number): boolean {
    const { corners, ranks } = this;
    for (let at = 0; at < corners.length; at += 3) {
      const isUnder = ranks[corners[at]] <= k;
      if (isUnder !== ranks[corners[at + 1]] <= k || isUnder !== ranks[corners[at + 2]] <= k) return false;
    }
    return k < this.levelCount - 1;
  }

  /** A triangle with one corner under the level: weight · (rise + x)³ / lower. */
  private addTip(cubic: BallList, weight: Ball, rise: Ball, lower: Ball): void {
    const bend = multiply(weight, divide(rise, lower));
    const slope = multiply(bend, rise);
    cubic.add(0, multiply(slope, rise));
    cubic.add(1, thrice(slope));
    cubic.add(2, thrice(bend));
    cubic.add(3, divide(weight, lower));
  }

  /**
   * One with two: weight · (lower² + 3 lower d + 3 d² − d³ / upper), where d = rise + x. Nothing cancels as d goes to
   * 0.
   */
  private addFlank(cubic: BallList, weight: Ball, lower: Ball, rise: Ball, upper: Ball): void {
    const share = divide(rise, upper);
    const less = (whole: number): Ball => subtract(exactly(whole), share);
    const value = add(multiply(lower, add(lower, thrice(rise))), multiply(multiply(rise, rise), less(3)));
    cubic.add(0, multiply(weight, value));
    cubic.add(1, multiply(thrice(weight), add(lower, multiply(rise, less(2)))));
    cubic.add(2, multiply(thrice(weight), less(1)));
    cubic.add(3, subtract(exactly(0), divide(weight, upper)));
  }

  private roughBottom(used: Int32Array): number {
    const { points, normal } = this;
    let lowest = used[0];
    for (const point of used) {
      let rise = 0;
      for (let axis = 0; axis < 3; axis++) rise += normal[axis] * points.offset(lowest, point, axis);
      if (rise < 0) lowest = point;
    }
    return lowest;
  }

  private heightsOver(origin: number, used: Int32Array): BallList {
    const heights = new BallList(this.points.count);
    for (const point of used) {
      clearBalls();
      heights.set(point, dotProduct(this.normalBalls(), this.between(origin, point)));
    }
    return heights;
  }

  /** Fills `levels` and `ranks`, and returns the number of levels. */
  private rank(rising: Int32Array, heights: BallList): number {
    let last = 0;
    for (const point of rising) {
      clearBalls();
      const height = subtract(heights.get(point), heights.get(this.bottom));
      const step = subtract(height, this.levels.get(last));
      if (highOf(step) > DISTINCT_RADII * radiusOf(step)) this.levels.set(++last, height);
      this.ranks[point] = last;
    }
    return last + 1;
  }
}

function thrice(value: Ball): Ball {
  return multiply(exactly(3), value);
}
