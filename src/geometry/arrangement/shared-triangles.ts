/**
 * Two versions of one mesh have most triangles in common. Each such pair becomes one triangle that bounds both operands,
 * and then passes through the arrangement uncut, like any other that nothing touches.
 */
import { edgeRingsOf, previousInTriangle, triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import type { Soup } from './soup';

/** Marks the pairs, each triangle in one at most, and counts them. */
function markPairs({ triangles, starts }: Soup, rings: Int32Array, isPaired: Uint8Array): number {
  let count = 0;
  for (let u = starts[1]; u < starts[2]; u++) {
    for (let h = rings[3 * u]; h !== 3 * u; h = rings[h]) {
      const t = triangleOf(h);
      if (t >= starts[1] || isPaired[t]) continue;
      if (triangles[h] !== triangles[3 * u] || triangles[previousInTriangle(h)] !== triangles[3 * u + 2]) continue;
      isPaired[t] = isPaired[u] = 1;
      count++;
      break;
    }
  }
  return count;
}

/** The soup without the second operand's copies. Undefined unless it has two operands with a triangle in common. */
export function withSharedTriangles(
  soup: Soup,
  rings: Int32Array,
  arena: Arena,
): { soup: Soup; rings: Int32Array } | undefined {
  if (soup.starts.length !== 3) return undefined;
  const [, firstOfSecond, end] = soup.starts;
  const isPaired = arena.filled(Uint8Array, end);
  const count = end - markPairs(soup, rings, isPaired);
  if (count === end) return undefined;
  const triangles = arena.take(Int32Array, 3 * count);
  const facings = arena.take(Int8Array, count);
  const sources = arena.take(Int32Array, count);
  for (let t = 0, kept = 0; t < end; t++) {
    if (t >= firstOfSecond && isPaired[t]) continue;
    for (let k = 0; k < 3; k++) triangles[3 * kept + k] = soup.triangles[3 * t + k];
    facings[kept] = soup.facings[t];
    sources[kept++] = soup.sources[t];
  }
  const starts = Int32Array.of(0, firstOfSecond, count);
  return {
    soup: { ...soup, triangles, facings, sources, starts, inBoth: isPaired.fill(0, firstOfSecond) },
    rings: edgeRingsOf(triangles, soup.firstFarVertex, arena),
  };
}
