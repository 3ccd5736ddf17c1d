/** Closing seams and turning faces takes quadratic time where very many faces share an edge, or open edges a box. */
import { nextInTriangle } from '../mesh/edge-rings';
import type { Draft } from '../repair/draft';
import { NearbyVertices } from '../repair/nearby';
import { nonManifoldEdges } from './edges';

const MOST_PAIRS = 50_000_000;
const SAMPLES = 200;

function pairsAtEdges({ rings }: Draft): number {
  let pairs = 0;
  for (const first of nonManifoldEdges(rings)) {
    let faces = 1;
    for (let h = rings[first]; h !== first; h = rings[h]) faces++;
    pairs += faces ** 2;
  }
  return pairs;
}

/** About how many pairs there are of an open edge and the end of another in its box. */
function pairsOfLeaks({ positions, corners, leaks, arena }: Draft): number {
  if (leaks.length ** 2 < MOST_PAIRS) return 0;
  return arena.scope(() => {
    const nearby = new NearbyVertices(positions, [...new Set(leaks.map(({ halfEdge }) => corners[halfEdge]))], arena);
    let pairs = 0;
    for (let i = 0; i < SAMPLES; i++) {
      // The golden ratio keeps the samples out of step with any pattern in the faces' order.
      const { halfEdge } = leaks[Math.floor(((i * 0.618034) % 1) * leaks.length)];
      nearby.visit([corners[halfEdge], corners[nextInTriangle(halfEdge)]], 0, () => pairs++);
    }
    return (pairs * leaks.length) / SAMPLES;
  });
}

export function isTangled(draft: Draft): boolean {
  return pairsAtEdges(draft) + pairsOfLeaks(draft) > MOST_PAIRS;
}
