/** The new points on the edges of far cells. Every face at such an edge needs them, or its cells would not close. */
import type { Polygons } from '../mesh/polygons';
import { TupleTable } from '../runtime/tuple-table';

const NO_POINTS: readonly number[] = [];
const OUTLINE_END = -1;

export class EdgePoints {
  private readonly edges = new TupleTable(2);
  /** For each edge, from its lower end to its higher. */
  private readonly chains: (readonly number[] | undefined)[] = [];
  private readonly isEnd: Uint8Array;

  constructor(pointCount: number) {
    this.isEnd = new Uint8Array(pointCount);
  }

  get isEmpty(): boolean {
    return this.chains.length === 0;
  }

  /** Notes what lies between the corners of a face on the outline of all the polygons that it has become. */
  addFace(corners: Int32Array, polygons: Polygons, members: Int32Array): void {
    const onward = outlineOf(polygons, members);
    corners.forEach((from, i) => {
      const to = corners[(i + 1) % corners.length];
      const chain: number[] = [];
      let point = onward.get(from) ?? OUTLINE_END;
      for (
        ;
        point !== OUTLINE_END && !corners.includes(point) && chain.length < onward.size;
        point = onward.get(point) ?? OUTLINE_END
      )
        chain.push(point);
      if (point !== to || chain.length === 0) return;
      this.chains[this.edges.idOfEdge(from, to)] = from < to ? chain : chain.reverse();
      this.isEnd[from] = this.isEnd[to] = 1;
    });
  }

  between(from: number, to: number): readonly number[] {
    if (!this.isEnd[from] || !this.isEnd[to]) return NO_POINTS;
    const chain = this.chains[this.edges.idOfEdge(from, to)] ?? NO_POINTS;
    return from < to || chain.length < 2 ? chain : chain.toReversed();
  }
}

/** For each point on the outline of some polygons, the next one. */
function outlineOf({ starts, corners }: Polygons, members: Int32Array): Map<number, number> {
  const table = new TupleTable(2);
  const excess: number[] = [];
  for (const face of members) {
    for (let at = starts[face], from = corners[starts[face + 1] - 1]; at < starts[face + 1]; from = corners[at++]) {
      const edge = table.idOfEdge(from, corners[at]);
      excess[edge] = (excess[edge] ?? 0) + Math.sign(corners[at] - from);
    }
  }
  const onward = new Map<number, number>();
  excess.forEach((way, edge) => {
    if (way !== 0) onward.set(table.keys[2 * edge + +(way < 0)], table.keys[2 * edge + +(way > 0)]);
  });
  return onward;
}
