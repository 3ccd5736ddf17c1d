import { IntList, withRoom } from '../runtime/int-list';

/** The oriented surface of one part while it is being prepared, in coordinates about a point of its own. */
export class Outline {
  /** In the mesh's coordinates. */
  readonly origin = new Float64Array(3);
  pointCount = 0;
  /** Less the origin, in units. The first is the origin itself. */
  points: Float64Array = new Float64Array(96);
  /** Loop k has `corners[starts[k]]` up to `corners[starts[k + 1]]`, counter-clockwise from outside. */
  readonly starts = new IntList();
  readonly corners = new IntList();
  /** If given, it gets for each point the mesh's points whose mean it is. */
  means?: number[][];

  get loopCount(): number {
    return this.starts.length - 1;
  }

  begin(positions: Float64Array, origin: number): void {
    for (let axis = 0; axis < 3; axis++) this.origin[axis] = positions[3 * origin + axis];
    this.pointCount = 0;
    this.corners.length = this.starts.length = 0;
    this.starts.push(0);
  }

  addPoint(x: number, y: number, z: number): number {
    const at = 3 * this.pointCount;
    if (at === this.points.length) this.points = withRoom(this.points, at + 3);
    this.points[at] = x;
    this.points[at + 1] = y;
    this.points[at + 2] = z;
    return this.pointCount++;
  }

  /** Six times the volume of the cone from `apex` to a triangle. */
  sixVolumes(apex: number, a: number, b: number, c: number): number {
    const p = this.points;
    const bx = p[3 * b] - p[3 * a];
    const by = p[3 * b + 1] - p[3 * a + 1];
    const bz = p[3 * b + 2] - p[3 * a + 2];
    const cx = p[3 * c] - p[3 * a];
    const cy = p[3 * c + 1] - p[3 * a + 1];
    const cz = p[3 * c + 2] - p[3 * a + 2];
    return (
      (p[3 * a] - p[3 * apex]) * (by * cz - bz * cy) +
      (p[3 * a + 1] - p[3 * apex + 1]) * (bz * cx - bx * cz) +
      (p[3 * a + 2] - p[3 * apex + 2]) * (bx * cy - by * cx)
    );
  }

  endLoop(): void {
    this.starts.push(this.corners.length);
  }

  addTriangle(a: number, b: number, c: number): void {
    if (a === b || b === c || c === a) return;
    this.corners.push3(a, b, c);
    this.endLoop();
  }
}

/** The parts of a mesh: its cells, or the corners of its cells. */
export interface Parts {
  /** Gives a part's faces as whole loops, or if `split` as the triangles that are their true shape. */
  trace(part: number, split: boolean, outline: Outline): void;
}
