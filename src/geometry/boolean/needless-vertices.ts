/** A vertex whose faces lie in one plane is inside a flat face, and one with two planes is inside a straight edge. */
import { turnInView } from '../arrangement/contact';
import { triangleOfPlane } from '../arrangement/faces';
import type { Soup } from '../arrangement/soup';
import { ABOVE, axisOf, BELOW, filteredSides, settleSides, signOfFacing } from '../exact/triangle-sides';
import { triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import type { Boundary } from './boundary';

const CORNER = 3;

/** Whether two planes, given as in `Faces`, are one and face the same way. */
export function samePlane(soup: Soup, first: number, second: number): boolean {
  if (first === second) return true;
  const t = triangleOfPlane(first);
  const u = triangleOfPlane(second);
  const { positions, triangles, facings } = soup;
  const agree = turnInView(soup, u, axisOf(facings[t])) === signOfFacing(facings[t]);
  if (agree !== (first < 0 === second < 0)) return false;
  const sides = filteredSides(positions, triangles, t, u, 0);
  return (sides & (ABOVE | BELOW)) === 0 && settleSides(positions, triangles, t, u, sides) === 0;
}

/** Counts the distinct planes at each vertex, up to CORNER. */
class PlaneCounts {
  readonly counts: Uint8Array;
  private readonly planes: Int32Array;

  constructor(
    private readonly soup: Soup,
    vertexCount: number,
    arena: Arena,
  ) {
    this.counts = arena.filled(Uint8Array, vertexCount);
    this.planes = arena.take(Int32Array, 2 * vertexCount);
  }

  add(vertex: number, plane: number): void {
    const { soup, planes } = this;
    const count = this.counts[vertex];
    if (count === CORNER) return;
    if (count > 1 && planes[2 * vertex + 1] === plane) return;
    for (let k = 0; k < count; k++) if (samePlane(soup, planes[2 * vertex + k], plane)) return;
    if (count < 2) planes[2 * vertex + count] = plane;
    this.counts[vertex]++;
  }
}

/**
 * Marks the vertices that can go without a change of shape; null if there are none. Unless `all` is set, these are
 * only the ones that the operation made, or made needless, and never one of an untouched triangle.
 */
export function needlessVertices(
  { soup, points, corners, planes, firstPiece }: Boundary,
  all: boolean,
  arena: Arena,
): Uint8Array | null {
  const first = all ? 0 : 3 * firstPiece;
  if (first === corners.length) return null;
  const after = new PlaneCounts(soup, points.count, arena);
  for (let h = 0; h < first; h++) after.counts[corners[h]] = CORNER;
  for (let h = first; h < corners.length; h++) after.add(corners[h], planes[triangleOf(h)]);
  const marks = after.counts;
  for (let v = 0; v < marks.length; v++) if (marks[v] === CORNER) marks[v] = 0;
  if (!all && marks.subarray(0, points.vertexCount).some(Boolean)) keepThoseOfInput(soup, marks, arena);
  return marks.some(Boolean) ? marks : null;
}

/** `counts` has the planes at each needless vertex. One that had no more in the input was put there on purpose. */
function keepThoseOfInput(soup: Soup, counts: Uint8Array, arena: Arena): void {
  const { triangles } = soup;
  const before = new PlaneCounts(soup, soup.firstFarVertex, arena);
  for (let h = 0; h < triangles.length; h++) if (counts[triangles[h]]) before.add(triangles[h], triangleOf(h));
  for (let v = 0; v < before.counts.length; v++) if (before.counts[v] <= counts[v]) counts[v] = 0;
}
