import { orient3d } from '../exact/orientation';
import { flipDistance } from '../mend/edits';
import { edgeRingsOf, nextInTriangle, previousInTriangle, triangleOf } from '../mesh/edge-rings';
import { distanceBetween, unitOf } from '../mesh/measures';
import { withVertex } from '../mesh/star-shell';
import type { SurfaceMesh, Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { sequence } from '../runtime/buckets';

/** No edit goes further than this many units in the last place. The reach grows only when a pass gains nothing. */
const MOST_REACH = 256;
const MOST_PASSES = 48;
const MOST_HOPS = 16;

export interface Unfolded {
  triangles: Uint32Array;
  /** A bound on how far the surface has moved. */
  shift: number;
}

/**
 * Removes the triangles that rounding has folded over or collapsed, as seen from a centre. They are no higher than
 * a rounding error, so a short edge can be contracted, or else the long one turned. Both keep the surface closed.
 */
export class Unfolder {
  /** Divided by `unit`, so that areas stay in range. The centre is the last vertex. */
  private readonly positions: Float64Array;
  private readonly unit: number;
  private readonly centre: number;
  private corners: Uint32Array;
  /** For each vertex, the one that has taken its place, and how far the furthest of those that it replaces was. */
  private readonly heirs: Int32Array;
  private readonly vertexShifts: Float64Array;
  /** For each triangle, how far turned edges have moved it, and the last pass that changed it. */
  private readonly triangleShifts: Float64Array;
  private readonly changedIn: Int32Array;
  private furthestMerge = 0;
  private furthestFlip = 0;
  private reach = 1;
  private pass = 0;

  /** `lastPlace` is the relative spacing of the coordinates. */
  constructor(
    { positions, triangles }: SurfaceMesh,
    centre: Vec3,
    private readonly lastPlace: number,
    private readonly arena: Arena,
  ) {
    this.unit = unitOf(positions);
    this.centre = positions.length / 3;
    this.positions = withVertex(positions, centre, arena);
    for (let i = 0; i < this.positions.length; i++) this.positions[i] /= this.unit;
    this.corners = triangles.slice();
    this.heirs = sequence(this.centre, arena);
    this.vertexShifts = arena.filled(Float64Array, this.centre);
    this.triangleShifts = arena.filled(Float64Array, triangles.length / 3);
    this.changedIn = arena.filled(Int32Array, triangles.length / 3);
  }

  /** Null if some folds remain. */
  run(): Unfolded | null {
    let fewest = Number.POSITIVE_INFINITY;
    while (++this.pass <= MOST_PASSES) {
      const folds = this.findFolds();
      if (folds.length === 0)
        return { triangles: this.corners, shift: this.unit * (this.furthestMerge + this.furthestFlip) };
      if (folds.length >= fewest) this.reach = Math.min(2 * this.reach, MOST_REACH);
      fewest = folds.length;
      const caps = folds.filter((t) => !this.contractShortEdge(t));
      if (caps.length > 0) this.arena.scope(() => this.turnLongEdges(caps));
      this.dropCollapsed();
    }
    return null;
  }

  private facesOutward(a: number, b: number, c: number): boolean {
    return orient3d(this.positions, a, b, c, this.centre) < 0;
  }

  private findFolds(): number[] {
    const { corners } = this;
    const folds: number[] = [];
    for (let at = 0; at < corners.length; at += 3)
      if (!this.facesOutward(corners[at], corners[at + 1], corners[at + 2])) folds.push(at / 3);
    return folds;
  }

  private limitAt(t: number): number {
    const { positions, corners } = this;
    let size = 0;
    for (let h = 3 * t; h < 3 * t + 3; h++)
      for (let axis = 0; axis < 3; axis++) size = Math.max(size, Math.abs(positions[3 * corners[h] + axis]));
    return this.reach * this.lastPlace * size;
  }

  private lengthOf(h: number): number {
    return distanceBetween(this.positions, this.corners[h], this.corners[nextInTriangle(h)]);
  }

  /** The longest half-edge of a triangle for the `sense` +1, the shortest for −1. */
  private extremeEdge(t: number, sense: number): number {
    const better = (g: number, h: number): number => (sense * this.lengthOf(h) > sense * this.lengthOf(g) ? h : g);
    return better(better(3 * t, 3 * t + 1), 3 * t + 2);
  }

  private heirOf(vertex: number): number {
    let heir = vertex;
    while (this.heirs[heir] !== heir) heir = this.heirs[heir];
    this.heirs[vertex] = heir;
    return heir;
  }

  private contractShortEdge(t: number): boolean {
    const { corners, vertexShifts: shifts } = this;
    const h = this.extremeEdge(t, -1);
    const a = this.heirOf(corners[h]);
    const b = this.heirOf(corners[nextInTriangle(h)]);
    const distance = distanceBetween(this.positions, a, b);
    if (distance > this.limitAt(t)) return false;
    const [kept, lost] = shifts[a] >= shifts[b] ? [a, b] : [b, a];
    this.heirs[lost] = kept;
    shifts[kept] = Math.max(shifts[kept], shifts[lost] + distance);
    this.furthestMerge = Math.max(this.furthestMerge, shifts[kept]);
    return true;
  }

  private turnLongEdges(caps: number[]): void {
    const rings = edgeRingsOf(this.corners, this.centre, this.arena);
    for (const t of caps) this.turnLongEdge(t, rings);
  }

  /** Where the neighbour is as flat and has a still longer edge, that one must go first. */
  private turnLongEdge(start: number, rings: Int32Array): void {
    const { corners, changedIn, pass } = this;
    for (let t = start, hops = 0; hops < MOST_HOPS && changedIn[t] !== pass; hops++) {
      const h = this.extremeEdge(t, 1);
      const twin = this.oppositeOf(h, rings);
      if (twin < 0) return;
      const quad = [h, twin, previousInTriangle(h), previousInTriangle(twin)].map((corner) => corners[corner]);
      const [a, b, c, d] = quad;
      const u = triangleOf(twin);
      const mends = this.facesOutward(c, a, d) && this.facesOutward(d, b, c);
      if (mends || c === d || this.extremeEdge(u, 1) === twin) {
        this.turn(t, u, quad);
        return;
      }
      t = u;
    }
  }

  /** A half-edge that runs back along `h` in a triangle that this pass has left alone, or −1. */
  private oppositeOf(h: number, rings: Int32Array): number {
    for (let other = rings[h]; other !== h; other = rings[other])
      if (this.changedIn[triangleOf(other)] !== this.pass && this.corners[other] !== this.corners[h]) return other;
    return -1;
  }

  /** Turns the edge ab between t = abc and u = bad. Two triangles that lie back to back collapse. */
  private turn(t: number, u: number, quad: number[]): void {
    const { corners, triangleShifts: shifts } = this;
    const [a, b, c, d] = quad;
    const distance = flipDistance(this.positions, quad);
    if (!(distance <= this.limitAt(t))) return;
    corners.set([c, a, d], 3 * t);
    corners.set([d, b, c], 3 * u);
    shifts[t] = shifts[u] = Math.max(shifts[t], shifts[u]) + distance;
    this.changedIn[t] = this.changedIn[u] = this.pass;
    this.furthestFlip = Math.max(this.furthestFlip, shifts[t]);
  }

  private dropCollapsed(): void {
    const { corners, triangleShifts } = this;
    let count = 0;
    for (let t = 0; 3 * t < corners.length; t++) {
      const a = this.heirOf(corners[3 * t]);
      const b = this.heirOf(corners[3 * t + 1]);
      const c = this.heirOf(corners[3 * t + 2]);
      if (a === b || b === c || c === a) continue;
      corners[3 * count] = a;
      corners[3 * count + 1] = b;
      corners[3 * count + 2] = c;
      triangleShifts[count++] = triangleShifts[t];
    }
    this.corners = corners.subarray(0, 3 * count);
  }
}
