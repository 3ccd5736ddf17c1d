/** A face may stand twice by mistake, or because two shells meet in it. Only a mistake leaks. */
import { previousInTriangle, triangleOf } from '../mesh/edge-rings';
import { UnionFind } from '../runtime/union-find';
import type { Draft } from './draft';

/** For each triangle, the first with the same three vertices, whichever way it faces. */
function originalsOf({ corners, rings, triangleCount }: Draft): Int32Array {
  const originals = new Int32Array(triangleCount);
  for (let t = 0; t < triangleCount; t++) {
    originals[t] = t;
    for (let h = rings[3 * t]; h !== 3 * t; h = rings[h]) {
      if (corners[previousInTriangle(h)] === corners[3 * t + 2]) originals[t] = Math.min(originals[t], triangleOf(h));
    }
  }
  return originals;
}

function dropCopies(draft: Draft, originals: Int32Array, chosen: (original: number) => boolean): void {
  const signs = new Int8Array(originals.length).fill(1);
  for (let t = 0; t < signs.length; t++) {
    if (originals[t] === t || !chosen(originals[t])) continue;
    signs[t] = 0;
    draft.note('repeated-faces', 1, draft.corners[3 * t]);
  }
  if (signs.includes(0)) draft.applySigns((t) => signs[t]);
}

/** Keeps one copy in each patch of repeated faces that has more leaking edges than sound edges on its rim. */
export function dropRepeatedFaces(draft: Draft): void {
  if (draft.leaks.length === 0) return;
  const { rings } = draft;
  const originals = originalsOf(draft);
  const repeated = [...new Set(originals.filter((original, t) => original !== t))];
  if (repeated.length === 0) return;
  const isRepeated = new Uint8Array(originals.length);
  for (const t of repeated) isRepeated[t] = 1;
  const flows = draft.flows();
  const patches = new UnionFind(new Int32Array(originals.length));
  const votes = new Int32Array(originals.length);
  for (const t of repeated) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      let neighbour = -1;
      let several = false;
      for (let other = rings[h]; other !== h; other = rings[other]) {
        const u = originals[triangleOf(other)];
        if (u === t || u === neighbour) continue;
        several = neighbour >= 0;
        neighbour = u;
      }
      const within = neighbour >= 0 && !several && isRepeated[neighbour] === 1;
      if (within) patches.join(t, neighbour);
      if (flows[h] !== 0) votes[t]++;
      else if (neighbour >= 0 && !within) votes[t]--;
    }
  }
  for (const t of repeated) if (patches.find(t) !== t) votes[patches.find(t)] += votes[t];
  dropCopies(draft, originals, (original) => votes[patches.find(original)] > 0);
}

/** Whether a triangle stands as often with its back as with its front. */
export function isCancelled({ corners, rings }: Draft, triangle: number): boolean {
  const first = 3 * triangle;
  let sides = 1;
  for (let h = rings[first]; h !== first; h = rings[h]) {
    if (corners[previousInTriangle(h)] === corners[first + 2]) sides += corners[h] === corners[first] ? 1 : -1;
  }
  return sides === 0;
}

/** Some programs write every face once for each side. By the inside rule, such a surface would enclose nothing. */
export function dropBackSides(draft: Draft): void {
  if (draft.leaks.length > 0) return;
  for (let t = 0; t < draft.triangleCount; t++) if (!isCancelled(draft, t)) return;
  dropCopies(draft, originalsOf(draft), () => true);
}
