/** The centroid of a solid's part in a cell, and the area and mean normal of its surface there. */
import { orient3d } from '../exact/orientation';
import type { IntList } from '../runtime/int-list';
import type { CellSurface } from './cell-surface';
import { PolygonCutter } from './polygon-cutter';
import type { Regions } from './regions';
import { EYE, type Viewpoint } from './viewpoint';

/** A cell has these numbers: the centroid, the wetted area and the mean normal. */
export const MOMENT_COUNT = 7;
const AREA = 3;
const NORMAL = 4;

/** It works about the viewpoint, in units. */
export class SolidMoments {
  private readonly cutter = new PolygonCutter();
  private readonly eye = new Float64Array(3);
  /** Six times the volume, and 24 times the first moments. */
  private readonly sums = new Float64Array(4);
  private readonly normal = new Float64Array(3);
  /** The three planes that stand upright on the triangle's edges. */
  private readonly walls = new Float64Array(12);
  private readonly sides = new Int8Array(3);
  private readonly heights = new Float64Array(3);

  constructor(
    private readonly cells: Regions,
    private readonly viewpoint: Viewpoint,
    private readonly moments: Float64Array,
    /** Its first three points take the corners of a triangle of the solid. */
    private readonly surface: CellSurface,
  ) {}

  /** The viewpoint must have entered the cell, and given `near`. */
  measure(cell: number, near: IntList, alpha: number): void {
    const { viewpoint, surface, sums, moments } = this;
    const isCut = alpha !== 0 && alpha !== 1;
    surface.load(cell);
    for (let axis = 0; axis < 3; axis++) this.eye[axis] = viewpoint.points[3 * EYE + axis];
    sums.fill(0);
    for (let at = 0; at < surface.corners.length; at += 3) {
      this.loadTriangle(at);
      this.addFrustum(surface.signs.items[at / 3]);
    }
    this.writeCentroid(cell);
    for (let k = 0; k < 4; k++) sums[k] *= viewpoint.winding;

    const first = MOMENT_COUNT * cell;
    for (let i = 0; i < near.length && alpha !== 1; i++) {
      const side = viewpoint.select(near.items[i]);
      if (side === 0) continue;
      const area = this.areaOfSelected(isCut);
      moments[first + AREA] += area;
      for (let axis = 0; axis < 3; axis++) moments[first + NORMAL + axis] += area * this.normal[axis];
      if (!isCut) continue;
      viewpoint.castShadow(near.items[i], side, this.eye);
      for (let at = 0; at < surface.corners.length; at += 3) {
        this.loadTriangle(at);
        this.cutter.keepBelow(viewpoint.shadow, 1);
        this.addFrustum(side * surface.signs.items[at / 3], viewpoint.shadow);
      }
    }
    if (isCut) this.writeCentroid(cell);
    // An inverted cell has a negative area, as it has a negative volume.
    const area = moments[first + AREA] * Math.sign(this.cells.partVolumes[cell]) > 0 ? moments[first + AREA] : 0;
    for (let at = first + NORMAL; at < first + MOMENT_COUNT; at++)
      moments[at] = area === 0 ? 0 : Math.max(-1, Math.min(moments[at] / area, 1));
    moments[first + AREA] = area * this.cells.unit * this.cells.unit;
  }

