import { withRoom } from '../runtime/int-list';
import {
  type Ball,
  type BallVector,
  ball,
  certainSign,
  clearBalls,
  component,
  crossProduct,
  difference,
  dotProduct,
  subtract,
  vectorOf,
} from './ball';
import { Constructions, EXACT_AXES, LOW, NAME_SIZE, NONE, RECORD_SIZE, SLACK } from './constructions';
import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from './fallbacks';
import { cross, type ExactPoint, sideOfPlane, signOf } from './integers';
import { collinear, orient3d } from './orientation';
import { RationalConstructions } from './rational-constructions';
import type { RationalVertices } from './rational-vertices';
import { towards } from './rationals';

/** The plain data of a PointSet, which can go to another thread. */
export interface PointData {
  positions: Float64Array;
  triangles: Int32Array;
  names: Int32Array;
  records: Float64Array;
  /** With these it cannot. */
  rational?: RationalVertices;
}

export function constructionsOf({ positions, triangles, rational }: PointData): Constructions {
  return rational ? new RationalConstructions(rational, triangles) : new Constructions(positions, triangles);
}

/** The input's vertices alone. */
export function vertexSetOf({ positions, triangles, rational }: Omit<PointData, 'names' | 'records'>): PointSet {
  if (!rational) return new PointSet({ positions, triangles, names: new Int32Array(0), records: new Float64Array(0) });
  return new PointSet({
    positions: rational.doubles,
    triangles,
    names: rational.names,
    records: rational.records,
    rational,
  });
}

export const ALL_AXES = 7;

/** Input vertices and constructed points under one numbering: the vertices come first. */
export class PointSet {
  readonly vertexCount: number;
  readonly positions: Float64Array;
  names: Int32Array;
  records: Float64Array;
  count: number;
  private readonly known = new Map<number, ExactPoint>();

  constructor(
    readonly data: PointData,
    readonly constructions: Constructions = constructionsOf(data),
  ) {
    this.vertexCount = data.positions.length / 3;
    this.positions = data.positions;
    this.names = data.names;
    this.records = data.records;
    this.count = this.vertexCount + this.names.length / NAME_SIZE;
  }

  /** Adds and locates a point, which `data` then lacks. */
  append(name: Int32Array): number {
    const index = this.count - this.vertexCount;
    this.names = withRoom(this.names, NAME_SIZE * (index + 1));
    this.records = withRoom(this.records, RECORD_SIZE * (index + 1));
    for (let k = 0; k < NAME_SIZE; k++) this.names[NAME_SIZE * index + k] = name[k];
    this.constructions.locate(this.names, this.records, index);
    return this.count++;
  }

  dropLast(): void {
    this.count--;
    if (this.known.size > 0) this.known.delete(this.count);
  }

  haveOneName(a: number, b: number): boolean {
    const { names, vertexCount } = this;
    if (a < vertexCount || b < vertexCount) return a === b;
    for (let k = 0; k < NAME_SIZE; k++)
      if (names[NAME_SIZE * (a - vertexCount) + k] !== names[NAME_SIZE * (b - vertexCount) + k]) return false;
    return true;
  }

  /** The nearest double. */
  coordinate(point: number, axis: number): number {
    const index = point - this.vertexCount;
    return index < 0 ? this.positions[3 * point + axis] : this.records[RECORD_SIZE * index + axis];
  }

  /** What `coordinate` lacks, to within `slack`. */
  low(point: number, axis: number): number {
    const index = point - this.vertexCount;
    return index < 0 ? 0 : this.records[RECORD_SIZE * index + LOW + axis];
  }

  slack(point: number): number {
    const index = point - this.vertexCount;
    return index < 0 ? 0 : this.records[RECORD_SIZE * index + SLACK];
  }

  /** A bound on how far a point is from its nearest doubles. */
  roundingDistance(point: number): number {
    if (point < this.vertexCount) return 0;
    const x = this.low(point, 0);
    const y = this.low(point, 1);
    const z = this.low(point, 2);
    const squared = x * x + y * y + z * z;
    const inRange = squared > 1e-280 && squared < 1e280;
    return (inRange ? Math.sqrt(squared) : Math.abs(x) + Math.abs(y) + Math.abs(z)) + 2 * this.slack(point);
  }

  /** What must be added to one point's coordinate to get another's, to about one rounding. */
  offset(from: number, to: number, axis: number): number {
    return this.coordinate(to, axis) - this.coordinate(from, axis) + (this.low(to, axis) - this.low(from, axis));
  }

  /** A bit for each axis on which `coordinate` is known to be exact. */
  exactAxes(point: number): number {
    const index = point - this.vertexCount;
    return index < 0 ? ALL_AXES : this.records[RECORD_SIZE * index + EXACT_AXES] | 0;
  }

