import type { FaceSurface } from '../cells/boundary-surface';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import { volumeSign } from '../exact/volume-sign';
import { magnitudeOf } from '../mesh/measures';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';

/** Each cell as the cones from one of its vertices to its triangles. */
class ConeSums {
  private readonly apexes: Int32Array;
  /** For each cell, six times its volume in units, and a bound on the error of that. */
  private readonly sums: Float64Array;
  private readonly scale: number;

  constructor(
    private readonly mesh: SurfaceMesh,
    cellCount: number,
    arena: Arena,
  ) {
    this.apexes = arena.filled(Int32Array, cellCount, -1);
    this.sums = arena.filled(Float64Array, 2 * cellCount);
    this.scale = 1 / magnitudeOf(mesh.positions);
  }

  add(cell: number, triangle: number, sign: number): void {
    const { apexes, sums, scale } = this;
    const { positions: p, triangles } = this.mesh;
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    if (apexes[cell] < 0) apexes[cell] = a;
    const x = (p[a] - p[apexes[cell]]) * scale;
    const y = (p[a + 1] - p[apexes[cell] + 1]) * scale;
    const z = (p[a + 2] - p[apexes[cell] + 2]) * scale;
    const bx = (p[b] - p[a]) * scale;
    const by = (p[b + 1] - p[a + 1]) * scale;
    const bz = (p[b + 2] - p[a + 2]) * scale;
    const cx = (p[c] - p[a]) * scale;
    const cy = (p[c + 1] - p[a + 1]) * scale;
    const cz = (p[c + 2] - p[a + 2]) * scale;
    sums[2 * cell] += sign * (x * (by * cz - bz * cy) + y * (bz * cx - bx * cz) + z * (bx * cy - by * cx));
    const bulk =
      Math.abs(x) * (Math.abs(by * cz) + Math.abs(bz * cy)) +
      Math.abs(y) * (Math.abs(bz * cx) + Math.abs(bx * cz)) +
      Math.abs(z) * (Math.abs(bx * cy) + Math.abs(by * cx));
    // Eight roundings in a cone, and one in the sum. The rest is for those of the bound itself.
    sums[2 * cell + 1] += ROUNDOFF * (16 * bulk + 2 * Math.abs(sums[2 * cell])) + 64 * UNDERFLOW;
  }

  isSurelyPositive(cell: number): boolean {
    return this.sums[2 * cell] > this.sums[2 * cell + 1];
  }
}

/** Those of the `marked` cells whose exact volume is not positive. `surface` has all their faces. */
export function hollowCells(
  { owner, neighbour, cellCount }: CellMesh,
  { mesh, faceOf }: FaceSurface,
  marked: Uint8Array,
  arena: Arena,
): Int32Array {
  const forEachSide = (visit: (cell: number, triangle: number, sign: number) => void): void => {
    for (let t = 0; t < faceOf.length; t++) {
      if (marked[owner[faceOf[t]]]) visit(owner[faceOf[t]], t, 1);
      if (neighbour[faceOf[t]] !== NO_CELL && marked[neighbour[faceOf[t]]]) visit(neighbour[faceOf[t]], t, -1);
    }
  };
  const cones = new ConeSums(mesh, cellCount, arena);
  forEachSide((cell, t, sign) => cones.add(cell, t, sign));
  const doubtful = new Map<number, IntList>();
  forEachSide((cell, t, sign) => {
    if (cones.isSurelyPositive(cell)) return;
    const corners = doubtful.get(cell) ?? new IntList();
    doubtful.set(cell, corners);
    corners.push3(mesh.triangles[3 * t + 1 - sign], mesh.triangles[3 * t + 1], mesh.triangles[3 * t + 1 + sign]);
  });
  return Int32Array.from(
    [...doubtful].flatMap(([cell, corners]) => (volumeSign(mesh.positions, corners.view()) > 0 ? [] : cell)),
  );
}
