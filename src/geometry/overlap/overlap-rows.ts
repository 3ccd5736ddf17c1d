/** Computes rows of the overlap matrix. A chunk's rows lie close together, so a source part is prepared about once. */
import type { Task } from '../runtime/context';
import { IntList, withRoom } from '../runtime/int-list';
import type { Forest } from '../search/box-tree';
import { BoxSearch } from './box-search';
import { suitsDoubles } from './conditioning';
import { FineClipper } from './fine-clipper';
import type { FineParts } from './fine-part';
import { LEAST_SIGN, PartStore, PIECE_COUNT } from './part-store';
import { finePartsOf, firstPartOf, partsOf, type Regions, regionOf } from './regions';
import { CLEAR_SHARE, SignedClipper } from './signed-clipper';
import { TetrahedraClipper } from './tetrahedra-clipper';
import { twinAmong } from './twins';

/** Prepared source parts are forgotten beyond this. */
const STORE_BYTES = 1 << 24;
const FINE_PARTS_KEPT = 1024;
/** A tetrahedron is cut by a part only up to this many times its volume, which keeps the digits of the smaller. */
const LARGEST_CUT = 64;

export interface RowsInput {
  source: Regions;
  target: Regions;
  /** Its first tree holds the source's parts. */
  forest: Forest;
  /** The rows to compute. */
  order: Int32Array;
  rowsPerChunk: number;
  /** Which chunks of them. */
  chunks: number[];
  /** Takes it for granted that the source's boundary winds once. */
  trustsTwins: boolean;
  rough: boolean;
}

/** Some rows, one after the other. */
export interface Rows {
  lengths: Int32Array;
  columns: Int32Array;
  volumes: Float64Array;
  /** They hold only if the source's boundary winds once. */
  hasTwins: boolean;
}

export const overlapRowsTask: Task<RowsInput, Rows> = {
  name: 'overlap-rows',
  start(input) {
    const { order, rowsPerChunk, chunks } = input;
    const finder = new RowFinder(input);
    return (k) => finder.rows(order.subarray(chunks[k] * rowsPerChunk, (chunks[k] + 1) * rowsPerChunk));
  },
  buffersOf: ({ lengths, columns, volumes }) => [lengths, columns, volumes],
};

class RowFinder {
  private readonly sources: PartStore;
  private readonly targets: PartStore;
  private readonly clipper: SignedClipper;
  private readonly shortcut: TetrahedraClipper;
  private readonly fineSources: FineParts;
  private readonly fineTargets: FineParts;
  private readonly fineClipper = new FineClipper();
  /** For each pair of the current row that doubles could not decide: the source's part, the target's, and the volume. */
  private readonly doubts: number[] = [];
  private hasTwins = false;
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
    this.fineSources = finePartsOf(source, FINE_PARTS_KEPT);
    this.fineTargets = finePartsOf(target, 1);
    this.search = new BoxSearch(input.forest, source.boxes);
    this.records = new Int32Array(source.partVolumes.length).fill(-1);
    this.sums = new Float64Array(source.count);
  }

  rows(rows: Int32Array): Rows {
    const { target } = this.input;
    const lengths = new Int32Array(rows.length);
    this.hasTwins = false;
    for (let i = 0; i < rows.length; i++) {
      const end = firstPartOf(target, rows[i] + 1);
      for (let part = firstPartOf(target, rows[i]); part < end; part++) this.addOverlaps(part);
      if (this.doubts.length > 0) this.settleDoubts();
      lengths[i] = this.endRow();
    }
    const volumes = this.volumes.slice(0, this.columns.length);
    return { lengths, columns: this.columns.drain(), volumes, hasTwins: this.hasTwins };
  }

  private addOverlaps(part: number): void {
    const { targets, shortcut } = this;
    const { source, target } = this.input;
    const candidates = this.search.find(target.boxes, part);
    if (candidates.length === 0) return;
    if (this.input.trustsTwins) this.narrowToTwin(candidates, part);
    targets.clear();
    const record = targets.add(part);
    const isConvex = !source.corners && targets.integers[record + PIECE_COUNT] === 1;
    if (isConvex) shortcut.cutWith(targets, record);
    for (let i = 0; i < candidates.length; i++) {
      const other = candidates.items[i];
      const isShort = isConvex && source.tetrahedra[4 * other] >= 0;
      if (isShort && shortcut.misses(other)) continue;
      const inDoubles = this.input.rough || suitsDoubles(source, other, target, part);
      const mayCut =
        isShort && inDoubles && Math.abs(source.sixVolumes[other]) <= LARGEST_CUT * target.sixVolumes[part];
      if (mayCut && shortcut.measure(other)) this.add(other, shortcut.volume);
      else this.addPair(other, part, record, inDoubles);
    }
  }

  private addPair(other: number, part: number, record: number, inDoubles: boolean): void {
    const { sources, targets, clipper } = this;
    const otherRecord = this.recordOf(other);
    if (!inDoubles) {
      if (!clipper.areApart(sources, otherRecord, targets, record)) this.addFinely(other, part);
    } else if (clipper.measure(sources, otherRecord, targets, record)) this.add(other, clipper.volume);
    else if (!this.input.rough) this.doubts.push(other, part, clipper.volume);
  }

  private addFinely(other: number, part: number): void {
    this.add(other, this.fineClipper.measure(this.fineSources.get(other), this.fineTargets.get(part)));
  }

  private add(other: number, volume: number): void {
    if (volume === 0) return;
    const column = regionOf(this.input.source, other);
    if (this.sums[column] === 0) this.touched.push(column);
    this.sums[column] += volume;
  }

  /** A pair in doubt needs no closer look if other parts of the two dual volumes clearly overlap. */
  private settleDoubts(): void {
    const { doubts, sums } = this;
    const { source } = this.input;
    for (let i = 0; i < doubts.length; i += 3) {
      const other = doubts[i];
      const sum = Math.abs(sums[regionOf(source, other)]);
      if (sum > CLEAR_SHARE * Math.abs(source.sixVolumes[other])) this.add(other, doubts[i + 2]);
      else this.addFinely(other, doubts[i + 1]);
    }
    doubts.length = 0;
  }

  /** Where the source's parts are all positive they do not overlap, so a copy of one meets that one alone. */
  private narrowToTwin(candidates: IntList, part: number): void {
    const { source, target } = this.input;
    const twin = twinAmong(candidates, source, target, part);
    if (twin < 0) return;
    for (let i = 0; i < candidates.length; i++) {
      const record = this.recordOf(candidates.items[i]);
      if (this.sources.integers[record + LEAST_SIGN] < 1) return;
    }
    candidates.length = 0;
    candidates.push(twin);
    this.hasTwins = true;
  }

  private recordOf(part: number): number {
    return this.records[part] < 0 ? this.prepare(part) : this.records[part];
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
