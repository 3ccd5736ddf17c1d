/** The pieces of a trace as parallel arrays, and the list that collects them. */
import { IntList } from '../runtime/int-list';
import { addToSum } from '../runtime/sum';
import type { CellLookup } from './cell-lookup';
import { EDGE, FACE, LABEL_SIZE, NO_ID, type Places, VERTEX } from './places';

/**
 * A piece with two corners is part of a segment, and any other is a simple polygon in a triangle. A label is three
 * integers: (0, point, −1), (1, lower point, higher point), (2, face or triangle, −1) or (3, cell, −1).
 */
export interface Pieces {
  /** Piece i has the corners from `starts[i]` up to, but without, `starts[i + 1]`. They run as its element does. */
  starts: Uint32Array;
  /** For each piece, its cell. */
  cells: Int32Array;
  /** For each piece, its segment or triangle. */
  elements: Int32Array;
  /** For each piece, its length or area. */
  measures: Float64Array;
  /** For each piece, the label of the edge, face or interior of its cell that it lies in. */
  labels: Int32Array;
  /** For each piece, the four points of its cell in increasing order, or −1 if that is no tetrahedron. */
  tetrahedra: Int32Array;
  /** For each corner, the doubles nearest to its x, y and z. */
  positions: Float64Array;
  /** For each corner, the u and v in a + u (b − a) + v (c − a) on its element. On a segment, v is 0. */
  parameters: Float64Array;
  /** For each corner, how far it is along its line, which begins wherever a segment does not join the last. Or NaN. */
  distances: Float64Array;
  /** For each corner, the weights of the four points in `tetrahedra`, or NaN. */
  barycentric: Float64Array;
  /** For each corner, its label on the piece's cell. */
  cellLabels: Int32Array;
  /** For each corner, its label on the piece's element. */
  elementLabels: Int32Array;
}

/** Indices of compensated sums. */
export const OUTSIDE_MESH = 0;
export const IN_SEVERAL_CELLS = 1;

export interface Batch extends Omit<Pieces, 'starts' | 'distances'> {
  cornerCounts: Int32Array;
  sums: Float64Array;
}

/** x, y, z rounded, and then what each of them lacks. */
export type FinePoint = Float64Array;

export class PieceList {
  private readonly cornerCounts = new IntList();
  private readonly cells = new IntList();
  private readonly elements = new IntList();
  private readonly labels = new IntList();
  private readonly tetrahedra = new IntList();
  private readonly cellLabels = new IntList();
  readonly elementLabels = new IntList();
  private readonly measures: number[] = [];
  private readonly positions: number[] = [];
  private readonly parameters: number[] = [];
  private readonly barycentric: number[] = [];
  private readonly sums = new Float64Array(4);
  private readonly tetrahedron = new Int32Array(4);
  private readonly spokes = new Float64Array(12);
  private cell = 0;

  constructor(
    private readonly lookup: CellLookup,
    private readonly places: Places,
  ) {}

  addTo(sum: number, measure: number): void {
    addToSum(this.sums, sum, measure);
  }

  begin(cell: number, element: number, place: number, measure: number, cornerCount: number): void {
    this.cell = cell;
    this.cells.push(cell);
    this.elements.push(element);
    this.measures.push(measure);
    this.cornerCounts.push(cornerCount);
    this.places.writeLabel(place, cell, this.labels);
    if (!this.lookup.tetrahedron(cell, this.tetrahedron)) this.tetrahedron.fill(NO_ID);
    for (let k = 0; k < 4; k++) this.tetrahedra.push(this.tetrahedron[k]);
  }

  /** The caller adds its label to `elementLabels`. */
  addCorner(point: FinePoint, u: number, v: number, place: number): void {
    this.positions.push(point[0] + 0, point[1] + 0, point[2] + 0);
    this.parameters.push(Math.min(Math.max(u, 0), 1), Math.min(Math.max(v, 0), 1));
    this.places.writeLabel(place, this.cell, this.cellLabels);
    if (this.tetrahedron[0] === NO_ID) this.barycentric.push(Number.NaN, Number.NaN, Number.NaN, Number.NaN);
    else this.addWeights(point);
  }

