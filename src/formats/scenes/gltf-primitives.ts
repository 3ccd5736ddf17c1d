/** glTF's seven ways to list points, lines and triangles. */

import { SubMeshes, withoutCollapsed } from '../../geometry/mesh/sub-meshes';
import { counted } from '../../geometry/runtime/problems';
import { badIndex, malformed } from '../source';
import type { Accessor } from './gltf-accessors';
import type { Json } from './gltf-json';
import * as gltf from './gltf-schema';
import type { Geometry, Shape } from './scene';

function triangleCount(mode: number, corners: number): number {
  if (mode < gltf.TRIANGLES) return 0;
  return mode === gltf.TRIANGLES ? corners / 3 : Math.max(corners - 2, 0);
}

function segmentCount(mode: number, corners: number): number {
  if (mode === gltf.POINTS || mode >= gltf.TRIANGLES || corners < 2) return 0;
  if (mode === gltf.LINES) return corners / 2;
  return mode === gltf.LINE_LOOP ? corners : corners - 1;
}

/** Every other triangle of a strip is listed backwards. One that names a vertex twice only links two strips. */
function unrolled(mode: number, corners: Uint32Array): Uint32Array {
  const triangles = new Uint32Array(3 * triangleCount(mode, corners.length));
  for (let i = 0; i + 2 < corners.length; i++) {
    const odd = mode === gltf.TRIANGLE_STRIP ? i % 2 : 0;
    triangles[3 * i] = corners[mode === gltf.TRIANGLE_FAN ? 0 : i];
    triangles[3 * i + 1] = corners[i + 1 + odd];
    triangles[3 * i + 2] = corners[i + 2 - odd];
  }
  return withoutCollapsed(triangles);
}

function geometryOf(mode: number, positions: Float64Array, corners: Uint32Array): Geometry {
  if (mode === gltf.POINTS) return { positions };
  if (mode === gltf.LINES) return { positions, segments: corners };
  if (mode >= gltf.TRIANGLES)
    return { positions, triangles: mode === gltf.TRIANGLES ? corners : unrolled(mode, corners) };
  const segments = new Uint32Array(2 * segmentCount(mode, corners.length));
  return { positions, segments: segments.map((_, i) => corners[((i + 1) >> 1) % corners.length]) };
}

/** Primitives often share their vertices, and each takes only those that it uses. */
const sharedVertices = new WeakMap<Accessor, SubMeshes>();

export function primitiveShape(
  primitive: Json,
  vertices: Accessor<Float64Array>,
  indices?: Accessor<Uint32Array>,
): Shape {
  const mode = primitive.get('mode').count(gltf.TRIANGLES);
  if (mode > gltf.TRIANGLE_FAN) primitive.refuse(malformed(`There is no mode ${mode}.`));
  const { count } = indices ?? vertices;
  const [triangles, segments] = [triangleCount(mode, count), segmentCount(mode, count)];
  if (!Number.isInteger(triangles + segments))
    primitive.refuse(
      malformed(`Its ${counted(count, 'corner')} are no whole number of ${triangles ? 'triangles' : 'lines'}.`),
    );

  const load = (): Geometry => {
    if (!indices)
      return geometryOf(
        mode,
        vertices.values(),
        new Uint32Array(count).map((_, i) => i),
      );
    const beyond = indices.values().find((index) => index >= vertices.count);
    if (beyond !== undefined) {
      const held = counted(vertices.count, 'vertex', 'vertices');
      primitive.refuse(badIndex(`It names vertex ${beyond}, but has ${held}, counted from 0.`));
    }
    const shared = sharedVertices.get(vertices) ?? new SubMeshes(vertices.values());
    sharedVertices.set(vertices, shared);
    const { positions, corners } = shared.of(indices.values());
    return geometryOf(mode, positions, corners);
  };
  return { points: Math.min(vertices.count, count), triangles, segments, load };
}
