/** Part names between a file and the triangles. */
import type { Part } from './format';

/** Readers of lines take a few thousand bytes at most, and a character may need four. */
const LONGEST_NAME = 1000;

/**
 * Runs that cover every triangle once and in order. Where parts overlap, the one that starts first keeps the
 * triangles. Those in no part get the name `otherwise`.
 */
export function coveringRuns<Run extends Part>(
  parts: readonly Run[] | undefined,
  triangleCount: number,
  otherwise = '',
): (Run | Part)[] {
  const runs: (Run | Part)[] = [];
  let next = 0;
  const addUpTo = (end: number, part: Run | Pick<Part, 'name'>): void => {
    if (end <= next) return;
    runs.push({ ...part, firstTriangle: next, triangleCount: end - next });
    next = end;
  };
  for (const part of parts?.toSorted((a, b) => a.firstTriangle - b.firstTriangle) ?? []) {
    addUpTo(Math.min(part.firstTriangle, triangleCount), { name: otherwise });
    addUpTo(Math.min(part.firstTriangle + part.triangleCount, triangleCount), part);
  }
  addUpTo(triangleCount, { name: otherwise });
  return runs;
}

export function cornersOfRun(triangles: Uint32Array, { firstTriangle, triangleCount }: Part): Uint32Array {
  return triangles.subarray(3 * firstTriangle, 3 * (firstTriangle + triangleCount));
}

/** Users' text for the rest of a line. It cannot end the line early, or join the next one with a backslash. */
export function nameInLine(name: string): string {
  const plain = name.slice(0, LONGEST_NAME).replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, ' ');
  return plain.trim().replace(/\\$/, '/');
}
