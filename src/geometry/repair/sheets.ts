/** Turning and dropping whole sheets of triangles, where that closes leaks and opens none. */
import { orient3d } from '../exact/orientation';
import { nextInTriangle, previousInTriangle, triangleOf } from '../mesh/edge-rings';
import { doubledArea } from '../mesh/measures';
import { type Bounds, boundsOf, extentOf, vertexAt } from '../mesh/surface-mesh';
import type { ChangeCode } from './changes';
import type { Draft } from './draft';

/** Connected sets of the `chosen` triangles. `signs` gets −1 for each that must turn to agree with its set's first. */
function sheetsOf(
  { corners, rings }: Draft,
  chosen: (triangle: number) => boolean,
  joins: (halfEdge: number) => boolean,
  signs: Int8Array = new Int8Array(corners.length / 3),
): number[][] {
  const sheets: number[][] = [];
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0 || !chosen(seed)) continue;
    signs[seed] = 1;
    const sheet = [seed];
    for (const t of sheet) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        for (let other = joins(h) ? rings[h] : h; other !== h; other = rings[other]) {
          const u = triangleOf(other);
          if (signs[u] !== 0 || !chosen(u)) continue;
          signs[u] = corners[other] === corners[h] ? -signs[t] : signs[t];
          sheet.push(u);
        }
      }
    }
    sheets.push(sheet);
  }
  return sheets;
}

/** Sets of triangles joined by edges that have just two. */
function manifoldSheets(draft: Draft, signs?: Int8Array): number[][] {
  return sheetsOf(
    draft,
    () => true,
    (h) => draft.rings[draft.rings[h]] === h,
    signs,
  );
}

function areaOfSheet({ positions, corners }: Draft, sheet: readonly number[]): number {
  return sheet.reduce((sum, t) => sum + doubledArea(positions, corners, t), 0);
}

/** Makes each sheet face the way that most of its area does. */
export function orientSheets(draft: Draft): void {
  if (draft.leaks.length === 0) return;
  const signs = new Int8Array(draft.triangleCount);
  for (const sheet of manifoldSheets(draft, signs)) {
    const disagreeing = sheet.filter((t) => signs[t] < 0);
    if (2 * areaOfSheet(draft, disagreeing) > areaOfSheet(draft, sheet)) for (const t of sheet) signs[t] = -signs[t];
  }
  const turned = signs.reduce((count, sign) => count + (sign < 0 ? 1 : 0), 0);
  if (turned === 0) return;
  draft.note('reversed-faces', turned, draft.corners[3 * signs.indexOf(-1)]);
  draft.applySigns((t) => signs[t]);
}

/** Net counts of half-edges, from lower vertex to upper, for the edges where that is not zero. */
class Flows {
  readonly counts = new Map<number, number>();

  constructor(private readonly draft: Draft) {}

  add(halfEdge: number, times: number): void {
    const from = this.draft.corners[halfEdge];
    const to = this.draft.corners[nextInTriangle(halfEdge)];
    this.addAt(Math.min(from, to) * 2 ** 26 + Math.max(from, to), from < to ? times : -times);
  }

  addAt(edge: number, times: number): void {
    const count = (this.counts.get(edge) ?? 0) + times;
    if (count === 0) this.counts.delete(edge);
    else this.counts.set(edge, count);
  }
}

/** Keeps the books of the leaks while sheets are turned and dropped. */
class Ledger {
  private readonly leaks: Flows;
  private readonly signs: Int8Array;
  private changed = false;

  constructor(private readonly draft: Draft) {
    this.leaks = new Flows(draft);
    for (const { halfEdge, excess } of draft.leaks) this.leaks.add(halfEdge, excess);
    this.signs = new Int8Array(draft.triangleCount).fill(1);
  }

  /** Turns (−1) or drops (0) a sheet if that lessens the leak at every edge of its rim. */
  trySign(sheet: readonly number[], sign: -1 | 0, code: ChangeCode): boolean {
    const rim = new Flows(this.draft);
    for (const t of sheet) for (let h = 3 * t; h < 3 * t + 3; h++) rim.add(h, 1 - sign);
    if (rim.counts.size === 0) return false;
    for (const [edge, count] of rim.counts) if ((this.leaks.counts.get(edge) ?? 0) / count < 1) return false;
    for (const [edge, count] of rim.counts) this.leaks.addAt(edge, -count);
    for (const t of sheet) this.signs[t] = sign;
    this.draft.note(code, sheet.length, this.draft.corners[3 * sheet[0]]);
    this.changed = true;
    return true;
  }

