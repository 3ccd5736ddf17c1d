/** The kernel of a solid: the points that see all of it, which are those behind the planes of all its faces. */
import { findConflict } from '../convex/linear-program';
import { type Dimension, intersectHalfSpaces, type Polytope } from '../convex/polytope';
import { HalfSpaces } from '../exact/half-spaces';
import { type Bounds, boundsOf, emptyMesh, type SurfaceMesh, type Vec3, vertexAt } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { deepPoint, type InnerPoint, pointInThinSet } from './inner-point';
import { type Measured, measurePolytope } from './measure';

/** The boundary of a bounded solid. Triangle f of `planes` spans exactly the outward plane of face f of `mesh`. */
export interface Boundary {
  mesh: SurfaceMesh;
  planes: SurfaceMesh;
}

export interface KernelShape extends Measured {
  /** The corners of a polygon in order, the ends of a segment, or the one point. Null for any other kernel. */
  corners: Vec3[] | null;
}

export interface ConflictingFace {
  face: number;
  /** Outward, of length 1. */
  normal: Vec3;
}

export interface Kernel {
  dimension: Dimension;
  /** Null if the kernel is empty. */
  inner: InnerPoint | null;
  /** Two to four faces whose half-spaces have no common point. Null if there is a kernel, or no face at all. */
  conflict: ConflictingFace[] | null;
  /** Null if only existence was asked for and the kernel is a solid. */
  shape: KernelShape | null;
}

function emptyKernel(conflict: ConflictingFace[] | null): Kernel {
  return { dimension: -1, inner: null, conflict, shape: { mesh: emptyMesh(), shift: 0, volume: 0, corners: null } };
}

/** A box with the same middle that stays clear of the solid, whose constructed vertices were rounded. */
export function roomyBox(meshes: SurfaceMesh[]): Bounds {
  const all = meshes.flatMap(({ positions }) => boundsOf(positions) ?? []);
  const box = boundsOf(Float64Array.from(all)) as Bounds;
  for (let axis = 0; axis < 3; axis++) {
    const [low, high] = [box[axis], box[axis + 3]];
    const room = Math.max(high / 2 - low / 2, Math.max(-low, high) * 2 ** -51, Number.MIN_VALUE);
    box[axis] = Math.max(low - room, -Number.MAX_VALUE);
    box[axis + 3] = Math.min(high + room, Number.MAX_VALUE);
  }
  return box;
}

function flatCorners({ dimension, vertices, faces }: Polytope, positions: Float64Array): Vec3[] | null {
  if (dimension === 3) return null;
  const order = dimension === 2 ? faces.corners.subarray(0, faces.starts[1]) : vertices.keys();
  return Array.from(order, (vertex) => vertexAt(positions, vertex));
}

/** `deep` is null if the kernel is too thin for a ball. The half-spaces must have a common point. */
export function builtKernel(
  spaces: HalfSpaces,
  deep: InnerPoint | null,
  existsOnly: boolean,
  context: Context,
): Kernel {
  if (deep !== null && existsOnly) return { dimension: 3, inner: deep, conflict: null, shape: null };
  context.progress('Cutting the kernel', 0.6);
  const polytope = intersectHalfSpaces(spaces, context.arena);
  const { dimension } = polytope;
  const measured = measurePolytope(polytope, context);
  const { positions } = measured.mesh;
  const inner = deep ?? pointInThinSet(polytope, positions);
  const shape = { ...measured, corners: flatCorners(polytope, positions) };
  return { dimension, inner, conflict: null, shape: existsOnly && dimension === 3 ? null : shape };
}

/** With `existsOnly`, the kernel is built only if it is too thin for a ball to prove its dimension. */
export function kernelOf(boundary: Boundary, existsOnly: boolean, context: Context): Kernel {
  if (boundary.planes.triangles.length === 0) return emptyKernel(null);
  const { arena } = context;
  return arena.scope(() => {
    context.progress('Looking for a point of the kernel', 0.5);
    const spaces = new HalfSpaces(boundary.planes, roomyBox([boundary.mesh, boundary.planes]), arena);
    const deep = deepPoint(spaces);
    const conflict = deep === null ? findConflict(spaces, arena) : null;
    if (conflict !== null) return emptyKernel(conflict.map((face) => ({ face, normal: spaces.normal(face) })));
    return builtKernel(spaces, deep, existsOnly, context);
  });
}
