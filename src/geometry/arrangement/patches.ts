import { leadsRing, linkEdgeRings, triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import type { Faces } from './faces';

/** A patch is a set of faces, joined by plain edges, with the same windings in front and the same behind. */
export interface Patches {
  /** For each face, its patch; −1 for a triangle that was replaced. */
  patchOf: Int32Array;
  /** For each patch, its lowest face. */
  firstFaces: Int32Array;
  /** The edge rings of the faces. */
  rings: Int32Array;
  /** One half-edge of each edge that is not plain: there patches meet or end. */
  junctions: Int32Array;
}

export function patchesOf(faces: Faces, soupRings: Int32Array, arena: Arena): Patches {
  const rings = arena.take(Int32Array, faces.corners.length);
  rings.set(soupRings);
  arena.scope(() =>
    linkEdgeRings(faces.corners, faces.points.count, rings, arena, changedHalfEdges(faces, soupRings, arena)),
  );
  const patchOf = arena.filled(Int32Array, faces.jumps.length, -1);
  return { patchOf, rings, ...arena.scope(() => floodAll(faces, rings, patchOf, arena)) };
}

function floodAll(
  faces: Faces,
  rings: Int32Array,
  patchOf: Int32Array,
  arena: Arena,
): Pick<Patches, 'firstFaces' | 'junctions'> {
  const { jumps } = faces;
  const firstFaces = new IntList();
  const junctions = new IntList();
  const queue = arena.take(Int32Array, patchOf.length + 1);
  for (let face = 0; face < patchOf.length; face++) {
    if (patchOf[face] >= 0 || jumps[face] === 0) continue;
    patchOf[face] = firstFaces.length;
    firstFaces.push(face);
    flood(faces, rings, patchOf, face, queue, junctions);
  }
  return { firstFaces: firstFaces.view(), junctions: junctions.view() };
}

/** The half-edges of the pieces, and of untouched triangles where a piece may be on the same edge. */
function changedHalfEdges({ jumps, firstPiece, corners }: Faces, soupRings: Int32Array, arena: Arena): Int32Array {
  const changed = arena.filled(Uint8Array, soupRings.length);
  for (let t = 0; t < firstPiece; t++) {
    if (jumps[t] !== 0) continue;
    for (let start = 3 * t; start < 3 * t + 3; start++) {
      for (let h = start; !changed[h]; h = soupRings[h]) changed[h] = 1;
    }
  }
  const chosen = arena.take(Int32Array, corners.length);
  let count = 0;
  for (let h = 0; h < changed.length; h++) if (changed[h] && jumps[triangleOf(h)] !== 0) chosen[count++] = h;
  for (let h = changed.length; h < corners.length; h++) chosen[count++] = h;
  return chosen.subarray(0, count);
}

function flood(
  { corners, jumps }: Faces,
  rings: Int32Array,
  patchOf: Int32Array,
  seed: number,
  queue: Int32Array,
  junctions: IntList,
): void {
  const patch = patchOf[seed];
  const jump = jumps[seed];
  queue[0] = seed;
  for (let next = 0, size = 1; next < size; next++) {
    const face = queue[next];
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const other = rings[h];
      const neighbour = triangleOf(other);
      if (rings[other] !== h || corners[other] === corners[h] || jumps[neighbour] !== jump) {
        if (leadsRing(rings, h)) junctions.push(h);
      } else {
        // Without a branch: the neighbour stays in the queue only if it had no patch.
        queue[size] = neighbour;
        size += patchOf[neighbour] >>> 31;
        patchOf[neighbour] = patch;
      }
    }
  }
}