  /** False if there was nothing to apply. */
  apply(): boolean {
    if (this.changed) this.draft.applySigns((t) => this.signs[t]);
    return this.changed;
  }
}

export function dropRepeatedFaces(draft: Draft): void {
  const { corners, rings } = draft;
  const repeatsEarlier = (t: number): boolean => {
    for (let h = rings[3 * t]; h !== 3 * t; h = rings[h]) {
      if (h < 3 * t && corners[h] === corners[3 * t] && corners[previousInTriangle(h)] === corners[3 * t + 2])
        return true;
    }
    return false;
  };
  const ledger = new Ledger(draft);
  for (const sheet of sheetsOf(draft, repeatsEarlier, () => true)) {
    // A face that stands three times or more sheds its copies one by one.
    if (!ledger.trySign(sheet, 0, 'repeated-faces')) for (const t of sheet) ledger.trySign([t], 0, 'repeated-faces');
  }
  ledger.apply();
}

/**
 * Turns or drops sheets that hang on to others at leaking edges: reversed faces, flaps and inner walls. The smallest go
 * first, since half a solid would close the leak of an inner wall too. False if nothing changed.
 */
export function settleAttachedSheets(draft: Draft): boolean {
  const { rings } = draft;
  const crowded = new Set<number>();
  for (const { halfEdge } of draft.leaks) {
    if (rings[rings[halfEdge]] === halfEdge) continue;
    for (let h = rings[halfEdge]; h !== halfEdge; h = rings[h]) crowded.add(triangleOf(h));
    crowded.add(triangleOf(halfEdge));
  }
  if (crowded.size === 0) return false;
  const sheets = manifoldSheets(draft).map((sheet) => ({ sheet, area: areaOfSheet(draft, sheet) }));
  const total = sheets.reduce((sum, { area }) => sum + area, 0);
  const attached = sheets.filter(({ sheet, area }) => 2 * area < total && sheet.some((t) => crowded.has(t)));
  const ledger = new Ledger(draft);
  for (const { sheet } of attached.sort((a, b) => a.area - b.area)) {
    if (!ledger.trySign(sheet, -1, 'reversed-faces')) ledger.trySign(sheet, 0, 'loose-faces');
  }
  return ledger.apply();
}

const MOST_STRAYS = 100;

/** Drops flat sheets that are far from any other open sheet, and so can be no part of a cracked solid. */
export function dropStraySheets(draft: Draft): void {
  if (draft.leaks.length === 0) return;
  const { positions, corners } = draft;
  const leaking = new Set(draft.leaks.map(({ halfEdge }) => triangleOf(halfEdge)));
  const sheets = manifoldSheets(draft);
  const open = sheets.filter((sheet) => sheet.some((t) => leaking.has(t)));
  if (open.length === sheets.length || open.length > MOST_STRAYS) return;
  const vertices = open.map((sheet) => sheet.flatMap((t) => [...corners.subarray(3 * t, 3 * t + 3)]));
  const boxes = vertices.map(
    (ids) => boundsOf(Float64Array.from(ids.flatMap((v) => vertexAt(positions, v)))) as Bounds,
  );
  const ledger = new Ledger(draft);
  open.forEach((sheet, i) => {
    const [a, b, c] = vertices[i];
    const flat = vertices[i].every((v) => orient3d(positions, a, b, c, v) === 0);
    if (flat && boxes.every((box, j) => j === i || farApart(box, boxes[i]))) ledger.trySign(sheet, 0, 'loose-faces');
  });
  ledger.apply();
}

function farApart(a: Bounds, b: Bounds): boolean {
  const gap = Math.min(extentOf(a), extentOf(b)) / 10;
  return [0, 1, 2].some((axis) => a[axis] > b[3 + axis] + gap || b[axis] > a[3 + axis] + gap);
}
