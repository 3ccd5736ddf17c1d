/** Coordinates and volume of a polytope, from its exact vertices. */
import {
  add,
  type Ball,
  type BallVector,
  ball,
  clearBalls,
  crossProduct,
  dotProduct,
  highOf,
  lowOf,
  radiusOf,
  subtract,
  vectorOf,
} from '../exact/ball';
import { LOW, RECORD_SIZE, SLACK } from '../exact/constructions';
import { BIG_INTEGER, fallbacks } from '../exact/fallbacks';
import { cross, dot, type IntegerVector, minus, nearestDouble } from '../exact/integers';
import { recordedCoordinate } from '../exact/plane-points';
import type { SurfaceMesh, Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { type Polytope, triangulateFaces } from './polytope';

/** The volume is right to one part in 2^VOLUME_BITS before it is rounded. */
const VOLUME_BITS = 50;
/** Binary places below the input's last one with which vertices are first written as integers. */
const FIRST_PLACES = 128;

function step(records: Float64Array, from: number, to: number, axis: number): Ball {
  return subtract(recordedCoordinate(records, to, axis), recordedCoordinate(records, from, axis));
}

function edge(records: Float64Array, from: number, to: number): BallVector {
  return vectorOf(step(records, from, to, 0), step(records, from, to, 1), step(records, from, to, 2));
}

/** Sums the tetrahedra from vertex 0 to the triangles. Null if double-doubles cannot vouch for the sum. */
function volumeInBalls(records: Float64Array, triangles: Uint32Array): number | null {
  let [high, low, radius] = [0, 0, 0];
  for (let i = 0; i < triangles.length; i += 3) {
    clearBalls();
    const corner = triangles[i];
    const normal = crossProduct(edge(records, corner, triangles[i + 1]), edge(records, corner, triangles[i + 2]));
    const sum = add(ball(high, low, radius), dotProduct(normal, edge(records, 0, corner)));
    high = highOf(sum);
    low = lowOf(sum);
    radius = radiusOf(sum);
  }
  return radius < high * 2 ** -VOLUME_BITS ? high / 6 : null;
}

/** The vertices in units of 2^(lattice − places), each coordinate off by less than one. */
function fixedPointVertices({ points, vertices }: Polytope, places: number): IntegerVector[] {
  fallbacks[BIG_INTEGER] += vertices.length;
  const shift = BigInt(places);
  return Array.from(vertices, (point) => {
    const [x, y, z, w] = points.exact(point);
    return [(x << shift) / w, (y << shift) / w, (z << shift) / w];
  });
}

/** Takes ever more binary places until the error is small beside the volume, which must not be zero. */
function volumeInIntegers(polytope: Polytope, triangles: Uint32Array): number {
  const { exponent, constructions } = polytope.points.spaces;
  const { lattice } = constructions;
  for (let places = FIRST_PLACES; ; places *= 2) {
    const vertices = fixedPointVertices(polytope, places);
    let sum = 0n;
    for (let i = 0; i < triangles.length; i += 3)
      sum += dot(minus(vertices[triangles[i]], vertices[0]), normalOf(vertices, triangles, i));
    // A determinant has six products of three differences, each off by 2 and at most twice the box's reach.
    const error = BigInt(triangles.length / 3) << BigInt(2 * (exponent - lattice + places) + 8);
    if (sum > error << BigInt(VOLUME_BITS)) return nearestDouble(sum, 6n, 3 * (lattice - places));
  }
}

function normalOf(vertices: IntegerVector[], triangles: Uint32Array, at: number): IntegerVector {
  const corner = vertices[triangles[at]];
  return cross(minus(vertices[triangles[at + 1]], corner), minus(vertices[triangles[at + 2]], corner));
}

export interface Measured {
  /** Each vertex is the nearest double to an exact one. A polygon has triangles on one side only. */
  mesh: SurfaceMesh;
  /** A bound on how far that rounding moved a vertex. */
  shift: number;
  volume: number;
}

export function measurePolytope(polytope: Polytope, arena: Arena): Measured {
  const { dimension, points, vertices, faces } = polytope;
  return arena.scope(() => {
    const positions = new Float64Array(3 * vertices.length);
    const records = arena.take(Float64Array, RECORD_SIZE * vertices.length);
    let shift = 0;
    for (let v = 0; v < vertices.length; v++) {
      const record = points.locate(vertices[v]);
      records.set(record, RECORD_SIZE * v);
      for (let axis = 0; axis < 3; axis++) positions[3 * v + axis] = record[axis];
      shift = Math.max(shift, Math.hypot(record[LOW], record[LOW + 1], record[LOW + 2]) + 2 * record[SLACK]);
    }
    const triangles = triangulateFaces(dimension === 2 ? { ...faces, starts: faces.starts.subarray(0, 2) } : faces);
    const volume = dimension < 3 ? 0 : (volumeInBalls(records, triangles) ?? volumeInIntegers(polytope, triangles));
    return { mesh: { positions, triangles }, shift, volume };
  });
}

/** The mean of the vertices, rounded. The polytope must not be empty. */
export function middleOf(polytope: Polytope): Vec3 {
  const { points, vertices } = polytope;
  const coordinates = fixedPointVertices(polytope, FIRST_PLACES);
  const mean = (axis: number): number => {
    const sum = coordinates.reduce((total, vertex) => total + vertex[axis], 0n);
    return nearestDouble(sum, BigInt(vertices.length), points.spaces.constructions.lattice - FIRST_PLACES);
  };
  return [mean(0), mean(1), mean(2)];
}
