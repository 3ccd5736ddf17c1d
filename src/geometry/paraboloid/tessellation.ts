/** The clipped shape as a mesh: the exact intersection of the solid with the space under a faceted paraboloid. */
import { boundaryOf } from '../boolean/boundary';
import { closedOperands, resolveOperands } from '../boolean/operands';
import { resultOf, type SolidResult } from '../boolean/result';
import { inAll } from '../boolean/rules';
import type { Precision } from '../boolean/tracked-mesh';
import { timesPowerOfTwo } from '../exact/integers';
import { type Bounds, boundsOf, emptyMesh, type SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import type { Clipped } from './clip';
import { cutterOf } from './cutter';
import { heightAt, type LocalView, localPositions } from './local-view';

/** Its `labels` are 0 on the solid's faces and 1 on the patch. */
export interface Tessellation extends SolidResult {
  /** The largest distance from the paraboloid that was found on the patch. */
  deviation: number;
}

const PATCH = 1;
/** Barycentric weights. A facet strays furthest at the middle of an edge or near its own. */
const SAMPLES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1 / 2, 1 / 2, 0],
  [0, 1 / 2, 1 / 2],
  [1 / 2, 0, 1 / 2],
  [1 / 3, 1 / 3, 1 / 3],
];

/** To first order, |φ| / |∇φ|. */
function deviationOf({ mesh, labels }: SolidResult, view: LocalView): number {
  const local = localPositions(view, mesh.positions);
  let largest = 0;
  for (let face = 0; face < labels.length; face++) {
    if (labels[face] !== PATCH) continue;
    const [a, b, c] = mesh.triangles.subarray(3 * face, 3 * face + 3);
    for (const [u, v, w] of SAMPLES) {
      const x = u * local[3 * a] + v * local[3 * b] + w * local[3 * c];
      const y = u * local[3 * a + 1] + v * local[3 * b + 1] + w * local[3 * c + 1];
      const z = u * local[3 * a + 2] + v * local[3 * b + 2] + w * local[3 * c + 2];
      const gradient = Math.hypot(view.slopeX + 2 * view.alpha * x, view.slopeY + 2 * view.beta * y, 1);
      largest = Math.max(largest, Math.abs(z - heightAt(view, x, y)) / gradient);
    }
  }
  return timesPowerOfTwo(largest, view.exponent);
}

function commonPart(meshes: SurfaceMesh[], precision: Precision, context: Context): SolidResult {
  const { arrangement } = resolveOperands(closedOperands(meshes, { closeHoles: false }, context), false, context);
  return resultOf(boundaryOf(arrangement, inAll(meshes.length), context.arena), { precision }, context);
}

/** `segments` is the number of facets across the patch. */
export function tessellate(
  solid: SurfaceMesh,
  { cut, centroid }: Clipped,
  { segments, precision }: { segments: number; precision: Precision },
  context: Context,
): Tessellation {
  if (!cut) return { ...commonPart([centroid ? solid : emptyMesh()], precision, context), deviation: 0 };
  const box = boundsOf(localPositions(cut.view, solid.positions)) as Bounds;
  const result = commonPart([solid, cutterOf(cut.view, cut.bounds, box, segments)], precision, context);
  return { ...result, deviation: deviationOf(result, cut.view) };
}
