/** The faces that stay clear of the surface: nearly all of a large mesh, and the only ones that need to be fast. */
import {
  add,
  ball,
  between,
  clearBalls,
  component,
  crossProduct,
  dotProduct,
  highOf,
  lowOf,
  multiply,
  radiusOf,
} from '../exact/ball';
import { ROUNDOFF } from '../exact/orientation';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { heightAt, type LocalView, localPositions } from './local-view';

export interface SortedFaces {
  /** Certainly on the kept side, all of each. */
  kept: Uint32Array;
  /** Cut by the surface, or too near to tell in doubles. */
  near: Uint32Array;
}

/** Of the cones from the apex to some faces, along the world's axes and in the view's unit. */
export interface ConeSums {
  /** 6 times the volume and 24 times the three moments, each as the sum of two doubles. */
  sums: [high: number, low: number][];
  /** A bound on the error of each. */
  error: number;
}

/** Bounds the rounding of φ and of the bends, whose local coordinates are below 2 and wrong by at most 16 roundoffs. */
function filterMargin({ value, slopeX, slopeY, alpha, beta }: LocalView): number {
  const slopes = 1 + Math.abs(slopeX) + Math.abs(slopeY);
  return 256 * ROUNDOFF * (Math.abs(value) + slopes + Math.abs(alpha) + Math.abs(beta));
}

function bendBetween({ alpha, beta }: LocalView, local: Float64Array, a: number, b: number): number {
  const x = local[3 * a] - local[3 * b];
  const y = local[3 * a + 1] - local[3 * b + 1];
  return alpha * x * x + beta * y * y;
}

/**
 * On a triangle, φ is its linear interpolant less Σ λi·λj·bend(i, j), and Σ λi·λj is at most a third. An overflow passes
 * neither test, which leaves the face to the integers.
 */
export function sortFaces({ positions, triangles }: SurfaceMesh, view: LocalView): SortedFaces {
  const local = localPositions(view, positions);
  const values = new Float64Array(positions.length / 3);
  for (let v = 0; v < values.length; v++) values[v] = local[3 * v + 2] - heightAt(view, local[3 * v], local[3 * v + 1]);
  const margin = filterMargin(view);
  const faces = new Uint32Array(triangles.length / 3);
  let keptEnd = 0;
  let nearStart = faces.length;
  for (let face = 0; face < faces.length; face++) {
    const a = triangles[3 * face];
    const b = triangles[3 * face + 1];
    const c = triangles[3 * face + 2];
    const ab = bendBetween(view, local, a, b);
    const bc = bendBetween(view, local, b, c);
    const ca = bendBetween(view, local, c, a);
    const lowest = Math.min(values[a], values[b], values[c]) - Math.max(ab, bc, ca, 0) / 3;
    const highest = Math.max(values[a], values[b], values[c]) - Math.min(ab, bc, ca, 0) / 3;
    if (lowest > margin && lowest < Infinity) continue;
    if (highest < -margin && highest > -Infinity) faces[keptEnd++] = face;
    else faces[--nearStart] = face;
  }
  return { kept: faces.subarray(0, keptEnd), near: faces.subarray(nearStart) };
}

/** In double-doubles. */
export function coneSumsOf({ positions, triangles }: SurfaceMesh, faces: Uint32Array, view: LocalView): ConeSums {
  const unit = 2 ** view.exponent;
  const apex = positions.length / 3;
  const scaled = new Float64Array(positions.length + 3);
  scaled.set(positions);
  scaled.set(view.apex, 3 * apex);
  for (let i = 0; i < scaled.length; i++) scaled[i] /= unit;
  const [highs, lows, radii] = [new Float64Array(4), new Float64Array(4), new Float64Array(4)];
  for (let i = 0; i < faces.length; i++) {
    clearBalls();
    const first = triangles[3 * faces[i]];
    const second = triangles[3 * faces[i] + 1];
    const third = triangles[3 * faces[i] + 2];
    const a = between(scaled, apex, first);
    const b = between(scaled, apex, second);
    const c = between(scaled, apex, third);
    // From the face's own edges, so that a small face has a small error.
    const volume = dotProduct(a, crossProduct(between(scaled, first, second), between(scaled, first, third)));
    for (let k = 0; k < 4; k++) {
      const term =
        k === 0 ? volume : multiply(volume, add(add(component(a, k - 1), component(b, k - 1)), component(c, k - 1)));
      const sum = add(ball(highs[k], lows[k], radii[k]), term);
      highs[k] = highOf(sum);
      lows[k] = lowOf(sum);
      radii[k] = radiusOf(sum);
    }
  }
  return { sums: Array.from(highs, (high, k) => [high, lows[k]]), error: Math.max(...radii) };
}
