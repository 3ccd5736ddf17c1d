/** Joins the outlines of a flat face with holes into one, which runs there and back along a bridge to each hole. */
import { orient2d } from '../exact/orientation';
import type { View } from '../mesh/clip-ears';
import { distanceBetween } from '../mesh/measures';

/** Whether a loop winds round a vertex in the view. */
export function encloses(p: Float64Array, loop: readonly number[], vertex: number, { u, v }: View): boolean {
  let winding = 0;
  for (let i = 0, from = loop[loop.length - 1]; i < loop.length; from = loop[i++]) {
    const upwards = p[3 * from + v] <= p[3 * vertex + v];
    if (upwards === p[3 * loop[i] + v] <= p[3 * vertex + v]) continue;
    const side = orient2d(p, from, loop[i], vertex, u, v);
    if (side === (upwards ? 1 : -1)) winding += side;
  }
  return winding !== 0;
}

/** Undefined if some hole cannot be reached. Holes go from right to left, so that none is in a bridge's way. */
export function bridged(p: Float64Array, outer: number[], holes: number[][], view: View): number[] | undefined {
  const across = (vertex: number): number => p[3 * vertex + view.u];
  const fromRight = holes.map((hole) => {
    const first = hole.reduce((best, vertex, i) => (across(vertex) > across(hole[best]) ? i : best), 0);
    return [...hole.slice(first), ...hole.slice(0, first + 1)];
  });
  let loop = outer;
  for (const hole of fromRight.sort((a, b) => across(b[0]) - across(a[0]))) {
    const end = nearestInSight(p, loop, hole[0], view);
    if (end < 0) return undefined;
    loop = loop.slice(0, end + 1).concat(hole, loop.slice(end));
  }
  return loop;
}

/** The place in the loop of the nearest vertex to the right of `start` that it can see, or −1. */
function nearestInSight(p: Float64Array, loop: readonly number[], start: number, { u, v }: View): number {
  const side = (a: number, b: number, c: number): number => orient2d(p, a, b, c, u, v);
  const after = (i: number): number => loop[(i + 1) % loop.length];
  const opensTowards = (i: number): boolean => {
    const before = loop[(i + loop.length - 1) % loop.length];
    const [first, second] = [side(before, loop[i], start) > 0, side(loop[i], after(i), start) > 0];
    return side(before, loop[i], after(i)) > 0 ? first && second : first || second;
  };
  const blocks = (a: number, b: number, end: number): boolean =>
    a !== end && b !== end && side(start, end, a) !== side(start, end, b) && side(a, b, start) * side(a, b, end) < 0;
  const distances = loop.map((end) => (p[3 * end + u] > p[3 * start + u] ? distanceBetween(p, start, end) : Infinity));
  for (;;) {
    const i = distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
    if (distances[i] === Infinity) return -1;
    if (opensTowards(i) && !loop.some((a, k) => blocks(a, after(k), loop[i]))) return i;
    distances[i] = Infinity;
  }
}
