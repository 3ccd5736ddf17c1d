import { orient3d } from '../exact/orientation';
import { edgeRingsOf, nextInTriangle, previousInTriangle, triangleOf, twinOf } from '../mesh/edge-rings';
import type { Polygons } from '../mesh/polygons';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';

/**
 * Joins the triangles of a valid surface into simple polygons without holes. Only triangles that are exactly in one
 * plane as stored are joined, so however a reader splits a polygon, it gets the same surface.
 */
export function flatPolygonsOf({ positions, triangles }: SurfaceMesh, arena: Arena): Polygons {
  return arena.scope(() => {
    const vertexCount = positions.length / 3;
    const rings = edgeRingsOf(triangles, vertexCount, arena);
    const taken = arena.filled(Uint8Array, triangles.length / 3);
    const polygonAt = arena.filled(Int32Array, vertexCount, -1);
    const onward = arena.take(Int32Array, vertexCount);
    const starts = new IntList();
    const corners = new IntList();
    const frontier = new IntList();

    // A triangle joins only if it brings a new vertex, which keeps the outline simple and every vertex on it.
    const grow = (seed: number): void => {
      const [a, b, c] = triangles.subarray(3 * seed, 3 * seed + 3);
      for (let h = 3 * seed; h < 3 * seed + 3; h++) {
        polygonAt[triangles[h]] = seed;
        onward[triangles[h]] = triangles[nextInTriangle(h)];
        frontier.push(h);
      }
      while (frontier.length > 0) {
        const twin = twinOf(triangles, rings, frontier.pop());
        if (twin < 0 || taken[triangleOf(twin)]) continue;
        const apex = triangles[previousInTriangle(twin)];
        if (polygonAt[apex] === seed || orient3d(positions, a, b, c, apex) !== 0) continue;
        taken[triangleOf(twin)] = 1;
        polygonAt[apex] = seed;
        onward[triangles[nextInTriangle(twin)]] = apex;
        onward[apex] = triangles[twin];
        frontier.push2(nextInTriangle(twin), previousInTriangle(twin));
      }
    };

    for (let seed = 0; seed < taken.length; seed++) {
      if (taken[seed]) continue;
      taken[seed] = 1;
      grow(seed);
      starts.push(corners.length);
      const first = triangles[3 * seed];
      corners.push(first);
      for (let vertex = onward[first]; vertex !== first; vertex = onward[vertex]) corners.push(vertex);
    }
    starts.push(corners.length);
    return { starts: new Uint32Array(starts.view()), corners: new Uint32Array(corners.view()) };
  });
}
