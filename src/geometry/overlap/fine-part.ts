/**
 * A part in its true shape, whose points are means of the mesh's points: as signed tetrahedra over its triangles, in
 * double-doubles, and on demand in big integers. Its heights have exact signs.
 */

import {
  add,
  type Ball,
  ball,
  clearBalls,
  component,
  crossProduct,
  difference,
  divide,
  dotProduct,
  highOf,
  lowOf,
  productError,
  subtract,
  sumError,
} from '../exact/ball';
import {
  dot,
  type ExactPlane,
  exponentOf,
  type IntegerVector,
  latticeExponent,
  nearestDouble,
  planeThrough,
  toInteger,
} from '../exact/integers';
import { UNDERFLOW } from '../exact/orientation';
import { greatestDivisor } from '../exact/rationals';
import { Outline, type Parts } from './outline';
import { samePoint } from './twins';

/** The error of a height is under 2^−96 of its terms, so one above this share of them has eight good digits. */
const LEAST_HEIGHT = 2 ** -68;
/** The relative error of a height is well below this. */
export const FINE_ERROR = 2 ** -26;

interface IntegerPoints {
  points: IntegerVector[];
  /** Their common denominator, for coordinates in units. */
  weight: bigint;
}

/** The points of one part about the origin of another: for each, three pairs of a high and a low double. */
export interface Placed {
  part: FinePart;
  offsets: number[];
  /** For each, a point of the other part that is known to be the same, or −1. */
  same: number[];
  /** A height below this is computed exactly. */
  least: number;
}

export class FinePart {
  /** Four points for each tetrahedron: the apex, and a triangle of the surface. */
  readonly tetrahedra: number[] = [];
  /** Four for each tetrahedron, which lies below them if it is positive: 2 · plane, plus 1 to take it reversed. */
  readonly sides: number[] = [];
  /** Times six, in units cubed. */
  readonly volumes: number[] = [];
  readonly gross: number = 0;
  readonly isStar: boolean = true;
  /** Three points for each plane. */
  private readonly triangles: number[] = [];
  /** Eight for each plane: its normal and its offset, as pairs. */
  private readonly planes: (number[] | undefined)[];
  private readonly offsets: number[] = [];
  private readonly reach = [0, 0, 0];
  private readonly scale: number;
  private integers?: IntegerPoints;
  private readonly integerPlanes: ExactPlane[] = [];

  constructor(
    private readonly positions: Float64Array,
    private readonly unit: number,
    private readonly means: number[][],
    corners: Int32Array,
  ) {
    this.scale = 1 / unit;
    const isTetrahedron = means.length === 4;
    const apex = isTetrahedron ? 0 : means.push([...new Set(means.flat())]) - 1;
    for (const mean of means) this.addPoint(mean);
    const known = new Map<number, number>();
    const wall = (from: number, to: number): number => {
      const reversed = known.get(to * means.length + from);
      if (reversed !== undefined) return reversed ^ 1;
      known.set(from * means.length + to, this.addPlane(apex, to, from));
      return 2 * (this.planeCount - 1);
    };
    for (let i = 0; i < corners.length; i += 3) {
      const [a, b, c] = [corners[i], corners[i + 1], corners[i + 2]];
      if (a === apex || b === apex || c === apex) continue;
      this.tetrahedra.push(apex, a, b, c);
      this.sides.push(this.addPlane(a, b, c), wall(a, b), wall(b, c), wall(c, a));
    }
    this.planes = new Array(this.planeCount).fill(undefined);
    const own = this.place(this);
    for (let at = 0; at < this.sides.length; at += 4) {
      const volume = -this.heightOver(this.sides[at] >> 1, own, apex);
      this.volumes.push(volume);
      this.gross += Math.abs(volume);
      this.isStar &&= volume >= 0;
    }
  }

  get pointCount(): number {
    return this.means.length;
  }

  get planeCount(): number {
    return this.triangles.length / 3;
  }

  place(part: FinePart): Placed {
    const offsets = part.offsets.slice();
    let terms = 0;
    for (let axis = 0; axis < 3; axis++) {
      const to = part.positions[3 * part.means[0][0] + axis] * this.scale;
      const from = this.positions[3 * this.means[0][0] + axis] * this.scale;
      const shift = to - from;
      const rest = sumError(to, -from, shift);
      for (let i = 2 * axis; i < offsets.length; i += 6) {
        const high = offsets[i] + shift;
        offsets[i + 1] += rest + sumError(offsets[i], shift, high);
        offsets[i] = high;
      }
      const { reach } = this;
      terms += (Math.abs(shift) + part.reach[axis] + reach[axis]) * reach[(axis + 1) % 3] * reach[(axis + 2) % 3];
    }
    const same = part.means.map((mean) => this.pointAt(part.positions, mean));
    return { part, offsets, same, least: LEAST_HEIGHT * terms + UNDERFLOW };
  }

  /** Six times the volume of the cone from the plane's triangle to the point. */
  heightOver(plane: number, { part, offsets: q, same, least }: Placed, point: number): number {
    const { triangles } = this;
    const own = same[point];
    if (own === triangles[3 * plane] || own === triangles[3 * plane + 1] || own === triangles[3 * plane + 2]) return 0;
    const n = this.planes[plane] ?? this.findPlane(plane);
    let high = -n[6];
    let low = -n[7];
    for (let k = 0, i = 6 * point; k < 6; k += 2, i += 2) {
      const product = n[k] * q[i];
      const sum = high + product;
      low += productError(n[k], q[i], product) + sumError(high, product, sum) + (n[k] * q[i + 1] + n[k + 1] * q[i]);
      high = sum;
    }
    if (Math.abs(high + low) > least) return high + low;
    const exact = this.integerHeightOver(plane, part, point);
    return exact === 0n ? 0 : nearestDouble(exact, this.denominatorWith(part));
  }

