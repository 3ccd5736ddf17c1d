import type { Vec3 } from '../mesh/surface-mesh';
import type { Constructions } from './constructions';
import { BIG_INTEGER, fallbacks } from './fallbacks';
import { type ExactPoint, nearestDouble, sideOfPlane } from './integers';
import { nextAxis, normalSign, ROUNDOFF, UNDERFLOW } from './orientation';
import { exactOrientation, filteredCross } from './planar-points';

/** An infinitely small step up or down a ray's axis, or none. It outweighs the ray's own move. */
export type Lean = -1 | 0 | 1;

/**
 * A ray from an exact point up one axis. It is moved by (ε, ε², ε³) for an infinitely small ε, so it starts in no
 * triangle, never meets an edge, and each sheet that it passes counts once. Rays along all axes are moved alike.
 */
export class AxisRay {
  /** The nearest doubles to its start. */
  readonly start: Vec3;
  private readonly u: number;
  private readonly v: number;

  constructor(
    private readonly constructions: Constructions,
    private readonly origin: ExactPoint,
    private readonly axis: number,
  ) {
    const rounded = (k: number): number => nearestDouble(origin[k], origin[3], constructions.lattice);
    this.start = [rounded(0), rounded(1), rounded(2)];
    this.u = nextAxis(axis);
    this.v = nextAxis(this.u);
  }

  /** +1 if it passes through the triangle from back to front, −1 the other way, 0 if it misses. */
  crossing(triangle: number, lean: Lean = 0): number {
    const { triangles, positions } = this.constructions;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const turn = this.sideOfEdge(a, b);
    if (turn === 0 || this.sideOfEdge(b, c) !== turn || this.sideOfEdge(c, a) !== turn) return 0;
    const { axis } = this;
    if (Math.min(positions[3 * a + axis], positions[3 * b + axis], positions[3 * c + axis]) > this.start[axis])
      return turn;
    if (Math.max(positions[3 * a + axis], positions[3 * b + axis], positions[3 * c + axis]) < this.start[axis])
      return 0;
    fallbacks[BIG_INTEGER]++;
    let side = sideOfPlane(this.constructions.plane(triangle), this.origin) || lean * turn;
    for (let k = 0; side === 0; k++) side = normalSign(positions, a, b, c, k);
    return side === turn ? 0 : turn;
  }

  private sideOfEdge(a: number, b: number): number {
    const { u, v, start, constructions } = this;
    const p = constructions.positions;
    const alongU = p[3 * b + u] - p[3 * a + u];
    const alongV = p[3 * b + v] - p[3 * a + v];
    if (alongU === 0 && alongV === 0) return 0;
    const error = ROUNDOFF * (Math.abs(start[u]) + Math.abs(start[v])) + UNDERFLOW;
    return (
      filteredCross(alongU, alongV, start[u] - p[3 * a + u], start[v] - p[3 * a + v], error) ||
      exactOrientation([...constructions.vertex(a), 1n], [...constructions.vertex(b), 1n], this.origin, u, v) ||
      Math.sign(u < v ? -alongV || alongU : alongU || -alongV)
    );
  }
}

export function centroidOf(a: ExactPoint, b: ExactPoint, c: ExactPoint): ExactPoint {
  const sum = (k: number): bigint => a[k] * b[3] * c[3] + b[k] * c[3] * a[3] + c[k] * a[3] * b[3];
  return [sum(0), sum(1), sum(2), 3n * a[3] * b[3] * c[3]];
}
