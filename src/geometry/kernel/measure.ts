/** Coordinates and volume of a polytope, from its exact vertices. */
import { locatePointsTask } from '../arrangement/point-registry';
import { measureFaces } from '../boolean/measure';
import { type Polytope, triangulateFaces } from '../convex/polytope';
import { NAME_SIZE, NONE, RECORD_SIZE } from '../exact/constructions';
import { BIG_INTEGER, fallbacks } from '../exact/fallbacks';
import { nearestDouble } from '../exact/integers';
import { PointSet } from '../exact/point-set';
import { mapAxes, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { chunkCount } from '../runtime/buckets';
import type { Context } from '../runtime/context';

/** Binary places below the input's last one with which vertices are averaged. */
const PLACES = 128;
const POINTS_PER_CHUNK = 2000;

export interface Measured {
  /** Each vertex is the nearest double to an exact one. A polygon has triangles on one side only. */
  mesh: SurfaceMesh;
  /** A bound on how far that rounding moved a vertex. */
  shift: number;
  /** NaN if it is too small for a double. */
  volume: number;
}

/** The vertices as input vertices and constructions, and the id of each among those. */
function locatedVertices({ points, vertices }: Polytope, context: Context): { set: PointSet; ids: Int32Array } {
  const { arena } = context;
  const { constructions } = points.spaces;
  const { positions, triangles } = constructions;
  const ids = arena.take(Int32Array, vertices.length);
  const names = arena.take(Int32Array, NAME_SIZE * vertices.length);
  let count = 0;
  for (let v = 0; v < vertices.length; v++) {
    ids[v] = points.inputVertex(vertices[v]);
    if (ids[v] !== NONE) continue;
    names.set(points.nameOf(vertices[v]), NAME_SIZE * count);
    ids[v] = positions.length / 3 + count++;
  }
  const records = arena.take(Float64Array, RECORD_SIZE * count);
  const data = { positions, triangles, names: names.subarray(0, NAME_SIZE * count), records };
  const chunks = chunkCount(count, POINTS_PER_CHUNK);
  context.map(locatePointsTask, { data, first: 0, chunks }, chunks);
  return { set: new PointSet(data, constructions), ids };
}

function cornersAmong(ids: Int32Array, triangles: Uint32Array, arena: Arena): Int32Array {
  const corners = arena.take(Int32Array, triangles.length);
  for (let h = 0; h < corners.length; h++) corners[h] = ids[triangles[h]];
  return corners;
}

function nearestPositions(set: PointSet, ids: Int32Array): { positions: Float64Array; shift: number } {
  const positions = new Float64Array(3 * ids.length);
  let shift = 0;
  for (let v = 0; v < ids.length; v++) {
    for (let axis = 0; axis < 3; axis++) positions[3 * v + axis] = set.coordinate(ids[v], axis) + 0;
    shift = Math.max(shift, set.roundingDistance(ids[v]));
  }
  return { positions, shift };
}

export function measurePolytope(polytope: Polytope, context: Context): Measured {
  const { dimension, faces } = polytope;
  const { arena } = context;
  return arena.scope(() => {
    const { set, ids } = locatedVertices(polytope, context);
    const { positions, shift } = nearestPositions(set, ids);
    const triangles = triangulateFaces(dimension === 2 ? { ...faces, starts: faces.starts.subarray(0, 2) } : faces);
    const volume = dimension < 3 ? 0 : measureFaces(set, cornersAmong(ids, triangles, arena), 0, context).volume;
    return { mesh: { positions, triangles }, shift, volume };
  });
}

/** The mean of the vertices, rounded. The polytope must not be empty. */
export function middleOf({ points, vertices }: Polytope): Vec3 {
  fallbacks[BIG_INTEGER] += vertices.length;
  const exact = Array.from(vertices, (point) => points.exact(point));
  return mapAxes((axis) => {
    const sum = exact.reduce((total, vertex) => total + (vertex[axis] << BigInt(PLACES)) / vertex[3], 0n);
    return nearestDouble(sum, BigInt(vertices.length), points.spaces.constructions.lattice - PLACES);
  });
}
