/**
 * Planes that are given by their coefficients, and the points that they make. Such a plane has an id after those of the
 * triangles, and stands in a name wherever a triangle may. The edge that it meets may join constructed points.
 */
import { withRoom } from '../runtime/int-list';
import {
  add,
  type Ball,
  type BallVector,
  ball,
  certainSign,
  clearBalls,
  component,
  crossProduct,
  divide,
  dotProduct,
  multiply,
  productError,
  subtract,
  vectorOf,
} from './ball';
import { Constructions, NAME_SIZE, NONE, RECORD_SIZE, startRecord, storeExact, storeRounded } from './constructions';
import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from './fallbacks';
import {
  dot,
  type ExactPlane,
  type ExactPoint,
  exactPoint,
  exponentOf,
  latticeExponent,
  sideOfPlane,
  timesPowerOfTwo,
  toInteger,
} from './integers';
import { ROUNDOFF, UNDERFLOW } from './orientation';
import { PointSet } from './point-set';

/** The plane ax + by + cz + d = 0. Its positive side is the one that (a, b, c) points to, and that is not zero. */
export type Coefficients = readonly [a: number, b: number, c: number, d: number];

/** A quotient of this size can be checked by `productError`, which neither overflows nor underflows there. */
const CHECKED_RANGE = 2 ** 400;

export class CuttingPlanes extends Constructions {
  /** The points of the set that this was made from, with their ids, and then those that were appended. */
  readonly points: PointSet;
  readonly firstPlane: number;
  /** a, b, c, d of each plane in stored coordinates, scaled so that the largest of a, b and c is near 1. */
  coefficients: Float64Array = new Float64Array(64);
  /** For each plane and axis, the coordinate that all its points have, if that is a double. Otherwise NaN. */
  private levels: Float64Array = new Float64Array(48);
  private readonly given: Coefficients[] = [];
  private readonly exactPlanes: (ExactPlane | undefined)[] = [];

  /** A true coordinate is the stored one times 2^exponent. */
  constructor(
    { data }: PointSet,
    private readonly exponent: number,
  ) {
    super(data.positions, data.triangles);
    this.firstPlane = data.triangles.length / 3;
    this.points = new PointSet(data, this);
  }

  /** The id of a new plane, which is given in true coordinates. */
  add(plane: Coefficients): number {
    const index = this.given.push(plane) - 1;
    this.exactPlanes.push(undefined);
    this.coefficients = withRoom(this.coefficients, 4 * index + 4);
    this.levels = withRoom(this.levels, 3 * index + 3);
    const size = exponentOf(Math.max(Math.abs(plane[0]), Math.abs(plane[1]), Math.abs(plane[2])));
    const scaled = plane.map((value, k) => timesPowerOfTwo(value, k < 3 ? -size : -size - this.exponent));
    this.coefficients.set(scaled, 4 * index);
    for (let axis = 0; axis < 3; axis++) {
      const upright = plane[(axis + 1) % 3] === 0 && plane[(axis + 2) % 3] === 0;
      this.levels[3 * index + axis] = upright ? exactQuotient(-scaled[3], scaled[axis], plane[3] === 0) : Number.NaN;
    }
    return this.firstPlane + index;
  }

  /** The plane where one true coordinate has a value. It faces up that axis. */
  addLevel(axis: number, value: number): number {
    return this.add([+(axis === 0), +(axis === 1), +(axis === 2), 0 - value]);
  }

  /** +1 if a point is on the positive side of an added plane, −1 if on the other, and 0 if in it. */
  side(plane: number, point: number): number {
    const { points, coefficients: c, levels } = this;
    const index = plane - this.firstPlane;
    let value = c[4 * index + 3];
    let reach = Math.abs(value);
    for (let axis = 0; axis < 3; axis++) {
      const x = points.coordinate(point, axis);
      if (x === levels[3 * index + axis] && (points.exactAxes(point) >> axis) & 1) return 0;
      value += c[4 * index + axis] * x;
      reach += Math.abs(c[4 * index + axis] * x);
    }
    // One rounding in each coordinate, one in each product and three in the sum.
    if (Math.abs(value) > 6 * ROUNDOFF * reach + UNDERFLOW * (1 + reach)) return Math.sign(value);
    return this.closeSide(plane, point);
  }

  private closeSide(plane: number, point: number): number {
    const { points } = this;
    if (point >= points.vertexCount && points.wasMadeOn(point, plane)) return 0;
    fallbacks[EXTENDED_PRECISION]++;
    clearBalls();
    const sign = certainSign(this.valueAt(plane, this.ballsOf(point)));
    if (sign !== 0) return sign;
    fallbacks[BIG_INTEGER]++;
    return sideOfPlane(this.plane(plane), points.exact(point));
  }

  override plane(id: number): ExactPlane {
    const index = id - this.firstPlane;
    if (index < 0) return super.plane(id);
    const plane = this.exactPlanes[index] ?? inIntegers(this.given[index], this.lattice + this.exponent);
    this.exactPlanes[index] = plane;
    return plane;
  }

  override normal(id: number): BallVector {
    if (id < this.firstPlane) return super.normal(id);
    const first = this.coefficient(id, 0);
    this.coefficient(id, 1);
    this.coefficient(id, 2);
    return first;
  }

  override exact(names: Int32Array, index: number): ExactPoint {
    const at = NAME_SIZE * index;
    if (names[at] === NONE || !this.hasAddedPlane(names, at)) return super.exact(names, index);
    const plane = this.plane(names[at + 3]);
    const [p, q] = [this.points.exact(names[at]), this.points.exact(names[at + 1])];
    const [atP, atQ] = [p, q].map((end) => dot(plane, end) + plane[3] * end[3]);
    const mixed = (k: number): bigint => atQ * p[k] - atP * q[k];
    return exactPoint(mixed(0), mixed(1), mixed(2), mixed(3));
  }

