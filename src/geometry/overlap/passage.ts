/** Whether a solid's surface passes through a cell or one of its faces. Every sign is exact, for a cell of any shape. */
import { collinear, normalSign, orient3d } from '../exact/orientation';
import { IntList } from '../runtime/int-list';
import { type CellSurface, FIRST_OWN } from './cell-surface';
import { Probe } from './probe';
import type { Regions } from './regions';
import { EYE, type SolidSurface, type Viewpoint } from './viewpoint';

/** Points 0 to 2 are the corners of a triangle of the solid. Then come the eye, a spare point, and the cell's. */
const TIP = 4;

const straddles = (a: number, b: number, c: number): boolean => Math.min(a, b, c) < 0 && Math.max(a, b, c) > 0;
/** Whether a triangle with these sides has exactly one edge in the plane. */
const restsOnEdge = (a: number, b: number, c: number): boolean => a * a + b * b + c * c === 1;

/** A corner off the plane, with no other on its side. */
function loneCorner(a: number, b: number, c: number): number {
  return a !== 0 && a !== b && a !== c ? 0 : b !== 0 && b !== a && b !== c ? 1 : 2;
}

export class Passage {
  private readonly probe = new Probe();
  /** The sides of the solid's triangle that the cell's points are on. */
  private sides = new Int8Array(32);
  /** The sides of one of the cell's triangles that the corners of the solid's are on. */
  private readonly heights = new Int8Array(3);
  private cell = -1;
  private near = new IntList();

  constructor(
    private readonly solid: SolidSurface,
    private readonly cells: Regions,
    private readonly viewpoint: Viewpoint,
    private readonly surface: CellSurface,
  ) {}

  /** The viewpoint must have entered the cell, and given `near`. */
  enter(cell: number, near: IntList): this {
    if (cell === this.cell) return this;
    const { surface } = this;
    this.cell = cell;
    this.near = near;
    surface.load(cell);
    for (let i = 3 * EYE; i < 3 * EYE + 3; i++) surface.points[i] = this.viewpoint.points[i];
    if (surface.pointCount > this.sides.length) this.sides = new Int8Array(2 * surface.pointCount);
    return this;
  }

  /** Whether the surface meets the cell's open interior. */
  cutsCell(): boolean {
    const { near, surface, sides } = this;
    for (let i = 0; i < near.length; i++) {
      this.load(near.items[i]);
      let seen = 0;
      for (let point = FIRST_OWN; point < surface.pointCount; point++) {
        sides[point] = orient3d(surface.points, 0, 1, 2, point);
        seen |= 1 << (sides[point] + 1);
      }
      if ((seen & 0b101) === 0b101 && this.entersCell()) return true;
    }
    return false;
  }

  /** The share of a cell that is not cut. */
  shareOfUncut(): number {
    const { corners, signs } = this.surface;
    for (let at = 0; at < corners.length; at += 3)
      for (let side = -1; side <= 1; side += 2)
        if (this.isInCell(this.probeAt(at, side))) return this.windingOfSolid(this.probe);
    return signs.length > 0 ? this.windingOfSolid(this.probeAt(0, -signs.items[0])) : this.viewpoint.winding;
  }

  /** Whether a face, known by its place among the cell's sides, has area both in the closed solid and outside it. */
  cutsFace(place: number): boolean {
    const { near, sides, heights } = this;
    const { points, starts } = this.surface;
    const c = this.surface.corners.items;
    const from = starts.items[place];
    const to = starts.items[place + 1];
    let mayFollowSeam = false;
    for (let i = 0; i < near.length; i++) {
      this.load(near.items[i]);
      for (let at = from; at < to; at++) sides[c[at]] = 2;
      for (let at = from; at < to; at++) if (sides[c[at]] === 2) sides[c[at]] = orient3d(points, 0, 1, 2, c[at]);
      for (let at = from; at < to; at += 3) {
        if (restsOnEdge(sides[c[at]], sides[c[at + 1]], sides[c[at + 2]])) mayFollowSeam ||= this.isSeam(at, from, to);
        if (!straddles(sides[c[at]], sides[c[at + 1]], sides[c[at + 2]])) continue;
        const crosses = this.measureHeights(at);
        if (!(crosses || restsOnEdge(heights[0], heights[1], heights[2])) || !this.overlapsAlongLine(at)) continue;
        if (crosses || this.edgeDividesPlane(at, near.items[i])) return true;
      }
    }
    if (!mayFollowSeam) return false;
    // Each triangle of the face is now wholly in or out.
    const first = this.isInClosedSolid(from);
    for (let at = from + 3; at < to; at += 3) if (this.isInClosedSolid(at) !== first) return true;
    return false;
  }

  /** The solid's triangle is divided by the lines in which the cell's meet it. Each part is tried beside such a line. */
  private entersCell(): boolean {
    const { sides, surface } = this;
    const { items: c, length } = surface.corners;
    let isDivided = false;
    for (let at = 0; at < length; at += 3) {
      const crosses = straddles(sides[c[at]], sides[c[at + 1]], sides[c[at + 2]]);
      if (!crosses && !restsOnEdge(sides[c[at]], sides[c[at + 1]], sides[c[at + 2]])) continue;
      if (!this.measureHeights(at) || !this.overlapsAlongLine(at)) continue;
      isDivided = true;
      if (crosses) {
        // Only a flap without thickness has the cell on neither side.
        if (this.isInCell(this.probeAt(at, -1)) || this.isInCell(this.probeAt(at, 1))) return true;
        continue;
      }
      const tip = this.tipOf(at);
      for (let k = 0; k < 3; k++)
        if (this.heights[k] !== 0 && this.hasCellOnBothSides(c[at + ((tip + 1) % 3)], c[at + ((tip + 2) % 3)], k))
          return true;
    }
    return !isDivided && this.isInBox() && this.hasCellOnBothSides(0, 1, 2);
  }

