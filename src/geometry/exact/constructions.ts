/**
 * Points constructed from input elements. A point is *named* by four integers, and everything else follows from the
 * name: a record with its correctly rounded position, and on demand its exact coordinates. Equal points have equal
 * positions whatever their names, and rounding keeps the order along each axis.
 *
 *   (p, q, r, s)            the edges pq and rs meet
 *   (p, q, NONE, t)         the edge pq meets the plane of triangle t
 *   (NONE, t, u, v)         the planes of three triangles meet
 *   (GIVEN, k, k, k)        the k-th of the `RationalVertices`
 */
import {
  add,
  type Ball,
  type BallVector,
  ball,
  between,
  clearBalls,
  component,
  crossProduct,
  divide,
  dotProduct,
  highOf,
  lowOf,
  multiply,
  radiusOf,
  roundsToHigh,
} from './ball';
import { BIG_INTEGER, fallbacks } from './fallbacks';
import {
  cross,
  dot,
  type ExactPlane,
  type ExactPoint,
  exactPoint,
  exponentOf,
  type IntegerVector,
  integerVertex,
  latticeExponent,
  meetPlanes,
  minus,
  nearestDouble,
  planeThrough,
  toInteger,
} from './integers';
import { UNDERFLOW } from './orientation';

export const NONE = -1;
export const GIVEN = -2;
export const NAME_SIZE = 4;

/** A record holds the nearest doubles x, y, z, and then: */
export const RECORD_SIZE = 8;
/** what each coordinate lacks, again rounded; */
export const LOW = 3;
/** a bound on what is still missing in any coordinate; */
export const SLACK = 6;
/** a bit for each axis on which the nearest double is known to be exact. */
export const EXACT_AXES = 7;

const RECENT_PLANES = 509;

function writeName(name: Int32Array, a: number, b: number, c: number, d: number): Int32Array {
  name[0] = a;
  name[1] = b;
  name[2] = c;
  name[3] = d;
  return name;
}

// The three functions below write a name whose parts are sorted, so that one construction has one name.

export function nameEdgeAndPlane(name: Int32Array, p: number, q: number, triangle: number): Int32Array {
  return writeName(name, Math.min(p, q), Math.max(p, q), NONE, triangle);
}

export function nameTwoEdges(name: Int32Array, p: number, q: number, r: number, s: number): Int32Array {
  if (Math.min(r, s) < Math.min(p, q)) return nameTwoEdges(name, r, s, p, q);
  return writeName(name, Math.min(p, q), Math.max(p, q), Math.min(r, s), Math.max(r, s));
}

export function nameThreePlanes(name: Int32Array, t: number, u: number, v: number): Int32Array {
  const first = Math.min(t, u, v);
  const last = Math.max(t, u, v);
  return writeName(name, NONE, first, t + u + v - first - last, last);
}

export class Constructions {
  private knownLattice: number | undefined;
  /** Close calls come in runs on the same few triangles. Each has one slot, by its remainder. */
  private readonly recentPlanes: ({ triangle: number; plane: ExactPlane } | undefined)[] = new Array(RECENT_PLANES);

  constructor(
    readonly positions: Float64Array,
    readonly triangles: Int32Array,
  ) {}

  /** Exact coordinates count in units of 2^lattice. */
  get lattice(): number {
    this.knownLattice ??= latticeExponent(this.positions);
    return this.knownLattice;
  }

  vertex(id: number): IntegerVector {
    return integerVertex(this.positions, id, this.lattice);
  }

  plane(triangle: number): ExactPlane {
    const recent = this.recentPlanes[triangle % RECENT_PLANES];
    if (recent?.triangle === triangle) return recent.plane;
    const t = this.triangles;
    const plane = this.planeOfCorners(t[3 * triangle], t[3 * triangle + 1], t[3 * triangle + 2]);
    this.recentPlanes[triangle % RECENT_PLANES] = { triangle, plane };
    return plane;
  }

  exact(names: Int32Array, index: number): ExactPoint {
    const at = NAME_SIZE * index;
    if (names[at] === NONE) {
      return meetPlanes(this.plane(names[at + 1]), this.plane(names[at + 2]), this.plane(names[at + 3]));
    }
    const p = this.vertex(names[at]);
    const direction = minus(this.vertex(names[at + 1]), p);
    if (names[at + 2] === NONE) {
      const plane = this.plane(names[at + 3]);
      return along(p, direction, -(dot(plane, p) + plane[3]), dot(plane, direction));
    }
    const r = this.vertex(names[at + 2]);
    const other = minus(this.vertex(names[at + 3]), r);
    const normal = cross(direction, other);
    const axis = normal.findIndex((x) => x !== 0n);
    return along(p, direction, cross(minus(r, p), other)[axis], normal[axis]);
  }

  /** Fills in the record of a constructed point. */
  locate(names: Int32Array, records: Float64Array, index: number): void {
    const at = NAME_SIZE * index;
    clearBalls();
    const located =
      names[at] === NONE
        ? this.locateOnPlanes(names, at, records, RECORD_SIZE * index)
        : this.locateOnEdge(names, at, records, RECORD_SIZE * index);
    if (!located) this.locateExactly(this.exact(names, index), records, RECORD_SIZE * index);
  }

  normal(triangle: number): BallVector {
    const { positions, triangles: t } = this;
    const a = t[3 * triangle];
    return crossProduct(between(positions, a, t[3 * triangle + 1]), between(positions, a, t[3 * triangle + 2]));
  }

  protected planeOfCorners(a: number, b: number, c: number): ExactPlane {
    return planeThrough(this.vertex(a), this.vertex(b), this.vertex(c));
  }

