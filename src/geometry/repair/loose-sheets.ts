/** Flaps, inner walls and stray sheets: faces that bound nothing. */
import { nextInTriangle, triangleOf } from '../mesh/edge-rings';
import { distanceBetween } from '../mesh/measures';
import { type Bounds, extentOf, type Vec3 } from '../mesh/surface-mesh';
import { lengthOf, normalOfTriangle, plus, spreadOf, unit } from '../mesh/vectors';
import type { Draft } from './draft';
import { areaOfSheet, boundsOfSheet, rimOf, type Sheets, sheetsOf, verticesOf } from './sheets';

interface Candidate {
  id: number;
  triangles: Int32Array;
  area: number;
  rim: number[];
}

/** Keeps the books of the leaks while sheets are turned (−1) and dropped (0). */
class Ledger {
  private readonly flows: Int32Array;
  private readonly signs: Int8Array;

  constructor(
    private readonly draft: Draft,
    private readonly sheets: Sheets,
  ) {
    this.flows = draft.flows();
    this.signs = new Int8Array(sheets.members.length).fill(1);
  }

  /** Whether at some edge two other faces are left that could do without it. */
  isAttached({ rim }: Candidate): boolean {
    const { rings } = this.draft;
    return rim.some((first) => {
      let others = 0;
      for (let h = rings[first]; h !== first; h = rings[h])
        others += Math.abs(this.signs[this.sheets.sheetOf[triangleOf(h)]]);
      return others >= 2;
    });
  }

  /** By how much the leaks would lessen. */
  gain(sheet: Candidate, sign: -1 | 0): number {
    const gain = this.shift(sheet, 1 - sign);
    this.shift(sheet, sign - 1);
    return gain;
  }

  give(sheet: Candidate, sign: -1 | 0): void {
    const { triangles } = sheet;
    this.shift(sheet, 1 - sign);
    this.signs[sheet.id] = sign;
    if (sign === 0) this.draft.looseArea += sheet.area;
    this.draft.note(
      sign === 0 ? 'loose-faces' : 'reversed-faces',
      triangles.length,
      this.draft.corners[3 * triangles[0]],
    );
  }

  /** False if there was nothing to apply. */
  apply(): boolean {
    if (this.signs.every((sign) => sign === 1)) return false;
    this.draft.applySigns((t) => this.signs[this.sheets.sheetOf[t]]);
    return true;
  }

  private shift({ rim }: Candidate, times: number): number {
    const { corners, rings } = this.draft;
    const { flows } = this;
    let gain = 0;
    for (const first of rim) {
      gain += Math.abs(flows[first]) - Math.abs(flows[first] - times);
      flows[first] -= times;
      for (let h = rings[first]; h !== first; h = rings[h]) flows[h] -= corners[h] === corners[first] ? times : -times;
    }
    return gain;
  }
}

/** The smallest first. */
function openSheets(draft: Draft, { members }: Sheets): Candidate[] {
  return members
    .map((sheet, id) => ({ id, triangles: sheet, area: areaOfSheet(draft, sheet), rim: rimOf(draft, sheet) }))
    .filter(({ rim }) => rim.length > 0)
    .sort((a, b) => a.area - b.area);
}

function normalOfSheet({ positions, corners }: Draft, sheet: Int32Array): Vec3 {
  return sheet.reduce((sum: Vec3, t) => plus(sum, normalOfTriangle(positions, corners, t)), [0, 0, 0]);
}

/** A flap has a free edge. Unlike a solid with holes, it faces mostly one way, or is a strip that hangs by one side. */
function isFlap(draft: Draft, { triangles, area, rim }: Candidate, total: number): boolean {
  const { positions, corners, rings } = draft;
  let free = 0;
  let attached = 0;
  for (const h of rim) {
    const length = distanceBetween(positions, corners[h], corners[nextInTriangle(h)]);
    if (rings[h] === h) free += length;
    else attached += length;
  }
  if (free === 0 || attached === 0) return false;
  // A hemisphere has this much area for the length of its rim.
  const isStrip = 4 * area < total && 3 * attached > 2 * free && 2 * Math.PI * area < (free + attached) ** 2;
  return isStrip || lengthOf(normalOfSheet(draft, triangles)) > area;
}

