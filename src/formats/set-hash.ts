import type { NefSet } from '../geometry/nef/nef-set';
import { checksumOf } from './checksum';

/** Users keep these hashes, and saved sets are checked against them, so what goes into them must never change. */
function* partsOf({
  labels,
  points,
  frame,
  vertices,
  edges,
  facets,
  volumes,
}: NefSet): Generator<ArrayBufferView | string> {
  const arrays = [
    ...[points.positions, vertices.marks, vertices.hosts, edges.ends, edges.marks, edges.hosts],
    ...[facets.starts, facets.tails, facets.heads, facets.marks, facets.sides, volumes],
  ];
  yield JSON.stringify([labels, arrays.map(({ length }) => length)]);
  yield* arrays;
  for (const [vertex, point] of (points.exact ?? []).entries()) if (point) yield `${vertex}:${point};`;
  for (const { base, drift } of frame?.points ?? []) yield `${base}+${drift};`;
}

/** The same for two sets just when they have the same points under the same labels. */
export function hashOfSet(set: NefSet): string {
  return checksumOf(partsOf(set));
}
