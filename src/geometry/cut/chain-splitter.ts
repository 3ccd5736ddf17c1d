/**
 * Splits a figure in a plane by all the cutters. The figure is only its edges, each with a step, so it may have any
 * shape, and nothing is triangulated. The part in a slab is closed along each line by a running sum of its loose ends.
 */
import { NONE } from '../exact/constructions';
import { axisAlong } from '../exact/point-set';
import { IntList, withRoom } from '../runtime/int-list';
import type { Cutters } from './cutters';
import { type Family, isInPlane, type Rank } from './families';
import type { TouchedBoxes } from './touched-boxes';

/** An edge has its tail, head and step, and then its line: two points, or NONE and a plane that cuts it out. */
export const EDGE_SIZE = 5;
/** A point on a line, and how much more arrives there than leaves: in the slab below, and in that above. */
const END_SIZE = 3;

export interface PieceSink {
  /** The edges from `start` to `end` are the figure's part in one box, which has a rank in each family. */
  piece(edges: Int32Array, start: number, end: number, ranks: Int32Array): void;
}

/** Records of one size, each with a small key. */
class KeyedList {
  readonly records = new IntList();
  readonly keys = new IntList();

  constructor(private readonly size: number) {}

  /** Moves the records to `sorted`, and writes where those of each key from `first` to `last` end. */
  sortInto(sorted: IntList, ends: IntList, first: number, last: number): void {
    const { size, records, keys } = this;
    sorted.items = withRoom(sorted.items, records.length);
    ends.items = withRoom(ends.items, last - first + 2);
    const places = ends.items;
    for (let key = 0; key <= last - first + 1; key++) places[key] = 0;
    for (let i = 0; i < keys.length; i++) places[keys.items[i] - first + 1] += size;
    for (let key = 1; key <= last - first; key++) places[key] += places[key - 1];
    for (let i = 0; i < keys.length; i++) {
      const at = places[keys.items[i] - first];
      places[keys.items[i] - first] = at + size;
      for (let k = 0; k < size; k++) sorted.items[at + k] = records.items[size * i + k];
    }
    records.length = keys.length = 0;
  }
}

export class ChainSplitter {
  /** Put a figure's edges here before `split`. */
  readonly chain = new IntList();
  private readonly ranks: Int32Array;
  /** For each family, the edges of the figure that it is splitting, by slab. */
  private readonly levels: { edges: IntList; ends: IntList }[];
  private readonly endRanks = new IntList();
  private readonly pieces = new KeyedList(EDGE_SIZE);
  private readonly looseEnds = new KeyedList(END_SIZE);
  private readonly onLines = new IntList();
  private readonly lineEnds = new IntList();
  /** For the slabs of the present split, 1 where no piece is wanted. */
  private readonly dropped: Uint8Array;
  private plane = 0;
  private ownFamily = NONE;

  /** With `clips`, the parts outside the domain are dropped, and with `touched` those between plain boxes. */
  constructor(
    private readonly cutters: Cutters,
    private readonly sink: PieceSink,
    private readonly clips: boolean,
    private readonly touched?: TouchedBoxes,
  ) {
    this.ranks = new Int32Array(cutters.families.length);
    this.dropped = new Uint8Array(cutters.families.reduce((most, { planes }) => Math.max(most, planes.length), 0) + 1);
    this.levels = cutters.families.map(() => ({ edges: new IntList(), ends: new IntList() }));
  }

  addEdge(tail: number, head: number, step: number, lineFrom = tail, lineTo = head): void {
    this.chain.push3(tail, head, step);
    this.chain.push2(lineFrom, lineTo);
  }

  /** `plane` is the id of the chain's plane. If that is a cutter, its family and its rank there save work. */
  split(plane: number, family = NONE, rank: Rank = 0): void {
    this.plane = plane;
    this.ownFamily = family;
    if (family !== NONE) this.ranks[family] = rank;
    if (this.chain.length > 0) this.descend(0, this.chain.items, 0, this.chain.length);
    this.chain.length = 0;
  }

  private descend(firstLevel: number, edges: Int32Array, start: number, end: number): void {
    const { families } = this.cutters;
    for (let level = firstLevel; level < families.length; level++) {
      if (level === this.ownFamily) continue;
      const ranks = this.ranksOfEnds(families[level], edges, start, end);
      let lowest = ranks[0];
      let highest = ranks[0];
      for (let i = this.endRanks.length - 1; i > 0; i--) {
        if (ranks[i] < lowest) lowest = ranks[i];
        else if (ranks[i] > highest) highest = ranks[i];
      }
      const firstSlab = (lowest + 1) >> 1;
      if (firstSlab < highest >> 1) {
        this.splitAt(level, edges, start, end, firstSlab, highest >> 1);
        return;
      }
      // A figure in a cutter that another one holds too is only a line.
      if (this.ownFamily !== NONE && firstSlab > highest >> 1) return;
      this.ranks[level] = lowest === highest ? lowest : 2 * firstSlab;
      if (this.isDropped(level, firstSlab)) return;
    }
    this.sink.piece(edges, start, end, this.ranks);
  }

  private isDropped(level: number, slab: number): boolean {
    if (!this.clips || level >= 3) return false;
    if (slab === 0 || slab === this.cutters.families[level].planes.length) return true;
    if (!this.touched || level !== (this.ownFamily === 2 ? 1 : 2)) return false;
    this.ranks[level] = 2 * slab;
    return this.touched.isClear(this.ranks);
  }

