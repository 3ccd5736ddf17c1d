import { bitsIn } from '../exact/fixed-point';
import { type IntegerVector, minus } from '../exact/integers';
import { mapAxes } from '../mesh/surface-mesh';
import type { IntegerParaboloid } from './integer-paraboloid';
import type { LocalView } from './local-view';

/** The paraboloid in the local coordinates of a view, in fixed point. */
export class FixedParaboloid {
  readonly bits: bigint;
  /** φ at the apex. */
  readonly value: bigint;
  /** The apex as seen from the paraboloid's vertex. */
  readonly apex: IntegerVector;
  private readonly exactApex: IntegerVector;
  private readonly lengthShift: bigint;
  private readonly bendShift: bigint;

  constructor(
    readonly exact: IntegerParaboloid,
    { apex, exponent }: LocalView,
    bits: number,
  ) {
    this.bits = BigInt(bits);
    this.lengthShift = BigInt(exact.lengthExponent - exponent + bits);
    this.bendShift = BigInt(exact.valueExponent - 2 * exact.lengthExponent + exponent - bits);
    this.exactApex = exact.inFrame(apex, 0);
    this.apex = mapAxes((i) => this.exactApex[i] << this.lengthShift);
    this.value = exact.valueAt(this.exactApex) << BigInt(exact.valueExponent - exponent + bits);
  }

  /** Of a point that `exact.inFrame` gave. */
  local(point: IntegerVector): IntegerVector {
    const offset = minus(point, this.exactApex);
    return mapAxes((i) => offset[i] << this.lengthShift);
  }

  /** alpha·x² + beta·y². */
  bend(vector: IntegerVector): bigint {
    return this.exact.bend(vector) << this.bendShift;
  }

  /** The binary logarithm of how much φ can vary over the solid, at least 0. It magnifies every rounding. */
  steepness(): number {
    const one = 1n << this.bits;
    const terms = [0, 1].flatMap((axis) => {
      const along = (length: bigint): bigint => this.bend(mapAxes((i) => (i === axis ? length : 0n)));
      return [along(one), along(this.apex[axis] + one) - along(this.apex[axis])];
    });
    return Math.max(...[one, ...terms].map(bitsIn)) - Number(this.bits);
  }
}

/** The z component of a × b, with twice the bits. */
export function crossInPlane(a: IntegerVector, b: IntegerVector): bigint {
  return a[0] * b[1] - a[1] * b[0];
}
