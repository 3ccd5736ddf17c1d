import type { Arena } from '../runtime/arena';
import { type Ball, ball, certainSign, clearBalls, dotProduct, subtract, vectorOf } from './ball';
import { LOW, NAME_SIZE, NONE, nameEdgeAndPlane, nameThreePlanes, RECORD_SIZE, SLACK } from './constructions';
import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from './fallbacks';
import type { HalfSpaces } from './half-spaces';
import { cross, dot, type ExactPoint, nearestDouble, sideOfPlane } from './integers';
import { DETERMINANT_BOUND, RoughPoints } from './rough-points';

const name = new Int32Array(NAME_SIZE);

/** One coordinate of the point that has record number `index`. */
export function recordedCoordinate(records: Float64Array, index: number, axis: number): Ball {
  const at = RECORD_SIZE * index;
  return ball(records[at + axis], records[at + LOW + axis], records[at + SLACK]);
}

/** Whether three planes meet in a single point. */
export function meetInPoint(spaces: HalfSpaces, p: number, q: number, r: number): boolean {
  const c = spaces.coefficients;
  let determinant = 0;
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    determinant += c[4 * p + i] * (c[4 * q + j] * c[4 * r + k] - c[4 * q + k] * c[4 * r + j]);
  }
  if (Math.abs(determinant) > DETERMINANT_BOUND) return true;
  fallbacks[BIG_INTEGER]++;
  const { constructions } = spaces;
  return dot(constructions.plane(p), cross(constructions.plane(q), constructions.plane(r))) !== 0n;
}

/** Numbered points, each named by three planes that meet in it, and the exact side of any plane that they lie on. */
export class PlanePoints {
  /** The three planes of each point. */
  readonly planes: Int32Array;
  /** Holds the plane's value at the point, after `sideAndRange`. An end that is NaN says nothing. */
  readonly range: Float64Array;
  private readonly rough: RoughPoints;
  /** The input vertex that each point is known to be, or NONE. */
  private readonly vertices: Int32Array;
  /** Close calls come in runs on one point, so the last record is kept. */
  private readonly record = new Float64Array(RECORD_SIZE);
  private recorded = NONE;
  private refined = NONE;

  /** `inBox` promises that all points lie in the box. Others may be beyond the range of doubles. */
  constructor(
    readonly spaces: HalfSpaces,
    capacity: number,
    private readonly inBox: boolean,
    arena: Arena,
  ) {
    this.planes = arena.take(Int32Array, 3 * capacity);
    this.rough = new RoughPoints(spaces, this.planes, arena);
    this.range = this.rough.range;
    this.vertices = arena.take(Int32Array, capacity);
  }

  /** The planes must meet in a single point. */
  set(point: number, p: number, q: number, r: number): void {
    const { spaces, planes } = this;
    planes[3 * point] = p;
    planes[3 * point + 1] = q;
    planes[3 * point + 2] = r;
    if (this.recorded === point) this.recorded = NONE;
    if (this.refined === point) this.refined = NONE;
    for (let k = 3 * p; k < 3 * p + 3; k++) {
      const vertex = spaces.triangles[k];
      if (spaces.hasCorner(q, vertex) && spaces.hasCorner(r, vertex)) {
        this.placeAtVertex(point, vertex);
        return;
      }
    }
    this.vertices[point] = NONE;
    this.rough.placeOnPlanes(point, p, q, r);
  }

  /** +1 if the point is outside the half-space, 0 if on its plane, −1 if strictly inside. */
  side(point: number, plane: number): number {
    return this.rough.side(point, plane) || this.closeSide(point, plane);
  }

  sideAndRange(point: number, plane: number): number {
    return this.rough.sideAndRange(point, plane) || this.closeSide(point, plane);
  }

  /** Whether a half-space is the same set as one of those that name the point. */
  hasPlane(point: number, plane: number): boolean {
    for (let k = 3 * point; k < 3 * point + 3; k++) if (this.spaces.same(this.planes[k], plane)) return true;
    return false;
  }

  /** The point in units of the constructions' lattice. */
  exact(point: number): ExactPoint {
    const { constructions } = this.spaces;
    const vertex = this.vertices[point];
    return vertex === NONE ? constructions.exact(this.nameOf(point), 0) : [...constructions.vertex(vertex), 1n];
  }

