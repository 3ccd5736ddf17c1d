import type { Arrangement } from '../arrangement/arrangement';
import { triangleOfPlane } from '../arrangement/faces';
import type { Soup } from '../arrangement/soup';
import type { PointSet } from '../exact/point-set';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Rule } from './rules';

/** The exact, outward surface of a solid, in the arena. */
export interface Boundary {
  soup: Soup;
  points: PointSet;
  corners: Int32Array;
  /** As in `Faces`. */
  planes: Int32Array;
  operands: Int32Array;
  /** The faces before this one are untouched input triangles. */
  firstPiece: number;
}

/** For each patch, +1 if the solid is behind it and not in front, −1 if the other way round, else 0. */
function patchSigns({ faces, patches, fronts }: Arrangement, rule: Rule): Int8Array {
  const verdicts = new Map<number, number>();
  const inside = (winding: number): number => {
    const verdict = verdicts.get(winding) ?? Number(rule(faces.windings.vector(winding)));
    verdicts.set(winding, verdict);
    return verdict;
  };
  const signs = new Int8Array(fronts.length);
  for (let patch = 0; patch < signs.length; patch++) {
    signs[patch] =
      inside(faces.windings.add(fronts[patch], faces.jumps[patches.firstFaces[patch]])) - inside(fronts[patch]);
  }
  return signs;
}

/** The faces that have the rule's solid on just one side. */
export function boundaryOf(arrangement: Arrangement, rule: Rule, arena: Arena): Boundary {
  const { soup, faces, patches } = arrangement;
  const { patchOf } = patches;
  const signs = patchSigns(arrangement, rule);
  // Where operands share a face, it counts as the first one's.
  const owners = patches.firstFaces.map((face) => faces.windings.vector(faces.jumps[face])[0]);
  const corners = arena.take(Int32Array, faces.corners.length);
  const planes = arena.take(Int32Array, patchOf.length);
  const operands = arena.take(Int32Array, patchOf.length);
  let count = 0;
  let firstPiece = 0;
  for (let face = 0; face < patchOf.length; face++) {
    const sign = patchOf[face] < 0 ? 0 : signs[patchOf[face]];
    if (sign === 0) continue;
    corners[3 * count] = faces.corners[3 * face];
    corners[3 * count + 1] = faces.corners[3 * face + (sign > 0 ? 1 : 2)];
    corners[3 * count + 2] = faces.corners[3 * face + (sign > 0 ? 2 : 1)];
    planes[count] = sign > 0 ? faces.planes[face] : ~faces.planes[face];
    operands[count++] = owners[patchOf[face]];
    if (face < faces.firstPiece) firstPiece = count;
  }
  return {
    soup,
    points: faces.points,
    corners: corners.subarray(0, 3 * count),
    planes: planes.subarray(0, count),
    operands: operands.subarray(0, count),
    firstPiece,
  };
}

export interface NearestMesh {
  /** In true coordinates, each the double nearest to the exact one. Its arrays are its own. */
  mesh: SurfaceMesh;
  /** For each vertex, its id among the boundary's points. In the arena, like `shifts`. */
  pointIds: Int32Array;
  /** For each vertex, a bound on its distance from the exact point: 0 only if it is that point. */
  shifts: Float64Array;
}

/** Vertices are numbered in the order in which the faces use them. */
export function nearestMesh({ soup, points, corners }: Boundary, arena: Arena): NearestMesh {
  const triangles = new Uint32Array(corners.length);
  const vertexOf = arena.filled(Int32Array, points.count, -1);
  const pointIds = arena.take(Int32Array, points.count);
  let count = 0;
  for (let h = 0; h < corners.length; h++) {
    if (vertexOf[corners[h]] < 0) {
      pointIds[count] = corners[h];
      vertexOf[corners[h]] = count++;
    }
    triangles[h] = vertexOf[corners[h]];
  }
  const scale = 2 ** soup.exponent;
  const positions = new Float64Array(3 * count);
  const shifts = arena.take(Float64Array, count);
  for (let v = 0; v < count; v++) {
    for (let axis = 0; axis < 3; axis++) positions[3 * v + axis] = scale * points.coordinate(pointIds[v], axis);
    shifts[v] = scale * points.roundingDistance(pointIds[v]);
  }
  return { mesh: { positions, triangles }, pointIds: pointIds.subarray(0, count), shifts };
}

/** For each face, an input triangle that spans its plane and faces its way. */
export function planesOf({ soup, planes }: Boundary): SurfaceMesh {
  const triangles = new Uint32Array(3 * planes.length);
  for (let face = 0; face < planes.length; face++) {
    const at = 3 * triangleOfPlane(planes[face]);
    triangles[3 * face] = soup.triangles[at];
    triangles[3 * face + 1] = soup.triangles[at + (planes[face] < 0 ? 2 : 1)];
    triangles[3 * face + 2] = soup.triangles[at + (planes[face] < 0 ? 1 : 2)];
  }
  const scale = 2 ** soup.exponent;
  const positions = new Float64Array(3 * soup.firstFarVertex);
  for (let i = 0; i < positions.length; i++) positions[i] = scale * soup.positions[i];
  return { positions, triangles };
}
