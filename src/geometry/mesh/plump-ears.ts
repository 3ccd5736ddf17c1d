/**
 * Ear clipping for an outline with nearly straight corners, such as one whose edges were split and then rounded. A needle
 * along such an edge would lie in the faces beside it, so every ear here keeps clear of the other corners.
 */
import { withRoom } from '../runtime/int-list';
import type { View } from './clip-ears';

/** An ear's doubled area, and its distance from other corners, must exceed this share of its base squared, besides the noise. */
const CLEARANCE = 2 ** -40;
/** The search is quadratic. */
export const MOST_PLUMP_CORNERS = 4096;

export class PlumpEars {
  private noise = 0;
  private next: Int32Array = new Int32Array(0);
  private us: Float64Array = new Float64Array(0);
  private vs: Float64Array = new Float64Array(0);

  /**
   * The outline is the first `count` of the points, and runs counter-clockwise in the view. `noise` is how far
   * rounding may have moved a corner. Fills `triangles` with count − 2 triangles, unless it gets stuck and returns false.
   */
  clip(points: Float64Array, count: number, { u, v }: View, noise: number, triangles: Uint32Array): boolean {
    this.noise = noise;
    this.next = withRoom(this.next, count);
    this.us = withRoom(this.us, count);
    this.vs = withRoom(this.vs, count);
    const { next, us, vs } = this;
    for (let i = 0; i < count; i++) {
      next[i] = i + 1 < count ? i + 1 : 0;
      us[i] = points[3 * i + u];
      vs[i] = points[3 * i + v];
    }
    for (let a = 0, left = count, misses = 0, at = 0; left > 2; a = next[a]) {
      const b = next[a];
      if (!this.isEar(a, b, next[b])) {
        if (++misses > left) return false;
        continue;
      }
      triangles[at++] = a;
      triangles[at++] = b;
      triangles[at++] = next[b];
      next[a] = next[b];
      left--;
      misses = 0;
    }
    return true;
  }

  private isEar(a: number, b: number, c: number): boolean {
    const { next, us, vs } = this;
    const bu = us[b] - us[a];
    const bv = vs[b] - vs[a];
    const cu = us[c] - us[a];
    const cv = vs[c] - vs[a];
    const base = Math.sqrt(Math.max(cu * cu + cv * cv, bu * bu + bv * bv));
    const margin = base * (CLEARANCE * base + this.noise);
    if (!(bu * cv - bv * cu > margin)) return false;
    for (let other = next[c]; other !== a; other = next[other]) {
      const x = us[other] - us[a];
      const y = vs[other] - vs[a];
      const isNear =
        x * cv - y * cu > -margin && bu * y - bv * x > -margin && (cu - bu) * (y - bv) - (cv - bv) * (x - bu) > -margin;
      if (isNear) return false;
    }
    return true;
  }
}
