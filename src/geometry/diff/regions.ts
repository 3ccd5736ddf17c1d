/** The separate pieces of a solid. Pieces that touch, if only in a point, are one. */
import type { Boundary } from '../boolean/boundary';
import { measureFaces } from '../boolean/measure';
import { Constructions } from '../exact/constructions';
import { timesPowerOfTwo } from '../exact/integers';
import { type Bounds, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { groupsOf } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { UnionFind } from '../runtime/union-find';
import { treeOf } from '../search/box-tree';
import { tourOf, WindingWalk } from '../search/winding-walk';

export interface Region {
  /** From the exact vertices, less its cavities. */
  volume: number;
  bounds: Bounds;
  /** A vertex of it. */
  near: Vec3;
}

/** Connected faces, in stored coordinates. The volume of a cavity is negative. */
interface Shell {
  faces: Int32Array;
  volume: number;
  bounds: Bounds;
  cavities: Int32Array[];
}

function volumeOf({ points, corners }: Boundary, shells: readonly Int32Array[], context: Context): number {
  return context.arena.scope(() => {
    const count = shells.reduce((sum, faces) => sum + faces.length, 0);
    const own = context.arena.take(Int32Array, 3 * count);
    let at = 0;
    for (const faces of shells) for (const face of faces) for (let k = 0; k < 3; k++) own[at++] = corners[3 * face + k];
    return measureFaces(points, own, 0, context).volume;
  });
}

function boundsOfFaces({ points, corners }: Boundary, faces: Int32Array): Bounds {
  const bounds: Bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const face of faces) {
    for (let i = 0; i < 9; i++) {
      const x = points.coordinate(corners[3 * face + ((i / 3) | 0)], i % 3);
      bounds[i % 3] = Math.min(bounds[i % 3], x);
      bounds[3 + (i % 3)] = Math.max(bounds[3 + (i % 3)], x);
    }
  }
  return bounds;
}

function shellsOf(boundary: Boundary, context: Context): Shell[] {
  const { points, corners, planes } = boundary;
  const sets = new UnionFind(context.arena.take(Int32Array, points.count));
  for (let h = 0; h < corners.length; h++) if (h % 3 > 0) sets.join(corners[h - 1], corners[h]);
  const firstCorners = planes.map((_, face) => corners[3 * face]);
  return groupsOf(firstCorners, sets, context.arena).map((faces) => ({
    faces,
    volume: volumeOf(boundary, [faces], context),
    bounds: boundsOfFaces(boundary, faces),
    cavities: [],
  }));
}

/** The boundary with each point at its nearest doubles. */
function nearestSurface({ points, corners }: Boundary): Constructions {
  const positions = new Float64Array(3 * points.count);
  for (let i = 0; i < positions.length; i++) positions[i] = points.coordinate((i / 3) | 0, i % 3);
  return new Constructions(positions, corners);
}

/** For each cavity, the first of the pieces that wind round it, or Infinity. */
function firstPiecesRound(
  boundary: Boundary,
  pieces: readonly Shell[],
  cavities: readonly Shell[],
  arena: Arena,
): number[] {
  const surface = nearestSurface(boundary);
  const { positions, triangles } = surface;
  const pieceOf = arena.filled(Int32Array, triangles.length / 3, -1);
  for (const [piece, { faces }] of pieces.entries()) for (const face of faces) pieceOf[face] = piece;
  const windings = arena.filled(Int32Array, pieces.length);
  // A tournament: the leaves are the pieces round the walk, and each node holds the lesser of its two children.
  const firsts = arena.filled(Float64Array, 2 * pieces.length, Infinity);
  const walk = new WindingWalk(surface, treeOf(positions, triangles, arena), (face, turns) => {
    const piece = pieceOf[face];
    if (piece < 0) return;
    windings[piece] += turns;
    let node = pieces.length + piece;
    firsts[node] = windings[piece] === 0 ? Infinity : piece;
    for (; node > 1; node >>= 1) firsts[node >> 1] = Math.min(firsts[node], firsts[node ^ 1]);
  });
  const vertices = cavities.map(({ faces }) => triangles[3 * faces[0]]);
  const owners = cavities.map(() => Infinity);
  for (const i of tourOf(vertices.length, (cavity, axis) => positions[3 * vertices[cavity] + axis], arena)) {
    walk.moveTo([...surface.vertex(vertices[i]), 1n], 0, 1);
    owners[i] = firsts[1];
  }
  return owners;
}

/** Gives each cavity to the smallest piece round it. Where a wall is too thin for doubles, the boxes decide. */
function assignCavities(boundary: Boundary, rising: readonly Shell[], cavities: readonly Shell[], arena: Arena): void {
  const owners = rising.length > 1 && cavities.length > 0 ? firstPiecesRound(boundary, rising, cavities, arena) : [];
  cavities.forEach(({ bounds: inner, faces }, i) => {
    const holds = ({ bounds }: Shell): boolean => bounds.every((x, k) => (k < 3 ? x <= inner[k] : x >= inner[k]));
    (rising[owners[i]] ?? rising.find(holds))?.cavities.push(faces);
  });
}

/** The largest first. */
export function regionsOf(boundary: Boundary, context: Context): Region[] {
  const { soup, points, corners } = boundary;
  const scale = 2 ** soup.exponent;
  return context.arena.scope(() => {
    const shells = shellsOf(boundary, context).sort((a, b) => (a.volume || 0) - (b.volume || 0));
    const cavities = shells.filter(({ volume }) => volume < 0);
    const pieces = shells.slice(cavities.length);
    assignCavities(boundary, pieces, cavities, context.arena);
    for (const piece of pieces) {
      if (piece.cavities.length > 0) piece.volume = volumeOf(boundary, [piece.faces, ...piece.cavities], context);
    }
    return pieces
      .sort((a, b) => (b.volume || 0) - (a.volume || 0))
      .map(({ faces, volume, bounds }) => ({
        volume: timesPowerOfTwo(volume, 3 * soup.exponent) || Number.NaN,
        bounds: bounds.map((x) => x * scale) as Bounds,
        near: mapAxes((axis) => scale * points.coordinate(corners[3 * faces[0]], axis)),
      }));
  });
}
