import { collinear } from '../exact/orientation';
import { type Corners, leadsRing, nextInTriangle, triangleOf } from './edge-rings';

/** An edge that one operand walks more often one way than the other. */
export interface Leak {
  /** One that runs the more frequent way. */
  halfEdge: number;
  excess: number;
}

/** `operands`, which rise with the triangle, count separately if given. */
export function leaksOf(corners: Corners, rings: Int32Array, operands?: Int32Array): Leak[] {
  const leaks: Leak[] = [];
  for (let h = 0; h < corners.length; h++) {
    const other = rings[h];
    const paired = rings[other] === h && corners[other] !== corners[h];
    if (paired && !(operands && operands[triangleOf(h)] !== operands[triangleOf(other)])) continue;
    if (leadsRing(rings, h)) addLeaksOfRing(corners, rings, h, operands, leaks);
  }
  return leaks;
}

function addLeaksOfRing(
  corners: Corners,
  rings: Int32Array,
  last: number,
  operands: Int32Array | undefined,
  leaks: Leak[],
): void {
  let excess = 0;
  let along = last;
  let against = last;
  for (let h = rings[last]; ; h = rings[h]) {
    if (corners[h] === corners[last]) {
      excess++;
      along = h;
    } else {
      excess--;
      against = h;
    }
    if (h === last || (operands && operands[triangleOf(h)] !== operands[triangleOf(rings[h])])) {
      if (excess !== 0) leaks.push({ halfEdge: excess > 0 ? along : against, excess: Math.abs(excess) });
      excess = 0;
    }
    if (h === last) return;
  }
}

/**
 * Whether the leaks cover each other exactly, as the two sides of a seam with T-junctions do. They do if, at each
 * vertex and on each line through it, as much arrives as leaves.
 */
export function leaksCancel(positions: Float64Array, corners: Corners, leaks: readonly Leak[]): boolean {
  if (leaks.length === 0) return true;
  const vertexAtEnd = (end: number): number => {
    const { halfEdge } = leaks[end >> 1];
    return corners[end & 1 ? nextInTriangle(halfEdge) : halfEdge];
  };
  const balanced = (ends: readonly number[]): boolean => {
    const lines: { through: number; flow: number }[] = [];
    for (const end of ends) {
      const other = vertexAtEnd(end ^ 1);
      const flow = (end & 1 ? -1 : 1) * leaks[end >> 1].excess;
      const line = lines.find(({ through }) => collinear(positions, vertexAtEnd(end), through, other));
      if (line) line.flow += flow;
      else lines.push({ through: other, flow });
    }
    return lines.every(({ flow }) => flow === 0);
  };
  const latest = new Map<number, number>();
  const earlier = new Int32Array(2 * leaks.length);
  for (let end = 0; end < earlier.length; end++) {
    earlier[end] = latest.get(vertexAtEnd(end)) ?? -1;
    latest.set(vertexAtEnd(end), end);
  }
  for (const last of latest.values()) {
    const ends: number[] = [];
    for (let end = last; end >= 0; end = earlier[end]) ends.push(end);
    if (!balanced(ends)) return false;
  }
  return true;
}
