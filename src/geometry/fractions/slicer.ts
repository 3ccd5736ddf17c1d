import { roundMeeting, sideOfAxisPlane } from '../exact/axis-planes';
import { UNDERFLOW } from '../exact/orientation';
import { highFace, lowFace } from './padded-grid';
import { MOST_CORNERS, Piece } from './piece';

/**
 * The filter's margin τ, as a share of the polygon's reach on each axis. In those units a corner lies within 64
 * roundoffs of both its lines, since it is at most three interpolations from accurate points. It is interpolated only
 * along a side that moves more than τ across the cutting plane, so it slides at most 64 roundoffs / τ = 2^−27 along
 * that side. This is far less than τ, and sliding along a side changes no area.
 */
const MARGIN = 2 ** -20;

/** A corner that seems farther than this from a plane is on the side that it seems to be. */
export function marginOf({ points, size }: Piece, axis: number): number {
  let reach = 0;
  for (let i = axis; i < 3 * size; i += 3) reach = Math.max(reach, Math.abs(points[i]));
  return MARGIN * reach + UNDERFLOW;
}

/** A block of cells: slabs `first` to `last` of each axis. */
export interface Window {
  planes: Float64Array[];
  first: Int32Array;
  last: Int32Array;
}

/** All the slabs between these planes. */
export function windowOn(planes: Float64Array[]): Window {
  return { planes, first: new Int32Array(3), last: Int32Array.from(planes, (axis) => axis.length - 2) };
}

/** Receives a piece, its cell's slab on each axis, and the origin of its points. All three are reused afterwards. */
export type PieceVisitor = (piece: Piece, cell: Int32Array, origin: Float64Array) => void;

/**
 * Cuts a polygon into its pieces in the cells of a window: along z, then y, then x. Which pieces there are, and which
 * faces their corners lie in, is exact. Each has positive area.
 */
export class Slicer {
  readonly origin = new Float64Array(3);
  private readonly margin = new Float64Array(3);
  private readonly cell = new Int32Array(3);
  private readonly levels = [0, 1, 2].map(() => new Int32Array(MOST_CORNERS));
  private readonly strips: Piece[];

  constructor(
    triangle: Float64Array,
    private readonly window: Window,
    private readonly visit: PieceVisitor,
  ) {
    this.strips = [0, 1, 2].map(() => new Piece(triangle));
  }

  /** The polygon's points must be its corners' offsets from `origin`, correctly rounded. */
  slice(polygon: Piece): void {
    for (let axis = 0; axis < 3; axis++) this.margin[axis] = marginOf(polygon, axis);
    this.sliceAlong(polygon, 2);
  }

  /** Trusts no approximate point. */
  sliceUnfiltered(polygon: Piece): void {
    this.margin.fill(Infinity);
    this.sliceAlong(polygon, 2);
  }

  private sliceAlong(polygon: Piece, axis: number): void {
    const levels = this.levels[axis];
    let lowest = this.locate(polygon, 0, axis, this.cell[axis]);
    let highest = lowest;
    levels[0] = lowest;
    for (let corner = 1; corner < polygon.size; corner++) {
      const level = this.locate(polygon, corner, axis, levels[corner - 1] >> 1);
      levels[corner] = level;
      if (level < lowest) lowest = level;
      if (level > highest) highest = level;
    }
    let first = this.window.first[axis];
    let last = this.window.last[axis];
    const inOneSlab = lowest === highest && (lowest & 1) === 1;
    // A polygon in a plane has a window of one slab, which says the side that it belongs to.
    if (inOneSlab || lowest < highest) {
      first = Math.max(first, lowest >> 1);
      last = Math.min(last, (highest - 1) >> 1);
    }
    for (let slab = first; slab <= last; slab++) {
      this.cell[axis] = slab;
      const strip = inOneSlab ? polygon : this.clip(polygon, axis, slab);
      if (axis === 0) this.visit(strip, this.cell, this.origin);
      else this.sliceAlong(strip, axis - 1);
    }
  }

