import type { Tracked } from '../boolean/tracked-mesh';
import { orient3d } from '../exact/orientation';
import { edgeRingsOf, nextInTriangle, previousInTriangle, sortedRound, triangleOf } from '../mesh/edge-rings';
import { crossLength } from '../mesh/measures';
import type { Arena } from '../runtime/arena';
import { UnionFind } from '../runtime/union-find';
import { isSuspect } from './faults';

/** The triangles with a moved corner, and after them those that may share an edge with one. In the arena. */
function suspectsFirst({ mesh: { triangles }, moved }: Tracked, arena: Arena): { corners: Int32Array; count: number } {
  const corners = arena.take(Int32Array, triangles.length);
  const isNear = arena.filled(Uint8Array, moved.length);
  let end = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    if (!isSuspect(triangles, moved, at / 3)) continue;
    for (let h = at; h < at + 3; h++) {
      corners[end++] = triangles[h];
      isNear[triangles[h]] = 1;
    }
  }
  const count = end / 3;
  for (let at = 0; at < triangles.length; at += 3) {
    if (isNear[triangles[at]] + isNear[triangles[at + 1]] + isNear[triangles[at + 2]] < 2) continue;
    if (!isSuspect(triangles, moved, at / 3)) for (let h = at; h < at + 3; h++) corners[end++] = triangles[h];
  }
  return { corners: corners.subarray(0, end), count };
}

/** Round an edge of a solid, the faces lead in and out by turns. */
function alternatesRound(p: Float64Array, corners: Int32Array, rings: Int32Array, first: number): boolean {
  const apexOf = (h: number): number => corners[previousInTriangle(h)];
  const turn = (from: number, to: number): number =>
    orient3d(p, corners[first], corners[nextInTriangle(first)], apexOf(from), apexOf(to));
  return sortedRound(rings, first, turn).every((h, i) => (corners[h] === corners[first]) === (i % 2 === 1));
}

/**
 * Whether a sliver may have turned inside out without crossing anything, which only the winding numbers can tell. One
 * that shares an edge with other faces has then upset their order round it. Any other is a set of moved triangles,
 * joined by edges, that holds less volume than its move can sweep.
 */
export function hasSliver(tracked: Tracked, arena: Arena): boolean {
  const { positions: p } = tracked.mesh;
  const { corners, count } = suspectsFirst(tracked, arena);
  const rings = edgeRingsOf(corners, tracked.moved.length, arena);
  const sets = new UnionFind(arena.take(Int32Array, count));
  for (let h = 0; h < 3 * count; h++) {
    // A ring rises, so its suspects follow each other.
    const isLastSuspect = rings[h] <= h || rings[h] >= 3 * count;
    if (!isLastSuspect) sets.join(triangleOf(h), triangleOf(rings[h]));
    else if (rings[rings[h]] !== h && !alternatesRound(p, corners, rings, h)) return true;
  }
  return holdsTooLittle(tracked, corners.subarray(0, 3 * count), sets, arena);
}

function holdsTooLittle(
  { mesh: { positions: p }, shifts }: Tracked,
  corners: Int32Array,
  sets: UnionFind,
  arena: Arena,
): boolean {
  const count = corners.length / 3;
  // At each set's root: six times its volume about a corner of that triangle, and a bound on what moving and summing can change.
  const volumes = arena.filled(Float64Array, count);
  const doubts = arena.filled(Float64Array, count);
  for (let i = 0; i < count; i++) {
    const a = corners[3 * i];
    const b = corners[3 * i + 1];
    const c = corners[3 * i + 2];
    const root = sets.find(i);
    const origin = corners[3 * root];
    const bx = p[3 * b] - p[3 * a];
    const by = p[3 * b + 1] - p[3 * a + 1];
    const bz = p[3 * b + 2] - p[3 * a + 2];
    const cx = p[3 * c] - p[3 * a];
    const cy = p[3 * c + 1] - p[3 * a + 1];
    const cz = p[3 * c + 2] - p[3 * a + 2];
    const x = p[3 * a] - p[3 * origin];
    const y = p[3 * a + 1] - p[3 * origin + 1];
    const z = p[3 * a + 2] - p[3 * origin + 2];
    volumes[root] += x * (by * cz - bz * cy) + y * (bz * cx - bx * cz) + z * (bx * cy - by * cx);
    const shift = shifts[a] + shifts[b] + shifts[c];
    const sides = Math.abs(bx) + Math.abs(by) + Math.abs(bz) + Math.abs(cx) + Math.abs(cy) + Math.abs(cz);
    doubts[root] += 4 * shift * (crossLength(bx, by, bz, cx, cy, cz) + shift * sides);
    doubts[root] += 2 ** -50 * sides * sides * (Math.abs(x) + Math.abs(y) + Math.abs(z));
  }
  for (let v = 0; v < volumes.length; v++) if (doubts[v] > Math.abs(volumes[v])) return true;
  return false;
}
