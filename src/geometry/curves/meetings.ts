/**
 * Where the operands of an overlay meet. Two operands that both have an edge cross or touch there if they share none of
 * its faces, and their shared area ends there if they share one. With more, the edge is inside that area.
 */
import { edgeRingsOf, leadsRing, nextInTriangle, triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { type Overlay, operandOf } from './overlay';

export interface Meetings {
  /** The two points of each edge on a curve. */
  ends: Int32Array;
  /** For each such edge, an index into `parties`. */
  labels: Int32Array;
  /** Lists of operands that meet along some edge, each rising. */
  parties: number[][];
  /** The points, off all curves, at which two operands meet and nowhere else nearby. */
  touches: Int32Array;
}

/** For faces with these covers, the operands that share at most `most` (0 or 1) of them with some other operand. */
function partyOf({ sheets }: Overlay, covers: readonly number[], most: number): number[] {
  const facesOf = new Map<number, bigint>();
  covers.forEach((cover, face) => {
    for (const operand of sheets[cover].map(operandOf)) {
      facesOf.set(operand, (facesOf.get(operand) ?? 0n) | (1n << BigInt(face)));
    }
  });
  // Operands on the same faces are judged once, since there may be thousands of them.
  const counts = new Map<bigint, number>();
  for (const faces of facesOf.values()) counts.set(faces, (counts.get(faces) ?? 0) + 1);
  const isFew = (faces: bigint): boolean => (most === 0 ? faces : faces & (faces - 1n)) === 0n;
  const kinds = [...counts];
  const meeting = new Set(
    [...counts.keys()].filter((own) => kinds.some(([other, n]) => (other !== own || n > 1) && isFew(own & other))),
  );
  return [...facesOf].flatMap(([operand, faces]) => (meeting.has(faces) ? operand : [])).sort((a, b) => a - b);
}

/** Numbers the parties of edges. Most edges of a curve have the same covers round them as the one before. */
class EdgeParties {
  readonly parties: number[][] = [];
  private readonly labelOfParty = new Map<string, number>([['', -1]]);
  private readonly labelOfCovers = new Map<string, number>();

  constructor(private readonly overlay: Overlay) {}

  /** −1 if no operands meet there. */
  labelOf(covers: number[]): number {
    const key = covers.sort((a, b) => a - b).join();
    let label = this.labelOfCovers.get(key);
    if (label === undefined) {
      const party = partyOf(this.overlay, covers, 1);
      label = this.labelOfParty.get(party.join()) ?? this.parties.push(party) - 1;
      this.labelOfParty.set(party.join(), label);
      this.labelOfCovers.set(key, label);
    }
    return label;
  }
}

export function meetingsOf(overlay: Overlay, arena: Arena): Meetings {
  const { corners, covers, points } = overlay;
  const ends = new IntList();
  const labels = new IntList();
  const edgeParties = new EdgeParties(overlay);
  return arena.scope(() => {
    const rings = edgeRingsOf(corners, points.count, arena);
    for (let first = 0; first < rings.length; first++) {
      const second = rings[first];
      const plain =
        second !== first && rings[second] === first && covers[triangleOf(first)] === covers[triangleOf(second)];
      if (plain || !leadsRing(rings, first)) continue;
      const around = [covers[triangleOf(first)]];
      for (let h = second; h !== first; h = rings[h]) around.push(covers[triangleOf(h)]);
      const label = edgeParties.labelOf(around);
      if (label < 0) continue;
      ends.push2(corners[first], corners[nextInTriangle(first)]);
      labels.push(label);
    }
    const touches = touchesOf(overlay, ends.view(), arena);
    return { ends: ends.view(), labels: labels.view(), parties: edgeParties.parties, touches };
  });
}

function touchesOf(overlay: Overlay, onCurves: Int32Array, arena: Arena): Int32Array {
  const { corners, covers, points } = overlay;
  const someCover = arena.take(Int32Array, points.count);
  for (let h = 0; h < corners.length; h++) someCover[corners[h]] = covers[triangleOf(h)];
  const mixed = arena.filled(Uint8Array, points.count);
  for (let h = 0; h < corners.length; h++) if (someCover[corners[h]] !== covers[triangleOf(h)]) mixed[corners[h]] = 1;
  for (const point of onCurves) mixed[point] = 0;
  const touches = new IntList();
  if (!mixed.includes(1)) return touches.view();
  const cornersAt = bucketsOf(corners, points.count, arena);
  for (let point = 0; point < mixed.length; point++) {
    if (!mixed[point]) continue;
    const around = Array.from(bucket(cornersAt, point), (h) => covers[triangleOf(h)]);
    if (partyOf(overlay, around, 0).length > 0) touches.push(point);
  }
  return touches.view();
}
