import type { CellSums } from './cell-sums';
import { CUT, highFace, lowFace, type PaddedGrid, scalesOf } from './padded-grid';
import { MOST_CORNERS, Piece } from './piece';
import { marginOf, type PieceVisitor, Slicer, type Window, windowOn } from './slicer';
import type { Shortcut } from './triangle-cutter';

/** A corner is x, y, z, and the bit of the cell face that the side leaving it lies in, or 0. */
const STRIDE = 4;
const UNSURE = -1;

/** Repeats the first corner after the last, so that loops over sides need not wrap. */
function close(polygon: Float64Array, end: number): number {
  polygon[end] = polygon[0];
  polygon[end + 1] = polygon[1];
  polygon[end + 2] = polygon[2];
  return end;
}

function addCorner(from: Float64Array, side: number, share: number, face: number, to: Float64Array, end: number): void {
  to[end] = from[side] + share * (from[side + STRIDE] - from[side]);
  to[end + 1] = from[side + 1] + share * (from[side + STRIDE + 1] - from[side + 1]);
  to[end + 2] = from[side + 2] + share * (from[side + STRIDE + 2] - from[side + 2]);
  to[end + 3] = face;
}

/**
 * Adds a triangle's sums to its cells, as the slicer's pieces would. It makes the same cuts with the same filter, but
 * keeps no names of corners and builds no pieces along x. Wherever a corner is within the margin of a plane, it leaves
 * that layer, row or cell to the slicer.
 */
export class QuickCutter implements Shortcut {
  private readonly planes: Float64Array[];
  private readonly scales: Float64Array[];
  private readonly margin = new Float64Array(3);
  /** Closed polygons, measured from the triangle's first vertex. */
  private readonly whole = new Float64Array(4 * STRIDE);
  private readonly strip = new Float64Array(MOST_CORNERS * STRIDE);
  private readonly row = new Float64Array(MOST_CORNERS * STRIDE);
  /** Of the row's part below an x plane: twice its shadows along x, y and z, and six times the first one's moment. */
  private readonly below = new Float64Array(4);
  /** The slabs where the last row and strip began. The next ones begin near them. */
  private readonly near = new Int32Array(3);
  private polygon: Piece;
  private readonly doubtful: Window;
  private readonly slicer: Slicer;

  constructor(
    private readonly triangle: Float64Array,
    grid: PaddedGrid,
    private readonly sums: CellSums,
    private readonly withFaces: boolean,
    visit: PieceVisitor,
  ) {
    this.planes = grid.planes;
    this.scales = scalesOf(grid);
    this.polygon = new Piece(triangle);
    this.doubtful = windowOn(grid.planes);
    this.slicer = new Slicer(triangle, this.doubtful, visit);
  }

  cut(polygon: Piece, window: Window): void {
    const { whole, strip } = this;
    const { first, last } = window;
    this.polygon = polygon;
    for (let axis = 0; axis < 3; axis++) {
      this.near[axis] = first[axis];
      this.margin[axis] = marginOf(polygon, axis);
      whole[STRIDE + axis] = polygon.points[3 + axis];
      whole[2 * STRIDE + axis] = polygon.points[6 + axis];
    }
    for (let k = first[2]; k <= last[2]; k++) {
      const end = this.clip(whole, 3 * STRIDE, 2, k, strip);
      if (end === UNSURE) this.leaveToSlicer(first[0], last[0], first[1], last[1], k);
      else this.cutStrip(end, k, window);
    }
  }

  private cutStrip(stripEnd: number, k: number, window: Window): void {
    const { strip, row } = this;
    const { first, last } = window;
    const planes = this.planes[1];
    const origin = this.triangle[1];
    let lowest = strip[1];
    let highest = lowest;
    for (let at = STRIDE + 1; at < stripEnd; at += STRIDE) {
      if (strip[at] < lowest) lowest = strip[at];
      if (strip[at] > highest) highest = strip[at];
    }
    for (let j = this.firstSlab(1, lowest, window); j <= last[1]; j++) {
      if (planes[j] - origin - highest > this.margin[1]) return;
      const end = this.clip(strip, stripEnd, 1, j, row);
      if (end === UNSURE) this.leaveToSlicer(first[0], last[0], j, j, k);
      else if (end > 0) this.sumRow(end, j, k, window);
    }
  }

