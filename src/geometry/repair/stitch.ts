/** Joining the two sides of a seam. Only vertices and edges on leaks take part. */
import { collinear } from '../exact/orientation';
import { nextInTriangle, triangleOf } from '../mesh/edge-rings';
import { distanceBetween, projectOnEdge } from '../mesh/measures';
import { mapAxes } from '../mesh/surface-mesh';
import { UnionFind } from '../runtime/union-find';
import type { Draft } from './draft';
import { NearbyVertices } from './nearby';

/** As shares of a mesh's longest side. The first covers some float32 roundings, or six printed digits. */
const NARROW_GAP = 1e-6;
const CRACKS = [4e-6, 1.6e-5, 6e-5, 2.5e-4, 1e-3, 3e-3, 1e-2];
/** Wider gaps are stitched only where cracks are the rule: for example, if the quorum of open vertices would join. */
const WIDE_CRACK = 1e-3;
const QUORUM = 1 / 3;
/** A gap looks like a crack if the open edges beside it are this many times as long as it is wide. */
const SLENDERNESS = 4;
/** Within one connected part it is more often a hole where thin faces are missing. */
const SLENDERNESS_WITHIN = 200;
/** Gaps within this factor of each other have one cause. */
const ALIKE = 8;
/** A lid closes a hole of up to this many edges as well as a stitch would, and moves nothing. */
const SMALL_HOLE = 12;

interface Step {
  width: number;
  /** Not only those that look like cracks. */
  anyGap?: boolean;
  /** Nothing is done unless this share of the vertices on leaks would move. */
  quorum?: number;
}

/** What is known of each vertex from earlier steps. */
interface History {
  /** A bound on how far those that it stands for have come. */
  moves: Float64Array;
  /** What was connected before cracks of the present width were stitched. */
  parts: UnionFind;
}

function partsOf({ positions, corners }: Draft): UnionFind {
  const parts = new UnionFind(new Int32Array(positions.length / 3));
  for (let h = 0; h < corners.length; h++) if (h % 3 > 0) parts.join(corners[h - 1], corners[h]);
  return parts;
}

/** The vertices on leaks, and what tells a crack between them from fine detail. It lies in the arena. */
class Rims {
  /** Rising. */
  readonly vertices: number[] = [];
  readonly nearby: NearbyVertices;
  private readonly longest: Float64Array;
  private readonly onward: Int32Array;
  private readonly holes: UnionFind;
  private readonly holeSizes: Int32Array;

  constructor({ positions, corners, leaks, arena }: Draft) {
    const count = positions.length / 3;
    this.longest = arena.filled(Float64Array, count);
    this.onward = arena.filled(Int32Array, count, -1);
    this.holes = new UnionFind(arena.take(Int32Array, count));
    this.holeSizes = arena.filled(Int32Array, count);
    for (const { halfEdge } of leaks) {
      const from = corners[halfEdge];
      const to = corners[nextInTriangle(halfEdge)];
      const length = distanceBetween(positions, from, to);
      this.longest[from] = Math.max(this.longest[from], length);
      this.longest[to] = Math.max(this.longest[to], length);
      this.onward[from] = to;
      this.holes.join(from, to);
    }
    for (const { halfEdge } of leaks) this.holeSizes[this.holes.find(corners[halfEdge])]++;
    for (let vertex = 0; vertex < count; vertex++) if (this.onward[vertex] >= 0) this.vertices.push(vertex);
    this.nearby = new NearbyVertices(positions, this.vertices, arena);
  }

  /** Whether a gap between two vertices looks like a crack. */
  isCrack(a: number, b: number, gap: number, { moves, parts }: History): boolean {
    const length = Math.min(this.longest[a], this.longest[b]);
    if (SLENDERNESS * gap > length) return false;
    if (parts.find(a) !== parts.find(b) || gap < ALIKE * (moves[a] + moves[b])) return true;
    if (SLENDERNESS_WITHIN * gap > length) return false;
    if (this.onward[a] === b || this.onward[b] === a) return false;
    const hole = this.holes.find(a);
    return hole !== this.holes.find(b) || this.holeSizes[hole] > SMALL_HOLE;
  }
}

/**
 * Stitches every gap up to `distance`. Without one, it stitches narrow gaps, and wider ones that look like cracks. The
 * narrowest go first, so that a vertex finds its own counterpart before a neighbour's. Returns a bound on how far a
 * vertex moved. Lengths are in the draft's units.
 */
export function stitchCracks(draft: Draft, size: number, distance?: number): number {
  if (draft.leaks.length === 0) return distance ?? NARROW_GAP * size;
  const history = { moves: new Float64Array(draft.positions.length / 3), parts: partsOf(draft) };
  const join = (step: Step): boolean =>
    draft.leaks.length > 0 && draft.arena.scope(() => stitchVertices(draft, step, history));
  const narrow = Math.min(NARROW_GAP * size, distance ?? Infinity);
  let used = narrow;
  join({ width: narrow, anyGap: true });
  let isCracked = false;
  for (const share of CRACKS) {
    const width = share * size;
    if (width >= (distance ?? Infinity)) break;
    const before = draft.leaks.length;
    const needsProof = distance === undefined && share > WIDE_CRACK && !isCracked;
    if (join({ width, quorum: needsProof ? QUORUM : 0 })) used = width;
    // After a step that closed next to nothing, what the earlier ones joined counts as one part.
    if (draft.leaks.length > 0.98 * before && !isCracked) history.parts = partsOf(draft);
    // Most faces are apart, or this step closed a fair part of what was open.
    isCracked = draft.leaks.length >= draft.triangleCount || draft.leaks.length < 0.8 * before;
  }
  if (distance !== undefined && distance > narrow) {
    join({ width: distance });
    join({ width: distance, anyGap: true });
  }
  // Until all vertices have found each other, one that seems to lie on an edge may belong at its end.
  stitchEdges(draft, narrow);
  if (distance !== undefined && distance > narrow) stitchEdges(draft, distance);
  return distance ?? used;
}

