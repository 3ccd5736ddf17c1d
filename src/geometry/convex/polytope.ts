import type { HalfSpaces } from '../exact/half-spaces';
import { nextAxis as nextSlot } from '../exact/orientation';
import type { PlanePoints } from '../exact/plane-points';
import type { Polygons } from '../mesh/polygons';
import type { Arena } from '../runtime/arena';
import { clipBox, type Skeleton, slotOf } from './clipper';

/** −1 stands for the empty set. */
export type Dimension = -1 | 0 | 1 | 2 | 3;

/** A bounded convex set, exactly. Its arrays are in the arena. */
export interface Polytope {
  dimension: Dimension;
  points: PlanePoints;
  /** The point of each vertex. No two coincide, and each is a true corner. */
  vertices: Int32Array;
  /** The vertices of each face, counter-clockwise from outside. A polygon has two faces, back to back. */
  faces: Polygons;
}

const NONE = -1;

/** Gives all the nodes in one place one vertex. They are connected by edges without length. */
function joinNodes(skeleton: Skeleton, vertexOf: Int32Array, arena: Arena): Int32Array {
  const { points, neighbours, nodes } = skeleton;
  const vertices = arena.take(Int32Array, nodes.length);
  const stack = arena.take(Int32Array, nodes.length);
  let count = 0;
  for (let i = 0; i < nodes.length; i++) {
    const first = nodes[i];
    if (vertexOf[first] !== NONE) continue;
    let height = 0;
    stack[height++] = first;
    vertexOf[first] = count;
    while (height > 0) {
      const node = stack[--height];
      for (let k = 3 * node; k < 3 * node + 3; k++) {
        const other = neighbours[k];
        if (vertexOf[other] !== NONE || points.side(other, points.planes[k]) !== 0) continue;
        vertexOf[other] = count;
        stack[height++] = other;
      }
    }
    vertices[count++] = first;
  }
  return vertices.subarray(0, count);
}

/** Goes round each plane, and keeps those that have an area. */
function traceFaces({ points, neighbours, nodes }: Skeleton, vertexOf: Int32Array, arena: Arena): Polygons {
  const { planes } = points;
  const traced = arena.filled(Uint8Array, points.spaces.count + 6);
  const starts = arena.take(Uint32Array, nodes.length + 1);
  const corners = arena.take(Uint32Array, 3 * nodes.length);
  let faceCount = 0;
  starts[0] = 0;
  for (let i = 0; i < nodes.length; i++) {
    const first = nodes[i];
    for (let k = 3 * first; k < 3 * first + 3; k++) {
      const plane = planes[k];
      if (traced[plane]) continue;
      traced[plane] = 1;
      let end = starts[faceCount];
      let node = first;
      do {
        const next = neighbours[3 * node + nextSlot(slotOf(planes, node, plane) - 3 * node)];
        if (vertexOf[next] !== vertexOf[node]) corners[end++] = vertexOf[node];
        node = next;
      } while (node !== first);
      if (end - starts[faceCount] >= 3) starts[++faceCount] = end;
    }
  }
  return { starts: starts.subarray(0, faceCount + 1), corners: corners.subarray(0, starts[faceCount]) };
}

/** The common part of the half-spaces and their box. */
export function intersectHalfSpaces(spaces: HalfSpaces, arena: Arena): Polytope {
  const skeleton = clipBox(spaces, arena);
  const vertexOf = arena.filled(Int32Array, (skeleton.nodes.at(-1) ?? NONE) + 1, NONE);
  const vertices = joinNodes(skeleton, vertexOf, arena);
  const faces = traceFaces(skeleton, vertexOf, arena);
  const faceCount = faces.starts.length - 1;
  const dimension = (faceCount > 2 ? 3 : Math.min(vertices.length - 1, 2)) as Dimension;
  return { dimension, points: skeleton.points, vertices, faces };
}

/** Splits convex faces into zigzag strips, which unlike fans bring no crowd of triangles to one vertex. */
export function triangulateFaces({ starts, corners }: Polygons): Uint32Array {
  const faceCount = starts.length - 1;
  const triangles = new Uint32Array(3 * (starts[faceCount] - 2 * faceCount));
  let at = 0;
  for (let face = 0; face < faceCount; face++) {
    for (let low = starts[face], high = starts[face + 1] - 1; high - low > 1; ) {
      triangles[at++] = corners[high];
      triangles[at++] = corners[low];
      triangles[at++] = corners[(high - low) % 2 === 0 ? ++low : --high];
    }
  }
  return triangles;
}
