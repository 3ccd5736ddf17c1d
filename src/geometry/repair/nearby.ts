import type { Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { sequence } from '../runtime/buckets';
import { singleThreadContext } from '../runtime/context';
import { buildForest, type Forest, forEachInBox } from '../search/box-tree';

/** Finds which of some vertices lie near a place. It lies in the arena. */
export class NearbyVertices {
  private readonly forest: Forest;

  constructor(
    private readonly positions: Float64Array,
    vertices: ArrayLike<number>,
    arena: Arena,
  ) {
    const triangles = arena.take(Int32Array, 3 * vertices.length);
    for (let i = 0; i < triangles.length; i++) triangles[i] = vertices[(i / 3) | 0];
    const items = sequence(vertices.length, arena);
    const starts = Int32Array.of(0, vertices.length);
    this.forest = buildForest({ positions, triangles, margin: 0 }, items, starts, singleThreadContext(arena));
  }

  /** Visits the list's indices for those in the box of the vertices `around`, widened by the distance. */
  visit(around: readonly number[], distance: number, visitor: (index: number) => void): void {
    const low: Vec3 = [Infinity, Infinity, Infinity];
    const high: Vec3 = [-Infinity, -Infinity, -Infinity];
    for (const vertex of around) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], this.positions[3 * vertex + axis] - distance);
        high[axis] = Math.max(high[axis], this.positions[3 * vertex + axis] + distance);
      }
    }
    forEachInBox(this.forest, low, high, visitor);
  }
}
