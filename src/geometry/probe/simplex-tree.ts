/** Closed triangles in a box tree. A segment is a triangle (a, b, b), and a point is (a, a, a). */
import type { ExactPoint } from '../exact/integers';
import { nextAxis } from '../exact/orientation';
import { ProbedVertices } from '../exact/probed-vertices';
import { exactVertex, type RationalPoints } from '../exact/rationals';
import { vertexAt } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { type Forest, forEachInBox, treeOf } from '../search/box-tree';

/** The `edges` of a triangle without area. */
export const ALL_EDGES = 7;

/** A triangle that holds a point. Bit k of `edges` is set if the point is on the edge from corner k to the next. */
export interface Touch {
  triangle: number;
  edges: number;
}

export interface Surroundings {
  touches: Touch[];
  /** The sum of the weights of the triangles between infinity and the point moved by (ε, ε², ε³). */
  sum: number;
}

export function areOpposed(first: number, second: number, third: number): boolean {
  return Math.min(first, second, third) < 0 && Math.max(first, second, third) > 0;
}

export class SimplexTree {
  readonly forest: Forest;
  private readonly signs: ProbedVertices;

  /** A weight is what some quantity gains from a triangle's front to its back. The tree lies in the arena. */
  constructor(
    readonly vertices: RationalPoints,
    readonly corners: Int32Array,
    readonly weights: Int32Array,
    arena: Arena,
  ) {
    this.forest = treeOf(vertices.positions, corners, arena);
    this.signs = new ProbedVertices(vertices);
  }

  cornersOf(triangle: number): ExactPoint[] {
    return [0, 1, 2].map((k) => exactVertex(this.vertices, this.corners[3 * triangle + k]));
  }

  /** One ray up the z axis finds it all. */
  surroundingsOf(points: RationalPoints, point: number): Surroundings {
    const found: Surroundings = { touches: [], sum: 0 };
    const start = vertexAt(points.positions, point);
    this.signs.moveProbeTo(points, point);
    forEachInBox(this.forest, start, [start[0], start[1], Number.POSITIVE_INFINITY], (triangle) =>
      this.test(triangle, found),
    );
    return found;
  }

  /** +1 if a step of (ε, ε², ε³) leads to the triangle's front, −1 if to its back, 0 if it has no area. */
  facing(triangle: number): number {
    const { corners, signs } = this;
    const [a, b, c] = [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]];
    return signs.orient2d(a, b, c, 1, 2) || signs.orient2d(a, b, c, 2, 0) || signs.orient2d(a, b, c, 0, 1);
  }

  private test(triangle: number, found: Surroundings): void {
    const { corners, signs } = this;
    const { probe } = signs;
    const a = corners[3 * triangle];
    const b = corners[3 * triangle + 1];
    const c = corners[3 * triangle + 2];
    const ab = signs.orient2d(a, b, probe, 0, 1);
    const bc = signs.orient2d(b, c, probe, 0, 1);
    const ca = signs.orient2d(c, a, probe, 0, 1);
    if (areOpposed(ab, bc, ca)) return;
    const side = signs.orient3d(a, b, c, probe);
    const edges = side === 0 ? this.edgesAtProbe(a, b, c) : undefined;
    if (edges !== undefined) found.touches.push({ triangle, edges });
    const turn = ab || this.lean(a, b);
    if (turn === 0 || (bc || this.lean(b, c)) !== turn || (ca || this.lean(c, a)) !== turn) return;
    if ((side || this.facing(triangle)) !== turn) found.sum += turn * this.weights[triangle];
  }

  /** The side of an edge that the moved point is on, seen from above, if the point itself is on its line. */
  private lean(a: number, b: number): number {
    return this.signs.compare(a, b, 1) || this.signs.compare(b, a, 0);
  }

  /** For a probe in the triangle's plane. Undefined if it is outside. */
  private edgesAtProbe(a: number, b: number, c: number): number | undefined {
    const { signs } = this;
    const { probe } = signs;
    let edges = ALL_EDGES;
    for (let u = 0; u < 3; u++) {
      const ab = signs.orient2d(a, b, probe, u, nextAxis(u));
      const bc = signs.orient2d(b, c, probe, u, nextAxis(u));
      const ca = signs.orient2d(c, a, probe, u, nextAxis(u));
      const beyond = signs.compare(probe, a, u) + signs.compare(probe, b, u) + signs.compare(probe, c, u);
      if (areOpposed(ab, bc, ca) || Math.abs(beyond) === 3) return undefined;
      edges &= +(ab === 0) | (+(bc === 0) << 1) | (+(ca === 0) << 2);
    }
    return edges;
  }
}
