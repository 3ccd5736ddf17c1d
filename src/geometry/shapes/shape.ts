import type { Bounds, SurfaceMesh, Vec3 } from '../mesh/surface-mesh';

export interface Sphere {
  center: Vec3;
  radius: number;
  /** How far the mesh may be from the true surface. By default 1e-4 of the radius. */
  tolerance?: number;
}

export interface Cylinder {
  /** The centres of its two ends. */
  from: Vec3;
  to: Vec3;
  radius: number;
  /** How far the mesh may be from the true surface. By default 1e-4 of the radius. */
  tolerance?: number;
}

export interface Box {
  bounds: Bounds;
}

export type Shape = ({ kind: 'sphere' } & Sphere) | ({ kind: 'cylinder' } & Cylinder) | ({ kind: 'box' } & Box);

/** A closed, outward mesh, and how well it stands for its shape before its coordinates are rounded. */
export interface Tessellation {
  mesh: SurfaceMesh;
  /** The largest distance between the mesh and the true surface. */
  distance: number;
  /** The volume of the mesh as rounded, over the true one, less 1. */
  volumeError: number;
  /** Moving the vertices by less than this cannot make the mesh touch itself. */
  slack: number;
}

/** The sines of `steps` equal steps through a right angle. Read backwards they are the cosines, bit for bit. */
export function quarterSines(steps: number): Float64Array {
  return Float64Array.from({ length: steps + 1 }, (_, i) => Math.sin((Math.PI / 2) * (i / steps)));
}
