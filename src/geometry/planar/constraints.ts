import { NO_LINE } from '../exact/planar-points';
import { IntList, withRoom } from '../runtime/int-list';
import { OUTSIDE, type Triangulation } from './triangulation';

export interface ConstraintRules {
  /** Adds the point where two lines cross to the planar points. */
  crossing(line: number, other: number): number;
  /** The sum of two steps. */
  addSteps(a: number, b: number): number;
}

const NOT_FOUND = -1;

/** Forces segments into a triangulation. They may overlap, cross each other and pass through points. */
export class Constraints {
  private readonly crossed = new IntList();
  /** For the points beside the present segment, the side that they are on. */
  private sides: Int32Array = new Int32Array(16);
  private from = 0;
  private to = 0;
  private line = 0;

  constructor(
    private readonly triangulation: Triangulation,
    private readonly rules: ConstraintRules,
  ) {}

  /** Fixes the edges from one point to another to a line, and adds `step` to their half-edges in that direction. */
  add(from: number, to: number, line: number, step: number): void {
    const { triangulation } = this;
    this.from = from;
    this.to = to;
    this.line = line;
    for (let at = from; at !== to; ) {
      let h = this.halfEdgeBetween(at, to);
      if (h === NOT_FOUND) h = this.halfEdgeBetween(at, this.clearWayFrom(at));
      const edge = h >> 1;
      if (triangulation.lines[edge] === NO_LINE) triangulation.lines[edge] = line;
      if (step !== 0) triangulation.steps[edge] = this.rules.addSteps(triangulation.steps[edge], h & 1 ? -step : step);
      at = triangulation.origin[h ^ 1];
      triangulation.points.markOnLine(at, line);
      triangulation.restoreDelaunay();
    }
  }

  private halfEdgeBetween(from: number, to: number): number {
    const { origin, next, leaving } = this.triangulation;
    let h = leaving[from];
    do {
      if (origin[h ^ 1] === to) return h;
      if (next[h] === OUTSIDE) break;
      h = next[next[h]] ^ 1;
    } while (h !== leaving[from]);
    return NOT_FOUND;
  }

  private sideOf(point: number): number {
    return this.triangulation.points.orientation(this.from, this.to, point);
  }

  /** Makes an edge from a point on the segment to the next one, and returns that. */
  private clearWayFrom(start: number): number {
    const { origin, next, leaving } = this.triangulation;
    let h = leaving[start];
    for (let right = this.sideOf(origin[h ^ 1]); ; h = next[next[h]] ^ 1) {
      const left = this.sideOf(this.triangulation.apex(h));
      if (right === 0 && left > 0) return origin[h ^ 1];
      if (right < 0 && left === 0) return this.triangulation.apex(h);
      if (right < 0 && left > 0) break;
      right = left;
    }
    const end = this.collectCrossedEdges(next[h]);
    this.sides[start] = 0;
    this.sides[end] = 0;
    this.flipCrossedEdges();
    return end;
  }

  /** Follows the segment from a half-edge that crosses it from right to left, up to a point or a fixed edge. */
  private collectCrossedEdges(first: number): number {
    const { triangulation, crossed } = this;
    const { origin, next } = triangulation;
    this.sides = withRoom(this.sides, triangulation.points.count + 1);
    for (let h = first; ; ) {
      if (triangulation.lines[h >> 1] !== NO_LINE) return this.splitAtCrossing(h);
      crossed.push(h);
      this.sides[origin[h]] = -1;
      this.sides[origin[h ^ 1]] = 1;
      const apex = triangulation.apex(h ^ 1);
      const side = this.sideOf(apex);
      if (side === 0) return apex;
      h = side > 0 ? next[h ^ 1] : next[next[h ^ 1]];
    }
  }

  private splitAtCrossing(h: number): number {
    const { triangulation } = this;
    const other = triangulation.lines[h >> 1];
    const point = this.rules.crossing(this.line, other);
    this.sides[triangulation.origin[h]] = -1;
    this.sides[triangulation.origin[h ^ 1]] = 1;
    triangulation.points.markOnLine(point, other);
    triangulation.points.markOnLine(point, this.line);
    triangulation.makeRoom();
    triangulation.splitEdge(h, point);
    return point;
  }

  /** Sloan's method: some crossed edge can always be flipped, so go round until none crosses. */
  private flipCrossedEdges(): void {
    const { triangulation, crossed, sides } = this;
    const { origin } = triangulation;
    while (crossed.length > 0) {
      let remaining = 0;
      for (let i = 0; i < crossed.length; i++) {
        const h = crossed.items[i];
        if (triangulation.canFlip(h)) triangulation.flip(h);
        if (sides[origin[h]] * sides[origin[h ^ 1]] < 0) crossed.items[remaining++] = h;
        else triangulation.doubtful.push(h);
      }
      crossed.length = remaining;
    }
  }
}