  /** The first slab of the window that a polygon may reach. */
  private firstSlab(axis: number, lowest: number, { first, last }: Window): number {
    const planes = this.planes[axis];
    const origin = this.triangle[axis];
    const margin = this.margin[axis];
    let slab = this.near[axis];
    while (slab > first[axis] && lowest - (planes[slab] - origin) <= margin) slab--;
    while (slab < last[axis] && lowest - (planes[slab + 1] - origin) > margin) slab++;
    this.near[axis] = slab;
    return slab;
  }

  /** Writes the part of a polygon in a slab. Returns where its corners end, or UNSURE. */
  private clip(from: Float64Array, fromEnd: number, axis: number, slab: number, to: Float64Array): number {
    const low = this.planes[axis][slab] - this.triangle[axis];
    const high = this.planes[axis][slab + 1] - this.triangle[axis];
    const margin = this.margin[axis];
    let end = 0;
    for (let side = 0; side < fromEnd; side += STRIDE) {
      const a = from[side + axis];
      const b = from[side + STRIDE + axis];
      if (Math.abs(a - low) <= margin || Math.abs(a - high) <= margin) return UNSURE;
      if (a < low ? b < low : a > high && b > high) continue;
      let entry = a;
      if (a < low) entry = low;
      else if (a > high) entry = high;
      addCorner(from, side, entry === a ? 0 : (entry - a) / (b - a), from[side + 3], to, end);
      to[end + axis] = entry;
      end += STRIDE;
      if (b >= low && b <= high) continue;
      const exit = b < low ? low : high;
      addCorner(from, side, (exit - a) / (b - a), b < low ? lowFace(axis) : highFace(axis), to, end);
      to[end + axis] = exit;
      end += STRIDE;
    }
    return close(to, end);
  }

  /** A cell's sums are those below its high plane less those below its low one. */
  private sumRow(end: number, j: number, k: number, window: Window): void {
    const { row, below, sums } = this;
    const { last } = window;
    const planes = this.planes[0];
    const origin = this.triangle[0];
    const margin = this.margin[0];
    const perY = this.scales[1][j];
    const perZ = this.scales[2][k];
    const y0 = row[1];
    const z0 = row[2];
    let lowest = row[0];
    let highest = lowest;
    for (let at = 0; at <= end; at += STRIDE) {
      if (row[at] < lowest) lowest = row[at];
      if (row[at] > highest) highest = row[at];
      row[at + 1] = (row[at + 1] - y0) * perY;
      row[at + 2] = (row[at + 2] - z0) * perZ;
    }
    let i = this.firstSlab(0, lowest, window);
    let lowIsSure = lowest - (planes[i] - origin) > margin;
    let flags = CUT;
    below[0] = below[1] = below[2] = below[3] = 0;
    for (; i <= last[0]; i++) {
      const high = planes[i + 1] - origin;
      const isLast = high - highest > margin;
      const alongX = below[0];
      const alongY = below[1];
      const alongZ = below[2];
      const moment = below[3];
      const highIsSure = isLast ? this.sumWhole(end) : this.sumBelow(end, i + 1);
      if (lowIsSure && highIsSure) {
        const perX = this.scales[0][i];
        const shadow = (below[0] - alongX) / 2;
        if (!isLast) flags |= highFace(0);
        const at = sums.mark(i, j, k, this.withFaces ? flags | this.facesReached(end, i) : flags);
        if (perX > 0) sums.add(at, (shadow * (high - row[0]) - (below[3] - moment) / 6) * perX);
        sums.add(at + 1, shadow);
        if (this.withFaces) {
          sums.add(at + 2, ((below[1] - alongY) / 2) * perX);
          sums.add(at + 3, ((below[2] - alongZ) / 2) * perX);
        }
      } else {
        this.leaveToSlicer(i, i, j, j, k);
      }
      if (isLast) return;
      lowIsSure = highIsSure;
      flags = CUT | lowFace(0);
    }
  }

