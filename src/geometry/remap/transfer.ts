/** Kuprat and Mosso's three maps, applied with an overlap matrix. */
import type { Field } from '../cells/cell-mesh';
import type { OverlapMatrix, Overlaps } from '../overlap/overlap-matrix';
import { addToSum, setSum, valueOfSum } from '../runtime/sum';

export const REMAP_MODES = ['raw', 'conservative', 'average'] as const;

export type RemapMode = (typeof REMAP_MODES)[number];

/** An overlap below this share of the smaller cell is within the rounding of its volume: the cells may only touch. */
const ROUNDING = 1e-12;
/** A source cell with less than this share in the target is not poured whole into the cells that it grazes. */
const GRAZING = 1e-9;

export interface FieldRule {
  mode: RemapMode;
  /** The values are totals for each cell, and not densities. */
  extensive: boolean;
}

export function columnSums({ columns, volumes }: OverlapMatrix, columnCount: number): Float64Array {
  const sums = new Float64Array(2 * columnCount);
  for (let at = 0; at < columns.length; at++) addToSum(sums, columns[at], volumes[at]);
  return new Float64Array(columnCount).map((_, column) => valueOfSum(sums, column));
}

export function rowSums({ rowStarts, volumes }: OverlapMatrix): Float64Array {
  const sum = new Float64Array(2);
  return new Float64Array(rowStarts.length - 1).map((_, row) => {
    setSum(sum, 0, 0);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) addToSum(sum, 0, volumes[at]);
    return valueOfSum(sum, 0);
  });
}

export class Transfer {
  /** For each row, the volume that the source covers. */
  readonly covered: Float64Array;
  /** For each entry, whether it is more than rounding. */
  private readonly isReal: Uint8Array;
  /** For each row, the largest real overlap. */
  private readonly largest: Float64Array;

  /** `landed` has each source item's volume in the whole target, of which the rows may be a part. */
  constructor(
    readonly overlaps: Overlaps,
    readonly landed: Float64Array,
  ) {
    const { rowStarts, columns, volumes, sourceVolumes, targetVolumes } = overlaps;
    this.covered = rowSums(overlaps);
    this.isReal = new Uint8Array(columns.length);
    this.largest = new Float64Array(targetVolumes.length);
    for (let row = 0; row < targetVolumes.length; row++) {
      const own = Math.abs(targetVolumes[row]);
      for (let at = rowStarts[row]; own > 0 && at < rowStarts[row + 1]; at++) {
        const size = Math.abs(volumes[at]);
        if (size <= ROUNDING * Math.min(own, Math.abs(sourceVolumes[columns[at]]) || own)) continue;
        this.isReal[at] = 1;
        this.largest[row] = Math.max(this.largest[row], size);
      }
    }
  }

  /** Where a tangled source's overlaps cancel, there is content to keep, but no volume to average over. */
  hasValue(row: number, mode: RemapMode): boolean {
    const largest = this.largest[row];
    return largest > 0 && (mode !== 'average' || Math.abs(this.covered[row]) > ROUNDING * largest);
  }

  lands(column: number): boolean {
    const volume = Math.abs(this.overlaps.sourceVolumes[column]);
    return volume > 0 && Math.abs(this.landed[column]) > GRAZING * volume;
  }

  /** The share of a source item's content that the target does not get. */
  lostShare(column: number, mode: RemapMode): number {
    if (mode === 'conservative' && this.lands(column)) return 0;
    const volume = this.overlaps.sourceVolumes[column];
    const share = volume === 0 ? 1 : 1 - this.landed[column] / volume;
    return Math.abs(share) > ROUNDING ? share : 0;
  }

  /** The rows without a value are NaN. */
  apply({ name, components, values }: Field, rule: FieldRule): Field {
    const { targetVolumes } = this.overlaps;
    const mapped = new Float64Array(components * targetVolumes.length).fill(NaN);
    const sum = new Float64Array(2);
    for (let k = 0; k < components; k++) {
      const densities = this.densitiesOf(values, components, k, rule);
      for (let row = 0; row < targetVolumes.length; row++) {
        if (!this.hasValue(row, rule.mode)) continue;
        const content = this.contentOf(row, densities, sum);
        const volume = targetVolumes[row];
        if (rule.mode === 'average')
          mapped[components * row + k] = this.meanOf(row, content, densities) * (rule.extensive ? volume : 1);
        else mapped[components * row + k] = rule.extensive ? content : content / volume;
      }
    }
    return { name, components, values: mapped };
  }

  private densitiesOf(
    values: Float64Array,
    components: number,
    k: number,
    { mode, extensive }: FieldRule,
  ): Float64Array {
    return this.overlaps.sourceVolumes.map((volume, column) => {
      const value = values[components * column + k];
      const room = mode === 'conservative' && this.lands(column) ? this.landed[column] : volume;
      if (volume === 0) return extensive ? 0 : value;
      return extensive ? value / room : value * (volume / room);
    });
  }

  /** A NaN does not pass to a cell that only touches its own. */
  private contentOf(row: number, densities: Float64Array, sum: Float64Array): number {
    const { rowStarts, columns, volumes } = this.overlaps;
    setSum(sum, 0, 0);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const density = densities[columns[at]];
      if (this.isReal[at] || Number.isFinite(density)) addToSum(sum, 0, volumes[at] * density);
    }
    return valueOfSum(sum, 0);
  }

  /** Weights of one sign cannot leave the range of the values, so rounding must not either. */
  private meanOf(row: number, content: number, densities: Float64Array): number {
    const { rowStarts, columns, volumes } = this.overlaps;
    const covered = this.covered[row];
    let low = Infinity;
    let high = -Infinity;
    let isTangled = false;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (!this.isReal[at]) continue;
      low = Math.min(low, densities[columns[at]]);
      high = Math.max(high, densities[columns[at]]);
      isTangled ||= volumes[at] < 0 !== covered < 0;
    }
    const mean = content / covered;
    return isTangled && low !== high ? mean : Math.min(Math.max(mean, low), high);
  }
}
