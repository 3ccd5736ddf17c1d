/** The share of each cell and face of any cell mesh that lies in a solid. Only the triangles near a cell are clipped. */
import type { CellMesh } from '../cells/cell-mesh';
import { clampCut } from '../fractions/sweep';
import { unitOf } from '../mesh/measures';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context, Task } from '../runtime/context';
import { type IntList, withRoom } from '../runtime/int-list';
import { treeOf } from '../search/box-tree';
import { CellParts } from './cell-parts';
import { CellSurface, FIRST_OWN } from './cell-surface';
import { FaceCutter } from './face-cutter';
import { NUMBERS_AT, PartStore } from './part-store';
import { Passage } from './passage';
import { measureCells, type Regions, regionsOf } from './regions';
import { SignedClipper } from './signed-clipper';
import { MOMENT_COUNT, SolidMoments } from './solid-moments';
import { type SolidSurface, Viewpoint } from './viewpoint';

const CELLS_PER_CHUNK = 512;
/** A share this near to 0 or 1 is put to the exact test, as is a cell that fills less than this of its box. */
const DOUBT = 2 ** -20;

export interface SolidShares {
  /** Of each cell. It leaves the range from 0 to 1 only in a cell that crosses itself. */
  alpha: Float64Array;
  /** Of each face, in the closed solid. */
  beta?: Float64Array;
  /** See solid-moments.ts. */
  moments?: Float64Array;
  cellVolumes: Float64Array;
}

interface SharesInput {
  solid: SolidSurface;
  cells: Regions;
  alpha: Float64Array;
  beta?: Float64Array;
  moments?: Float64Array;
}

export const solidSharesTask: Task<SharesInput, void> = {
  name: 'solid-shares',
  start(input) {
    const filler = new CellFiller(input);
    return (chunk) => {
      const from = chunk * CELLS_PER_CHUNK;
      const to = Math.min(from + CELLS_PER_CHUNK, input.cells.count);
      measureCells(input.cells, from, to);
      for (let cell = from; cell < to; cell++) filler.fill(cell);
    };
  },
};

/** `mesh` is the closed, outward boundary of the solid. */
export function solidSharesOf(
  mesh: SurfaceMesh,
  cells: CellMesh,
  wanted: { faces?: boolean; moments?: boolean },
  context: Context,
): SolidShares {
  const { arena } = context;
  return arena.scope(() => {
    const positions = arena.take(Float64Array, mesh.positions.length);
    const triangles = arena.take(Int32Array, mesh.triangles.length);
    positions.set(mesh.positions);
    triangles.set(mesh.triangles);
    const unit = Math.min(Math.max(unitOf(cells.positions), 2 ** -1000), 2 ** 1000);
    const input: SharesInput = {
      solid: { positions, triangles, forest: treeOf(positions, triangles, arena) },
      cells: regionsOf(cells, false, unit, arena),
      alpha: arena.filled(Float64Array, cells.cellCount),
      beta: wanted.faces ? arena.filled(Float64Array, cells.owner.length) : undefined,
      moments: wanted.moments ? arena.filled(Float64Array, MOMENT_COUNT * cells.cellCount) : undefined,
    };
    context.map(solidSharesTask, input, Math.max(Math.ceil(cells.cellCount / CELLS_PER_CHUNK), 1));
    return {
      alpha: input.alpha.slice(),
      beta: input.beta?.slice(),
      moments: input.moments?.slice(),
      cellVolumes: input.cells.partVolumes.slice(),
    };
  });
}

function isInDoubt(share: number): boolean {
  return Math.abs(share) <= DOUBT || Math.abs(share - 1) <= DOUBT;
}

/** Where a point is, as seen from the viewpoint past a triangle's plane. */
const NEARER = 1;
const BEYOND = 2;

class CellFiller {
  private readonly viewpoint: Viewpoint;
  private readonly store: PartStore;
  private readonly clipper: SignedClipper;
  private readonly faceCutter: FaceCutter;
  private readonly surface: CellSurface;
  private readonly passage: Passage;
  private readonly moments?: SolidMoments;
  private readonly origin = new Float64Array(3);
  /** For each point of the surface. */
  private places: Int32Array = new Int32Array(32);
  /** For each side of the cell that it owns, the area of the shadows on it. */
  private areas: Float64Array = new Float64Array(16);

  constructor(private readonly input: SharesInput) {
    const { solid, cells } = input;
    this.viewpoint = new Viewpoint(solid, cells.unit);
    this.surface = new CellSurface(cells, cells.unit);
    this.passage = new Passage(solid, cells, this.viewpoint, this.surface);
    this.moments = input.moments && new SolidMoments(cells, this.viewpoint, input.moments, this.surface);
    this.store = new PartStore(new CellParts(cells, cells.unit));
    this.clipper = new SignedClipper(cells.unit);
    this.faceCutter = new FaceCutter(this.surface, cells.unit);
  }

