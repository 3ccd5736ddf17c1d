/** Computes rows of the overlap matrix. A chunk's rows lie close together, so a source part is prepared about once. */
import type { Task } from '../runtime/context';
import { IntList, withRoom } from '../runtime/int-list';
import { type Forest, meeting, rootOf } from '../search/box-tree';
import { tickOf } from '../search/ruler';
import { Contact } from './contact';
import { PartStore, PIECE_COUNT } from './part-store';
import { firstPartOf, partsOf, type Regions, regionOf } from './regions';
import { SignedClipper } from './signed-clipper';

/** Prepared source parts are forgotten beyond this. */
const STORE_BYTES = 1 << 24;

export interface RowsInput {
  source: Regions;
  target: Regions;
  /** Its first tree holds the source's parts. */
  forest: Forest;
  /** The rows to compute. */
  order: Int32Array;
  rowsPerChunk: number;
}

/** Some rows, one after the other. */
export interface Rows {
  lengths: Int32Array;
  columns: Int32Array;
  volumes: Float64Array;
}

export const overlapRowsTask: Task<RowsInput, Rows> = {
  name: 'overlap-rows',
  start(input) {
    const { order, rowsPerChunk } = input;
    const finder = new RowFinder(input);
    return (chunk) => finder.rows(order.subarray(chunk * rowsPerChunk, (chunk + 1) * rowsPerChunk));
  },
  buffersOf: ({ lengths, columns, volumes }) => [lengths, columns, volumes],
};

class RowFinder {
  private readonly sources: PartStore;
  private readonly targets: PartStore;
  private readonly clipper: SignedClipper;
  private readonly contact = new Contact();
  /** For each source part, its record in `sources`, or −1. */
  private readonly records: Int32Array;
  private readonly stored = new IntList();
  private readonly box = new Int32Array(6);
  private readonly pending = new IntList();
  private readonly candidates = new IntList();
  /** For each column, its sum in the current row. */
  private readonly sums: Float64Array;
  private readonly touched = new IntList();
  private readonly columns = new IntList();
  private volumes: Float64Array = new Float64Array(1024);

  constructor(private readonly input: RowsInput) {
    const { source, target } = input;
    this.sources = new PartStore(partsOf(source));
    this.targets = new PartStore(partsOf(target));
    this.clipper = new SignedClipper(source.unit);
    this.records = new Int32Array(source.partVolumes.length).fill(-1);
    this.sums = new Float64Array(source.count);
  }

  rows(rows: Int32Array): Rows {
    const { target } = this.input;
    const lengths = new Int32Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const end = firstPartOf(target, rows[i] + 1);
      for (let part = firstPartOf(target, rows[i]); part < end; part++) this.addOverlaps(part);
      lengths[i] = this.endRow();
    }
    const volumes = this.volumes.slice(0, this.columns.length);
    return { lengths, columns: this.columns.drain(), volumes };
  }

  private addOverlaps(part: number): void {
    const { sources, targets, clipper, candidates, sums } = this;
    this.findCandidates(part);
    if (candidates.length === 0) return;
    targets.clear();
    const record = targets.add(part);
    for (let i = 0; i < candidates.length; i++) {
      const other = candidates.items[i];
      const otherRecord = this.records[other] < 0 ? this.prepare(other) : this.records[other];
      clipper.measure(sources, otherRecord, targets, record);
      if (Math.abs(clipper.volume) <= clipper.noise && !this.isSliver(other, otherRecord, part, record)) continue;
      const column = regionOf(this.input.source, other);
      if (sums[column] === 0) this.touched.push(column);
      sums[column] += clipper.volume;
    }
  }

  /** Whether a volume that rounding could have made is known to be real. Only convex cells can tell. */
  private isSliver(other: number, otherRecord: number, part: number, record: number): boolean {
    const { source, target } = this.input;
    if (this.clipper.volume <= 0 || source.corners) return false;
    if (this.sources.integers[otherRecord + PIECE_COUNT] !== 1) return false;
    return this.targets.integers[record + PIECE_COUNT] === 1 && !this.contact.onlyTouch(source, other, target, part);
  }

  private prepare(part: number): number {
    const { sources, stored, records } = this;
    if (sources.bytesUsed > STORE_BYTES) {
      sources.clear();
      while (stored.length > 0) records[stored.pop()] = -1;
    }
    stored.push(part);
    records[part] = sources.add(part);
    return records[part];
  }

  /** The source parts whose boxes share volume with that of a target part. */
  private findCandidates(part: number): void {
    const { box, pending, candidates } = this;
    const { forest, source, target } = this.input;
    const { links, nodeBoxes, itemBoxes, items, ruler } = forest;
    const own = target.boxes;
    const others = source.boxes;
    const at = 6 * part;
    candidates.length = 0;
    for (let k = 0; k < 6; k++) box[k] = tickOf(ruler, k % 3, own[at + k]);
    if (own[at] < own[at + 3] && rootOf(forest, 0) >= 0) pending.push(rootOf(forest, 0));
    while (pending.length > 0) {
      const node = pending.pop();
      const first = links[2 * node];
      const second = links[2 * node + 1];
      if (first < 0) {
        if (meeting(box, 0, nodeBoxes, second)) pending.push(second);
        if (meeting(box, 0, nodeBoxes, ~first)) pending.push(~first);
        continue;
      }
      for (let i = first; i < second; i++) {
        if (!meeting(box, 0, itemBoxes, i)) continue;
        const other = 6 * items[i];
        let shared = others[other] < others[other + 3];
        for (let k = 0; k < 3; k++)
          shared &&= others[other + k] < own[at + 3 + k] && own[at + k] < others[other + 3 + k];
        if (shared) candidates.push(items[i]);
      }
    }
  }

  /** Returns its length. */
  private endRow(): number {
    const { touched, columns, sums } = this;
    const { unit } = this.input.source;
    const start = columns.length;
    this.volumes = withRoom(this.volumes, start + touched.length);
    touched.view().sort();
    for (let i = 0; i < touched.length; i++) {
      const column = touched.items[i];
      const volume = sums[column] * unit * unit * unit;
      sums[column] = 0;
      if (volume === 0) continue;
      this.volumes[columns.length] = volume;
      columns.push(column);
    }
    touched.length = 0;
    return columns.length - start;
  }
}
