import type { Arena } from '../runtime/arena';
import { type Buckets, bucketsOf } from '../runtime/buckets';
import { UnionFind } from '../runtime/union-find';
import { type Corners, leadsRing, nextInTriangle, previousInTriangle } from './edge-rings';

/** Whether a welded surface is an oriented 2-manifold, with or without a border: one fan at each vertex. */
export function isManifold(corners: Corners, vertexCount: number, arena: Arena): boolean {
  return arena.scope(() => hasSingleFans(corners, bucketsOf(corners, vertexCount, arena), arena));
}

/** Each triangle at a vertex leads from one neighbour to the next. One walk must take in all of these steps. */
function hasSingleFans(corners: Corners, { starts, items }: Buckets, arena: Arena): boolean {
  const onward = arena.take(Int32Array, starts.length);
  const owners = arena.filled(Int32Array, starts.length, -1);
  for (let vertex = 0; vertex + 1 < starts.length; vertex++) {
    const size = starts[vertex + 1] - starts[vertex];
    if (size === 0) continue;
    // All neighbours cancel out of it but the two ends of an open fan.
    let ends = 0;
    let first = 0;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      first = corners[nextInTriangle(items[i])];
      if (owners[first] === vertex) return false;
      owners[first] = vertex;
      onward[first] = corners[previousInTriangle(items[i])];
      ends ^= first ^ onward[first];
    }
    let at = first;
    let steps = 0;
    do at = onward[at];
    while (++steps < size && at !== first && owners[at] === vertex);
    if (ends === 0 ? at !== first || steps < size : !isOpenFan(onward, owners, vertex, at, ends, size)) return false;
  }
  return true;
}

function isOpenFan(
  onward: Int32Array,
  owners: Int32Array,
  vertex: number,
  last: number,
  ends: number,
  size: number,
): boolean {
  let at = last ^ ends;
  let steps = 0;
  for (; steps < size && owners[at] === vertex; steps++) at = onward[at];
  return steps === size && at === last && owners[last] !== vertex;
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
