/**
 * Rounding a solid to a format's coordinates so that it stays valid. No margin makes rounding safe by itself, so the
 * rounded surface is searched exactly, and mended until the search finds nothing.
 */
import { arrangeFully } from '../arrangement/arrangement';
import { triangleOfPlane } from '../arrangement/faces';
import { edgeRingsOf } from '../mesh/edge-rings';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { boundaryOf, nearestMesh } from './boundary';
import { type Faults, faultsOf, isSound } from './faults';
import type { Rule } from './rules';
import { simplified } from './simplify';
import { snapFaults } from './snap';
import { compacted, nearestFloat, type Precision, type Tracked } from './tracked-mesh';

export interface Rounding {
  /** As stored, the mesh is closed, has no collapsed triangle and does not intersect itself. */
  valid: boolean;
  /** A bound on how far any vertex is from the exact surface. */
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

const MOST_ROUNDS = 5;

/** Where rounding turned a sliver inside out, the winding number is −1: that is no material. */
const woundForwards: Rule = (windings) => windings[1] > 0;

/** For a closed, outward mesh whose vertices may each have been rounded already. */
export function roundSolid(mesh: SurfaceMesh, precision: Precision, context: Context): Rounded {
  const count = mesh.positions.length / 3;
  const shifts = new Float64Array(count);
  const labels = new Uint32Array(mesh.triangles.length / 3);
  const own = { positions: mesh.positions.slice(), triangles: mesh.triangles };
  return roundTracked({ mesh: own, shifts, labels, moved: new Uint8Array(count).fill(1) }, precision, context);
}

export function roundTracked(start: Tracked, precision: Precision, context: Context): Rounded {
  const quiet: Context = { ...context, progress() {} };
  let state = start;
  for (let round = 0; ; round++) {
    if (precision === 'float32') roundToFloats(state);
    const current = state;
    const outcome = context.arena.scope(() => step(current, round, precision, quiet));
    if ('rounding' in outcome) return outcome;
    state = outcome;
  }
}

function step(state: Tracked, round: number, precision: Precision, context: Context): Rounded | Tracked {
  if (round === 0 && !state.moved.includes(1)) return finished(state, true, false);
  const faults = faultsOf(state.mesh, state.moved, context);
  const sound = isSound(faults);
  if (process.env.TRACE)
    console.log(
      round,
      state.mesh.triangles.length / 3,
      faults.search.contacts.length / 3,
      faults.soup.flat[0],
      finished(state, true, true).rounding.maxShift,
    );
  if (sound || round === MOST_ROUNDS) {
    const unchanged =
      3 * faults.soup.firstFarVertex === state.mesh.positions.length &&
      faults.soup.facings.length === state.labels.length;
    return finished(unchanged ? state : compacted(state, faults.soup), sound, round > 0 || !unchanged);
  }
  const PERIOD = Number(process.env.PERIOD ?? 2);
  if (round % PERIOD === PERIOD - 1) return resolved(state, faults, context);
  return (
    snapFaults(state, faults, precision, Math.floor(round / PERIOD), context.arena) ?? resolved(state, faults, context)
  );
}

function finished({ mesh, labels, shifts }: Tracked, valid: boolean, mended: boolean): Rounded {
  let maxShift = 0;
  for (let v = 0; v < shifts.length; v++) if (shifts[v] > maxShift) maxShift = shifts[v];
  return { mesh, labels, rounding: { valid, maxShift }, mended };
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

/** Cuts the surface along its crossings and keeps the outside. The new vertices are rounded in their turn. */
function resolved(state: Tracked, { soup, search }: Faults, context: Context): Tracked {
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
    shifts: Float64Array.from(pointIds, (point, v) => inherited[point] + shifts[v]),
    moved: Uint8Array.from(shifts, (shift) => (shift > 0 ? 1 : 0)),
  };
}
