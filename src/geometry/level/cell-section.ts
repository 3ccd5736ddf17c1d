/**
 * Where a plane that holds a share of a cell meets its faces. The cell may be concave, so there may be several loops.
 */
import { nextInTriangle, previousInTriangle } from '../mesh/edge-rings';
import type { Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { IntList, withRoom } from '../runtime/int-list';
import { type CellSolid, WARPED } from './cell-solid';
import { largestAxis } from './flatness';
import { regionWithin } from './outline';
import type { PolygonList } from './polygon-list';

export class CellSection {
  /** In the solid's units, like `centroid`. */
  area = 0;
  readonly centroid = new Float64Array(3);
  /** The smaller of alpha and 1 − alpha. */
  private target = 0;
  private readonly normal: Vec3 = [0, 0, 0];
  /** The start and the end of each segment. They run counter-clockwise about the normal. */
  private ends: Float64Array = new Float64Array(0);
  /** For each segment, as `flatFaces`. */
  private readonly faces = new IntList();
  /** For each segment, the corner of its triangle that is alone on its side of the plane. */
  private readonly tips = new IntList();
  private readonly order = new IntList();
  private readonly loopEnds = new IntList();
  private level = 0;
  /** −1 if the empty part is the smaller one, and so was solved for. */
  private way = 1;

  constructor(private readonly solid: CellSolid) {}

  /** For the cell that is loaded. The unit normal points out of the part that has the share `alpha`. */
  cut(alpha: number, normals: Float64Array, index: number): void {
    const { solid, normal } = this;
    const way = alpha > 0.5 ? -1 : 1;
    for (let axis = 0; axis < 3; axis++) normal[axis] = normals[3 * index + axis];
    this.way = way;
    this.target = Math.min(alpha, 1 - alpha);
    this.level = solid.place(way * normal[0], way * normal[1], way * normal[2], this.target);
    this.faces.length = this.tips.length = 0;
    for (let t = 0; t < solid.triangleCount; t++) this.cutTriangle(t);
    this.measure();
  }

  /** Of the plane, in the mesh's coordinates. */
  offset(): number {
    const { mesh, origin, unit, heights } = this.solid;
    let offset = this.way * (this.level - heights[0]) * unit;
    for (let axis = 0; axis < 3; axis++) offset += this.normal[axis] * mesh.positions[3 * origin + axis];
    return offset;
  }

  /**
   * How far the share under the plane is from alpha. It is summed by cones, and so shares no formula with the solver.
   */
  shareError(): number {
    const { solid, ends } = this;
    const { offsets: o, corners, heights } = solid;
    if (this.faces.length === 0) return this.target;
    let sixVolumes = 0;
    for (let t = 0; t < solid.triangleCount; t++) {
      const [a, b, c] = [corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]];
      const under = Number(heights[a] < this.level) + Number(heights[b] < this.level) + Number(heights[c] < this.level);
      if (under >= 2) sixVolumes += cone(ends, o, 3 * a, o, 3 * b, 3 * c);
    }
    // A triangle's tip is added where it is under the plane, and taken off where it is not.
    for (let s = 0; s < this.faces.length; s++)
      sixVolumes -= this.way * cone(ends, o, 3 * this.tips.items[s], ends, 6 * s, 6 * s + 3);
    return Math.abs(sixVolumes / 6 / solid.volume - this.target);
  }

  /** A polygon for each loop. If one loop is a hole in another, triangles. */
  emit(cell: number, list: PolygonList, arena: Arena): void {
    this.chain();
    const { order, loopEnds, faces } = this;
    if (loopEnds.length > 1 && this.hasHole()) {
      this.emitTriangles(cell, list, arena);
      return;
    }
    for (let loop = 0, start = 0; loop < loopEnds.length; start = loopEnds.items[loop++]) {
      const end = loopEnds.items[loop];
      for (let i = start, before = order.items[end - 1]; i < end; before = order.items[i++]) {
        const face = faces.items[order.items[i]];
        // Within a flat face the cut runs straight on.
        if (face === WARPED || face !== faces.items[before]) this.addCorner(list, this.ends, 6 * order.items[i]);
      }
      list.close(cell);
    }
  }

  private cutTriangle(t: number): void {
    const { corners, heights, flatFaces } = this.solid;
    const { level } = this;
    const a = heights[corners[3 * t]] < level;
    const b = heights[corners[3 * t + 1]] < level;
    const c = heights[corners[3 * t + 2]] < level;
    if (a === b && b === c) return;
    const lone = 3 * t + (b === c ? 0 : a === c ? 1 : 2);
    const tip = corners[lone];
    const at = 6 * this.faces.length;
    const forwards = heights[tip] < level === this.way < 0;
    this.ends = withRoom(this.ends, at + 6);
    this.crossEdge(tip, corners[nextInTriangle(lone)], forwards ? at : at + 3);
    this.crossEdge(tip, corners[previousInTriangle(lone)], forwards ? at + 3 : at);
    if (this.squaredDistance(at, at + 3) === 0) return;
    this.faces.push(flatFaces.items[t]);
    this.tips.push(tip);
  }

  /** Both triangles at an edge get the same point, since it is found from the lower end. */
  private crossEdge(a: number, b: number, at: number): void {
    const { offsets: o, heights } = this.solid;
    const low = heights[a] < heights[b] ? a : b;
    const high = a + b - low;
    const share = (this.level - heights[low]) / (heights[high] - heights[low]);
    for (let axis = 0; axis < 3; axis++)
      this.ends[at + axis] =
        share === 1 ? o[3 * high + axis] : o[3 * low + axis] + share * (o[3 * high + axis] - o[3 * low + axis]);
  }

  private squaredDistance(a: number, b: number): number {
    const { ends } = this;
    return (ends[a] - ends[b]) ** 2 + (ends[a + 1] - ends[b + 1]) ** 2 + (ends[a + 2] - ends[b + 2]) ** 2;
  }

  /** Twice the signed area of the triangle from the point at `apex` to a segment. */
  private fanArea(apex: number, segment: number): number {
    const { ends: p, normal } = this;
    const bx = p[6 * segment] - p[apex];
    const by = p[6 * segment + 1] - p[apex + 1];
    const bz = p[6 * segment + 2] - p[apex + 2];
    const cx = p[6 * segment + 3] - p[apex];
    const cy = p[6 * segment + 4] - p[apex + 1];
    const cz = p[6 * segment + 5] - p[apex + 2];
    return normal[0] * (by * cz - bz * cy) + normal[1] * (bz * cx - bx * cz) + normal[2] * (bx * cy - by * cx);
  }

  private measure(): void {
    const { ends, centroid } = this;
    let doubled = 0;
    centroid.fill(0);
    for (let s = 0; s < this.faces.length; s++) {
      const part = this.fanArea(0, s);
      doubled += part;
      for (let axis = 0; axis < 3; axis++)
        centroid[axis] += part * (ends[axis] + ends[6 * s + axis] + ends[6 * s + 3 + axis]);
    }
    for (let axis = 0; axis < 3; axis++) centroid[axis] = doubled > 0 ? centroid[axis] / (3 * doubled) : 0;
    this.area = doubled / 2;
  }

  /**
   * Each segment is followed by the one that starts nearest to its end: at a hanging node the two differ by rounding.
   */
  private chain(): void {
    const { order, loopEnds } = this;
    const count = this.faces.length;
    order.length = loopEnds.length = 0;
    for (let s = 0; s < count; s++) order.push(s);
    const { items } = order;
    for (let i = 0, first = 0; i < count; i++) {
      const end = 6 * items[i] + 3;
      let next = first;
      let least = this.squaredDistance(end, 6 * items[first]);
      for (let j = i + 1; j < count && least > 0; j++) {
        const distance = this.squaredDistance(end, 6 * items[j]);
        if (distance >= least) continue;
        least = distance;
        next = j;
      }
      if (next === first) {
        first = i + 1;
        loopEnds.push(first);
      } else [items[i + 1], items[next]] = [items[next], items[i + 1]];
    }
  }

  private hasHole(): boolean {
    const { order, loopEnds } = this;
    for (let loop = 0, start = 0; loop < loopEnds.length; start = loopEnds.items[loop++]) {
      let doubled = 0;
      for (let i = start; i < loopEnds.items[loop]; i++)
        doubled += this.fanArea(6 * order.items[start], order.items[i]);
      if (doubled < 0) return true;
    }
    return false;
  }

  private emitTriangles(cell: number, list: PolygonList, arena: Arena): void {
    const { order, loopEnds, normal } = this;
    const segments: number[] = [];
    for (let loop = 0, start = 0; loop < loopEnds.length; start = loopEnds.items[loop++]) {
      const end = loopEnds.items[loop];
      for (let i = start; i < end; i++) segments.push(2 * order.items[i], 2 * order.items[i + 1 < end ? i + 1 : start]);
    }
    const axis = largestAxis(normal);
    const positions = this.ends.subarray(0, 6 * this.faces.length);
    const region = regionWithin({ positions, segments, axis, inside: 'nonzero' }, arena);
    if (normal[axis] < 0) region.triangles.reverse();
    region.triangles.forEach((vertex, h) => {
      this.addCorner(list, region.positions, 3 * vertex);
      if (h % 3 === 2) list.close(cell);
    });
  }

  private addCorner(list: PolygonList, offsets: Float64Array, at: number): void {
    const {
      mesh: { positions: p },
      origin,
      unit,
    } = this.solid;
    list.addCorner(
      p[3 * origin] + unit * offsets[at],
      p[3 * origin + 1] + unit * offsets[at + 1],
      p[3 * origin + 2] + unit * offsets[at + 2],
    );
  }
}

/** Six times the volume between the first point of `apex`, the point at `a` in `p`, and those at `b` and `c` in `q`. */
function cone(apex: Float64Array, p: Float64Array, a: number, q: Float64Array, b: number, c: number): number {
  const bx = q[b] - p[a];
  const by = q[b + 1] - p[a + 1];
  const bz = q[b + 2] - p[a + 2];
  const cx = q[c] - p[a];
  const cy = q[c + 1] - p[a + 1];
  const cz = q[c + 2] - p[a + 2];
  return (
    (p[a] - apex[0]) * (by * cz - bz * cy) +
    (p[a + 1] - apex[1]) * (bz * cx - bx * cz) +
    (p[a + 2] - apex[2]) * (bx * cy - by * cx)
  );
}
