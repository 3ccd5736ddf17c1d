import { normalSign, orient3d } from '../exact/orientation';

/**
 * A point infinitely near to a triangle's first corner: moved a little towards the second, far less towards the third,
 * and still less off their plane. It lies in no plane, so no test on it has a tie. Points are indices into `points`.
 */
export class Probe {
  private points: Float64Array = new Float64Array(0);
  private readonly corners = new Int32Array(3);
  private axis = 0;
  private direction = 0;

  /** `side` is 1 for the front of the triangle, which must have an area, and −1 for its back. */
  place(points: Float64Array, a: number, b: number, c: number, side: number): this {
    this.points = points;
    this.corners[0] = a;
    this.corners[1] = b;
    this.corners[2] = c;
    for (this.axis = 0; this.axis < 2 && normalSign(points, a, b, c, this.axis) === 0; ) this.axis++;
    this.direction = side * normalSign(points, a, b, c, this.axis);
    return this;
  }

  /** The side of a triangle that `apex` is on, if the probe is in the tetrahedron between them. Otherwise 0. */
  inTetrahedron(a: number, b: number, c: number, apex: number): number {
    return this.inCone(a, b, c, apex, 1);
  }

  /** The same, if the triangle hides the probe from `eye`. */
  inShadow(a: number, b: number, c: number, eye: number): number {
    return this.inCone(a, b, c, eye, -1);
  }

  private inCone(a: number, b: number, c: number, apex: number, end: number): number {
    const side = orient3d(this.points, a, b, c, apex);
    if (side === 0 || this.sideOf(a, b, c) !== end * side) return 0;
    const isWithin =
      this.sideOf(b, a, apex) === side && this.sideOf(c, b, apex) === side && this.sideOf(a, c, apex) === side;
    return isWithin ? side : 0;
  }

  private sideOf(a: number, b: number, c: number): number {
    const { points, corners } = this;
    return (
      orient3d(points, a, b, c, corners[0]) ||
      orient3d(points, a, b, c, corners[1]) ||
      orient3d(points, a, b, c, corners[2]) ||
      this.direction * normalSign(points, a, b, c, this.axis)
    );
  }
}
