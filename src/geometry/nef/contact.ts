/** How closed parts lie to each other, from one arrangement of them all. */
import { measureFaces } from '../boolean/measure';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { type Memberships, membershipsOf } from './memberships';
import { contextFor, type Overlay } from './overlay';
import { totalArea, totalLength } from './sizes';

export type Relation = 'apart' | 'touching' | 'overlapping' | 'equal' | 'inside' | 'contains';

/** The figures are those of the set where the two surfaces meet. */
export interface ContactFigures {
  /** Of the first part to the second. */
  relation: Relation;
  area: number;
  /** Of the lines that are on no such area. */
  length: number;
  /** How many are on no such area or line. */
  points: number;
  overlapVolume: number;
}

/** Triangles, segments and single points, as the overlay's points. */
export interface Meeting {
  corners: Int32Array;
  ends: Int32Array;
  points: number[];
}

export interface PairContact {
  parts: [number, number];
  figures: ContactFigures;
  meeting: Meeting;
  /** The outward triangles round the volume that both have. */
  overlap: Int32Array;
}

/** What two parts have in common. */
class Common {
  itemCount = 0;
  /** One has a point of the other's interior. */
  overlaps = false;
  /** The items on both surfaces, in rising order. */
  readonly meeting = new IntList();
  readonly overlap = new IntList();
}

class Pairs {
  readonly byKey = new Map<number, Common>();
  private readonly ofSets: Common[][] = [];

  constructor(
    private readonly members: number[][],
    private readonly partCount: number,
  ) {}

  of(a: number, b: number): Common {
    const key = a * this.partCount + b;
    if (!this.byKey.has(key)) this.byKey.set(key, new Common());
    return this.byKey.get(key) as Common;
  }

  /** All pairs in a set of parts. */
  among(set: number): Common[] {
    const parts = this.members[set];
    this.ofSets[set] ??= parts.flatMap((a, i) => parts.slice(i + 1).map((b) => this.of(a, b)));
    return this.ofSets[set];
  }
}

/** The pairs that are not apart, in the order of the parts. `partOf` goes by the overlay's pieces. */
export function contactsOf(
  overlay: Overlay,
  partOf: readonly number[],
  partCount: number,
  context: Context,
): PairContact[] {
  const memberships = membershipsOf(overlay, partOf, context.arena);
  const pairs = new Pairs(memberships.sets.members, partCount);
  const itemCounts = countItems(memberships, pairs, partCount);
  addOverlaps(overlay, memberships, pairs);
  const sorted = [...pairs.byKey].sort(([a], [b]) => a - b);
  return sorted.map(([key, common]) => {
    const parts: [number, number] = [Math.floor(key / partCount), key % partCount];
    const meeting = meetingOf(overlay, common.meeting.view());
    const overlap = context.arena.copyOf(common.overlap.view());
    const figures = {
      relation: relationOf(common, itemCounts[parts[0]], itemCounts[parts[1]]),
      area: totalArea(overlay, meeting.corners),
      length: totalLength(overlay, meeting.ends),
      points: meeting.points.length,
      overlapVolume: measureFaces(overlay.points, overlap, overlay.exponent, contextFor(overlay.soup, context)).volume,
    };
    return { parts, figures, meeting, overlap };
  });
}

function relationOf({ itemCount, overlaps }: Common, ofFirst: number, ofSecond: number): Relation {
  if (itemCount === ofFirst && itemCount === ofSecond) return 'equal';
  if (!overlaps) return 'touching';
  return itemCount === ofFirst ? 'inside' : itemCount === ofSecond ? 'contains' : 'overlapping';
}

/** Fills in what the pairs have in common, and returns how many items each part has. */
function countItems({ sets, within, onSurface }: Memberships, pairs: Pairs, partCount: number): Int32Array {
  const inSet = new Int32Array(sets.members.length);
  const mixed = new Map<number, number>();
  for (let item = 0; item < within.length; item++) {
    inSet[within[item]]++;
    if (sets.members[within[item]].length < 2) continue;
    for (const common of pairs.among(onSurface[item])) common.meeting.push(item);
    if (within[item] !== onSurface[item]) mixed.set(within[item] * inSet.length + onSurface[item], item);
  }
  for (const item of mixed.values()) {
    const onBoth = new Set(pairs.among(onSurface[item]));
    for (const common of pairs.among(within[item])) common.overlaps ||= !onBoth.has(common);
  }
  const itemCounts = new Int32Array(partCount);
  inSet.forEach((count, set) => {
    if (count === 0) return;
    for (const part of sets.members[set]) itemCounts[part] += count;
    for (const common of pairs.among(set)) common.itemCount += count;
  });
  return itemCounts;
}

function addOverlaps({ sides, faces: { tails } }: Overlay, { within }: Memberships, pairs: Pairs): void {
  for (let half = 0; half < sides.length; half++) {
    const here = pairs.among(within[sides[half]]);
    if (here.length === 0) continue;
    const beyond = new Set(pairs.among(within[sides[half ^ 1]]));
    const [at, turn] = [3 * (half >> 1) + 1, half & 1 ? -1 : 1];
    for (const common of here)
      if (!beyond.has(common)) common.overlap.push3(tails[at - turn], tails[at], tails[at + turn]);
  }
}

/** Leaves out the edges and vertices of larger items. */
function meetingOf(overlay: Overlay, items: Int32Array): Meeting {
  const { faces, edges, edgeAt, firstFace, firstEdge, firstVertex } = overlay;
  const [corners, ends] = [new IntList(), new IntList()];
  const points: number[] = [];
  const covered = new Set<number>();
  for (const item of items) {
    if (item < firstEdge) {
      for (let h = 3 * (item - firstFace); h < 3 * (item - firstFace + 1); h++) {
        corners.push(faces.tails[h]);
        covered.add(firstEdge + edgeAt[h]);
      }
    } else if (item < firstVertex) {
      const [a, b] = edges.keys.subarray(2 * (item - firstEdge));
      covered.add(firstVertex + a).add(firstVertex + b);
      if (!covered.has(item)) ends.push2(a, b);
    } else if (!covered.has(item)) points.push(item - firstVertex);
  }
  return { corners: corners.view(), ends: ends.view(), points };
}
