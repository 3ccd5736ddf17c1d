/**
 * The symbolic box round an unbounded set. Every sign in its arrangement is that of a + bR, which is settled once R is
 * beyond the last place where planes meet. So the work is done at such an R, and R is taken out of the result again.
 */
import { magnitude } from '../exact/fixed-point';
import { dot, type ExactPlane, type ExactPoint, meetPlanes, sideOfPlane } from '../exact/integers';
import { reduced, scaledPoint } from '../exact/rationals';
import type { FarPoint } from './nef-set';

/** Where the box's own edges and corners travel as it grows. */
// biome-ignore format: the three planes of the axes, then the six diagonal ones
const BOX_PLANES: ExactPlane[] = [
  [1n, 0n, 0n, 0n], [0n, 1n, 0n, 0n], [0n, 0n, 1n, 0n],
  [1n, 1n, 0n, 0n], [1n, -1n, 0n, 0n], [0n, 1n, 1n, 0n], [0n, 1n, -1n, 0n], [1n, 0n, 1n, 0n], [1n, 0n, -1n, 0n],
];

/** The size of nothing, and of the origin. */
export const NO_SIZE = Number.NEGATIVE_INFINITY;

/** A k such that no coordinate reaches ±2^k. */
export function sizeOfPoint([x, y, z, w]: ExactPoint): number {
  const largest = magnitude(x) | magnitude(y) | magnitude(z);
  return largest === 0n ? NO_SIZE : largest.toString(2).length - w.toString(2).length + 1;
}

export function sizeOfPositions(positions: Float64Array): number {
  const largest = positions.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return Math.floor(Math.log2(largest) + 1.01);
}

/** The k from which on a box at ±2^k has its final form, for these planes and bounded things of `innerSize`. */
export function settledSize(planes: readonly ExactPlane[], innerSize: number): number {
  const all = [...planes, ...BOX_PLANES];
  let size = innerSize;
  for (let i = 0; i < planes.length; i++) {
    for (let j = i + 1; j < all.length; j++) {
      for (let k = j + 1; k < all.length; k++) {
        const point = meetPlanes(all[i], all[j], all[k]);
        if (point[3] !== 0n) size = Math.max(size, sizeOfPoint(point));
      }
    }
  }
  return size === NO_SIZE ? 0 : size;
}

export function pointAtSize({ base, drift }: FarPoint, size: number): ExactPoint {
  const far = scaledPoint(drift, size);
  const along = (axis: number): bigint => base[axis] * far[3] + far[axis] * base[3];
  return [along(0), along(1), along(2), base[3] * far[3]];
}

function independentThree(planes: readonly ExactPlane[]): number[] {
  for (let j = 1; j < planes.length; j++)
    for (let k = j + 1; k < planes.length; k++)
      if (meetPlanes(planes[0], planes[j], planes[k])[3] !== 0n) return [0, j, k];
  throw new Error('a vertex on the frame is not where planes meet');
}

/** A vertex on the box at ±2^size, as it moves with the box. */
export function farPointOf(point: ExactPoint, size: number, planes: readonly ExactPlane[]): FarPoint {
  const onUnitBox = scaledPoint(point, -size);
  const sides = BOX_PLANES.slice(0, 3).flatMap(([a, b, c]): ExactPlane[] => {
    const height = dot([a, b, c], onUnitBox);
    return magnitude(height) === onUnitBox[3] ? [[a, b, c, -height / onUnitBox[3]]] : [];
  });
  const holding = [...sides, ...planes.filter((plane) => sideOfPlane(plane, point) === 0)];
  const chosen = independentThree(holding);
  const meet = (ofSides: boolean): ExactPoint => {
    const [p, q, r] = chosen.map((k): ExactPlane => {
      const [a, b, c, d] = holding[k];
      return [a, b, c, k < sides.length === ofSides ? d : 0n];
    });
    return reduced(meetPlanes(p, q, r));
  };
  return { base: meet(false), drift: meet(true) };
}
