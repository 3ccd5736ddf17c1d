/** The space under a faceted paraboloid, as a closed mesh a little larger than the solid that it is to cut. */
import { exponentOf } from '../exact/integers';
import type { Bounds, SurfaceMesh, Vec3 } from '../mesh/surface-mesh';
import { Refusal } from '../runtime/problems';
import { heightAt, type LocalView, worldPoint } from './local-view';

/** How far the cutter reaches beyond the solid, in the view's unit. */
const CLEARANCE = 1 / 16;
/** A smaller local coordinate becomes 0, which keeps the range of magnitudes within that of the Boolean. */
const NEGLIGIBLE = 1e-150;
/** As a share of the coordinate, so that doubles tell the nodes apart. */
const FINEST_STEP = 2 ** -46;

/** Nodes with few bits lie exactly on a face with round coordinates, or well off it, and so leave no slivers. */
function roundedStep(step: number): number {
  const grain = 2 ** (exponentOf(step) - 4);
  return Math.round(step / grain) * grain;
}

/** The multiples of a step that cover a range, and one more on each side. */
function multiplesOver(low: number, high: number, count: number): number[] {
  const finest = Math.max(NEGLIGIBLE, FINEST_STEP * Math.abs(low), FINEST_STEP * Math.abs(high));
  const step = roundedStep(Math.max((high - low) / count, finest));
  const first = Math.floor(low / step) - 1;
  return Array.from({ length: Math.ceil(high / step) + 2 - first }, (_, i) => (first + i) * step);
}

/** About `count` strips across the patch; beyond it, as wide as `count` across the solid. */
function nodesAlong(axis: number, patch: Bounds, solid: Bounds, count: number): number[] {
  const coarse = multiplesOver(solid[axis] - CLEARANCE, solid[3 + axis] + CLEARANCE, Math.max(count, 1));
  if (count === 0) return [coarse[0], coarse[coarse.length - 1]];
  const fine = multiplesOver(patch[axis], patch[3 + axis], count);
  return [
    ...new Set([...coarse.filter((x) => x < fine[0]), ...fine, ...coarse.filter((x) => x > fine[fine.length - 1])]),
  ];
}

/** A strip of width w sags by |alpha|·w²/4, so the flatter direction needs fewer, and a straight one none. */
function stripCounts({ alpha, beta }: LocalView, patch: Bounds, segments: number): number[] {
  const bends = [alpha, beta];
  const needs = bends.map((bend, i) => Math.sqrt(Math.abs(bend)) * (patch[3 + i] - patch[i]));
  const most = Math.max(...needs);
  const counts = needs.map((need) => (need < most ? Math.max(Math.ceil((segments * need) / most), 2) : segments));
  return counts.map((count, i) => (bends[i] === 0 ? 0 : count));
}

/**
 * A graph over the xy plane, levelled off at two heights. Left to rise and fall freely, a steep one would reach so far
 * from the solid that turning it would round its shape away.
 */
class LevelledGraph {
  readonly triangles: number[] = [];
  private readonly crossings = new Map<number, number>();
  private readonly nodeCount: number;

  constructor(
    readonly points: Vec3[],
    readonly levels: readonly [low: number, high: number],
  ) {
    this.nodeCount = points.length;
  }

  /** The points of an edge: its start, and where it passes a level. */
  walk(from: number, to: number): number[] {
    const [start, end] = [this.points[from][2], this.points[to][2]];
    const passed = [0, 1].filter((k) => Math.sign(start - this.levels[k]) * Math.sign(end - this.levels[k]) < 0);
    return [from, ...(start < end ? passed : passed.reverse()).map((level) => this.crossing(from, to, level))];
  }

  /** Adds its parts below, between and above the levels, each of which is convex. */
  addTriangle(a: number, b: number, c: number): void {
    const loop = [...this.walk(a, b), ...this.walk(b, c), ...this.walk(c, a)];
    const heights = loop.map((point) => this.points[point][2]);
    const [low, high] = this.levels;
    const parts = [
      Math.min(...heights) < low ? loop.filter((_, i) => heights[i] <= low) : [],
      loop.filter((_, i) => heights[i] >= low && heights[i] <= high),
      Math.max(...heights) > high ? loop.filter((_, i) => heights[i] >= high) : [],
    ];
    for (const part of parts) for (let i = 2; i < part.length; i++) this.triangles.push(part[0], part[i - 1], part[i]);
  }

