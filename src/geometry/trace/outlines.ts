/** Joins the triangles of a triangulation into simple polygons. */
import type { Triangulation } from '../planar/triangulation';
import { IntList, withRoom } from '../runtime/int-list';

export class Outlines {
  /** For each half-edge and each point, the latest polygon that has it, from 1. */
  private polygonOf: Int32Array = new Int32Array(128);
  private polygonAt: Int32Array = new Int32Array(16);
  private following: Int32Array = new Int32Array(16);
  private polygon = 0;
  private readonly members = new IntList();

  constructor(private readonly triangulation: Triangulation) {}

  reset(): void {
    const { halfEdgeCount, points } = this.triangulation;
    this.polygonOf = withRoom(this.polygonOf, halfEdgeCount).fill(0, 0, halfEdgeCount);
    this.polygonAt = withRoom(this.polygonAt, points.count).fill(0, 0, points.count);
    this.following = withRoom(this.following, points.count);
    this.polygon = 0;
  }

  isTaken(h: number): boolean {
    return this.polygonOf[h] !== 0;
  }

  /**
   * Grows a polygon from the triangle of a half-edge over those of the same class, and gives its corners. It never
   * touches itself, so a region with a hole takes several.
   */
  grow(seed: number, classOf: Int32Array): number[] {
    const { origin, next } = this.triangulation;
    const { members, polygonOf, polygonAt } = this;
    const polygon = ++this.polygon;
    members.length = 0;
    this.take(seed);
    for (let i = 0; i < members.length; i++) {
      const h = members.items[i] ^ 1;
      if (polygonOf[h] !== 0 || classOf[h] !== classOf[seed]) continue;
      const fillsNotch = polygonOf[next[h] ^ 1] === polygon || polygonOf[next[next[h]] ^ 1] === polygon;
      if (fillsNotch || polygonAt[origin[next[next[h]]]] !== polygon) this.take(h);
    }
    let start = 0;
    for (let i = 0; i < members.length; i++) {
      const h = members.items[i];
      if (polygonOf[h ^ 1] === polygon) continue;
      start = origin[h];
      this.following[start] = origin[h ^ 1];
    }
    return this.cornersFrom(start);
  }

  private take(first: number): void {
    const { origin, next } = this.triangulation;
    for (let k = 0, h = first; k < 3; k++, h = next[h]) {
      this.polygonOf[h] = this.polygonAt[origin[h]] = this.polygon;
      this.members.push(h);
    }
  }

  /** The points at which the outline turns. */
  private cornersFrom(start: number): number[] {
    const { following } = this;
    const corners: number[] = [];
    let before = start;
    do {
      const point = following[before];
      if (this.triangulation.points.orientation(before, point, following[point]) !== 0) corners.push(point);
      before = point;
    } while (before !== start);
    return corners;
  }
}
