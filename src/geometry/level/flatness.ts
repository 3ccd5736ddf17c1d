/** Whether some vertices lie in a plane. */
import { orient3d } from '../exact/orientation';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import { cross, dot, lengthOf, unit } from '../mesh/vectors';
import { exponentOfPoints, usedPoints } from './scaled-surface';

export interface FlatPlane {
  point: Vec3;
  /** Of length 1. */
  normal: Vec3;
  /** How far the furthest vertex is from the plane: 0 only if all lie exactly in it. */
  deviation: number;
  /** The angle by which that leaves the normal in doubt. */
  doubt: number;
  /** Whether the deviation is more than the rounding of doubles explains. */
  isWarped: boolean;
}

/** Coordinates with six digits, or in float32, are off by this share of their size. */
const COARSE_ROUNDING = 2e-5;
/** Whatever the rounding, a flat shape is thinner than this share of its width. */
const MOST_THICKNESS = 1e-3;

/** The last of equals, so that z is preferred. */
export function largestAxis(vector: Vec3): number {
  const sizes = vector.map(Math.abs);
  return sizes.lastIndexOf(Math.max(...sizes));
}

/** Null if they are further from one plane than rounded coordinates explain, or all on one line. */
export function planeOf(positions: Float64Array, corners: Uint32Array): FlatPlane | null {
  const vertices = usedPoints(corners, positions.length / 3);
  if (vertices.length === 0) return null;
  const scale = 2 ** -exponentOfPoints(positions);
  const a = vertices[0];
  const along = (vertex: number, axis: number): number =>
    scale * positions[3 * vertex + axis] - scale * positions[3 * a + axis];
  const from = (vertex: number): Vec3 => [along(vertex, 0), along(vertex, 1), along(vertex, 2)];
  /** The vertex furthest from `a`, counting only the given directions. */
  const furthest = (directions: Vec3[]): number => {
    let best = a;
    let most = 0;
    for (let i = 0; i < vertices.length; i++) {
      const vertex = vertices[i];
      let distance = 0;
      for (const d of directions)
        distance += Math.abs(d[0] * along(vertex, 0) + d[1] * along(vertex, 1) + d[2] * along(vertex, 2));
      if (distance > most) [best, most] = [vertex, distance];
    }
    return best;
  };
  const axes: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const b = furthest(axes);
  const length = unit(from(b));
  const c = furthest(axes.map((axis) => cross(length, axis)));
  const across = cross(length, from(c));
  const width = lengthOf(across);
  if (!(width > 0)) return null;
  const normal = unit(across);
  const height = Math.abs(dot(normal, from(furthest([normal]))));
  const reach = lengthOf(from(b)) + scale * Math.max(...vertexAt(positions, a).map(Math.abs));
  const isWarped = height > 2 ** -46 * reach;
  const isExact = !isWarped && vertices.every((vertex) => orient3d(positions, a, b, c, vertex) === 0);
  if (!isExact && height > Math.min(COARSE_ROUNDING * reach, MOST_THICKNESS * width)) return null;
  return {
    point: vertexAt(positions, a),
    normal,
    deviation: isExact ? 0 : Math.max(height / scale, Number.MIN_VALUE),
    doubt: (4 * height) / width + (normal.filter((x) => x !== 0).length > 1 ? 2 ** -48 : 0),
    isWarped,
  };
}
