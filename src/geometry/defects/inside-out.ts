/**
 * A sheet is inside out if the winding number in front of it is negative. In front of a cavity it is 0. An exact walk
 * finds it, on a surface whose holes are closed by fans.
 */
import { Constructions } from '../exact/constructions';
import { centroidOf } from '../exact/ray';
import { axisOf, facingOf, NO_AREA, signOfFacing } from '../exact/triangle-sides';
import { nextInTriangle, triangleOf } from '../mesh/edge-rings';
import { doubledArea } from '../mesh/measures';
import type { Draft } from '../repair/draft';
import { isCancelled } from '../repair/repeated-faces';
import { areaOfSheet, sheetsOf } from '../repair/sheets';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { UnionFind } from '../runtime/union-find';
import { treeOf } from '../search/box-tree';
import { tourOf, WindingWalk } from '../search/winding-walk';

/** A body whose holes make up more than this share of its area has no clear inside. */
const MOST_OPEN = 0.1;
/** A sheet that crosses others has several winding numbers in front of it, and goes by most of these many faces. */
const SAMPLES = 15;
/** Counted in triangles that the walk tests. */
const MOST_WORK = 30_000_000;
const WORK_OF_A_SAMPLE = 50;
/** The largest sheets get a tour of their own, so that it is the smallest that the limit leaves out. */
const FIRST_TOUR = 64;

/** The draft's triangles and then the fans. */
interface Closed {
  triangles: Int32Array;
  /** 1 for each triangle of a body that has a clear inside. */
  isSolid: Uint8Array;
}

function closedByFans(draft: Draft, loops: readonly number[][]): Closed {
  const { positions, corners, rings, triangleCount, arena } = draft;
  const count = loops.reduce((sum, loop) => sum + loop.length - 2, triangleCount);
  const triangles = arena.take(Int32Array, 3 * count);
  triangles.set(corners);
  const bodies = new UnionFind(arena.take(Int32Array, count));
  for (let h = 0; h < rings.length; h++) if (rings[h] > h) bodies.join(triangleOf(h), triangleOf(rings[h]));
  let fan = triangleCount;
  for (const loop of loops) {
    for (const h of loop) bodies.join(triangleOf(loop[0]), triangleOf(h));
    for (const h of loop.slice(1, -1)) {
      triangles.set([corners[loop[0]], corners[nextInTriangle(h)], corners[h]], 3 * fan);
      bodies.join(triangleOf(h), fan++);
    }
  }
  const margins = arena.filled(Float64Array, count);
  for (let t = 0; t < count; t++)
    margins[bodies.find(t)] += (t < triangleCount ? MOST_OPEN : -1) * doubledArea(positions, triangles, t);
  const isSolid = arena.take(Uint8Array, count);
  for (let t = 0; t < count; t++) isSolid[t] = Number(margins[bodies.find(t)] >= 0);
  return { triangles, isSolid };
}

class Jury {
  private samples = 0;
  /** Round the bodies without a clear inside, and round those with one. */
  private readonly windings = [0, 0];
  private readonly constructions: Constructions;
  private readonly walk: WindingWalk;

  constructor(
    positions: Float64Array,
    { triangles, isSolid }: Closed,
    private readonly arena: Arena,
  ) {
    this.constructions = new Constructions(positions, triangles);
    this.walk = new WindingWalk(this.constructions, treeOf(positions, triangles, arena), (t, turns) => {
      this.windings[isSolid[t]] += turns;
    });
  }

  /** For each list of faces, whether most have a negative winding number in front. Null at the limit of work. */
  verdicts(lists: readonly number[][]): boolean[] | null {
    const { positions, triangles } = this.constructions;
    const faces = lists.flat();
    const owners = lists.flatMap((list, owner) => list.map(() => owner));
    const middleOf = (i: number, axis: number): number =>
      [0, 1, 2].reduce((sum, k) => sum + positions[3 * triangles[3 * faces[i] + k] + axis] / 3, 0);
    const votes = lists.map(() => 0);
    const voteOfFace = new Map<number, number>();
    for (const i of tourOf(faces.length, middleOf, this.arena)) {
      if (this.walk.tests + WORK_OF_A_SAMPLE * this.samples > MOST_WORK) return null;
      if (2 * Math.abs(votes[owners[i]]) > lists[owners[i]].length) continue;
      const vote = voteOfFace.get(faces[i]) ?? (this.isNegativeBefore(faces[i]) ? 1 : -1);
      voteOfFace.set(faces[i], vote);
      votes[owners[i]] += vote;
    }
    return votes.map((sum) => sum > 0);
  }

  /** A wide open body, such as a tunnel, can make a cavity of what it holds, but cannot turn it inside out. */
  private isNegativeBefore(t: number): boolean {
    const { constructions, windings } = this;
    const [a, b, c] = constructions.triangles.subarray(3 * t, 3 * t + 3);
    const facing = facingOf(constructions.positions, a, b, c);
    if (facing === NO_AREA) return false;
    const [p, q, r] = [a, b, c].map((vertex) => constructions.vertex(vertex));
    this.walk.moveTo(centroidOf([...p, 1n], [...q, 1n], [...r, 1n]), axisOf(facing), signOfFacing(facing) > 0 ? 1 : -1);
    this.samples++;
    return windings[1] < 0 && windings[0] + windings[1] < 0;
  }
}

/** Faces at even steps of area. */
function samplesOf(draft: Draft, sheet: Int32Array): number[] {
  const step = (2 * areaOfSheet(draft, sheet)) / SAMPLES;
  const samples: number[] = [];
  let passed = step / 2;
  for (const t of sheet) {
    passed += doubledArea(draft.positions, draft.corners, t);
    while (samples.length < SAMPLES && passed >= step * (samples.length + 1)) samples.push(t);
  }
  return samples;
}

export interface InsideOut {
  sheets: Int32Array[];
  /** False if the smallest sheets were left untested. */
  complete: boolean;
}

/** `loops` are the draft's leaks, and `isTouched` tells the triangles that meet others. */
export function insideOutSheets(
  draft: Draft,
  loops: readonly number[][],
  isTouched: (triangle: number) => boolean,
  context: Context,
): InsideOut {
  const closed = closedByFans(draft, loops);
  const judged = sheetsOf(draft).members.filter((sheet) => closed.isSolid[sheet[0]] && !isCancelled(draft, sheet[0]));
  const sheets: Int32Array[] = [];
  if (judged.length === 0) return { sheets, complete: true };
  const jury = new Jury(draft.positions, closed, context.arena);
  judged.sort((a, b) => b.length - a.length);
  for (let start = 0, end = FIRST_TOUR; start < judged.length; start = end, end *= 4) {
    const batch = judged.slice(start, end);
    // A fan may cross the faces near its hole.
    const verdicts = jury.verdicts(
      batch.map((sheet) => (loops.length > 0 || sheet.some(isTouched) ? samplesOf(draft, sheet) : [sheet[0]])),
    );
    if (!verdicts) return { sheets, complete: false };
    for (const [i, sheet] of batch.entries()) if (verdicts[i]) sheets.push(sheet);
  }
  return { sheets, complete: true };
}
