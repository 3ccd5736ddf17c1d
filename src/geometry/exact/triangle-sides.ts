import { exactOrient3d, normalSign, ORIENT_3D_BOUND, UNDERFLOW } from './orientation';

/**
 * The sides of three points, as bits: bit k for point k above the plane, bit 3 + k for point k below it,
 * bit 6 + k for one that the filter could not decide.
 */
export type Sides = number;
export const ABOVE = 0b111;
export const BELOW = 0b111000;
export const UNDECIDED = 0b111000000;
/** Roughly, all three are within the given distance of the plane. It serves a warning, and decides nothing. */
export const NEAR = 1 << 9;

/** The filter of `orient3d` for the corners of triangle `u` against the plane of `t`, with the normal worked out once. */
export function filteredSides(p: Float64Array, triangles: Int32Array, t: number, u: number, near: number): Sides {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const ax = p[a];
  const ay = p[a + 1];
  const az = p[a + 2];
  const bx = p[b] - ax;
  const by = p[b + 1] - ay;
  const bz = p[b + 2] - az;
  const cx = p[c] - ax;
  const cy = p[c + 1] - ay;
  const cz = p[c + 2] - az;
  const nx = by * cz - bz * cy;
  const ny = bz * cx - bx * cz;
  const nz = bx * cy - by * cx;
  const xError = ORIENT_3D_BOUND * (Math.abs(by * cz) + Math.abs(bz * cy)) + UNDERFLOW;
  const yError = ORIENT_3D_BOUND * (Math.abs(bz * cx) + Math.abs(bx * cz)) + UNDERFLOW;
  const zError = ORIENT_3D_BOUND * (Math.abs(bx * cy) + Math.abs(by * cx)) + UNDERFLOW;
  let sides = 0;
  let total = 0;
  for (let k = 0; k < 3; k++) {
    const d = 3 * triangles[3 * u + k];
    if (d === a || d === b || d === c) continue;
    const dx = p[d] - ax;
    const dy = p[d + 1] - ay;
    const dz = p[d + 2] - az;
    const volume = dx * nx + dy * ny + dz * nz;
    const bound = Math.abs(dx) * xError + Math.abs(dy) * yError + Math.abs(dz) * zError + UNDERFLOW;
    sides |= (volume > bound ? 1 : volume < -bound ? 8 : 64) << k;
    total += Math.abs(volume);
  }
  return total < 2 * near * (Math.abs(nx) + Math.abs(ny) + Math.abs(nz)) ? sides | NEAR : sides;
}

/** Decides what `filteredSides` left open. */
export function settleSides(p: Float64Array, triangles: Int32Array, t: number, u: number, filtered: Sides): Sides {
  let sides = filtered & (ABOVE | BELOW);
  for (let k = 0; k < 3; k++) {
    if (!((filtered >> (6 + k)) & 1)) continue;
    const sign = exactOrient3d(p, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], triangles[3 * u + k]);
    if (sign !== 0) sides |= (sign > 0 ? 1 : 8) << k;
  }
  return sides;
}

export function signAt(sides: Sides, corner: number): number {
  return ((sides >> corner) & 1) - ((sides >> (3 + corner)) & 1);
}

/** How a triangle faces: twice an axis along which it has an area, plus 1 if its normal points down that axis. */
export type Facing = number;
export const NO_AREA = -1;

/** Picks the axis of the largest normal component, as far as doubles can tell. The sign, and NO_AREA, are exact. */
export function facingOf(p: Float64Array, a: number, b: number, c: number, signAlong = normalSign): Facing {
  const bx = p[3 * b] - p[3 * a];
  const by = p[3 * b + 1] - p[3 * a + 1];
  const bz = p[3 * b + 2] - p[3 * a + 2];
  const cx = p[3 * c] - p[3 * a];
  const cy = p[3 * c + 1] - p[3 * a + 1];
  const cz = p[3 * c + 2] - p[3 * a + 2];
  const nx = Math.abs(by * cz - bz * cy);
  const ny = Math.abs(bz * cx - bx * cz);
  const nz = Math.abs(bx * cy - by * cx);
  const largest = nx > ny && nx > nz ? 0 : ny > nz ? 1 : 2;
  for (let k = 0; k < 3; k++) {
    const axis = (largest + k) % 3;
    const sign = signAlong(p, a, b, c, axis);
    if (sign !== 0) return 2 * axis + (sign < 0 ? 1 : 0);
  }
  return NO_AREA;
}

export function axisOf(facing: Facing): number {
  return facing >> 1;
}

export function signOfFacing(facing: Facing): number {
  return 1 - 2 * (facing & 1);
}
