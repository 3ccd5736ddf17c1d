/** One round of mending after another: thin cells go, points and edges snap together, and films are pressed flat. */
import type { FaceSurface } from '../cells/boundary-surface';
import type { CellMesh } from '../cells/cell-mesh';
import type { CellResult } from '../complex/measured-cells';
import { magnitudeOf } from '../mesh/measures';
import type { Context } from '../runtime/context';
import { Draft, type Stage } from './draft';
import { type CellFaults, cellFaults, faultCount } from './faults';
import { type Film, filmsOf, loopOf, type Site, sitesOf } from './films';
import { overlay } from './overlay';
import type { Edge, Sketch } from './plane-map';
import { Snaps } from './snaps';
import { absorbThinCells } from './thin-cells';

/**
 * For each round, how far its edits may reach, in units in the last place of the largest coordinate. Broad films need the
 * first schedule. It can wreck detail that is only just representable, so the second begins anew.
 */
const SCHEDULES = [
  [32, 32, 128, 128, 512, 512, 2048, 2048, 8192, 8192],
  [6, 6, 6, 12, 24, 24, 24, 48, 48, 96],
];
/** Points that are in one place in a film's plane may be on opposite sides of it. */
const FILM_REACH = 4;
/** A snap may bring an edge near another point, so a film is snapped until it has settled. */
const MOST_FILM_STEPS = 12;
/** Snapping that multiplies a film's edges further than this is feeding on itself. */
const MOST_GROWTH = 4;
/** So is a schedule that multiplies the faults so. Either may grow by this many besides. */
const FEW = 300;

export type ExactCells = Pick<CellResult, 'mesh' | 'shifts' | 'volumes' | 'abutting'>;

export interface Attempt {
  stage: Stage;
  faults: CellFaults;
  maxShift: number;
}

/** The attempt with the fewest faults, which is `first` if nothing helps. */
export function mendedCells(cells: ExactCells, first: Attempt, context: Context): Attempt {
  let best = first;
  for (const reaches of SCHEDULES) {
    const attempt = new CellMender(cells, context).bestFrom(first, reaches);
    if (faultCount(attempt.faults) < faultCount(best.faults)) best = attempt;
    if (faultCount(best.faults) === 0) break;
  }
  return best;
}

class CellMender {
  private readonly firstShifts: Float64Array;
  private shifts: Float64Array;
  private readonly volumes: Float64Array;
  private readonly isGrouped: Uint8Array;
  private readonly unit: number;
  private readonly abutting?: Uint8Array;
  private maxShift = 0;
  /** The points at which this round has found faults or made edits. */
  private readonly suspects = new Set<number>();

  constructor(
    { mesh, shifts, volumes, abutting }: ExactCells,
    private readonly context: Context,
  ) {
    this.firstShifts = shifts;
    this.shifts = shifts.slice();
    this.volumes = volumes.slice();
    this.isGrouped = new Uint8Array(mesh.owner.length);
    for (const { members } of mesh.faceGroups) for (const face of members) this.isGrouped[face] = 1;
    this.abutting = abutting;
    this.unit = magnitudeOf(mesh.positions);
  }

  /** An edit may make new faults for a later one to remove, so the last attempt need not be the best. */
  bestFrom(first: Attempt, reaches: readonly number[]): Attempt {
    let [best, last] = [first, first];
    this.maxShift = first.maxShift;
    for (const reach of reaches) {
      if (faultCount(best.faults) === 0) break;
      last = this.next(last, reach * 2 ** -52 * this.unit);
      if (faultCount(last.faults) > MOST_GROWTH * faultCount(first.faults) + FEW) break;
      if (faultCount(last.faults) < faultCount(best.faults)) best = last;
    }
    return best;
  }

  private next(attempt: Attempt, reach: number): Attempt {
    const { volumes, isGrouped, unit } = this;
    this.suspects.clear();
    const draft = new Draft(attempt.stage);
    this.note(absorbThinCells(draft, attempt.faults, { volumes, isGrouped, reach, unit }));
    const snaps = new Snaps(draft, this.shifts, reach);
    const sites = sitesOf(attempt.stage.mesh, this.snapAtFaults(snaps, attempt), reach, unit);
    const stage = this.pressFilms(this.finished(draft, snaps), sites, reach);
    if (stage === attempt.stage) return attempt;
    const faults = cellFaults(stage.mesh, this.suspectMarks(), true, this.context, this.abutting);
    return { stage, faults, maxShift: this.maxShift };
  }

