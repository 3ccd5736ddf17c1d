/** The regions into which some edges divide a plane. The edges meet only in their ends. */
import { orient2d } from '../exact/orientation';
import type { View } from '../mesh/clip-ears';
import { distanceBetween, projectOnEdge } from '../mesh/measures';
import { simpleLoops } from './draft';

export type Edge = readonly [number, number];

export interface Sketch {
  points: number[];
  /** Each has its lower end first. */
  edges: Edge[];
}

export interface Drawing extends Sketch {
  positions: Float64Array;
  view: View;
}

export interface PlaneMap {
  /** Counter-clockwise and simple. The first is the rim of the outside instead. */
  loops: number[][];
  /** The region on the left of an edge. */
  leftOf(tail: number, head: number): number;
}

/** Whether two edges are more than `gap` apart along an axis. */
function areApart(p: Float64Array, a: number, b: number, c: number, d: number, axis: number, gap = 0): boolean {
  return (
    Math.max(p[3 * a + axis], p[3 * b + axis]) + gap < Math.min(p[3 * c + axis], p[3 * d + axis]) ||
    Math.max(p[3 * c + axis], p[3 * d + axis]) + gap < Math.min(p[3 * a + axis], p[3 * b + axis])
  );
}

/** Undefined unless a point is within reach of an edge, between its ends. */
export function placeOnEdge(
  positions: Float64Array,
  a: number,
  b: number,
  point: number,
  reach: number,
): { share: number; distance: number } | undefined {
  if (point === a || point === b) return undefined;
  for (let axis = 0; axis < 3; axis++) if (areApart(positions, a, b, point, point, axis, reach)) return undefined;
  const place = projectOnEdge(positions, a, b, point);
  return place.share > 0 && place.share < 1 && place.distance <= reach ? place : undefined;
}

export function areCrossing({ positions, view: { u, v } }: Drawing, [a, b]: Edge, [c, d]: Edge): boolean {
  if (a === c || a === d || b === c || b === d) return false;
  if (areApart(positions, a, b, c, d, u) || areApart(positions, a, b, c, d, v)) return false;
  const side = (from: number, to: number, point: number): number => orient2d(positions, from, to, point, u, v);
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

/** Visits the edges whose boxes are within `gap` of each other in the view, by a sweep. */
export function forEachNearPair(
  { positions: p, view: { u, v } }: Drawing,
  edges: Edge[],
  gap: number,
  visit: (first: Edge, second: Edge) => void,
): void {
  const sorted = edges
    .map((edge) => ({ edge, low: Math.min(p[3 * edge[0] + u], p[3 * edge[1] + u]) }))
    .sort((a, b) => a.low - b.low);
  sorted.forEach(({ edge }, i) => {
    const high = Math.max(p[3 * edge[0] + u], p[3 * edge[1] + u]) + gap;
    for (let j = i + 1; j < sorted.length && sorted[j].low <= high; j++) {
      const other = sorted[j].edge;
      if (!areApart(p, edge[0], edge[1], other[0], other[1], v, gap)) visit(edge, other);
    }
  });
}

/** Further edges open the holes, and keep `reach` from other points. Undefined if there is no room for them. */
export function planeMapOf(drawing: Drawing, reach: number): PlaneMap | undefined {
  return traced(drawing) ?? traced(bridged(drawing, reach));
}

function comparer({ positions: p, view: { u, v } }: Drawing): (a: number, b: number) => number {
  return (a, b) => p[3 * a + u] - p[3 * b + u] || p[3 * a + v] - p[3 * b + v];
}

function neighboursIn({ points, edges }: Drawing): Map<number, number[]> {
  const neighbours = new Map(points.map((point) => [point, [] as number[]]));
  for (const [a, b] of edges) {
    neighbours.get(a)?.push(b);
    neighbours.get(b)?.push(a);
  }
  return neighbours;
}

/** Once every point has an edge to its left and one to its right, no region has a hole or touches itself. */
function bridged(drawing: Drawing, reach: number): Drawing {
  const { positions, points } = drawing;
  const edges = drawing.edges.slice();
  const neighbours = neighboursIn(drawing);
  const compare = comparer(drawing);
  const isClear = (a: number, b: number): boolean =>
    !edges.some((edge) => areCrossing(drawing, edge, [a, b])) &&
    !points.some((point) => placeOnEdge(positions, a, b, point, reach));
  for (const [point, known] of neighbours) {
    for (const way of [-1, 1]) {
      const isBeyond = (other: number): boolean => way * compare(other, point) > 0;
      if (known.some(isBeyond)) continue;
      const distances = new Map(
        points.filter(isBeyond).map((other) => [other, distanceBetween(positions, point, other)]),
      );
      const other = [...distances].sort((a, b) => a[1] - b[1]).find(([end]) => isClear(point, end))?.[0];
      if (other === undefined) continue;
      edges.push([point, other]);
      known.push(other);
      neighbours.get(other)?.push(point);
    }
  }
  return { ...drawing, edges };
}

/** Undefined unless the drawing is in one piece and its regions are simple. */
function traced(drawing: Drawing): PlaneMap | undefined {
  const { positions, view, points, edges } = drawing;
  const compare = comparer(drawing);
  const neighbours = neighboursIn(drawing);
  for (const [point, around] of neighbours) {
    const half = (other: number): number => +(compare(other, point) < 0);
    around.sort((a, b) => half(a) - half(b) || orient2d(positions, point, b, a, view.u, view.v));
  }
  const reached = new Set([points[0]]);
  for (const point of reached) for (const other of neighbours.get(point) ?? []) reached.add(other);
  if (reached.size < points.length || edges.length === 0) return undefined;
  const regions = new Map(points.map((point) => [point, new Map<number, number>()]));
  const loops: number[][] = [];
  const trace = (from: number, to: number): void => {
    const loop: number[] = [];
    for (let [tail, head] = [from, to]; !regions.get(tail)?.has(head); ) {
      regions.get(tail)?.set(head, loops.length);
      loop.push(tail);
      const around = neighbours.get(head) as number[];
      [tail, head] = [head, around.at(around.indexOf(tail) - 1) as number];
    }
    if (loop.length > 0) loops.push(loop);
  };
  const leftmost = points.reduce((a, b) => (compare(a, b) < 0 ? a : b));
  trace(leftmost, neighbours.get(leftmost)?.at(-1) as number);
  for (const [point, around] of neighbours) for (const other of around) trace(point, other);
  const isSimple = (loop: number[], region: number): boolean =>
    region === 0 || simpleLoops([loop])[0]?.length === loop.length;
  if (points.length - edges.length + loops.length !== 2 || !loops.every(isSimple)) return undefined;
  return { loops, leftOf: (tail, head) => regions.get(tail)?.get(head) as number };
}
