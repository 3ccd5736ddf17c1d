import type { Conic } from '../exact/conics';
import { toFixedPoint } from '../exact/fixed-point';
import { dot, type IntegerVector, integerVertex, latticeExponent, minus } from '../exact/integers';
import { mapAxes } from '../mesh/surface-mesh';
import { lengthOf } from '../mesh/vectors';
import type { Paraboloid } from './paraboloid';

/** A paraboloid that is evaluated without rounding, at points whose coordinates are multiples of 2^lattice. */
export class IntegerParaboloid {
  /** The axes, in units of 2^axisExponent. */
  readonly axes: readonly [IntegerVector, IntegerVector, IntegerVector];
  readonly axisExponent: number;
  /** Coordinates in the frame are in units of 2^lengthExponent, and values of φ in units of 2^valueExponent. */
  readonly lengthExponent: number;
  readonly valueExponent: number;
  /** In units of 2^(valueExponent − 2·lengthExponent). */
  readonly alpha: bigint;
  readonly beta: bigint;
  private readonly lattice: number;
  private readonly origin: IntegerVector;
  private readonly heightShift: bigint;

  constructor({ alpha, beta, origin, axes, direction }: Paraboloid, lattice: number) {
    const shrink = 1 / lengthOf(direction);
    const shrinkLattice = latticeExponent([shrink]);
    this.axisExponent = Math.min(latticeExponent(axes.flat()), latticeExponent(direction) + shrinkLattice);
    const factor = toFixedPoint(shrink, -shrinkLattice);
    this.axes = [
      integerVertex(axes[0], 0, this.axisExponent),
      integerVertex(axes[1], 0, this.axisExponent),
      mapAxes((i) => factor * toFixedPoint(direction[i], shrinkLattice - this.axisExponent)),
    ];
    this.lattice = Math.min(lattice, latticeExponent(origin));
    this.origin = integerVertex(origin, 0, this.lattice);
    this.lengthExponent = this.lattice + this.axisExponent;
    const coefficientExponent = Math.min(latticeExponent([alpha, beta]), -this.lengthExponent);
    this.valueExponent = coefficientExponent + 2 * this.lengthExponent;
    this.heightShift = BigInt(this.lengthExponent - this.valueExponent);
    this.alpha = toFixedPoint(alpha, -coefficientExponent);
    this.beta = toFixedPoint(beta, -coefficientExponent);
  }

  inFrame(positions: ArrayLike<number>, vertex: number): IntegerVector {
    const offset = minus(integerVertex(positions, vertex, this.lattice), this.origin);
    return mapAxes((i) => dot(this.axes[i], offset));
  }

  /** alpha·x² + beta·y². */
  bend([x, y]: IntegerVector): bigint {
    return this.alpha * x * x + this.beta * y * y;
  }

  valueAt(point: IntegerVector): bigint {
    return this.bend(point) + (point[2] << this.heightShift);
  }

  /** Twice φ, on the triangle with these corners. */
  conicOn(corners: readonly IntegerVector[]): Conic {
    const values = corners.map((corner) => this.valueAt(corner));
    const mixed = (i: number, j: number): bigint => values[i] + values[j] - this.bend(minus(corners[i], corners[j]));
    const [m01, m02, m12] = [mixed(0, 1), mixed(0, 2), mixed(1, 2)];
    return [
      [2n * values[0], m01, m02],
      [m01, 2n * values[1], m12],
      [m02, m12, 2n * values[2]],
    ];
  }
}
