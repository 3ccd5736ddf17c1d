import { GIVEN, NAME_SIZE, RECORD_SIZE, storePoint } from './constructions';
import { BIG_INTEGER, fallbacks } from './fallbacks';
import { cross, dot, type ExactPoint, integerVertex, latticeExponent, signOf } from './integers';
import { ORIENT_3D_BOUND, orient2d, orient3d, ROUNDOFF, UNDERFLOW } from './orientation';
import { exactOrientation, filteredCross } from './planar-points';
import { scaledPoint, towards } from './rationals';
import { type Sides, UNDECIDED } from './triangle-sides';

/**
 * Input vertices that no doubles can hold. They follow the others, and in a `PointSet` they are the first constructed
 * points. It cannot go to another thread.
 */
export class RationalVertices {
  /** The vertices before the first rational one. */
  readonly doubles: Float64Array;
  readonly first: number;
  /** Of both kinds. */
  readonly count: number;
  readonly lattice: number;
  readonly names: Int32Array;
  readonly records: Float64Array;
  private readonly known: (ExactPoint | undefined)[];

  /** The end of `positions` gets the nearest doubles of the `given` points, which are in the same units. */
  constructor(
    private readonly positions: Float64Array,
    given: readonly ExactPoint[],
  ) {
    this.count = positions.length / 3;
    this.first = this.count - given.length;
    this.doubles = positions.subarray(0, 3 * this.first);
    this.lattice = latticeExponent(this.doubles);
    this.names = new Int32Array(NAME_SIZE * given.length);
    this.records = new Float64Array(RECORD_SIZE * given.length);
    this.known = new Array(this.count).fill(undefined);
    given.forEach((point, index) => {
      const onLattice = scaledPoint(point, -this.lattice);
      this.known[this.first + index] = onLattice;
      this.names.fill(index, NAME_SIZE * index, NAME_SIZE * (index + 1))[NAME_SIZE * index] = GIVEN;
      storePoint(onLattice, this.lattice, this.records, RECORD_SIZE * index);
      for (let axis = 0; axis < 3; axis++)
        positions[3 * (this.first + index) + axis] = this.records[RECORD_SIZE * index + axis];
    });
  }

  /** Of any vertex, in units of 2^lattice. */
  exact(vertex: number): ExactPoint {
    this.known[vertex] ??= [...integerVertex(this.doubles, vertex, this.lattice), 1n];
    return this.known[vertex];
  }

  areDoubles(triangles: Int32Array, t: number): boolean {
    return Math.max(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) < this.first;
  }

  orient2d(a: number, b: number, c: number, u: number, v: number): number {
    const p = this.positions;
    if (Math.max(a, b, c) < this.first) return orient2d(p, a, b, c, u, v);
    if (a === b || b === c || c === a) return 0;
    const [au, av] = [p[3 * a + u], p[3 * a + v]];
    const error = this.errorOf(a) + this.errorOf(b) + this.errorOf(c);
    return (
      filteredCross(p[3 * b + u] - au, p[3 * b + v] - av, p[3 * c + u] - au, p[3 * c + v] - av, error) ||
      exactOrientation(this.exact(a), this.exact(b), this.exact(c), u, v)
    );
  }

  orient3d(a: number, b: number, c: number, d: number): number {
    if (Math.max(a, b, c, d) < this.first) return orient3d(this.positions, a, b, c, d);
    if (d === a || d === b || d === c) return 0;
    const sign = this.filteredOrient3d(a, b, c, d);
    if (sign !== 0) return sign;
    fallbacks[BIG_INTEGER]++;
    const from = this.exact(a);
    return signOf(dot(cross(towards(from, this.exact(b)), towards(from, this.exact(c))), towards(from, this.exact(d))));
  }

  /** As `filteredSides`, but it never tells of nearness. */
  filteredSides(triangles: Int32Array, t: number, u: number): Sides {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    let sides = 0;
    for (let k = 0; k < 3; k++) {
      const d = triangles[3 * u + k];
      if (d === a || d === b || d === c) continue;
      const sign = this.filteredOrient3d(a, b, c, d);
      sides |= (sign > 0 ? 1 : sign < 0 ? 8 : 64) << k;
    }
    return sides;
  }

  settleSides(triangles: Int32Array, t: number, u: number, filtered: Sides): Sides {
    let sides = filtered & ~UNDECIDED;
    for (let k = 0; k < 3; k++) {
      if (!((filtered >> (6 + k)) & 1)) continue;
      const sign = this.orient3d(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], triangles[3 * u + k]);
      if (sign !== 0) sides |= (sign > 0 ? 1 : 8) << k;
    }
    return sides;
  }

  private errorOf(vertex: number): number {
    return vertex < this.first ? 0 : roundingErrorOf(this.positions, vertex);
  }

  private filteredOrient3d(a: number, b: number, c: number, d: number): number {
    const error = this.errorOf(a) + Math.max(this.errorOf(b), this.errorOf(c), this.errorOf(d));
    return filteredVolume(this.positions, a, b, c, d, error);
  }
}

/** A bound on what each of a vertex's nearest doubles lacks. */
export function roundingErrorOf(p: Float64Array, vertex: number): number {
  return ROUNDOFF * (Math.abs(p[3 * vertex]) + Math.abs(p[3 * vertex + 1]) + Math.abs(p[3 * vertex + 2])) + UNDERFLOW;
}

/**
 * The sign of `orient3d`, or 0 if it is unknown, where the offsets from a are within `error` of the true ones. An error
 * e in each entry of a row changes the determinant by at most 2e times the others' sums.
 */
export function filteredVolume(p: Float64Array, a: number, b: number, c: number, d: number, error: number): number {
  const bx = p[3 * b] - p[3 * a];
  const by = p[3 * b + 1] - p[3 * a + 1];
  const bz = p[3 * b + 2] - p[3 * a + 2];
  const cx = p[3 * c] - p[3 * a];
  const cy = p[3 * c + 1] - p[3 * a + 1];
  const cz = p[3 * c + 2] - p[3 * a + 2];
  const dx = p[3 * d] - p[3 * a];
  const dy = p[3 * d + 1] - p[3 * a + 1];
  const dz = p[3 * d + 2] - p[3 * a + 2];
  const bSum = Math.abs(bx) + Math.abs(by) + Math.abs(bz) + 3 * error;
  const cSum = Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + 3 * error;
  const dSum = Math.abs(dx) + Math.abs(dy) + Math.abs(dz) + 3 * error;
  const volume = dx * (by * cz - bz * cy) + dy * (bz * cx - bx * cz) + dz * (bx * cy - by * cx);
  const bound =
    ORIENT_3D_BOUND * bSum * cSum * dSum +
    2 * error * (bSum * cSum + cSum * dSum + dSum * bSum) +
    UNDERFLOW * (1 + dSum);
  return volume > bound ? 1 : volume < -bound ? -1 : 0;
}
