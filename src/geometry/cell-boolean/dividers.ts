/**
 * What each patch of the overlay divides in the result. Most divide two regions or nothing. At a baffle, a crack or a
 * hanging node, two cells abut without sharing a face: there a patch gives a divider for each, and they stay apart.
 */
import type { SparseWindings } from '../arrangement/windings';
import { NO_CELL } from '../cells/cell-mesh';
import { triangleOf } from '../mesh/edge-rings';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import { IS_DIVIDED } from './meetings';
import type { Overlay } from './overlay';
import type { Plan } from './plan';
import { NO_REGIONS, type Regions } from './regions';
import { SKIRT, SURFACE_PART } from './sheets';

/** A side of a divider is a region, NO_CELL, or a far cell in this code, which is its own inverse. */
export function farSide(cell: number): number {
  return -2 - cell;
}

export interface Dividers {
  /** Patch p has those from `starts[p]` up to `starts[p + 1]`. */
  starts: Int32Array;
  /** For each, the side behind it and the side in front. It faces as its shape sheet does. */
  sides: Int32Array;
  /** 1 if that is against the patch. */
  isTurned: Int32Array;
  /** The sheet that it is a piece of: a face of one of its cells' parents, if it lies in any. */
  shapeSheets: Int32Array;
  /** The sheet that gives it its group. */
  nameSheets: Int32Array;
  /** All the faces of its cells' parents that it lies in. */
  parentSheets: { starts: Int32Array; items: Int32Array };
}

export interface Labels {
  regions: Regions;
  /** For each shell. */
  regionsOf: readonly (readonly number[])[];
  isKeptFar(cell: number): boolean;
}

/** It adds IS_DIVIDED to the overlay's `meetings`. */
export function dividersOf(plan: Plan, overlay: Overlay, labels: Labels): Dividers {
  const finder = new DividerFinder(plan, overlay, labels);
  const starts = new Int32Array(overlay.patches.firstFaces.length + 1);
  for (let patch = 0; patch + 1 < starts.length; patch++) {
    finder.divide(patch);
    starts[patch + 1] = finder.shapeSheets.length;
  }
  markSharedBoundaries(overlay, finder);
  return {
    starts,
    sides: finder.sides.view(),
    isTurned: finder.isTurned.view(),
    shapeSheets: finder.shapeSheets.view(),
    nameSheets: finder.nameSheets.view(),
    parentSheets: { starts: finder.parentStarts.view(), items: finder.parentSheets.view() },
  };
}

/**
 * Where a mesh meets itself, a boundary face may lie partly on its own cells and partly on those of another operand. It
 * is then divided, and so are the faces that it meets, since they need the same points.
 */
function markSharedBoundaries({ ownContacts, meetings, sheets }: Overlay, { sides, shapeSheets }: DividerFinder): void {
  if (ownContacts.length === 0) return;
  const sets = new UnionFind(new Int32Array(sheets.count));
  for (let at = 0; at < ownContacts.length; at += 2) sets.join(ownContacts[at], ownContacts[at + 1]);
  const isShared = new Uint8Array(sheets.count);
  shapeSheets.view().forEach((sheet, divider) => {
    if (sheets.ahead[sheet] === NO_CELL && sides.items[2 * divider + 1] !== NO_CELL) isShared[sets.find(sheet)] = 1;
  });
  for (const sheet of ownContacts) if (isShared[sets.find(sheet)]) meetings[sheet] |= IS_DIVIDED;
}

/** The regions within which a surface ends: they have an edge with one piece of it, and otherwise only skirts. */
function rimRegionsOf({ sheets, faces, patches, shellOf }: Overlay, { regionsOf }: Labels): Set<number> {
  const found = new Set<number>();
  if (!sheets.shapes.includes(SKIRT)) return found;
  const { junctions, rings, patchOf } = patches;
  const isSkirt = (h: number): boolean =>
    faces.windings
      .vector(faces.jumps[triangleOf(h)])
      .every((sheet, at) => at % 2 === 1 || sheets.shapes[sheet] === SKIRT);
  for (const first of junctions) {
    let others = +!isSkirt(first);
    for (let h = rings[first]; h !== first && others < 2; h = rings[h]) others += +!isSkirt(h);
    if (others === 1) for (const region of regionsOf[shellOf[2 * patchOf[triangleOf(first)]]]) found.add(region);
  }
  return found;
}

class DividerFinder {
  readonly sides = new IntList();
  readonly isTurned = new IntList();
  readonly shapeSheets = new IntList();
  readonly nameSheets = new IntList();
  readonly parentStarts = new IntList();
  readonly parentSheets = new IntList();
  /** The sheets of the present patch, and its first divider. */
  private jump: SparseWindings = [];
  private first = 0;
  private readonly rimRegions: Set<number>;

  constructor(
    private readonly plan: Plan,
    private readonly overlay: Overlay,
    private readonly labels: Labels,
  ) {
    this.parentStarts.push(0);
    this.rimRegions = rimRegionsOf(overlay, labels);
  }

  divide(patch: number): void {
    const { faces, patches, shellOf } = this.overlay;
    this.jump = faces.windings.vector(faces.jumps[patches.firstFaces[patch]]);
    this.first = this.shapeSheets.length;
    const behind = this.withFarCells(this.labels.regionsOf[shellOf[2 * patch]], 1);
    let ahead = this.withFarCells(this.labels.regionsOf[shellOf[2 * patch + 1]], -1);
    const both = behind.length > 1 || ahead.length > 1 ? behind.filter((side) => ahead.includes(side)) : NO_REGIONS;
    for (const side of behind) {
      let partner = ahead.indexOf(side);
      for (let i = 0; partner < 0 && i < ahead.length; i++)
        if (!both.includes(ahead[i]) && this.areNeighbours(side, ahead[i])) partner = i;
      if (partner < 0) this.add(side, NO_CELL);
      else if (ahead[partner] !== side || this.isEmbeddedIn(side)) this.add(side, ahead[partner]);
      if (partner >= 0) ahead = ahead.length === 1 ? NO_REGIONS : ahead.toSpliced(partner, 1);
    }
    for (const side of ahead) this.add(NO_CELL, side);
  }

