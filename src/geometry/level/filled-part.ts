/** The filled part of a solid as a mesh: quickly for a picture, or by an exact Boolean with a block under the plane. */
import { type Boundary, nearestMesh } from '../boolean/boundary';
import { type Bounds, emptyMesh, extentOf, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { clipSurface } from './clip-surface';
import type { Fill, Filling } from './filling';
import { largestAxis } from './flatness';
import { regionWithin } from './outline';

export interface FilledSketch {
  mesh: SurfaceMesh;
  /** The triangles from this one on are the cap. */
  firstCap: number;
}

/** Cut in doubles, and not checked for crossings. */
export function sketchOf(boundary: Boundary, filling: Filling, fill: Fill, normal: Vec3, arena: Arena): FilledSketch {
  const { mesh: solid, pointIds } = nearestMesh(boundary, arena);
  const heights = new Float64Array(pointIds.length);
  for (let v = 0; v < heights.length; v++) heights[v] = filling.heights[pointIds[v]];
  const { mesh: walls, cut } = clipSurface(solid, heights, fill.height.high(0));
  const axis = largestAxis(normal);
  const cap = regionWithin({ positions: walls.positions, segments: cut, axis, inside: 'nonzero' }, arena);
  if (normal[axis] < 0) cap.triangles.reverse();
  const positions = new Float64Array(walls.positions.length + cap.positions.length);
  positions.set(walls.positions);
  positions.set(cap.positions, walls.positions.length);
  const triangles = new Uint32Array(walls.triangles.length + cap.triangles.length);
  triangles.set(walls.triangles);
  triangles.set(
    cap.triangles.map((vertex) => vertex + walls.positions.length / 3),
    walls.triangles.length,
  );
  return { mesh: { positions, triangles }, firstCap: walls.triangles.length / 3 };
}

function boundsOfBoundary({ points, corners, soup }: Boundary): Bounds {
  const bounds: Bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  const scale = 2 ** soup.exponent;
  for (const point of corners) {
    for (let axis = 0; axis < 3; axis++) {
      bounds[axis] = Math.min(bounds[axis], scale * points.coordinate(point, axis));
      bounds[3 + axis] = Math.max(bounds[3 + axis], scale * points.coordinate(point, axis));
    }
  }
  return bounds;
}

/** The corners of a triangle round the square from 0 to 2. */
const COVER = [-1, -1, 7, -1, -1, 7];
/** A top 0, 1, 2 over a floor 3, 4, 5. */
const PRISM = [0, 1, 2, 3, 5, 4, 0, 3, 4, 0, 4, 1, 1, 4, 5, 1, 5, 2, 2, 5, 3, 2, 3, 0];

/**
 * A prism that holds all of the solid that is under the fill's plane. Its corners are round numbers on two axes, so that
 * its top lies exactly in the plane whenever that has round coefficients, as where it holds a face of a CAD part.
 */
export function blockUnder(filling: Filling, fill: Fill, normal: Vec3, boundary: Boundary): SurfaceMesh {
  if (fill.depth === 0) return emptyMesh();
  const bounds = boundsOfBoundary(boundary);
  const axis = largestAxis(normal);
  const way = Math.sign(normal[axis]);
  const step = 2 ** Math.ceil(Math.log2(extentOf(bounds)));
  const tops = [0, 1, 2].map((corner) => {
    const point: Vec3 = [0, 0, 0];
    for (let i = 0; i < 2; i++) {
      const across = (axis + 1 + i) % 3;
      point[across] = step * (Math.floor(bounds[across] / step) + COVER[2 * corner + i]);
    }
    // A rounded plane might shave the top off a full solid.
    point[axis] = fill.isFull
      ? bounds[way > 0 ? 3 + axis : axis] + way * step
      : filling.coordinateOnPlane(fill, point, axis);
    return point;
  });
  const floor =
    way * (Math.min(way * bounds[axis], way * bounds[3 + axis], ...tops.map((top) => way * top[axis])) - step);
  const triangles = Uint32Array.from(PRISM);
  return {
    positions: Float64Array.from([...tops, ...tops.map((top) => top.with(axis, floor))].flat()),
    triangles: way > 0 ? triangles : triangles.reverse(),
  };
}
