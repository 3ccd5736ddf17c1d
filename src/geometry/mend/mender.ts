import { exponentOf } from '../exact/integers';
import { distanceBetween } from '../mesh/measures';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { withRoom } from '../runtime/int-list';
import type { Edit, EditableSurface } from './editable-surface';
import { cornerAfter, flipDistance, flipping, merging, slideDistance } from './edits';

/** The coordinates that a format can hold. */
export interface Lattice {
  nearest(x: number): number;
  /** The bits after the leading one. */
  bits: number;
  /** The spacing next to zero. */
  finest: number;
}

/** For a surface that carries more than its shape. */
export interface Overseer {
  /** `shift` is the move that would be reported for it. */
  allows(edit: Edit, surface: EditableSurface, shift: number): boolean;
  /** The edit has been made. */
  notice(edit: Edit): void;
}

interface Candidate {
  /** How far from the exact surface the edit would take things. */
  shift: number;
  attempt(): boolean;
}

const NUDGES_PER_VERTEX = 4;
const MOST_PASSES = 12;

/**
 * A local search that removes faults by merging vertices, turning edges and nudging vertices. An edit is made only if
 * an exact count shows fewer faults, or as many with a vertex less, so the search ends and nothing grows.
 */
export class Mender {
  /** The largest distance that any vertex or triangle has come from the exact surface. */
  largestShift = 0;
  private random = 1;

  constructor(
    private readonly surface: EditableSurface,
    /** For each vertex, how far it has come. */
    public shifts: Float64Array,
    private readonly lattice: Lattice,
    private readonly overseer?: Overseer,
  ) {}

  /** No single edit goes further than `reach` units in the last place. */
  mend(reach: number): void {
    const { faults } = this.surface;
    const stuck = new Map<number, number[]>();
    for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
      changed = false;
      for (const t of [...faults.keys()]) {
        const others = faults.get(t);
        if (!others || stuck.get(t) === others) continue;
        const limit = reach * Math.max(this.lastPlaceAt(t), this.lastPlaceAt(others[0]));
        if (this.join(t, others[0], limit) || this.reshape(t, limit) || this.nudge(t, others[0], limit)) changed = true;
        else stuck.set(t, others);
      }
    }
  }

  private cornersOf(t: number): Vec3 {
    return mapAxes((k) => this.surface.triangles[3 * t + k]);
  }

  private lastPlaceAt(t: number): number {
    const p = this.surface.positions;
    let size = 0;
    for (const v of this.cornersOf(t)) {
      size = Math.max(size, Math.abs(p[3 * v]), Math.abs(p[3 * v + 1]), Math.abs(p[3 * v + 2]));
    }
    return Math.max(2 ** (exponentOf(size) - this.lattice.bits), this.lattice.finest);
  }

  private neighboursOf(vertex: number): number[] {
    return this.surface.star(vertex).map((t) => cornerAfter(this.surface, t, vertex, 1));
  }

  private attemptInOrder(candidates: Candidate[]): boolean {
    return candidates.sort((a, b) => a.shift - b.shift).some(({ attempt }) => attempt());
  }

  private make(edit: Edit, gain: number, shift: number): boolean {
    if (this.overseer?.allows(edit, this.surface, shift) === false || !this.surface.tryEdit(edit, gain)) return false;
    this.overseer?.notice(edit);
    this.largestShift = Math.max(this.largestShift, shift);
    return true;
  }

  /** Merges a corner with a vertex right beside it. */
  private join(t: number, other: number, limit: number): boolean {
    const { surface, shifts } = this;
    const candidates: Candidate[] = [];
    for (const corner of this.cornersOf(t)) {
      for (const near of new Set([...this.neighboursOf(corner), ...this.cornersOf(other)])) {
        const distance = distanceBetween(surface.positions, corner, near);
        if (near === corner || distance > limit) continue;
        const [kept, lost] = (shifts[near] - shifts[corner] || near - corner) < 0 ? [near, corner] : [corner, near];
        const shift = shifts[lost] + distance;
        candidates.push({ shift, attempt: () => this.make(merging(surface, lost, kept), 0, shift) });
      }
    }
    return this.attemptInOrder(candidates);
  }

  /** Turns an edge, or removes a corner along an edge, where that hardly changes the shape. */
  private reshape(t: number, limit: number): boolean {
    const { surface, shifts } = this;
    const candidates: Candidate[] = [];
    const consider = (distance: number, vertices: number[], edit: () => Edit, gain: number): void => {
      const shift = distance + Math.max(...vertices.map((v) => shifts[v]));
      if (distance <= limit) candidates.push({ shift, attempt: () => this.make(edit(), gain, shift) });
    };
    for (const a of this.cornersOf(t)) {
      const b = cornerAfter(surface, t, a, 1);
      const c = cornerAfter(surface, t, a, 2);
      for (const u of surface.star(a)) {
        const d = cornerAfter(surface, u, a, 1);
        const quad = [a, b, c, d];
        if (cornerAfter(surface, u, a, 2) === b) {
          consider(flipDistance(surface.positions, quad), quad, () => flipping(t, u, quad), 1);
        }
        consider(slideDistance(surface, a, d, limit), [a, d], () => merging(surface, a, d), 0);
      }
    }
    return this.attemptInOrder(candidates);
  }

  /** Moves a corner to other places of the lattice: across each triangle's plane, then in seeded directions. */
  private nudge(t: number, other: number, limit: number): boolean {
    const corners = this.cornersOf(t).sort((a, b) => this.shifts[b] - this.shifts[a]);
    const directions = [this.normalOf(other), this.normalOf(t)].flatMap((n) => [n, mapAxes((axis) => -n[axis])]);
    for (let k = 0; k < NUDGES_PER_VERTEX; k++) directions.push(mapAxes(() => this.nextRandom()));
    return corners.some((vertex) => directions.some((direction) => this.move(vertex, direction, limit)));
  }

  private move(vertex: number, direction: Vec3, distance: number): boolean {
    const { surface, lattice } = this;
    const step = distance / Math.hypot(...direction);
    if (!Number.isFinite(step)) return false;
    const position = mapAxes((axis) => lattice.nearest(surface.positions[3 * vertex + axis] + step * direction[axis]));
    const moved = surface.proposeVertex(position);
    this.shifts = withRoom(this.shifts, moved + 1);
    this.shifts[moved] = this.shifts[vertex] + distanceBetween(surface.positions, vertex, moved);
    return this.make(merging(surface, vertex, moved), 1, this.shifts[moved]);
  }

  private normalOf(t: number): Vec3 {
    const p = this.surface.positions;
    const [a, b, c] = this.cornersOf(t);
    const side = (to: number, axis: number): number => p[3 * to + (axis % 3)] - p[3 * a + (axis % 3)];
    return mapAxes((axis) => side(b, axis + 1) * side(c, axis + 2) - side(b, axis + 2) * side(c, axis + 1));
  }

  /** From −1 to 1. */
  private nextRandom(): number {
    this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
    return this.random / 2 ** 31;
  }
}
