import { orient3d } from '../../geometry/exact/orientation';

/** Where the x, y and z axes go, then where the origin goes: twelve numbers, in 3MF's order. */
export type Affine = readonly number[];

export function scaling(factor: number): Affine {
  return [factor, 0, 0, 0, factor, 0, 0, 0, factor, 0, 0, 0];
}

export const IDENTITY = scaling(1);

/** First `inner`, then `outer`. */
export function composed(outer: Affine, inner: Affine): Affine {
  if (inner === IDENTITY) return outer;
  if (outer === IDENTITY) return inner;
  return inner.map((_, i) => {
    const axis = i % 3;
    const at = i - axis;
    const turned = outer[axis] * inner[at] + outer[3 + axis] * inner[at + 1] + outer[6 + axis] * inner[at + 2];
    return at === 9 ? turned + outer[i] : turned;
  });
}

/** Scales, turns by a quaternion (x, y, z, w), then moves. Dividing by the norm makes rounded quarter turns exact. */
export function fromTrs(move: ArrayLike<number>, turn: ArrayLike<number>, scale: ArrayLike<number>): Affine {
  const [x, y, z, w] = Array.from(turn);
  const [xx, yy, zz, ww] = [x * x, y * y, z * z, w * w];
  const norm = xx + yy + (zz + ww);
  // biome-ignore format: one axis a line
  const rotation = [
    ww + xx - (yy + zz), 2 * (x * y + w * z), 2 * (x * z - w * y),
    2 * (x * y - w * z), ww + yy - (xx + zz), 2 * (y * z + w * x),
    2 * (x * z + w * y), 2 * (y * z - w * x), ww + zz - (xx + yy),
  ];
  // Viewers take a quaternion of zeros as no turn.
  const axes = rotation.map((entry, i) => (norm === 0 ? IDENTITY[i] : entry / norm) * scale[Math.floor(i / 3)]);
  return [...axes, move[0], move[1], move[2]];
}

const axisEnds = new Float64Array(12);

/** The exact sign of the determinant: −1 for a mirroring, 0 for a flattening. The entries must be finite. */
export function handedness(transform: Affine): number {
  if (transform === IDENTITY) return 1;
  for (let i = 0; i < 9; i++) axisEnds[3 + i] = transform[i];
  return Math.sign(orient3d(axisEnds, 0, 1, 2, 3));
}

/** Writes the images of `points` into `target` from `at` on. False if one is beyond the doubles. */
export function transformInto(m: Affine, points: Float64Array, target: Float64Array, at: number): boolean {
  let finite = true;
  for (let i = 0; i < points.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = m[axis] * points[i] + m[3 + axis] * points[i + 1] + m[6 + axis] * points[i + 2] + m[9 + axis];
      target[at + i + axis] = value + 0;
      finite &&= Number.isFinite(value);
    }
  }
  return finite;
}
