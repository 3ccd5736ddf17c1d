/** A mesh whose points were rounded is searched exactly, and mended until the search finds nothing. */
import type { Rounding } from '../boolean/rounding';
import type { FaceSurface } from '../cells/boundary-surface';
import type { CellMesh } from '../cells/cell-mesh';
import { hasOpenCell } from '../cells/open-cells';
import type { CellResult } from '../complex/measured-cells';
import { magnitudeOf } from '../mesh/measures';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { TupleTable } from '../runtime/tuple-table';
import { compacted } from './compacted';
import { Draft, type Stage } from './draft';
import { type CellFaults, cellFaults, faultCount } from './faults';
import { type Film, filmsOf } from './films';
import { overlay } from './overlay';
import type { Edge, Sketch } from './plane-map';
import { Snaps } from './snaps';
import { absorbThinCells } from './thin-cells';

export interface RoundedCells {
  mesh: CellMesh;
  /** Valid: each cell is closed and has a positive volume, no face is collapsed, and none meets another out of turn. */
  rounding: Rounding;
  /** If it was mended: for each cell, its id before that. */
  keptCells?: Int32Array;
  /** Near a fault that is left. */
  fault?: Vec3;
}

/** For each round, how far its edits may reach, in units in the last place of the largest coordinate. */
const REACHES = [2, 4, 8, 16, 64, 256, 4096].flatMap((reach) => Array<number>(4).fill(reach));

type ExactCells = Pick<CellResult, 'mesh' | 'shifts' | 'volumes' | 'abutting'>;

interface Attempt {
  stage: Stage;
  faults: CellFaults;
  maxShift: number;
}

export function roundCells(result: ExactCells, context: Context): RoundedCells {
  const { mesh, shifts } = result;
  const moved = new Uint8Array(shifts.length);
  let maxShift = 0;
  for (let point = 0; point < shifts.length; point++) {
    moved[point] = +(shifts[point] > 0);
    maxShift = Math.max(maxShift, shifts[point]);
  }
  const isClosed = (cells: CellMesh): boolean => !hasOpenCell(cells);
  const faults = maxShift > 0 ? cellFaults(mesh, moved, false, context, result.abutting) : undefined;
  if (!faults || faultCount(faults) === 0) return { mesh, rounding: { valid: isClosed(mesh), maxShift } };
  const first = { stage: { mesh, sources: mesh.owner.map((_, face) => face) }, faults, maxShift };
  const best = new CellMender(result, context).bestFrom(first);
  const mended = best === first ? { mesh } : compacted(best.stage, mesh);
  const fault = placeOfFault(best);
  return { ...mended, rounding: { valid: !fault && isClosed(mended.mesh), maxShift: best.maxShift }, fault };
}

function placeOfFault({ stage: { mesh }, faults: { surface, pairs, hollow } }: Attempt): Vec3 | undefined {
  if (pairs.length > 0) return vertexAt(surface.mesh.positions, surface.mesh.triangles[3 * pairs[0]]);
  if (hollow.length === 0) return undefined;
  const face = mesh.owner.findIndex((cell, i) => cell === hollow[0] || mesh.neighbour[i] === hollow[0]);
  return vertexAt(mesh.positions, mesh.faces.corners[mesh.faces.starts[face]]);
}

class CellMender {
  private shifts: Float64Array;
  private readonly volumes: Float64Array;
  private readonly isGrouped: Uint8Array;
  private readonly unit: number;
  private readonly abutting?: Uint8Array;

  constructor(
    { mesh, shifts, volumes, abutting }: ExactCells,
    private readonly context: Context,
  ) {
    this.shifts = shifts.slice();
    this.volumes = volumes.slice();
    this.isGrouped = new Uint8Array(mesh.owner.length);
    for (const { members } of mesh.faceGroups) for (const face of members) this.isGrouped[face] = 1;
    this.abutting = abutting;
    this.unit = magnitudeOf(mesh.positions);
  }

