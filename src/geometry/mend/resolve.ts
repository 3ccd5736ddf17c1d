import { arrangeFully } from '../arrangement/arrangement';
import { triangleOfPlane } from '../arrangement/faces';
import { boundaryOf, nearestMesh } from '../boolean/boundary';
import type { Rule } from '../boolean/rules';
import { simplified } from '../boolean/simplify';
import type { Tracked } from '../boolean/tracked-mesh';
import { edgeRingsOf } from '../mesh/edge-rings';
import type { Context } from '../runtime/context';
import type { Faults } from './faults';

/** Where rounding turned a sliver inside out, the winding number is −1: that is no material. */
const woundForwards: Rule = (windings) => windings[1] > 0;

/** Cuts the surface along its crossings and keeps the outside. The new vertices are rounded in their turn. */
export function resolved(state: Tracked, { soup, search }: Faults, context: Context): Tracked {
  const { arena } = context;
  const rings = edgeRingsOf(soup.triangles, soup.firstFarVertex, arena);
  const boundary = simplified(
    boundaryOf(arrangeFully(soup, rings, search, context), woundForwards, arena),
    false,
    arena,
  );
  const { mesh, pointIds, shifts } = nearestMesh(boundary, arena);
  const inherited = new Float64Array(boundary.points.count);
  const { triangles: before } = state.mesh;
  for (let h = 0; h < soup.triangles.length; h++) {
    const shift = state.shifts[before[3 * soup.sources[(h / 3) | 0] + (h % 3)]];
    inherited[soup.triangles[h]] = Math.max(inherited[soup.triangles[h]], shift);
  }
  const labels = new Uint32Array(boundary.planes.length);
  boundary.planes.forEach((plane, face) => {
    const t = triangleOfPlane(plane);
    labels[face] = state.labels[soup.sources[t]];
    if (face < boundary.firstPiece) return;
    const shift = Math.max(
      inherited[soup.triangles[3 * t]],
      inherited[soup.triangles[3 * t + 1]],
      inherited[soup.triangles[3 * t + 2]],
    );
    for (const point of boundary.corners.subarray(3 * face, 3 * face + 3)) {
      if (point >= boundary.points.vertexCount) inherited[point] = Math.max(inherited[point], shift);
    }
  });
  return {
    mesh,
    labels,
    largestShift: state.largestShift,
    shifts: Float64Array.from(pointIds, (point, v) => inherited[point] + shifts[v]),
    moved: Uint8Array.from(shifts, (shift) => (shift > 0 ? 1 : 0)),
  };
}
