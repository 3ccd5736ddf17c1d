/** The edits that mend a surface, and how far each moves it. These distances rank edits and decide no validity. */
import { between, clearBalls, crossProduct, dotProduct, highOf } from '../exact/ball';
import { crossLength, distanceBetween } from '../mesh/measures';
import type { Edit, EditableSurface } from './editable-surface';

/** Puts one vertex in the place of another. */
export function merging(surface: EditableSurface, vertex: number, target: number): Edit {
  const triangles = surface.star(vertex).slice();
  const corners: number[] = [];
  for (const t of triangles) {
    for (let h = 3 * t; h < 3 * t + 3; h++)
      corners.push(surface.triangles[h] === vertex ? target : surface.triangles[h]);
  }
  return { triangles, corners, merge: { vertex, target } };
}

/** Turns the edge ab between the triangles t = abc and u = bad. */
export function flipping(t: number, u: number, [a, b, c, d]: readonly number[]): Edit {
  return { triangles: [t, u], corners: [c, a, d, d, b, c] };
}

/** The corner that comes `steps` after a vertex in a triangle. */
export function cornerAfter({ triangles }: EditableSurface, t: number, vertex: number, steps: number): number {
  const corner = triangles[3 * t] === vertex ? 0 : triangles[3 * t + 1] === vertex ? 1 : 2;
  return triangles[3 * t + ((corner + steps) % 3)];
}

/** The area of the parallelogram on the edges ab and cd. */
function span(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // biome-ignore format: one vector a line
  return crossLength(
    p[3 * b] - p[3 * a], p[3 * b + 1] - p[3 * a + 1], p[3 * b + 2] - p[3 * a + 2],
    p[3 * d] - p[3 * c], p[3 * d + 1] - p[3 * c + 1], p[3 * d + 2] - p[3 * c + 2],
  );
}

function doubledArea(p: Float64Array, a: number, b: number, c: number): number {
  return span(p, a, b, a, c);
}

/** The least distance between two parallel planes that hold a tetrahedron: they touch a face or two opposite edges. */
function thickness(p: Float64Array, a: number, b: number, c: number, d: number): number {
  clearBalls();
  const volume = Math.abs(highOf(dotProduct(crossProduct(between(p, a, b), between(p, a, c)), between(p, a, d))));
  const faces = Math.max(span(p, a, b, a, c), span(p, a, b, a, d), span(p, a, c, a, d), span(p, b, c, b, d));
  const widest = Math.max(faces, span(p, a, b, c, d), span(p, a, c, b, d), span(p, a, d, b, c));
  return widest > 0 ? volume / widest : 0;
}

/**
 * How far the surface moves if a vertex slides into a neighbour, or Infinity if beyond `limit`: the thickest tetrahedron
 * that a triangle sweeps. Folding over sweeps nothing, but shows as a gain in area.
 */
export function slideDistance(surface: EditableSurface, vertex: number, target: number, limit: number): number {
  const p = surface.positions;
  let distance = 0;
  let gain = 0;
  let rim = 0;
  for (const t of surface.star(vertex)) {
    const a = cornerAfter(surface, t, vertex, 1);
    const b = cornerAfter(surface, t, vertex, 2);
    if (a !== target && b !== target) distance = Math.max(distance, thickness(p, vertex, a, b, target));
    if (distance > limit) return Number.POSITIVE_INFINITY;
    gain += doubledArea(p, target, a, b) - doubledArea(p, vertex, a, b);
    rim += distanceBetween(p, a, b);
  }
  return Math.max(distance, gain / rim);
}

/** Likewise for `flipping`. */
export function flipDistance(p: Float64Array, [a, b, c, d]: readonly number[]): number {
  const gain = doubledArea(p, c, a, d) + doubledArea(p, d, b, c) - doubledArea(p, a, b, c) - doubledArea(p, b, a, d);
  return Math.max(thickness(p, a, b, c, d), gain / (2 * Math.max(distanceBetween(p, a, b), distanceBetween(p, c, d))));
}
