/** Which pieces of a surface hang together, and which of them enclose something, so that a section can fill them. */
import { edgeRingsOf, triangleOf } from '../geometry/mesh/edge-rings';
import { type Leak, leaksCancel, leaksOf } from '../geometry/mesh/leaks';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Arena } from '../geometry/runtime/arena';
import { UnionFind } from '../geometry/runtime/union-find';
import type { Shells } from './scene-types';

function numberShells({ positions, triangles }: SurfaceMesh): { ofVertex: Uint32Array; count: number } {
  const ofVertex = new Uint32Array(positions.length / 3);
  const sets = new UnionFind(new Int32Array(ofVertex.length));
  for (let at = 0; at < triangles.length; at += 3) {
    sets.join(triangles[at], triangles[at + 1]);
    sets.join(triangles[at], triangles[at + 2]);
  }
  let count = 0;
  for (let vertex = 0; vertex < ofVertex.length; vertex++) {
    // A set is named by its lowest member.
    const first = sets.find(vertex);
    ofVertex[vertex] = first === vertex ? count++ : ofVertex[first];
  }
  return { ofVertex, count };
}

/** 1 for each group whose leaks cancel. */
function closedGroups(
  mesh: SurfaceMesh,
  leaks: Leak[],
  count: number,
  groupOf: (corner: number) => number,
): Uint8Array {
  const ofGroup = new Map<number, Leak[]>();
  for (const leak of leaks) {
    const group = groupOf(leak.halfEdge);
    if (!ofGroup.get(group)?.push(leak)) ofGroup.set(group, [leak]);
  }
  const closed = new Uint8Array(count).fill(1);
  for (const [group, own] of ofGroup) closed[group] = Number(leaksCancel(mesh.positions, mesh.triangles, own));
  return closed;
}

/** The triangles are sorted by class, and `classSizes` says how many each has. */
export function shellsOf(mesh: SurfaceMesh, classSizes: number[]): { shells: Shells; closedClasses: Uint8Array } {
  const { triangles } = mesh;
  const { ofVertex, count } = numberShells(mesh);
  const rings = edgeRingsOf(triangles, ofVertex.length, new Arena());
  const closed = closedGroups(mesh, leaksOf(triangles, rings), count, (corner) => ofVertex[triangles[corner]]);
  const shells = { ofVertex: count > 1 ? ofVertex : new Uint32Array(), closed };
  if (classSizes.length === 0) return { shells, closedClasses: new Uint8Array() };
  const classIds = new Int32Array(triangles.length / 3);
  for (let id = 0, start = 0; id < classSizes.length; start += classSizes[id++])
    classIds.fill(id, start, start + classSizes[id]);
  const leaks = leaksOf(triangles, rings, classIds);
  return { shells, closedClasses: closedGroups(mesh, leaks, classSizes.length, (h) => classIds[triangleOf(h)]) };
}
