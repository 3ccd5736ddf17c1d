import type { Bounds, SurfaceMesh, Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { sequence } from '../runtime/buckets';
import { Constructions } from './constructions';
import { BIG_INTEGER, fallbacks } from './fallbacks';
import { COEFFICIENT_ERROR, FinePlanes } from './fine-planes';
import {
  dot,
  type ExactPlane,
  exponentOf,
  integerVertex,
  latticeExponent,
  nearestDouble,
  planeThrough,
} from './integers';
import { collinear, exactOrient3d, orient3d } from './orientation';

/** One triangle in each side of the box, low sides first. Bit k of a corner's number is set at the high end of axis k. */
const BOX_SIDES = [0, 4, 2, 0, 1, 4, 0, 2, 1, 1, 3, 5, 2, 6, 3, 4, 5, 6];

function largestComponent(plane: ExactPlane): bigint {
  let largest = 0n;
  for (const x of plane.slice(0, 3)) for (const size of [x, -x]) if (size > largest) largest = size;
  return largest;
}

/**
 * The closed half-spaces behind some triangles, and six more that make a box. Each has the index of its triangle;
 * those of the box follow. A plane's positive side is the outside.
 *
 * Approximations are in local coordinates, (x − origin) / 2^exponent, in which the box fits into [−1, 1]³, so that
 * filters work alike at any scale and place.
 */
export class HalfSpaces {
  /** The number of half-spaces, without those of the box. */
  readonly count: number;
  readonly positions: Float64Array;
  readonly triangles: Int32Array;
  readonly constructions: Constructions;
  readonly origin: Float64Array;
  readonly exponent: number;
  /** 2^−exponent. */
  readonly scale: number;
  /** a, b, c, d of each plane in local coordinates, with a unit normal. */
  readonly coefficients: Float64Array;
  readonly fine: FinePlanes;

  /** A spare vertex, for the point that is being tested. The one before it is the origin. */
  private readonly probe: number;
  /** For each plane, one that is known to be the same half-space. */
  private readonly twins: Int32Array;

  /** `box` has a volume and holds all corners. A triangle without an area gets the plane 0, which no point is inside. */
  constructor({ positions, triangles }: SurfaceMesh, box: Bounds, arena: Arena) {
    this.count = triangles.length / 3;
    const firstBoxCorner = positions.length / 3;
    this.probe = firstBoxCorner + 9;
    this.positions = arena.take(Float64Array, 3 * this.probe + 3);
    this.positions.set(positions);
    for (let i = 0; i < 8; i++)
      for (let axis = 0; axis < 3; axis++)
        this.positions[3 * (firstBoxCorner + i) + axis] = box[axis + 3 * ((i >> axis) & 1)];
    this.triangles = arena.take(Int32Array, triangles.length + BOX_SIDES.length);
    this.triangles.set(triangles);
    this.triangles.set(
      BOX_SIDES.map((i) => firstBoxCorner + i),
      triangles.length,
    );

    this.origin = this.positions.subarray(3 * this.probe - 3, 3 * this.probe);
    this.origin.set([0, 1, 2].map((axis) => box[axis] / 2 + box[axis + 3] / 2));
    this.exponent = exponentOf(Math.max(...box.map((x, i) => Math.abs(x - this.origin[i % 3])))) + 1;
    this.scale = 2 ** -this.exponent;

    this.constructions = new Constructions(this.positions.subarray(0, 3 * this.probe), this.triangles);
    this.fine = new FinePlanes(this.count + 6, this.positions, this.probe - 1, this.scale, arena);
    this.coefficients = this.fine.coefficients;
    this.twins = sequence(this.count + 6, arena);
    this.approximateAll();
  }

  /** The half-space that bounds the box at the low or the high end of an axis. */
  boxSide(axis: number, high: boolean): number {
    return this.count + axis + (high ? 3 : 0);
  }

  localCoordinate(x: number, axis: number, low = 0): number {
    return (x - this.origin[axis] + low) * this.scale;
  }

  private approximateAll(): void {
    const { fine, triangles: t } = this;
    for (let plane = 0; plane < this.count + 6; plane++)
      if (!fine.setThrough(plane, t[3 * plane], t[3 * plane + 1], t[3 * plane + 2]))
        fine.setRoughly(plane, this.coefficientsByIntegers(plane));
  }

  private coefficientsByIntegers(plane: number): number[] {
    const { constructions, positions, triangles: t } = this;
    if (collinear(positions, t[3 * plane], t[3 * plane + 1], t[3 * plane + 2])) return [0, 0, 0, 0];
    fallbacks[BIG_INTEGER]++;
    const exact = constructions.plane(plane);
    const largest = largestComponent(exact);
    const normal = [0, 1, 2].map((axis) => nearestDouble(exact[axis], largest));
    const atOrigin = dot(exact, constructions.vertex(this.probe - 1)) + exact[3];
    const offset = nearestDouble(atOrigin, largest, constructions.lattice - this.exponent);
    const length = Math.hypot(...normal);
    return [...normal, offset].map((x) => x / length);
  }

  /** The outward unit normal, roughly. */
  normal(plane: number): Vec3 {
    const c = this.coefficients;
    return [c[4 * plane], c[4 * plane + 1], c[4 * plane + 2]];
  }

  hasCorner(plane: number, vertex: number): boolean {
    const { triangles } = this;
    return (
      triangles[3 * plane] === vertex || triangles[3 * plane + 1] === vertex || triangles[3 * plane + 2] === vertex
    );
  }

  /** +1 if an input vertex is outside the half-space, 0 if on its plane, −1 if strictly inside. */
  sideOfVertex(plane: number, vertex: number): number {
    if (this.hasCorner(plane, vertex)) return 0;
    const { positions, triangles } = this;
    return orient3d(positions, triangles[3 * plane], triangles[3 * plane + 1], triangles[3 * plane + 2], vertex);
  }

  /** The same for any point. */
  sideOfPoint(plane: number, point: Vec3): number {
    for (let axis = 0; axis < 3; axis++) this.positions[3 * this.probe + axis] = point[axis];
    return this.sideOfVertex(plane, this.probe);
  }

  /** How far a point lies behind a plane, to a few units in the last place however near it is. */
  depthOf(plane: number, point: Vec3): number {
    fallbacks[BIG_INTEGER]++;
    const corners = Array.from(this.triangles.subarray(3 * plane, 3 * plane + 3));
    const values = [...corners.flatMap((v) => Array.from(this.positions.subarray(3 * v, 3 * v + 3))), ...point];
    const lattice = latticeExponent(values);
    const [a, b, c, x] = [0, 1, 2, 3].map((i) => integerVertex(values, i, lattice));
    const exact = planeThrough(a, b, c);
    const largest = largestComponent(exact);
    const length = Math.hypot(...[0, 1, 2].map((axis) => nearestDouble(exact[axis], largest)));
    return nearestDouble(-dot(exact, x) - exact[3], largest, lattice) / length;
  }

  /** Whether two half-spaces are the same set. A yes is remembered, since flat faces ask again and again. */
  same(p: number, q: number): boolean {
    const { coefficients, positions, triangles, twins } = this;
    for (let i = 0; i < 4; i++)
      if (Math.abs(coefficients[4 * p + i] - coefficients[4 * q + i]) > 8 * COEFFICIENT_ERROR) return false;
    if (twins[p] === twins[q]) return true;
    for (let k = 3 * q; k < 3 * q + 3; k++)
      if (exactOrient3d(positions, triangles[3 * p], triangles[3 * p + 1], triangles[3 * p + 2], triangles[k]) !== 0)
        return false;
    twins[q] = twins[p];
    return true;
  }
}
