/** Where three planes meet, in floating point with error bounds, and the filters that give such a point's side. */
import type { Arena } from '../runtime/arena';
import { LOW, SLACK } from './constructions';
import { COEFFICIENT_ERROR, type FinePlanes } from './fine-planes';
import type { HalfSpaces } from './half-spaces';
import { ROUNDOFF, UNDERFLOW } from './orientation';

/*
 * Error bounds in roundoffs u, for unit normals, offsets below 1.75 and coefficients that are off by 4u.
 * A component of a cross product of normals is off by 14u; so the determinant w of three is off by 35u, a numerator
 * of Cramer's rule by 101u, and a coordinate x by (101u + 36u|x|) / (|w| − 35u). A plane's value at a point whose
 * coordinates are off by e is off by √3 e + 12u(1 + |x|₁). The bounds leave room for rounding the ends of a range.
 */
export const DETERMINANT_BOUND = 64 * ROUNDOFF;
const COORDINATE_BOUND = 128 * ROUNDOFF;
const VALUE_BOUND = 16 * ROUNDOFF;
const LARGEST_OFFSET = 1.75;
/** The bounds grow in step with the coefficients' error, as long as its square does not count. */
const MOST_ERROR_GROWTH = 2 ** 40;

/** A point that is known less well than this is worked out again from the differences of its planes. */
const VAGUE = 2 ** -24;

/** Three planes of four coefficients. */
const rows = new Float64Array(12);
/** What `solve` takes besides them: how many times COEFFICIENT_ERROR they are off. And what it leaves: a bound on 1 / |w|. */
const system = new Float64Array(2);
const [ERROR_GROWTH, SENSITIVITY] = [0, 1];
const solution = new Float64Array(4);

/** Cramer's rule for the planes that start at `p`, `q` and `r`. Writes a point as `RoughPoints.coordinates` has it. */
function solve(c: Float64Array, p: number, q: number, r: number, out: Float64Array, at: number): void {
  const qrX = c[q + 1] * c[r + 2] - c[q + 2] * c[r + 1];
  const qrY = c[q + 2] * c[r] - c[q] * c[r + 2];
  const qrZ = c[q] * c[r + 1] - c[q + 1] * c[r];
  const rpX = c[r + 1] * c[p + 2] - c[r + 2] * c[p + 1];
  const rpY = c[r + 2] * c[p] - c[r] * c[p + 2];
  const rpZ = c[r] * c[p + 1] - c[r + 1] * c[p];
  const pqX = c[p + 1] * c[q + 2] - c[p + 2] * c[q + 1];
  const pqY = c[p + 2] * c[q] - c[p] * c[q + 2];
  const pqZ = c[p] * c[q + 1] - c[p + 1] * c[q];
  const w = c[p] * qrX + c[p + 1] * qrY + c[p + 2] * qrZ;
  const x = -(c[p + 3] * qrX + c[q + 3] * rpX + c[r + 3] * pqX) / w;
  const y = -(c[p + 3] * qrY + c[q + 3] * rpY + c[r + 3] * pqY) / w;
  const z = -(c[p + 3] * qrZ + c[q + 3] * rpZ + c[r + 3] * pqZ) / w;
  const growth = system[ERROR_GROWTH];
  const sensitivity = 1 / Math.max(Math.abs(w) - growth * DETERMINANT_BOUND, 0);
  const size = 1 + Math.abs(x) + Math.abs(y) + Math.abs(z);
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
  out[at + 3] = (2 * COORDINATE_BOUND * growth * sensitivity + VALUE_BOUND) * size;
  system[SENSITIVITY] = sensitivity;
}

function normalsApart(c: Float64Array, p: number, q: number): number {
  return Math.abs(c[4 * p] - c[4 * q]) + Math.abs(c[4 * p + 1] - c[4 * q + 1]) + Math.abs(c[4 * p + 2] - c[4 * q + 2]);
}

function lengthOf(values: Float64Array, at: number): number {
  return Math.abs(values[at]) + Math.abs(values[at + 1]) + Math.abs(values[at + 2]);
}

