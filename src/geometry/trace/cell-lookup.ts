/** Questions about single cells, answered only for those that a trace comes near. */
import type { CellFaces } from '../cells/cell-faces';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { Cones } from '../cells/cell-volumes';
import { FaceSplitter } from '../cells/face-splitter';
import { loopChecksum } from '../cells/loop-index';

export interface TracedCells extends Pick<CellMesh, 'positions' | 'faces' | 'owner' | 'neighbour'>, CellFaces {
  /** The mesh's `unitOf`. */
  unit: number;
}

const UNKNOWN = 0;
const SOLID = 1;
const FLAT = 2;

export class CellLookup {
  readonly splitter: FaceSplitter;
  private readonly cones: Cones;
  private readonly kinds: Uint8Array;

  constructor(readonly cells: TracedCells) {
    this.splitter = new FaceSplitter(cells.positions, cells.unit);
    this.cones = new Cones(this.splitter);
    this.kinds = new Uint8Array(cells.starts.length - 1);
  }

  /** The rule of ownership: a cell with a volume comes before a flat one, and then the lower number comes first. */
  first(a: number, b: number): number {
    if (a === NO_CELL || b === NO_CELL || a === b) return Math.max(a, b);
    return (this.kindOf(a) - this.kindOf(b) || a - b) < 0 ? a : b;
  }

  private kindOf(cell: number): number {
    if (this.kinds[cell] === UNKNOWN) {
      const { faces, starts, sides } = this.cells;
      this.cones.begin(faces.corners[faces.starts[sides[starts[cell]] >>> 1]]);
      for (let at = starts[cell]; at < starts[cell + 1]; at++) this.cones.addSide(faces, sides[at]);
      this.kinds[cell] = this.cones.significant === 0 ? FLAT : SOLID;
    }
    return this.kinds[cell];
  }

  /** Whether it is a tetrahedron. If so, `corners` gets its points in increasing order. */
  tetrahedron(cell: number, corners: Int32Array): boolean {
    const { faces, starts, sides } = this.cells;
    if (starts[cell + 1] - starts[cell] !== 4) return false;
    let count = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const face = sides[at] >>> 1;
      for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) {
        const point = faces.corners[i];
        let k = 0;
        while (k < count && corners[k] < point) k++;
        if (k < count && corners[k] === point) continue;
        if (count === 4) return false;
        for (let j = count++; j > k; j--) corners[j] = corners[j - 1];
        corners[k] = point;
      }
    }
    return count === 4;
  }

  /** Whether each edge of its faces is also run through the other way. */
  isClosed(cell: number): boolean {
    const { faces, starts, sides } = this.cells;
    let sum = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const face = sides[at] >>> 1;
      const checksum = loopChecksum(faces.corners, faces.starts[face], faces.starts[face + 1]);
      sum = (sides[at] & 1 ? sum - checksum : sum + checksum) | 0;
    }
    return sum === 0;
  }

  /** The outward loops that would close a cell: slits at hanging nodes, or missing faces. Each has a face beside it. */
  gaps(cell: number): { face: number; loop: number[] }[] {
    const { faces, starts, sides } = this.cells;
    const leaving = new Map<number, { to: number; face: number }[]>();
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const face = sides[at] >>> 1;
      const loop = Array.from(faces.corners.subarray(faces.starts[face], faces.starts[face + 1]));
      if (!(sides[at] & 1)) loop.reverse();
      loop.forEach((from, i) => {
        const to = loop[(i + 1) % loop.length];
        const twin = leaving.get(to)?.findIndex((edge) => edge.to === from) ?? -1;
        if (twin >= 0) leaving.get(to)?.splice(twin, 1);
        else leaving.set(from, [...(leaving.get(from) ?? []), { to, face }]);
      });
    }
    const gaps: { face: number; loop: number[] }[] = [];
    for (const start of leaving.keys()) {
      // Wherever the walk meets itself, a simple loop is taken off its end.
      const path = [start];
      for (let edge = leaving.get(start)?.pop(); edge; edge = leaving.get(edge.to)?.pop()) {
        const met = path.indexOf(edge.to);
        if (met >= 0) gaps.push({ face: edge.face, loop: path.splice(met) });
        path.push(edge.to);
      }
    }
    return gaps;
  }
}
