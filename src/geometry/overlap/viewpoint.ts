/**
 * A point near a cell from which a solid's surface is seen. A place's winding number is the viewpoint's, plus one for
 * each triangle that hides it from the front, less one for each that hides it from behind.
 */
import { collinear, normalSign, orient2d, orient3d } from '../exact/orientation';
import type { IntList } from '../runtime/int-list';
import type { Forest } from '../search/box-tree';
import { BoxSearch } from './box-search';

export interface SolidSurface {
  positions: Float64Array;
  triangles: Int32Array;
  forest: Forest;
}

/** Multiples of these, modulo 1, are points of the unit cube that favour no plane. */
const STEPS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(29)];
export const EYE = 3;
const OTHER = 4;

export class Viewpoint {
  winding = 0;
  /** The corners of the selected triangle, the viewpoint, and room for one more point. */
  readonly points = new Float64Array(15);
  /** The selected triangle's shadow as a piece of four planes, the triangle's own first. See part-store.ts. */
  readonly shadow = new Float64Array(17);
  private readonly box = new Float64Array(6);
  private readonly column = new Float64Array(6);
  private readonly local = new Float64Array(12);
  private readonly columns: BoxSearch;
  private readonly boxes: BoxSearch;

  constructor(
    private readonly solid: SolidSurface,
    private readonly unit: number,
  ) {
    this.columns = new BoxSearch(solid.forest);
    this.boxes = new BoxSearch(solid.forest);
  }

  /** Moves to a box, off the plane of every triangle that can hide a part of it, and returns those triangles. */
  enter(boxes: Float64Array, index: number): IntList {
    const { box, points } = this;
    for (let attempt = 1; ; attempt++) {
      for (let axis = 0; axis < 3; axis++) {
        const low = boxes[6 * index + axis];
        const high = boxes[6 * index + 3 + axis];
        // A flat box may have no such point, so the choice widens.
        const slack = attempt === 1 ? 0 : 2 ** attempt * Number.EPSILON * (Math.abs(low) + this.unit);
        points[3 * EYE + axis] = low + ((attempt * STEPS[axis]) % 1) * (high - low + slack);
        box[axis] = low;
        box[3 + axis] = Math.max(high, points[3 * EYE + axis]);
      }
      const near = this.boxes.find(box, 0);
      if (this.isOffAll(near) && this.findWinding()) return near;
    }
  }

  /** Returns the side of it that the viewpoint is on: 1 in front, −1 behind, and 0 only if it has no area. */
  select(triangle: number): number {
    this.load(triangle);
    return orient3d(this.points, 0, 1, 2, EYE);
  }

  /** The side of the selected triangle that a point is on. */
  sideOf(positions: Float64Array, point: number): number {
    for (let axis = 0; axis < 3; axis++) this.points[3 * OTHER + axis] = positions[3 * point + axis];
    return orient3d(this.points, 0, 1, 2, OTHER);
  }

  /** Sets `shadow` for the selected triangle, in coordinates about `origin`. */
  castShadow(triangle: number, side: number, origin: Float64Array): void {
    const scale = 1 / this.unit;
    const { local, points, shadow } = this;
    const { triangles } = this.solid;
    for (let i = 0; i < 12; i++) local[i] = (points[i] - origin[i % 3]) * scale;
    shadow[0] = side;
    this.writePlane(1, 0, 1, 2, 0, side, scale);
    for (let k = 0; k < 3; k++) {
      // Both triangles at an edge must round its plane alike, or their shadows would not meet.
      const next = (k + 1) % 3;
      const rises = triangles[3 * triangle + k] < triangles[3 * triangle + next];
      this.writePlane(5 + 4 * k, rises ? k : next, rises ? next : k, EYE, EYE, rises ? side : -side, scale);
    }
  }

  private writePlane(at: number, a: number, b: number, c: number, through: number, sign: number, scale: number): void {
    const { points: p, shadow, local } = this;
    shadow[at + 3] = 0;
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      const left = (p[3 * b + u] - p[3 * a + u]) * scale * ((p[3 * c + v] - p[3 * a + v]) * scale);
      const right = (p[3 * b + v] - p[3 * a + v]) * scale * ((p[3 * c + u] - p[3 * a + u]) * scale);
      shadow[at + axis] = sign * (left - right);
      shadow[at + 3] += shadow[at + axis] * local[3 * through + axis];
    }
  }

  private load(triangle: number): void {
    const { positions, triangles } = this.solid;
    for (let k = 0; k < 3; k++)
      for (let axis = 0; axis < 3; axis++)
        this.points[3 * k + axis] = positions[3 * triangles[3 * triangle + k] + axis];
  }

  private isOffAll({ items, length }: IntList): boolean {
    for (let i = 0; i < length; i++) if (this.select(items[i]) === 0 && !collinear(this.points, 0, 1, 2)) return false;
    return true;
  }

  /** By a ray up the z axis. False if that meets an edge. */
  private findWinding(): boolean {
    const { points, column } = this;
    for (let axis = 0; axis < 3; axis++) column[axis] = column[3 + axis] = points[3 * EYE + axis];
    column[5] = Infinity;
    const { items, length } = this.columns.find(column, 0);
    this.winding = 0;
    for (let i = 0; i < length; i++) {
      this.load(items[i]);
      const turn = normalSign(points, 0, 1, 2, 2);
      if (turn === 0) continue;
      let least = 1;
      for (let k = 0; k < 3 && least >= 0; k++)
        least = Math.min(least, turn * orient2d(points, k, (k + 1) % 3, EYE, 0, 1));
      if (least === 0) return false;
      if (least > 0 && orient3d(points, 0, 1, 2, EYE) !== turn) this.winding += turn;
    }
    return true;
  }
}