  private tipOf(at: number): number {
    const { sides } = this;
    const c = this.surface.corners.items;
    return loneCorner(sides[c[at]], sides[c[at + 1]], sides[c[at + 2]]);
  }

  /** Returns whether the solid's triangle has corners on both sides. */
  private measureHeights(at: number): boolean {
    const { heights } = this;
    const c = this.surface.corners.items;
    for (let k = 0; k < 3; k++) heights[k] = orient3d(this.surface.points, c[at], c[at + 1], c[at + 2], k);
    return straddles(heights[0], heights[1], heights[2]);
  }

  /** Each triangle meets the other's plane in a segment. Whether these share a length (Guigue and Devillers). */
  private overlapsAlongLine(at: number): boolean {
    const { heights } = this;
    const { points } = this.surface;
    const c = this.surface.corners.items;
    const own = this.tipOf(at);
    const other = loneCorner(heights[0], heights[1], heights[2]);
    let seen = 0;
    for (let i = 1; i < 3; i++)
      for (let j = 1; j < 3; j++)
        seen |= 1 << (orient3d(points, other, (other + i) % 3, c[at + own], c[at + ((own + j) % 3)]) + 1);
    return (seen & 0b101) === 0b101;
  }

  /** For an edge of the solid in the plane of the cell's triangle: whether that plane leaves the closed solid there. */
  private edgeDividesPlane(at: number, triangle: number): boolean {
    const { near, heights } = this;
    const { triangles } = this.solid;
    const { points } = this.surface;
    const c = this.surface.corners.items;
    const tip = loneCorner(heights[0], heights[1], heights[2]);
    const start = (tip + 1) % 3;
    const end = (tip + 2) % 3;
    const u = triangles[3 * triangle + start];
    const v = triangles[3 * triangle + end];
    const axis = [0, 1, 2].find((k) => normalSign(points, c[at], c[at + 1], c[at + 2], k) !== 0) as number;
    // Of the triangles round the edge: how many lie behind the plane, in it, and in front of it.
    const counts = [0, 0, 0];
    let outside = 1;
    for (let i = 0; i < near.length; i++) {
      for (let k = 0, first = 3 * near.items[i]; k < 3; k++) {
        const from = triangles[first + k];
        const to = triangles[first + ((k + 1) % 3)];
        if (!((from === u && to === v) || (from === v && to === u))) continue;
        this.copy(triangles[first + ((k + 2) % 3)], TIP);
        if (collinear(points, start, end, TIP)) continue;
        const side = orient3d(points, c[at], c[at + 1], c[at + 2], TIP);
        counts[side + 1]++;
        if (side !== 0) continue;
        const facing = normalSign(points, start, end, TIP, axis) * (from === u ? 1 : -1);
        outside = facing * normalSign(points, c[at], c[at + 1], c[at + 2], axis);
      }
    }
    // A wall in the plane counts as inside. From its outer side, an even number of triangles leads to the outside again.
    return counts[1] < 2 && counts[outside + 1] % 2 !== counts[1];
  }

  /** Whether the edge that a triangle has in the plane is one between two triangles of its face. */
  private isSeam(at: number, from: number, to: number): boolean {
    const c = this.surface.corners.items;
    const tip = this.tipOf(at);
    const u = c[at + ((tip + 1) % 3)];
    const v = c[at + ((tip + 2) % 3)];
    for (let first = from; first < to; first += 3)
      for (let k = 0; k < 3; k++) if (c[first + k] === v && c[first + ((k + 1) % 3)] === u) return true;
    return false;
  }

  private isInBox(): boolean {
    const { points } = this.surface;
    const { boxes } = this.cells;
    for (let i = 0; i < 9; i++) {
      const low = 6 * this.cell + (i % 3);
      if (points[i] < boxes[low] || points[i] > boxes[low + 3]) return false;
    }
    return true;
  }

  private probeAt(at: number, side: number): Probe {
    const c = this.surface.corners.items;
    return this.probe.place(this.surface.points, c[at], c[at + 1], c[at + 2], side);
  }

  private hasCellOnBothSides(a: number, b: number, c: number): boolean {
    const { points } = this.surface;
    return this.isInCell(this.probe.place(points, a, b, c, 1)) && this.isInCell(this.probe.place(points, a, b, c, -1));
  }

  private isInCell(probe: Probe): boolean {
    const { items: c, length } = this.surface.corners;
    const signs = this.surface.signs.items;
    let winding = 0;
    for (let at = 0; at < length; at += 3)
      winding += signs[at / 3] * probe.inTetrahedron(c[at], c[at + 1], c[at + 2], c[0]);
    return winding !== 0;
  }

  private isInClosedSolid(at: number): boolean {
    return this.windingOfSolid(this.probeAt(at, -1)) > 0 || this.windingOfSolid(this.probeAt(at, 1)) > 0;
  }

  private windingOfSolid(probe: Probe): number {
    let { winding } = this.viewpoint;
    for (let i = 0; i < this.near.length; i++) {
      this.load(this.near.items[i]);
      winding += probe.inShadow(0, 1, 2, EYE);
    }
    return winding;
  }

  private load(triangle: number): void {
    for (let k = 0; k < 3; k++) this.copy(this.solid.triangles[3 * triangle + k], k);
  }

  private copy(vertex: number, point: number): void {
    for (let axis = 0; axis < 3; axis++)
      this.surface.points[3 * point + axis] = this.solid.positions[3 * vertex + axis];
  }
}