  fill(cell: number): void {
    const { cells, alpha, beta } = this.input;
    const { starts, sides } = cells.cellFaces;
    if (starts[cell] === starts[cell + 1]) return;
    const near = this.viewpoint.enter(cells.boxes, cell);
    const { winding } = this.viewpoint;
    alpha[cell] = winding;
    if (beta)
      for (let at = starts[cell]; at < starts[cell + 1]; at++) if (!(sides[at] & 1)) beta[sides[at] >>> 1] = winding;
    if (near.length > 0) this.cut(cell, near);
    this.moments?.measure(cell, near, alpha[cell]);
  }

  private cut(cell: number, near: IntList): void {
    const { alpha, beta } = this.input;
    const record = this.prepare(cell);
    let volume = 0;
    for (let i = 0; i < near.length; i++) volume += this.addShadow(near.items[i], record);
    alpha[cell] = this.settled(volume / 6, cell, near);
    if (beta) this.finishFaces(cell, near, beta);
  }

  private prepare(cell: number): number {
    const { store, surface, origin } = this;
    store.clear();
    const record = store.add(cell);
    for (let axis = 0; axis < 3; axis++) origin[axis] = store.numbers[store.integers[record + NUMBERS_AT] + axis];
    surface.load(cell);
    this.faceCutter.begin(origin);
    this.places = withRoom(this.places, surface.pointCount);
    this.areas = withRoom(this.areas, surface.starts.length).fill(0, 0, surface.starts.length);
    return record;
  }

  /** Adds a triangle's signed shadow to the faces' areas, and returns six times its volume in the cell. */
  private addShadow(triangle: number, record: number): number {
    const { viewpoint, places, surface } = this;
    const side = viewpoint.select(triangle);
    if (side === 0) return 0;
    let isReached = false;
    let isTouched = false;
    for (let point = FIRST_OWN; point < surface.pointCount; point++) {
      const sign = side * viewpoint.sideOf(surface.points, point);
      places[point] = sign > 0 ? NEARER : sign < 0 ? BEYOND : 0;
      isReached ||= sign < 0;
      isTouched ||= sign <= 0;
    }
    if (!isTouched) return 0;
    viewpoint.castShadow(triangle, side, this.origin);
    if (this.input.beta) this.shadeFaces(side);
    return isReached ? this.clipper.volumeWithin(this.store, record, viewpoint.shadow) : 0;
  }

  /** Triangle by triangle, since a wall may lie in just one of a warped face's. */
  private shadeFaces(side: number): void {
    const { places } = this;
    const { starts, signs, corners } = this.surface;
    const c = corners.items;
    for (let k = 0; k + 1 < starts.length; k++) {
      for (let at = starts.items[k]; at < starts.items[k + 1] && signs.items[at / 3] > 0; at += 3) {
        const place = places[c[at]] | places[c[at + 1]] | places[c[at + 2]];
        // The solid is closed: a face in its surface is inside, from whichever side it is seen.
        if (place === NEARER || (place === 0 && side < 0)) continue;
        this.areas[k] += side * this.faceCutter.areaBelow(at, this.viewpoint.shadow, place & NEARER ? 1 : 5);
      }
    }
  }

  /** Exactly 0 or 1 if the surface does not pass through the cell, and neither if it does. */
  private settled(volume: number, cell: number, near: IntList): number {
    const { partVolumes, boxes, unit } = this.input.cells;
    const whole = partVolumes[cell] / unit / unit / unit;
    const share = whole === 0 ? 0.5 : this.viewpoint.winding + volume / whole;
    let room = 1;
    for (let low = 6 * cell; low < 6 * cell + 3; low++) room *= (boxes[low + 3] - boxes[low]) / unit;
    const isThin = Math.abs(whole) <= DOUBT * room;
    if (!isThin && !isInDoubt(share)) return share;
    const passage = this.passage.enter(cell, near);
    if (passage.cutsCell()) return clampCut(share);
    return isThin ? passage.shareOfUncut() : Math.abs(Math.round(share));
  }

  private finishFaces(cell: number, near: IntList, beta: Float64Array): void {
    const { starts, sides } = this.input.cells.cellFaces;
    const { items, length } = this.surface.starts;
    const { shadow } = this.viewpoint;
    for (let k = 0; k + 1 < length; k++) {
      if (sides[starts[cell] + k] & 1) continue;
      let area = 0;
      for (let at = items[k]; at < items[k + 1]; at += 3) area += this.faceCutter.areaBelow(at, shadow, shadow.length);
      if (area === 0) continue;
      const face = sides[starts[cell] + k] >>> 1;
      const share = beta[face] + this.areas[k] / area;
      const isCut = (share > DOUBT && share < 1 - DOUBT) || this.passage.enter(cell, near).cutsFace(k);
      beta[face] = isCut ? clampCut(share) : Number(share > 0.5);
    }
  }
}
