/** Signed volumes of cells, whose faces have the shape that FaceSplitter gives them. */
import { ROUNDOFF } from '../exact/orientation';
import type { Polygons } from '../mesh/polygons';
import { type CellFaces, cellFacesOf } from './cell-faces';
import type { CellMesh } from './cell-mesh';
import { FaceSplitter } from './face-splitter';

/** Sums the cones from a point to faces. Only differences enter, so the distance from the origin costs no digits. */
export class Cones {
  /** Six times the volume, in multiples of the splitter's unit cubed. */
  sixVolumes = 0;
  private apex = 0;
  /** From the apex to the cones' real tip, in units. */
  private readonly tip = new Float64Array(3);
  /** From the tip to the first corner of the face in the splitter. */
  private readonly shift = new Float64Array(3);
  private readonly reach = new Float64Array(3);
  private coneCount = 0;

  constructor(readonly splitter: FaceSplitter) {}

  begin(apex: number): void {
    this.apex = apex;
    this.sixVolumes = 0;
    this.coneCount = 0;
    for (let axis = 0; axis < 3; axis++) this.tip[axis] = this.reach[axis] = 0;
  }

  /** Begins at the mean of the corners of some sides' faces, and returns how many corners that is. */
  beginAtMean({ starts, corners }: Polygons, sides: ArrayLike<number>, from: number, to: number): number {
    const { positions, unit } = this.splitter;
    this.begin(corners[starts[sides[from] >>> 1]]);
    let count = 0;
    for (let at = from; at < to; at++) {
      const face = sides[at] >>> 1;
      for (let i = starts[face]; i < starts[face + 1]; i++, count++)
        for (let axis = 0; axis < 3; axis++)
          this.tip[axis] += positions[3 * corners[i] + axis] - positions[3 * this.apex + axis];
    }
    for (let axis = 0; axis < 3; axis++) this.tip[axis] = this.tip[axis] / unit / count;
    return count;
  }

  /** Splits a face, for `cone` to measure. */
  select(faces: Polygons, face: number): void {
    const { splitter, shift, reach } = this;
    splitter.split(faces, face);
    const { positions, offsets } = splitter;
    for (let axis = 0; axis < 3; axis++) {
      const offset = positions[3 * splitter.corners[0] + axis] - positions[3 * this.apex + axis];
      shift[axis] = offset / splitter.unit - this.tip[axis];
      for (let i = 0; i < splitter.cornerCount; i++)
        reach[axis] = Math.max(reach[axis], Math.abs(shift[axis] + offsets[3 * i + axis]));
    }
  }

  /** Six times the volume of the cone over one triangle of the selected face. */
  cone(triangle: number): number {
    const { offsets: o, triangles } = this.splitter;
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    const bx = o[b] - o[a];
    const by = o[b + 1] - o[a + 1];
    const bz = o[b + 2] - o[a + 2];
    const cx = o[c] - o[a];
    const cy = o[c + 1] - o[a + 1];
    const cz = o[c + 2] - o[a + 2];
    return (
      (this.shift[0] + o[a]) * (by * cz - bz * cy) +
      (this.shift[1] + o[a + 1]) * (bz * cx - bx * cz) +
      (this.shift[2] + o[a + 2]) * (bx * cy - by * cx)
    );
  }

  /** A side is 2 · face, plus 1 to take the face reversed. */
  addSide(faces: Polygons, side: number): void {
    if (faces.starts[(side >>> 1) + 1] - faces.starts[side >>> 1] === 3) {
      this.addTriangle(faces, side);
      return;
    }
    this.select(faces, side >>> 1);
    let sum = 0;
    for (let triangle = 0; triangle < this.splitter.triangleCount; triangle++) sum += this.cone(triangle);
    this.sixVolumes += side & 1 ? -sum : sum;
    this.coneCount += this.splitter.triangleCount;
  }

  /** The commonest face has one shape, and needs no splitter. */
  private addTriangle({ starts, corners }: Polygons, side: number): void {
    const { positions: p, unit } = this.splitter;
    const { tip, reach } = this;
    const scale = 1 / unit;
    const at = starts[side >>> 1];
    const a = 3 * corners[at];
    const b = 3 * corners[at + 1];
    const c = 3 * corners[at + 2];
    const ax = (p[a] - p[3 * this.apex]) * scale - tip[0];
    const ay = (p[a + 1] - p[3 * this.apex + 1]) * scale - tip[1];
    const az = (p[a + 2] - p[3 * this.apex + 2]) * scale - tip[2];
    const bx = (p[b] - p[a]) * scale;
    const by = (p[b + 1] - p[a + 1]) * scale;
    const bz = (p[b + 2] - p[a + 2]) * scale;
    const cx = (p[c] - p[a]) * scale;
    const cy = (p[c + 1] - p[a + 1]) * scale;
    const cz = (p[c + 2] - p[a + 2]) * scale;
    reach[0] = Math.max(reach[0], Math.abs(ax), Math.abs(ax + bx), Math.abs(ax + cx));
    reach[1] = Math.max(reach[1], Math.abs(ay), Math.abs(ay + by), Math.abs(ay + cy));
    reach[2] = Math.max(reach[2], Math.abs(az), Math.abs(az + bz), Math.abs(az + cz));
    const cone = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    this.sixVolumes += side & 1 ? -cone : cone;
    this.coneCount++;
  }

  /** The sum, or 0 if it is no larger than its own rounding errors. */
  get significant(): number {
    const noise = 4 * this.coneCount * ROUNDOFF * this.reach[0] * this.reach[1] * this.reach[2];
    return Math.abs(this.sixVolumes) <= noise ? 0 : this.sixVolumes;
  }

  /** The significant sum over a cell's faces. */
  ofCell(faces: Polygons, { starts, sides }: CellFaces, cell: number): number {
    if (starts[cell] === starts[cell + 1]) return 0;
    this.begin(faces.corners[faces.starts[sides[starts[cell]] >>> 1]]);
    for (let at = starts[cell]; at < starts[cell + 1]; at++) this.addSide(faces, sides[at]);
    return this.significant;
  }

  toVolume(sixVolumes: number): number {
    const { unit } = this.splitter;
    return (sixVolumes / 6) * unit * unit * unit;
  }
}

/** Six times each cell's volume, in multiples of the unit cubed: signs and ratios that hold at any scale. */
export function scaledVolumes(cones: Cones, faces: Polygons, cellFaces: CellFaces): Float64Array {
  const volumes = new Float64Array(cellFaces.starts.length - 1);
  for (let cell = 0; cell < volumes.length; cell++) volumes[cell] = cones.ofCell(faces, cellFaces, cell);
  return volumes;
}

/** Negative for a cell that is inverted, and 0 for one that is flat to within the rounding of the sum. */
export function cellVolumes(cells: CellMesh, cellFaces: CellFaces = cellFacesOf(cells)): Float64Array {
  const cones = new Cones(new FaceSplitter(cells.positions));
  const volumes = scaledVolumes(cones, cells.faces, cellFaces);
  for (let cell = 0; cell < volumes.length; cell++) volumes[cell] = cones.toVolume(volumes[cell]);
  return volumes;
}
