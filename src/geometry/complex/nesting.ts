/** Which shells of a region are the outsides of cells, and in which cell each void lies. */

import { closeVolume } from '../boolean/measure';
import { type ExactPoint, nearestDouble, sideOfPlane, signOf } from '../exact/integers';
import { exactOrientation } from '../exact/planar-points';
import { idOfPlane } from '../exact/plane-signs';
import type { PointSet } from '../exact/point-set';
import { type FlatFaces, faceOf, fansOf, isFront } from './flat-faces';

/** The `hostsOf` a void that lies in no shell. */
export const UNBOUNDED = -1;

/** A volume that underflows is measured again in units that are smaller by this power of two. */
const FINER_UNIT = 300;
const FINEST_UNIT = 2400;

interface Shell {
  halfFaces: Int32Array;
  /** Not positive for a void, which is 0 if it is only sheets. Its size is only compared among nested shells. */
  volume: number;
  /** Of the rounded points. Rounding keeps order, so a shell within another has its box within that one's. */
  box: number[];
}

/** For each shell, the one that is the outside of its cell. The region `isBounded` unless it reaches to infinity. */
export function hostsOf(points: PointSet, faces: FlatFaces, halfFaces: Int32Array[], isBounded: boolean): number[] {
  const shells = halfFaces.map(
    (own): Shell => ({ halfFaces: own, volume: volumeOf(points, fansOf(faces, own)), box: boxOf(points, faces, own) }),
  );
  const outsides = shells.flatMap(({ volume }, index) => (volume > 0 ? [index] : []));
  return shells.map((shell, index) => {
    if (shell.volume > 0) return index;
    const near = outsides.filter((outside) => holdsBox(shells[outside].box, shell.box));
    if (isBounded && near.length === 1) return near[0];
    const hosts = near.filter((outside) => encloses(points, faces, shells[outside], shell));
    // The shells round one place are nested, so the innermost is within all the others.
    const inner = (a: number, b: number): number => (encloses(points, faces, shells[a], shells[b]) ? b : a);
    return hosts.length === 0 ? UNBOUNDED : hosts.reduce(inner);
  });
}

function volumeOf(points: PointSet, corners: Int32Array): number {
  let volume = 0;
  for (let unit = 0; volume === 0 && unit <= FINEST_UNIT; unit += FINER_UNIT)
    volume = closeVolume(points, corners, unit);
  return volume;
}

function boxOf(points: PointSet, { starts, tails }: FlatFaces, halfFaces: Int32Array): number[] {
  const box = [1, 1, 1, -1, -1, -1].map((sign) => sign * Number.POSITIVE_INFINITY);
  for (const half of halfFaces) {
    for (let edge = starts[faceOf(half)]; edge < starts[faceOf(half) + 1]; edge++) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], points.coordinate(tails[edge], axis));
        box[axis + 3] = Math.max(box[axis + 3], points.coordinate(tails[edge], axis));
      }
    }
  }
  return box;
}

function holdsBox(outer: number[], inner: number[]): boolean {
  return [0, 1, 2].every((axis) => outer[axis] <= inner[axis] && inner[axis + 3] <= outer[axis + 3]);
}

/** Two shells of one region that share an edge bound different cells there, so neither is within the other. */
function encloses(points: PointSet, faces: FlatFaces, outside: Shell, inner: Shell): boolean {
  const { starts, tails, heads } = faces;
  let edge = starts[faceOf(inner.halfFaces[0])];
  while (tails[edge] === heads[edge]) edge++;
  const [a, b] = [tails[edge], heads[edge]];
  const hasEdge = (half: number): boolean => {
    for (let at = starts[faceOf(half)]; at < starts[faceOf(half) + 1]; at++)
      if ((tails[at] === a && heads[at] === b) || (tails[at] === b && heads[at] === a)) return true;
    return false;
  };
  if (outside.halfFaces.some(hasEdge)) return false;
  const [p, q] = [points.exact(a), points.exact(b)];
  const sum = (axis: number): bigint => p[axis] * q[3] + q[axis] * p[3];
  return windingAround(points, faces, outside.halfFaces, [sum(0), sum(1), sum(2), 2n * p[3] * q[3]]) !== 0;
}

/**
 * How often closed half-faces wind round a point that is on none of them, by a ray up z. The ray is moved an infinitely
 * small step along x and a far smaller one along y, so it meets no edge.
 */
function windingAround(points: PointSet, faces: FlatFaces, halfFaces: Int32Array, point: ExactPoint): number {
  const { starts, tails, heads, planes } = faces;
  const { constructions } = points;
  const y = nearestDouble(point[1], point[3], constructions.lattice);
  const isAbove = (corner: number): boolean => {
    if (points.coordinate(corner, 1) !== y) return points.coordinate(corner, 1) > y;
    const exact = points.exact(corner);
    return exact[1] * point[3] > point[1] * exact[3];
  };
  let winding = 0;
  for (const half of halfFaces) {
    const face = faceOf(half);
    let turns = 0;
    for (let edge = starts[face]; edge < starts[face + 1]; edge++) {
      const rise = +isAbove(heads[edge]) - +isAbove(tails[edge]);
      if (rise !== 0 && exactOrientation(points.exact(tails[edge]), points.exact(heads[edge]), point, 0, 1) === rise)
        turns += rise;
    }
    if (turns === 0) continue;
    const plane = constructions.plane(idOfPlane(planes[face]));
    if (sideOfPlane(plane, point) !== signOf(plane[2])) winding += isFront(half) ? -turns : turns;
  }
  return winding;
}