/**
 * Turns or drops sheets that hang on to others, where that lessens the leaks. Flaps go before anything else is judged,
 * and small sheets before large ones, since half a solid would close the leak of an inner wall too. False if nothing
 * changed.
 */
export function settleAttachedSheets(draft: Draft): boolean {
  const { rings } = draft;
  if (draft.leaks.length === 0 || rings.every((next, h) => rings[next] === h)) return false;
  const sheets = sheetsOf(draft);
  const ledger = new Ledger(draft, sheets);
  const candidates = openSheets(draft, sheets);
  const total = sheets.members.reduce((sum, sheet) => sum + areaOfSheet(draft, sheet), 0);
  for (const sheet of candidates) {
    if (isFlap(draft, sheet, total) && ledger.isAttached(sheet) && ledger.gain(sheet, 0) > 0) ledger.give(sheet, 0);
  }
  if (ledger.apply()) return true;
  for (const sheet of candidates.filter(({ area }) => 2 * area < total)) {
    const turning = ledger.gain(sheet, -1);
    const dropping = sheet.rim.some((h) => rings[h] === h) ? 0 : ledger.gain(sheet, 0);
    if (turning > 0 && turning >= dropping) ledger.give(sheet, -1);
    // Where it would open as well as close, it may be the wall of a solid.
    else if (2 * dropping > sheet.rim.length) ledger.give(sheet, 0);
  }
  return ledger.apply();
}

/** What six printed digits do to a flat sheet. */
const FLATNESS = 1e-5;
const MOST_STRAYS = 100;

function isFlat(draft: Draft, sheet: Int32Array): boolean {
  const up = unit(normalOfSheet(draft, sheet));
  const { height, reach } = spreadOf(draft.positions, verticesOf(draft, sheet), up);
  return up.some((x) => x !== 0) && height <= FLATNESS * reach;
}

/**
 * Drops flat sheets that touch open ones in one vertex at most. Unless `all` is set, only those go that are far
 * from any other open sheet, and so can be no part of a cracked solid.
 */
export function dropStraySheets(draft: Draft, all: boolean): void {
  if (draft.leaks.length === 0) return;
  const { rings } = draft;
  const sheets = sheetsOf(draft);
  const open = openSheets(draft, sheets).filter(({ rim }) => rim.some((h) => rings[h] === h));
  if (!all && (open.length === sheets.members.length || open.length > MOST_STRAYS)) return;
  const boxes = all ? [] : open.map(({ triangles }) => boundsOfSheet(draft, triangles));
  const sheetsAt = sheetCountsOf(draft, open);
  const strays = open.filter(
    ({ triangles, rim }, i) =>
      rim.every((h) => rings[h] === h) &&
      rim.filter((h) => sheetsAt[draft.corners[h]] > 1).length < 2 &&
      boxes.every((box, j) => j === i || farApart(box, boxes[i])) &&
      isFlat(draft, triangles),
  );
  const ledger = new Ledger(draft, sheets);
  for (const sheet of strays) ledger.give(sheet, 0);
  ledger.apply();
}

/** For each vertex, how many of the sheets have it on their rim. */
function sheetCountsOf({ positions, corners }: Draft, sheets: readonly Candidate[]): Int32Array {
  const counts = new Int32Array(positions.length / 3);
  for (const { rim } of sheets) for (const vertex of new Set(rim.map((h) => corners[h]))) counts[vertex]++;
  return counts;
}

function farApart(a: Bounds, b: Bounds): boolean {
  const gap = Math.min(extentOf(a), extentOf(b)) / 10;
  return [0, 1, 2].some((axis) => a[axis] > b[3 + axis] + gap || b[axis] > a[3 + axis] + gap);
}
