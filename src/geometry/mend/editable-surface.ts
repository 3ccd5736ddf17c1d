import { APART, contactOf } from '../arrangement/contact';
import type { Surface } from '../arrangement/soup';
import { facingOf, filteredSides, NO_AREA } from '../exact/triangle-sides';
import { triangleOf } from '../mesh/edge-rings';
import type { Vec3 } from '../mesh/surface-mesh';
import { type Buckets, bucket, bucketsOf } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { IntList, withRoom } from '../runtime/int-list';
import { MovingTree } from '../search/moving-tree';

/** New corners for some triangles, three for each. The outline of the set must stay, so that the surface stays closed. */
export interface Edit {
  triangles: readonly number[];
  corners: number[];
  /** If it puts one vertex in the place of another. */
  merge?: { vertex: number; target: number };
}

/** The facing of a triangle that is no longer there. */
export const GONE = -2;
/** Triangles on trial stand after the real ones. */
const LARGEST_EDIT = 512;
const NONE: readonly number[] = [];

/**
 * A closed surface that knows its faults exactly, and can tell what an edit would make of them. A fault is a pair of
 * triangles that meet where they should not, or one without an area, which counts as meeting itself.
 */
export class EditableSurface implements Surface {
  readonly triangleCount: number;
  vertexCount: number;
  readonly triangles: Int32Array;
  readonly facings: Int8Array;
  readonly operands = new Int32Array(0);
  readonly margin = 0;
  /** For each triangle at fault, those that it meets. */
  readonly faults = new Map<number, number[]>();
  private readonly tree: MovingTree;
  private readonly firstStars: Buckets;
  private readonly stars = new Map<number, number[]>();
  private readonly inEdit: Uint8Array;
  private readonly near = new IntList();
  private readonly trialFaults = new IntList();

  constructor(
    public positions: Float64Array,
    corners: Uint32Array,
    context: Context,
  ) {
    const { arena } = context;
    this.triangleCount = corners.length / 3;
    this.vertexCount = positions.length / 3;
    this.triangles = arena.take(Int32Array, corners.length + 3 * LARGEST_EDIT);
    this.triangles.set(corners);
    this.facings = arena.take(Int8Array, this.triangleCount + LARGEST_EDIT);
    for (let t = 0; t < this.triangleCount; t++) {
      this.facings[t] = this.facingOf(t);
      if (this.facings[t] === NO_AREA) this.addFault(t, t);
    }
    this.inEdit = arena.filled(Uint8Array, this.triangleCount);
    this.firstStars = bucketsOf(corners, this.vertexCount, arena);
    this.tree = new MovingTree(this, this.triangleCount, context);
  }

  addFault(t: number, u: number): void {
    for (const [own, other] of t === u
      ? [[t, t]]
      : [
          [t, u],
          [u, t],
        ]) {
      if (!this.faults.get(own)?.push(other)) this.faults.set(own, [other]);
    }
  }

  /** The triangles at a vertex. */
  star(vertex: number): number[] {
    let star = this.stars.get(vertex);
    if (!star) {
      const isNew = vertex + 1 >= this.firstStars.starts.length;
      star = isNew ? [] : Array.from(bucket(this.firstStars, vertex), triangleOf);
      star = star.filter((t) => this.facings[t] !== GONE);
      this.stars.set(vertex, star);
    }
    return star;
  }

  /** A vertex for the next edit to use. The next such vertex replaces it, unless the edit was made. */
  proposeVertex(position: Vec3): number {
    this.positions = withRoom(this.positions, 3 * this.vertexCount + 3);
    this.positions.set(position, 3 * this.vertexCount);
    return this.vertexCount;
  }

  /** Makes the edit if that lowers the number of faults by `gain` or more. */
  tryEdit({ triangles, corners }: Edit, gain: number): boolean {
    if (triangles.length > LARGEST_EDIT) return false;
    for (const t of triangles) this.inEdit[t] = 1;
    this.putOnTrial(corners);
    const better = this.findTrialFaults(triangles.length, this.faultsOfEdited(triangles) - gain);
    for (const t of triangles) this.inEdit[t] = 0;
    if (better) this.adoptTrial(triangles);
    return better;
  }

