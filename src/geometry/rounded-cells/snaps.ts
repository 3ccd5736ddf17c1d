/** Joins points that lie together, and leads edges through the points that lie on them. Distances decide no validity. */
import type { CellMesh } from '../cells/cell-mesh';
import { distanceBetween, projectOnEdge } from '../mesh/measures';
import { type Draft, simpleLoops } from './draft';

export class Snaps {
  /** The furthest that these snaps take anything from its exact place. */
  largestShift = 0;
  /** For a point that gives way, the one that it joins. */
  private readonly targets = new Map<number, number>();
  /** For an edge, by its lower and then its higher end, the points to put into it and how far along they are. */
  private readonly stops = new Map<number, Map<number, Map<number, number>>>();
  /** 1 for the points at which faces are to change. */
  private readonly marks: Uint8Array;

  constructor(
    private readonly mesh: CellMesh,
    /** For each point, how far it has come. It is kept up to date. */
    private readonly shifts: Float64Array,
    private readonly reach: number,
  ) {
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

  /** Puts any of the points into the edge between two others, if it is within reach. Joins come first. */
  stopAmong(points: readonly number[]): void {
    if (points.some((point) => this.targets.has(point))) return;
    for (const a of points)
      for (const b of points) if (a < b) for (const c of points) if (c !== a && c !== b) this.stop(a, b, c);
  }

  applyTo(draft: Draft): void {
    const { starts, corners } = this.mesh.faces;
    const { marks } = this;
    for (let id = 0; id + 1 < starts.length; id++) {
      let isMarked = 0;
      for (let at = starts[id]; at < starts[id + 1]; at++) isMarked |= marks[corners[at]];
      if (!isMarked) continue;
      const face = draft.face(id);
      const { loop } = face;
      const walk = loop.flatMap((tail, i) => [tail, ...this.stopsFrom(tail, loop[(i + 1) % loop.length])]);
      draft.setLoops(id, face, simpleLoops([walk.map((point) => this.rootOf(point))]));
    }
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
    if (distanceBetween(positions, first, second) > this.reach) return;
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    if (a === b) return;
    const [kept, lost] = (shifts[a] - shifts[b] || a - b) < 0 ? [a, b] : [b, a];
    this.targets.set(lost, kept);
    marks[lost] = marks[kept] = 1;
    shifts[kept] = Math.max(shifts[kept], shifts[lost] + distanceBetween(positions, kept, lost));
    this.largestShift = Math.max(this.largestShift, shifts[kept]);
  }

  private stop(a: number, b: number, point: number): void {
    const { share: along, distance } = projectOnEdge(this.mesh.positions, a, b, point);
    if (!(along > 0 && along < 1 && distance <= this.reach)) return;
    const edges = this.stops.get(a) ?? new Map<number, Map<number, number>>();
    this.stops.set(a, edges.set(b, (edges.get(b) ?? new Map<number, number>()).set(point, along)));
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
