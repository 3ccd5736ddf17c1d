import { EDGE, type Outline } from '../exact/axis-planes';

/** Three edges and six faces of a box make nine sides at most. */
export const MOST_CORNERS = 9;

/** The part of a triangle inside a box: exact by its outline, approximate by its points. */
export class Piece implements Outline {
  size = 0;
  readonly lines = new Uint8Array(MOST_CORNERS);
  readonly offsets = new Float64Array(MOST_CORNERS);
  /** x, y, z of each corner, from the origin of the slicer that made it. */
  readonly points = new Float64Array(3 * MOST_CORNERS);
  /** For each corner, the bits of the box's faces that it lies in exactly. */
  readonly faces = new Uint8Array(MOST_CORNERS);

  constructor(readonly triangle: Float64Array) {}

  /** Makes this the whole triangle, measured from its first vertex. */
  reset(): void {
    this.size = 0;
    const p = this.triangle;
    for (let v = 0; v < 3; v++) {
      for (let axis = 0; axis < 3; axis++) this.points[3 * v + axis] = p[3 * v + axis] - p[axis];
      this.push(EDGE + v, 0, 0);
    }
  }

  /** Ends a corner whose point has been written, with the line that leaves it. */
  push(line: number, offset: number, faces: number): void {
    this.lines[this.size] = line;
    this.offsets[this.size] = offset;
    this.faces[this.size++] = faces;
  }

  /** The bit of the face that the whole piece lies in, or 0 if it passes through the box's interior. */
  wall(): number {
    return this.faces[0] & this.faces[1] & this.faces[2];
  }

  /** The bits of the faces whose interior holds a side of the piece. */
  touchedFaces(): number {
    let touched = 0;
    for (let from = this.size - 1, to = 0; to < this.size; from = to++) {
      const shared = this.faces[from] & this.faces[to];
      // A side in two faces runs along an edge of the box.
      if ((shared & (shared - 1)) === 0) touched |= shared;
    }
    return touched;
  }
}