  private facingOf(t: number): number {
    const a = this.triangles[3 * t];
    const b = this.triangles[3 * t + 1];
    const c = this.triangles[3 * t + 2];
    return a === b || b === c || c === a ? GONE : facingOf(this.positions, a, b, c);
  }

  private putOnTrial(corners: readonly number[]): void {
    this.triangles.set(corners, 3 * this.triangleCount);
    for (let i = 0; 3 * i < corners.length; i++) {
      const t = this.triangleCount + i;
      this.facings[t] = this.facingOf(t);
      for (let u = this.triangleCount; u < t && this.facings[t] !== GONE; u++) {
        if (this.facings[u] !== GONE && this.areOpposite(t, u)) this.facings[t] = this.facings[u] = GONE;
      }
    }
  }

  private areOpposite(t: number, u: number): boolean {
    const { triangles } = this;
    for (let k = 0; k < 3; k++) {
      if (triangles[3 * u + k] !== triangles[3 * t]) continue;
      const reversed = triangles[3 * u + ((k + 1) % 3)] === triangles[3 * t + 2];
      return reversed && triangles[3 * u + ((k + 2) % 3)] === triangles[3 * t + 1];
    }
    return false;
  }

  private faultsOfEdited(triangles: readonly number[]): number {
    let count = 0;
    for (const t of triangles) for (const u of this.faults.get(t) ?? NONE) if (!this.inEdit[u] || u <= t) count++;
    return count;
  }

  /** False as soon as there are more than `allowed`. */
  private findTrialFaults(count: number, allowed: number): boolean {
    const { facings, near, trialFaults, triangleCount } = this;
    trialFaults.length = 0;
    for (let t = triangleCount; t < triangleCount + count && trialFaults.length <= 2 * allowed; t++) {
      if (facings[t] === NO_AREA) trialFaults.push2(t, t);
      else for (let u = triangleCount; u < t; u++) this.testPair(t, u);
    }
    for (let t = triangleCount; t < triangleCount + count && trialFaults.length <= 2 * allowed; t++) {
      if (facings[t] < 0) continue;
      this.tree.findNear(t, near);
      for (let i = 0; i < near.length; i++) if (!this.inEdit[near.items[i]]) this.testPair(t, near.items[i]);
    }
    return trialFaults.length <= 2 * allowed;
  }

  private testPair(t: number, u: number): void {
    if (this.facings[t] < 0 || this.facings[u] < 0) return;
    const sides = filteredSides(this.positions, this.triangles, t, u, 0);
    if (contactOf(this, t, u, sides) !== APART) this.trialFaults.push2(t, u);
  }

  private adoptTrial(edited: readonly number[]): void {
    const { triangles, facings, triangleCount, trialFaults } = this;
    for (const t of edited) this.remove(t);
    edited.forEach((t, i) => {
      if (facings[triangleCount + i] === GONE) return;
      for (let k = 0; k < 3; k++) {
        const vertex = triangles[3 * (triangleCount + i) + k];
        this.vertexCount = Math.max(this.vertexCount, vertex + 1);
        this.star(vertex).push(t);
        triangles[3 * t + k] = vertex;
      }
      facings[t] = facings[triangleCount + i];
      this.tree.update(t);
    });
    const real = (t: number): number => (t < triangleCount ? t : edited[t - triangleCount]);
    for (let at = 0; at < trialFaults.length; at += 2) {
      this.addFault(real(trialFaults.items[at]), real(trialFaults.items[at + 1]));
    }
  }

  private remove(t: number): void {
    for (let k = 0; k < 3; k++) removeFrom(this.star(this.triangles[3 * t + k]), t);
    this.facings[t] = GONE;
    for (const u of this.faults.get(t) ?? NONE) {
      if (u !== t && removeFrom(this.faults.get(u) as number[], t) === 0) this.faults.delete(u);
    }
    this.faults.delete(t);
  }
}

/** Returns the new length. */
function removeFrom(list: number[], item: number): number {
  list[list.indexOf(item)] = list[list.length - 1];
  return --list.length;
}
