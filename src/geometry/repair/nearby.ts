import type { Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { type Forest, forEachInBox, treeOfVertices } from '../search/box-tree';

/** Finds which of some vertices lie near a place. It lies in the arena. */
export class NearbyVertices {
  private readonly forest: Forest;

  constructor(
    private readonly positions: Float64Array,
    vertices: ArrayLike<number>,
    arena: Arena,
  ) {
    this.forest = treeOfVertices(positions, vertices, arena);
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
