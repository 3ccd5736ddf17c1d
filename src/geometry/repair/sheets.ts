/** A sheet is a set of triangles joined by edges that have just two. */
import { triangleOf } from '../mesh/edge-rings';
import { doubledArea } from '../mesh/measures';
import type { Bounds } from '../mesh/surface-mesh';
import type { Draft } from './draft';

export interface Sheets {
  /** Each sheet's triangles. */
  members: Int32Array[];
  sheetOf: Int32Array;
  /** −1 for each triangle that must turn to agree with its sheet's first, otherwise +1. */
  signs: Int8Array;
}

export function isPlainEdge(rings: Int32Array, h: number): boolean {
  return rings[h] !== h && rings[rings[h]] === h;
}

export function sheetsOf({ corners, rings, triangleCount }: Draft): Sheets {
  const sheets: Sheets = { members: [], sheetOf: new Int32Array(triangleCount), signs: new Int8Array(triangleCount) };
  const { members, sheetOf, signs } = sheets;
  const queue = new Int32Array(triangleCount);
  for (let seed = 0, end = 0; seed < triangleCount; seed++) {
    if (signs[seed] !== 0) continue;
    const start = end;
    signs[seed] = 1;
    queue[end++] = seed;
    for (let at = start; at < end; at++) {
      const t = queue[at];
      sheetOf[t] = members.length;
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const u = triangleOf(rings[h]);
        if (signs[u] !== 0 || !isPlainEdge(rings, h)) continue;
        signs[u] = corners[rings[h]] === corners[h] ? -signs[t] : signs[t];
        queue[end++] = u;
      }
    }
    members.push(queue.subarray(start, end));
  }
  return sheets;
}

export function areaOfSheet({ positions, corners }: Draft, sheet: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < sheet.length; i++) sum += doubledArea(positions, corners, sheet[i]);
  return sum / 2;
}

/** The half-edges at which a sheet ends. */
export function rimOf({ rings }: Draft, sheet: Int32Array): number[] {
  const rim: number[] = [];
  for (const t of sheet) for (let h = 3 * t; h < 3 * t + 3; h++) if (!isPlainEdge(rings, h)) rim.push(h);
  return rim;
}

/** With repeats. */
export function verticesOf({ corners }: Draft, sheet: Int32Array): Int32Array {
  const vertices = new Int32Array(3 * sheet.length);
  for (let i = 0; i < vertices.length; i++) vertices[i] = corners[3 * sheet[(i / 3) | 0] + (i % 3)];
  return vertices;
}

/** The vertices that lie furthest down each axis, then those furthest up. */
export function extremesOf(draft: Draft, sheet: Int32Array): number[] {
  const p = draft.positions;
  const vertices = verticesOf(draft, sheet);
  const extremes: number[] = Array(6).fill(vertices[0]);
  for (const vertex of vertices) {
    for (let axis = 0; axis < 3; axis++) {
      if (p[3 * vertex + axis] < p[3 * extremes[axis] + axis]) extremes[axis] = vertex;
      if (p[3 * vertex + axis] > p[3 * extremes[3 + axis] + axis]) extremes[3 + axis] = vertex;
    }
  }
  return extremes;
}

export function boundsOfSheet(draft: Draft, sheet: Int32Array): Bounds {
  return extremesOf(draft, sheet).map((vertex, k) => draft.positions[3 * vertex + (k % 3)]) as Bounds;
}
