import { FaceSplitter } from '../cells/face-splitter';
import { collinear } from '../exact/orientation';
import { IntList, withRoom } from '../runtime/int-list';
import type { CellGeometry } from './cell-parts';

/** The points before this one are room for those that the cell is tested against. */
export const FIRST_OWN = 5;

/** The triangles of one cell at a time, in the mesh's own coordinates. Each runs as its face does, and has an area. */
export class CellSurface {
  points: Float64Array = new Float64Array(96);
  readonly corners = new IntList();
  /** For each side of the cell, where its triangles begin in `corners`; and then where the last ends. */
  readonly starts = new IntList();
  /** For each triangle, 1 if it faces out of the cell and −1 if it faces in. */
  readonly signs = new IntList();
  private readonly splitter: FaceSplitter;
  /** For each point, that of the mesh, or −1. */
  private readonly meshPoints = new IntList();
  /** The inverse, with stale entries. */
  private readonly ownPoints: Int32Array;
  private cell = -1;

  constructor(
    private readonly mesh: CellGeometry,
    unit: number,
  ) {
    this.splitter = new FaceSplitter(mesh.positions, unit);
    this.ownPoints = new Int32Array(mesh.positions.length / 3);
  }

  get pointCount(): number {
    return this.meshPoints.length;
  }

  load(cell: number): void {
    if (cell === this.cell) return;
    this.cell = cell;
    const { splitter, meshPoints, corners, starts, signs } = this;
    const { faces, cellFaces } = this.mesh;
    meshPoints.length = corners.length = starts.length = signs.length = 0;
    while (meshPoints.length < FIRST_OWN) meshPoints.push(-1);
    for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
      starts.push(corners.length);
      splitter.split(faces, cellFaces.sides[at] >>> 1);
      const centre = splitter.hasCentre ? this.addPoint(-1) : -1;
      for (let i = 0; i < 3 * splitter.triangleCount; i += 3) {
        const a = this.cornerOf(i, centre);
        const b = this.cornerOf(i + 1, centre);
        const c = this.cornerOf(i + 2, centre);
        if (collinear(this.points, a, b, c)) continue;
        corners.push3(a, b, c);
        signs.push(cellFaces.sides[at] & 1 ? -1 : 1);
      }
    }
    starts.push(corners.length);
  }

  private cornerOf(at: number, centre: number): number {
    const { splitter, meshPoints, ownPoints } = this;
    if (splitter.triangles[at] === splitter.cornerCount) return centre;
    const point = splitter.corners[splitter.triangles[at]];
    if (ownPoints[point] >= meshPoints.length || meshPoints.items[ownPoints[point]] !== point)
      ownPoints[point] = this.addPoint(point);
    return ownPoints[point];
  }

  private addPoint(point: number): number {
    const own = this.meshPoints.length;
    this.meshPoints.push(point);
    this.points = withRoom(this.points, 3 * own + 3);
    for (let axis = 0; axis < 3; axis++)
      this.points[3 * own + axis] = point < 0 ? this.splitter.centre(axis) : this.mesh.positions[3 * point + axis];
    return own;
  }
}
