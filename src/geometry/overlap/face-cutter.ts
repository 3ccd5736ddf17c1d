import { FaceSplitter } from '../cells/face-splitter';
import { withRoom } from '../runtime/int-list';
import type { CellGeometry } from './cell-parts';

/** The areas of some faces below planes, in units squared. */
export class FaceCutter {
  private readonly splitter: FaceSplitter;
  /** Nine coordinates for each triangle. */
  private triangles: Float64Array = new Float64Array(256);
  private triangleCount = 0;
  /** With rounding, a plane may add more than one corner, but never as many again. */
  private polygon = new Float64Array(3 * 48);
  private spare = new Float64Array(3 * 48);

  constructor(
    private readonly mesh: CellGeometry,
    unit: number,
  ) {
    this.splitter = new FaceSplitter(mesh.positions, unit);
  }

  clear(): void {
    this.triangleCount = 0;
  }

  /** Adds a face's triangles, about `origin`, and returns where they end. */
  add(face: number, origin: Float64Array): number {
    const { splitter } = this;
    splitter.split(this.mesh.faces, face);
    const { positions, corners, offsets, triangles, triangleCount, unit } = splitter;
    const at = 9 * this.triangleCount;
    this.triangles = withRoom(this.triangles, at + 9 * triangleCount);
    for (let axis = 0; axis < 3; axis++) {
      const shift = (positions[3 * corners[0] + axis] - origin[axis]) / unit;
      for (let i = 0; i < 3 * triangleCount; i++)
        this.triangles[at + 3 * i + axis] = shift + offsets[3 * triangles[i] + axis];
    }
    this.triangleCount += triangleCount;
    return this.triangleCount;
  }

  /** Of a range of triangles, below the planes that begin at `firstPlane` and fill the rest of `planes`. */
  areaBelow(from: number, to: number, planes: Float64Array, firstPlane: number): number {
    let area = 0;
    for (let triangle = from; triangle < to; triangle++) {
      for (let i = 0; i < 9; i++) this.polygon[i] = this.triangles[9 * triangle + i];
      let end = 9;
      for (let plane = firstPlane; plane < planes.length && end > 0; plane += 4) end = this.cut(end, planes, plane);
      area += this.area(end);
    }
    return area;
  }

  private cut(end: number, planes: Float64Array, plane: number): number {
    const { polygon: p, spare } = this;
    const x = planes[plane];
    const y = planes[plane + 1];
    const z = planes[plane + 2];
    let to = 0;
    let before = x * p[end - 3] + y * p[end - 2] + z * p[end - 1] - planes[plane + 3];
    for (let last = end - 3, at = 0; at < end; last = at, at += 3) {
      const height = x * p[at] + y * p[at + 1] + z * p[at + 2] - planes[plane + 3];
      if (height < 0 !== before < 0) {
        const share = before / (before - height);
        for (let k = 0; k < 3; k++) spare[to++] = p[last + k] + share * (p[at + k] - p[last + k]);
      }
      if (height < 0) for (let k = 0; k < 3; k++) spare[to++] = p[at + k];
      before = height;
    }
    this.polygon = spare;
    this.spare = p;
    return to;
  }

  private area(end: number): number {
    const p = this.polygon;
    let squares = 0;
    for (let u = 0; u < 3; u++) {
      const v = (u + 1) % 3;
      let sum = 0;
      for (let i = 3; i + 3 < end; i += 3)
        sum += (p[i + u] - p[u]) * (p[i + 3 + v] - p[v]) - (p[i + v] - p[v]) * (p[i + 3 + u] - p[u]);
      squares += sum * sum;
    }
    return Math.sqrt(squares) / 2;
  }
}
