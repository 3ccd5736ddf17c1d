import type { Boundary } from '../boolean/boundary';
import { exponentOf } from '../exact/integers';
import { PointSet, vertexSetOf } from '../exact/point-set';
import type { Corners } from '../mesh/edge-rings';
import { boundsOf, type SurfaceMesh } from '../mesh/surface-mesh';

/**
 * A closed, outward surface that is not empty. A true coordinate is the stored one, near 1 at most, times 2^exponent.
 */
export interface ScaledSurface {
  points: PointSet;
  corners: Corners;
  exponent: number;
}

/** A copy that does not lie in the arena. */
export function surfaceOf({ points: { data }, corners, soup }: Boundary): ScaledSurface {
  const { positions, triangles, names, records } = data;
  const points = new PointSet({
    positions: positions.slice(),
    triangles: triangles.slice(),
    names: names.slice(),
    records: records.slice(),
  });
  return { points, corners: corners.slice(), exponent: soup.exponent };
}

/** In true coordinates, with a vertex for each point. Those that no triangle uses lie on the first one that is used. */
export function roundedSurface({ points, corners, exponent }: ScaledSurface): SurfaceMesh {
  const scale = 2 ** exponent;
  const isUsed = new Uint8Array(points.count);
  for (let h = 0; h < corners.length; h++) isUsed[corners[h]] = 1;
  const positions = new Float64Array(3 * points.count);
  for (let point = 0; point < isUsed.length; point++)
    for (let axis = 0; axis < 3; axis++)
      positions[3 * point + axis] = scale * points.coordinate(isUsed[point] ? point : corners[0], axis);
  return { positions, triangles: new Uint32Array(corners) };
}

export function plainPoints(positions: Float64Array): PointSet {
  return vertexSetOf({ positions, triangles: new Int32Array(0) });
}

/** The power of two that brings the largest coordinate between 1 and 2. */
export function exponentOfPoints(positions: Float64Array): number {
  return Math.max(exponentOf(Math.max(...(boundsOf(positions) ?? [0]).map(Math.abs))), -1000);
}

export function usedPoints(corners: Corners, pointCount: number): Int32Array {
  const used = new Uint8Array(pointCount);
  for (let h = 0; h < corners.length; h++) used[corners[h]] = 1;
  const points = new Int32Array(pointCount);
  let count = 0;
  for (let point = 0; point < pointCount; point++) if (used[point]) points[count++] = point;
  return points.subarray(0, count);
}
