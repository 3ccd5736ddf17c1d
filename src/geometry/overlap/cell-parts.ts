import type { CellFaces } from '../cells/cell-faces';
import { FaceSplitter } from '../cells/face-splitter';
import type { Polygons } from '../mesh/polygons';
import { IntList } from '../runtime/int-list';
import type { Outline, Parts } from './outline';

/** The geometry of a cell mesh, as plain data for other threads. */
export interface CellGeometry {
  positions: Float64Array;
  faces: Polygons;
  cellFaces: CellFaces;
}

/** Each cell is one part. */
export class CellParts implements Parts {
  private readonly splitter: FaceSplitter;
  private readonly scale: number;
  /** For each point of the outline, the mesh's point, or −1 for the centre of a face. */
  private readonly meshPoints = new IntList();
  /** The inverse of `meshPoints`, with stale entries. */
  private readonly outlinePoints: Int32Array;

  constructor(
    private readonly mesh: CellGeometry,
    unit: number,
  ) {
    this.splitter = new FaceSplitter(mesh.positions, unit);
    this.scale = 1 / unit;
    this.outlinePoints = new Int32Array(mesh.positions.length / 3);
  }

  trace(cell: number, split: boolean, outline: Outline): void {
    const { positions, faces, cellFaces } = this.mesh;
    const { starts, sides } = cellFaces;
    const origin = faces.corners[faces.starts[sides[starts[cell]] >>> 1]];
    outline.begin(positions, origin);
    this.meshPoints.length = 0;
    this.pointOf(origin, outline);
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      if (split) this.addTriangles(sides[at], outline);
      else this.addLoop(sides[at], outline);
    }
  }

  private addLoop(side: number, outline: Outline): void {
    const { starts, corners } = this.mesh.faces;
    const first = starts[side >>> 1];
    const last = starts[(side >>> 1) + 1] - 1;
    for (let i = first; i <= last; i++)
      outline.corners.push(this.pointOf(corners[side & 1 ? first + last - i : i], outline));
    outline.endLoop();
  }

  private addTriangles(side: number, outline: Outline): void {
    this.splitter.split(this.mesh.faces, side >>> 1);
    const { corners, cornerCount, triangles, triangleCount, hasCentre } = this.splitter;
    const centre = hasCentre ? this.addCentre(outline) : -1;
    for (let at = 0; at < 3 * triangleCount; at += 3) {
      const a = triangles[at] === cornerCount ? centre : this.pointOf(corners[triangles[at]], outline);
      const b = this.pointOf(corners[triangles[at + 1]], outline);
      const c = this.pointOf(corners[triangles[at + 2]], outline);
      if (side & 1) outline.addTriangle(a, c, b);
      else outline.addTriangle(a, b, c);
    }
  }

  private addCentre(outline: Outline): number {
    const { corners, cornerCount, offsets } = this.splitter;
    const from = 3 * this.pointOf(corners[0], outline);
    const at = 3 * cornerCount;
    const { points } = outline;
    this.meshPoints.push(-1);
    outline.means?.push(Array.from(corners.subarray(0, cornerCount)));
    return outline.addPoint(
      points[from] + offsets[at],
      points[from + 1] + offsets[at + 1],
      points[from + 2] + offsets[at + 2],
    );
  }

  private pointOf(point: number, outline: Outline): number {
    const { meshPoints, outlinePoints, scale } = this;
    const known = outlinePoints[point];
    if (known < meshPoints.length && meshPoints.items[known] === point) return known;
    const { positions } = this.mesh;
    const { origin } = outline;
    outlinePoints[point] = meshPoints.length;
    meshPoints.push(point);
    outline.means?.push([point]);
    return outline.addPoint(
      (positions[3 * point] - origin[0]) * scale,
      (positions[3 * point + 1] - origin[1]) * scale,
      (positions[3 * point + 2] - origin[2]) * scale,
    );
  }
}
