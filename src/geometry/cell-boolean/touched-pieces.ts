/**
 * The pieces of the faces that another operand touches, with points of their own. The arrangement has one point for each
 * position. A mesh has two where it has a crack or a baffle, so there the cells that are no neighbours get a copy each.
 */
import { NO_CELL } from '../cells/cell-mesh';
import { triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import type { Pieces } from './children';
import type { Dividers } from './dividers';
import { isTouched, MEETS_OWN } from './meetings';
import type { Overlay } from './overlay';
import type { Plan } from './plan';
import { listCorners } from './sheets';

export const NEW_POINT = -1;

export interface TouchedPieces extends Pieces {
  /** For each of their points, its id in the overlay. */
  exactIds: Int32Array;
  /** For each, the corner of a parent that it is, in the plan's numbering, or NEW_POINT. */
  originals: Int32Array;
  /** Pairs of such corners that have become one point. */
  twins: Int32Array;
  /** For each sheet that is passed on as it is, the cell behind it and the cell in front. Otherwise NO_CELL. */
  sheetSides: Int32Array;
}

/** It uses up `all`. A piece with one cell on both sides is left out. */
export function touchedPieces(
  plan: Plan,
  overlay: Overlay,
  dividers: Dividers,
  all: Pieces,
  arena: Arena,
): TouchedPieces {
  const { corners, planes, sides } = all;
  const sheetSides = arena.filled(Int32Array, 2 * overlay.sheets.count, NO_CELL);
  let count = 0;
  for (let piece = 0; piece < planes.length; piece++) {
    if (sides[2 * piece] === sides[2 * piece + 1]) continue;
    const sheet = dividers.shapeSheets[all.dividers[piece]];
    if (!isTouched(overlay, sheet)) {
      for (let k = 0; k < 2; k++) sheetSides[2 * sheet + k] = sides[2 * piece + k];
      continue;
    }
    for (let k = 0; k < 3; k++) corners[3 * count + k] = corners[3 * piece + k];
    for (let k = 0; k < 2; k++) sides[2 * count + k] = sides[2 * piece + k];
    planes[count] = planes[piece];
    all.dividers[count++] = all.dividers[piece];
  }
  const pieces: Pieces = {
    corners: corners.subarray(0, 3 * count),
    planes: planes.subarray(0, count),
    dividers: all.dividers.subarray(0, count),
    sides: sides.subarray(0, 2 * count),
  };
  const copier = new PointCopier(plan, overlay, dividers, pieces, arena);
  const exactIds = arena.scope(() => copier.renumber());
  const corresponding = originalsOf(plan, overlay, dividers, pieces, exactIds, copier.parted);
  return { ...pieces, exactIds, ...corresponding, sheetSides };
}

class PointCopier {
  /** The points of the overlay whose copies go by the result's cells alone, and not by the inputs' points. */
  readonly parted = new Set<number>();
  private readonly loops = [new IntList(), new IntList()];

  constructor(
    private readonly plan: Plan,
    private readonly overlay: Overlay,
    private readonly dividers: Dividers,
    private readonly pieces: Pieces,
    private readonly arena: Arena,
  ) {}

  /** Gives the pieces' corners their new numbers, and returns the old one for each. */
  renumber(): Int32Array {
    const { arena } = this;
    const { corners } = this.pieces;
    const pointCount = this.overlay.faces.points.count;
    const isSuspect = this.suspects();
    const numbers = arena.filled(Int32Array, pointCount, -1);
    const suspectAt = arena.take(Int32Array, corners.length);
    const exactIds = new IntList();
    for (let h = 0; h < corners.length; h++) {
      const point = corners[h];
      suspectAt[h] = isSuspect[point] ? point : -1;
      if (numbers[point] < 0) {
        numbers[point] = exactIds.length;
        exactIds.push(point);
      }
      corners[h] = numbers[point];
    }
    if (!isSuspect.includes(1)) return exactIds.drain();
    const uses = bucketsOf(suspectAt, pointCount, arena);
    for (let point = 0; point < pointCount; point++)
      if (isSuspect[point]) this.copy(point, bucket(uses, point), exactIds);
    return exactIds.drain();
  }

  /** 1 for each point at which a mesh may meet itself. */
  private suspects(): Uint8Array {
    const { overlay, pieces, arena } = this;
    const { starts, parentSheets } = this.dividers;
    const isSuspect = arena.filled(Uint8Array, overlay.faces.points.count);
    const isOdd = arena.filled(Uint8Array, this.dividers.shapeSheets.length);
    for (let patch = 0; patch + 1 < starts.length; patch++)
      if (starts[patch + 1] - starts[patch] > 1) isOdd.fill(1, starts[patch], starts[patch + 1]);
    for (let divider = 0; divider < isOdd.length; divider++)
      for (let i = parentSheets.starts[divider]; i < parentSheets.starts[divider + 1]; i++)
        if (overlay.meetings[parentSheets.items[i]] & MEETS_OWN) isOdd[divider] = 1;
    for (let h = 0; h < pieces.corners.length; h++)
      if (isOdd[pieces.dividers[triangleOf(h)]]) isSuspect[pieces.corners[h]] = 1;
    return isSuspect;
  }

  private copy(point: number, uses: Int32Array, exactIds: IntList): void {
    const { corners } = this.pieces;
    const sets = new UnionFind(new Int32Array(uses.length));
    for (let i = 1; i < uses.length; i++)
      for (let j = 0; j < i; j++) if (this.shareCell(triangleOf(uses[i]), triangleOf(uses[j]))) sets.join(i, j);
    // There every face has pieces, and a face of one mesh would link the sides of the other's crack.
    const isParted = this.plan.overlaysCells && this.areOfSeveralMeshes(uses);
    if (isParted) this.parted.add(point);
    for (let i = 1; !isParted && i < uses.length; i++)
      for (let j = 0; j < i; j++)
        if (sets.find(i) !== sets.find(j) && this.shareEdge(triangleOf(uses[i]), triangleOf(uses[j]))) sets.join(i, j);
    for (let i = 1; i < uses.length; i++) {
      corners[uses[i]] = sets.find(i) === i ? exactIds.length : corners[uses[sets.find(i)]];
      if (sets.find(i) === i) exactIds.push(point);
    }
  }

  private areOfSeveralMeshes(uses: Int32Array): boolean {
    const meshes = new Set<number>();
    for (const h of uses) {
      const { starts, items } = this.dividers.parentSheets;
      const divider = this.pieces.dividers[triangleOf(h)];
      for (let i = starts[divider]; i < starts[divider + 1]; i++) meshes.add(this.overlay.sheets.operands[items[i]]);
    }
    return meshes.size > 1;
  }

  private shareCell(a: number, b: number): boolean {
    const { sides } = this.pieces;
    for (let half = 2 * a; half < 2 * a + 2; half++)
      if (sides[half] !== NO_CELL && (sides[half] === sides[2 * b] || sides[half] === sides[2 * b + 1])) return true;
    return false;
  }

  /** Whether their faces have an edge in common. The faces between far cells, which would link them, have no pieces. */
  private shareEdge(a: number, b: number): boolean {
    const [first, second] = this.loops;
    const { shapeSheets } = this.dividers;
    listCorners(this.plan, this.overlay.sheets, shapeSheets[this.pieces.dividers[a]], first);
    listCorners(this.plan, this.overlay.sheets, shapeSheets[this.pieces.dividers[b]], second);
    let shared = 0;
    for (let i = 0; i < first.length; i++)
      for (let j = 0; j < second.length; j++) shared += +(first.items[i] === second.items[j]);
    return shared > 1;
  }
}

function originalsOf(
  plan: Plan,
  { sheets, vertexOf, soup }: Overlay,
  { parentSheets }: Dividers,
  { corners, dividers }: Pieces,
  exactIds: Int32Array,
  parted: ReadonlySet<number>,
): Pick<TouchedPieces, 'originals' | 'twins'> {
  const originals = new Int32Array(exactIds.length).fill(NEW_POINT);
  const twins = new IntList();
  const loop = new IntList();
  // A corner of one mesh that lies in the other's crack goes to one side only.
  const heirs = new Map<number, number>();
  for (let h = 0; h < corners.length; h++) {
    const point = corners[h];
    if (exactIds[point] >= soup.firstFarVertex) continue;
    const divider = dividers[triangleOf(h)];
    for (let i = parentSheets.starts[divider]; i < parentSheets.starts[divider + 1]; i++) {
      listCorners(plan, sheets, parentSheets.items[i], loop);
      for (let k = 0; k < loop.length; k++) {
        const original = loop.items[k];
        if (vertexOf[original] !== exactIds[point] || original === originals[point]) continue;
        if (parted.has(exactIds[point])) {
          if ((heirs.get(original) ?? point) !== point) continue;
          heirs.set(original, point);
        }
        if (originals[point] === NEW_POINT) originals[point] = original;
        else twins.push2(originals[point], original);
      }
    }
  }
  return { originals, twins: twins.view() };
}