function signBeyond(value: number, bound: number): number {
  return value > bound ? 1 : value < -bound ? -1 : 0;
}

/** Each filter gives +1 for outside, −1 for inside, and 0 if it cannot tell. A bound that is NaN decides nothing. */
export class RoughPoints {
  /** The least and the most that a plane's value can be, as the last range or `sideByDifference` found it. */
  readonly range = new Float64Array(2);
  /** The local x, y, z of each point, and the most by which a plane's value there can be off. */
  private readonly coordinates: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly fine: FinePlanes;
  /** From the point that was last refined to the true one, and the most by which a plane's rise along that is off. */
  private readonly correction = new Float64Array(4);

  /** `planes` has three for each point. */
  constructor(
    private readonly spaces: HalfSpaces,
    private readonly planes: Int32Array,
    arena: Arena,
  ) {
    this.coordinates = arena.take(Float64Array, (4 * planes.length) / 3);
    this.coefficients = spaces.coefficients;
    this.fine = spaces.fine;
  }

  placeOnPlanes(point: number, p: number, q: number, r: number): void {
    system[ERROR_GROWTH] = 1;
    solve(this.coefficients, 4 * p, 4 * q, 4 * r, this.coordinates, 4 * point);
    if (!(this.coordinates[4 * point + 3] < VAGUE)) this.placeByDifferences(point, p, q, r);
  }

  placeAtVertex(point: number, vertex: number): void {
    const { spaces, coordinates } = this;
    for (let axis = 0; axis < 3; axis++)
      coordinates[4 * point + axis] = spaces.localCoordinate(spaces.positions[3 * vertex + axis], axis);
    coordinates[4 * point + 3] = 2 * ROUNDOFF + 4 * VALUE_BOUND;
  }

  /** Takes the coordinates of a construction's record, which are as good as doubles can be. */
  placeAtRecord(point: number, record: Float64Array): void {
    const { spaces, coordinates } = this;
    for (let axis = 0; axis < 3; axis++)
      coordinates[4 * point + axis] = spaces.localCoordinate(record[axis], axis, record[LOW + axis]);
    const slack = (record[SLACK] + ROUNDOFF * lengthOf(record, LOW)) * spaces.scale;
    coordinates[4 * point + 3] = 2 * slack + (4 * ROUNDOFF + VALUE_BOUND) * (1 + lengthOf(coordinates, 4 * point));
  }

  side(point: number, plane: number): number {
    const { coordinates: x, coefficients: c } = this;
    const i = 4 * point;
    const j = 4 * plane;
    const value = c[j] * x[i] + c[j + 1] * x[i + 1] + c[j + 2] * x[i + 2] + c[j + 3];
    return value > x[i + 3] ? 1 : value < -x[i + 3] ? -1 : 0;
  }

  sideAndRange(point: number, plane: number): number {
    const { coordinates: x, coefficients: c, range } = this;
    const i = 4 * point;
    const j = 4 * plane;
    const value = c[j] * x[i] + c[j + 1] * x[i + 1] + c[j + 2] * x[i + 2] + c[j + 3];
    range[0] = value - x[i + 3];
    range[1] = value + x[i + 3];
    return value > x[i + 3] ? 1 : value < -x[i + 3] ? -1 : 0;
  }

  /** The direction is exact, and at most √3 long. */
  rangeAlong(point: number, direction: Float64Array): void {
    const { coordinates: x, range } = this;
    const i = 4 * point;
    const value = direction[0] * x[i] + direction[1] * x[i + 1] + direction[2] * x[i + 2];
    range[0] = value - 2 * x[i + 3];
    range[1] = value + 2 * x[i + 3];
  }

