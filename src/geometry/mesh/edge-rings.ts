import type { Arena } from '../runtime/arena';
import { lesser } from '../runtime/branchless';
import { accumulate } from '../runtime/buckets';

/** Half-edge 3t + k runs from corner k of triangle t to its next corner, so `corners[h]` is where it starts. */
export type Corners = Int32Array | Uint32Array;

export function nextInTriangle(halfEdge: number): number {
  return halfEdge + 1 - 3 * ((halfEdge % 3) >> 1);
}

export function previousInTriangle(halfEdge: number): number {
  return halfEdge - 1 + 3 * ((2 - (halfEdge % 3)) >> 1);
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
    const order = arena.take(Int32Array, chosen ? chosen.length : corners.length);
    const ends = arena.filled(Int32Array, vertexCount);
    if (chosen) findChosenLowerEnds(corners, chosen, rings, ends);
    else findLowerEnds(corners, rings, ends);
    accumulate(ends);
    sortByLowerEnd(rings, ends, order, chosen);
    closeRings(corners, order, rings, arena.filled(Int32Array, 2 * vertexCount, -1));
  });
}

/** Writes each half-edge's lower vertex to `lowerEnds`, and counts it there. */
function findLowerEnds(corners: Corners, lowerEnds: Int32Array, counts: Int32Array): void {
  for (let h = 0; h < corners.length; h += 3) {
    const a = corners[h] | 0;
    const b = corners[h + 1] | 0;
    const c = corners[h + 2] | 0;
    lowerEnds[h] = lesser(a, b);
    lowerEnds[h + 1] = lesser(b, c);
    lowerEnds[h + 2] = lesser(c, a);
    counts[lesser(a, b)]++;
    counts[lesser(b, c)]++;
    counts[lesser(c, a)]++;
  }
}

function findChosenLowerEnds(corners: Corners, chosen: Int32Array, lowerEnds: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < chosen.length; i++) {
    const h = chosen[i];
    lowerEnds[h] = lesser(corners[h], corners[nextInTriangle(h)]);
    counts[lowerEnds[h]]++;
  }
}

/** Those of one vertex come out falling. */
function sortByLowerEnd(lowerEnds: Int32Array, ends: Int32Array, order: Int32Array, chosen?: Int32Array): void {
  for (let i = 0; i < order.length; i++) {
    const h = chosen ? chosen[i] : i;
    order[--ends[lowerEnds[h]]] = h;
  }
}

/** `seen` holds for each upper vertex the lower vertex that last reached it, and by which half-edge. */
function closeRings(corners: Corners, order: Int32Array, rings: Int32Array, seen: Int32Array): void {
  for (let i = 0; i < order.length; i++) {
    const h = order[i];
    const lower = rings[h];
    const upper = corners[h] ^ corners[nextInTriangle(h)] ^ lower;
    // Without a branch: a half-edge that is the first of its edge goes in after itself.
    const first = h ^ ((h ^ seen[2 * upper + 1]) & (~(seen[2 * upper] - lower) >> 31));
    seen[2 * upper] = lower;
    seen[2 * upper + 1] = first;
    rings[h] = h;
    rings[h] = rings[first];
    rings[first] = h;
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

/**
 * The other half-edges of a ring, in the order in which a turn about `first` meets their faces. `turn` is +1 if the
 * second one's face is less than half a turn after the first one's, −1 if more, and 0 if they are in one plane.
 */
export function sortedRound(rings: Int32Array, first: number, turn: (from: number, to: number) => number): number[] {
  const others: { h: number; half: number }[] = [];
  for (let h = rings[first]; h !== first; h = rings[h]) others.push({ h, half: turn(first, h) });
  return others.sort((a, b) => b.half - a.half || turn(b.h, a.h)).map(({ h }) => h);
}