  ball(point: number, axis: number): Ball {
    return ball(this.coordinate(point, axis), this.low(point, axis), this.slack(point));
  }

  offsetBall(from: number, to: number, axis: number): Ball {
    if (Math.max(from, to) >= this.vertexCount) return subtract(this.ball(to, axis), this.ball(from, axis));
    return difference(this.positions[3 * to + axis], this.positions[3 * from + axis]);
  }

  exact(point: number): ExactPoint {
    let exact = this.known.get(point);
    if (!exact) {
      const index = point - this.vertexCount;
      exact = index < 0 ? [...this.constructions.vertex(point), 1n] : this.constructions.exact(this.names, index);
      this.known.set(point, exact);
    }
    return exact;
  }

  /** Lexicographic order, which runs one way along any line. 0 for equal points. */
  compare(a: number, b: number): number {
    if (a === b) return 0;
    for (let axis = 0; axis < 3; axis++) {
      const order = this.compareOnAxis(a, b, axis);
      if (order !== 0) return order;
    }
    return 0;
  }

  compareOnAxis(a: number, b: number, axis: number): number {
    const x = this.coordinate(a, axis);
    const y = this.coordinate(b, axis);
    if (x !== y) return x < y ? -1 : 1;
    if (((this.exactAxes(a) & this.exactAxes(b)) >> axis) & 1) return 0;
    const gap = this.low(a, axis) - this.low(b, axis);
    if (Math.abs(gap) > 2 * (this.slack(a) + this.slack(b))) return gap < 0 ? -1 : 1;
    fallbacks[BIG_INTEGER]++;
    const p = this.exact(a);
    const q = this.exact(b);
    return signOf(p[axis] * q[3] - q[axis] * p[3]);
  }

  /** The side of an input triangle's plane that a point is on, as for `orient3d`. */
  side(triangle: number, point: number): number {
    const { positions, constructions } = this;
    const t = constructions.triangles;
    const corner = t[3 * triangle];
    const { rational } = this.data;
    if (rational && point < rational.count)
      return rational.orient3d(corner, t[3 * triangle + 1], t[3 * triangle + 2], point);
    if (point < this.vertexCount) return orient3d(positions, corner, t[3 * triangle + 1], t[3 * triangle + 2], point);
    if (this.wasMadeOn(point, triangle)) return 0;
    fallbacks[EXTENDED_PRECISION]++;
    clearBalls();
    const offset = (axis: number): Ball => this.offsetBall(corner, point, axis);
    const sign = certainSign(dotProduct(constructions.normal(triangle), vectorOf(offset(0), offset(1), offset(2))));
    if (sign !== 0) return sign;
    fallbacks[BIG_INTEGER]++;
    return sideOfPlane(constructions.plane(triangle), this.exact(point));
  }

  /** For a constructed point: whether its name has the plane. */
  wasMadeOn(point: number, triangle: number): boolean {
    const { names } = this;
    const at = NAME_SIZE * (point - this.vertexCount);
    if (names[at] === NONE)
      return names[at + 1] === triangle || names[at + 2] === triangle || names[at + 3] === triangle;
    return names[at + 2] === NONE && names[at + 3] === triangle;
  }
}

export function areCollinear(points: PointSet, a: number, b: number, c: number): boolean {
  if (Math.max(a, b, c) < points.vertexCount) return collinear(points.positions, a, b, c);
  clearBalls();
  const offsetTo = (to: number): BallVector =>
    vectorOf(points.offsetBall(a, to, 0), points.offsetBall(a, to, 1), points.offsetBall(a, to, 2));
  const normal = crossProduct(offsetTo(b), offsetTo(c));
  if ([0, 1, 2].some((axis) => certainSign(component(normal, axis)) !== 0)) return false;
  fallbacks[BIG_INTEGER]++;
  const start = points.exact(a);
  return cross(towards(start, points.exact(b)), towards(start, points.exact(c))).every((value) => value === 0n);
}

/** An axis on which two distinct points differ: that on which they differ most, unless they round alike. */
export function axisAlong(points: PointSet, a: number, b: number): number {
  const x = Math.abs(points.offset(a, b, 0));
  const y = Math.abs(points.offset(a, b, 1));
  const z = Math.abs(points.offset(a, b, 2));
  const longest = x > Math.max(y, z) ? 0 : y > z ? 1 : 2;
  for (let k = 0; k < 3; k++) if (points.compareOnAxis(a, b, (longest + k) % 3) !== 0) return (longest + k) % 3;
  throw new Error('two points have one position');
}
