/** What each item of a set is to its users: a side of a solid, a sheet, a wire, a gap. */
import { BEYOND, firstFarVertex, isFrameFacet, isIn, type NefSet, NO_VOLUME, OUT, rimsOf } from './nef-set';

/** An item is `ORDINARY` if it is as the items round it suggest. */
export const ORDINARY = 0;
export const ON_FRAME = 1;
/** In the set, but on nothing larger that is: a sheet, a wire or a lone point. */
export const LOOSE = 2;
/** Not in the set, but on something larger that is. */
export const MISSING = 3;

export interface Anatomy {
  facets: Int32Array;
  edges: Int32Array;
  vertices: Int32Array;
}

function kindOf(isOnFrame: boolean, holds: boolean, isOnLarger: boolean): number {
  if (isOnFrame) return ON_FRAME;
  return holds === isOnLarger ? ORDINARY : holds ? LOOSE : MISSING;
}

/** Of the set whose marks `holds` accepts. */
export function anatomyOf(set: NefSet, holds: (mark: number) => boolean = isIn): Anatomy {
  const { facets, edges, vertices, volumes } = set;
  const isFull = (volume: number): boolean =>
    volume !== NO_VOLUME && volumes[volume] !== BEYOND && holds(volumes[volume]);
  const isOnSolid = (facet: number): boolean => isFull(facets.sides[2 * facet]) || isFull(facets.sides[2 * facet + 1]);
  const onFrame = rimsOf(set, (facet) => isFrameFacet(set, facet)).edges;
  const covered = rimsOf(set, (facet) => holds(facets.marks[facet]) || isOnSolid(facet));
  edges.ends.forEach((vertex, end) => {
    if (holds(edges.marks[end >> 1])) covered.vertices[vertex] = 1;
  });
  const firstFar = firstFarVertex(set);
  return {
    facets: facets.marks.map((mark, k) => kindOf(isFrameFacet(set, k), holds(mark), isOnSolid(k))),
    edges: edges.marks.map((mark, k) =>
      kindOf(onFrame[k] === 1, holds(mark), covered.edges[k] === 1 || isFull(edges.hosts[k])),
    ),
    vertices: vertices.marks.map((mark, k) =>
      kindOf(k >= firstFar, holds(mark), covered.vertices[k] === 1 || isFull(vertices.hosts[k])),
    ),
  };
}

export function isClosed({ facets, edges, vertices }: Anatomy): boolean {
  return ![facets, edges, vertices].some((kinds) => kinds.includes(MISSING));
}

export function isOpen(set: NefSet): boolean {
  return isClosed(anatomyOf(set, (mark) => mark === OUT));
}

export function indicesOf(kinds: Int32Array, kind: number): number[] {
  const indices: number[] = [];
  for (let at = kinds.indexOf(kind); at >= 0; at = kinds.indexOf(kind, at + 1)) indices.push(at);
  return indices;
}

/** Two vertices for each of these edges. */
export function endsOf({ edges: { ends } }: NefSet, edges: readonly number[]): Uint32Array {
  return Uint32Array.from(edges.flatMap((edge) => [ends[2 * edge], ends[2 * edge + 1]]));
}
