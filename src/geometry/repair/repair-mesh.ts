/** From any surface to a valid solid: close it, then take what the inside rule gives. */
import { triangleOfPlane } from '../arrangement/faces';
import { truePosition } from '../arrangement/soup';
import { type Boundary, boundaryOf } from '../boolean/boundary';
import { needlessVertices } from '../boolean/needless-vertices';
import { linkedSoupOf, resolveOperands } from '../boolean/operands';
import { type Finishing, resultOf, type SolidResult } from '../boolean/result';
import { inAny } from '../boolean/rules';
import { inFloats } from '../boolean/tracked-mesh';
import { type SurfaceMesh, type Vec3, vertexAt } from '../mesh/surface-mesh';
import { Welder } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { type Change, noteEach } from './changes';
import { type ClosedSurface, closeSurface } from './close-surface';
import { NO_SOURCE } from './draft';
import { noteResolved } from './resolved-changes';

export interface Repairing extends Finishing {
  stitchDistance?: number;
}

/** Its `labels` are 1 for the triangles that fill holes, and otherwise 0. */
export interface Repaired extends SolidResult {
  changes: Change[];
  closed: ClosedSurface;
}

/** Null if the mesh has faces but they enclose nothing. */
export function repairMesh(mesh: SurfaceMesh, repairing: Repairing, context: Context): Repaired | null {
  const { arena } = context;
  context.progress('Closing', 0.05);
  const closed = closeSurface(mesh, { closeHoles: true, stitchDistance: repairing.stitchDistance }, context);
  const changes = [...spareVertices(mesh, arena), ...closed.changes];
  const resolved = resolveOperands({ ...linkedSoupOf([closed.mesh], arena), closings: [closed] }, false, context);
  noteResolved(changes, resolved);
  const boundary = boundaryOf(resolved.arrangement, inAny, arena);
  if (boundary.planes.length === 0 && mesh.triangles.length > 0) return null;
  const { soup, planes, operands: labels } = boundary;
  for (let face = 0; face < planes.length; face++) {
    labels[face] = closed.sources[soup.sources[triangleOfPlane(planes[face])]] === NO_SOURCE ? 1 : 0;
  }
  if (repairing.simplify) noteNeedless(changes, boundary, arena);
  const result = resultOf(boundary, repairing, context);
  if (changes.length > 0 || result.mended) return { ...result, changes, closed };
  // A clean mesh keeps even the order of its vertices.
  const own = { positions: mesh.positions.slice(), triangles: mesh.triangles.slice() };
  return { ...result, mesh: repairing.precision === 'float32' ? inFloats(own) : own, changes, closed };
}

function spareVertices({ positions: p, triangles }: SurfaceMesh, arena: Arena): Change[] {
  return arena.scope(() => {
    const changes: Change[] = [];
    const used = arena.filled(Uint8Array, p.length / 3);
    for (let h = 0; h < triangles.length; h++) used[triangles[h]] = 1;
    const welder = new Welder(arena.take(Float64Array, p.length), arena);
    const repeats = (v: number): boolean => {
      const known = welder.count;
      return used[v] === 1 && welder.add(p[3 * v], p[3 * v + 1], p[3 * v + 2]) < known;
    };
    const placeOf = (v: number): Vec3 => vertexAt(p, v);
    noteEach(changes, 'equal-vertices', used.length, repeats, placeOf);
    noteEach(changes, 'unused-vertices', used.length, (v) => used[v] === 0, placeOf);
    return changes;
  });
}

function noteNeedless(changes: Change[], boundary: Boundary, arena: Arena): void {
  arena.scope(() => {
    const { soup } = boundary;
    const marks = needlessVertices(boundary, true, arena);
    const placeOf = (v: number): Vec3 => truePosition(soup, v);
    if (marks) noteEach(changes, 'needless-vertices', soup.firstFarVertex, (v) => marks[v] > 0, placeOf);
  });
}
