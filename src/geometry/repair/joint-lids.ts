/** Holes with several rims: a missing face that had holes of its own, and a missing band round a body. */
import { distanceBetween } from '../mesh/measures';
import type { Vec3 } from '../mesh/surface-mesh';
import { cross, dot, lengthOf, normalOfLoop, offset, plus, unit } from '../mesh/vectors';
import type { Arena } from '../runtime/arena';
import { bridged, encloses } from './bridges';
import { addFlatLid, type Filling, viewOf } from './lids';
import { NearbyVertices } from './nearby';
import type { Outline } from './outlines';

const SAMPLES = 16;
/** Cosines: of the rims of one hole, and of a lid that lies back on the faces beside it. */
const OPPOSED = -0.8;
const FOLDED = -0.7;

interface Rim extends Outline {
  area: number;
  normal: Vec3;
  closed: boolean;
}

/** From the middle of an edge of one rim to the nearest point of another. */
interface Sample {
  edge: number;
  step: Vec3;
}

function mean<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + value(item), 0) / items.length;
}

function edgeOf(p: Float64Array, { vertices }: Outline, i: number): Vec3 {
  return offset(p, vertices[i], vertices[(i + 1) % vertices.length]);
}

function spacedEdges({ vertices }: Outline): number[] {
  const count = Math.min(SAMPLES, vertices.length);
  return Array.from({ length: count }, (_, k) => Math.floor((k * vertices.length) / count));
}

function samplesBetween(p: Float64Array, from: Outline, to: Outline): Sample[] {
  return spacedEdges(from).map((edge) => {
    const along = edgeOf(p, from, edge);
    let step: Vec3 = [Infinity, 0, 0];
    to.vertices.forEach((vertex, i) => {
      const start = plus(offset(p, from.vertices[edge], vertex), along, -0.5);
      const side = edgeOf(p, to, i);
      const nearest = plus(start, side, Math.min(1, Math.max(0, -dot(start, side) / dot(side, side))));
      if (dot(nearest, nearest) < dot(step, step)) step = nearest;
    });
    return { edge, step };
  });
}

/** Closes the outlines that belong together, and returns how many holes those were. */
export function addJointLids(filling: Filling, outlines: readonly Outline[], arena: Arena): number {
  if (outlines.length < 2) return 0;
  const p = filling.positions;
  const rims = outlines.map((outline): Rim => {
    const normal = normalOfLoop(p, outline.vertices);
    return { ...outline, area: lengthOf(normal) / 2, normal: unit(normal), closed: false };
  });
  rims.sort((a, b) => b.area - a.area);
  const nearby = new NearbyVertices(
    p,
    rims.map(({ vertices }) => vertices[0]),
    arena,
  );
  let count = 0;
  // Rings would pass across a slit in a tube too, and cut the tube in two.
  for (const close of [addBand, addRing]) {
    rims.forEach((rim, i) => {
      if (rim.closed) return;
      const smaller: number[] = [];
      nearby.visit(rim.vertices, Math.sqrt(rim.area) / 2, (k) => {
        if (k > i && !rims[k].closed && dot(rim.normal, rims[k].normal) < OPPOSED) smaller.push(k);
      });
      const partners = close(
        filling,
        rim,
        smaller.sort((a, b) => a - b).map((k) => rims[k]),
      );
      if (partners.length === 0) return;
      for (const closed of [rim, ...partners]) closed.closed = true;
      count++;
    });
  }
  return count;
}

/** Fills between a rim and the candidates that lie level within it, and returns those. */
function addRing(filling: Filling, outer: Rim, candidates: readonly Rim[]): Rim[] {
  const p = filling.positions;
  const view = viewOf(outer.normal);
  const inner: Rim[] = [];
  for (const rim of candidates) {
    // Otherwise it is a hole in the far side of a thin wall.
    if (mean(rim.beyond, (normal) => dot(normal, outer.normal)) < FOLDED) continue;
    if (!spacedEdges(rim).every((i) => encloses(p, outer.vertices, rim.vertices[i], view))) continue;
    if (inner.some(({ vertices }) => encloses(p, vertices, rim.vertices[0], view))) continue;
    const samples = samplesBetween(p, rim, outer);
    const height = mean(samples, ({ step }) => Math.abs(dot(step, outer.normal)));
    if (2 * height <= mean(samples, ({ step }) => lengthOf(step))) inner.push(rim);
  }
  const loop =
    inner.length > 0 &&
    bridged(
      p,
      outer.vertices,
      inner.map(({ vertices }) => vertices),
      view,
    );
  return loop && addFlatLid(filling, loop, view) ? inner : [];
}

/** Joins a rim to the nearest candidate, if that carries the surface on and takes less area than two lids. */
function addBand(filling: Filling, rim: Rim, candidates: readonly Rim[]): Rim[] {
  const p = filling.positions;
  let best: Rim | undefined;
  let least = Infinity;
  for (const other of candidates) {
    if (4 * other.area < rim.area) break;
    const area = (bandArea(p, rim, other) + bandArea(p, other, rim)) / 2;
    if (area < Math.min(least, rim.area + other.area)) [best, least] = [other, area];
  }
  if (!best) return [];
  zip(filling, rim.vertices, best.vertices.toReversed());
  return [best];
}

/** An estimate; infinite if the band would leave the first rim at a sharp angle to the faces there. */
function bandArea(p: Float64Array, from: Rim, to: Rim): number {
  const samples = samplesBetween(p, from, to);
  const smoothness = mean(samples, ({ edge, step }) =>
    dot(unit(cross(edgeOf(p, from, edge), step)), from.beyond[edge]),
  );
  if (!(smoothness > 0.5)) return Infinity;
  const perimeter = from.vertices.reduce((sum, _, i) => sum + lengthOf(edgeOf(p, from, i)), 0);
  return perimeter * mean(samples, ({ step }) => lengthOf(step));
}

/** Walks along two loops that run the same way, always adding the shorter rung. */
function zip({ positions: p, lids }: Filling, left: readonly number[], right: readonly number[]): void {
  const gaps = right.map((vertex) => distanceBetween(p, left[0], vertex));
  const start = gaps.reduce((best, gap, k) => (gap < gaps[best] ? k : best), 0);
  const onLeft = (i: number): number => left[i % left.length];
  const onRight = (j: number): number => right[(start + j) % right.length];
  for (let i = 0, j = 0; i < left.length || j < right.length; ) {
    const byLeft = i < left.length ? distanceBetween(p, onLeft(i + 1), onRight(j)) : Infinity;
    const byRight = j < right.length ? distanceBetween(p, onLeft(i), onRight(j + 1)) : Infinity;
    if (byLeft <= byRight) lids.push3(onLeft(i), onLeft(++i), onRight(j));
    else lids.push3(onRight(j + 1), onRight(j++), onLeft(i));
  }
}
