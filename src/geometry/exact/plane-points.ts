import { nextInTriangle, previousInTriangle } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import {
  type Ball,
  ball,
  between,
  certainSign,
  clearBalls,
  component,
  determinant,
  dotProduct,
  subtract,
  vectorOf,
} from './ball';
import { LOW, NAME_SIZE, NONE, nameEdgeAndPlane, nameThreePlanes, RECORD_SIZE, SLACK } from './constructions';
import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from './fallbacks';
import type { HalfSpaces } from './half-spaces';
import { cross, dot, type ExactPoint, nearestDouble, sideOfPlane } from './integers';
import { nextAxis } from './orientation';
import { DETERMINANT_BOUND, RoughPoints } from './rough-points';
import { axisOf, facingOf, signOfFacing } from './triangle-sides';

const name = new Int32Array(NAME_SIZE);

/** From an input vertex to a recorded point. */
function offsetTo(record: Float64Array, positions: Float64Array, vertex: number, axis: number): Ball {
  return subtract(ball(record[axis], record[LOW + axis], record[SLACK]), ball(positions[3 * vertex + axis], 0, 0));
}

/** Seen along an axis, +1 if a recorded point is to the left of an edge and −1 if to the right. 0 means unknown. */
function turnTo(record: Float64Array, positions: Float64Array, from: number, to: number, axis: number): number {
  const u = nextAxis(axis);
  const v = nextAxis(u);
  clearBalls();
  const edge = between(positions, from, to);
  const [alongU, alongV] = [offsetTo(record, positions, from, u), offsetTo(record, positions, from, v)];
  return certainSign(determinant(component(edge, u), component(edge, v), alongU, alongV));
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

  /** Puts the product of the point with a direction into `range`. No component may be larger than 1. */
  rangeAlong(point: number, direction: Float64Array): void {
    this.rough.rangeAlong(point, direction);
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

  /** The input vertex that a point is known to be, or NONE. */
  inputVertex(point: number): number {
    return this.vertices[point];
  }

  private locate(point: number): Float64Array {
    if (this.recorded !== point) this.spaces.constructions.locate(this.nameOf(point), this.record, 0);
    this.recorded = point;
    return this.record;
  }

  /**
   * The point as a construction, valid until the next call. Two triangles with a common edge meet in its line, which
   * is well defined however nearly coplanar they are.
   */
  nameOf(point: number): Int32Array {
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
      const sign = this.sideByHinge(point, record, plane) || this.sideInBalls(record, plane);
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

  /**
   * For a triangle that shares an edge with one of the point's own. Where the two are nearly flat and the point is
   * nearly on the edge, the plane's value is the product of two tiny numbers, whose signs are found one by one.
   */
  private sideByHinge(point: number, record: Float64Array, plane: number): number {
    const { spaces, planes } = this;
    const { positions, triangles } = spaces;
    for (let k = 3 * point; k < 3 * point + 3; k++) {
      for (let h = 3 * planes[k]; h < 3 * planes[k] + 3; h++) {
        const from = triangles[h];
        const to = triangles[nextInTriangle(h)];
        if (!spaces.hasCorner(plane, from) || !spaces.hasCorner(plane, to)) continue;
        const apex = triangles[previousInTriangle(h)];
        const facing = facingOf(positions, from, to, apex);
        const onApexSide = signOfFacing(facing) * turnTo(record, positions, from, to, axisOf(facing));
        if (onApexSide !== 0) return onApexSide * spaces.sideOfVertex(plane, apex);
      }
    }
    return 0;
  }

  private sideInBalls(record: Float64Array, plane: number): number {
    const { positions, triangles, constructions } = this.spaces;
    const corner = triangles[3 * plane];
    clearBalls();
    const offset = vectorOf(
      offsetTo(record, positions, corner, 0),
      offsetTo(record, positions, corner, 1),
      offsetTo(record, positions, corner, 2),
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
