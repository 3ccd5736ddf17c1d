/** Merges small cells with their neighbours. Only the faces between them go, so the mesh stays conforming. */
import { cellFacesOf } from '../cells/cell-faces';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { reverseLoop, selectLoops } from '../cells/loops';
import { newIdsOf } from '../cells/select-cells';
import { gathered, usedPoints } from '../cells/used-points';
import { cellCounts, type Grid } from '../mesh/grid';
import type { Arena } from '../runtime/arena';
import { sequence } from '../runtime/buckets';
import { IntList, lookedUp } from '../runtime/int-list';
import { TupleTable } from '../runtime/tuple-table';
import { UnionFind } from '../runtime/union-find';
import { type CutFigures, mapFigures, shareOfBox } from './cut-fields';
import { type Draft, NO_PATCH, PATCH_NAMES } from './draft';
import { type Least, leadersOf } from './small-cells';

const NO_SIDE = -1;

/** Which cells become one. A merged cell takes the place of its largest part. */
interface Merging {
  /** For each new cell, that part. */
  leaders: Int32Array;
  /** For each earlier cell, its new id. */
  ids: Int32Array;
  /** For each new cell, 1 if it has several parts. */
  isMerged: Uint8Array;
  /** The faces that stay. */
  faces: Int32Array;
}

/** `areas` has the area of each face. */
export function withSmallCellsMerged(draft: Draft, areas: Float64Array, grid: Grid, least: Least, arena: Arena): Draft {
  return arena.scope(() => {
    const merging = mergingOf(draft.mesh, leadersOf(draft, areas, least, arena), arena);
    const { mesh, shifts } = mergedMesh(draft, merging);
    const figures = summedFigures(draft.figures, merging, grid);
    addOpenAreas(figures, draft, merging, areas, grid);
    const voids = voidsOf(mesh, draft.voids, merging);
    return { mesh, shifts, voids, figures, patches: lookedUp(draft.patches, merging.faces) };
  });
}

function mergingOf({ owner, neighbour }: CellMesh, leaderOf: Int32Array, arena: Arena): Merging {
  const leaders = leaderOf.filter((leader, cell) => leader === cell);
  const places = newIdsOf(leaders, leaderOf.length);
  const ids = lookedUp(places, leaderOf);
  const isMerged = arena.filled(Uint8Array, leaders.length);
  for (let cell = 0; cell < ids.length; cell++) if (leaderOf[cell] !== cell) isMerged[ids[cell]] = 1;
  const stays = (face: number): boolean => neighbour[face] === NO_CELL || ids[owner[face]] !== ids[neighbour[face]];
  return { leaders, ids, isMerged, faces: sequence(owner.length, arena).filter(stays) };
}

/** The owner of a face is the lower cell again, and points within a merged cell are left out. */
function mergedMesh({ mesh, shifts }: Draft, merging: Merging): Pick<Draft, 'mesh' | 'shifts'> {
  const { ids, leaders } = merging;
  const faces = selectLoops(mesh.faces, merging.faces);
  const owner = lookedUp(ids, lookedUp(mesh.owner, merging.faces));
  const neighbour = lookedUp(mesh.neighbour, merging.faces);
  for (let face = 0; face < owner.length; face++) {
    if (neighbour[face] === NO_CELL) continue;
    neighbour[face] = ids[neighbour[face]];
    if (owner[face] < neighbour[face]) continue;
    [owner[face], neighbour[face]] = [neighbour[face], owner[face]];
    reverseLoop(faces, face);
  }
  const { corners } = faces;
  const { kept: points, numbers } = usedPoints(shifts.length, corners);
  for (let at = 0; at < corners.length; at++) corners[at] = numbers[corners[at]];
  return {
    mesh: {
      ...mesh,
      positions: gathered(mesh.positions, 3, points),
      faces,
      owner,
      neighbour,
      cellCount: leaders.length,
    },
    shifts: gathered(shifts, 1, points),
  };
}