  /** A quotient of two tiny sums has few digits, so it is kept in the cell's box. */
  private writeCentroid(cell: number): void {
    const { sums, eye } = this;
    const { boxes, unit } = this.cells;
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [boxes[6 * cell + axis], boxes[6 * cell + 3 + axis]];
      const x = sums[0] === 0 ? (low + high) / 2 : eye[axis] + (sums[1 + axis] / sums[0] / 4) * unit;
      this.moments[MOMENT_COUNT * cell + axis] = Math.max(low, Math.min(x, high));
    }
  }

  private local(point: number, axis: number): number {
    return (this.surface.points[3 * point + axis] - this.eye[axis]) / this.cells.unit;
  }

  private loadTriangle(at: number): void {
    const c = this.surface.corners.items;
    for (let k = 0; k < 3; k++)
      for (let axis = 0; axis < 3; axis++) this.cutter.points[3 * k + axis] = this.local(c[at + k], axis);
    this.cutter.end = 9;
  }

  /** The cone from the viewpoint to the cutter's polygon, without its tip before the first plane of `shadow`. */
  private addFrustum(sign: number, shadow?: Float64Array): void {
    const { points: p, end } = this.cutter;
    for (let b = 3, c = 6; c < end; b += 3, c += 3) {
      const whole =
        sign *
        (p[0] * (p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1]) +
          p[1] * (p[b + 2] * p[c] - p[b] * p[c + 2]) +
          p[2] * (p[b] * p[c + 1] - p[b + 1] * p[c]));
      const r = shadow ? shareBefore(shadow, p, 0) : 0;
      const s = shadow ? shareBefore(shadow, p, b) : 0;
      const t = shadow ? shareBefore(shadow, p, c) : 0;
      const tip = whole * r * s * t;
      this.sums[0] += whole - tip;
      for (let k = 0; k < 3; k++)
        this.sums[1 + k] += whole * (p[k] + p[b + k] + p[c + k]) - tip * (r * p[k] + s * p[b + k] + t * p[c + k]);
    }
  }

  /** The area just in front of the triangle that lies in the cell, so that a wall belongs to the cell that it looks into. */
  private areaOfSelected(isCut: boolean): number {
    const { surface, sides, cutter } = this;
    const { items: c, length } = surface.corners;
    for (let i = 0; i < 9; i++) surface.points[i] = this.viewpoint.points[i];
    if (!this.raiseWalls()) return 0;
    let area = 0;
    for (let at = 0; at < length; at += 3) {
      for (let k = 0; k < 3; k++) sides[k] = orient3d(surface.points, 0, 1, 2, c[at + k]);
      if (isCut) this.loadPartInFront(at);
      else if (sides[0] === 0 && sides[1] === 0 && sides[2] === 0) this.loadTriangle(at);
      else continue;
      cutter.keepBelow(this.walls, 0);
      let facing = 0;
      for (let axis = 0; axis < 3; axis++) facing += this.normal[axis] * cutter.areaAcross(axis);
      area += (isCut ? 1 : -1) * surface.signs.items[at / 3] * facing;
    }
    return area;
  }

  /** Sets `normal` too. False if the triangle is too thin for doubles. */
  private raiseWalls(): boolean {
    const { normal, walls } = this;
    const p = this.surface.points;
    const edge = (k: number, axis: number): number =>
      (p[3 * ((k + 1) % 3) + (axis % 3)] - p[3 * k + (axis % 3)]) / this.cells.unit;
    for (let axis = 0; axis < 3; axis++)
      normal[axis] = edge(0, axis + 1) * edge(1, axis + 2) - edge(0, axis + 2) * edge(1, axis + 1);
    const length = Math.hypot(normal[0], normal[1], normal[2]);
    for (let axis = 0; axis < 3; axis++) normal[axis] /= length || 1;
    for (let k = 0; k < 3; k++) {
      walls[4 * k + 3] = 0;
      for (let axis = 0; axis < 3; axis++) {
        walls[4 * k + axis] = edge(k, axis + 1) * normal[(axis + 2) % 3] - edge(k, axis + 2) * normal[(axis + 1) % 3];
        walls[4 * k + 3] += walls[4 * k + axis] * this.local(k, axis);
      }
    }
    return length > 0;
  }

  /** The signs are exact and the heights do not depend on the cell, so both cells of a face divide it alike. */
  private loadPartInFront(at: number): void {
    const { sides, heights, cutter, normal } = this;
    const { points, corners } = this.surface;
    const c = corners.items;
    for (let k = 0; k < 3; k++) {
      let height = 0;
      for (let axis = 0; axis < 3; axis++) height += normal[axis] * (points[3 * c[at + k] + axis] - points[axis]);
      heights[k] = sides[k] === 0 ? 0 : Math.abs(height) || Number.MIN_VALUE;
    }
    cutter.end = 0;
    for (let from = 2, to = 0; to < 3; from = to++) {
      if (sides[from] > 0 !== sides[to] > 0) {
        const share = heights[from] / (heights[from] + heights[to]);
        for (let axis = 0; axis < 3; axis++) {
          const start = this.local(c[at + from], axis);
          cutter.points[cutter.end++] = start + share * (this.local(c[at + to], axis) - start);
        }
      }
      if (sides[to] > 0)
        for (let axis = 0; axis < 3; axis++) cutter.points[cutter.end++] = this.local(c[at + to], axis);
    }
  }
}

/** How much of the way from the viewpoint to a point in a shadow lies before the shadow's triangle. */
function shareBefore(shadow: Float64Array, p: Float64Array, at: number): number {
  const reach = shadow[1] * p[at] + shadow[2] * p[at + 1] + shadow[3] * p[at + 2];
  return reach < shadow[4] && shadow[4] < 0 ? shadow[4] / reach : Number(shadow[4] < 0);
}
