import { exponentOf, timesPowerOfTwo } from '../exact/integers';
import { doubledArea } from '../mesh/measures';

/** Squares are taken in units of the triangle's own size, so they stay in range. */
export function triangleArea(positions: Float64Array, triangles: Uint32Array, triangle: number): number {
  let size = 0;
  for (let k = 1; k < 3; k++) {
    for (let axis = 0; axis < 3; axis++) {
      const step = positions[3 * triangles[3 * triangle + k] + axis] - positions[3 * triangles[3 * triangle] + axis];
      size = Math.max(size, Math.abs(step));
    }
  }
  const unit = timesPowerOfTwo(1, Math.max(exponentOf(size), -1000));
  return (doubledArea(positions, triangles, triangle, unit) / 2) * unit * unit;
}
