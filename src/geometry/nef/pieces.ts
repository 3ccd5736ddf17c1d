/** The closed sets from which every operand of a point set is put together. */
import { magnitude } from '../exact/fixed-point';
import { type ExactPlane, type ExactPoint, exactPoint, exponentOf } from '../exact/integers';
import { mappedPoint, type RationalMap } from '../exact/rational-maps';
import {
  exactVertex,
  longestAxis,
  pointOfDoubles,
  type RationalMesh,
  type RationalPoints,
  rationalPointsOf,
  scaledPoint,
  towards,
} from '../exact/rationals';

/**
 * A solid is where its closed surface winds round, and that surface. A sheet is its triangles, whichever way they face.
 * A wire is the second edge of a small triangle and a point the first corner of one, so that one arrangement of
 * triangles holds all four kinds.
 */
export interface ClosedPiece {
  kind: 'solid' | 'sheet' | 'wires' | 'points';
  mesh: RationalMesh;
}

/** The pieces, joined by one operator; or all the rest of space. */
export interface Operand {
  pieces: ClosedPiece[];
  operator: '|' | '^';
  isInverted?: boolean;
}

/** The triangles that carry wires and points are smaller than their coordinates by this power of two, so they cross little. */
const CARRIER_SCALE = -24;

// biome-ignore format: one side a line
export const BOX_TRIANGLES = Uint32Array.of(
  0, 2, 3, 0, 3, 1,
  4, 5, 7, 4, 7, 6,
  0, 1, 5, 0, 5, 4,
  2, 6, 7, 2, 7, 3,
  0, 4, 6, 0, 6, 2,
  1, 3, 7, 1, 7, 5,
);

function solidWithCorners(cornerAt: (signs: bigint[]) => ExactPoint): ClosedPiece {
  const corners = Array.from({ length: 8 }, (_, k) => cornerAt([1, 2, 4].map((bit) => (k & bit ? 1n : -1n))));
  return { kind: 'solid', mesh: { ...rationalPointsOf(corners), triangles: BOX_TRIANGLES } };
}

/** The points with no coordinate beyond ±2^size. */
export function boxPiece(size: number): ClosedPiece {
  return solidWithCorners(([x, y, z]) => scaledPoint([x, y, z, 1n], size));
}

/** A prism that is the side ≤ 0 of a plane as far as twice `boxPiece(size)`, through which the plane must pass. */
export function halfSpacePiece(plane: ExactPlane, size: number): ClosedPiece {
  const axis = longestAxis(plane);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [reach, , , unit] = scaledPoint([2n, 0n, 0n, 1n], size);
  return solidWithCorners(([alongU, alongV, end]) => {
    const corner = [0n, 0n, 0n];
    corner[u] = alongU * reach * plane[axis];
    corner[v] = alongV * reach * plane[axis];
    // The plane stays within 3.5 reaches of the origin there.
    const onPlane = -(plane[u] * alongU + plane[v] * alongV) * reach - plane[3] * unit;
    corner[axis] = end > 0n ? onPlane : -4n * reach * magnitude(plane[axis]);
    return exactPoint(corner[0], corner[1], corner[2], unit * plane[axis]);
  });
}

function steppedAlong(point: ExactPoint, axis: number, reach: number): ExactPoint {
  const [step, , , unit] = scaledPoint(pointOfDoubles(1, 0, 0), exponentOf(reach || 1) + CARRIER_SCALE);
  const along = (k: number): bigint => point[k] * unit + (k === axis ? step * point[3] : 0n);
  return [along(0), along(1), along(2), point[3] * unit];
}

/** `ends` has two vertices for each wire. One whose ends are equal is a point. */
export function wirePieces(vertices: RationalPoints, ends: ArrayLike<number>): ClosedPiece[] {
  const carriers = { wires: [] as ExactPoint[], points: [] as ExactPoint[] };
  const reach = ends.length === 0 ? 0 : vertices.positions.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  for (let at = 0; at < ends.length; at += 2) {
    const [p, q] = [exactVertex(vertices, ends[at]), exactVertex(vertices, ends[at + 1])];
    const axis = towards(p, q).findIndex((value) => value !== 0n);
    if (axis < 0) carriers.points.push(p, steppedAlong(p, 0, reach), steppedAlong(p, 1, reach));
    else carriers.wires.push(steppedAlong(p, (axis + 1) % 3, reach), p, q);
  }
  return (['wires', 'points'] as const)
    .filter((kind) => carriers[kind].length > 0)
    .map((kind) => ({
      kind,
      mesh: { ...rationalPointsOf(carriers[kind]), triangles: Uint32Array.from(carriers[kind].keys()) },
    }));
}

export function mappedPoints(vertices: RationalPoints, map: RationalMap | undefined): RationalPoints {
  if (!map) return { positions: vertices.positions, exact: vertices.exact };
  const length = vertices.positions.length / 3;
  return rationalPointsOf(Array.from({ length }, (_, vertex) => mappedPoint(map, exactVertex(vertices, vertex))));
}
