import { CONTACT_SIZE } from '../arrangement/find-contacts';
import type { Precision, Tracked } from '../boolean/tracked-mesh';
import { weld } from '../mesh/weld';
import type { Context } from '../runtime/context';
import { EditableSurface, GONE } from './editable-surface';
import type { Faults } from './faults';
import { type Lattice, Mender, type Overseer } from './mender';

/** For coordinates that are stored as 1 / `scale` of the true ones. */
function latticeOf(precision: Precision, scale: number): Lattice {
  if (precision === 'float64') return { nearest: (x) => (x * scale) / scale + 0, bits: 52, finest: 2 ** -1074 / scale };
  return { nearest: (x) => Math.fround(x * scale) / scale + 0, bits: 23, finest: 2 ** -149 / scale };
}

/** Searches with each of the `reaches` in turn, until no fault is left. Those that stay have their corners `moved`. */
export function mended(
  state: Tracked,
  { soup, search: { contacts } }: Faults,
  precision: Precision,
  reaches: readonly number[],
  context: Context,
  overseer?: Overseer,
): Tracked {
  const scale = 2 ** soup.exponent;
  const { positions, triangles } = weld(state.mesh, context.arena);
  const shifts = new Float64Array(positions.length / 3);
  for (let h = 0; h < triangles.length; h++) {
    shifts[triangles[h]] = Math.max(shifts[triangles[h]], state.shifts[state.mesh.triangles[h]] / scale);
  }
  const surface = new EditableSurface(
    positions.map((x) => x / scale),
    triangles,
    context,
  );
  for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
    surface.addFault(soup.sources[contacts[at]], soup.sources[contacts[at + 1]]);
  }
  const mender = new Mender(surface, shifts, latticeOf(precision, scale), overseer);
  for (const reach of reaches) mender.mend(reach);
  return trackedOf(surface, mender, state, scale);
}

function trackedOf(surface: EditableSurface, mender: Mender, before: Tracked, scale: number): Tracked {
  const { vertexCount } = surface;
  const triangles = new Uint32Array(3 * surface.triangleCount);
  const labels = new Uint32Array(surface.triangleCount);
  const moved = new Uint8Array(vertexCount);
  let count = 0;
  for (let t = 0; t < surface.triangleCount; t++) {
    if (surface.facings[t] === GONE) continue;
    for (let k = 0; k < 3; k++) triangles[3 * count + k] = surface.triangles[3 * t + k];
    labels[count++] = before.labels[t];
  }
  for (const t of surface.faults.keys()) moved[surface.triangles[3 * t]] = 1;
  return {
    mesh: {
      positions: surface.positions.subarray(0, 3 * vertexCount).map((x) => x * scale),
      triangles: triangles.subarray(0, 3 * count),
    },
    labels: labels.subarray(0, count),
    shifts: mender.shifts.subarray(0, vertexCount).map((x) => x * scale),
    moved,
    largestShift: Math.max(before.largestShift, mender.largestShift * scale),
  };
}
