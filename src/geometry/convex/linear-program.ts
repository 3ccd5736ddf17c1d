/** Seidel's linear program (1991), exact and in expected linear time. Every candidate is the meet of three planes. */
import type { HalfSpaces } from '../exact/half-spaces';
import { meetInPoint, PlanePoints } from '../exact/plane-points';
import type { Arena } from '../runtime/arena';
import { shuffled } from './shuffle';

const CANDIDATE = 0;

/** By the number of planes that are held fixed, the axes that may complete them to a point, best first. */
// biome-ignore format: one count a line
const FREE_AXES = [
  [[0, 1, 2]],
  [[0, 1], [0, 2], [1, 2]],
  [[0], [1], [2]],
  [[]],
];

/**
 * The objective is the distance from the box's low side in x, then in y, then in z. That has one minimum on any
 * convex set, so the box never acts as a constraint, and no conflict leans on it.
 */
function startOn(points: PlanePoints, fixed: number[]): boolean {
  for (const axes of FREE_AXES[fixed.length] ?? []) {
    const [p, q, r] = [...fixed, ...axes.map((axis) => points.spaces.boxSide(axis, false))];
    if (!meetInPoint(points.spaces, p, q, r)) continue;
    points.set(CANDIDATE, p, q, r);
    return true;
  }
  return false;
}

function nextViolated(points: PlanePoints, order: Int32Array, from: number, count: number): number {
  let i = from;
  while (i < count && points.side(CANDIDATE, order[i]) <= 0) i++;
  return i;
}

/**
 * Moves the candidate into the first `count` half-spaces, on the `fixed` planes, and returns null; or returns a
 * conflict. Each fixed plane was violated by a point that met all the later ones, so if the half-spaces of a failed
 * list had a common point, the segments to those points would give one on the planes too. At most five calls deep.
 */
function solve(points: PlanePoints, order: Int32Array, count: number, fixed: number[]): number[] | null {
  if (!startOn(points, fixed)) return fixed;
  for (let i = nextViolated(points, order, 0, count); i < count; i = nextViolated(points, order, i + 1, count)) {
    const conflict = solve(points, order, i, [...fixed, order[i]]);
    if (conflict !== null) return conflict;
  }
  return null;
}

function withoutBystanders(points: PlanePoints, conflict: number[]): number[] {
  for (const plane of conflict) {
    const others = Int32Array.from(conflict.filter((other) => other !== plane));
    const smaller = solve(points, others, others.length, []);
    if (smaller !== null) return withoutBystanders(points, smaller);
  }
  return conflict;
}

/**
 * Null if the half-spaces have a common point, in the box or not. Otherwise two to four of them that have none, and
 * of which none can be left out.
 */
export function findConflict(spaces: HalfSpaces, arena: Arena): number[] | null {
  return arena.scope(() => {
    const points = new PlanePoints(spaces, 1, false, arena);
    const conflict = solve(points, shuffled(spaces.count, arena), spaces.count, []);
    return conflict && withoutBystanders(points, conflict);
  });
}
