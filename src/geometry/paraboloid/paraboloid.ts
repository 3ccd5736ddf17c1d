import { bitsIn, fromFixedPoint } from '../exact/fixed-point';
import {
  cross,
  exponentOf,
  type IntegerVector,
  integerVertex,
  latticeExponent,
  timesPowerOfTwo,
} from '../exact/integers';
import { collinear } from '../exact/orientation';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { unit } from '../mesh/vectors';

export interface Frame {
  /** The x, y and z axes: right-handed unit vectors, rounded. */
  axes: [Vec3, Vec3, Vec3];
  /** The z axis as it was given, up to a power of two. Rounding would tilt a plane out of a face that lies in it. */
  direction: Vec3;
}

/** The surface φ = alpha·x² + beta·y² + z = 0, in the frame at `origin`. The side φ ≤ 0 is kept. */
export interface Paraboloid extends Frame {
  alpha: number;
  beta: number;
  origin: Vec3;
}

function nearUnitLength(vector: Vec3): Vec3 {
  const exponent = exponentOf(Math.max(...vector.map(Math.abs)));
  return mapAxes((i) => timesPowerOfTwo(vector[i], -exponent));
}

function unitAlong(vector: IntegerVector): Vec3 {
  const bits = Math.max(...vector.map(bitsIn));
  return unit(mapAxes((i) => fromFixedPoint(vector[i], bits)));
}

/** The x axis is the part of `towardsX` that is square to `axis`. Undefined if there is no such part. */
export function frameOf(axis: Vec3, towardsX: Vec3): Frame | undefined {
  const given = Float64Array.of(...axis, ...towardsX, 0, 0, 0);
  if (collinear(given, 0, 1, 2)) return undefined;
  // Exact products keep the axes square even if the two vectors are nearly parallel.
  const lattice = latticeExponent(given);
  const z = integerVertex(given, 0, lattice);
  const y = cross(z, integerVertex(given, 1, lattice));
  return { axes: [unitAlong(cross(y, z)), unitAlong(y), unitAlong(z)], direction: nearUnitLength(axis) };
}
