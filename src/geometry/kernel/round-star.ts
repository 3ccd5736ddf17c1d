/** Rounding a surface that is star-shaped about a known point, which proves it valid without a search for crossings. */
import { type Rounded, roundSolid } from '../boolean/rounding';
import { inFloats, type Precision } from '../boolean/tracked-mesh';
import { isStarShell } from '../mesh/star-shell';
import type { SurfaceMesh, Vec3 } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { Unfolder } from './unfolder';

export type RoundedSurface = Omit<Rounded, 'labels'>;

/** The spacing of the numbers just above 1. */
const LAST_PLACE = { float32: 2 ** -23, float64: 2 ** -52 };

function largestMove(from: Float64Array, to: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < from.length; at += 3)
    largest = Math.max(largest, Math.hypot(to[at] - from[at], to[at + 1] - from[at + 1], to[at + 2] - from[at + 2]));
  return largest;
}

function withoutUnusedVertices({ positions, triangles }: SurfaceMesh): SurfaceMesh {
  const newIds = new Int32Array(positions.length / 3).fill(-1);
  const kept = new Float64Array(positions.length);
  let count = 0;
  const corners = triangles.map((vertex) => {
    if (newIds[vertex] < 0) {
      for (let axis = 0; axis < 3; axis++) kept[3 * count + axis] = positions[3 * vertex + axis];
      newIds[vertex] = count++;
    }
    return newIds[vertex];
  });
  return { positions: kept.slice(0, 3 * count), triangles: corners };
}

/** For a closed, outward mesh. Where the centre cannot vouch for it even after mending, it is rounded like any solid. */
export function roundStar(given: SurfaceMesh, centre: Vec3, precision: Precision, context: Context): RoundedSurface {
  const { arena } = context;
  const stored = precision === 'float32' ? inFloats(given) : given;
  const shift = stored === given ? 0 : largestMove(given.positions, stored.positions);
  if (isStarShell(stored, centre, arena))
    return { mesh: stored, rounding: { valid: true, maxShift: shift }, mended: false };

  const unfolded = arena.scope(() => new Unfolder(stored, centre, LAST_PLACE[precision], arena).run());
  const mesh = unfolded && withoutUnusedVertices({ positions: stored.positions, triangles: unfolded.triangles });
  if (!mesh || !isStarShell(mesh, centre, arena)) return roundSolid(given, precision, context);
  return { mesh, rounding: { valid: true, maxShift: shift + unfolded.shift }, mended: true };
}