  /** The height, times `denominatorWith(part)`. */
  integerHeightOver(plane: number, part: FinePart, point: number): bigint {
    const { points, weight } = part.inIntegers();
    const exact = this.integerPlanes[plane] ?? this.findIntegerPlane(plane);
    return dot(exact, points[point]) + exact[3] * weight;
  }

  denominatorWith(part: FinePart): bigint {
    const { weight } = this.inIntegers();
    return weight * weight * weight * part.inIntegers().weight;
  }

  private pointAt(positions: Float64Array, mean: number[]): number {
    for (let point = 0; point < this.means.length; point++) {
      const own = this.means[point];
      if (own.length !== mean.length) continue;
      let i = 0;
      while (i < own.length && samePoint(this.positions, own[i], positions, mean[i])) i++;
      if (i === own.length) return point;
    }
    return -1;
  }

  private addPlane(a: number, b: number, c: number): number {
    this.triangles.push(a, b, c);
    return 2 * (this.planeCount - 1);
  }

  private addPoint(mean: number[]): void {
    const { positions: p, scale } = this;
    for (let axis = 0; axis < 3; axis++) {
      const origin = p[3 * this.means[0][0] + axis] * scale;
      let high = 0;
      let low = 0;
      for (const point of mean) {
        clearBalls();
        const step = difference(p[3 * point + axis] * scale, origin);
        const sum = add(ball(high, low, 0), step);
        this.reach[axis] = Math.max(this.reach[axis], Math.abs(highOf(step)));
        high = highOf(sum);
        low = lowOf(sum);
      }
      const offset = divide(ball(high, low, 0), ball(mean.length, 0, 0));
      this.offsets.push(highOf(offset), lowOf(offset));
    }
  }

  /** Its three coordinates lie in consecutive registers. */
  private ballsOf(point: number): Ball {
    const { offsets } = this;
    const first = ball(offsets[6 * point], offsets[6 * point + 1], 0);
    for (let i = 6 * point + 2; i < 6 * point + 6; i += 2) ball(offsets[i], offsets[i + 1], 0);
    return first;
  }

  private edge(from: Ball, point: number): Ball {
    const to = this.ballsOf(point);
    const first = subtract(to, from);
    for (let axis = 1; axis < 3; axis++) subtract(component(to, axis), component(from, axis));
    return first;
  }

  private findPlane(plane: number): number[] {
    const { triangles } = this;
    clearBalls();
    const a = this.ballsOf(triangles[3 * plane]);
    const normal = crossProduct(this.edge(a, triangles[3 * plane + 1]), this.edge(a, triangles[3 * plane + 2]));
    const numbers: number[] = [];
    for (let axis = 0; axis < 3; axis++) numbers.push(highOf(component(normal, axis)), lowOf(component(normal, axis)));
    const offset = dotProduct(normal, a);
    numbers.push(highOf(offset), lowOf(offset));
    this.planes[plane] = numbers;
    return numbers;
  }

  private findIntegerPlane(plane: number): ExactPlane {
    const { points, weight } = this.inIntegers();
    const { triangles: t } = this;
    const [x, y, z, d] = planeThrough(points[t[3 * plane]], points[t[3 * plane + 1]], points[t[3 * plane + 2]]);
    this.integerPlanes[plane] = [x * weight, y * weight, z * weight, d];
    return this.integerPlanes[plane];
  }

  private inIntegers(): IntegerPoints {
    if (this.integers) return this.integers;
    const { positions: p, means } = this;
    const ids = [...new Set(means.flat())];
    const values: number[] = [];
    for (const id of ids) values.push(p[3 * id], p[3 * id + 1], p[3 * id + 2]);
    const lattice = Math.min(latticeExponent(values), exponentOf(this.unit));
    const whole = values.map((x) => toInteger(x, lattice));
    let multiple = 1n;
    for (const { length } of means) multiple *= BigInt(length) / greatestDivisor(multiple, BigInt(length));
    const points = means.map((mean): IntegerVector => {
      const sum = [0n, 0n, 0n];
      for (const id of mean)
        for (let axis = 0, at = 3 * ids.indexOf(id); axis < 3; axis++) sum[axis] += whole[at + axis];
      const factor = multiple / BigInt(mean.length);
      return [sum[0] * factor, sum[1] * factor, sum[2] * factor];
    });
    this.integers = { points, weight: multiple << BigInt(exponentOf(this.unit) - lattice) };
    return this.integers;
  }
}

/** The parts of one mesh, of which the latest are kept. */
export class FineParts {
  private readonly outline = new Outline();
  private readonly kept = new Map<number, FinePart>();

  constructor(
    private readonly parts: Parts,
    private readonly positions: Float64Array,
    private readonly unit: number,
    private readonly mostKept: number,
  ) {}

  get(part: number): FinePart {
    const { outline, kept } = this;
    let fine = kept.get(part);
    if (fine) return fine;
    const means: number[][] = [];
    outline.means = means;
    this.parts.trace(part, true, outline);
    fine = new FinePart(this.positions, this.unit, means, outline.corners.view());
    if (kept.size === this.mostKept) kept.clear();
    kept.set(part, fine);
    return fine;
  }
}
