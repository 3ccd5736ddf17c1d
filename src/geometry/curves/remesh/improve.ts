/** The order in which a seam is edited. Each function takes the vertices that may change, and adds any that it makes. */
import { type Edits, worstOf } from './edits';
import type { Seam } from './seam';
import { distance, meanOf } from './shape';

const sine = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);

/** Triangles with no smaller angle are left as they are. */
const GOOD = sine(30);
/** Only worse triangles than this are worth a vertex more or less. */
const POOR = sine(20);

const MOST_PASSES = 12;
const MOST_HALVINGS = 24;

/** An edge may be this many times as long as the size that is wanted at its finer end. */
const LONGEST_EDGE = 2.5;
/** How fast that size grows with the distance from the curves. */
const GRADING = 0.5;

function flipRound(seam: Seam, edits: Edits, vertex: number): boolean {
  let changed = false;
  for (const { corners, quality } of [...seam.fan(vertex)]) {
    if (quality < GOOD && corners.some((from, k) => edits.flip(from, corners[(k + 1) % 3]))) changed = true;
  }
  return changed;
}

/** Flips edges, and removes and moves vertices. The smallest angle never gets smaller. */
export function polish(seam: Seam, edits: Edits, vertices: ReadonlySet<number>): void {
  let waiting = [...vertices];
  for (let pass = 0; pass < MOST_PASSES && waiting.length > 0; pass++) {
    const again = new Set<number>();
    for (const vertex of waiting) {
      if (worstOf(seam.fan(vertex)) >= GOOD) continue;
      const ring = seam.neighbours(vertex);
      const flipped = flipRound(seam, edits, vertex);
      const worst = worstOf(seam.fan(vertex));
      const changed = (worst < POOR && edits.remove(vertex)) || (worst < GOOD && edits.relocate(vertex));
      if (flipped || changed) for (const near of [vertex, ...ring]) if (vertices.has(near)) again.add(near);
    }
    waiting = [...again];
  }
}

/** The mean length of each vertex's edges on the curves. A few minute ones are not worth grading down to. */
function sizesOnCurves(seam: Seam, vertices: ReadonlySet<number>): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const vertex of vertices) {
    const lengths = seam.alongCurves(vertex).map((next) => distance(seam.at(vertex), seam.at(next)));
    if (lengths.length > 0) sizes.set(vertex, meanOf(lengths));
  }
  const least = meanOf([...sizes.values()]) / 8;
  return new Map([...sizes].map(([vertex, size]) => [vertex, Math.max(size, least)]));
}

/** Halves long edges until the triangles grow gradually from a fine curve to a coarse surface. False if none was. */
export function grade(seam: Seam, edits: Edits, vertices: Set<number>): boolean {
  const sizes = sizesOnCurves(seam, vertices);
  const before = vertices.size;
  for (let round = 0, count = 0; round < MOST_HALVINGS && count < vertices.size; round++) {
    count = vertices.size;
    for (const [vertex, size] of [...sizes]) {
      for (const other of seam.neighbours(vertex)) {
        const length = distance(seam.at(vertex), seam.at(other));
        if (length <= LONGEST_EDGE * size || worstOf(seam.facesOn(vertex, other)) >= POOR) continue;
        const middle = edits.split(vertex, other);
        if (middle === undefined) continue;
        vertices.add(middle);
        sizes.set(middle, Math.min(size, sizes.get(other) ?? size) + (GRADING * length) / 2);
        while (flipRound(seam, edits, middle));
      }
    }
  }
  return vertices.size > before;
}
