import { type Soup, soupOf, truePosition } from '../arrangement/soup';
import { linkEdgeRings } from '../mesh/edge-rings';
import { type Leak, leaksOf } from '../mesh/leaks';
import { type SurfaceMesh, vertexAt } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { type Change, type ChangeCode, noteChange } from './changes';

export const NO_SOURCE = -1;

/** Notes the triangles that the mesh's soup has left out. */
export function noteZeroAreaFaces(changes: Change[], mesh: SurfaceMesh, { sources, facings }: Soup): void {
  let first = 0;
  while (first < facings.length && sources[first] === first) first++;
  const count = mesh.triangles.length / 3 - facings.length;
  noteChange(changes, 'zero-area-faces', count, () => vertexAt(mesh.positions, mesh.triangles[3 * first]));
}

/** A welded surface under repair, in the scaled coordinates of a soup. It notes what is done to it. */
export class Draft {
  readonly positions: Float64Array;
  readonly exponent: number;
  readonly changes: Change[] = [];
  corners: Int32Array;
  /** For each triangle, the one of the input that it is or is part of; NO_SOURCE for one that fills a hole. */
  sources: Int32Array;
  rings: Int32Array = new Int32Array(0);
  leaks: Leak[] = [];
  /** Of the flaps, walls and strays that were dropped. */
  looseArea = 0;

  constructor(
    mesh: SurfaceMesh,
    readonly arena: Arena,
    soup = soupOf([mesh], arena),
  ) {
    this.positions = soup.positions.subarray(0, 3 * soup.firstFarVertex);
    this.exponent = soup.exponent;
    this.corners = soup.triangles;
    this.sources = soup.sources;
    noteZeroAreaFaces(this.changes, mesh, soup);
    this.relink();
  }

  get triangleCount(): number {
    return this.corners.length / 3;
  }

  /** Builds the triangles anew: `write` calls `add` for each. One that names a vertex twice is left out. */
  rewrite(write: (add: (a: number, b: number, c: number, source: number) => void) => void): void {
    const corners = new IntList();
    const sources = new IntList();
    write((a, b, c, source) => {
      if (a === b || b === c || c === a) return;
      corners.push3(a, b, c);
      sources.push(source);
    });
    this.corners = corners.view();
    this.sources = sources.view();
    this.relink();
  }

  /** Keeps each triangle whose sign is +1, turns those with −1, and drops those with 0. */
  applySigns(signOf: (triangle: number) => number): void {
    const { corners, sources } = this;
    this.rewrite((add) => {
      for (let t = 0; 3 * t < corners.length; t++) {
        const sign = signOf(t);
        if (sign !== 0)
          add(corners[3 * t], corners[3 * t + (sign > 0 ? 1 : 2)], corners[3 * t + (sign > 0 ? 2 : 1)], sources[t]);
      }
    });
  }

  /** For each half-edge, how many more run its way along its edge than back. */
  flows(): Int32Array {
    const { corners, rings } = this;
    const flows = new Int32Array(corners.length);
    for (const { halfEdge, excess } of this.leaks) {
      for (let h = halfEdge; flows[h] === 0; h = rings[h])
        flows[h] = corners[h] === corners[halfEdge] ? excess : -excess;
    }
    return flows;
  }

  note(code: ChangeCode, count: number, vertex: number): void {
    noteChange(this.changes, code, count, () => truePosition(this, vertex));
  }

  toMesh(): SurfaceMesh {
    return { positions: this.positions.map((x) => x * 2 ** this.exponent), triangles: Uint32Array.from(this.corners) };
  }

  private relink(): void {
    this.rings = new Int32Array(this.corners.length);
    linkEdgeRings(this.corners, this.positions.length / 3, this.rings, this.arena);
    this.leaks = leaksOf(this.corners, this.rings);
  }
}
