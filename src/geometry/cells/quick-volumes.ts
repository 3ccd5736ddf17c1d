/**
 * The volumes of `cellVolumes`, to within rounding and several times faster. A triangle, or the fan of a convex quad,
 * bounds a cone whose volume is its area vector times its centre, so it needs no splitter and is measured only once.
 */
import { ROUNDOFF } from '../exact/orientation';
import { type CellFaces, cellFacesOf } from './cell-faces';
import { type CellMesh, NO_CELL } from './cell-mesh';
import { Cones } from './cell-volumes';
import { FaceSplitter } from './face-splitter';

/** A cell whose sum is not this many times its rounding errors is measured in full, which also tells if it is flat. */
const SURE = 2 ** 40;
/** A corner of a quad that turns by less than this share of the whole may get another rule. */
const CLEAR_TURN = 2 ** -20;

class ConeSums {
  /** For each cell, six times its volume in units, and the size of the terms of that: infinite if it has another face. */
  readonly sums: Float64Array;
  private readonly apexes: Int32Array;

  constructor(
    private readonly cells: CellMesh,
    private readonly scale: number,
  ) {
    this.sums = new Float64Array(2 * cells.cellCount);
    this.apexes = new Int32Array(cells.cellCount).fill(-1);
  }

  addFace(face: number): void {
    const { scale, sums, apexes } = this;
    const { positions: p, faces, owner, neighbour } = this.cells;
    const at = faces.starts[face];
    const count = faces.starts[face + 1] - at;
    const a = 3 * faces.corners[at];
    const b = 3 * faces.corners[at + 1];
    const c = 3 * faces.corners[at + 2];
    const d = count === 4 ? 3 * faces.corners[at + 3] : a;
    const bx = (p[b] - p[a]) * scale;
    const by = (p[b + 1] - p[a + 1]) * scale;
    const bz = (p[b + 2] - p[a + 2]) * scale;
    const cx = (p[c] - p[a]) * scale;
    const cy = (p[c + 1] - p[a + 1]) * scale;
    const cz = (p[c + 2] - p[a + 2]) * scale;
    const dx = (p[d] - p[a]) * scale;
    const dy = (p[d + 1] - p[a + 1]) * scale;
    const dz = (p[d + 2] - p[a + 2]) * scale;
    const nx = cy * (dz - bz) - cz * (dy - by);
    const ny = cz * (dx - bx) - cx * (dz - bz);
    const nz = cx * (dy - by) - cy * (dx - bx);
    const squared = nx * nx + ny * ny + nz * nz;
    const turnAtA = (nx * (by * dz - bz * dy) + ny * (bz * dx - bx * dz) + nz * (bx * dy - by * dx)) / squared;
    const turnAtB = (nx * (by * cz - bz * cy) + ny * (bz * cx - bx * cz) + nz * (bx * cy - by * cx)) / squared;
    const isConvex = Math.min(turnAtA, 1 - turnAtA, turnAtB, 1 - turnAtB) > CLEAR_TURN;
    const isPlain = count === 3 || (count === 4 && isConvex);
    for (let side = 0; side < 2; side++) {
      const cell = side === 0 ? owner[face] : neighbour[face];
      if (cell === NO_CELL) continue;
      if (apexes[cell] < 0) apexes[cell] = a;
      const x = nx * ((p[a] - p[apexes[cell]]) * scale + (bx + cx + dx) / 4);
      const y = ny * ((p[a + 1] - p[apexes[cell] + 1]) * scale + (by + cy + dy) / 4);
      const z = nz * ((p[a + 2] - p[apexes[cell] + 2]) * scale + (bz + cz + dz) / 4);
      sums[2 * cell] += side === 0 ? x + y + z : -(x + y + z);
      sums[2 * cell + 1] += isPlain ? Math.abs(x) + Math.abs(y) + Math.abs(z) : Infinity;
    }
  }
}

export function quickVolumes(cells: CellMesh): Float64Array {
  const cones = new Cones(new FaceSplitter(cells.positions));
  const quick = new ConeSums(cells, 1 / cones.splitter.unit);
  for (let face = 0; face < cells.owner.length; face++) quick.addFace(face);
  const { sums } = quick;
  const volumes = new Float64Array(cells.cellCount);
  let cellFaces: CellFaces | undefined;
  for (let cell = 0; cell < volumes.length; cell++) {
    const isSure = sums[2 * cell] > SURE * ROUNDOFF * sums[2 * cell + 1];
    if (!isSure) cellFaces ??= cellFacesOf(cells);
    volumes[cell] = cones.toVolume(isSure || !cellFaces ? sums[2 * cell] : cones.ofCell(cells.faces, cellFaces, cell));
  }
  return volumes;
}
