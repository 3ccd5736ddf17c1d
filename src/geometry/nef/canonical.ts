/** Numbers the simplest form by its geometry alone, so that equal sets get equal arrays. */

import { FaceList, type FlatFaces } from '../complex/flat-faces';
import { type ExactPlane, type ExactPoint, sideOfPlane, timesPowerOfTwo } from '../exact/integers';
import { ALL_AXES } from '../exact/point-set';
import { comparePoints, isAt, nearestPoint, type RationalPoints, reduced, scaledPoint } from '../exact/rationals';
import type { Arena } from '../runtime/arena';
import { bucketsOf, sequence } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { farPointOf } from './frame';
import type { Marks } from './marks';
import { type Frame, type NefSet, NO_VOLUME } from './nef-set';
import type { Overlay } from './overlay';
import { NO_FACE, type Simplest, simplestForm } from './simplest';

/** Up to this many items are sorted by insertion. */
const FEW = 16;

/** The box at ±2^size that an overlay was made in. */
export interface FrameAtSize {
  size: number;
  planes: readonly ExactPlane[];
  /** The items on its sides. */
  surface: Marks;
}

/** `marks` count `labels` from 1. */
export function canonicalSet(
  overlay: Overlay,
  marks: Int32Array,
  labels: readonly string[],
  box: FrameAtSize | undefined,
  arena: Arena,
): NefSet {
  const simplest = simplestForm(overlay, marks, arena);
  const { order, frame } = orderedVertices(overlay, simplest.faces, box);
  const vertexOf = arena.take(Int32Array, overlay.points.count);
  for (let vertex = 0; vertex < order.length; vertex++) vertexOf[order[vertex]] = vertex;
  const tails = simplest.faces.tails.map((point) => vertexOf[point]);
  const heads = simplest.faces.heads.map((point) => vertexOf[point]);
  const renumbered = { ...simplest.faces, tails, heads };
  const facets = orderedFacets(renumbered, order.length, arena);
  const { ends, edgeItems } = orderedEdges(renumbered, simplest.edgeOf, order.length, arena);
  const volumes = new VolumeNumbers(simplest);
  const sides = new Int32Array(2 * facets.labels.length).map((_, half) =>
    volumes.of(overlay.sides[2 * facets.labels[half >> 1] + (half & 1)]),
  );
  const marked = (items: Int32Array, first: number): NefSet['vertices'] => ({
    marks: items.map((item) => marks[first + item]),
    hosts: items.map((item) => volumes.of(simplest.hosts[first - overlay.firstEdge + item])),
  });
  const facetMarks = facets.labels.map((face) => marks[overlay.firstFace + face]);
  return withSortedLabels({
    labels: [...labels],
    points: truePoints(overlay, order.subarray(0, order.length - (frame?.points.length ?? 0))),
    ...(frame && { frame }),
    vertices: marked(order, overlay.firstVertex),
    edges: { ends, ...marked(edgeItems, overlay.firstEdge) },
    facets: { starts: facets.starts, tails: facets.tails, heads: facets.heads, marks: facetMarks, sides },
    volumes: Int32Array.from(volumes.numbers.keys(), (cell) => marks[cell]),
  });
}

/** Numbers the volumes as they come up, the outer one first. */
class VolumeNumbers {
  readonly numbers = new Map([[0, 0]]);

  constructor(private readonly simplest: Simplest) {}

  of(cell: number): number {
    if (cell === NO_VOLUME) return NO_VOLUME;
    const volume = this.simplest.volumeOf[cell];
    if (!this.numbers.has(volume)) this.numbers.set(volume, this.numbers.size);
    return this.numbers.get(volume) as number;
  }
}

function truePoint({ points, exponent }: Overlay, point: number): ExactPoint {
  return scaledPoint(points.exact(point), points.constructions.lattice + exponent);
}

function truePoints(overlay: Overlay, chosen: Int32Array): RationalPoints {
  const { points, exponent } = overlay;
  const positions = new Float64Array(3 * chosen.length);
  const exact = Array.from(chosen, (point, vertex) => {
    let isPlain = points.exactAxes(point) === ALL_AXES;
    for (let axis = 0; axis < 3; axis++) {
      const x = timesPowerOfTwo(points.coordinate(point, axis), exponent);
      positions[3 * vertex + axis] = x + 0;
      isPlain &&= timesPowerOfTwo(x, -exponent) === points.coordinate(point, axis);
    }
    if (isPlain) return undefined;
    const own = reduced(truePoint(overlay, point));
    positions.set(nearestPoint(own), 3 * vertex);
    return isAt(own, positions, 3 * vertex) ? undefined : own;
  });
  return exact.some(Boolean) ? { positions, exact } : { positions };
}