  /** Each weight is the volume opposite its point, and exactly 0 where the label says so. */
  private addWeights(point: FinePoint): void {
    const { spokes: s, tetrahedron, barycentric } = this;
    const { positions } = this.lookup.cells;
    const scale = 1 / this.lookup.splitter.unit;
    for (let k = 0; k < 4; k++)
      for (let axis = 0; axis < 3; axis++)
        s[3 * k + axis] = (positions[3 * tetrahedron[k] + axis] - point[axis] - point[3 + axis]) * scale;
    let sum = 0;
    for (let k = 0; k < 4; k++) {
      const a = 3 * ((k + 1) & 3);
      const b = 3 * ((k + 2) & 3);
      const c = 3 * ((k + 3) & 3);
      const volume =
        s[a] * (s[b + 1] * s[c + 2] - s[b + 2] * s[c + 1]) +
        s[a + 1] * (s[b + 2] * s[c] - s[b] * s[c + 2]) +
        s[a + 2] * (s[b] * s[c + 1] - s[b + 1] * s[c]);
      const weight = this.lastLabelHas(tetrahedron[k]) ? Math.abs(volume) : 0;
      barycentric.push(weight);
      sum += weight;
    }
    for (let k = barycentric.length - 4; k < barycentric.length; k++) barycentric[k] /= sum;
  }

  private lastLabelHas(point: number): boolean {
    const { items, length } = this.cellLabels;
    const at = length - LABEL_SIZE;
    if (items[at] === VERTEX || items[at] === EDGE) return items[at + 1] === point || items[at + 2] === point;
    if (items[at] !== FACE) return true;
    const { starts, corners } = this.lookup.cells.faces;
    for (let i = starts[items[at + 1]]; i < starts[items[at + 1] + 1]; i++) if (corners[i] === point) return true;
    return false;
  }

  /** Returns the contents and empties the list. */
  drain(): Batch {
    const drained = (list: number[]): Float64Array => new Float64Array(list.splice(0));
    const sums = this.sums.slice();
    this.sums.fill(0);
    return {
      cornerCounts: this.cornerCounts.drain(),
      cells: this.cells.drain(),
      elements: this.elements.drain(),
      measures: drained(this.measures),
      labels: this.labels.drain(),
      tetrahedra: this.tetrahedra.drain(),
      positions: drained(this.positions),
      parameters: drained(this.parameters),
      barycentric: drained(this.barycentric),
      cellLabels: this.cellLabels.drain(),
      elementLabels: this.elementLabels.drain(),
      sums,
    };
  }
}

/** The distances are left at NaN. */
export function joinedPieces(batches: readonly Batch[]): Pieces {
  const joined = <List extends Int32Array | Float64Array>(
    type: new (length: number) => List,
    key: keyof Batch,
  ): List => {
    const list = new type(batches.reduce((sum, batch) => sum + batch[key].length, 0));
    let at = 0;
    for (const batch of batches) {
      list.set(batch[key], at);
      at += batch[key].length;
    }
    return list;
  };
  const counts = joined(Int32Array, 'cornerCounts');
  const starts = new Uint32Array(counts.length + 1);
  for (let i = 0; i < counts.length; i++) starts[i + 1] = starts[i] + counts[i];
  return {
    starts,
    cells: joined(Int32Array, 'cells'),
    elements: joined(Int32Array, 'elements'),
    measures: joined(Float64Array, 'measures'),
    labels: joined(Int32Array, 'labels'),
    tetrahedra: joined(Int32Array, 'tetrahedra'),
    positions: joined(Float64Array, 'positions'),
    parameters: joined(Float64Array, 'parameters'),
    distances: new Float64Array(starts[counts.length]).fill(Number.NaN),
    barycentric: joined(Float64Array, 'barycentric'),
    cellLabels: joined(Int32Array, 'cellLabels'),
    elementLabels: joined(Int32Array, 'elementLabels'),
  };
}

export function isLinePiece({ starts }: Pieces, piece: number): boolean {
  return starts[piece + 1] - starts[piece] === 2;
}
