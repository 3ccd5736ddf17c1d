import type { FaceSplitter } from '../cells/face-splitter';
import { collinear, orient3d } from '../exact/orientation';
import type { Polygons } from '../mesh/polygons';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { IntList, withRoom } from '../runtime/int-list';

/** Twice the area of one of the splitter's triangles, squared. */
function sizeOf({ offsets: o, triangles }: FaceSplitter, triangle: number): number {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  let sum = 0;
  for (let u = 0, v = 2; u < 3; v = u++)
    sum += ((o[b + u] - o[a + u]) * (o[c + v] - o[a + v]) - (o[b + v] - o[a + v]) * (o[c + u] - o[a + u])) ** 2;
  return sum;
}

/**
 * The outward planes of one cell at a time, each spanned by a triangle, in multiples of the splitter's unit. A warped
 * face has one for each of its triangles. A flat face has only its largest triangle's: its corners may lie off that by a
 * rounding error, which would tilt a sliver's plane by any angle.
 */
export class CellPlanes {
  private positions: Float64Array = new Float64Array(0);
  /** For each vertex, its point in the mesh, or −1 for the centre of a face. */
  private readonly points = new IntList();
  private readonly corners = new IntList();
  /** For each plane, its face if that is flat, and otherwise −1. */
  private readonly flatFaces = new IntList();
  private readonly vertexOf: Int32Array;

  constructor(
    private readonly splitter: FaceSplitter,
    private readonly faces: Polygons,
  ) {
    this.vertexOf = new Int32Array(splitter.positions.length / 3);
  }

  get count(): number {
    return this.flatFaces.length;
  }

  /** Valid until the next cell. */
  get mesh(): SurfaceMesh {
    const { buffer, length } = this.corners.view();
    return {
      positions: this.positions.subarray(0, 3 * this.points.length),
      triangles: new Uint32Array(buffer, 0, length),
    };
  }

  clear(): void {
    this.points.length = this.corners.length = this.flatFaces.length = 0;
  }

  addSide(side: number): void {
    const { splitter } = this;
    splitter.split(this.faces, side >>> 1);
    for (let i = 0; i < splitter.cornerCount; i++) this.vertexAt(splitter.corners[i]);
    if (splitter.flat) {
      let largest = 0;
      for (let t = 1; t < splitter.triangleCount; t++) if (sizeOf(splitter, t) > sizeOf(splitter, largest)) largest = t;
      if (splitter.triangleCount > 0) this.addPlane(largest, side, -1);
      return;
    }
    const centre = splitter.hasCentre ? this.addVertex(-1) : -1;
    for (let t = 0; t < splitter.triangleCount; t++) this.addPlane(t, side, centre);
  }

  /** +1 if a vertex lies outside a plane, 0 if all lie in all planes, and otherwise −1: the cell is then convex. */
  bulge(): number {
    const { positions, points } = this;
    const c = this.corners.items;
    let bulge = 0;
    for (let plane = 0; plane < this.count; plane++) {
      for (let vertex = 0; vertex < points.length; vertex++) {
        if (this.spans(plane, vertex)) continue;
        const side = orient3d(positions, c[3 * plane], c[3 * plane + 1], c[3 * plane + 2], vertex);
        if (side > 0) return 1;
        if (side < 0) bulge = -1;
      }
    }
    return bulge;
  }

  private spans(plane: number, vertex: number): boolean {
    const face = this.flatFaces.items[plane];
    const c = this.corners.items;
    if (face < 0) return c[3 * plane] === vertex || c[3 * plane + 1] === vertex || c[3 * plane + 2] === vertex;
    const { starts, corners } = this.faces;
    for (let at = starts[face]; at < starts[face + 1]; at++) if (corners[at] === this.points.items[vertex]) return true;
    return false;
  }

  private addPlane(triangle: number, side: number, centre: number): void {
    const a = this.cornerVertex(3 * triangle, centre);
    const b = this.cornerVertex(3 * triangle + 1 + (side & 1), centre);
    const c = this.cornerVertex(3 * triangle + 2 - (side & 1), centre);
    if (collinear(this.positions, a, b, c)) return;
    this.corners.push3(a, b, c);
    this.flatFaces.push(this.splitter.flat ? side >>> 1 : -1);
  }

  private cornerVertex(at: number, centre: number): number {
    const { triangles, corners, cornerCount } = this.splitter;
    return triangles[at] === cornerCount ? centre : this.vertexOf[corners[triangles[at]]];
  }

  /** An entry of `vertexOf` is of this cell if `points` points back to it, so the table is never cleared. */
  private vertexAt(point: number): void {
    const known = this.vertexOf[point];
    if (known >= this.points.length || this.points.items[known] !== point) this.vertexOf[point] = this.addVertex(point);
  }

  private addVertex(point: number): number {
    const { splitter } = this;
    const vertex = this.points.length;
    this.points.push(point);
    this.positions = withRoom(this.positions, 3 * vertex + 3);
    for (let axis = 0; axis < 3; axis++)
      this.positions[3 * vertex + axis] =
        (point < 0 ? splitter.centre(axis) : splitter.positions[3 * point + axis]) / splitter.unit;
    return vertex;
  }
}
