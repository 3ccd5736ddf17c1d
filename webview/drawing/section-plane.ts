import { type Material, type Mesh, type Object3D, Plane, ShaderChunk, Vector3 } from 'three';
import type { SectionPlane } from '../../src/operations/scene-volume-types';

// A sliver that covers only part of a pixel would be judged at the pixel's centre, outside itself, and leave a speck.
for (const chunk of ['clipping_planes_pars_vertex', 'clipping_planes_pars_fragment'] as const)
  ShaderChunk[chunk] = ShaderChunk[chunk].replace('varying', 'centroid varying');

/** A face that lay in the plane would flicker, so in the scene the plane lies this far into the side that stays. */
export const INSET = 2e-5;

export function coefficientsOf({ normal, constant }: Plane): SectionPlane {
  return [...normal.toArray(), constant];
}

export function planeOf([a, b, c, d]: SectionPlane): Plane {
  return new Plane(new Vector3(a, b, c), d);
}

export function isKept(point: Vector3, plane: Plane | undefined): boolean {
  return !plane || plane.distanceToPoint(point) >= 0;
}

/** Also true in the user's own plane, where a vertex is seen as a corner of the cap. */
export function isKeptVertex(point: Vector3, plane: Plane | undefined): boolean {
  return !plane || plane.distanceToPoint(point) >= -2 * INSET;
}

/** Hides what lies on the plane's negative side. A material of our own does so only if it has `clipping`. */
export function clip(root: Object3D, plane: Plane | undefined): void {
  root.traverse((object) => {
    for (const material of [(object as Partial<Mesh>).material ?? []].flat() as Material[]) {
      if (!('clipping' in material) || material.clipping) material.clippingPlanes = plane ? [plane] : null;
    }
  });
}
