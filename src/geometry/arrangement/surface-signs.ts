/** The signs of a surface's vertices, whether these are doubles or rational. */
import { orient2d, orient3d } from '../exact/orientation';
import { filteredSides, type Sides, settleSides } from '../exact/triangle-sides';
import type { Surface } from './soup';

export function turnOf(
  { positions, rational }: Surface,
  a: number,
  b: number,
  c: number,
  u: number,
  v: number,
): number {
  return rational ? rational.orient2d(a, b, c, u, v) : orient2d(positions, a, b, c, u, v);
}

export function sideOf({ positions, rational }: Surface, a: number, b: number, c: number, d: number): number {
  return rational ? rational.orient3d(a, b, c, d) : orient3d(positions, a, b, c, d);
}

/** `filteredSides` of u against t. */
export function roughSides({ positions, triangles, rational }: Surface, t: number, u: number, near: number): Sides {
  return rational ? rational.filteredSides(triangles, t, u) : filteredSides(positions, triangles, t, u, near);
}

export function settledSides({ positions, triangles, rational }: Surface, t: number, u: number, rough: Sides): Sides {
  return rational ? rational.settleSides(triangles, t, u, rough) : settleSides(positions, triangles, t, u, rough);
}