  /** A fan from the first corner, which the moment is also taken about. */
  private sumWhole(end: number): boolean {
    const { row, below } = this;
    let alongX = 0;
    let alongY = 0;
    let alongZ = 0;
    let moment = 0;
    for (let u = STRIDE, v = 2 * STRIDE; v < end; u = v, v += STRIDE) {
      const ux = row[u] - row[0];
      const vx = row[v] - row[0];
      const shadow = row[u + 1] * row[v + 2] - row[u + 2] * row[v + 1];
      alongX += shadow;
      alongY += row[u + 2] * vx - ux * row[v + 2];
      alongZ += ux * row[v + 1] - row[u + 1] * vx;
      moment += shadow * (ux + vx);
    }
    below[0] = alongX;
    below[1] = alongY;
    below[2] = alongZ;
    below[3] = moment;
    return true;
  }

  /** A fan from where the outline comes down through an x plane. False if a corner is too near that plane. */
  private sumBelow(end: number, plane: number): boolean {
    const { row, below } = this;
    const x = this.planes[0][plane] - this.triangle[0];
    const margin = this.margin[0];
    let side = 0;
    for (let at = 0; at < end; at += STRIDE) {
      if (Math.abs(row[at] - x) <= margin) return false;
      if (row[at] > x && row[at + STRIDE] < x) side = at;
    }
    const share = (x - row[side]) / (row[side + STRIDE] - row[side]);
    const y = row[side + 1] + share * (row[side + STRIDE + 1] - row[side + 1]);
    const z = row[side + 2] + share * (row[side + STRIDE + 2] - row[side + 2]);
    let ux = row[side + STRIDE] - x;
    let uy = row[side + STRIDE + 1] - y;
    let uz = row[side + STRIDE + 2] - z;
    let alongX = 0;
    let alongY = 0;
    let alongZ = 0;
    let moment = 0;
    while (ux < 0) {
      side = side + STRIDE === end ? 0 : side + STRIDE;
      let vx = row[side + STRIDE] - x;
      let vy = row[side + STRIDE + 1] - y;
      let vz = row[side + STRIDE + 2] - z;
      if (vx > 0) {
        const part = ux / (ux - vx);
        vx = 0;
        vy = uy + part * (vy - uy);
        vz = uz + part * (vz - uz);
      }
      const shadow = uy * vz - uz * vy;
      alongX += shadow;
      alongY += uz * vx - ux * vz;
      alongZ += ux * vy - uy * vx;
      moment += shadow * (ux + vx);
      ux = vx;
      uy = vy;
      uz = vz;
    }
    below[0] = alongX;
    below[1] = alongY;
    below[2] = alongZ;
    below[3] = moment + 3 * alongX * (x - row[0]);
    return true;
  }

  /** The y and z faces of a cell that sides of the row run through. */
  private facesReached(end: number, i: number): number {
    const { row } = this;
    const low = this.planes[0][i] - this.triangle[0];
    const high = this.planes[0][i + 1] - this.triangle[0];
    let faces = 0;
    for (let side = 0; side < end; side += STRIDE) {
      const a = row[side];
      const b = row[side + STRIDE];
      if ((a > low || b > low) && (a < high || b < high)) faces |= row[side + 3];
    }
    return faces;
  }

  private leaveToSlicer(firstX: number, lastX: number, firstY: number, lastY: number, k: number): void {
    const { first, last } = this.doubtful;
    first[0] = firstX;
    last[0] = lastX;
    first[1] = firstY;
    last[1] = lastY;
    first[2] = last[2] = k;
    for (let axis = 0; axis < 3; axis++) this.slicer.origin[axis] = this.triangle[axis];
    this.slicer.slice(this.polygon);
  }
}
