/** The paraboloid as seen from the solid, in doubles, so that neither scale nor distance from the vertex costs digits. */
import { fromFixedPoint } from '../exact/fixed-point';
import { exponentOf, latticeExponent, timesPowerOfTwo } from '../exact/integers';
import { type Bounds, extentOf, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { IntegerParaboloid } from './integer-paraboloid';
import type { Frame, Paraboloid } from './paraboloid';

/**
 * Local coordinates run along the paraboloid's axes from `apex`, in units of 2^exponent. In them,
 * φ = value + slopeX·x + slopeY·y + alpha·x² + beta·y² + z.
 */
export interface LocalView {
  axes: Frame['axes'];
  /** The point of the solid's bounds that is nearest to the paraboloid's vertex. */
  apex: Vec3;
  /** No side of the bounds is longer than 2^exponent. */
  exponent: number;
  value: number;
  slopeX: number;
  slopeY: number;
  alpha: number;
  beta: number;
}

export function localViewOf(paraboloid: Paraboloid, bounds: Bounds): LocalView {
  const apex = mapAxes((i) => Math.min(Math.max(paraboloid.origin[i], bounds[i]), bounds[3 + i]));
  const exponent = exponentOf(extentOf(bounds)) + 1;
  const exact = new IntegerParaboloid(paraboloid, latticeExponent(apex));
  const point = exact.inFrame(apex, 0);
  const slopeBits = exact.lengthExponent - exact.valueExponent;
  return {
    axes: paraboloid.axes,
    apex,
    exponent,
    value: fromFixedPoint(exact.valueAt(point), exponent - exact.valueExponent),
    slopeX: fromFixedPoint(2n * exact.alpha * point[0], slopeBits),
    slopeY: fromFixedPoint(2n * exact.beta * point[1], slopeBits),
    alpha: timesPowerOfTwo(paraboloid.alpha, exponent),
    beta: timesPowerOfTwo(paraboloid.beta, exponent),
  };
}

export function localPositions(
  { axes, apex, exponent }: Pick<LocalView, 'axes' | 'apex' | 'exponent'>,
  positions: Float64Array,
): Float64Array {
  const local = new Float64Array(positions.length);
  const unit = 2 ** exponent;
  for (let at = 0; at < positions.length; at += 3) {
    const x = (positions[at] - apex[0]) / unit;
    const y = (positions[at + 1] - apex[1]) / unit;
    const z = (positions[at + 2] - apex[2]) / unit;
    for (let i = 0; i < 3; i++) local[at + i] = axes[i][0] * x + axes[i][1] * y + axes[i][2] * z;
  }
  return local;
}

export function worldPoint(
  { axes, apex, exponent }: Pick<LocalView, 'axes' | 'apex' | 'exponent'>,
  x: number,
  y: number,
  z: number,
): Vec3 {
  return mapAxes((i) => apex[i] + timesPowerOfTwo(axes[0][i] * x + axes[1][i] * y + axes[2][i] * z, exponent));
}

/** The local z of the surface. */
export function heightAt({ value, slopeX, slopeY, alpha, beta }: LocalView, x: number, y: number): number {
  return -(value + (slopeX + alpha * x) * x + (slopeY + beta * y) * y);
}
