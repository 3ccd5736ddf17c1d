/** Joins points that lie together, and leads edges through the points that lie on them. Distances decide no validity. */
import type { CellMesh } from '../cells/cell-mesh';
import { FaceSplitter } from '../cells/face-splitter';
import { distanceBetween } from '../mesh/measures';
import { type Draft, simpleLoops } from './draft';
import { areCrossing, type Drawing, type Edge, forEachNearPair, placeOnEdge, type Sketch } from './plane-map';

export class Snaps {
  /** The furthest that these snaps take anything from its exact place. */
  largestShift = 0;
  /** For a point that gives way, the one that it joins. */
  private readonly targets = new Map<number, number>();
  /** For an edge, by its lower and then its higher end, the points to put into it and how far along they are. */
  private readonly stops = new Map<number, Map<number, Map<number, number>>>();
  /** 1 for the points at which faces are to change. */
  private readonly marks: Uint8Array;
  private readonly mesh: CellMesh;

  constructor(
    private readonly draft: Draft,
    /** For each point, how far it has come. It is kept up to date. */
    private readonly shifts: Float64Array,
    private readonly reach: number,
  ) {
    this.mesh = draft.stage.mesh;
    this.marks = new Uint8Array(shifts.length);
  }

  /** Joins any two of the points that are within reach. */
  joinAmong(points: readonly number[]): void {
    for (let i = 1; i < points.length; i++) for (let j = 0; j < i; j++) this.join(points[i], points[j]);
  }

  /** Likewise the ends of the edges at the marked points. */
  joinAlongEdges(marked: Uint8Array): void {
    const { starts, corners } = this.mesh.faces;
    for (let face = 0; face + 1 < starts.length; face++) {
      for (let at = starts[face], before = starts[face + 1] - 1; at < starts[face + 1]; before = at++)
        if (marked[corners[at]] | marked[corners[before]]) this.join(corners[at], corners[before]);
    }
  }

  /** Puts the points into the edges within reach, unless one of them is joining another. Tells whether any changes. */
  stopAmong({ points, edges }: Sketch): boolean {
    if (points.some((point) => this.targets.has(point))) return true;
    let stopCount = 0;
    for (const [a, b] of edges) for (const point of points) stopCount += +this.stop(a, b, point);
    return stopCount > 0;
  }

  /** Makes the edges of a drawing meet only in their ends. Of joins, stops and new points, it takes the first that is needed. */
  node(drawing: Drawing): void {
    const { points, edges } = drawing;
    const { reach } = this;
    const dots = points.map((point): Edge => [point, point]);
    forEachNearPair(drawing, dots, reach, ([a], [b]) => this.join(a, b));
    if (points.some((point) => this.targets.has(point))) return;
    let stopCount = 0;
    const crossings: Edge[][] = [];
    forEachNearPair(drawing, [...dots, ...edges], reach, (first, second) => {
      if (first[0] === first[1]) stopCount += +this.stop(second[0], second[1], first[0]);
      else if (second[0] === second[1]) stopCount += +this.stop(first[0], first[1], second[0]);
      else if (areCrossing(drawing, first, second)) crossings.push([first, second]);
    });
    if (stopCount === 0) for (const [first, second] of crossings) this.cross(drawing, first, second);
  }

  changes(point: number): boolean {
    return this.marks[point] === 1;
  }

  /** `firstShifts` are those before any mending. */
  apply(firstShifts: Float64Array): void {
    const { draft } = this;
    const { starts, corners } = this.mesh.faces;
    const { marks } = this;
    const splitter = new FaceSplitter(this.mesh.positions);
    for (let id = 0; id + 1 < starts.length; id++) {
      let isMarked = 0;
      for (let at = starts[id]; at < starts[id + 1]; at++) isMarked |= marks[corners[at]];
      if (!isMarked) continue;
      const face = draft.face(id);
      const walk = this.walkOf(face.loop);
      const keepsCorners = walk.length === face.loop.length;
      const walks = keepsCorners
        ? [walk]
        : this.facetsOf(face.loop, splitter, firstShifts).map((loop) => this.walkOf(loop));
      draft.remove(id);
      for (const loop of walks.flatMap((each) => simpleLoops([each]))) draft.add({ ...face, loop });
    }
  }

