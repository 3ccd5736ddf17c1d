/** The surfaces, split along their curves and rounded for storing. */
import { searchOperands } from '../arrangement/arrangement';
import { CONTACT_SIZE } from '../arrangement/find-contacts';
import { soupOf } from '../arrangement/soup';
import { nearestFloat, type Precision } from '../boolean/tracked-mesh';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { withoutCollapsed } from './collapsed';
import type { Overlay } from './overlay';
import { type SeamedMesh, seamedMeshOf } from './seamed-mesh';
import type { Tracing } from './trace';

export interface Imprint {
  seamed: SeamedMesh;
  /** A bound on how far rounding has moved any vertex. */
  maxShift: number;
}

/** Returns the largest move. */
function roundToFloats(p: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < p.length; at += 3) {
    const x = nearestFloat(p[at]);
    const y = nearestFloat(p[at + 1]);
    const z = nearestFloat(p[at + 2]);
    largest = Math.max(largest, Math.hypot(x - p[at], y - p[at + 1], z - p[at + 2]));
    p[at] = x;
    p[at + 1] = y;
    p[at + 2] = z;
  }
  return largest;
}

export function imprintOf(overlay: Overlay, tracing: Tracing, precision: Precision, { arena }: Context): Imprint {
  const { points, corners, soup } = overlay;
  const nearest = seamedMeshOf(overlay, tracing);
  let toDoubles = 0;
  for (let h = 0; h < corners.length; h++) toDoubles = Math.max(toDoubles, points.roundingDistance(corners[h]));
  const toFloats = precision === 'float32' ? roundToFloats(nearest.positions) : 0;
  return { seamed: withoutCollapsed(nearest, arena), maxShift: toDoubles * 2 ** soup.exponent + toFloats };
}

/** The triangles that meet another elsewhere than in a shared vertex or edge, by an exact search. */
export function crossingTriangles(mesh: SurfaceMesh, context: Context): Set<number> {
  return context.arena.scope(() => {
    const soup = soupOf([mesh], context.arena);
    const { contacts } = searchOperands(soup, [true], { ...context, progress() {} });
    const crossing = new Set<number>();
    for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
      crossing.add(soup.sources[contacts[at]]).add(soup.sources[contacts[at + 1]]);
    }
    return crossing;
  });
}
