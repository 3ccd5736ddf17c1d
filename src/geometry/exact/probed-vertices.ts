import { BIG_INTEGER, fallbacks } from './fallbacks';
import { type ExactPoint, sideOfPlane, signOf } from './integers';
import { orient2d, orient3d } from './orientation';
import { exactOrientation, filteredCross } from './planar-points';
import { filteredVolume, roundingErrorOf } from './rational-vertices';
import { exactVertex, planeOfPoints, type RationalPoints } from './rationals';

/** Exact signs among fixed vertices in true units, and one more that can be moved. Any of them may be rational. */
export class ProbedVertices {
  /** The nearest doubles. */
  readonly positions: Float64Array;
  /** The vertex that moves. */
  readonly probe: number;
  private probePoint: ExactPoint | undefined = undefined;

  constructor(private readonly fixed: RationalPoints) {
    this.probe = fixed.positions.length / 3;
    this.positions = new Float64Array(fixed.positions.length + 3);
    this.positions.set(fixed.positions);
  }

  moveProbeTo({ positions, exact }: RationalPoints, point: number): void {
    for (let axis = 0; axis < 3; axis++) this.positions[3 * this.probe + axis] = positions[3 * point + axis];
    this.probePoint = exact?.[point];
  }

  /** The sign of a − b on one axis. */
  compare(a: number, b: number, axis: number): number {
    const gap = this.positions[3 * a + axis] - this.positions[3 * b + axis];
    if (gap !== 0 || a === b || this.errorOf(a) + this.errorOf(b) === 0) return Math.sign(gap);
    const [p, q] = [this.exact(a), this.exact(b)];
    return signOf(p[axis] * q[3] - q[axis] * p[3]);
  }

  orient2d(a: number, b: number, c: number, u: number, v: number): number {
    const p = this.positions;
    const error = this.errorOf(a) + this.errorOf(b) + this.errorOf(c);
    if (error === 0) return orient2d(p, a, b, c, u, v);
    if (a === b) return 0;
    const au = p[3 * a + u];
    const av = p[3 * a + v];
    return (
      filteredCross(p[3 * b + u] - au, p[3 * b + v] - av, p[3 * c + u] - au, p[3 * c + v] - av, error) ||
      exactOrientation(this.exact(a), this.exact(b), this.exact(c), u, v)
    );
  }

  orient3d(a: number, b: number, c: number, d: number): number {
    const error = this.errorOf(a) + Math.max(this.errorOf(b), this.errorOf(c), this.errorOf(d));
    if (error === 0) return orient3d(this.positions, a, b, c, d);
    const sign = filteredVolume(this.positions, a, b, c, d, error);
    if (sign !== 0) return sign;
    fallbacks[BIG_INTEGER]++;
    return sideOfPlane(planeOfPoints(this.exact(a), this.exact(b), this.exact(c)), this.exact(d));
  }

  private rationalAt(vertex: number): ExactPoint | undefined {
    return vertex === this.probe ? this.probePoint : this.fixed.exact?.[vertex];
  }

  private exact(vertex: number): ExactPoint {
    return this.rationalAt(vertex) ?? exactVertex({ positions: this.positions }, vertex);
  }

  private errorOf(vertex: number): number {
    return this.rationalAt(vertex) ? roundingErrorOf(this.positions, vertex) : 0;
  }
}
