import { type Bounds, mapAxes } from '../mesh/surface-mesh';
import type { Tessellation } from './shape';

/** Bit a of a corner's number says that it is at the high end of axis a. */
const SIDES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

export function boxMesh(bounds: Bounds): Tessellation {
  const corners = Array.from({ length: 8 }, (_, corner) =>
    mapAxes((axis) => bounds[axis + 3 * ((corner >> axis) & 1)]),
  );
  const triangles = Uint32Array.from(SIDES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]));
  const slack = Math.min(...mapAxes((axis) => bounds[3 + axis] - bounds[axis])) / 8;
  return { mesh: { positions: Float64Array.from(corners.flat()), triangles }, distance: 0, volumeError: 0, slack };
}
