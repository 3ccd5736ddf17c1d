/**
 * Volume and first moments in closed form. The field φ·[1, x, y, z − φ/2] along z has the divergence [1, x, y, z] and
 * vanishes on the patch, so only its flux through the kept parts of the faces counts. Closing their polygons with a
 * triangle from each chord to the apex turns most of that flux into plain cones. What is left belongs to the arcs: the
 * flux through that triangle, and through the segment beyond the chord.
 */
import { cross, dot, type IntegerVector, minus } from '../exact/integers';
import type { Arc, Pieces } from './face-pieces';
import { crossInPlane, type FixedParaboloid } from './fixed-paraboloid';

/** The volume and the three moments about the apex, in fixed point. */
export type Moments = [volume: bigint, x: bigint, y: bigint, z: bigint];

function addCone(sums: Moments, [a, b, c]: readonly IntegerVector[], bits: bigint): void {
  const volume = (dot(a, cross(b, c)) >> (2n * bits)) / 6n;
  sums[0] += volume;
  for (let i = 0; i < 3; i++) sums[1 + i] += (volume * (a[i] + b[i] + c[i])) >> (bits + 2n);
}

/** On the triangle (apex, from, to), φ = f·λ0² + a·λ0·λ1 + b·λ0·λ2 + c·λ1·λ2, and the means of such terms are known. */
function addChordFlux(sums: Moments, { from, to }: Arc, bend: bigint, paraboloid: FixedParaboloid): void {
  const { value: f, bits } = paraboloid;
  const [a, b, c] = [f - paraboloid.bend(from), f - paraboloid.bend(to), -bend];
  const doubledArea = crossInPlane(from, to) >> bits;
  const total = 2n * f + a + b + c;
  const [towardsFrom, towardsTo] = [total + a + c, total + b + c];
  const squares = 6n * f * f + a * a + b * b + c * c + f * (3n * (a + b) + c) + a * b + c * (a + b);
  sums[0] += ((doubledArea * total) >> bits) / 24n;
  for (let i = 0; i < 3; i++) {
    const mean = 3n * (towardsFrom * from[i] + towardsTo * to[i]) - (i === 2 ? squares : 0n);
    sums[1 + i] += ((doubledArea * mean) >> (2n * bits)) / 360n;
  }
}

/**
 * ∫ y^power · ((1 − y)(1 + shape·y))^(halves/2) dy from 0 to 1, for a power of 0 or 1. It is an elementary function, but
 * as such it cancels near a parabola, the commonest case. Its Gauss series is summed until the terms vanish.
 */
function segmentIntegral(power: number, halves: number, shape: bigint, bits: bigint): bigint {
  let term = (2n << bits) / BigInt(halves + 2);
  if (power === 1) term = (2n * term) / BigInt(halves + 4);
  let sum = 0n;
  for (let k = 0; term !== 0n; k++) {
    sum += term;
    const above = BigInt((halves - 2 * k) * (k + power + 1));
    term = (((term * shape) >> bits) * above) / BigInt((k + 1) * (2 * (k + power) + halves + 4));
  }
  return sum;
}

/** In the coordinates of `Arc`, φ = depth·(s² − (1 − y)(1 + shape·y)). */
function addSegmentFlux(sums: Moments, { from, to, bulge, shape }: Arc, depth: bigint, bits: bigint): void {
  const scale = (crossInPlane(minus(to, from), bulge) * depth) >> (2n * bits);
  if (scale === 0n) return;
  const plain = segmentIntegral(0, 3, shape, bits);
  const raised = segmentIntegral(1, 3, shape, bits);
  const squared = segmentIntegral(0, 5, shape, bits);
  sums[0] += ((2n * scale * plain) >> bits) / 3n;
  for (let i = 0; i < 3; i++) {
    const mean = 5n * (plain * (from[i] + to[i]) + 2n * raised * bulge[i]) + (i === 2 ? 4n * depth * squared : 0n);
    sums[1 + i] += ((scale * mean) >> (2n * bits)) / 15n;
  }
}

export function addMoments(sums: Moments, { triangles, arcs }: Pieces, paraboloid: FixedParaboloid): void {
  for (const triangle of triangles) addCone(sums, triangle, paraboloid.bits);
  for (const arc of arcs) {
    const bend = paraboloid.bend(minus(arc.to, arc.from));
    addChordFlux(sums, arc, bend, paraboloid);
    addSegmentFlux(sums, arc, bend >> 2n, paraboloid.bits);
  }
}
