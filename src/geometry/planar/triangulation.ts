import { NO_LINE, type PlanarPoints } from '../exact/planar-points';
import { IntList, withRoom } from '../runtime/int-list';

/** The `next` of a half-edge that has no triangle on its left. */
export const OUTSIDE = -1;

/**
 * A triangulation within the triangle of points 0, 1 and 2, which run counter-clockwise. Half-edges h and h ^ 1 are
 * the two directions of one edge, and each has its triangle on the left. Validity rests on exact signs alone; it is
 * Delaunay as far as doubles can tell.
 */
export class Triangulation {
  halfEdgeCount = 0;
  origin: Int32Array = new Int32Array(128);
  next: Int32Array = new Int32Array(128);
  /** For each edge (h >> 1), the line that it is fixed to, or NO_LINE. */
  lines: Int32Array = new Int32Array(64);
  /** For each edge, a value that belongs to its even half-edge. Both halves keep it when the edge is split. */
  steps: Int32Array = new Int32Array(64);
  /** For each point, a half-edge that starts there; on the rim, the one along the rim. */
  leaving: Int32Array = new Int32Array(16);
  /** Edges that may no longer be Delaunay. */
  readonly doubtful = new IntList();
  private recent = 0;
  private random = 0;

  constructor(readonly points: PlanarPoints) {}

  /** The rim's half-edges are 0, 2 and 4. */
  reset(): void {
    this.halfEdgeCount = 0;
    this.recent = 0;
    this.random = 1;
    this.doubtful.length = 0;
    this.makeRoom();
    for (let k = 0; k < 3; k++) {
      this.leaving[k] = this.addEdge(k, (k + 1) % 3);
      this.next[2 * k + 1] = OUTSIDE;
    }
    this.link(0, 2, 4);
  }

  /** Call it after adding points, before they are inserted. */
  makeRoom(): void {
    const { count } = this.points;
    if (count <= this.leaving.length) return;
    this.leaving = withRoom(this.leaving, count);
    const edges = 3 * this.leaving.length;
    this.origin = withRoom(this.origin, 2 * edges);
    this.next = withRoom(this.next, 2 * edges);
    this.lines = withRoom(this.lines, edges);
    this.steps = withRoom(this.steps, edges);
  }

  /** Inserts a point that lies within the rim or on it, and differs from all others. */
  insert(point: number): void {
    const { origin, next, points } = this;
    let h = this.recent;
    let side = points.orientation(origin[h], origin[h ^ 1], point);
    if (side < 0) {
      h ^= 1;
      side = 1;
    }
    // A walk that picks its way at random cannot circle for ever.
    for (;;) {
      this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
      const first = this.random < 0 ? next[h] : next[next[h]];
      const second = this.random < 0 ? next[first] : next[h];
      const firstSide = points.orientation(origin[first], origin[first ^ 1], point);
      const secondSide = firstSide < 0 ? 1 : points.orientation(origin[second], origin[second ^ 1], point);
      if (firstSide >= 0 && secondSide >= 0) {
        if (side === 0 || firstSide === 0 || secondSide === 0) {
          this.splitEdge(side === 0 ? h : firstSide === 0 ? first : second, point);
        } else this.splitTriangle(h, point);
        break;
      }
      h = (firstSide < 0 ? first : second) ^ 1;
      side = 1;
    }
    this.flipAround();
    this.recent = this.leaving[point];
  }

  /** Puts a point on the edge of h, which has a triangle. Afterwards h ends at the point. */
  splitEdge(h: number, point: number): void {
    const { origin, next } = this;
    const back = h ^ 1;
    const end = origin[back];
    const rest = this.addEdge(point, end);
    this.lines[rest >> 1] = this.lines[h >> 1];
    this.steps[rest >> 1] = h & 1 ? -this.steps[h >> 1] : this.steps[h >> 1];
    origin[back] = point;
    if (this.leaving[end] === back) this.leaving[end] = rest ^ 1;
    this.leaving[point] = rest;
    const backNext = next[back];
    this.joinToApex(h, rest, next[h]);
    if (backNext === OUTSIDE) next[rest ^ 1] = OUTSIDE;
    else this.joinToApex(rest ^ 1, back, backNext);
  }

