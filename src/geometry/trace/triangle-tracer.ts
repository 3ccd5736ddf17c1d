/** Divides a triangle among the cells, by the winding numbers of their sections. */
import { NO_CELL } from '../cells/cell-mesh';
import { type Ball, ball, clearBalls, determinant, highOf, subtract } from '../exact/ball';
import { exponentOf, timesPowerOfTwo } from '../exact/integers';
import { nextAxis } from '../exact/orientation';
import { axisOf, facingOf, NO_AREA, signOfFacing } from '../exact/triangle-sides';
import { type IntList, withRoom } from '../runtime/int-list';
import type { CellLookup } from './cell-lookup';
import { triangleArea } from './element-measures';
import { Outlines } from './outlines';
import { FIRST_CORNER, Overlay } from './overlay';
import { type FinePoint, IN_SEVERAL_CELLS, OUTSIDE_MESH, type PieceList } from './pieces';
import { Cover, EDGE, FACE, INSIDE, NO_ID, VERTEX } from './places';
import { type Sections, stepAlongEdge } from './sections';

interface Polygon {
  cell: number;
  place: number;
  corners: number[];
}

/** A class is the cell for what is inside one, NO_CELL outside the mesh, and less than this for what is on a face. */
const UNSEEN = -2;

function offset(a: FinePoint, b: FinePoint, axis: number, scale: number): Ball {
  return subtract(ball(b[axis] * scale, b[3 + axis] * scale, 0), ball(a[axis] * scale, a[3 + axis] * scale, 0));
}

export class TriangleTracer {
  private readonly overlay: Overlay;
  private readonly outlines: Outlines;
  /** For each half-edge, the class of its triangle. Triangles of one class have the same cell and place. */
  private classOf: Int32Array = new Int32Array(128);
  /** For each region that a cell owns: a half-edge in it, the cell and the place. */
  private readonly seeds: number[] = [];
  private readonly fine = [new Float64Array(6), new Float64Array(6)];
  private readonly vertices = new Int32Array(3);
  private element = 0;
  private isMirrored = false;
  private area = 0;
  /** A power of two that keeps products of the triangle's lengths in range. */
  private scale = 1;
  private wholeSpan = 1;

  constructor(
    private readonly lookup: CellLookup,
    private readonly sections: Sections,
    private readonly pieces: PieceList,
  ) {
    this.overlay = new Overlay(sections);
    this.outlines = new Outlines(this.overlay.triangulation);
  }

  trace(element: number, positions: Float64Array, triangles: Uint32Array, cells: IntList): void {
    const { sections, vertices } = this;
    const facing = facingOf(positions, triangles[3 * element], triangles[3 * element + 1], triangles[3 * element + 2]);
    if (facing === NO_AREA) return;
    this.area = triangleArea(positions, triangles, element);
    if (cells.length === 0) {
      this.pieces.addTo(OUTSIDE_MESH, this.area);
      return;
    }
    this.element = element;
    this.isMirrored = signOfFacing(facing) < 0;
    for (let k = 0; k < 3; k++) {
      vertices[k] = triangles[3 * element + (this.isMirrored ? (3 - k) % 3 : k)];
      sections.near.setCorner(k, positions, vertices[k]);
    }
    sections.near.gather(cells);
    sections.find(axisOf(facing));
    this.overlay.build();
    this.findScale();
    this.classify();
    for (const polygon of this.polygons()) this.addPiece(polygon);
  }

  private findScale(): void {
    const p = this.sections.near.positions;
    let size = 0;
    for (let i = 3; i < 9; i++) size = Math.max(size, Math.abs(p[i] - p[i % 3]));
    this.scale = timesPowerOfTwo(1, -Math.max(exponentOf(size), -1000));
    this.wholeSpan = this.span(FIRST_CORNER, FIRST_CORNER + 1, FIRST_CORNER + 2);
  }

  /** Proportional to the signed area. It is worked out in twice the precision, so that slivers keep their digits. */
  private span(a: number, b: number, c: number): number {
    const { overlay, fine, scale } = this;
    const u = nextAxis(this.sections.axis);
    const v = nextAxis(u);
    clearBalls();
    overlay.read(a, fine[0]);
    overlay.read(b, fine[1]);
    const bu = offset(fine[0], fine[1], u, scale);
    const bv = offset(fine[0], fine[1], v, scale);
    overlay.read(c, fine[1]);
    return highOf(determinant(bu, bv, offset(fine[0], fine[1], u, scale), offset(fine[0], fine[1], v, scale)));
  }

  private share(a: number, b: number, c: number): number {
    return this.span(a, b, c) / this.wholeSpan;
  }

  /** Of the triangle's first corner, just inside. It counts the sections on the way there along the first edge's line. */
  private firstCover(): Cover {
    const { sections } = this;
    const cover = new Cover();
    for (const section of sections.all) {
      const step = stepAlongEdge(sections.sideOfEnd(section, 0, 0), sections.sideOfEnd(section, 1, 0));
      if (step !== 0 && step * sections.sideOfCorner(section, 0) >= 0) sections.cross(section, step, cover);
    }
    return cover;
  }

