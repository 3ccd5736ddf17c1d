/** Joins the items of a marked overlay wherever the set looks the same across them. */

import { FaceList, type FlatFaces } from '../complex/flat-faces';
import { type MergedFaces, mergedFaces } from '../complex/merge-faces';
import { idOfPlane } from '../exact/plane-signs';
import { areCollinear } from '../exact/point-set';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import { NO_VOLUME } from './nef-set';
import type { Overlay } from './overlay';

/** The label of a stand-in face that only holds a wire or a lone point. */
export const NO_FACE = -1;

/** The simplest form, still in the overlay's numbers. The label of a facet is one of the overlay's faces in it. */
export interface Simplest extends MergedFaces {
  /** For each edge of the facets, one of the overlay's edges in it; negative for a lone point. */
  edgeOf: Int32Array;
  /** For each cell, the first one in its volume. */
  volumeOf: Int32Array;
  /** For each item from the first edge on, a cell round it, or NO_VOLUME if it is on a facet. */
  hosts: Int32Array;
}

export function simplestForm(overlay: Overlay, marks: Int32Array, arena: Arena): Simplest {
  const { faces, edges, points, firstFace, firstEdge, firstVertex } = overlay;
  const { kept, volumeOf } = separatingFaces(overlay, marks);
  const hosts = hostsOf(overlay, kept, arena);
  const needed = withWiresAndPoints(overlay, kept, marks, hosts);
  const edgeMark = (a: number, b: number): number => marks[firstEdge + edges.idOfEdge(a, b)];
  const differsFromFace = new Uint8Array(points.count);
  for (const face of kept) {
    for (let h = 3 * face; h < 3 * face + 3; h++)
      if (marks[firstVertex + faces.tails[h]] !== marks[firstFace + face]) differsFromFace[faces.tails[h]] = 1;
  }
  const merged = mergedFaces(
    needed,
    points.count,
    {
      dissolvesEdge(first, second, tail, head) {
        const [face, other] = [needed.labels[first], needed.labels[second]];
        if (face === NO_FACE || marks[firstFace + face] !== marks[firstFace + other]) return false;
        return areFlat(overlay, face, other, tail ^ head) && edgeMark(tail, head) === marks[firstFace + face];
      },
      dissolvesPoint(point, before, after) {
        const mark = marks[firstVertex + point];
        if (edgeMark(point, before) !== mark || edgeMark(point, after) !== mark) return false;
        return areCollinear(points, before, point, after);
      },
      keepsPoint: (point) => differsFromFace[point] === 1 || hosts[firstVertex - firstEdge + point] !== NO_VOLUME,
    },
    arena,
  );
  const edgeOf = merged.firstEdges.map((at) => (at < 0 ? at : edges.idOfEdge(needed.tails[at], needed.heads[at])));
  return { ...merged, edgeOf, volumeOf, hosts };
}

/** `ends` is the exclusive or of the two vertices that the faces share. */
function areFlat({ faces: { planes, tails }, points }: Overlay, face: number, other: number, ends: number): boolean {
  if (planes[face] === planes[other]) return true;
  const apex = tails[3 * other] ^ tails[3 * other + 1] ^ tails[3 * other + 2] ^ ends;
  return points.side(idOfPlane(planes[face]), apex) === 0;
}

function separatingFaces({ sides, firstFace }: Overlay, marks: Int32Array): { kept: Int32Array; volumeOf: Int32Array } {
  const volumeOf = new Int32Array(firstFace);
  const volumes = new UnionFind(volumeOf);
  const kept = new IntList();
  for (let face = 0; 2 * face < sides.length; face++) {
    const [back, front] = [sides[2 * face], sides[2 * face + 1]];
    if (marks[firstFace + face] === marks[back] && marks[back] === marks[front]) volumes.join(back, front);
    else kept.push(face);
  }
  for (let cell = 0; cell < firstFace; cell++) volumeOf[cell] = volumes.find(cell);
  return { kept: kept.view(), volumeOf };
}

function hostsOf(overlay: Overlay, kept: Int32Array, arena: Arena): Int32Array {
  const { faces, sides, edgeAt, edges, firstEdge, itemCount } = overlay;
  const hosts = arena.filled(Int32Array, itemCount - firstEdge, NO_VOLUME);
  const setRound = (face: number, host: number): void => {
    for (let h = 3 * face; h < 3 * face + 3; h++) hosts[edgeAt[h]] = hosts[edges.count + faces.tails[h]] = host;
  };
  for (let face = 0; face < faces.planes.length; face++) setRound(face, sides[2 * face]);
  for (const face of kept) setRound(face, NO_VOLUME);
  return hosts;
}

/** The kept faces; and a stand-in for each edge and vertex that differs from the volume round it. */
function withWiresAndPoints(overlay: Overlay, kept: Int32Array, marks: Int32Array, hosts: Int32Array): FlatFaces {
  const { faces, edges, firstEdge } = overlay;
  const list = new FaceList();
  for (const face of kept) {
    for (let h = 3 * face; h < 3 * face + 3; h++) list.addEdge(faces.tails[h], faces.heads[h]);
    list.endFace(faces.planes[face], face);
  }
  const onWire = new Set<number>();
  for (let i = 0; i < hosts.length; i++) {
    if (hosts[i] === NO_VOLUME || marks[hosts[i]] === marks[firstEdge + i] || onWire.has(i - edges.count)) continue;
    if (i < edges.count) {
      const [a, b] = [edges.keys[2 * i], edges.keys[2 * i + 1]];
      list.addEdge(a, b);
      list.addEdge(b, a);
      onWire.add(a).add(b);
    } else list.addEdge(i - edges.count, i - edges.count);
    list.endFace(0, NO_FACE);
  }
  return list.view();
}