/** The open areas of merged cells are left at 0. */
function summedFigures(parts: CutFigures, { leaders, ids, isMerged }: Merging, grid: Grid): CutFigures {
  const figures = mapFigures(parts, (values, size) => gathered(values, size, leaders));
  const { volume, centroid, wallVector } = figures;
  for (let part = 0; part < ids.length; part++) {
    const cell = ids[part];
    if (leaders[cell] === part) continue;
    volume[cell] += parts.volume[part];
    figures.cut[cell] ||= parts.cut[part];
    figures.wallArea[cell] += parts.wallArea[part];
    const weight = parts.volume[part] / volume[cell] || 0;
    for (let k = 0; k < 3; k++) {
      centroid[3 * cell + k] += weight * (parts.centroid[3 * part + k] - centroid[3 * cell + k]);
      wallVector[3 * cell + k] += parts.wallVector[3 * part + k];
    }
  }
  for (let cell = 0; cell < leaders.length; cell++) {
    if (!isMerged[cell]) continue;
    figures.alpha[cell] = shareOfBox(volume[cell], figures.box[cell], grid);
    for (const areas of [figures.openArea, ...figures.openSides]) areas[cell] = 0;
  }
  return figures;
}

/** Summed again from the faces that stay, since subtracting those that go would leave rounding in place of a 0. */
function addOpenAreas(figures: CutFigures, draft: Draft, merging: Merging, areas: Float64Array, grid: Grid): void {
  const { mesh, patches } = draft;
  const { box } = draft.figures;
  const [nx, ny, nz] = cellCounts(grid);
  const sideTowards = (step: number): number => {
    if (step === 0 || nx * ny * nz === 1) return NO_SIDE;
    return 2 * (+(Math.abs(step) >= nx) + +(Math.abs(step) >= nx * ny)) + +(step > 0);
  };
  const add = (part: number, side: number, area: number): void => {
    const cell = merging.ids[part];
    if (!merging.isMerged[cell]) return;
    figures.openArea[cell] += area;
    if (side !== NO_SIDE) figures.openSides[side][cell] += area;
  };
  for (const face of merging.faces) {
    const [owner, neighbour] = [mesh.owner[face], mesh.neighbour[face]];
    if (patches[face] === NO_PATCH) {
      add(owner, sideTowards(box[neighbour] - box[owner]), areas[face]);
      add(neighbour, sideTowards(box[owner] - box[neighbour]), areas[face]);
    } else if (patches[face] < PATCH_NAMES.length) add(owner, patches[face], areas[face]);
  }
}

/** Parts may close round a hollow. A cell is connected, so each set of faces that share edges, but one, is a void. */
function voidsOf(mesh: CellMesh, earlier: Int32Array, { ids, isMerged }: Merging): Int32Array {
  const voids = new IntList();
  for (const part of earlier) if (!isMerged[ids[part]]) voids.push(ids[part]);
  const { starts, sides } = cellFacesOf(mesh);
  const edges = new TupleTable(2);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (!isMerged[cell]) continue;
    const shells = shellCount(mesh, sides.subarray(starts[cell], starts[cell + 1]), edges);
    for (let shell = 1; shell < shells; shell++) voids.push(cell);
  }
  return voids.drain().sort();
}

function shellCount({ faces: { starts, corners } }: CellMesh, sides: Uint32Array, edges: TupleTable): number {
  const sets = new UnionFind(new Int32Array(sides.length));
  const firstUsers: number[] = [];
  let shells = sides.length;
  edges.reset(2 * sides.length);
  for (let i = 0; i < sides.length; i++) {
    const end = starts[(sides[i] >> 1) + 1];
    for (let at = starts[sides[i] >> 1], before = end - 1; at < end; before = at++) {
      const edge = edges.idOfEdge(corners[before], corners[at]);
      if (edge === firstUsers.length) firstUsers.push(i);
      else if (sets.join(firstUsers[edge], i)) shells--;
    }
  }
  return shells;
}
