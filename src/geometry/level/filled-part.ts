/** The filled part of a solid as a mesh: quickly for a picture, or by an exact Boolean with a block under the plane. */

import { boundsOf, emptyMesh, extentOf, joinedMeshes, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { clipSurface } from './clip-surface';
import type { Fill, Filling } from './filling';
import { largestAxis } from './flatness';
import { regionWithin } from './outline';
import { roundedSurface } from './scaled-surface';

export interface FilledSketch {
  mesh: SurfaceMesh;
  /** The triangles from this one on are the cap. */
  firstCap: number;
}

/** Cut in doubles, and not checked for crossings. */
export function sketchOf({ surface, heights, normal }: Filling, fill: Fill, arena: Arena): FilledSketch {
  const { mesh: walls, cut } = clipSurface(roundedSurface(surface), heights, fill.height.high(0));
  const axis = largestAxis(normal);
  const cap = regionWithin({ positions: walls.positions, segments: cut, axis, inside: 'nonzero' }, arena);
  if (normal[axis] < 0) cap.triangles.reverse();
  return { mesh: joinedMeshes([walls, cap]), firstCap: walls.triangles.length / 3 };
}

/** The corners of a triangle round the square from 0 to 2. */
const COVER = [-1, -1, 7, -1, -1, 7];
/** A top 0, 1, 2 over a floor 3, 4, 5. */
const PRISM = [0, 1, 2, 3, 5, 4, 0, 3, 4, 0, 4, 1, 1, 4, 5, 1, 5, 2, 2, 5, 3, 2, 3, 0];

/**
 * A prism that holds all of the solid that is under the fill's plane. Its corners are round numbers on two axes, so
 * that its top lies exactly in the plane whenever that has round coefficients, as where it holds a face of a CAD part.
 */
export function blockUnder(filling: Filling, fill: Fill): SurfaceMesh {
  const { surface, normal } = filling;
  const bounds = boundsOf(roundedSurface(surface).positions);
  if (!bounds || fill.depth === 0) return emptyMesh();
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