/** Each vertex joins the first that stays put. */
function stitchVertices(draft: Draft, { width, anyGap, quorum = 0 }: Step, history: History): boolean {
  const { positions, corners, sources } = draft;
  const rims = new Rims(draft);
  const moves = history.moves.slice();
  const joined = draft.arena.filled(Int32Array, moves.length, -1);
  let count = 0;
  for (const vertex of rims.vertices) {
    if (joined[vertex] >= 0) continue;
    rims.nearby.visit([vertex], width, (index) => {
      const other = rims.vertices[index];
      if (other <= vertex || joined[other] >= 0) return;
      const gap = distanceBetween(positions, vertex, other);
      if (gap + moves[other] > width) return;
      if (!anyGap && !rims.isCrack(vertex, other, gap, history)) return;
      joined[other] = vertex;
      moves[vertex] = Math.max(moves[vertex], gap + moves[other]);
      count++;
    });
  }
  if (count === 0 || count < quorum * rims.vertices.length) return false;
  history.moves = moves;
  draft.note('stitched-vertices', count, joined.find((target) => target >= 0) as number);
  const corner = (h: number): number => (joined[corners[h]] < 0 ? corners[h] : joined[corners[h]]);
  draft.rewrite((add) => {
    for (let t = 0; 3 * t < corners.length; t++) add(corner(3 * t), corner(3 * t + 1), corner(3 * t + 2), sources[t]);
  });
  return true;
}

/** Splits open edges at the vertices within the distance of them. With distance 0 that is exact, and the shape stays. */
export function stitchEdges(draft: Draft, distance: number): void {
  if (draft.leaks.length > 0) draft.arena.scope(() => splitEdges(draft, distance));
}

function splitEdges(draft: Draft, distance: number): void {
  const { corners, rings, sources } = draft;
  const rims = new Rims(draft);
  const stops = new Map<number, number[]>();
  const hasStops = draft.arena.filled(Uint8Array, draft.triangleCount);
  for (const { halfEdge } of draft.leaks) {
    const along = stopsAlong(draft.positions, corners[halfEdge], corners[nextInTriangle(halfEdge)], distance, rims);
    if (along.length === 0) continue;
    draft.note(distance > 0 ? 'stitched-edges' : 't-junctions', 1, along[0]);
    for (let h = halfEdge; !stops.has(h); h = rings[h]) {
      stops.set(h, corners[h] === corners[halfEdge] ? along : along.toReversed());
      hasStops[triangleOf(h)] = 1;
    }
  }
  if (stops.size === 0) return;
  draft.rewrite((add) => {
    for (let t = 0; t < hasStops.length; t++) {
      if (hasStops[t]) {
        const sides = mapAxes((k) => [corners[3 * t + k], ...(stops.get(3 * t + k) ?? [])]);
        splitAtStops(sides, (a, b, c) => add(a, b, c, sources[t]));
      } else add(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2], sources[t]);
    }
  });
}

function stopsAlong(p: Float64Array, from: number, to: number, distance: number, rims: Rims): number[] {
  const spans = mapAxes((axis) => Math.abs(p[3 * to + axis] - p[3 * from + axis]));
  const axis = spans.indexOf(Math.max(...spans));
  const direction = Math.sign(p[3 * to + axis] - p[3 * from + axis]);
  const order = (a: number, b: number): number => direction * (p[3 * a + axis] - p[3 * b + axis]);
  const isStop = (vertex: number): boolean =>
    distance === 0 ? collinear(p, from, to, vertex) : projectOnEdge(p, from, to, vertex).distance <= distance;
  const stops: number[] = [];
  rims.nearby.visit([from, to], distance, (index) => {
    const vertex = rims.vertices[index];
    if (order(from, vertex) < 0 && order(vertex, to) < 0 && isStop(vertex)) stops.push(vertex);
  });
  return stops.sort((a, b) => order(a, b) || a - b);
}

/** A triangle's sides, each as its first corner and then the stops on it. */
type Outline = [number[], number[], number[]];

function splitAtStops([first, second, third]: Outline, add: (a: number, b: number, c: number) => void): void {
  if (first.length === 1) {
    if (second.length + third.length === 2) add(first[0], second[0], third[0]);
    else splitAtStops([second, third, first], add);
    return;
  }
  first.forEach((start, i) => {
    splitAtStops([[start], i + 1 < first.length ? [first[i + 1]] : second, i === 0 ? third : [third[0]]], add);
  });
}
