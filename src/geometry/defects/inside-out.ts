/**
 * A sheet is inside out if the winding number in front of it is negative. In front of a cavity it is 0. Exact rays find
 * it, on a surface whose holes are closed by fans.
 */
import { Constructions } from '../exact/constructions';
import { AxisRay, centroidOf } from '../exact/ray';
import { axisOf, facingOf, NO_AREA, signOfFacing } from '../exact/triangle-sides';
import { nextInTriangle, triangleOf } from '../mesh/edge-rings';
import { doubledArea } from '../mesh/measures';
import type { Vec3 } from '../mesh/surface-mesh';
import type { Draft } from '../repair/draft';
import { isCancelled } from '../repair/repeated-faces';
import { areaOfSheet, sheetsOf } from '../repair/sheets';
import { sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { UnionFind } from '../runtime/union-find';
import { buildForest, type Forest, forEachInBox } from '../search/box-tree';

/** A body whose holes make up more than this share of its area has no clear inside. */
const MOST_OPEN = 0.1;
/** A sheet that crosses others has several winding numbers in front of it, and goes by most of these many faces. */
const SAMPLES = 15;
/** Counted in triangles that rays are tested against. */
const MOST_WORK = 30_000_000;
const WORK_OF_A_RAY = 150;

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

class Rays {
  work = 0;
  private readonly constructions: Constructions;
  private readonly forest: Forest;

  constructor(
    private readonly positions: Float64Array,
    private readonly closed: Closed,
    context: Context,
  ) {
    const { triangles, isSolid } = closed;
    const items = sequence(isSolid.length, context.arena);
    this.constructions = new Constructions(positions, triangles);
    this.forest = buildForest({ positions, triangles, margin: 0 }, items, Int32Array.of(0, items.length), context);
  }

  /** A wide open body, such as a tunnel, can make a cavity of what it holds, but cannot turn it inside out. */
  isNegativeBefore(t: number): boolean {
    const { triangles, isSolid } = this.closed;
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const facing = facingOf(this.positions, a, b, c);
    if (facing === NO_AREA) return false;
    const [p, q, r] = [a, b, c].map((vertex) => this.constructions.vertex(vertex));
    const ray = new AxisRay(this.constructions, centroidOf([...p, 1n], [...q, 1n], [...r, 1n]), axisOf(facing));
    const far: Vec3 = [...ray.start];
    far[axisOf(facing)] = Number.POSITIVE_INFINITY;
    const fromBehind = signOfFacing(facing) < 0;
    const windings = [0, 0];
    this.work += WORK_OF_A_RAY;
    forEachInBox(this.forest, ray.start, far, (u) => {
      windings[isSolid[u]] += ray.crossing(u, fromBehind);
      this.work++;
    });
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
  const rays = new Rays(draft.positions, closed, context);
  for (const sheet of judged.sort((a, b) => b.length - a.length)) {
    if (rays.work > MOST_WORK) return { sheets, complete: false };
    // A fan may cross the faces near its hole.
    const samples = loops.length > 0 || sheet.some(isTouched) ? samplesOf(draft, sheet) : [sheet[0]];
    let [votes, verdict] = [0, 0];
    for (let i = 0; Math.abs(votes) <= samples.length - i && i < samples.length; i++) {
      if (samples[i] !== samples[i - 1]) verdict = rays.isNegativeBefore(samples[i]) ? 1 : -1;
      votes += verdict;
    }
    if (votes > 0) sheets.push(sheet);
  }
  return { sheets, complete: true };
}
