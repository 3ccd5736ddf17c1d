/**
 * What holds each shell of the overlay, as winding numbers of bodies. Body k is the solid within the skin of operand k,
 * and the near cells follow. Every body is closed by itself, so cells that overlap or only abut need no special care.
 */
import { triangleOfPlane } from '../arrangement/faces';
import type { SparseWindings } from '../arrangement/windings';
import { NO_CELL } from '../cells/cell-mesh';
import { type ExactPoint, integerVertex } from '../exact/integers';
import { centroidOf, type Lean } from '../exact/ray';
import { axisOf, signOfFacing } from '../exact/triangle-sides';
import type { Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import { tourOf, WindingWalk } from '../search/winding-walk';
import type { Overlay } from './overlay';

function withTurns(windings: SparseWindings, body: number, turns: number): SparseWindings {
  let at = 0;
  while (at < windings.length && windings[at] < body) at += 2;
  if (windings[at] !== body) return windings.toSpliced(at, 0, body, turns);
  return windings[at + 1] + turns === 0 ? windings.toSpliced(at, 2) : windings.with(at + 1, windings[at + 1] + turns);
}

function hashOf(body: number): number {
  const mixed = Math.imul(body + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) | 1;
}

export class Holders {
  private readonly walk: WindingWalk;
  private here: SparseWindings = [];

  constructor(
    private readonly overlay: Overlay,
    private readonly isNear: Uint8Array,
    /** The body of cell 0. */
    private readonly firstCellBody: number,
    private readonly arena: Arena,
  ) {
    this.walk = new WindingWalk(overlay.faces.points.constructions, overlay.forest, (triangle, turns) => {
      this.here = this.behindSheet(this.here, overlay.sheetOf[triangle], turns);
    });
  }

  /** For points that were given to the soup. A body counts only if the point is not on its surface. */
  atPoints(probes: readonly Vec3[]): SparseWindings[] {
    const { soup, faces } = this.overlay;
    const found: SparseWindings[] = probes.map(() => []);
    for (const i of tourOf(probes.length, (probe, axis) => probes[probe][axis], this.arena)) {
      const scaled = probes[i].map((x) => x * 2 ** -soup.exponent);
      found[i] = this.beside([...integerVertex(scaled, 0, faces.points.constructions.lattice), 1n], 0, 0);
    }
    return found;
  }

  /** Handed on across the patches, from one walk to each component. */
  ofShells(): SparseWindings[] {
    const { shellOf, shellCount } = this.overlay;
    const found = new Array<SparseWindings>(shellCount);
    const { starts, items } = bucketsOf(shellOf, shellCount, this.arena);
    const queue = new IntList();
    for (const seed of this.seedPatches()) {
      found[shellOf[2 * seed + 1]] = this.inFrontOf(seed);
      queue.push(shellOf[2 * seed + 1]);
    }
    for (let next = 0; next < queue.length; next++) {
      const shell = queue.items[next];
      for (let i = starts[shell]; i < starts[shell + 1]; i++) {
        const beyond = shellOf[items[i] ^ 1];
        if (found[beyond]) continue;
        found[beyond] = this.behindPatch(found[shell], items[i] >> 1, items[i] & 1 ? 1 : -1);
        queue.push(beyond);
      }
    }
    return found;
  }

  /** Whether the windings fail to change as they should across some patch, because a body is not closed. */
  haveLeak(ofShells: readonly SparseWindings[]): boolean {
    const { shellOf, sheets, faces, patches } = this.overlay;
    const sums = Int32Array.from(ofShells, (windings) => {
      let sum = 0;
      for (let i = 0; i < windings.length; i += 2) sum += Math.imul(hashOf(windings[i]), windings[i + 1]);
      return sum;
    });
    const hashOfCell = (cell: number): number => (this.isBody(cell) ? hashOf(this.firstCellBody + cell) : 0);
    return patches.firstFaces.some((face, patch) => {
      const jump = faces.windings.vector(faces.jumps[face]);
      let sum = sums[shellOf[2 * patch + 1]] - sums[shellOf[2 * patch]];
      for (let i = 0; i < jump.length; i += 2) {
        const sheet = jump[i];
        const skin = sheets.isSkin[sheet] ? hashOf(sheets.operands[sheet]) : 0;
        sum += Math.imul(jump[i + 1], skin + hashOfCell(sheets.behind[sheet]) - hashOfCell(sheets.ahead[sheet]));
      }
      return (sum | 0) !== 0;
    });
  }

  private isBody(cell: number): boolean {
    return cell !== NO_CELL && this.isNear[cell] === 1;
  }

  /** The windings after passing a sheet from its front to its back so many times. */
  private behindSheet(before: SparseWindings, sheet: number, turns: number): SparseWindings {
    const { behind, ahead, isSkin, operands } = this.overlay.sheets;
    let windings = isSkin[sheet] ? withTurns(before, operands[sheet], turns) : before;
    if (this.isBody(behind[sheet])) windings = withTurns(windings, this.firstCellBody + behind[sheet], turns);
    return this.isBody(ahead[sheet]) ? withTurns(windings, this.firstCellBody + ahead[sheet], -turns) : windings;
  }

  private behindPatch(before: SparseWindings, patch: number, turns: number): SparseWindings {
    const { faces, patches } = this.overlay;
    const jump = faces.windings.vector(faces.jumps[patches.firstFaces[patch]]);
    let windings = before;
    for (let i = 0; i < jump.length; i += 2) windings = this.behindSheet(windings, jump[i], turns * jump[i + 1]);
    return windings;
  }

  /** One patch of each component, with near ones together. */
  private seedPatches(): number[] {
    const { shellOf, shellCount, faces, patches } = this.overlay;
    const sets = new UnionFind(new Int32Array(shellCount));
    for (let side = 0; side < shellOf.length; side += 2) sets.join(shellOf[side], shellOf[side + 1]);
    const isSeeded = new Uint8Array(shellCount);
    const seeds: number[] = [];
    for (let patch = 0; 2 * patch < shellOf.length; patch++) {
      const root = sets.find(shellOf[2 * patch]);
      if (!isSeeded[root]) seeds.push(patch);
      isSeeded[root] = 1;
    }
    const along = (i: number, axis: number): number =>
      faces.points.coordinate(faces.corners[3 * patches.firstFaces[seeds[i]]], axis);
    return Array.from(tourOf(seeds.length, along, this.arena), (i) => seeds[i]);
  }

  private inFrontOf(patch: number): SparseWindings {
    const { soup, faces, patches } = this.overlay;
    const face = patches.firstFaces[patch];
    const plane = faces.planes[face];
    const facing = soup.facings[triangleOfPlane(plane)];
    const [a, b, c] = [0, 1, 2].map((k) => faces.points.exact(faces.corners[3 * face + k]));
    return this.beside(centroidOf(a, b, c), axisOf(facing), signOfFacing(facing) > 0 === plane >= 0 ? 1 : -1);
  }

  private beside(point: ExactPoint, axis: number, lean: Lean): SparseWindings {
    this.walk.moveTo(point, axis, lean);
    return this.here;
  }
}
