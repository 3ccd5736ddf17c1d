/** Where a plane runs within rounding of a flat side, faces come to lie on each other. They are found here. */
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { type View, viewAlong } from '../mesh/clip-ears';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import type { Drawing, Edge } from './plane-map';

/** A plane, and the cells in which to look for faces along it. It outlasts edits, which faces do not. */
export interface Site {
  plane: FacePlane;
  cells: Set<number>;
}

/** The faces of a site that are within reach of its plane. The drawing has their edges, and what else touches it. */
export interface Film extends Drawing {
  site: Site;
  faces: number[];
  thickness: number;
}

class FacePlane {
  /** Doubled, in units. */
  readonly area: number;
  private readonly normal: Vec3;
  private readonly origin: number;

  constructor(p: Float64Array, loop: Uint32Array, unit: number) {
    this.origin = loop[0];
    const offsetOf = (point: number): Vec3 => mapAxes((axis) => (p[3 * point + axis] - p[3 * loop[0] + axis]) / unit);
    const sum: Vec3 = [0, 0, 0];
    for (let i = 2; i < loop.length; i++) {
      const [b, c] = [offsetOf(loop[i - 1]), offsetOf(loop[i])];
      for (let k = 0; k < 3; k++) sum[k] += b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3];
    }
    this.area = Math.hypot(...sum);
    this.normal = mapAxes((axis) => sum[axis] / this.area);
  }

  get view(): View {
    const sizes = this.normal.map(Math.abs);
    return viewAlong(sizes.indexOf(Math.max(...sizes)), 1);
  }

  /** NaN if the face has no area. */
  distanceOf(p: Float64Array, point: number): number {
    let height = 0;
    for (let axis = 0; axis < 3; axis++)
      height += this.normal[axis] * (p[3 * point + axis] - p[3 * this.origin + axis]);
    return Math.abs(height);
  }

  holds(p: Float64Array, loop: Uint32Array, reach: number): boolean {
    return loop.every((point) => this.distanceOf(p, point) <= reach);
  }
}

export function loopOf({ faces }: CellMesh, face: number): Uint32Array {
  return faces.corners.subarray(faces.starts[face], faces.starts[face + 1]);
}

/** The sites of some pairs of faces in contact. The largest face gives its plane to those beside it. */
export function sitesOf(mesh: CellMesh, pairs: readonly number[][], reach: number, unit: number): Site[] {
  const cellsOf = new Map<number, Set<number>>();
  for (const pair of pairs) {
    for (const face of pair) {
      const cells = cellsOf.get(face) ?? new Set();
      for (const each of pair) cells.add(mesh.owner[each]).add(mesh.neighbour[each]);
      cellsOf.set(face, cells);
    }
  }
  const planeOf = (face: number): FacePlane => new FacePlane(mesh.positions, loopOf(mesh, face), unit);
  const seeds = Array.from(cellsOf, ([face, sides]) => ({ face, sides, plane: planeOf(face) }));
  const sites: Site[] = [];
  const sitesAt = new Map<number, Site[]>();
  for (const { face, sides, plane } of seeds.sort((a, b) => b.plane.area - a.plane.area)) {
    const cells = [...sides].filter((cell) => cell !== NO_CELL);
    const own = { plane, cells: new Set<number>() };
    const site = [...cells.flatMap((cell) => sitesAt.get(cell) ?? []), own].find((other) =>
      other.plane.holds(mesh.positions, loopOf(mesh, face), reach),
    );
    if (!site) continue;
    if (site === own) sites.push(own);
    for (const cell of cells.filter((id) => !site.cells.has(id))) {
      site.cells.add(cell);
      sitesAt.set(cell, [...(sitesAt.get(cell) ?? []), site]);
    }
  }
  return sites;
}

/** Each face is in one film at most. */
export function filmsOf(mesh: CellMesh, sites: readonly Site[], reach: number): Film[] {
  const facesOf = new Map(sites.flatMap(({ cells }) => Array.from(cells, (cell) => [cell, [] as number[]])));
  const isWanted = new Uint8Array(mesh.cellCount + 1);
  for (const cell of facesOf.keys()) isWanted[cell + 1] = 1;
  for (let face = 0; face < mesh.owner.length; face++) {
    if (isWanted[mesh.owner[face] + 1]) facesOf.get(mesh.owner[face])?.push(face);
    if (isWanted[mesh.neighbour[face] + 1]) facesOf.get(mesh.neighbour[face])?.push(face);
  }
  const taken = new Set<number>();
  return sites.flatMap((site) => {
    const around = [...new Set([...site.cells].flatMap((cell) => facesOf.get(cell) ?? []))];
    const faces = around.filter(
      (face) => !taken.has(face) && site.plane.holds(mesh.positions, loopOf(mesh, face), reach),
    );
    for (const face of faces) taken.add(face);
    return faces.length > 0 ? { site, faces, ...drawingOf(mesh, site.plane, around, reach) } : [];
  });
}

function drawingOf(mesh: CellMesh, plane: FacePlane, faces: number[], reach: number): Omit<Film, 'site' | 'faces'> {
  const { positions } = mesh;
  const ends = new Map<number, Set<number>>();
  const isOn = (point: number): boolean => plane.distanceOf(positions, point) <= reach;
  for (const face of faces) {
    loopOf(mesh, face).forEach((tail, i, loop) => {
      if (!isOn(tail)) return;
      const head = loop[(i + 1) % loop.length];
      for (const end of isOn(head) ? [tail, head] : [tail]) if (!ends.has(end)) ends.set(end, new Set());
      if (isOn(head)) ends.get(Math.min(tail, head))?.add(Math.max(tail, head));
    });
  }
  const points = [...ends.keys()];
  return {
    positions,
    view: plane.view,
    points,
    edges: [...ends].flatMap(([low, highs]) => Array.from(highs, (high): Edge => [low, high])),
    thickness: 2 * points.reduce((most, point) => Math.max(most, plane.distanceOf(positions, point)), 0),
  };
}