  /** A corner's level, found by walking from a slab near it. All of space beyond the window counts as one slab. */
  private locate(polygon: Piece, corner: number, axis: number, near: number): number {
    const first = this.window.first[axis];
    const last = this.window.last[axis];
    let plane = Math.max(first, Math.min(near, last));
    const start = this.side(polygon, corner, axis, plane);
    const end = start < 0 ? first : last + 1;
    let side = start;
    while (side !== 0 && side === start && plane !== end) {
      plane += start;
      side = this.side(polygon, corner, axis, plane);
    }
    return 2 * plane + side;
  }

  private side(polygon: Piece, corner: number, axis: number, plane: number): number {
    const offset = this.window.planes[axis][plane];
    const distance = polygon.points[3 * corner + axis] - (offset - this.origin[axis]);
    if (distance > this.margin[axis]) return 1;
    if (distance < -this.margin[axis]) return -1;
    return sideOfAxisPlane(polygon, corner, axis, offset) | 0;
  }

  /** The part in one slab. It is always cut from the whole polygon, so errors do not grow from slab to slab. */
  private clip(polygon: Piece, axis: number, slab: number): Piece {
    const levels = this.levels[axis];
    const strip = this.strips[axis];
    const low = 2 * slab;
    const high = low + 2;
    strip.size = 0;
    for (let from = 0; from < polygon.size; from++) {
      const to = from + 1 === polygon.size ? 0 : from + 1;
      const start = levels[from];
      const end = levels[to];
      if (start >= low && start <= high) this.keep(polygon, from, axis, start - low, end - low);
      if (start < end) {
        if (start < low && low < end) this.cross(polygon, from, to, axis, slab, false);
        if (start < high && high < end) this.cross(polygon, from, to, axis, slab + 1, true);
      } else {
        if (end < high && high < start) this.cross(polygon, from, to, axis, slab + 1, false);
        if (end < low && low < start) this.cross(polygon, from, to, axis, slab, true);
      }
    }
    return strip;
  }

  /** Copies a corner to the strip. Its level and the next corner's are counted from the slab's low plane. */
  private keep(polygon: Piece, corner: number, axis: number, level: number, nextLevel: number): void {
    const strip = this.strips[axis];
    const at = 3 * strip.size;
    strip.points[at] = polygon.points[3 * corner];
    strip.points[at + 1] = polygon.points[3 * corner + 1];
    strip.points[at + 2] = polygon.points[3 * corner + 2];
    const faces = polygon.faces[corner] | (level === 0 ? lowFace(axis) : level === 2 ? highFace(axis) : 0);
    const leaves = (level === 0 && nextLevel < 0) || (level === 2 && nextLevel > 2);
    if (leaves) strip.push(axis, this.window.planes[axis][this.cell[axis] + (level >> 1)], faces);
    else strip.push(polygon.lines[corner], polygon.offsets[corner], faces);
  }

  /** Adds to the strip the corner where a side crosses a plane, as it enters the slab or leaves it. */
  private cross(polygon: Piece, from: number, to: number, axis: number, plane: number, leaves: boolean): void {
    const strip = this.strips[axis];
    const p = polygon.points;
    const at = 3 * strip.size;
    const offset = this.window.planes[axis][plane];
    const run = p[3 * to + axis] - p[3 * from + axis];
    if (Math.abs(run) > this.margin[axis]) {
      const target = offset - this.origin[axis];
      const share = (target - p[3 * from + axis]) / run;
      strip.points[at] = p[3 * from] + share * (p[3 * to] - p[3 * from]);
      strip.points[at + 1] = p[3 * from + 1] + share * (p[3 * to + 1] - p[3 * from + 1]);
      strip.points[at + 2] = p[3 * from + 2] + share * (p[3 * to + 2] - p[3 * from + 2]);
      strip.points[at + axis] = target;
    } else {
      roundMeeting(polygon, from, { line: axis, offset }, this.origin, strip.points.subarray(at));
    }
    const faces =
      (polygon.faces[from] & polygon.faces[to]) | (plane === this.cell[axis] ? lowFace(axis) : highFace(axis));
    if (leaves) strip.push(axis, offset, faces);
    else strip.push(polygon.lines[from], polygon.offsets[from], faces);
  }
}
