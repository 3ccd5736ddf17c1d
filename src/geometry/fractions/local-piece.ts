import { nextAxis } from '../exact/orientation';
import type { CellSums } from './cell-sums';
import type { PaddedGrid } from './padded-grid';
import { MOST_CORNERS, type Piece } from './piece';

/** A cell's first three sums are its anchor: the first corner that it was given, in the unit cube. */
export const ANCHOR_SUMS = 3;

/** A piece in units of its cell, measured from the cell's anchor, so that a sliver's integrals keep their digits. */
export class LocalPiece {
  readonly points = new Float64Array(3 * MOST_CORNERS);
  /** The cell's sides, as shares of the longest. */
  readonly sides = new Float64Array(3);
  /** The outward unit normal of its triangle. */
  readonly normal = new Float64Array(3);
  /** In squares of the cell's longest side. It is never 0, so that every piece has a say in a mean. */
  area = 0;
  private face = -1;

  constructor(
    private readonly grid: PaddedGrid,
    private readonly sums: CellSums,
  ) {}

  /** Takes a piece of triangle `face`, and returns the index of its cell's first sum. */
  load(piece: Piece, cell: Int32Array, origin: Float64Array, face: number): number {
    const { sums, points, sides } = this;
    const known = sums.count;
    const at = sums.mark(cell[0], cell[1], cell[2], 0);
    for (let axis = 0; axis < 3; axis++) {
      const planes = this.grid.planes[axis];
      const low = planes[cell[axis]] - origin[axis];
      const side = planes[cell[axis] + 1] - planes[cell[axis]];
      const start = (piece.points[axis] - low) / side;
      if (sums.count > known) sums.add(at + axis, start);
      const shift = start - sums.value(at + axis);
      for (let i = axis; i < 3 * piece.size; i += 3) points[i] = shift + (piece.points[i] - piece.points[axis]) / side;
      sides[axis] = side;
    }
    const longest = Math.max(sides[0], sides[1], sides[2]);
    for (let axis = 0; axis < 3; axis++) sides[axis] /= longest;
    this.measure(piece.size);
    if (face !== this.face) this.findNormal(piece.triangle);
    this.face = face;
    return at;
  }

  /** The signed shadow along an axis of the triangle on corners 0, `corner` and the next, as a share of a face. */
  shadow(corner: number, axis: number): number {
    const p = this.points;
    const u = nextAxis(axis);
    const v = nextAxis(u);
    const b = 3 * corner;
    return ((p[b + u] - p[u]) * (p[b + 3 + v] - p[v]) - (p[b + v] - p[v]) * (p[b + 3 + u] - p[u])) / 2;
  }

  private measure(size: number): void {
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      let shadow = 0;
      for (let corner = 1; corner + 1 < size; corner++) shadow += this.shadow(corner, axis);
      squares += (shadow * this.sides[(axis + 1) % 3] * this.sides[(axis + 2) % 3]) ** 2;
    }
    this.area = Math.max(Math.sqrt(squares), 2 ** -500);
  }

  private findNormal(p: Float64Array): void {
    const { normal } = this;
    let reach = 0;
    for (let i = 3; i < 9; i++) reach = Math.max(reach, Math.abs(p[i] - p[i % 3]));
    for (let axis = 0; axis < 3; axis++) {
      const u = nextAxis(axis);
      const v = nextAxis(u);
      normal[axis] = ((p[3 + u] - p[u]) / reach) * (p[6 + v] - p[v]) - ((p[3 + v] - p[v]) / reach) * (p[6 + u] - p[u]);
    }
    const length = Math.hypot(normal[0], normal[1], normal[2]) || 1;
    for (let axis = 0; axis < 3; axis++) normal[axis] /= length;
  }
}
