import type { Arena } from '../runtime/arena';

/** Half-edge 3t + k runs from corner k of triangle t to its next corner, so `corners[h]` is where it starts. */
export type Corners = Int32Array | Uint32Array;

export function nextInTriangle(halfEdge: number): number {
  return halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1;
}

export function previousInTriangle(halfEdge: number): number {
  return halfEdge % 3 === 0 ? halfEdge + 2 : halfEdge - 1;
}

export function triangleOf(halfEdge: number): number {
  return (halfEdge / 3) | 0;
}

/**
 * Links the half-edges that join the same two vertices, in either direction, into a ring: `rings[h]` is the next one.
 * A half-edge that is alone is its own next. Only the `chosen` half-edges, a rising list, take part if given.
 */
export function linkEdgeRings(
  corners: Corners,
  vertexCount: number,
  rings: Int32Array,
  arena: Arena,
  chosen?: Int32Array,
): void {
  arena.scope(() => {
    // First each half-edge joins a list at its lower vertex; `rings` holds the links.
    const heads = arena.filled(Int32Array, vertexCount, -1);
    const count = chosen ? chosen.length : corners.length;
    for (let i = 0; i < count; i++) {
      const h = chosen ? chosen[i] : i;
      const lower = Math.min(corners[h], corners[nextInTriangle(h)]);
      rings[h] = heads[lower];
      heads[lower] = h;
    }
    closeRings(corners, heads, rings, arena.filled(Int32Array, 2 * vertexCount, -1));
  });
}

/** `seen` holds for each upper vertex the lower vertex that last reached it, and by which half-edge. */
function closeRings(corners: Corners, heads: Int32Array, rings: Int32Array, seen: Int32Array): void {
  for (let lower = 0; lower < heads.length; lower++) {
    for (let h = heads[lower]; h >= 0; ) {
      const following = rings[h];
      const upper = corners[h] ^ corners[nextInTriangle(h)] ^ lower;
      if (seen[2 * upper] === lower) {
        const first = seen[2 * upper + 1];
        rings[h] = rings[first];
        rings[first] = h;
      } else {
        seen[2 * upper] = lower;
        seen[2 * upper + 1] = h;
        rings[h] = h;
      }
      h = following;
    }
  }
}

/** The rings of all half-edges, in the arena. */
export function edgeRingsOf(corners: Corners, vertexCount: number, arena: Arena): Int32Array {
  const rings = arena.take(Int32Array, corners.length);
  linkEdgeRings(corners, vertexCount, rings, arena);
  return rings;
}

/** The half-edge that runs back along `h`, if the edge has just these two; otherwise −1. */
export function twinOf(corners: Corners, rings: Int32Array, h: number): number {
  const other = rings[h];
  return rings[other] === h && corners[other] !== corners[h] ? other : -1;
}

/** True for one half-edge of each ring: `linkEdgeRings` makes a ring rise, apart from one step back. */
export function leadsRing(rings: Int32Array, h: number): boolean {
  return rings[h] <= h;
}