  private locateOnEdge(names: Int32Array, at: number, records: Float64Array, record: number): boolean {
    const { positions } = this;
    const p = names[at];
    const direction = between(positions, p, names[at + 1]);
    const onPlane = names[at + 2] === NONE;
    const share = onPlane
      ? this.shareToPlane(p, direction, names[at + 3])
      : this.shareToEdge(p, direction, names[at + 2], names[at + 3]);
    startRecord(records, record);
    for (let axis = 0; axis < 3; axis++) {
      let level = this.edgeLevel(p, names[at + 1], axis);
      if (Number.isNaN(level)) {
        level = onPlane ? this.planeLevel(names[at + 3], axis) : this.edgeLevel(names[at + 2], names[at + 3], axis);
      }
      if (!Number.isNaN(level)) storeExact(records, record, axis, level);
      else {
        const value = add(ball(positions[3 * p + axis], 0, 0), multiply(share, component(direction, axis)));
        if (!storeRounded(records, record, axis, value)) return false;
      }
    }
    return true;
  }

  private shareToPlane(p: number, direction: BallVector, triangle: number): Ball {
    const normal = this.normal(triangle);
    const height = dotProduct(normal, between(this.positions, p, this.triangles[3 * triangle]));
    return divide(height, dotProduct(normal, direction));
  }

  private shareToEdge(p: number, direction: BallVector, r: number, s: number): Ball {
    const other = between(this.positions, r, s);
    const normal = crossProduct(direction, other);
    const offset = crossProduct(between(this.positions, p, r), other);
    const size = (axis: number): number => Math.abs(highOf(component(normal, axis)));
    const axis = size(0) > Math.max(size(1), size(2)) ? 0 : size(1) > size(2) ? 1 : 2;
    return divide(component(offset, axis), component(normal, axis));
  }

  /** Cramer's rule, about a corner of the first triangle. */
  private locateOnPlanes(names: Int32Array, at: number, records: Float64Array, record: number): boolean {
    const { positions, triangles } = this;
    const origin = triangles[3 * names[at + 1]];
    const first = this.normal(names[at + 1]);
    const second = this.normal(names[at + 2]);
    const third = this.normal(names[at + 3]);
    const offSecond = crossProduct(third, first);
    const offThird = crossProduct(first, second);
    const volume = dotProduct(third, offThird);
    const toSecond = divide(dotProduct(second, between(positions, origin, triangles[3 * names[at + 2]])), volume);
    const toThird = divide(dotProduct(third, between(positions, origin, triangles[3 * names[at + 3]])), volume);
    startRecord(records, record);
    for (let axis = 0; axis < 3; axis++) {
      let level = Number.NaN;
      for (let k = 1; k <= 3 && Number.isNaN(level); k++) level = this.planeLevel(names[at + k], axis);
      if (!Number.isNaN(level)) storeExact(records, record, axis, level);
      else {
        const step = add(multiply(toSecond, component(offSecond, axis)), multiply(toThird, component(offThird, axis)));
        if (!storeRounded(records, record, axis, add(ball(positions[3 * origin + axis], 0, 0), step))) return false;
      }
    }
    return true;
  }

  /** The coordinate that both ends share, or NaN. */
  private edgeLevel(p: number, q: number, axis: number): number {
    const level = this.positions[3 * p + axis];
    return level === this.positions[3 * q + axis] ? level : Number.NaN;
  }

  /** The coordinate that all corners share, or NaN. */
  protected planeLevel(triangle: number, axis: number): number {
    const t = this.triangles;
    const level = this.edgeLevel(t[3 * triangle], t[3 * triangle + 1], axis);
    return level === this.positions[3 * t[3 * triangle + 2] + axis] ? level : Number.NaN;
  }

  protected locateExactly(point: ExactPoint, records: Float64Array, record: number): void {
    fallbacks[BIG_INTEGER]++;
    storePoint(point, this.lattice, records, record);
  }
}

/** Fills in the record of a point that counts in units of 2^lattice. */
export function storePoint(point: ExactPoint, lattice: number, records: Float64Array, record: number): void {
  startRecord(records, record);
  for (let axis = 0; axis < 3; axis++) {
    const high = nearestDouble(point[axis], point[3], lattice);
    const finer = high === 0 ? lattice : Math.min(lattice, exponentOf(high) - 52);
    const rest = (point[axis] << BigInt(lattice - finer)) - toInteger(high, finer) * point[3];
    if (rest === 0n) storeExact(records, record, axis, high);
    else {
      const low = nearestDouble(rest, point[3], finer);
      store(records, record, axis, high, low, 2 ** -52 * Math.abs(low) + UNDERFLOW);
    }
  }
}

function along(start: IntegerVector, direction: IntegerVector, numerator: bigint, denominator: bigint): ExactPoint {
  return exactPoint(
    start[0] * denominator + direction[0] * numerator,
    start[1] * denominator + direction[1] * numerator,
    start[2] * denominator + direction[2] * numerator,
    denominator,
  );
}

export function startRecord(records: Float64Array, record: number): void {
  records[record + SLACK] = 0;
  records[record + EXACT_AXES] = 0;
}

function store(records: Float64Array, record: number, axis: number, high: number, low: number, slack: number): void {
  records[record + axis] = high + 0;
  records[record + LOW + axis] = low;
  if (slack > records[record + SLACK]) records[record + SLACK] = slack;
}

export function storeExact(records: Float64Array, record: number, axis: number, value: number): void {
  store(records, record, axis, value, 0, 0);
  records[record + EXACT_AXES] += 1 << axis;
}

export function storeRounded(records: Float64Array, record: number, axis: number, value: Ball): boolean {
  store(records, record, axis, highOf(value), lowOf(value), radiusOf(value));
  return roundsToHigh(value);
}
