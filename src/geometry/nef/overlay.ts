/** The arrangement of closed pieces, with every cell, face, edge and vertex as an item that can carry a mark. */
import { searchOperands } from '../arrangement/arrangement';
import { turnInView } from '../arrangement/contact';
import { cutIntoFaces, type Faces } from '../arrangement/faces';
import type { Findings } from '../arrangement/find-contacts';
import { type Soup, soupOf } from '../arrangement/soup';
import type { Winding, Windings } from '../arrangement/windings';
import { complexOf } from '../complex/complex';
import { type FlatFaces, facesOfTriangles, type Space } from '../complex/flat-faces';
import { edgeRingsOf, triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { type Context, singleThreadContext } from '../runtime/context';
import { TupleTable } from '../runtime/tuple-table';
import type { ClosedPiece } from './pieces';

/** Items are numbered in that order: cells, faces, edges, vertices. Cell 0 reaches to infinity. */
export interface Overlay extends Space {
  pieces: readonly ClosedPiece[];
  soup: Soup;
  nearlyFlush: Findings['nearlyFlush'];
  /** Triangles whose normals' first component that is not zero is positive. Their labels are the `Winding`s of the pieces on them. */
  faces: FlatFaces;
  /** For each half-face, its cell. */
  sides: Int32Array;
  edges: TupleTable;
  /** For each side of a triangle, its edge. */
  edgeAt: Int32Array;
  windings: Windings;
  /** For each cell, how often the solids wind round it. */
  cellWindings: Int32Array;
  firstFace: number;
  firstEdge: number;
  firstVertex: number;
  itemCount: number;
}

/** Rational vertices cannot go to other threads. */
export function contextFor({ rational }: Soup, context: Context): Context {
  return rational ? { ...context, map: singleThreadContext(context.arena).map } : context;
}

export function overlayOf(pieces: readonly ClosedPiece[], outer: Context): Overlay {
  const { arena } = outer;
  const meshes = pieces.map(({ mesh }) => mesh);
  const soup = soupOf(meshes, arena);
  const context = contextFor(soup, outer);
  turnSheetsUp(soup, pieces);
  const everywhere = pieces.map(() => true);
  const { contacts, nearlyFlush } = searchOperands(soup, everywhere, context);
  context.progress('Cutting', 0.35);
  const cut = cutIntoFaces(soup, ringsOf(soup, pieces, arena), contacts, context);
  context.progress('Classifying', 0.5);
  const faces = upwardFaces(soup, cut, arena);
  const space = { points: cut.points, exponent: soup.exponent, firstFarPoint: soup.firstFarVertex };
  const everything = { sides: arena.filled(Int32Array, 2 * faces.planes.length), count: 1, unbounded: 0 };
  const { sides, regions } = complexOf(space, faces, everything, arena);
  const edges = new TupleTable(2);
  edges.reset(faces.tails.length >> 1);
  const edgeAt = arena.take(Int32Array, faces.tails.length);
  for (let h = 0; h < edgeAt.length; h++) edgeAt[h] = edges.idOfEdge(faces.tails[h], faces.heads[h]);
  const firstFace = regions.length;
  const firstEdge = firstFace + faces.planes.length;
  const firstVertex = firstEdge + edges.count;
  const numbering = { firstFace, firstEdge, firstVertex, itemCount: firstVertex + cut.points.count };
  const overlay = {
    ...space,
    ...numbering,
    pieces,
    soup,
    nearlyFlush,
    faces,
    sides,
    edges,
    edgeAt,
    windings: cut.windings,
  };
  return { ...overlay, cellWindings: arena.scope(() => windingsOfCells(overlay, arena)) };
}

function facesUp(soup: Soup, t: number): boolean {
  return (turnInView(soup, t, 0) || turnInView(soup, t, 1) || turnInView(soup, t, 2)) > 0;
}

/** Triangles in one plane then all face one way, so that no two of a sheet cancel. */
function turnSheetsUp(soup: Soup, pieces: readonly ClosedPiece[]): void {
  const { triangles, facings, operands } = soup;
  for (let t = 0; t < facings.length; t++) {
    if (pieces[operands[t]].kind === 'solid' || facesUp(soup, t)) continue;
    [triangles[3 * t + 1], triangles[3 * t + 2]] = [triangles[3 * t + 2], triangles[3 * t + 1]];
    facings[t] ^= 1;
  }
}

/** Cutting dissolves the edge between two flat neighbours, so triangles that carry wires are not neighbours. */
function ringsOf({ triangles, positions, operands }: Soup, pieces: readonly ClosedPiece[], arena: Arena): Int32Array {
  const rings = edgeRingsOf(triangles, positions.length / 3, arena);
  for (let h = 0; h < rings.length; h++) {
    const other = rings[h];
    if (pieces[operands[triangleOf(h)]].kind !== 'wires' || rings[other] !== h) continue;
    rings[other] = other;
    rings[h] = h;
  }
  return rings;
}

function upwardFaces(soup: Soup, cut: Faces, arena: Arena): FlatFaces {
  const count = cut.jumps.reduce((sum, jump) => sum + +(jump !== 0), 0);
  const corners = arena.take(Int32Array, 3 * count);
  const planes = arena.take(Int32Array, count);
  const jumps = arena.take(Int32Array, count);
  for (let from = 0, to = 0; to < count; from++) {
    if (cut.jumps[from] === 0) continue;
    const plane = cut.planes[from];
    const isUp = plane < 0 ? !facesUp(soup, ~plane) : facesUp(soup, plane);
    corners[3 * to] = cut.corners[3 * from];
    corners[3 * to + 1] = cut.corners[3 * from + (isUp ? 1 : 2)];
    corners[3 * to + 2] = cut.corners[3 * from + (isUp ? 2 : 1)];
    planes[to] = isUp ? plane : ~plane;
    jumps[to++] = isUp ? cut.jumps[from] : -cut.jumps[from];
  }
  return facesOfTriangles(corners, planes, jumps);
}

/** Handed on from the outermost cell, through one face for each cell. */
function windingsOfCells(overlay: Omit<Overlay, 'cellWindings'>, arena: Arena): Int32Array {
  const { sides, faces, windings, pieces, firstFace } = overlay;
  const walls = bucketsOf(sides, firstFace, arena);
  const cellWindings = new Int32Array(firstFace);
  const isSolid = (piece: number): boolean => pieces[piece].kind === 'solid';
  const reached = new Set([0]);
  for (const cell of reached) {
    for (const half of bucket(walls, cell)) {
      const beyond = sides[half ^ 1];
      if (reached.has(beyond)) continue;
      const jump: Winding = windings.restricted(faces.labels[half >> 1], isSolid);
      cellWindings[beyond] = windings.add(cellWindings[cell], half & 1 ? jump : 0 - jump);
      reached.add(beyond);
    }
  }
  return cellWindings;
}
