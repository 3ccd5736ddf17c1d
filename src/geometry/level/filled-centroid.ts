/** The centroid of the part of a vessel under a level, as the sum of its columns' first moments. */
import { add, type Ball, clearBalls, component, divide, multiply, subtract } from '../exact/ball';
import { nextInTriangle, previousInTriangle } from '../mesh/edge-rings';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { BallList, exactly, quotient, roundedSum } from './ball-list';
import type { Vessel } from './vessel';

const DEPTH = 3;
/** After the three moments of the columns' feet come that of their depth, and their content. */
const CONTENT = 4;

class Moments {
  readonly sums = new BallList(5);
  /** Five corners: x, y, z from the lowest vertex, and the depth under the level. */
  private readonly corners = new BallList(20);
  private readonly shadow = new BallList(2);

  constructor(
    private readonly vessel: Vessel,
    private readonly height: BallList,
  ) {}

  /** `first` is a half-edge. Its start and the `under` − 1 corners after that are under the level. */
  addTriangle(t: number, first: number, under: number): void {
    const { shadow } = this;
    this.load(0, first);
    this.load(1, nextInTriangle(first));
    this.load(2, previousInTriangle(first));
    const whole = this.vessel.shadows.get(t);
    if (under === 3) this.addColumn(whole, 0, 1, 2);
    else if (under === 1) this.addColumn(multiply(multiply(whole, this.cross(3, 0, 1)), this.cross(4, 0, 2)), 0, 3, 4);
    else {
      const along = this.cross(3, 1, 2);
      shadow.set(0, multiply(whole, along));
      shadow.set(1, multiply(subtract(whole, shadow.get(0)), this.cross(4, 0, 2)));
      for (let part = 0; part < 2; part++) {
        clearBalls();
        this.addColumn(shadow.get(part), 0, part === 0 ? 1 : 3, 3 + part);
      }
    }
  }

  private load(corner: number, halfEdge: number): void {
    const { points, bottom, levels, ranks, corners } = this.vessel;
    const point = corners[halfEdge];
    clearBalls();
    for (let axis = 0; axis < 3; axis++) this.corners.set(4 * corner + axis, points.offsetBall(bottom, point, axis));
    this.corners.set(4 * corner + DEPTH, subtract(this.height.get(0), levels.get(ranks[point])));
  }

  /** Puts a corner where an edge meets the level, and returns the share of the edge under it. */
  private cross(corner: number, from: number, to: number): Ball {
    const { corners } = this;
    const depth = corners.get(4 * from + DEPTH);
    const share = quotient(depth, subtract(depth, corners.get(4 * to + DEPTH)));
    for (let axis = 0; axis < 3; axis++) {
      const start = corners.get(4 * from + axis);
      corners.set(4 * corner + axis, add(start, multiply(share, subtract(corners.get(4 * to + axis), start))));
    }
    corners.set(4 * corner + DEPTH, exactly(0));
    return share;
  }

  /** Over a triangle, the mean of the product of linear functions d and x is (Σ d x + Σ d Σ x) / 12. */
  private addColumn(shadow: Ball, a: number, b: number, c: number): void {
    const { corners, sums } = this;
    const da = corners.get(4 * a + DEPTH);
    const db = corners.get(4 * b + DEPTH);
    const dc = corners.get(4 * c + DEPTH);
    const content = multiply(shadow, add(add(da, db), dc));
    const wa = add(content, multiply(shadow, da));
    const wb = add(content, multiply(shadow, db));
    const wc = add(content, multiply(shadow, dc));
    for (let i = 0; i <= DEPTH; i++) {
      const two = add(multiply(wa, corners.get(4 * a + i)), multiply(wb, corners.get(4 * b + i)));
      sums.add(i, add(two, multiply(wc, corners.get(4 * c + i))));
    }
    sums.add(CONTENT, content);
  }
}

/** `height` holds a height above level k and not above the next. */
export function filledCentroid(vessel: Vessel, k: number, height: BallList): Vec3 {
  const { corners, ranks, points, bottom } = vessel;
  const moments = new Moments(vessel, height);
  const isUnder = (halfEdge: number): boolean => ranks[corners[halfEdge]] <= k;
  for (let t = 0; 3 * t < corners.length; t++) {
    const under = Number(isUnder(3 * t)) + Number(isUnder(3 * t + 1)) + Number(isUnder(3 * t + 2));
    if (under === 0 || vessel.shadows.high(t) === 0) continue;
    let first = 3 * t;
    while (under < 3 && !(isUnder(first) && !isUnder(previousInTriangle(first)))) first++;
    moments.addTriangle(t, first, under);
  }
  const { sums } = moments;
  return mapAxes((axis) => {
    clearBalls();
    // A column's middle lies half its depth above its foot.
    const up = divide(component(vessel.normalBalls(), axis), multiply(exactly(2), vessel.squaredNormal()));
    const moment = add(sums.get(axis), multiply(up, sums.get(DEPTH)));
    return roundedSum(points.ball(bottom, axis), quotient(moment, multiply(exactly(4), sums.get(CONTENT))));
  });
}
