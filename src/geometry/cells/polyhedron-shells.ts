/** Makes the faces of one polyhedron agree on which side is out. */
import type { Polygons } from '../mesh/polygons';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { hashTableSize } from '../mesh/weld';
import { IntList, withRoom } from '../runtime/int-list';
import type { Cones } from './cell-volumes';
import { scatter } from './loop-index';
import { reverseLoop } from './loops';

/** The edges of a run of faces. Its memory serves one polyhedron after another. */
class EdgeUses {
  /** For each use of an edge, 2 · (its face's place in the run), plus 1 if it runs from the higher point. */
  readonly uses = new IntList();
  /** For each use, the next of the same edge, in a ring. */
  readonly next = new IntList();
  private readonly ends = new IntList();
  private slots: Int32Array = new Int32Array(0);

  collect({ starts, corners }: Polygons, from: number, to: number): void {
    const size = hashTableSize(starts[to] - starts[from]);
    this.slots = withRoom(this.slots, size).fill(-1, 0, size);
    this.uses.length = this.next.length = this.ends.length = 0;
    for (let face = from; face < to; face++) {
      for (let i = starts[face]; i < starts[face + 1]; i++) {
        const a = corners[i];
        const b = corners[i + 1 < starts[face + 1] ? i + 1 : starts[face]];
        this.link(Math.min(a, b), Math.max(a, b), size - 1);
        this.uses.push(2 * (face - from) + (a > b ? 1 : 0));
      }
    }
  }

  /** Whether every edge is run along as often one way as the other, once the marked faces are turned. */
  cancel(turns?: Int32Array): boolean {
    const { items: next } = this.next;
    for (let first = 0; first < this.uses.length; first++) {
      // A ring falls but for one step, so this finds each ring once.
      if (next[first] < first) continue;
      let balance = 0;
      let at = first;
      do {
        const use = this.uses.items[at];
        balance += (use ^ (turns ? turns[use >> 1] : 0)) & 1 ? 1 : -1;
        at = next[at];
      } while (at !== first);
      if (balance !== 0) return false;
    }
    return true;
  }

  private link(low: number, high: number, mask: number): void {
    const { slots, ends, next } = this;
    const use = next.length;
    let slot = (scatter(low + scatter(high)) >>> 4) & mask;
    while (slots[slot] >= 0 && (ends.items[2 * slots[slot]] !== low || ends.items[2 * slots[slot] + 1] !== high))
      slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = use;
    ends.push2(low, high);
    next.push(use);
    next.items[use] = next.items[slots[slot]];
    next.items[slots[slot]] = use;
  }
}

/** With more shells than this, a cell's cavities are taken as they are listed. */
const MOST_SHELLS_NESTED = 64;

export class PolyhedronShells {
  private readonly edges = new EdgeUses();
  private turns: Int32Array = new Int32Array(0);
  /** The faces, shell by shell, as sides: 2 · face, plus 1 if it is to be turned. */
  private readonly sides = new IntList();
  private readonly shellStarts = new IntList();

  constructor(private readonly cones: Cones) {}

  /** Turns some of the faces `from` up to `to`, so that all face out or all face in. */
  orient(faces: Polygons, from: number, to: number): void {
    this.edges.collect(faces, from, to);
    this.findShells(faces, from, to);
    const shellCount = this.shellStarts.length - 1;
    if (shellCount > 1) {
      this.turnShellsOutwards(faces, from);
      const closed = this.edges.cancel(this.turns);
      if ((!closed || shellCount > MOST_SHELLS_NESTED) && this.edges.cancel()) return;
      if (closed && shellCount <= MOST_SHELLS_NESTED) this.turnCavities(faces, from);
    }
    for (let face = from; face < to; face++) if (this.turns[face - from]) reverseLoop(faces, face);
  }

