/** The leaks as closed loops. */
import { nextInTriangle, triangleOf, twinOf } from '../mesh/edge-rings';
import type { Vec3 } from '../mesh/surface-mesh';
import { dot, normalOfTriangle, offset, unit } from '../mesh/vectors';
import type { Draft } from './draft';

/** A hole's rim, which runs the way that its lid will. */
export interface Outline {
  vertices: number[];
  /** For the edge from each vertex to the next, the unit normal of the face beyond it; zero if there is none. */
  beyond: Vec3[];
}

export function outlineOf({ positions, corners }: Draft, loop: readonly number[]): Outline {
  const backwards = loop.toReversed();
  return {
    vertices: backwards.map((h) => corners[nextInTriangle(h)]),
    beyond: backwards.map((h) => unit(normalOfTriangle(positions, corners, triangleOf(h)))),
  };
}

/** Loops of half-edges, none of which passes a vertex twice. */
export function leakLoops(draft: Draft): number[][] {
  const { corners, leaks } = draft;
  const leaving = new Map<number, number[]>();
  for (const { halfEdge, excess } of leaks) {
    const choices = leaving.get(corners[halfEdge]) ?? [];
    leaving.set(corners[halfEdge], choices);
    for (let k = 0; k < excess; k++) choices.push(halfEdge);
  }
  const loops: number[][] = [];
  const placeInPath = new Int32Array(draft.positions.length / 3).fill(-1);
  const path: number[] = [];
  // As much leaves a vertex as arrives, so a walk can only stop where it began, with its path used up.
  for (const start of leaving.values()) {
    for (let choices = start; choices.length > 0; ) {
      const [h] = choices.splice(path.length > 0 ? onwardChoice(draft, path[path.length - 1], choices) : 0, 1);
      const to = corners[nextInTriangle(h)];
      placeInPath[corners[h]] = path.push(h) - 1;
      if (placeInPath[to] >= 0) {
        const loop = path.splice(placeInPath[to]);
        for (const passed of loop) placeInPath[corners[passed]] = -1;
        loops.push(loop);
      }
      choices = leaving.get(to) as number[];
    }
  }
  return loops;
}

/** Where holes touch, a rim goes on across the narrowest gap, and not along the far side of the faces it came by. */
function onwardChoice({ positions, corners, rings }: Draft, arriving: number, choices: readonly number[]): number {
  if (choices.length === 1) return 0;
  let farSide = nextInTriangle(arriving);
  while (twinOf(corners, rings, farSide) >= 0) farSide = nextInTriangle(rings[farSide]);
  const vertex = corners[farSide];
  const back = unit(offset(positions, vertex, corners[arriving]));
  const merits = choices.map((h) =>
    h === farSide ? -2 : dot(back, unit(offset(positions, vertex, corners[nextInTriangle(h)]))),
  );
  return merits.reduce((best, merit, i) => (merit > merits[best] ? i : best), 0);
}
