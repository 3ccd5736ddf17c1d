/** Makes one layer of the faces in a film: what is below the lowest meets what is above the highest. */
import { NO_CELL } from '../cells/cell-mesh';
import { type Draft, type Face, turned } from './draft';
import type { Film } from './films';
import { type PlaneMap, planeMapOf } from './plane-map';

/** For each face that covers a region, how often it winds round it. */
type Cover = Map<Face, number>;

/** The film's edges meet only in their ends. `isGrouped` is 1 for each source that is in a group. False if nothing changed. */
export function overlay(draft: Draft, film: Film, isGrouped: Uint8Array, reach: number): boolean {
  const map = planeMapOf(film, reach);
  if (!map) return false;
  const faces = film.faces.map((id) => draft.face(id));
  const layer = [...coversOf(map, faces)].flatMap(([region, cover]) => facesFor(map.loops[region], cover, isGrouped));
  if (keyOf(layer) === keyOf(faces)) return false;
  for (const id of film.faces) draft.remove(id);
  for (const face of layer) draft.add(face);
  return true;
}

function keyOf(faces: Face[]): string {
  return faces
    .map(({ loop }) => loop.toSorted().join())
    .sort()
    .join(' ');
}

/** From the outside, which nothing covers, across one edge after another. */
function coversOf({ loops, leftOf }: PlaneMap, faces: Face[]): Map<number, Cover> {
  const users = new Map<string, Face[]>();
  const keysOf = (loop: number[]): number[][] => loop.map((tail, i) => [tail, loop[(i + 1) % loop.length]]);
  for (const face of faces)
    for (const edge of keysOf(face.loop)) users.set(edge.join(), [...(users.get(edge.join()) ?? []), face]);
  const covers = new Map<number, Cover>([[0, new Map()]]);
  for (const [region, known] of covers) {
    for (const [tail, head] of keysOf(loops[region])) {
      if (covers.has(leftOf(head, tail))) continue;
      const cover = new Map(known);
      for (const face of users.get(`${tail},${head}`) ?? []) count(cover, face, -1);
      for (const face of users.get(`${head},${tail}`) ?? []) count(cover, face, 1);
      covers.set(leftOf(head, tail), cover);
    }
  }
  return covers;
}

function count<Key>(counts: Map<Key, number>, key: Key, step: number): void {
  const sum = (counts.get(key) ?? 0) + step;
  if (sum === 0) counts.delete(key);
  else counts.set(key, sum);
}

/** A cell that is both behind one face and in front of another has no thickness here, and drops out. */
function facesFor(loop: number[], cover: Cover, isGrouped: Uint8Array): Face[] {
  const stack = [...cover].flatMap(([face, times]) =>
    Array<Face>(Math.abs(times)).fill(times > 0 ? face : turned(face)),
  );
  const layer: Face[] = [];
  for (let face of stack) {
    for (let at = 0; at < layer.length; at++) {
      const [lower, upper] = layer[at].front === face.back ? [layer[at], face] : [face, layer[at]];
      if (lower.front !== upper.back) continue;
      const keepsUpper = upper.front === NO_CELL || (lower.back !== NO_CELL && !isGrouped[lower.source]);
      face = { loop, back: lower.back, front: upper.front, source: keepsUpper ? upper.source : lower.source };
      layer.splice(at, 1);
      at = -1;
    }
    if (face.back !== face.front) layer.push({ ...face, loop });
  }
  return layer;
}