  /** Spreads each shell's first orientation over the edges that have two faces. */
  private findShells({ starts }: Polygons, from: number, to: number): void {
    const { sides, shellStarts } = this;
    const { uses, next } = this.edges;
    const turns = withRoom(this.turns, to - from).fill(-1, 0, to - from);
    this.turns = turns;
    sides.length = shellStarts.length = 0;
    for (let seed = from; seed < to; seed++) {
      if (turns[seed - from] >= 0) continue;
      turns[seed - from] = 0;
      shellStarts.push(sides.length);
      sides.push(2 * seed);
      for (let done = sides.length - 1; done < sides.length; done++) {
        const face = sides.items[done] >> 1;
        for (let at = starts[face] - starts[from]; at < starts[face + 1] - starts[from]; at++) {
          const other = uses.items[next.items[at]];
          if (next.items[next.items[at]] !== at || turns[other >> 1] >= 0) continue;
          turns[other >> 1] = (turns[face - from] ^ uses.items[at] ^ other ^ 1) & 1;
          sides.push(2 * (from + (other >> 1)) + turns[other >> 1]);
        }
      }
    }
    shellStarts.push(sides.length);
  }

  /** Cones from the cell's middle also tell the outside of a shell that is not closed by itself. */
  private turnShellsOutwards(faces: Polygons, from: number): void {
    const { cones, sides, shellStarts } = this;
    cones.beginAtMean(faces, sides.items, 0, sides.length);
    for (let shell = 0; shell + 1 < shellStarts.length; shell++) {
      cones.sixVolumes = 0;
      for (const side of this.sidesOf(shell)) cones.addSide(faces, side);
      if (cones.sixVolumes < 0) this.turnShell(shell, from);
    }
  }

  private turnCavities(faces: Polygons, from: number): void {
    const shells = Array.from({ length: this.shellStarts.length - 1 }, (_, shell) => shell);
    const depthOf = (inner: number): number =>
      shells.filter((outer) => outer !== inner && this.encloses(faces, outer, inner)).length;
    for (const cavity of shells.filter((shell) => depthOf(shell) % 2 === 1)) this.turnShell(cavity, from);
  }

  /** By the solid angle at a point of the inner shell. It is 0 or 4π, so rounding cannot change the answer. */
  private encloses(faces: Polygons, outer: number, inner: number): boolean {
    const { splitter } = this.cones;
    const { positions, unit } = splitter;
    splitter.split(faces, this.sidesOf(inner)[0] >> 1);
    const origin = splitter.corners[0];
    const offsetOf = (at: number, axis: number): number =>
      (positions[3 * splitter.corners[0] + axis] - positions[3 * origin + axis]) / unit +
      splitter.offsets[3 * splitter.triangles[at] + axis];
    const eye = mapAxes((axis) => (offsetOf(0, axis) + offsetOf(1, axis) + offsetOf(2, axis)) / 3);
    let angle = 0;
    for (const side of this.sidesOf(outer)) {
      splitter.split(faces, side >> 1);
      for (let at = 0; at < 3 * splitter.triangleCount; at += 3) {
        const [a, b, c] = mapAxes((corner) => mapAxes((axis) => offsetOf(at + corner, axis) - eye[axis]));
        angle += side & 1 ? solidAngle(a, c, b) : solidAngle(a, b, c);
      }
    }
    return angle > 3 * Math.PI;
  }

  private sidesOf(shell: number): Int32Array {
    return this.sides.items.subarray(this.shellStarts.items[shell], this.shellStarts.items[shell + 1]);
  }

  private turnShell(shell: number, from: number): void {
    const sides = this.sidesOf(shell);
    for (let i = 0; i < sides.length; i++) {
      sides[i] ^= 1;
      this.turns[(sides[i] >> 1) - from] ^= 1;
    }
  }
}

/** Of a triangle, seen from the origin (Van Oosterom and Strackee). */
function solidAngle(a: Vec3, b: Vec3, c: Vec3): number {
  const dot = (u: Vec3, v: Vec3): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  const volume = dot(a, [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]]);
  const [la, lb, lc] = [Math.hypot(...a), Math.hypot(...b), Math.hypot(...c)];
  return 2 * Math.atan2(volume, la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
}
