import { orient2d } from '../exact/orientation';
import type { View } from '../mesh/clip-ears';
import { nextInTriangle, previousInTriangle } from '../mesh/edge-rings';
import { dot, offset, unit } from '../mesh/vectors';

/** Vertices on one circle would otherwise flip to and fro on rounding errors. */
const CLEAR_GAIN = 1e-9;
const FLIPS_PER_EDGE = 50;

/**
 * Flips the inner edges of a flat lid towards its Delaunay triangulation. A sliver on three vertices that are in line
 * but for rounding could face any way, and cross its neighbours.
 */
export function flipSlivers(p: Float64Array, corners: Uint32Array, { u, v }: View): void {
  const keyOf = (from: number, to: number): number => from * 2 ** 26 + to;
  const halfEdges = new Map<number, number>();
  const enter = (h: number): void => void halfEdges.set(keyOf(corners[h], corners[nextInTriangle(h)]), h);
  const cosine = (apex: number, a: number, b: number): number =>
    dot(unit(offset(p, apex, a)), unit(offset(p, apex, b)));
  const pending = Array.from(corners.keys());
  pending.forEach(enter);
  for (let flips = FLIPS_PER_EDGE * corners.length; flips > 0 && pending.length > 0; ) {
    const h = pending.pop() as number;
    const [a, b, c] = [corners[h], corners[nextInTriangle(h)], corners[previousInTriangle(h)]];
    const twin = halfEdges.get(keyOf(b, a));
    if (twin === undefined || corners[twin] !== b || corners[nextInTriangle(twin)] !== a) continue;
    const d = corners[previousInTriangle(twin)];
    if (cosine(c, a, b) + cosine(d, a, b) > -CLEAR_GAIN) continue;
    if (orient2d(p, a, d, c, u, v) <= 0 || orient2d(p, b, c, d, u, v) <= 0) continue;
    corners[nextInTriangle(h)] = d;
    corners[nextInTriangle(twin)] = c;
    for (const side of [h, twin]) {
      enter(side);
      enter(nextInTriangle(side));
      pending.push(side, previousInTriangle(side));
    }
    flips--;
  }
}
