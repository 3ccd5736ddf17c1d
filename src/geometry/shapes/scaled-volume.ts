import type { SurfaceMesh, Vec3 } from '../mesh/surface-mesh';
import { cross, dot } from '../mesh/vectors';
import { addToSum, valueOfSum } from '../runtime/sum';

/** The volume of the cones from `origin` to the triangles, in cubes of side `unit`, so that it cannot overflow. */
export function scaledVolume({ positions, triangles }: SurfaceMesh, origin: Vec3, unit: number): number {
  const [a, ab, ac]: Vec3[] = [0, 1, 2].map(() => [0, 0, 0]);
  const sum = new Float64Array(2);
  for (let at = 0; at < triangles.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const start = positions[3 * triangles[at] + axis];
      a[axis] = (start - origin[axis]) / unit;
      ab[axis] = (positions[3 * triangles[at + 1] + axis] - start) / unit;
      ac[axis] = (positions[3 * triangles[at + 2] + axis] - start) / unit;
    }
    addToSum(sum, 0, dot(a, cross(ab, ac)));
  }
  return valueOfSum(sum, 0) / 6;
}
