/** Which of many parts each item of an overlay is in, at a cost that does not grow with the number of parts. */
import type { Winding } from '../arrangement/windings';
import type { Arena } from '../runtime/arena';
import { PieceMarker } from './marks';
import type { Overlay } from './overlay';

/** Gives ids to the sets of parts that occur. 0 is the empty set. */
export class PartSets {
  /** Each is rising. */
  readonly members: number[][] = [[]];
  private readonly ids = new Map([['', 0]]);
  private readonly unions = new Map<number, number>();

  idOf(parts: Iterable<number>): number {
    const members = [...new Set(parts)].sort((a, b) => a - b);
    const id = this.ids.get(members.join()) ?? this.members.push(members) - 1;
    this.ids.set(members.join(), id);
    return id;
  }

  union(a: number, b: number): number {
    if (a === b || a === 0 || b === 0) return a || b;
    const key = a * 2 ** 26 + b;
    if (!this.unions.has(key)) this.unions.set(key, this.idOf([...this.members[a], ...this.members[b]]));
    return this.unions.get(key) as number;
  }
}

export interface Memberships {
  sets: PartSets;
  /** For each item, the parts that have it. */
  within: Int32Array;
  /** For each item, the parts on whose surface it is. */
  onSurface: Int32Array;
}

function remembering<Key>(make: (key: Key) => number): (key: Key) => number {
  const known = new Map<Key, number>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as number;
  };
}

/** A part is the union of its pieces. */
export function membershipsOf(overlay: Overlay, partOf: readonly number[], arena: Arena): Memberships {
  const { pieces, windings, faces, sides, firstFace, itemCount } = overlay;
  const sets = new PartSets();
  const within = arena.filled(Int32Array, itemCount);
  const onSurface = arena.filled(Int32Array, itemCount);
  const partsWith = (kind: string): ((winding: Winding) => number) =>
    remembering((winding) => {
      const wound = windings.vector(winding).filter((piece, i) => i % 2 === 0 && pieces[piece].kind === kind);
      return sets.idOf(wound.map((piece) => partOf[piece]));
    });
  const [solidsAt, sheetsAt] = [partsWith('solid'), partsWith('sheet')];
  within.set(overlay.cellWindings.map(solidsAt));
  const surfacesOn = remembering((key: string) => {
    const [all, back, front] = key.split(' ').map((id) => sets.members[Number(id)]);
    return sets.idOf(all.filter((part) => !back.includes(part) || !front.includes(part)));
  });
  for (let face = 0; face < faces.planes.length; face++) {
    const [back, front] = [within[sides[2 * face]], within[sides[2 * face + 1]]];
    const all = sets.union(sets.union(back, front), sheetsAt(faces.labels[face]));
    within[firstFace + face] = all;
    onSurface[firstFace + face] = back === 0 || front === 0 ? all : surfacesOn(`${all} ${back} ${front}`);
  }
  const marker = new PieceMarker(overlay, arena);
  for (const parts of [within, onSurface]) {
    pieces.forEach(({ kind }, piece) => {
      if (kind !== 'wires' && kind !== 'points') return;
      const own = sets.idOf([partOf[piece]]);
      marker.forEachCarried(piece, (item) => {
        parts[item] = sets.union(parts[item], own);
      });
    });
    handDown(overlay, parts, sets);
  }
  return { sets, within, onSurface };
}

/** From the faces to their edges, and from the edges to their ends. */
function handDown(overlay: Overlay, parts: Int32Array, sets: PartSets): void {
  const { edgeAt, edges, firstFace, firstEdge, firstVertex } = overlay;
  for (let h = 0; h < edgeAt.length; h++)
    parts[firstEdge + edgeAt[h]] = sets.union(parts[firstEdge + edgeAt[h]], parts[firstFace + ((h / 3) | 0)]);
  for (let end = 0; end < 2 * edges.count; end++)
    parts[firstVertex + edges.keys[end]] = sets.union(
      parts[firstVertex + edges.keys[end]],
      parts[firstEdge + (end >> 1)],
    );
}