function orderedVertices(
  overlay: Overlay,
  { tails, heads }: FlatFaces,
  box?: FrameAtSize,
): { order: Int32Array; frame?: Frame } {
  const { points, firstVertex } = overlay;
  const isUsed = new Uint8Array(points.count);
  for (let at = 0; at < tails.length; at++) isUsed[tails[at]] = isUsed[heads[at]] = 1;
  const near: number[] = [];
  const far: number[] = [];
  for (let point = 0; point < points.count; point++)
    if (isUsed[point]) (box?.surface[firstVertex + point] ? far : near).push(point);
  near.sort((a, b) => points.compare(a, b));
  if (!box) return { order: Int32Array.from(near) };
  const moving = far
    .map((point) => ({ point, at: farPointOf(truePoint(overlay, point), box.size, box.planes) }))
    .sort((a, b) => comparePoints(a.at.drift, b.at.drift) || comparePoints(a.at.base, b.at.base));
  const planes = box.planes.filter((plane) => far.some((point) => sideOfPlane(plane, truePoint(overlay, point)) === 0));
  return {
    order: Int32Array.from(near.concat(moving.map(({ point }) => point))),
    frame: { points: moving.map(({ at }) => at), planes },
  };
}

/** The items by their keys, and those with one key by `compare`. An item with a negative key is left out. */
function sortedBy(
  keys: Int32Array,
  keyCount: number,
  compare: (a: number, b: number) => number,
  arena: Arena,
): Int32Array {
  const { starts, items } = bucketsOf(keys, keyCount, arena);
  for (let key = 0; key < keyCount; key++) sortRange(items, starts[key], starts[key + 1], compare);
  return items;
}

function sortRange(items: Int32Array, start: number, end: number, compare: (a: number, b: number) => number): void {
  if (end - start > FEW) items.subarray(start, end).sort(compare);
  for (let i = start + 1; i < end; i++) {
    const item = items[i];
    let to = i;
    for (; to > start && compare(items[to - 1], item) > 0; to--) items[to] = items[to - 1];
    items[to] = item;
  }
}

function orderedFacets(
  { starts, tails, heads, planes, labels }: FlatFaces,
  vertexCount: number,
  arena: Arena,
): FlatFaces {
  const byEnds = (a: number, b: number): number => tails[a] - tails[b] || heads[a] - heads[b];
  const sorted = sequence(tails.length, arena);
  for (let facet = 0; facet < labels.length; facet++) sortRange(sorted, starts[facet], starts[facet + 1], byEnds);
  // No facet's edges are the first few of another's: both would lie on one side of one edge, in one plane.
  const byEdges = (a: number, b: number): number => {
    let order = 0;
    for (let k = 0; order === 0 && a !== b; k++) order = byEnds(sorted[starts[a] + k], sorted[starts[b] + k]);
    return order;
  };
  const lowest = labels.map((label, facet) => (label === NO_FACE ? -1 : tails[sorted[starts[facet]]]));
  const facets = sortedBy(lowest, vertexCount, byEdges, arena);
  const list = new FaceList();
  for (const facet of facets) {
    for (let i = starts[facet]; i < starts[facet + 1]; i++) list.addEdge(tails[sorted[i]], heads[sorted[i]]);
    list.endFace(planes[facet], labels[facet]);
  }
  return list.view();
}

function orderedEdges(
  { tails, heads }: FlatFaces,
  edgeOf: Int32Array,
  vertexCount: number,
  arena: Arena,
): { ends: Int32Array; edgeItems: Int32Array } {
  const highOf = (at: number): number => Math.max(tails[at], heads[at]);
  const lows = tails.map((tail, at) => (tail === heads[at] ? -1 : Math.min(tail, heads[at])));
  const ends = new IntList();
  const edgeItems = new IntList();
  let last = -1;
  for (const at of sortedBy(lows, vertexCount, (a, b) => highOf(a) - highOf(b), arena)) {
    if (last >= 0 && lows[at] === lows[last] && highOf(at) === highOf(last)) continue;
    last = at;
    ends.push2(lows[at], highOf(at));
    edgeItems.push(edgeOf[at]);
  }
  return { ends: ends.drain(), edgeItems: edgeItems.drain() };
}

/** Drops the labels that nothing has. */
function withSortedLabels(set: NefSet): NefSet {
  if (set.labels.length === 0) return set;
  const lists = [set.vertices.marks, set.edges.marks, set.facets.marks, set.volumes];
  const labels = set.labels.filter((_, k) => lists.some((marks) => marks.includes(k + 1))).sort();
  const renamed = set.labels.map((label) => labels.indexOf(label) + 1);
  for (const marks of lists) marks.set(marks.map((mark) => (mark > 0 ? renamed[mark - 1] : mark)));
  return { ...set, labels };
}
