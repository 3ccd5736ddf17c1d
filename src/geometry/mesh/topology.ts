import type { Arena } from '../runtime/arena';
import { UnionFind } from '../runtime/union-find';
import { type Corners, edgeRingsOf, leadsRing, previousInTriangle, twinOf } from './edge-rings';

/** Whether a welded surface is an oriented 2-manifold, with or without a border: one fan at each vertex. */
export function isManifold(corners: Corners, vertexCount: number, arena: Arena): boolean {
  return arena.scope(() => {
    const rings = edgeRingsOf(corners, vertexCount, arena);
    const starts = arena.filled(Int32Array, vertexCount, -1);
    for (let h = 0; h < corners.length; h++) {
      if (rings[h] !== h && twinOf(corners, rings, h) < 0) return false;
      if (rings[h] === h || starts[corners[h]] < 0) starts[corners[h]] = h;
    }
    let reached = 0;
    for (let v = 0; v < vertexCount; v++) if (starts[v] >= 0) reached += fanSize(rings, starts[v]);
    return reached === corners.length;
  });
}

function fanSize(rings: Int32Array, start: number): number {
  for (let size = 1, h = start; ; size++) {
    const arriving = previousInTriangle(h);
    h = rings[arriving];
    if (h === arriving || h === start) return size;
  }
}

export interface Topology {
  vertices: number;
  /** Parts that are connected through vertices. */
  shells: number;
  /** Vertices − edges + triangles. */
  euler: number;
}

export function topologyOf(corners: Corners, rings: Int32Array, vertexCount: number, arena: Arena): Topology {
  return arena.scope(() => {
    const sets = new UnionFind(arena.take(Int32Array, vertexCount));
    const used = arena.filled(Uint8Array, vertexCount);
    let edges = 0;
    let joins = 0;
    for (let h = 0; h < corners.length; h++) {
      used[corners[h]] = 1;
      if (leadsRing(rings, h)) edges++;
    }
    for (let at = 0; at < corners.length; at += 3) {
      joins += Number(sets.join(corners[at], corners[at + 1])) + Number(sets.join(corners[at], corners[at + 2]));
    }
    const vertices = used.reduce((sum, one) => sum + one, 0);
    return { vertices, shells: vertices - joins, euler: vertices - edges + corners.length / 3 };
  });
}