  private walkOf(loop: readonly number[]): number[] {
    const walk = loop.flatMap((tail, i) => [tail, ...this.stopsFrom(tail, loop[(i + 1) % loop.length])]);
    return walk.map((point) => this.rootOf(point));
  }

  /**
   * A new corner would change the shape of a warped face, so that becomes the triangles that it stands for. A face with a
   * rounded point is flat, and only seems warped where it is collapsed.
   */
  private facetsOf(loop: number[], splitter: FaceSplitter, firstShifts: Float64Array): number[][] {
    if (loop.some((point) => firstShifts[point] !== 0)) return [loop];
    splitter.split({ starts: Uint32Array.of(0, loop.length), corners: Uint32Array.from(loop) }, 0);
    if (!splitter.isClearlyWarped) return [loop];
    return splitter.facets(splitter.hasCentre ? this.draft.addCentre(loop) : -1);
  }

  private rootOf(point: number): number {
    let root = point;
    for (let next = this.targets.get(root); next !== undefined; next = this.targets.get(root)) root = next;
    return root;
  }

  /** The point that has moved less stays. */
  private join(first: number, second: number): void {
    const { shifts, marks } = this;
    const { positions } = this.mesh;
    if (Math.abs(positions[3 * first] - positions[3 * second]) > this.reach) return;
    if (distanceBetween(positions, first, second) > this.reach) return;
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    if (a === b) return;
    const [kept, lost] = (shifts[a] - shifts[b] || a - b) < 0 ? [a, b] : [b, a];
    this.targets.set(lost, kept);
    marks[lost] = marks[kept] = 1;
    shifts[kept] = Math.max(shifts[kept], shifts[lost] + distanceBetween(positions, kept, lost));
    this.largestShift = Math.max(this.largestShift, shifts[kept]);
  }

  private stop(a: number, b: number, point: number): boolean {
    const place = placeOnEdge(this.mesh.positions, a, b, point, this.reach);
    if (place) this.addStop([a, b], point, place.share, place.distance);
    return place !== undefined;
  }

  private cross({ positions: p, view: { u, v } }: Drawing, first: Edge, second: Edge): void {
    const shareOf = ([a, b]: Edge, [c, d]: Edge): number => {
      const slope = (axis: number): number => (p[3 * d + axis] - p[3 * c + axis]) / distanceBetween(p, c, d);
      const height = (end: number): number =>
        slope(u) * (p[3 * end + v] - p[3 * c + v]) - slope(v) * (p[3 * end + u] - p[3 * c + u]);
      return height(a) / (height(a) - height(b));
    };
    const share = shareOf(first, second);
    if (!(share > 0 && share < 1)) return;
    const point = this.draft.addPoint(first[0], first[1], share);
    this.addStop(first, point, share, this.reach);
    this.addStop(second, point, shareOf(second, first), 2 * this.reach);
  }

  private addStop([a, b]: Edge, point: number, share: number, distance: number): void {
    const edges = this.stops.get(a) ?? new Map<number, Map<number, number>>();
    this.stops.set(a, edges.set(b, (edges.get(b) ?? new Map<number, number>()).set(point, share)));
    this.marks[a] = 1;
    this.largestShift = Math.max(this.largestShift, distance + Math.max(this.shifts[a], this.shifts[b]));
  }

  private stopsFrom(tail: number, head: number): number[] {
    const stops = this.stops.get(Math.min(tail, head))?.get(Math.max(tail, head));
    if (!stops) return [];
    const points = [...stops].sort((a, b) => a[1] - b[1]).map(([point]) => point);
    return tail < head ? points : points.reverse();
  }
}
