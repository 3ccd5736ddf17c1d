/** A faulty cell that is too thin for doubles is given to what lies beyond its broadest side. */
import { NO_CELL } from '../cells/cell-mesh';
import { doubledArea } from '../mesh/measures';
import type { Draft } from './draft';
import type { CellFaults } from './faults';

/** Walls and other named faces are to stay, so a cell goes through one only if its other sides are much narrower. */
const NAMED_WEIGHT = 2 ** -10;

export interface Thinness {
  /** Of the exact cells. A cell that takes another adds its volume. */
  volumes: Float64Array;
  /** For each source, 1 if it is in a group. */
  isGrouped: Uint8Array;
  reach: number;
  unit: number;
}

interface Outline {
  area: number;
  /** The doubled area of each face, in units. */
  faces: Map<number, number>;
}

/** Returns the greatest mean thickness among the cells that went. */
export function absorbThinCells(
  draft: Draft,
  faults: CellFaults,
  { volumes, isGrouped, reach, unit }: Thinness,
): number {
  const hosts = new Map<number, number>();
  // For a cell that went through a named face, its source. The cell's other faces then stand in for that one.
  const doors = new Map<number, number>();
  const hostOf = (cell: number): number => (hosts.has(cell) ? hostOf(hosts.get(cell) as number) : cell);
  let thickest = 0;
  for (const [cell, { area, faces }] of outlinesOf(draft, faults, unit)) {
    const thickness = (4 * (volumes[cell] / unit / unit)) / area;
    if (thickness > reach) continue;
    let [best, host, source] = [-1, cell, 0];
    for (const [id, size] of faces) {
      const face = draft.face(id);
      const beyond = hostOf(face.back) === cell ? hostOf(face.front) : hostOf(face.back);
      const score = isGrouped[face.source] || beyond === NO_CELL ? NAMED_WEIGHT * size : size;
      if (beyond !== cell && score > best) [best, host, source] = [score, beyond, face.source];
    }
    if (host === cell) continue;
    hosts.set(cell, host);
    if (host !== NO_CELL) volumes[host] += volumes[cell];
    thickest = Math.max(thickest, thickness || 0);
    if (isGrouped[source]) doors.set(cell, source);
    for (const id of faces.keys()) draft.set(id, draft.face(id));
  }
  const doorOf = (cell?: number): number | undefined =>
    cell === undefined ? cell : (doors.get(cell) ?? doorOf(hosts.get(cell)));
  for (const [id, { loop, back, front, source }] of draft.edited) {
    const heir = isGrouped[source] ? source : (doorOf(back) ?? doorOf(front) ?? source);
    draft.set(id, { loop, back: hostOf(back), front: hostOf(front), source: heir });
  }
  return thickest;
}

/** Of the faulty cells that the search saw whole. */
function outlinesOf(
  { stage }: Draft,
  { surface, pairs, hollow, whole }: CellFaults,
  unit: number,
): Map<number, Outline> {
  const { owner, neighbour } = stage.mesh;
  const { mesh, faceOf } = surface;
  const outlines = new Map<number, Outline>();
  const begin = (cell: number): void => {
    if (cell !== NO_CELL && whole[cell] && !outlines.has(cell)) outlines.set(cell, { area: 0, faces: new Map() });
  };
  hollow.forEach(begin);
  for (const t of pairs) [owner[faceOf[t]], neighbour[faceOf[t]]].forEach(begin);
  const add = (outline: Outline | undefined, t: number): void => {
    if (!outline) return;
    const area = doubledArea(mesh.positions, mesh.triangles, t, unit);
    outline.area += area;
    outline.faces.set(faceOf[t], area + (outline.faces.get(faceOf[t]) ?? 0));
  };
  for (let t = 0; t < faceOf.length; t++) {
    add(outlines.get(owner[faceOf[t]]), t);
    add(outlines.get(neighbour[faceOf[t]]), t);
  }
  return outlines;
}