  /** Floods the triangle region by region. */
  private classify(): void {
    const { overlay } = this;
    const { halfEdgeCount, leaving } = overlay.triangulation;
    this.classOf = withRoom(this.classOf, halfEdgeCount).fill(UNSEEN, 0, halfEdgeCount);
    this.seeds.length = 0;
    let first = leaving[FIRST_CORNER];
    while (overlay.elementEdgeOf(first) !== 0) first = overlay.turned(first);
    const doors: number[] = [];
    const covers: Cover[] = [];
    this.fillRegion(first, this.firstCover(), doors, covers);
    for (let door = doors.pop(); door !== undefined; door = doors.pop()) {
      const before = covers.pop() as Cover;
      if (this.classOf[door] !== UNSEEN) continue;
      const cover = before.copy();
      overlay.enter(door, cover);
      this.fillRegion(door, cover, doors, covers);
    }
  }

  /** Adds the half-edges that lead to other regions to `doors`, each with this cover. */
  private fillRegion(seed: number, cover: Cover, doors: number[], covers: Cover[]): void {
    const { overlay, classOf, pieces } = this;
    const { next, origin } = overlay.triangulation;
    const { places } = this.sections.near;
    const cell = cover.owner(places, this.lookup);
    const place = cell === NO_CELL ? INSIDE : cover.placeOn(places, cell);
    const kind = place === INSIDE ? cell : UNSEEN - 1 - 2 * place - Number(places.behind(place) === cell);
    const sum = cell === NO_CELL ? OUTSIDE_MESH : cover.isMultiple ? IN_SEVERAL_CELLS : undefined;
    const stack = [seed];
    for (let h = stack.pop(); h !== undefined; h = stack.pop()) {
      if (classOf[h] !== UNSEEN) continue;
      if (cell !== NO_CELL) this.seeds.push(h, cell, place);
      if (sum !== undefined) pieces.addTo(sum, this.area * this.share(origin[h], origin[h ^ 1], origin[next[next[h]]]));
      for (let k = 0; k < 3; k++, h = next[h]) {
        classOf[h] = kind;
        if (classOf[h ^ 1] !== UNSEEN || overlay.elementEdgeOf(h) >= 0) continue;
        if (!overlay.isFixed(h)) stack.push(h ^ 1);
        else {
          doors.push(h ^ 1);
          covers.push(cover);
        }
      }
    }
  }

  private compare(a: number, b: number): number {
    const p = this.overlay.read(a, this.fine[0]);
    const q = this.overlay.read(b, this.fine[1]);
    return p[0] - q[0] || p[1] - q[1] || p[2] - q[2];
  }

  /** In the order of their cells, and each from its lowest corner on, so that the triangulation leaves no mark. */
  private polygons(): Polygon[] {
    const { outlines, seeds } = this;
    const polygons: Polygon[] = [];
    outlines.reset();
    for (let at = 0; at < seeds.length; at += 3) {
      if (outlines.isTaken(seeds[at])) continue;
      const corners = outlines.grow(seeds[at], this.classOf);
      if (this.isMirrored) corners.reverse();
      let lowest = 0;
      for (let i = 1; i < corners.length; i++) if (this.compare(corners[i], corners[lowest]) < 0) lowest = i;
      polygons.push({ cell: seeds[at + 1], place: seeds[at + 2], corners: corners.splice(lowest).concat(corners) });
    }
    return polygons.sort(
      (a, b) => a.cell - b.cell || this.compare(a.corners[0], b.corners[0]) || this.compare(a.corners[1], b.corners[1]),
    );
  }

  private addPiece({ cell, place, corners }: Polygon): void {
    let share = 0;
    for (let i = 2; i < corners.length; i++) share += this.share(corners[0], corners[i - 1], corners[i]);
    this.pieces.begin(cell, this.element, place, this.area * Math.abs(share), corners.length);
    for (const point of corners) this.addCorner(point, this.overlay.placeOf(point, cell, place));
  }

  private addCorner(point: number, place: number): void {
    const { pieces, vertices } = this;
    const corner = point < FIRST_CORNER + 3 ? point - FIRST_CORNER : -1;
    const edge = corner < 0 ? this.edgeAt(point) : -1;
    let [u, v] = [Number(corner === 1), Number(corner === 2)];
    if (corner < 0 && edge !== 2) u = this.share(FIRST_CORNER, point, FIRST_CORNER + 2);
    if (corner < 0 && edge !== 0) v = this.share(FIRST_CORNER, FIRST_CORNER + 1, point);
    pieces.addCorner(this.overlay.read(point, this.fine[0]), this.isMirrored ? v : u, this.isMirrored ? u : v, place);
    if (corner >= 0) pieces.elementLabels.push3(VERTEX, vertices[corner], NO_ID);
    else if (edge < 0) pieces.elementLabels.push3(FACE, this.element, NO_ID);
    else {
      const [from, to] = [vertices[edge], vertices[nextAxis(edge)]];
      pieces.elementLabels.push3(EDGE, Math.min(from, to), Math.max(from, to));
    }
  }

  /** The triangle's edge that a point lies on, or −1. */
  private edgeAt(point: number): number {
    const { overlay } = this;
    const first = overlay.triangulation.leaving[point];
    let h = first;
    while (overlay.elementEdgeOf(h) < 0 && overlay.turned(h) !== first) h = overlay.turned(h);
    return overlay.elementEdgeOf(h);
  }
}
