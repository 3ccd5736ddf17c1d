/** The faces that point into the solid, in connected patches. */
import { turnInView } from '../arrangement/contact';
import { type Soup, truePosition } from '../arrangement/soup';
import { nextAxis, orient2d } from '../exact/orientation';
import { axisOf } from '../exact/triangle-sides';
import { nextInTriangle, triangleOf } from '../mesh/edge-rings';
import type { Draft } from '../repair/draft';
import { areaOfSheet, boundsOfSheet } from '../repair/sheets';
import { groupsOf } from '../runtime/buckets';
import { UnionFind } from '../runtime/union-find';
import { type Candidate, type Frame, frameOfVertices, outlined, type Place } from './places';

/** 1 for each of the draft's triangles that no longer faces as in the soup that the draft began with. */
export function turnedFaces({ positions, corners, sources, triangleCount, arena }: Draft, soup: Soup): Uint8Array {
  const turned = arena.filled(Uint8Array, triangleCount);
  if (corners === soup.triangles) return turned;
  // Both lists of sources rise.
  for (let t = 0, given = 0; t < triangleCount; t++) {
    while (soup.sources[given] < sources[t]) given++;
    const axis = axisOf(soup.facings[given]);
    const x = nextAxis(axis);
    const turn = orient2d(positions, corners[3 * t], corners[3 * t + 1], corners[3 * t + 2], x, nextAxis(x));
    turned[t] = Number(turn !== turnInView(soup, given, axis));
  }
  return turned;
}

/** Corner k of a box has the high coordinate on each axis whose bit is set in k. */
export const BOX_EDGES = [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7];

function boxAround(draft: Draft, patch: Int32Array): Float64Array {
  const bounds = boundsOfSheet(draft, patch);
  const box: Frame = {
    points: { coordinate: (corner, axis) => bounds[axis + 3 * ((corner >> axis) & 1)] },
    exponent: draft.exponent,
  };
  return outlined(box, BOX_EDGES).outline;
}

function placeOfPatch(draft: Draft, patch: Int32Array, isReversed: Uint8Array): Place {
  const { corners, rings, sources } = draft;
  const rim: number[] = [];
  let besideSoundFaces = false;
  for (const t of patch) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      let within = false;
      for (let g = rings[h]; g !== h && !within; g = rings[g]) within = isReversed[triangleOf(g)] === 1;
      if (within) continue;
      rim.push(corners[h], corners[nextInTriangle(h)]);
      besideSoundFaces ||= rings[h] !== h;
    }
  }
  const faces = { members: new Set(patch.map((t) => sources[t])).size, triangle: sources[patch[0]] };
  if (besideSoundFaces) return { flaw: 'reversed-patch', ...faces, ...outlined(frameOfVertices(draft), rim) };
  const near = truePosition(draft, corners[3 * patch[0]]);
  return { flaw: 'inside-out', ...faces, near, outline: boxAround(draft, patch) };
}

/** A patch is marked by its rim, and a whole shell by its box. */
export function reversedPatches(draft: Draft, isReversed: Uint8Array): Candidate[] {
  if (!isReversed.includes(1)) return [];
  const { rings, triangleCount, arena } = draft;
  const sets = new UnionFind(arena.take(Int32Array, triangleCount));
  const keys = arena.filled(Int32Array, triangleCount, -1);
  for (let t = 0; t < triangleCount; t++) {
    if (!isReversed[t]) continue;
    keys[t] = t;
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      let next = rings[h];
      while (!isReversed[triangleOf(next)]) next = rings[next];
      sets.join(t, triangleOf(next));
    }
  }
  return groupsOf(keys, sets, arena).map((patch) => ({
    size: areaOfSheet(draft, patch),
    place: () => placeOfPatch(draft, patch, isReversed),
  }));
}