  /** Returns the pairs of faces in contact that no snap helps. */
  private snapAtFaults(snaps: Snaps, { stage: { mesh }, faults: { pairs, hollow, surface } }: Attempt): number[][] {
    const { faceOf } = surface;
    const groups = Array.from({ length: pairs.length / 2 }, (_, i) => [pairs[2 * i], pairs[2 * i + 1]]);
    const isHollow = new Set(hollow);
    for (let t = 0; hollow.length > 0 && t < faceOf.length; t++)
      if (isHollow.has(mesh.owner[faceOf[t]]) || isHollow.has(mesh.neighbour[faceOf[t]])) groups.push([t]);
    const sketches = groups.map((triangles) => sketchOf(mesh, surface, triangles));
    for (const { points } of sketches) {
      for (const point of points) this.suspects.add(point);
      snaps.joinAmong(points);
    }
    snaps.joinAlongEdges(this.suspectMarks());
    const left = groups.filter((triangles, i) => !snaps.stopAmong(sketches[i]) && triangles.length > 1);
    return left.map((pair) => pair.map((t) => faceOf[t]));
  }

  /** A film that does not settle is left as it was, for a longer reach. */
  private pressFilms(start: Stage, sites: Site[], reach: number): Stage {
    const { shifts } = this;
    const { stage, restless } = this.tryPressing(start, sites, reach);
    if (restless.length === 0) return stage;
    this.shifts = shifts;
    return this.pressFilms(
      start,
      sites.filter((site) => !restless.includes(site)),
      reach,
    );
  }

  private tryPressing(start: Stage, all: Site[], reach: number): { stage: Stage; restless: Site[] } {
    const limits = new Map<Site, number>();
    let [stage, sites] = [start, all];
    for (let step = 0; step < MOST_FILM_STEPS && sites.length > 0; step++) {
      const draft = new Draft(stage);
      const snaps = new Snaps(draft, this.shifts, FILM_REACH * reach);
      const films = filmsOf(stage.mesh, sites, reach);
      if (step === 0) for (const { site, edges } of films) limits.set(site, MOST_GROWTH * edges.length + FEW);
      const swollen = films.filter(({ site, edges }) => edges.length > (limits.get(site) ?? 0));
      if (swollen.length > 0) return { stage, restless: swollen.map(({ site }) => site) };
      for (const film of films) snaps.node(film);
      const isSettled = ({ points }: Film): boolean => !points.some((point) => snaps.changes(point));
      for (const film of films.filter(isSettled))
        if (overlay(draft, film, this.isGrouped, FILM_REACH * reach)) this.note(film.thickness);
      sites = films.flatMap((film) => (isSettled(film) ? [] : film.site));
      stage = this.finished(draft, snaps);
    }
    return { stage, restless: sites };
  }

  private finished(draft: Draft, snaps: Snaps): Stage {
    snaps.apply(this.firstShifts);
    if (draft.edited.size === 0) return draft.stage;
    this.note(snaps.largestShift);
    this.shifts = draft.extended(this.shifts, 1);
    for (const { loop } of draft.edited.values()) for (const point of loop) this.suspects.add(point);
    return draft.finish();
  }

  private note(shift: number): void {
    this.maxShift = Math.max(this.maxShift, shift);
  }

  private suspectMarks(): Uint8Array {
    const marks = new Uint8Array(this.shifts.length);
    for (const point of this.suspects) marks[point] = 1;
    return marks;
  }
}

/** The points of some triangles, and those of their edges that are no mere diagonals. */
function sketchOf(cells: CellMesh, { mesh, pointOf, faceOf }: FaceSurface, triangles: number[]): Sketch {
  const points = new Set<number>();
  const edges: Edge[] = [];
  for (const t of triangles) {
    const loop = loopOf(cells, faceOf[t]);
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
