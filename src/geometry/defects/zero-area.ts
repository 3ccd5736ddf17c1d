import type { Soup } from '../arrangement/soup';
import { distanceBetween } from '../mesh/measures';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { Welder } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import { groupsOf } from '../runtime/buckets';
import { UnionFind } from '../runtime/union-find';
import { type Candidate, frameOfVertices, outlined, sumOver } from './places';

/** The triangles that the soup of this one mesh left out. */
function leftOut({ triangles }: SurfaceMesh, { sources, facings }: Soup): number[] {
  const missing: number[] = [];
  for (let t = 0, kept = 0; 3 * t < triangles.length; t++) {
    if (kept < facings.length && sources[kept] === t) kept++;
    else missing.push(t);
  }
  return missing;
}

/** Faces that have a position in common are one place. */
export function zeroAreaFaces(mesh: SurfaceMesh, soup: Soup, arena: Arena): Candidate[] {
  const faces = leftOut(mesh, soup);
  const welder = new Welder(arena.take(Float64Array, 9 * faces.length), arena);
  const sets = new UnionFind(arena.take(Int32Array, 3 * faces.length));
  const corners = arena.take(Int32Array, 3 * faces.length);
  const scale = 2 ** -soup.exponent;
  for (let h = 0; h < corners.length; h++) {
    const at = 3 * mesh.triangles[3 * faces[(h / 3) | 0] + (h % 3)];
    corners[h] = welder.add(scale * mesh.positions[at], scale * mesh.positions[at + 1], scale * mesh.positions[at + 2]);
    if (h % 3 > 0) sets.join(corners[h - 1], corners[h]);
  }
  const { positions } = welder;
  const frame = frameOfVertices({ positions, exponent: soup.exponent });
  // Two sides cover a face that is a line.
  const sidesOf = (i: number): number[] => [0, 1, 1, 2].map((k) => corners[3 * i + k]);
  const lengthOf = (i: number): number =>
    sumOver([0, 1, 2], (k) => distanceBetween(positions, corners[3 * i + k], corners[3 * i + ((k + 1) % 3)]));
  const firstCorners = Int32Array.from(faces, (_, i) => corners[3 * i]);
  return groupsOf(firstCorners, sets, arena).map((group) => ({
    size: sumOver(group, lengthOf),
    place: () => ({
      flaw: 'zero-area',
      members: group.length,
      triangle: faces[group[0]],
      ...outlined(frame, Array.from(group).flatMap(sidesOf)),
    }),
  }));
}