  /** `way` is 1 for the back of the patch and −1 for its front. */
  private withFarCells(regions: readonly number[], way: number): readonly number[] {
    const { jump } = this;
    const { behind, ahead } = this.overlay.sheets;
    let sides = regions;
    for (let at = 0; at < jump.length; at += 2) {
      const cell = way * jump[at + 1] > 0 ? behind[jump[at]] : ahead[jump[at]];
      if (cell !== NO_CELL && this.labels.isKeptFar(cell)) sides = [...sides, farSide(cell)];
    }
    return sides;
  }

  /** Whether the patch is to be a face although it has one region on both sides. */
  private isEmbeddedIn(region: number): boolean {
    const { jump } = this;
    const { operands, shapes } = this.overlay.sheets;
    for (let at = 0; at < jump.length; at += 2)
      if (shapes[jump[at]] === SKIRT ? this.rimRegions.has(region) : this.plan.isEmbedded(operands[jump[at]]))
        return true;
    return false;
  }

  private parentIn(side: number, source: number): number {
    if (side >= 0) return this.labels.regions.parentIn(side, source);
    return side !== NO_CELL && this.plan.sourceOfCell(farSide(side)) === source ? farSide(side) : NO_CELL;
  }

  /** Unless their parents in some mesh abut here without sharing a face. */
  private areNeighbours(back: number, front: number): boolean {
    const { jump } = this;
    const { behind, ahead } = this.overlay.sheets;
    for (let source = 0; source < this.plan.sources.length; source++) {
      const a = this.parentIn(back, source);
      const b = this.parentIn(front, source);
      let isLinked = a === b || a === NO_CELL || b === NO_CELL;
      for (let at = 0; !isLinked && at < jump.length; at += 2)
        isLinked = behind[jump[at]] === (jump[at + 1] > 0 ? a : b) && ahead[jump[at]] === (jump[at + 1] > 0 ? b : a);
      if (!isLinked) return false;
    }
    return true;
  }

  private isChildOf(side: number, cell: number): boolean {
    return cell !== NO_CELL && this.parentIn(side, this.plan.sourceOfCell(cell)) === cell;
  }

  private add(back: number, front: number): void {
    const { jump, parentSheets, shapeSheets } = this;
    const { behind, ahead } = this.overlay.sheets;
    const firstParent = parentSheets.length;
    let shape = -1;
    for (let at = 0; at < jump.length; at += 2) {
      const sheet = jump[at];
      const own = jump[at + 1] > 0 ? back : front;
      const other = jump[at + 1] > 0 ? front : back;
      if (!this.isChildOf(own, behind[sheet]) && !this.isChildOf(other, ahead[sheet])) continue;
      parentSheets.push(sheet);
      // A far cell must get all of its face from that face's own pieces.
      if (shape < 0 || own === farSide(behind[sheet])) shape = sheet;
    }
    const name =
      back === NO_CELL || front === NO_CELL ? this.patchSheet(firstParent) : this.zoneSheet(firstParent, back, front);
    if (shape < 0) shape = name;
    for (let other = this.first; other < shapeSheets.length; other++)
      if (shapeSheets.items[other] === shape) this.overlay.meetings[shape] |= IS_DIVIDED;
    let at = 0;
    while (jump[at] !== shape) at += 2;
    if (jump[at + 1] > 0) this.sides.push2(back, front);
    else this.sides.push2(front, back);
    this.isTurned.push(+(jump[at + 1] < 0));
    shapeSheets.push(shape);
    this.nameSheets.push(name);
    this.parentStarts.push(parentSheets.length);
  }

  /** On the boundary: where a parent had its own boundary, that; otherwise the surface that cut it. */
  private patchSheet(firstParent: number): number {
    const { jump, parentSheets } = this;
    const { ahead, operands } = this.overlay.sheets;
    for (let i = firstParent; i < parentSheets.length; i++)
      if (ahead[parentSheets.items[i]] === NO_CELL) return parentSheets.items[i];
    for (let at = 0; at < jump.length; at += 2)
      if (ahead[jump[at]] === NO_CELL && !this.plan.isEmbedded(operands[jump[at]])) return jump[at];
    return jump[0];
  }

  /** Between two cells: a surface that divides them, or else the former boundary of a parent, or else any face of one. */
  private zoneSheet(firstParent: number, back: number, front: number): number {
    const { jump, parentSheets, plan } = this;
    const { regions } = this.labels;
    const { ahead, operands, shapes } = this.overlay.sheets;
    for (let at = 0; at < jump.length; at += 2) {
      if (shapes[jump[at]] !== SURFACE_PART) continue;
      const operand = operands[jump[at]];
      const isWithin = (side: number): boolean =>
        side >= 0 && regions.solidSets[regions.solidsOf(side)].includes(operand);
      if (plan.isEmbedded(operand) || isWithin(back) !== isWithin(front)) return jump[at];
    }
    for (let i = firstParent; i < parentSheets.length; i++)
      if (ahead[parentSheets.items[i]] === NO_CELL) return parentSheets.items[i];
    return firstParent < parentSheets.length ? parentSheets.items[firstParent] : jump[0];
  }
}
