import { nextAxis } from '../exact/orientation';
import { type Bounds, mapAxes, type SurfaceMesh } from '../mesh/surface-mesh';
import { addToSum, valueOfSum } from '../runtime/sum';
import { padGrid } from './padded-grid';
import type { Piece } from './piece';
import { highestOf, lowestOf, TriangleCutter } from './triangle-cutter';

/** The signed volume between a piece and the plane that lies `depth` below the origin of its points. */
function volumeAbove({ points: p, size }: Piece, axis: number, depth: number): number {
  const u = nextAxis(axis);
  const v = nextAxis(u);
  let volume = 0;
  for (let i = 3, j = 6; j < 3 * size; i = j, j += 3) {
    const shadow = ((p[i + u] - p[u]) * (p[j + v] - p[v]) - (p[i + v] - p[v]) * (p[j + u] - p[u])) / 2;
    volume += shadow * (depth + (p[axis] + p[i + axis] + p[j + axis]) / 3);
  }
  return volume;
}

function liesWithin(mesh: SurfaceMesh, face: number, box: Bounds): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (lowestOf(mesh, face, axis) < box[axis] || highestOf(mesh, face, axis) > box[3 + axis]) return false;
  return true;
}

/** The box round the vertices that triangles use. Null if there are none. */
export function boundsOfTriangles({ positions, triangles }: SurfaceMesh): Bounds | null {
  if (triangles.length === 0) return null;
  const box: Bounds = [0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let corner = 0; corner < triangles.length; corner++) {
      const x = positions[3 * triangles[corner] + axis];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    box[axis] = low;
    box[3 + axis] = high;
  }
  return box;
}

/**
 * The volume of a solid outside a box, from the surface outside it alone, so that it is a check on any sum over cells.
 * Space is split into the parts beyond the x planes, of the rest those beyond y, and then z. Each is measured
 * along its own axis from its own plane, and then none of the cuts between them adds anything.
 */
export function volumeOutside(mesh: SurfaceMesh, box: Bounds): number {
  const ends = (axis: number): Float64Array => Float64Array.of(box[axis], box[3 + axis]);
  const volume = new Float64Array(2);
  const cutter = new TriangleCutter(mesh, padGrid({ planes: mapAxes(ends) }), (piece, cell, origin) => {
    const axis = cell.findIndex((slab) => slab !== 1);
    if (axis >= 0)
      addToSum(volume, 0, volumeAbove(piece, axis, origin[axis] - box[cell[axis] === 0 ? axis : 3 + axis]));
  });
  for (let face = 0; face < mesh.triangles.length / 3; face++) if (!liesWithin(mesh, face, box)) cutter.cut(face);
  return Math.max(0, valueOfSum(volume, 0));
}
