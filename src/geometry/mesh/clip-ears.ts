/** Ear clipping with exact signs, for an outline that may touch itself, as one with a bridge to a hole does. */
import { nextAxis, orient2d } from '../exact/orientation';

/** The two coordinates in which an outline runs counter-clockwise. */
export interface View {
  u: number;
  v: number;
}

export function viewAlong(axis: number, direction: number): View {
  const u = nextAxis(axis);
  return direction > 0 ? { u, v: nextAxis(u) } : { u: nextAxis(u), v: u };
}

const CLIPPED = -1;

/** Corners in the order of one coordinate. */
class SortedCorners {
  private readonly order: Uint32Array;

  constructor(private readonly values: Float64Array) {
    this.order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  }

  /** Those within the range of three corners, ends included. */
  spannedBy(a: number, b: number, c: number): Uint32Array {
    const { values } = this;
    const low = Math.min(values[a], values[b], values[c]);
    const high = Math.max(values[a], values[b], values[c]);
    return this.order.subarray(
      this.countWhile((value) => value < low),
      this.countWhile((value) => value <= high),
    );
  }

  private countWhile(holds: (value: number) => boolean): number {
    let low = 0;
    for (let high = this.order.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (holds(this.values[this.order[middle]])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** What is left of an outline. Corners are numbered by their place in the loop. */
class Outline {
  size: number;
  private written = 0;
  private readonly us: Float64Array;
  private readonly vs: Float64Array;
  private readonly byU: SortedCorners;
  private readonly byV: SortedCorners;
  private readonly previous: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly positions: Float64Array,
    private readonly loop: Uint32Array,
    private readonly view: View,
    private readonly triangles: Uint32Array,
  ) {
    this.size = loop.length;
    this.us = Float64Array.from(loop, (vertex) => positions[3 * vertex + view.u]);
    this.vs = Float64Array.from(loop, (vertex) => positions[3 * vertex + view.v]);
    this.byU = new SortedCorners(this.us);
    this.byV = new SortedCorners(this.vs);
    this.previous = Int32Array.from(loop, (_, i) => (i + loop.length - 1) % loop.length);
    this.next = Int32Array.from(loop, (_, i) => (i + 1) % loop.length);
  }

  private corners(): number[] {
    return Array.from(this.next.keys()).filter((corner) => this.next[corner] !== CLIPPED);
  }

  turnAt(corner: number): number {
    return this.side(this.previous[corner], corner, this.next[corner]);
  }

  /**
   * Clips the corners that pass `test`, and tells whether there were any. A clipped corner's neighbours go to the
   * back of the queue, which keeps triangles small and so their searches short.
   */
  clipAll(test: (corner: number) => boolean): boolean {
    const before = this.size;
    const queue = this.corners();
    const latest = new Int32Array(this.loop.length);
    for (const [place, corner] of queue.entries()) latest[corner] = place;
    for (let place = 0; place < queue.length && this.size > 2; place++) {
      const corner = queue[place];
      if (latest[corner] !== place || !test(corner)) continue;
      latest[this.previous[corner]] = queue.push(this.previous[corner]) - 1;
      latest[this.next[corner]] = queue.push(this.next[corner]) - 1;
      this.clip(corner);
    }
    return this.size < before;
  }

  /** A repeated corner or the tip of a spike: its triangle has no area, and nothing can be in the way. */
  isFold(b: number): boolean {
    const a = this.previous[b];
    const c = this.next[b];
    const passesThrough = (values: Float64Array): boolean =>
      (values[a] < values[b] && values[b] < values[c]) || (values[a] > values[b] && values[b] > values[c]);
    return this.turnAt(b) === 0 && !passesThrough(this.us) && !passesThrough(this.vs);
  }

  isEar(b: number): boolean {
    if (this.turnAt(b) <= 0) return false;
    const a = this.previous[b];
    const c = this.next[b];
    const alongU = this.byU.spannedBy(a, b, c);
    const alongV = this.byV.spannedBy(a, b, c);
    const nearby = alongU.length < alongV.length ? alongU : alongV;
    let touched = false;
    for (let i = 0; i < nearby.length; i++) {
      const p = nearby[i];
      if (this.next[p] === CLIPPED || p === a || p === b || p === c) continue;
      if (this.side(c, a, p) < 0 || this.side(a, b, p) < 0 || this.side(b, c, p) < 0) continue;
      if (this.blocks(p, a, b, c)) return false;
      touched = true;
    }
    // No edge enters the triangle, but where the outline runs back along itself, all of it may be outside.
    return !touched || this.windingInside(a, b, c) > 0;
  }

  private side(a: number, b: number, c: number): number {
    const { loop, view } = this;
    if (a === c || b === c) return 0;
    return orient2d(this.positions, loop[a], loop[b], loop[c], view.u, view.v);
  }

  /** Whether p, a corner in the closed triangle, lies inside it or on the new edge, or has an edge that enters it. */
  private blocks(p: number, a: number, b: number, c: number): boolean {
    const onFirst = this.side(a, b, p) === 0;
    const onSecond = this.side(b, c, p) === 0;
    if (!onFirst && !onSecond) return true;
    const onNew = this.side(c, a, p) === 0;
    const enters = (q: number): boolean =>
      (!onFirst || this.side(a, b, q) > 0) &&
      (!onSecond || this.side(b, c, q) > 0) &&
      (!onNew || this.side(c, a, q) > 0);
    return enters(this.previous[p]) || enters(this.next[p]);
  }

  /** The winding number at b + ε (a − b) + ε² (c − b), a point of the triangle that is on no edge. */
  private windingInside(a: number, b: number, c: number): number {
    const { vs } = this;
    const tieGoesUp = (vs[a] !== vs[b] ? vs[a] : vs[c]) > vs[b];
    const isBelow = (p: number): boolean => (vs[p] === vs[b] ? tieGoesUp : vs[p] < vs[b]);
    let winding = 0;
    let p = b;
    do {
      const q = this.next[p];
      if (isBelow(p) !== isBelow(q)) {
        const side = this.side(p, q, b) || this.side(p, q, a) || this.side(p, q, c);
        if (side === (isBelow(p) ? 1 : -1)) winding += side;
      }
      p = q;
    } while (p !== b);
    return winding;
  }

  private clip(b: number): void {
    const a = this.previous[b];
    const c = this.next[b];
    this.triangles[this.written++] = this.loop[a];
    this.triangles[this.written++] = this.loop[b];
    this.triangles[this.written++] = this.loop[c];
    this.next[a] = c;
    this.previous[c] = a;
    this.next[b] = CLIPPED;
    this.size--;
  }
}

/** Fills `triangles` with the loop's n − 2 triangles. False if some had to leave an outline that crosses itself. */
export function clipEars(positions: Float64Array, loop: Uint32Array, view: View, triangles: Uint32Array): boolean {
  const outline = new Outline(positions, loop, view, triangles);
  outline.clipAll((corner) => outline.isFold(corner));
  while (outline.size > 2) {
    if (outline.clipAll((corner) => outline.isFold(corner) || outline.isEar(corner))) continue;
    if (outline.clipAll((corner) => outline.turnAt(corner) === 0)) continue;
    outline.clipAll(() => true);
    return false;
  }
  return true;
}