  /** The point's record, as a construction has one. It is valid until the next call. */
  locate(point: number): Float64Array {
    const { spaces, record } = this;
    const vertex = this.vertices[point];
    if (this.recorded === point) return record;
    this.recorded = point;
    if (vertex === NONE) spaces.constructions.locate(this.nameOf(point), record, 0);
    else for (let i = 0; i < RECORD_SIZE; i++) record[i] = i < 3 ? spaces.positions[3 * vertex + i] + 0 : 0;
    return record;
  }

  /** Two triangles with a common edge meet in its line, which is well defined however nearly coplanar they are. */
  private nameOf(point: number): Int32Array {
    const { spaces, planes } = this;
    const at = 3 * point;
    for (let k = 0; k < 3; k++) {
      const other = planes[at + ((k + 1) % 3)];
      for (let corner = 0; corner < 3; corner++) {
        const from = spaces.triangles[3 * planes[at + k] + corner];
        const to = spaces.triangles[3 * planes[at + k] + ((corner + 1) % 3)];
        if (spaces.hasCorner(other, from) && spaces.hasCorner(other, to))
          return nameEdgeAndPlane(name, from, to, planes[at + ((k + 2) % 3)]);
      }
    }
    return nameThreePlanes(name, planes[at], planes[at + 1], planes[at + 2]);
  }

  /** `side` where the filter has failed: by name, by ever finer filters, and last in integers. */
  private closeSide(point: number, plane: number): number {
    const { spaces, vertices, rough } = this;
    if (vertices[point] !== NONE && spaces.hasCorner(plane, vertices[point])) return 0;
    const byDifference = rough.sideByDifference(point, plane);
    if (byDifference !== 0) return byDifference;
    if (this.hasPlane(point, plane)) return 0;
    if (vertices[point] !== NONE) return spaces.sideOfVertex(plane, vertices[point]);

    fallbacks[EXTENDED_PRECISION]++;
    if (this.refined !== point) rough.refine(point);
    this.refined = point;
    return rough.refinedSide(point, plane) || this.constructedSide(point, plane);
  }

  private constructedSide(point: number, plane: number): number {
    const { spaces, vertices } = this;
    if (this.inBox || this.fitsDoubles(point)) {
      const record = this.locate(point);
      this.rough.placeAtRecord(point, record);
      this.refined = NONE;
      const sign = this.sideInBalls(record, plane);
      if (sign !== 0) return sign;
      if (this.findVertex(point, record, plane)) return spaces.sideOfVertex(plane, vertices[point]);
    }
    fallbacks[BIG_INTEGER]++;
    return sideOfPlane(spaces.constructions.plane(plane), this.exact(point));
  }

  private fitsDoubles(point: number): boolean {
    if (this.recorded === point) return true;
    fallbacks[BIG_INTEGER]++;
    const [x, y, z, w] = this.exact(point);
    return [x, y, z].every((value) => Number.isFinite(nearestDouble(value, w, this.spaces.constructions.lattice)));
  }

  private sideInBalls(record: Float64Array, plane: number): number {
    const { positions, triangles, constructions } = this.spaces;
    const corner = 3 * triangles[3 * plane];
    clearBalls();
    const offset = vectorOf(
      subtract(recordedCoordinate(record, 0, 0), ball(positions[corner], 0, 0)),
      subtract(recordedCoordinate(record, 0, 1), ball(positions[corner + 1], 0, 0)),
      subtract(recordedCoordinate(record, 0, 2), ball(positions[corner + 2], 0, 0)),
    );
    return certainSign(dotProduct(constructions.normal(plane), offset));
  }

  /** Looks for the point among the corners of its planes and another. Flat faces meet where not all their triangles do. */
  private findVertex(point: number, record: Float64Array, plane: number): boolean {
    const { spaces, planes } = this;
    for (let k = 0; k < 12; k++) {
      const owner = k < 9 ? planes[3 * point + Math.floor(k / 3)] : plane;
      const vertex = spaces.triangles[3 * owner + (k % 3)];
      if (this.isVertex(point, record, vertex)) {
        this.placeAtVertex(point, vertex);
        return true;
      }
    }
    return false;
  }

  private isVertex(point: number, record: Float64Array, vertex: number): boolean {
    const { spaces, planes } = this;
    for (let axis = 0; axis < 3; axis++) if (spaces.positions[3 * vertex + axis] !== record[axis]) return false;
    for (let k = 3 * point; k < 3 * point + 3; k++) if (spaces.sideOfVertex(planes[k], vertex) !== 0) return false;
    return true;
  }

  private placeAtVertex(point: number, vertex: number): void {
    this.vertices[point] = vertex;
    this.rough.placeAtVertex(point, vertex);
  }
}
