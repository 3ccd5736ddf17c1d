/** The defects that are chains of edges. */
import { leadsRing, nextInTriangle, triangleOf } from '../mesh/edge-rings';
import { distanceBetween } from '../mesh/measures';
import type { Draft } from '../repair/draft';
import { isPlainEdge } from '../repair/sheets';
import { groupsOf } from '../runtime/buckets';
import { UnionFind } from '../runtime/union-find';
import { type Candidate, type Flaw, frameOfVertices, outlined, sumOver } from './places';

/** It keeps to the draft as it is now, whatever is done to that later. */
export function chainOf(draft: Draft, flaw: Flaw, halfEdges: readonly number[]): Candidate {
  const { positions, corners, sources } = draft;
  const endsOf = (h: number): number[] => [corners[h], corners[nextInTriangle(h)]];
  return {
    size: sumOver(halfEdges, (h) => distanceBetween(positions, corners[h], corners[nextInTriangle(h)])),
    place: () => ({
      flaw,
      members: halfEdges.length,
      triangle: sources[triangleOf(halfEdges[0])],
      ...outlined(frameOfVertices(draft), halfEdges.flatMap(endsOf)),
    }),
  };
}

/** Edges that meet in a vertex are one chain. */
export function chainsOf(draft: Draft, flaw: Flaw, halfEdges: readonly number[]): Candidate[] {
  if (halfEdges.length === 0) return [];
  const { positions, corners, arena } = draft;
  const sets = new UnionFind(arena.take(Int32Array, positions.length / 3));
  for (const h of halfEdges) sets.join(corners[h], corners[nextInTriangle(h)]);
  const starts = Int32Array.from(halfEdges, (h) => corners[h]);
  return groupsOf(starts, sets, arena).map((group) =>
    chainOf(
      draft,
      flaw,
      Array.from(group, (i) => halfEdges[i]),
    ),
  );
}

/** For each edge with more than two faces, the half-edge of the last, which is the likeliest to be one too many. */
export function nonManifoldEdges(rings: Int32Array): number[] {
  const found: number[] = [];
  for (let h = 0; h < rings.length; h++) if (rings[rings[h]] !== h && leadsRing(rings, h)) found.push(h);
  return found;
}

/** A loop of leaks with two faces at each edge is no hole: there a one-sided surface meets its own back. */
export function isTwist({ rings }: Draft, loop: readonly number[]): boolean {
  return loop.every((h) => isPlainEdge(rings, h));
}
