/** Joining the two sides of a seam. Only vertices and edges on leaks take part. */
import { collinear } from '../exact/orientation';
import { nextInTriangle } from '../mesh/edge-rings';
import { distanceBetween, projectOnEdge } from '../mesh/measures';
import { mapAxes } from '../mesh/surface-mesh';
import { sequence } from '../runtime/buckets';
import { type Context, singleThreadContext } from '../runtime/context';
import { buildForest, forEachInBox } from '../search/box-tree';
import type { Draft } from './draft';

/** Visits the leaks' vertices in the box round two vertices, widened by the distance. */
type NearbySearch = (a: number, b: number, visit: (vertex: number) => void) => void;

function leakVertices({ leaks, corners }: Draft): number[] {
  return [...new Set(leaks.map(({ halfEdge }) => corners[halfEdge]))].sort((a, b) => a - b);
}

function nearbySearch({ positions }: Draft, vertices: number[], distance: number, { arena }: Context): NearbySearch {
  const triangles = Int32Array.from(vertices.flatMap((vertex) => [vertex, vertex, vertex]));
  const origin = mapAxes((axis) => positions[3 * vertices[0] + axis]);
  const starts = Int32Array.of(0, vertices.length);
  const forest = buildForest(
    { positions, triangles, origin, margin: 0 },
    sequence(vertices.length, arena),
    starts,
    singleThreadContext(arena),
  );
  return (a, b, visit) => {
    const low = mapAxes((axis) => Math.min(positions[3 * a + axis], positions[3 * b + axis]) - distance);
    const high = mapAxes((axis) => Math.max(positions[3 * a + axis], positions[3 * b + axis]) + distance);
    forEachInBox(forest, low, high, (item) => visit(vertices[item]));
  };
}

/** Each vertex joins the first one within the distance that stayed put, so none moves further than that. */
export function stitchVertices(draft: Draft, distance: number, context: Context): void {
  if (draft.leaks.length === 0) return;
  const { positions, corners, sources } = draft;
  const vertices = leakVertices(draft);
  const search = nearbySearch(draft, vertices, distance, context);
  const joined = new Map<number, number>();
  for (const vertex of vertices) {
    if (joined.has(vertex)) continue;
    search(vertex, vertex, (other) => {
      if (other <= vertex || joined.has(other) || distanceBetween(positions, vertex, other) > distance) return;
      joined.set(other, vertex);
      draft.note('stitched-vertices', 1, vertex);
    });
  }
  if (joined.size === 0) return;
  const corner = (h: number): number => joined.get(corners[h]) ?? corners[h];
  draft.rewrite((add) => {
    for (let t = 0; 3 * t < corners.length; t++) add(corner(3 * t), corner(3 * t + 1), corner(3 * t + 2), sources[t]);
  });
}

/** Splits edges at the vertices within the distance of them. With distance 0 that is exact, and the shape stays. */
export function stitchEdges(draft: Draft, distance: number, context: Context): void {
  if (draft.leaks.length === 0) return;
  const { corners, rings, sources } = draft;
  const search = nearbySearch(draft, leakVertices(draft), distance, context);
  const stops = new Map<number, number[]>();
  for (const { halfEdge } of draft.leaks) {
    const along = stopsAlong(draft.positions, corners[halfEdge], corners[nextInTriangle(halfEdge)], distance, search);
    if (along.length === 0) continue;
    draft.note('stitched-edges', 1, along[0]);
    for (let h = halfEdge; !stops.has(h); h = rings[h])
      stops.set(h, corners[h] === corners[halfEdge] ? along : along.toReversed());
  }
  if (stops.size === 0) return;
  draft.rewrite((add) => {
    for (let t = 0; 3 * t < corners.length; t++) {
      const sides = mapAxes((k) => [corners[3 * t + k], ...(stops.get(3 * t + k) ?? [])]);
      splitAtStops(sides, (a, b, c) => add(a, b, c, sources[t]));
    }
  });
}

function stopsAlong(p: Float64Array, from: number, to: number, distance: number, search: NearbySearch): number[] {
  const spans = mapAxes((axis) => Math.abs(p[3 * to + axis] - p[3 * from + axis]));
  const axis = spans.indexOf(Math.max(...spans));
  const direction = Math.sign(p[3 * to + axis] - p[3 * from + axis]);
  const order = (a: number, b: number): number => direction * (p[3 * a + axis] - p[3 * b + axis]);
  const stops: number[] = [];
  search(from, to, (vertex) => {
    if (order(from, vertex) >= 0 || order(vertex, to) >= 0) return;
    if (collinear(p, from, to, vertex) || projectOnEdge(p, from, to, vertex).distance < distance) stops.push(vertex);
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
