import { nextInTriangle } from '../mesh/edge-rings';
import { IntList } from '../runtime/int-list';
import { type Draft, NO_SOURCE } from './draft';
import { addJointLids } from './joint-lids';
import { addLid, type Filling } from './lids';
import { leakLoops, type Outline, outlineOf } from './outlines';

/** Fills the holes that have several rims. */
export function fillJointHoles(draft: Draft): void {
  fill(draft, (filling, outlines) => draft.arena.scope(() => addJointLids(filling, outlines, draft.arena)));
}

/** Gives each rim a lid of its own, which leaves no leak. */
export function fillHoles(draft: Draft): void {
  fill(draft, (filling, outlines) => {
    for (const outline of outlines) addLid(filling, outline);
    return outlines.length;
  });
}

/** `addLids` returns the number of holes that it closed. */
function fill(draft: Draft, addLids: (filling: Filling, outlines: Outline[]) => number): void {
  if (draft.leaks.length === 0) return;
  const { positions, corners, sources } = draft;
  let edges: Set<number> | undefined;
  const hasEdge = (a: number, b: number): boolean => {
    edges ??= edgesAcrossRims(draft);
    return edges.has(edgeKey(a, b));
  };
  const filling = { positions, hasEdge, lids: new IntList() };
  const count = addLids(
    filling,
    leakLoops(draft).map((loop) => outlineOf(draft, loop)),
  );
  if (count === 0) return;
  const lids = filling.lids.view();
  draft.note('filled-holes', count, lids[0]);
  draft.rewrite((add) => {
    for (let at = 0; at < corners.length; at += 3) add(corners[at], corners[at + 1], corners[at + 2], sources[at / 3]);
    for (let at = 0; at < lids.length; at += 3) add(lids[at], lids[at + 1], lids[at + 2], NO_SOURCE);
  });
}

function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

function edgesAcrossRims({ positions, corners, leaks }: Draft): Set<number> {
  const onRim = new Uint8Array(positions.length / 3);
  for (const { halfEdge } of leaks) onRim[corners[halfEdge]] = 1;
  const edges = new Set<number>();
  for (let h = 0; h < corners.length; h++) {
    const to = corners[nextInTriangle(h)];
    if (onRim[corners[h]] && onRim[to]) edges.add(edgeKey(corners[h], to));
  }
  return edges;
}
