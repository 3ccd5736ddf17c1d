/**
 * The corners of a triangle that is cut by planes normal to the axes. A corner is named by the two lines that meet in
 * it, each an edge of the triangle or the trace of such a plane, so it is known exactly however often it was cut.
 */
import { BIG_INTEGER, fallbacks } from './fallbacks';
import {
  cross,
  dot,
  type ExactPlane,
  integerVertex,
  latticeExponent,
  meetPlanes,
  minus,
  nearestDouble,
  planeThrough,
  toInteger,
} from './integers';
import { nextAxis, normalSign, orient2d, orient3d } from './orientation';

/** Line `EDGE + e` runs from the triangle's vertex e to the next. Lines 0 to 2 lie in a plane normal to that axis. */
export const EDGE = 3;

/** A strictly convex part of a triangle. Line i runs from corner i to the next corner. */
export interface Outline {
  /** The triangle's three vertices, then room for a fourth point. */
  readonly triangle: Float64Array;
  readonly size: number;
  readonly lines: Uint8Array;
  /** For a line in an axis plane, the coordinate of that plane. */
  readonly offsets: Float64Array;
}

const PROBE = 3;

function compare(x: number, y: number): number {
  return x > y ? 1 : x < y ? -1 : 0;
}

/** The sign of a corner's coordinate on `axis`, less `offset`. */
export function sideOfAxisPlane(outline: Outline, corner: number, axis: number, offset: number): number {
  const { triangle: p, lines, offsets } = outline;
  const flat = p[axis] === p[3 + axis] && p[axis] === p[6 + axis];
  if (flat || !Number.isFinite(offset)) return compare(p[axis], offset);
  const before = (corner === 0 ? outline.size : corner) - 1;
  const arriving = lines[before];
  const leaving = lines[corner];
  if (arriving === axis) return compare(offsets[before], offset);
  if (leaving === axis) return compare(offsets[corner], offset);
  if (arriving >= EDGE && leaving >= EDGE) return compare(p[3 * (leaving - EDGE) + axis], offset);

  p[3 * PROBE + axis] = offset;
  if (arriving < EDGE) p[3 * PROBE + arriving] = offsets[before];
  if (leaving < EDGE) p[3 * PROBE + leaving] = offsets[corner];
  // The probe differs from the corner on `axis` alone, so its side of the triangle, or of the edge, tells the answer.
  if (arriving < EDGE && leaving < EDGE) return 0 - orient3d(p, 0, 1, 2, PROBE) * normalSign(p, 0, 1, 2, axis);
  const from = Math.max(arriving, leaving) - EDGE;
  const to = nextAxis(from);
  const across = Math.min(arriving, leaving);
  return 0 - orient2d(p, from, to, PROBE, across, axis) * compare(p[3 * to + across], p[3 * from + across]);
}

/** Writes the correctly rounded offset from `origin` of the point where line `index` meets a second line. */
export function roundMeeting(
  outline: Outline,
  index: number,
  second: { line: number; offset: number },
  origin: Float64Array,
  result: Float64Array,
): void {
  fallbacks[BIG_INTEGER]++;
  const first = { line: outline.lines[index], offset: outline.offsets[index] };
  const lattice = latticeExponent([...outline.triangle.subarray(0, 9), ...origin, first.offset, second.offset]);
  const vertices = [0, 1, 2].map((vertex) => integerVertex(outline.triangle, vertex, lattice));
  const plane = planeThrough(vertices[0], vertices[1], vertices[2]);
  const planeOfLine = ({ line, offset }: typeof first): ExactPlane => {
    if (line < EDGE) return [BigInt(line === 0), BigInt(line === 1), BigInt(line === 2), -toInteger(offset, lattice)];
    const from = vertices[line - EDGE];
    const outward = cross(minus(vertices[nextAxis(line - EDGE)], from), plane);
    return [...outward, -dot(outward, from)];
  };
  const point = meetPlanes(plane, planeOfLine(first), planeOfLine(second));
  for (let axis = 0; axis < 3; axis++)
    result[axis] = nearestDouble(point[axis] - toInteger(origin[axis], lattice) * point[3], point[3], lattice);
}
