/** Computes rows of the overlap matrix. A chunk's rows lie close together, so a source part is prepared about once. */
import type { Task } from '../runtime/context';
import { IntList, withRoom } from '../runtime/int-list';
import type { Forest } from '../search/box-tree';
import { BoxSearch } from './box-search';
import { Contact } from './contact';
import { PartStore, PIECE_COUNT } from './part-store';
import { firstPartOf, partsOf, type Regions, regionOf } from './regions';
import { SignedClipper } from './signed-clipper';
import { TetrahedraClipper } from './tetrahedra-clipper';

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
  private readonly shortcut: TetrahedraClipper;
  private readonly contact = new Contact();
  /** For each source part, its record in `sources`, or −1. */
  private readonly records: Int32Array;
  private readonly stored = new IntList();
  private readonly search: BoxSearch;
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
    this.shortcut = new TetrahedraClipper(source);
    this.search = new BoxSearch(input.forest, source.boxes);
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
    const { sources, targets, clipper, sums } = this;
    const candidates = this.search.find(this.input.target.boxes, part);
    if (candidates.length === 0) return;
    targets.clear();
    const record = targets.add(part);
    const { shortcut } = this;
    const { source, target } = this.input;
    const isConvex = !source.corners && targets.integers[record + PIECE_COUNT] === 1;
    if (isConvex) shortcut.cutWith(targets, record);
    for (let i = 0; i < candidates.length; i++) {
      const other = candidates.items[i];
      if (isConvex && source.tetrahedra[4 * other] >= 0) {
        if (shortcut.misses(other)) continue;
        if (Math.abs(source.sixVolumes[other]) <= 64 * target.sixVolumes[part] && shortcut.measure(other)) {
          if (shortcut.volume === 0) continue;
          this.touched.push(other);
          sums[other] = shortcut.volume;
          continue;
        }
      }
      const otherRecord = this.records[other] < 0 ? this.prepare(other) : this.records[other];
      const inDoubt = clipper.measure(sources, otherRecord, targets, record);
      if (inDoubt && !this.isSliver(other, otherRecord, part, record)) continue;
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

  /** Returns its length. */
  private endRow(): number {
    const { touched, columns, sums } = this;
    const { unit } = this.input.source;
    const start = columns.length;
    this.volumes = withRoom(this.volumes, start + touched.length);
    touched.view().sort();
    for (let i = 0; i < touched.length; i++) {
      const column = touched.items[i];
      const volume = (sums[column] / 6) * unit * unit * unit;
      sums[column] = 0;
      if (volume === 0) continue;
      this.volumes[columns.length] = volume;
      columns.push(column);
    }
    touched.length = 0;
    return columns.length - start;
  }
}
