import type { Tracked } from '../boolean/tracked-mesh';
import { crossLength } from '../mesh/measures';
import type { Arena } from '../runtime/arena';
import { UnionFind } from '../runtime/union-find';
import { isSuspect } from './faults';

/**
 * Whether some connected set of moved triangles holds less volume than its move can sweep. Such a sliver may have
 * turned inside out without crossing anything, which only the winding numbers can tell.
 */
export function hasSliver({ mesh: { positions: p, triangles }, moved, shifts }: Tracked, arena: Arena): boolean {
  const sets = new UnionFind(arena.take(Int32Array, moved.length));
  const suspects = arena.take(Int32Array, triangles.length / 3);
  let count = 0;
  for (let t = 0; t < suspects.length; t++) {
    if (!isSuspect(triangles, moved, t)) continue;
    sets.join(triangles[3 * t], triangles[3 * t + 1]);
    sets.join(triangles[3 * t], triangles[3 * t + 2]);
    suspects[count++] = t;
  }
  // At each set's root: six times its volume about that vertex, and a bound on what moving and summing can change.
  const volumes = arena.filled(Float64Array, moved.length);
  const doubts = arena.filled(Float64Array, moved.length);
  for (let i = 0; i < count; i++) {
    const a = triangles[3 * suspects[i]];
    const b = triangles[3 * suspects[i] + 1];
    const c = triangles[3 * suspects[i] + 2];
    const root = sets.find(a);
    const bx = p[3 * b] - p[3 * a];
    const by = p[3 * b + 1] - p[3 * a + 1];
    const bz = p[3 * b + 2] - p[3 * a + 2];
    const cx = p[3 * c] - p[3 * a];
    const cy = p[3 * c + 1] - p[3 * a + 1];
    const cz = p[3 * c + 2] - p[3 * a + 2];
    const x = p[3 * a] - p[3 * root];
    const y = p[3 * a + 1] - p[3 * root + 1];
    const z = p[3 * a + 2] - p[3 * root + 2];
    volumes[root] += x * (by * cz - bz * cy) + y * (bz * cx - bx * cz) + z * (bx * cy - by * cx);
    const shift = shifts[a] + shifts[b] + shifts[c];
    const sides = Math.abs(bx) + Math.abs(by) + Math.abs(bz) + Math.abs(cx) + Math.abs(cy) + Math.abs(cz);
    doubts[root] += 4 * shift * (crossLength(bx, by, bz, cx, cy, cz) + shift * sides);
    doubts[root] += 2 ** -50 * sides * sides * (Math.abs(x) + Math.abs(y) + Math.abs(z));
  }
  for (let v = 0; v < volumes.length; v++) if (doubts[v] > Math.abs(volumes[v])) return true;
  return false;
}
