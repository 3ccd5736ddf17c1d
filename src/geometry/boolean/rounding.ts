/**
 * Rounding a solid to a format's coordinates so that it stays valid. No margin makes rounding safe by itself, so the
 * rounded surface is searched exactly, and mended until the search finds nothing.
 */

import { faultsOf, isPlainlySound, isSound } from '../mend/faults';
import { mended } from '../mend/mend';
import { resolved } from '../mend/resolve';
import { hasSliver } from '../mend/slivers';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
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
export function roundSolid(
  mesh: SurfaceMesh,
  precision: Precision,
  context: Context,
  labels: Uint32Array = new Uint32Array(mesh.triangles.length / 3),
): Rounded {
  const count = mesh.positions.length / 3;
  const shifts = new Float64Array(count);
  const own = { positions: mesh.positions.slice(), triangles: mesh.triangles };
  const moved = new Uint8Array(count).fill(1);
  return roundTracked({ mesh: own, shifts, labels, moved, largestShift: 0 }, precision, context);
}

export function roundTracked(start: Tracked, precision: Precision, context: Context): Rounded {
  const { arena } = context;
  const first = stored(start, precision);
  if (!first.moved.includes(1)) return finished(first, true, false);
  const sound = arena.scope(() => isPlainlySound(first.mesh, first.moved, context));
  if (sound && !arena.scope(() => hasSliver(first, arena))) return finished(first, true, false);
  const quiet: Context = { ...context, progress() {} };
  let faultless = true;
  for (let round = 0, state = first; ; round++) {
    const next = arena.scope((): Tracked | Rounded => {
      const faults = faultsOf(state.mesh, state.moved, quiet);
      const valid = isSound(faults);
      faultless &&= valid;
      const isDone = valid && round > 0 && !hasSliver(state, arena);
      if (isDone || round === SCHEDULE.length) {
        const last = compacted(state, faults.soup);
        return finished(last, valid, !faultless || last.labels.length !== first.labels.length);
      }
      if (valid) return resolved(state, faults, quiet);
      const better = mended(state, faults, precision, SCHEDULE[round], quiet);
      return resolved(better, faultsOf(better.mesh, better.moved, quiet), quiet);
    });
    if ('rounding' in next) return next;
    state = stored(next, precision);
  }
}

function stored(state: Tracked, precision: Precision): Tracked {
  if (precision === 'float32') roundToFloats(state);
  return { ...state, largestShift: largestOf(state.shifts, state.largestShift) };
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
