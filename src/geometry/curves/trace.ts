/** Orders the edges where surfaces meet into loops and chains, by walking their graph. No distance takes part. */
import { timesPowerOfTwo } from '../exact/integers';
import { PlanarPoints } from '../exact/planar-points';
import type { PointSet } from '../exact/point-set';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucket, bucketsOf } from '../runtime/buckets';
import { addToSum, valueOfSum } from '../runtime/sum';
import { type Meetings, meetingsOf } from './meetings';
import type { Overlay } from './overlay';

export interface Curve {
  /** In order along the curve. A closed one does not repeat its first. */
  vertices: Uint32Array;
  closed: boolean;
  /** The inputs that meet along it, rising: two, unless more pass through the same line. */
  operands: number[];
  /** Of the exact curve. */
  length: number;
}

/** Its vertices are ids of the overlay's points. */
export interface Tracing {
  /** With every point on them, so that each segment is an edge of the overlay. */
  curves: Curve[];
  /** For each point, 1 if it is on a curve that runs straight through it and meets no other there. In the arena. */
  straight: Uint8Array;
  /** Where three or more segments meet. */
  branchPoints: Uint32Array;
  /** Where surfaces touch in a single point. */
  points: Uint32Array;
}

const NO_END = -1;

/** End e of an edge lies at the point `ends[e]`, and e ^ 1 is the edge's other end. */
class CurveGraph {
  readonly endsAt: Buckets;
  /** For each end, the end at the same point by which its curve goes on, or NO_END. */
  private readonly onward: Int32Array;
  private readonly walked: Uint8Array;

  constructor(
    private readonly meetings: Meetings,
    pointCount: number,
    arena: Arena,
  ) {
    this.endsAt = bucketsOf(meetings.ends, pointCount, arena);
    this.onward = arena.filled(Int32Array, meetings.ends.length, NO_END);
    this.walked = arena.filled(Uint8Array, meetings.labels.length);
    for (let point = 0; point < pointCount; point++) if (this.degree(point) > 1) this.pairEnds(point);
  }

  degree(point: number): number {
    return this.endsAt.starts[point + 1] - this.endsAt.starts[point];
  }

  /** A curve goes on where just two edges of the same operands meet, whatever other curves cross it there. */
  private pairEnds(point: number): void {
    const labelOf = (end: number): number => this.meetings.labels[end >> 1];
    const ends = bucket(this.endsAt, point).sort((a, b) => labelOf(a) - labelOf(b));
    for (let first = 0, next = 1; first < ends.length; first = next++) {
      while (next < ends.length && labelOf(ends[next]) === labelOf(ends[first])) next++;
      if (next - first !== 2) continue;
      this.onward[ends[first]] = ends[first + 1];
      this.onward[ends[first + 1]] = ends[first];
    }
  }

  stopsAt(end: number): boolean {
    return this.onward[end] === NO_END;
  }

  /** The ends by which a curve leaves its points, from `start` on. Empty if it has been walked before. */
  walk(start: number): number[] {
    const path: number[] = [];
    for (let end = start; end !== NO_END && !this.walked[end >> 1]; end = this.onward[end ^ 1]) {
      this.walked[end >> 1] = 1;
      path.push(end);
    }
    return path;
  }
}

function straightPoints(graph: CurveGraph, { ends }: Meetings, points: PointSet, arena: Arena): Uint8Array {
  const view = new PlanarPoints(points);
  const straight = arena.filled(Uint8Array, points.count);
  const { starts, items } = graph.endsAt;
  for (let point = 0; point < straight.length; point++) {
    if (graph.degree(point) !== 2 || graph.stopsAt(items[starts[point]])) continue;
    straight[point] = 1;
    for (let axis = 0; axis < 3 && straight[point]; axis++) {
      view.reset(axis);
      const before = view.add(ends[items[starts[point]] ^ 1]);
      const after = view.add(ends[items[starts[point] + 1] ^ 1]);
      if (view.orientation(before, view.add(point), after) !== 0) straight[point] = 0;
    }
  }
  return straight;
}

/** From corner to corner, so that it does not depend on the points between them. */
function lengthOf({ points, soup }: Overlay, corners: number[]): number {
  const sum = new Float64Array(2);
  for (let i = 1; i < corners.length; i++) {
    const along = (axis: number): number => points.offset(corners[i - 1], corners[i], axis);
    addToSum(sum, 0, Math.hypot(along(0), along(1), along(2)));
  }
  return timesPowerOfTwo(valueOfSum(sum, 0), soup.exponent);
}

/** The order of the curves, their first points and their directions depend on their shapes alone. */
export function traceCurves(overlay: Overlay, arena: Arena): Tracing {
  const { points } = overlay;
  const meetings = meetingsOf(overlay, arena);
  const { ends, labels, parties } = meetings;
  const graph = new CurveGraph(meetings, points.count, arena);
  const straight = straightPoints(graph, meetings, points, arena);
  const byPosition = (a: number, b: number): number => points.compare(a, b);

  const cornerAfter = (start: number): number => {
    let end = start;
    while (straight[ends[end ^ 1]]) {
      const at = graph.endsAt.starts[ends[end ^ 1]];
      end = graph.endsAt.items[at] ^ graph.endsAt.items[at + 1] ^ end ^ 1;
    }
    return ends[end ^ 1];
  };
  const starts = [...ends.keys()]
    .filter((end) => !straight[ends[end]])
    .sort((a, b) => byPosition(ends[a], ends[b]) || byPosition(cornerAfter(a), cornerAfter(b)));

  const curves: Curve[] = [];
  for (const start of [...starts.filter((end) => graph.stopsAt(end)), ...starts]) {
    const path = graph.walk(start);
    if (path.length === 0) continue;
    const passed = [...path.map((end) => ends[end]), ends[path[path.length - 1] ^ 1]];
    const closed = passed[0] === passed[path.length];
    const corners = passed.filter((point) => !straight[point]);
    curves.push({
      vertices: Uint32Array.from(closed ? passed.slice(0, -1) : passed),
      closed,
      operands: [...parties[labels[start >> 1]]],
      length: lengthOf(overlay, corners),
    });
  }
  const branches = new Set(starts.map((end) => ends[end]).filter((point) => graph.degree(point) > 2));
  return {
    curves,
    straight,
    branchPoints: Uint32Array.from(branches),
    points: Uint32Array.from(meetings.touches).sort(byPosition),
  };
}
