/**
 * What moving some points has done to a valid cell mesh. If no two faces of a cell meet where they should not, nor two
 * of the boundary, and each volume is positive, then the cells still fill their region once. So only the cells at those
 * points are searched, and the boundary near them.
 */
import { type FaceSurface, surfaceOfFaces } from '../cells/boundary-surface';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { faultyPairs } from '../mend/faults';
import { type Bounds, boundsOf, type SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { bucketsOf, sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { Occupancy } from '../search/occupancy';
import { CellSurface } from './cell-surface';

export interface CellFaults {
  /** The faces that were searched. */
  surface: FaceSurface;
  /** 1 for each cell that has a suspect point. All its faces were searched. */
  whole: Uint8Array;
  /** Two of its triangles for each contact, and the same one twice if it has no area. */
  pairs: Int32Array;
  /** The cells whose volume is not positive, or lies only in the warp of two or three faces. */
  hollow: Int32Array;
}

export function faultCount({ pairs, hollow }: CellFaults): number {
  return pairs.length / 2 + hollow.length;
}

/**
 * `suspects` is 1 for each point that has moved. Once a mesh `isEdited`, a cell may have a lobe that is inside out, and
 * only its contacts with other cells show that.
 */
export function cellFaults(
  mesh: CellMesh,
  suspects: Uint8Array,
  isEdited: boolean,
  context: Context,
  abutting?: Uint8Array,
): CellFaults {
  const { arena } = context;
  return arena.scope(() => {
    const isSuspect = suspectFaces(mesh, suspects, arena);
    const cells = cellsAt(mesh, isSuspect);
    const surface = surfaceOfFaces(mesh, facesToSearch(mesh, isSuspect, cells, arena));
    const { doubtful, hollow } = lookAtCells(mesh, surface, cells, arena);
    const moved = movedVertices(surface, suspects, isSuspect, arena);
    const searched = isEdited ? sequence(surface.faceOf.length, arena) : doubtful;
    const pairs = pairsAmong(searched, surface.mesh, moved, context);
    return {
      surface,
      whole: cells,
      pairs: abutting ? withoutAbutments(pairs, mesh, surface, abutting) : pairs,
      hollow,
    };
  });
}

/** Where the input met itself, only the contacts within one cell count. */
function withoutAbutments(
  pairs: Int32Array,
  { owner, neighbour }: CellMesh,
  { faceOf }: FaceSurface,
  abutting: Uint8Array,
): Int32Array {
  const cellsOf = (t: number): number[] => [owner[faceOf[t]], neighbour[faceOf[t]]].filter((cell) => cell !== NO_CELL);
  const isExcused = (cells: number[]): boolean => cells.reduce((sum, cell) => sum + abutting[cell], 0) >= cells.length;
  return pairs.filter((_, at) => {
    const [own, others] = [cellsOf(pairs[at]), cellsOf(pairs[at ^ 1])];
    return own.some((cell) => others.includes(cell)) || !(isExcused(own) || isExcused(others));
  });
}

/** `doubtful` are the triangles that are left to search. */
function lookAtCells(
  { owner, neighbour, cellCount }: CellMesh,
  { mesh, faceOf }: FaceSurface,
  cells: Uint8Array,
  arena: Arena,
): { doubtful: Int32Array; hollow: Int32Array } {
  const marks = arena.take(Uint8Array, faceOf.length);
  const faceCounts = arena.filled(Int32Array, cellCount);
  const sides = arena.take(Int32Array, 2 * faceOf.length);
  for (let t = 0; t < faceOf.length; t++) {
    sides[2 * t] = owner[faceOf[t]];
    sides[2 * t + 1] = neighbour[faceOf[t]];
    marks[t] = +(neighbour[faceOf[t]] === NO_CELL);
    if (faceOf[t] === faceOf[t - 1]) continue;
    faceCounts[sides[2 * t]]++;
    if (!marks[t]) faceCounts[sides[2 * t + 1]]++;
  }
  const surface = new CellSurface(mesh, bucketsOf(sides, cellCount, arena), arena);
  const [doubtful, hollow] = [new IntList(), new IntList()];
  for (let cell = 0; cell < cellCount; cell++) {
    if (!cells[cell]) continue;
    surface.load(cell);
    surface.markDoubtful(marks);
    if (faceCounts[cell] < 4 || !surface.hasPositiveVolume()) hollow.push(cell);
  }
  for (let t = 0; t < marks.length; t++) if (marks[t]) doubtful.push(t);
  return { doubtful: doubtful.view(), hollow: hollow.view() };
}

function pairsAmong(chosen: Int32Array, mesh: SurfaceMesh, moved: Uint8Array, context: Context): Int32Array {
  if (chosen.length === 0) return chosen;
  const triangles = context.arena.take(Uint32Array, 3 * chosen.length);
  for (let i = 0; i < chosen.length; i++)
    for (let k = 0; k < 3; k++) triangles[3 * i + k] = mesh.triangles[3 * chosen[i] + k];
  return faultyPairs({ positions: mesh.positions, triangles }, moved, context).map((i) => chosen[i]);
}

function suspectFaces({ faces: { starts, corners }, owner }: CellMesh, suspects: Uint8Array, arena: Arena): Uint8Array {
  const isSuspect = arena.take(Uint8Array, owner.length);
  for (let face = 0; face < owner.length; face++) {
    let any = 0;
    for (let at = starts[face]; at < starts[face + 1]; at++) any |= suspects[corners[at]];
    isSuspect[face] = any;
  }
  return isSuspect;
}

function cellsAt({ owner, neighbour, cellCount }: CellMesh, faces: Uint8Array): Uint8Array {
  const cells = new Uint8Array(cellCount);
  for (let face = 0; face < owner.length; face++) {
    if (!faces[face]) continue;
    cells[owner[face]] = 1;
    if (neighbour[face] !== NO_CELL) cells[neighbour[face]] = 1;
  }
  return cells;
}

function facesToSearch(mesh: CellMesh, isSuspect: Uint8Array, cells: Uint8Array, arena: Arena): Int32Array {
  const { positions, faces, owner, neighbour } = mesh;
  const { starts } = faces;
  const occupancy = new Occupancy(positions, faces.corners, boundsOf(positions) as Bounds, arena);
  for (let face = 0; face < owner.length; face++)
    if (isSuspect[face] && neighbour[face] === NO_CELL) occupancy.visitPolygon(starts[face], starts[face + 1], -1);
  const chosen = new IntList();
  for (let face = 0; face < owner.length; face++) {
    const other = neighbour[face];
    const isWanted =
      cells[owner[face]] ||
      (other === NO_CELL ? occupancy.visitPolygon(starts[face], starts[face + 1], 0) : cells[other]);
    if (isWanted) chosen.push(face);
  }
  return chosen.view();
}

/** The centre of a warped face moves with any of its corners. */
function movedVertices(
  { mesh: { triangles }, faceOf, pointOf }: FaceSurface,
  suspects: Uint8Array,
  isSuspect: Uint8Array,
  arena: Arena,
): Uint8Array {
  const moved = arena.take(Uint8Array, pointOf.length);
  for (let at = 0; at < triangles.length; at++) {
    const point = pointOf[triangles[at]];
    moved[triangles[at]] = point < 0 ? isSuspect[faceOf[(at / 3) | 0]] : suspects[point];
  }
  return moved;
}
