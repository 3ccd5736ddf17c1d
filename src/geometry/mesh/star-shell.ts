/**
 * A proof, in one pass and without any search, that a surface is a single outward shell which does not touch itself.
 * If a closed surface shows a point only the backs of its triangles, every ray from there passes through it equally
 * often. If one ray does so once, all do.
 */
import { orient2d, orient3d } from '../exact/orientation';
import type { Arena } from '../runtime/arena';
import { type Corners, edgeRingsOf, twinOf } from './edge-rings';
import type { SurfaceMesh, Vec3 } from './surface-mesh';

/** Whether each edge has two triangles, which walk it in opposite directions. Vertices count by their ids. */
export function hasPairedEdges({ positions, triangles }: SurfaceMesh, arena: Arena): boolean {
  return arena.scope(() => {
    const rings = edgeRingsOf(triangles, positions.length / 3, arena);
    for (let h = 0; h < triangles.length; h++) if (twinOf(triangles, rings, h) < 0) return false;
    return true;
  });
}

/** The positions with one more vertex at the end, in the arena. */
export function withVertex(positions: Float64Array, vertex: Vec3, arena: Arena): Float64Array {
  const all = arena.take(Float64Array, positions.length + 3);
  all.set(positions);
  all.set(vertex, positions.length);
  return all;
}

/** Seen from above, whether the centre is to the left of an edge once it is moved by an infinitely small (ε, ε²). */
function passesOnLeft(p: Float64Array, from: number, to: number, centre: number): boolean {
  return (orient2d(p, from, to, centre, 0, 1) || p[3 * from + 1] - p[3 * to + 1] || p[3 * to] - p[3 * from]) > 0;
}

function sheetsAbove(p: Float64Array, corners: Corners, centre: number): number {
  const y = p[3 * centre + 1];
  let sheets = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    const beyond = p[3 * a + 1] > y;
    if (beyond === p[3 * b + 1] > y && beyond === p[3 * c + 1] > y) continue;
    if (passesOnLeft(p, a, b, centre) && passesOnLeft(p, b, c, centre) && passesOnLeft(p, c, a, centre)) sheets++;
  }
  return sheets;
}

/** The proof, for a closed surface and a centre that is known to lie strictly behind all its triangles. */
export function wrapsOnce({ positions, triangles }: SurfaceMesh, centre: Vec3, arena: Arena): boolean {
  return arena.scope(() => sheetsAbove(withVertex(positions, centre, arena), triangles, positions.length / 3) === 1);
}

/** The proof, for a closed surface and any centre. */
export function isStarShell({ positions, triangles }: SurfaceMesh, centre: Vec3, arena: Arena): boolean {
  return arena.scope(() => {
    const p = withVertex(positions, centre, arena);
    const last = positions.length / 3;
    for (let at = 0; at < triangles.length; at += 3)
      if (orient3d(p, triangles[at], triangles[at + 1], triangles[at + 2], last) >= 0) return false;
    return sheetsAbove(p, triangles, last) === 1;
  });
}
