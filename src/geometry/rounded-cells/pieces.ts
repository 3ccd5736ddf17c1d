/** Each cell as a solid of its own, for printing. */
import { type Rounded, type Rounding, roundTracked } from '../boolean/rounding';
import type { Precision } from '../boolean/tracked-mesh';
import { surfaceOfFaces } from '../cells/boundary-surface';
import { cellFacesOf } from '../cells/cell-faces';
import type { CellMesh } from '../cells/cell-mesh';
import { SubMeshes } from '../mesh/sub-meshes';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { accumulate } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import type { RoundedCells } from './round-cells';

/** Neighbours have the same triangles between them, unless one had to be mended. A piece may come out empty. */
export function piecesOf({ mesh, rounding }: RoundedCells, precision: Precision, context: Context): Rounded[] {
  const quiet: Context = { ...context, progress() {} };
  return surfacesOf(mesh).map((surface) => solidOf(surface, rounding, precision, quiet));
}

/** Rounds the surface of some cells, whose mesh has this `rounding`. The surface is used up. */
export function solidOf(mesh: SurfaceMesh, rounding: Rounding, precision: Precision, context: Context): Rounded {
  const count = mesh.positions.length / 3;
  const tracked = {
    mesh,
    labels: new Uint32Array(mesh.triangles.length / 3),
    shifts: new Float64Array(count).fill(rounding.maxShift),
    moved: new Uint8Array(count).fill(+!rounding.valid),
    largestShift: 0,
  };
  return roundTracked(tracked, precision, context);
}

function surfacesOf(cells: CellMesh): SurfaceMesh[] {
  const { mesh, faceOf } = surfaceOfFaces(
    cells,
    cells.owner.map((_, face) => face),
  );
  const firstTriangles = new Int32Array(cells.owner.length + 1);
  for (let t = 0; t < faceOf.length; t++) firstTriangles[faceOf[t] + 1]++;
  accumulate(firstTriangles);
  const { starts, sides } = cellFacesOf(cells);
  const subMeshes = new SubMeshes(mesh.positions);
  const list = new IntList();
  return Array.from({ length: cells.cellCount }, (_, cell) => {
    for (const side of sides.subarray(starts[cell], starts[cell + 1])) {
      const turn = side & 1;
      for (let at = 3 * firstTriangles[side >>> 1]; at < 3 * firstTriangles[(side >>> 1) + 1]; at += 3)
        list.push3(mesh.triangles[at], mesh.triangles[at + 1 + turn], mesh.triangles[at + 2 - turn]);
    }
    const { positions, corners } = subMeshes.of(new Uint32Array(list.drain()));
    return { positions, triangles: corners };
  });
}
