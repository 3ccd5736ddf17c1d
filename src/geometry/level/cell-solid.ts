/**
 * One cell of a cell mesh at a time, as triangles in its own coordinates, and the plane that cuts off a share of it.
 */
import type { CellFaces } from '../cells/cell-faces';
import type { CellMesh } from '../cells/cell-mesh';
import { FaceSplitter } from '../cells/face-splitter';
import { IntList, withRoom } from '../runtime/int-list';
import { sortDistinct } from '../runtime/sorted';
import { type Columns, levelHolding } from './columns';

export const WARPED = -1;

export class CellSolid implements Columns {
  readonly unit: number;
  /** The point of the mesh that is vertex 0, and from which `offsets` count. */
  origin = 0;
  vertexCount = 0;
  /** In multiples of `unit`. */
  offsets: Float64Array = new Float64Array(0);
  triangleCount = 0;
  corners: Int32Array = new Int32Array(0);
  /** For each triangle, its face if that is flat, else WARPED. */
  readonly flatFaces = new IntList();
  heights: Float64Array = new Float64Array(0);
  shadows: Float64Array = new Float64Array(0);
  /** Set by `place`, in multiples of `unit` cubed. */
  volume = 0;
  private levels: Float64Array = new Float64Array(0);
  private readonly splitter: FaceSplitter;
  /** For each point of the mesh, 1 + its vertex in this cell, or 0. */
  private readonly vertexOf: Int32Array;
  private readonly points = new IntList();
  private readonly faceVertices = new IntList();

  constructor(
    readonly mesh: CellMesh,
    private readonly cellFaces: CellFaces,
  ) {
    this.splitter = new FaceSplitter(mesh.positions);
    this.unit = this.splitter.unit;
    this.vertexOf = new Int32Array(mesh.positions.length / 3);
  }

  load(cell: number): void {
    const { starts, sides } = this.cellFaces;
    while (this.points.length > 0) this.vertexOf[this.points.pop()] = 0;
    this.vertexCount = this.triangleCount = this.flatFaces.length = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) this.addSide(sides[at]);
    this.heights = withRoom(this.heights, this.vertexCount);
    this.levels = withRoom(this.levels, this.vertexCount);
    this.shadows = withRoom(this.shadows, this.triangleCount);
  }

  /**
   * Fills `heights`, which count from the lowest vertex along a unit normal, and returns the level that holds a share.
   */
  place(nx: number, ny: number, nz: number, share: number): number {
    const { offsets: o, heights, levels, corners, shadows, vertexCount } = this;
    let lowest = 0;
    for (let i = 3; i < 3 * vertexCount; i += 3)
      if (nx * (o[i] - o[lowest]) + ny * (o[i + 1] - o[lowest + 1]) + nz * (o[i + 2] - o[lowest + 2]) < 0) lowest = i;
    for (let v = 0, i = 0; v < vertexCount; v++, i += 3)
      levels[v] = heights[v] =
        nx * (o[i] - o[lowest]) + ny * (o[i + 1] - o[lowest + 1]) + nz * (o[i + 2] - o[lowest + 2]);
    let volume = 0;
    for (let t = 0; t < this.triangleCount; t++) {
      const a = corners[3 * t];
      const b = corners[3 * t + 1];
      const c = corners[3 * t + 2];
      const bx = o[3 * b] - o[3 * a];
      const by = o[3 * b + 1] - o[3 * a + 1];
      const bz = o[3 * b + 2] - o[3 * a + 2];
      const cx = o[3 * c] - o[3 * a];
      const cy = o[3 * c + 1] - o[3 * a + 1];
      const cz = o[3 * c + 2] - o[3 * a + 2];
      shadows[t] = (nx * (bz * cy - by * cz) + ny * (bx * cz - bz * cx) + nz * (by * cx - bx * cy)) / 2;
      volume -= shadows[t] * (heights[a] + heights[b] + heights[c]);
    }
    this.volume = volume / 3;
    const count = sortDistinct(levels, vertexCount);
    return count < 2 ? 0 : levelHolding(this, levels, count, share * this.volume);
  }

  private addSide(side: number): void {
    const { splitter, faceVertices } = this;
    splitter.split(this.mesh.faces, side >>> 1);
    const { cornerCount, triangles } = splitter;
    this.offsets = withRoom(this.offsets, 3 * (this.vertexCount + cornerCount + 1));
    faceVertices.length = 0;
    for (let i = 0; i < cornerCount; i++) faceVertices.push(this.vertexAt(splitter.corners[i]));
    if (splitter.hasCentre) {
      for (let axis = 0; axis < 3; axis++)
        this.offsets[3 * this.vertexCount + axis] =
          this.offsets[3 * faceVertices.items[0] + axis] + splitter.offsets[3 * cornerCount + axis];
      faceVertices.push(this.vertexCount++);
    }
    this.corners = withRoom(this.corners, 3 * (this.triangleCount + splitter.triangleCount));
    for (let i = 0; i < 3 * splitter.triangleCount; i += 3) {
      const at = 3 * this.triangleCount++;
      this.corners[at] = faceVertices.items[triangles[i]];
      this.corners[at + 1] = faceVertices.items[triangles[i + 1 + (side & 1)]];
      this.corners[at + 2] = faceVertices.items[triangles[i + 2 - (side & 1)]];
      this.flatFaces.push(splitter.flat ? side >>> 1 : WARPED);
    }
  }

  private vertexAt(point: number): number {
    if (this.vertexOf[point] === 0) {
      const { positions } = this.mesh;
      if (this.vertexCount === 0) this.origin = point;
      for (let axis = 0; axis < 3; axis++)
        this.offsets[3 * this.vertexCount + axis] =
          (positions[3 * point + axis] - positions[3 * this.origin + axis]) / this.unit;
      this.points.push(point);
      this.vertexOf[point] = ++this.vertexCount;
    }
    return this.vertexOf[point] - 1;
  }
}
