import type { Polygons } from '../mesh/polygons';
import type { Overlay } from './overlay';
import type { Curve, Tracing } from './trace';

/** Curves and single points over shared vertices. */
export interface CurveSet {
  positions: Float64Array;
  curves: Curve[];
  /** The vertices at which surfaces touch in a single point. */
  points: Uint32Array;
  /** The vertices at which three or more segments meet. */
  branchPoints: Uint32Array;
}

/** Numbers vertices in the order in which they are asked for. */
export class Renumbering {
  /** For each new number, the old one. */
  readonly used: number[] = [];
  private readonly numbers: Int32Array;

  constructor(count: number) {
    this.numbers = new Int32Array(count).fill(-1);
  }

  of(vertices: Uint32Array | Int32Array): Uint32Array {
    const renumbered = new Uint32Array(vertices.length);
    for (let i = 0; i < vertices.length; i++) {
      if (this.numbers[vertices[i]] < 0) this.numbers[vertices[i]] = this.used.push(vertices[i]) - 1;
      renumbered[i] = this.numbers[vertices[i]];
    }
    return renumbered;
  }

  /** Call it last. */
  positions(coordinate: (vertex: number, axis: number) => number): Float64Array {
    const positions = new Float64Array(3 * this.used.length);
    for (let i = 0; i < positions.length; i++) positions[i] = coordinate(this.used[(i / 3) | 0], i % 3);
    return positions;
  }
}

export function withVertices(
  { curves, points, branchPoints }: Omit<CurveSet, 'positions'>,
  change: (vertices: Uint32Array) => Uint32Array,
): Omit<CurveSet, 'positions'> {
  return {
    curves: curves.map((curve) => ({ ...curve, vertices: change(curve.vertices) })),
    points: change(points),
    branchPoints: change(branchPoints),
  };
}

/** The curves by their corners, each at the nearest doubles. */
export function cornersOf({ points, soup }: Overlay, tracing: Tracing): CurveSet {
  const numbering = new Renumbering(points.count);
  const set = withVertices(tracing, (vertices) => numbering.of(vertices.filter((point) => !tracing.straight[point])));
  const scale = 2 ** soup.exponent;
  return { positions: numbering.positions((point, axis) => scale * points.coordinate(point, axis)), ...set };
}

/** Two vertices for each segment. */
export function segmentsOf(curves: readonly Curve[]): Uint32Array {
  const segments: number[] = [];
  for (const { vertices, closed } of curves) {
    for (let i = 1; i < vertices.length + Number(closed); i++) {
      segments.push(vertices[i - 1], vertices[i % vertices.length]);
    }
  }
  return Uint32Array.from(segments);
}

/** A loop ends with its first vertex, and a single point is a list of one. */
export function polylinesOf({ curves, points }: CurveSet): Polygons {
  const corners: number[] = [];
  const starts = [0];
  for (const { vertices, closed } of curves) {
    for (const vertex of vertices) corners.push(vertex);
    if (closed) corners.push(vertices[0]);
    starts.push(corners.length);
  }
  for (const point of points) starts.push(corners.push(point));
  return { starts: Uint32Array.from(starts), corners: Uint32Array.from(corners) };
}
