/** Checks of meshes that come from a program and not from a reader. */
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { counted, Refusal, UsageError } from '../geometry/runtime/problems';

/** A surface mesh in any typed or plain arrays. */
export interface MeshArrays {
  /** x, y, z of each vertex. */
  positions: ArrayLike<number>;
  /** Three vertex ids for each triangle, counter-clockwise as seen from outside. */
  triangles: ArrayLike<number>;
}

export function isNumberList(value: unknown): value is ArrayLike<number> & Iterable<number> {
  if (Array.isArray(value)) return value.findIndex((x) => typeof x !== 'number') < 0;
  if (!ArrayBuffer.isView(value)) return false;
  // The tag, unlike instanceof, also knows the arrays of another realm.
  return !/Big|DataView/.test(Object.prototype.toString.call(value));
}

function badIndex({ positions, triangles }: MeshArrays, corner: number, name: string): Refusal {
  return new Refusal({
    code: 'index-out-of-range',
    file: name,
    place: `triangle ${Math.floor(corner / 3)}`,
    reason: `It names vertex ${triangles[corner]}, but the mesh has ${counted(positions.length / 3, 'vertex', 'vertices')}.`,
    remedy: 'Vertex ids are whole numbers that count from 0.',
  });
}

/** Checks that the arrays can be copied into a `SurfaceMesh` without changing a value. */
export function checkMeshArrays(mesh: MeshArrays, name: string): void {
  for (const key of ['positions', 'triangles'] as const) {
    const list = mesh?.[key];
    if (!isNumberList(list)) {
      throw new UsageError(`${name}: a mesh is { positions, triangles }, and ${key} must be a flat array of numbers.`);
    }
    if (list.length % 3 !== 0) {
      throw new UsageError(`${name}: ${key} holds ${counted(list.length, 'number')}, which is not a multiple of 3.`);
    }
  }
  const { triangles } = mesh;
  if (triangles instanceof Uint32Array) return;
  for (let i = 0; i < triangles.length; i++) if (triangles[i] >>> 0 !== triangles[i]) throw badIndex(mesh, i, name);
}

/** The first vertex with a coordinate that is not finite, or −1. */
export function firstNonFiniteVertex(positions: Float64Array): number {
  for (let i = 0; i < positions.length; i++) if (!Number.isFinite(positions[i])) return Math.floor(i / 3);
  return -1;
}

export function checkedPositions(given: ArrayLike<number>, name: string): Float64Array {
  const positions = given instanceof Float64Array ? given : new Float64Array(given);
  const vertex = firstNonFiniteVertex(positions);
  if (vertex >= 0) {
    throw new Refusal({
      code: 'non-finite-coordinate',
      file: name,
      place: `vertex ${vertex}`,
      reason: `Its coordinates (${positions.subarray(3 * vertex, 3 * vertex + 3).join(', ')}) are not finite.`,
      remedy: 'Check the code that made the mesh.',
    });
  }
  return positions;
}

/** The mesh with finite coordinates and valid indices. Arrays that have the right type are not copied. */
export function checkedMesh(mesh: MeshArrays, name: string): SurfaceMesh {
  checkMeshArrays(mesh, name);
  const positions = checkedPositions(mesh.positions, name);
  const triangles = mesh.triangles instanceof Uint32Array ? mesh.triangles : new Uint32Array(mesh.triangles);
  const vertices = positions.length / 3;
  for (let i = 0; i < triangles.length; i++) if (triangles[i] >= vertices) throw badIndex(mesh, i, name);
  return { positions, triangles };
}