  /** An edit may make new faults for a later one to remove, so the last attempt need not be the best. */
  bestFrom(first: Attempt): Attempt {
    let [best, last] = [first, first];
    for (const reach of REACHES) {
      if (faultCount(best.faults) === 0) break;
      last = this.next(last, reach * 2 ** -52 * this.unit);
      if (faultCount(last.faults) < faultCount(best.faults)) best = last;
    }
    return best;
  }

  private next(attempt: Attempt, reach: number): Attempt {
    const { stage, faults } = attempt;
    const { volumes, isGrouped, unit } = this;
    const suspects = new Uint8Array(this.shifts.length);
    const draft = new Draft(stage);
    const thickness = absorbThinCells(draft, faults, { volumes, isGrouped, reach, unit });
    const snaps = new Snaps(draft, this.shifts, reach);
    snapAtFaults(snaps, attempt, suspects);
    const isSettled = ({ points }: Film): boolean => !points.some((point) => snaps.changes(point));
    const films = filmsOf(draft, facePairsOf(faults), reach, unit).filter(isSettled);
    for (const film of films) snaps.node(film);
    let largest = Math.max(thickness, snaps.largestShift);
    for (const film of films)
      if (isSettled(film) && overlay(draft, film, isGrouped, reach)) largest = Math.max(largest, film.thickness);
    snaps.apply();
    if (draft.edited.size === 0) return attempt;
    this.shifts = draft.extended(this.shifts, 1);
    const next = draft.finish();
    const moved = new Uint8Array(this.shifts.length);
    moved.set(suspects);
    for (const { loop } of draft.edited.values()) for (const point of loop) moved[point] = 1;
    const maxShift = Math.max(attempt.maxShift, largest);
    return { stage: next, faults: cellFaults(next.mesh, moved, true, this.context, this.abutting), maxShift };
  }
}

/** Marks the points of the faults in `suspects`. */
function snapAtFaults(snaps: Snaps, { stage: { mesh }, faults }: Attempt, suspects: Uint8Array): void {
  const { pairs, hollow, surface } = faults;
  const sketches = Array.from({ length: pairs.length / 2 }, (_, i) =>
    sketchOf(mesh, surface, [pairs[2 * i], pairs[2 * i + 1]]),
  );
  const isHollow = new Set(hollow);
  for (let t = 0; hollow.length > 0 && t < surface.faceOf.length; t++)
    if (isHollow.has(mesh.owner[surface.faceOf[t]]) || isHollow.has(mesh.neighbour[surface.faceOf[t]]))
      sketches.push(sketchOf(mesh, surface, [t]));
  for (const { points } of sketches) {
    for (const point of points) suspects[point] = 1;
    snaps.joinAmong(points);
  }
  snaps.joinAlongEdges(suspects);
  for (const sketch of sketches) snaps.stopAmong(sketch);
}

/** The points of some triangles, and those of their edges that are no mere diagonals. */
function sketchOf({ faces }: CellMesh, { mesh, pointOf, faceOf }: FaceSurface, triangles: number[]): Sketch {
  const points = new Set<number>();
  const edges: Edge[] = [];
  for (const t of triangles) {
    const loop = faces.corners.subarray(faces.starts[faceOf[t]], faces.starts[faceOf[t] + 1]);
    for (let k = 0; k < 3; k++) {
      const [tail, head] = [k, (k + 1) % 3].map((corner) => pointOf[mesh.triangles[3 * t + corner]]);
      if (tail < 0) continue;
      points.add(tail);
      if (loop[(loop.indexOf(tail) + 1) % loop.length] === head)
        edges.push([Math.min(tail, head), Math.max(tail, head)]);
    }
  }
  return { points: [...points], edges };
}

function facePairsOf({ pairs, surface: { faceOf } }: CellFaults): Edge[] {
  const table = new TupleTable(2);
  for (let at = 0; at < pairs.length; at += 2) table.idOfEdge(faceOf[pairs[at]], faceOf[pairs[at + 1]]);
  return Array.from({ length: table.count }, (_, i) => [table.keys[2 * i], table.keys[2 * i + 1]]);
}