  override locate(names: Int32Array, records: Float64Array, index: number): void {
    const at = NAME_SIZE * index;
    if (!this.hasAddedPlane(names, at)) {
      super.locate(names, records, index);
      return;
    }
    const record = RECORD_SIZE * index;
    startRecord(records, record);
    let place: BallVector = NONE;
    for (let axis = 0; axis < 3; axis++) {
      const level = this.levelOfName(names, at, axis);
      if (!Number.isNaN(level)) {
        storeExact(records, record, axis, level);
        continue;
      }
      if (place === NONE) place = names[at] === NONE ? this.meetingOfPlanes(names, at) : this.meetingOfEdge(names, at);
      if (storeRounded(records, record, axis, component(place, axis))) continue;
      this.locateExactly(this.exact(names, index), records, record);
      return;
    }
  }

  protected override planeLevel(id: number, axis: number): number {
    return id < this.firstPlane ? super.planeLevel(id, axis) : this.levels[3 * (id - this.firstPlane) + axis];
  }

  /** The parts of a name are sorted, so an added plane comes last. */
  private hasAddedPlane(names: Int32Array, at: number): boolean {
    return (names[at] === NONE || names[at + 2] === NONE) && names[at + 3] >= this.firstPlane;
  }

  private levelOfName(names: Int32Array, at: number, axis: number): number {
    let level = this.planeLevel(names[at + 3], axis);
    if (!Number.isNaN(level)) return level;
    if (names[at] === NONE) {
      level = this.planeLevel(names[at + 2], axis);
      return Number.isNaN(level) ? this.planeLevel(names[at + 1], axis) : level;
    }
    const { points } = this;
    level = points.coordinate(names[at], axis);
    const bothExact = ((points.exactAxes(names[at]) & points.exactAxes(names[at + 1])) >> axis) & 1;
    return bothExact && level === points.coordinate(names[at + 1], axis) ? level : Number.NaN;
  }

  private meetingOfEdge(names: Int32Array, at: number): BallVector {
    clearBalls();
    const { points } = this;
    const from = names[at];
    const to = names[at + 1];
    const start = this.ballsOf(from);
    const back = vectorOf(
      points.offsetBall(to, from, 0),
      points.offsetBall(to, from, 1),
      points.offsetBall(to, from, 2),
    );
    return stepped(start, this.shareFromPlane(names[at + 3], start, back), back);
  }

  /** How much of `back` leads from a plane to `start`. A grid's plane needs no products. */
  private shareFromPlane(plane: number, start: BallVector, back: BallVector): Ball {
    for (let axis = 0; axis < 3; axis++) {
      const level = this.planeLevel(plane, axis);
      if (!Number.isNaN(level))
        return divide(subtract(component(start, axis), ball(level, 0, 0)), component(back, axis));
    }
    return divide(this.valueAt(plane, start), dotProduct(this.normal(plane), back));
  }

  /** Cramer's rule, as two steps from a point of the first plane if that is a triangle's, else three from the origin. */
  private meetingOfPlanes(names: Int32Array, at: number): BallVector {
    clearBalls();
    const first = names[at + 1];
    const onTriangle = first < this.firstPlane;
    const zero = ball(0, 0, 0);
    const start = onTriangle ? this.ballsOf(this.triangles[3 * first]) : vectorOf(zero, zero, zero);
    const normals = [this.normal(first), this.normal(names[at + 2]), this.normal(names[at + 3])];
    let place = start;
    for (let k = +onTriangle; k < 3; k++) {
      const along = crossProduct(normals[(k + 1) % 3], normals[(k + 2) % 3]);
      place = stepped(place, divide(this.valueAt(names[at + 1 + k], start), dotProduct(normals[k], along)), along);
    }
    return place;
  }

  private coefficient(plane: number, k: number): Ball {
    return ball(this.coefficients[4 * (plane - this.firstPlane) + k], 0, UNDERFLOW);
  }

  private ballsOf(point: number): BallVector {
    const first = this.points.ball(point, 0);
    this.points.ball(point, 1);
    this.points.ball(point, 2);
    return first;
  }

  private valueAt(plane: number, point: BallVector): Ball {
    return add(dotProduct(this.normal(plane), point), this.coefficient(plane, 3));
  }
}

/** start − share · direction. */
function stepped(start: BallVector, share: Ball, direction: BallVector): BallVector {
  return vectorOf(
    subtract(component(start, 0), multiply(share, component(direction, 0))),
    subtract(component(start, 1), multiply(share, component(direction, 1))),
    subtract(component(start, 2), multiply(share, component(direction, 2))),
  );
}

/** NaN unless the quotient is a double. The divisor is near 1. */
function exactQuotient(dividend: number, divisor: number, isZero: boolean): number {
  if (isZero) return 0;
  const quotient = dividend / divisor;
  const inRange = Math.abs(quotient) < CHECKED_RANGE && Math.abs(quotient) > 1 / CHECKED_RANGE;
  const exact = inRange && quotient * divisor === dividend && productError(quotient, divisor, dividend) === 0;
  return exact ? quotient : Number.NaN;
}

/** For points that count in units of 2^unit. */
function inIntegers([a, b, c, d]: Coefficients, unit: number): ExactPlane {
  const ofNormal = latticeExponent([a, b, c]);
  const lattice = d === 0 ? ofNormal : Math.min(ofNormal, latticeExponent([d]) - unit);
  return [toInteger(a, lattice), toInteger(b, lattice), toInteger(c, lattice), toInteger(d, lattice + unit)];
}