  private ranksOfEnds(family: Family, edges: Int32Array, start: number, end: number): Int32Array {
    const { endRanks } = this;
    endRanks.length = 0;
    for (let at = start, head = NONE, headRank = 0; at < end; at += EDGE_SIZE) {
      const tailRank = edges[at] === head ? headRank : family.rankOf(edges[at]);
      head = edges[at + 1];
      headRank = family.rankOf(head);
      endRanks.push2(tailRank, headRank);
    }
    return endRanks.items;
  }

  private splitAt(level: number, edges: Int32Array, start: number, end: number, first: number, last: number): void {
    const family = this.cutters.families[level];
    const ranks = this.endRanks.items;
    for (let slab = first; slab <= last; slab++) this.dropped[slab] = +this.isDropped(level, slab);
    for (let at = start, i = 0; at < end; at += EDGE_SIZE, i += 2)
      this.splitEdge(family, edges, at, ranks[i], ranks[i + 1]);
    this.looseEnds.sortInto(this.onLines, this.lineEnds, first - 1, last);
    for (let line = first - 1, from = 0; line <= last; line++) {
      const to = this.lineEnds.items[line - first + 1];
      if (to > from) this.closeAlong(family.planes[line], line, from, to);
      from = to;
    }
    const { edges: sorted, ends } = this.levels[level];
    this.pieces.sortInto(sorted, ends, first, last);
    for (let slab = first, from = 0; slab <= last; slab++) {
      const to = ends.items[slab - first];
      this.ranks[level] = 2 * slab;
      if (to > from) this.descend(level + 1, sorted.items, from, to);
      from = to;
    }
  }

  /** An edge that lies in a cutter is dropped. Closing makes it again, on the side where the figure is. */
  private splitEdge(family: Family, edges: Int32Array, at: number, tailRank: Rank, headRank: Rank): void {
    const step = edges[at + 2];
    if (tailRank === headRank && isInPlane(tailRank)) {
      this.addLooseEnd(edges[at], tailRank, tailRank, 0);
      this.addLooseEnd(edges[at + 1], tailRank, tailRank, 0);
      return;
    }
    const way = headRank < tailRank ? -1 : 1;
    let tail = edges[at];
    let rank = tailRank;
    if (isInPlane(rank)) {
      this.addLooseEnd(tail, rank, rank + way, -step);
      rank += way;
    }
    for (; way * (headRank - rank) > 1; rank += 2 * way) {
      if (this.dropped[rank >> 1] && this.dropped[(rank >> 1) + way]) continue;
      const crossing = this.crossing(edges[at + 3], edges[at + 4], family.planes[(rank + way) >> 1]);
      this.addPiece(rank >> 1, tail, crossing, step, edges[at + 3], edges[at + 4]);
      this.addLooseEnd(crossing, rank + way, rank, step);
      this.addLooseEnd(crossing, rank + way, rank + 2 * way, -step);
      tail = crossing;
    }
    this.addPiece(rank >> 1, tail, edges[at + 1], step, edges[at + 3], edges[at + 4]);
    if (isInPlane(headRank)) this.addLooseEnd(edges[at + 1], headRank, rank, step);
  }

  private crossing(lineFrom: number, lineTo: number, plane: number): number {
    const { cutters } = this;
    return lineFrom === NONE ? cutters.onPlanes(this.plane, lineTo, plane) : cutters.onEdge(lineFrom, lineTo, plane);
  }

  private addPiece(slab: number, tail: number, head: number, step: number, lineFrom: number, lineTo: number): void {
    if (this.dropped[slab]) return;
    const { records, keys } = this.pieces;
    keys.push(slab);
    records.push3(tail, head, step);
    records.push2(lineFrom, lineTo);
  }

  private addLooseEnd(point: number, lineRank: Rank, slabRank: Rank, arriving: number): void {
    const { records, keys } = this.looseEnds;
    const below = slabRank < lineRank ? arriving : 0;
    const at = records.length - END_SIZE;
    if (at >= 0 && records.items[at] === point) {
      records.items[at + 1] += below;
      records.items[at + 2] += arriving - below;
      return;
    }
    keys.push(lineRank >> 1);
    records.push3(point, below, arriving - below);
  }

  /** Every point on the line ends an edge, whichever side it came from, so both sides get the same edges. */
  private closeAlong(plane: number, line: number, from: number, to: number): void {
    const ends = this.onLines.items;
    if (to - from > 2 * END_SIZE) this.sortAlongLine(from, to);
    for (let at = from, below = 0, above = 0; at + END_SIZE < to; at += END_SIZE) {
      below += ends[at + 1];
      above += ends[at + 2];
      if (ends[at] === ends[at + END_SIZE]) continue;
      if (below !== 0) this.addPiece(line, ends[at], ends[at + END_SIZE], below, NONE, plane);
      if (above !== 0) this.addPiece(line + 1, ends[at], ends[at + END_SIZE], above, NONE, plane);
    }
  }

  private sortAlongLine(from: number, to: number): void {
    const ends = this.onLines.items;
    const { points } = this.cutters;
    let other = from;
    while (other < to && ends[other] === ends[from]) other += END_SIZE;
    if (other === to) return;
    const axis = axisAlong(points, ends[from], ends[other]);
    const order: number[] = [];
    for (let at = 0; at < to - from; at += END_SIZE) order.push(at);
    const copy = ends.slice(from, to);
    order.sort((a, b) => (copy[a] === copy[b] ? 0 : points.compareOnAxis(copy[a], copy[b], axis)));
    order.forEach((source, i) => {
      for (let k = 0; k < END_SIZE; k++) ends[from + END_SIZE * i + k] = copy[source + k];
    });
  }
}
