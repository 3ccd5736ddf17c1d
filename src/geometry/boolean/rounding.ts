/**
 * Rounding a solid to a format's coordinates so that it stays valid. No margin makes rounding safe by itself, so the
 * rounded surface is searched exactly, and mended until the search finds nothing.
 */

import { mended } from '../mend/mend';
import { resolved } from '../mend/resolve';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { faultsOf, isSound } from './faults';
import { compacted, nearestFloat, type Precision, type Tracked } from './tracked-mesh';

export interface Rounding {
  /** As stored, the mesh is closed, has no collapsed triangle and does not intersect itself. */
  valid: boolean;
  /** The furthest that a vertex, or a triangle that was mended, has moved from the exact surface. */
  maxShift: number;
}

export interface Rounded {
  mesh: SurfaceMesh;
  /** The label of the face that each triangle comes from. */
  labels: Uint32Array;
  rounding: Rounding;
  /** Whether more was needed than rounding each vertex. */
  mended: boolean;
}

/** For each round, how far its edits may reach, in units in the last place. The first round nearly always suffices. */
const SCHEDULE = [
  [1, 2, 4],
  [2, 4, 8],
  [4, 8, 16],
  [8, 16, 32],
  [32, 64, 128],
  [128, 512],
  [1024, 4096],
];

/** For a closed, outward mesh whose vertices may each have been rounded already. */
export function roundSolid(mesh: SurfaceMesh, precision: Precision, context: Context): Rounded {
  const count = mesh.positions.length / 3;
  const shifts = new Float64Array(count);
  const labels = new Uint32Array(mesh.triangles.length / 3);
  const own = { positions: mesh.positions.slice(), triangles: mesh.triangles };
  const moved = new Uint8Array(count).fill(1);
  return roundTracked({ mesh: own, shifts, labels, moved, largestShift: 0 }, precision, context);
}

export function roundTracked(start: Tracked, precision: Precision, context: Context): Rounded {
  const quiet: Context = { ...context, progress() {} };
  let state = start;
  for (let round = 0; ; round++) {
    if (precision === 'float32') roundToFloats(state);
    const current = { ...state, largestShift: largestOf(state.shifts, state.largestShift) };
    const outcome = context.arena.scope(() => step(current, round, precision, quiet));
    if ('rounding' in outcome) return outcome;
    state = outcome;
  }
}

function step(state: Tracked, round: number, precision: Precision, context: Context): Rounded | Tracked {
  if (round === 0 && !state.moved.includes(1)) return finished(state, true, false);
  const faults = faultsOf(state.mesh, state.moved, context);
  const sound = isSound(faults);
  if (sound || round === SCHEDULE.length) {
    const unchanged =
      3 * faults.soup.firstFarVertex === state.mesh.positions.length &&
      faults.soup.facings.length === state.labels.length;
    return finished(unchanged ? state : compacted(state, faults.soup), sound, round > 0 || !unchanged);
  }
  const better = mended(state, faults, precision, SCHEDULE[round], context);
  return resolved(better, faultsOf(better.mesh, better.moved, context), context);
}

function finished({ mesh, labels, largestShift }: Tracked, valid: boolean, mended: boolean): Rounded {
  return { mesh, labels, rounding: { valid, maxShift: largestShift }, mended };
}

function largestOf(values: Float64Array, atLeast: number): number {
  let largest = atLeast;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

function roundToFloats({ mesh: { positions: p }, shifts, moved }: Tracked): void {
  for (let v = 0; v < shifts.length; v++) {
    let squared = 0;
    for (let at = 3 * v; at < 3 * v + 3; at++) {
      const rounded = nearestFloat(p[at]);
      if (rounded !== p[at]) moved[v] = 1;
      squared += (rounded - p[at]) ** 2;
      p[at] = rounded;
    }
    shifts[v] += Math.sqrt(squared);
  }
}
