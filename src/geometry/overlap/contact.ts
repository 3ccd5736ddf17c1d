/** Tells cells that only touch from cells that overlap by a sliver, where rounding hides the difference. */
import { collinear, orient3d } from '../exact/orientation';
import { IntList, withRoom } from '../runtime/int-list';
import type { CellGeometry } from './cell-parts';

function hasCorner(
  { positions, faces, cellFaces }: CellGeometry,
  cell: number,
  points: Float64Array,
  point: number,
): boolean {
  const x = points[3 * point];
  for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
    const face = cellFaces.sides[at] >>> 1;
    for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) {
      const own = 3 * faces.corners[i];
      if (
        positions[own] === x &&
        positions[own + 1] === points[3 * point + 1] &&
        positions[own + 2] === points[3 * point + 2]
      )
        return true;
    }
  }
  return false;
}

function shareCorner(
  { positions, faces, cellFaces }: CellGeometry,
  cell: number,
  other: CellGeometry,
  otherCell: number,
): boolean {
  for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
    const face = cellFaces.sides[at] >>> 1;
    for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++)
      if (hasCorner(other, otherCell, positions, faces.corners[i])) return true;
  }
  return false;
}

export class Contact {
  /** The corners of the first cell, and from `boundary` on those of the second. */
  private points: Float64Array = new Float64Array(96);
  private count = 0;
  private boundary = 0;
  /** Three corners in a row on a face, for each edge of each face. */
  private readonly turns = new IntList();
  private readonly loop = new IntList();

  /** For convex cells: whether they have a corner in common, or a plane lies between them. All signs are exact. */
  onlyTouch(a: CellGeometry, first: number, b: CellGeometry, second: number): boolean {
    if (shareCorner(a, first, b, second)) return true;
    this.count = this.boundary = this.turns.length = 0;
    this.addCell(a, first);
    this.boundary = this.count;
    this.addCell(b, second);
    return this.hasPlaneBetween();
  }

  private hasPlaneBetween(): boolean {
    const { items, length } = this.turns;
    for (let i = 0; i < length; i += 3) if (this.separates(items[i], items[i + 1], items[i + 2])) return true;
    // If any plane lies between them, one does that holds a face, or an edge of one and a corner of the other.
    for (let i = 0; i < length; i += 3) {
      const ofFirst = items[i] < this.boundary;
      for (let corner = ofFirst ? this.boundary : 0; corner < (ofFirst ? this.count : this.boundary); corner++)
        if (this.separates(items[i], items[i + 1], corner)) return true;
    }
    return false;
  }

  private addCell({ positions, faces, cellFaces }: CellGeometry, cell: number): void {
    const { loop } = this;
    for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
      const face = cellFaces.sides[at] >>> 1;
      loop.length = 0;
      for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++)
        loop.push(this.cornerAt(positions, 3 * faces.corners[i]));
      const { items, length } = loop;
      for (let i = 0; i < length; i++) this.turns.push3(items[i], items[(i + 1) % length], items[(i + 2) % length]);
    }
  }

  private cornerAt(positions: Float64Array, at: number): number {
    if (3 * this.count === this.points.length) this.points = withRoom(this.points, 3 * this.count + 3);
    const { points } = this;
    for (let i = 0; i < 3 * this.count; i += 3)
      if (points[i] === positions[at] && points[i + 1] === positions[at + 1] && points[i + 2] === positions[at + 2])
        return i / 3;
    for (let axis = 0; axis < 3; axis++) points[3 * this.count + axis] = positions[at + axis];
    return this.count++;
  }

  private separates(a: number, b: number, c: number): boolean {
    const { points, count, boundary } = this;
    if (collinear(points, a, b, c)) return false;
    let side = 0;
    for (let corner = 0; corner < count; corner++) {
      if (corner === a || corner === b || corner === c) continue;
      const sign = orient3d(points, a, b, c, corner) * (corner < boundary ? 1 : -1);
      if (sign * side < 0) return false;
      side ||= sign;
    }
    return true;
  }
}