  private crossing(a: number, b: number, level: number): number {
    const key = 2 * (Math.min(a, b) * this.nodeCount + Math.max(a, b)) + level;
    const known = this.crossings.get(key);
    if (known !== undefined) return known;
    const z = this.levels[level];
    const [near, far] = [this.points[a], this.points[b]].sort((p, q) => Math.abs(p[2] - z) - Math.abs(q[2] - z));
    const share = (z - near[2]) / (far[2] - near[2]);
    this.crossings.set(key, this.points.length);
    return this.points.push([near[0] + share * (far[0] - near[0]), near[1] + share * (far[1] - near[1]), z]) - 1;
  }
}

/** The nodes round a grid, counter-clockwise. */
function rimOf(columns: number, rows: number): number[] {
  const run = (first: number, stride: number, length: number): number[] =>
    Array.from({ length: length - 1 }, (_, i) => first + i * stride);
  return [
    ...run(0, 1, columns),
    ...run(columns - 1, columns, rows),
    ...run(columns * rows - 1, -1, columns),
    ...run(columns * (rows - 1), -columns, rows),
  ];
}

/** Closes a graph with walls down from its rim, and a floor that is a fan round `hub`. */
function addBase({ points, triangles }: LevelledGraph, rim: number[], hub: Vec3): void {
  const centre = points.push(hub) - 1;
  rim.forEach((top, k) => {
    const next = (k + 1) % rim.length;
    const [foot, nextFoot] = [centre + 1 + k, centre + 1 + next];
    points.push([points[top][0], points[top][1], hub[2]]);
    triangles.push(rim[next], top, foot, rim[next], foot, nextFoot, centre, nextFoot, foot);
  });
}

/** The bounds are in local coordinates. A grid's facets are flat, since the height is a sum of two parabolas. */
export function cutterOf(view: LocalView, patch: Bounds, solid: Bounds, segments: number): SurfaceMesh {
  const [xs, ys] = stripCounts(view, patch, segments).map((count, axis) => nodesAlong(axis, patch, solid, count));
  const nodes = ys.flatMap((y) => xs.map((x): Vec3 => [x, y, heightAt(view, x, y)]));
  if (!nodes.every((node) => Number.isFinite(2 * node[2]))) {
    throw new Refusal({
      code: 'too-steep',
      input: 0,
      reason: 'Across this solid the paraboloid rises by more than a double can hold, so it cannot be tessellated.',
      remedy: 'Use smaller coefficients, or take the report alone.',
    });
  }
  const [low, high] = [solid[2] - CLEARANCE, solid[5] + CLEARANCE];
  const graph = new LevelledGraph(nodes, [low, high]);
  for (let row = 1; row < ys.length; row++) {
    for (let node = row * xs.length + 1; node < (row + 1) * xs.length; node++) {
      graph.addTriangle(node - xs.length - 1, node - xs.length, node);
      graph.addTriangle(node - xs.length - 1, node, node - 1);
    }
  }
  const rim = rimOf(xs.length, ys.length).flatMap((node, k, all) => graph.walk(node, all[(k + 1) % all.length]));
  for (const point of graph.points) point[2] = Math.min(Math.max(point[2], low), high);
  addBase(graph, rim, [(solid[0] + solid[3]) / 2, (solid[1] + solid[4]) / 2, low - CLEARANCE]);
  const flushed = (x: number): number => (Math.abs(x) < NEGLIGIBLE ? 0 : x);
  const placed = graph.points.flatMap(([x, y, z]) => worldPoint(view, flushed(x), flushed(y), flushed(z)));
  return { positions: Float64Array.from(placed), triangles: Uint32Array.from(graph.triangles) };
}