  /** Whether the two triangles at an inner edge form a strictly convex quadrilateral. */
  canFlip(h: number): boolean {
    const { origin, points } = this;
    const left = this.apex(h);
    const right = this.apex(h ^ 1);
    return points.orientation(left, origin[h], right) > 0 && points.orientation(right, origin[h ^ 1], left) > 0;
  }

  /** Turns the edge to the other diagonal: h then runs from the right apex to the left one. */
  flip(h: number): void {
    const { origin, next, leaving } = this;
    const back = h ^ 1;
    const leftOut = next[h];
    const leftIn = next[leftOut];
    const rightOut = next[back];
    const rightIn = next[rightOut];
    if (leaving[origin[h]] === h) leaving[origin[h]] = rightOut;
    if (leaving[origin[back]] === back) leaving[origin[back]] = leftOut;
    origin[h] = origin[rightIn];
    origin[back] = origin[leftIn];
    this.link(h, leftIn, rightOut);
    this.link(back, rightIn, leftOut);
  }

  /** The corner opposite a half-edge. */
  apex(h: number): number {
    return this.origin[this.next[this.next[h]]];
  }

  /** Lawson's flips, from the doubtful edges outwards. */
  restoreDelaunay(): void {
    const { doubtful, next } = this;
    while (doubtful.length > 0) {
      const h = doubtful.pop();
      if (!this.flipIfBetter(h)) continue;
      doubtful.push2(next[h], next[next[h]]);
      doubtful.push2(next[h ^ 1], next[next[h ^ 1]]);
    }
  }

  /** The same after an insertion, when every doubtful half-edge has the new point as its apex. */
  private flipAround(): void {
    const { doubtful, next } = this;
    while (doubtful.length > 0) {
      const h = doubtful.pop();
      if (this.flipIfBetter(h)) doubtful.push2(next[next[h]], next[h ^ 1]);
    }
  }

  private flipIfBetter(h: number): boolean {
    const { origin, next } = this;
    if (this.lines[h >> 1] !== NO_LINE || next[h] === OUTSIDE || next[h ^ 1] === OUTSIDE) return false;
    if (!this.points.clearlyInCircle(origin[h], origin[h ^ 1], this.apex(h), this.apex(h ^ 1))) return false;
    if (!this.canFlip(h)) return false;
    this.flip(h);
    return true;
  }

  private splitTriangle(first: number, point: number): void {
    const second = this.next[first];
    const third = this.next[second];
    const toFirst = this.addEdge(point, this.origin[first]);
    const toSecond = this.addEdge(point, this.origin[second]);
    const toThird = this.addEdge(point, this.origin[third]);
    this.link(toFirst, first, toSecond ^ 1);
    this.link(toSecond, second, toThird ^ 1);
    this.link(toThird, third, toFirst ^ 1);
    this.leaving[point] = toFirst;
    this.doubtful.push3(first, second, third);
  }

  /** Makes two triangles of one whose side has become `before` and `after`, and which goes on with `following`. */
  private joinToApex(before: number, after: number, following: number): void {
    const closing = this.next[following];
    const spoke = this.addEdge(this.origin[after], this.origin[closing]);
    this.link(before, spoke, closing);
    this.link(after, following, spoke ^ 1);
    this.doubtful.push2(closing, following);
  }

  private addEdge(from: number, to: number): number {
    const h = this.halfEdgeCount;
    this.halfEdgeCount += 2;
    this.origin[h] = from;
    this.origin[h + 1] = to;
    this.lines[h >> 1] = NO_LINE;
    this.steps[h >> 1] = 0;
    return h;
  }

  private link(a: number, b: number, c: number): void {
    this.next[a] = b;
    this.next[b] = c;
    this.next[c] = a;
  }
}