  /**
   * For a plane that is nearly one of the point's own. That one is 0 at the point, so it can be subtracted, and the
   * point's error then counts only in proportion to the small difference.
   */
  sideByDifference(point: number, plane: number): number {
    const { coordinates: x, coefficients: c, planes, fine } = this;
    let own = planes[3 * point];
    let least = Number.POSITIVE_INFINITY;
    for (let k = 3 * point; k < 3 * point + 3; k++) {
      const apart = normalsApart(c, planes[k], plane);
      if (apart >= least) continue;
      least = apart;
      own = planes[k];
    }
    fine.subtract(plane, own, rows, 0);
    const i = 4 * point;
    const value = rows[0] * x[i] + rows[1] * x[i + 1] + rows[2] * x[i + 2] + rows[3];
    const reach = 1 + lengthOf(x, i) + 2 * x[i + 3];
    const bound = (lengthOf(rows, 0) + Math.abs(rows[3])) * x[i + 3] + (fine.errors[plane] + fine.errors[own]) * reach;
    this.range[0] = value - bound;
    this.range[1] = value + bound;
    return signBeyond(value, bound);
  }

  /** One step of Newton's method, which about doubles the digits of a point whose planes meet at clear angles. */
  refine(point: number): void {
    const { coordinates: x, coefficients: c, planes, fine, correction } = this;
    let planeErrors = 0;
    let largest = UNDERFLOW;
    for (let k = 0; k < 3; k++) {
      const plane = planes[3 * point + k];
      for (let axis = 0; axis < 3; axis++) rows[4 * k + axis] = c[4 * plane + axis];
      fine.evaluate(plane, x, 4 * point, rows, 4 * k + 3);
      planeErrors += fine.errors[plane];
      largest = Math.max(largest, Math.abs(rows[4 * k + 3]));
    }
    for (let at = 3; at < 12; at += 4) rows[at] /= largest;
    system[ERROR_GROWTH] = 1;
    solve(rows, 0, 4, 8, correction, 0);
    for (let i = 0; i < 4; i++) correction[i] *= largest;
    correction[3] += 4 * planeErrors * (1 + lengthOf(x, 4 * point)) * system[SENSITIVITY];
  }

  /** For the point that was last refined, and has not been placed anew. */
  refinedSide(point: number, plane: number): number {
    const { coordinates: x, coefficients: c, fine, correction } = this;
    fine.evaluate(plane, x, 4 * point, solution, 0);
    const rise = c[4 * plane] * correction[0] + c[4 * plane + 1] * correction[1] + c[4 * plane + 2] * correction[2];
    const own = 2 * ROUNDOFF * Math.abs(solution[0]) + 2 * fine.errors[plane] * (1 + lengthOf(x, 4 * point));
    return signBeyond(solution[0] + rise, correction[3] + own);
  }

  /** Planes that are nearly the same meet in the same point as one of them and their differences, at clear angles. */
  private placeByDifferences(point: number, p: number, q: number, r: number): void {
    const { coefficients: c, coordinates } = this;
    // The first plane must be one of the closest two.
    const apart = normalsApart(c, q, r);
    const first = apart < normalsApart(c, p, q) && apart < normalsApart(c, p, r) ? q : p;
    for (let i = 0; i < 4; i++) rows[i] = c[4 * first + i];
    if (!this.loadDifference(4, p + q - first, first) || !this.loadDifference(8, r, first)) return;
    solve(rows, 0, 4, 8, solution, 0);
    if (!(solution[3] < Number.POSITIVE_INFINITY) || solution[3] >= coordinates[4 * point + 3]) return;
    for (let i = 0; i < 4; i++) coordinates[4 * point + i] = solution[i];
  }

  /** Makes p − q a row with a unit normal. False if the bounds of `solve` would not hold for it. */
  private loadDifference(at: number, p: number, q: number): boolean {
    const { fine } = this;
    fine.subtract(p, q, rows, at);
    const factor = 1 / Math.sqrt(rows[at] * rows[at] + rows[at + 1] * rows[at + 1] + rows[at + 2] * rows[at + 2]);
    for (let i = at; i < at + 4; i++) rows[i] *= factor;
    const growth = 2 + ((fine.errors[p] + fine.errors[q]) * factor) / COEFFICIENT_ERROR;
    system[ERROR_GROWTH] = Math.max(system[ERROR_GROWTH], growth);
    return growth < MOST_ERROR_GROWTH && Math.abs(rows[at + 3]) < LARGEST_OFFSET;
  }
}
