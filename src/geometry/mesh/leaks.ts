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
    if (!leadsRing(rings, h)) continue;
    const other = rings[h];
    const paired = rings[other] === h && corners[other] !== corners[h];
    if (!paired || (operands && operands[triangleOf(h)] !== operands[triangleOf(other)])) {
      addLeaksOfRing(corners, rings, h, operands, leaks);
    }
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
  const linesAt = new Map<number, { through: number; flow: number }[]>();
  const addFlow = (vertex: number, other: number, flow: number): void => {
    const lines = linesAt.get(vertex) ?? [];
    linesAt.set(vertex, lines);
    const line = lines.find(({ through }) => collinear(positions, vertex, through, other));
    if (line) line.flow += flow;
    else lines.push({ through: other, flow });
  };
  for (const { halfEdge, excess } of leaks) {
    addFlow(corners[halfEdge], corners[nextInTriangle(halfEdge)], excess);
    addFlow(corners[nextInTriangle(halfEdge)], corners[halfEdge], -excess);
  }
  for (const lines of linesAt.values()) if (lines.some(({ flow }) => flow !== 0)) return false;
  return true;
}

/** The leaks as closed loops of vertices, none of which repeats a vertex. */
export function leakLoops(corners: Corners, leaks: readonly Leak[]): number[][] {
  const onward = new Map<number, number[]>();
  for (const { halfEdge, excess } of leaks) {
    const targets = onward.get(corners[halfEdge]) ?? [];
    onward.set(corners[halfEdge], targets);
    for (let k = 0; k < excess; k++) targets.push(corners[nextInTriangle(halfEdge)]);
  }
  const loops: number[][] = [];
  for (const start of onward.keys()) {
    const path = [start];
    const placeInPath = new Map([[start, 0]]);
    // As much leaves a vertex as arrives, so the walk can only stop at its start.
    for (let to = onward.get(start)?.pop(); to !== undefined; to = onward.get(to)?.pop()) {
      const place = placeInPath.get(to);
      if (place === undefined) placeInPath.set(to, path.push(to) - 1);
      else {
        loops.push(path.slice(place));
        for (const vertex of path.splice(place + 1)) placeInPath.delete(vertex);
      }
    }
  }
  return loops;
}
