/**
 * A curved wall is many small faces between the same two cells. The edges among them are seams, which would hide the
 * cells' own outlines if they were drawn alike.
 */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { Polygons } from '../geometry/mesh/polygons';

const SEAM_COSINE = Math.cos(Math.PI / 6);

/** Zero for a face without area. */
function unitNormals(positions: Float64Array, { starts, corners }: Polygons): Float32Array {
  const normals = new Float32Array(3 * (starts.length - 1));
  for (let face = 0; face + 1 < starts.length; face++) {
    const a = 3 * corners[starts[face]];
    for (let at = starts[face] + 1; at + 1 < starts[face + 1]; at++) {
      const b = 3 * corners[at];
      const c = 3 * corners[at + 1];
      for (let axis = 0; axis < 3; axis++) {
        const u = (axis + 1) % 3;
        const v = (axis + 2) % 3;
        normals[3 * face + axis] +=
          (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
          (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
      }
    }
    const length = Math.hypot(normals[3 * face], normals[3 * face + 1], normals[3 * face + 2]);
    for (let at = 3 * face; length > 0 && at < 3 * face + 3; at++) normals[at] /= length;
  }
  return normals;
}

/** 1 for each corner that starts a seam. `polygons` are the mesh's `faces`, over points of their own. */
export function seamsOf(
  { owner, neighbour }: Pick<CellMesh, 'owner' | 'neighbour'>,
  faces: Uint32Array,
  positions: Float64Array,
  polygons: Polygons,
): Uint8Array {
  const { starts, corners } = polygons;
  const normals = unitNormals(positions, polygons);
  // The edges so far, chained by the point that they start from.
  const first = new Int32Array(positions.length / 3).fill(-1);
  const next = new Int32Array(corners.length);
  const ends = new Uint32Array(corners.length);
  const faceOf = new Uint32Array(corners.length);
  const seams = new Uint8Array(corners.length);

  function continues(a: number, b: number): boolean {
    if (owner[faces[a]] !== owner[faces[b]] || neighbour[faces[a]] !== neighbour[faces[b]]) return false;
    let cosine = 0;
    for (let axis = 0; axis < 3; axis++) cosine += normals[3 * a + axis] * normals[3 * b + axis];
    return cosine > SEAM_COSINE;
  }

  for (let face = 0; face < faces.length; face++) {
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const from = corners[at];
      const to = corners[at + 1 < starts[face + 1] ? at + 1 : starts[face]];
      for (let other = first[to]; other >= 0; other = next[other])
        if (ends[other] === from && continues(face, faceOf[other])) seams[at] = seams[other] = 1;
      ends[at] = to;
      faceOf[at] = face;
      next[at] = first[from];
      first[from] = at;
    }
  }
  return seams;
}
