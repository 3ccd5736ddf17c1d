/** Kuprat and Mosso's three maps, applied with an overlap matrix. */
import type { Field } from '../cells/cell-mesh';
import type { OverlapMatrix, Overlaps } from '../overlap/overlap-matrix';
import { addToSum, setSum, valueOfSum } from '../runtime/sum';

export const REMAP_MODES = ['raw', 'conservative', 'average'] as const;

export type RemapMode = (typeof REMAP_MODES)[number];

/** A source item's overlaps add up to its volume to within this share, so a smaller difference is no loss. */
const ROUNDING = 1e-12;
/** A sum that is this small beside its terms has lost half its digits, and is no divisor. */
const CANCELLED = 2 ** -26;

export interface FieldRule {
  mode: RemapMode;
  /** The values are totals for each cell, and not densities. */
  extensive: boolean;
  /** The share of an item up to which an overlap only grazes it. */
  minOverlap: number;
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

  /** `landed` has each source item's volume in the whole target, of which the rows may be a part. */
  constructor(
    readonly overlaps: Overlaps,
    readonly landed: Float64Array,
  ) {
    this.covered = rowSums(overlaps);
  }

  hasValue(row: number): boolean {
    const { rowStarts, targetVolumes } = this.overlaps;
    return rowStarts[row] < rowStarts[row + 1] && targetVolumes[row] !== 0;
  }

  /** Whether it has a value, but from no more than that share of itself and of each item that it overlaps. */
  isGrazed(row: number, minOverlap: number): boolean {
    const { rowStarts, columns, volumes, sourceVolumes, targetVolumes } = this.overlaps;
    let size = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      size += Math.abs(volumes[at]);
      if (Math.abs(volumes[at]) > minOverlap * Math.abs(sourceVolumes[columns[at]])) return false;
    }
    return this.hasValue(row) && size <= minOverlap * Math.abs(targetVolumes[row]);
  }

  /** Whether more than that share of a source item is in the target. */
  lands(column: number, minOverlap: number): boolean {
    const volume = Math.abs(this.overlaps.sourceVolumes[column]);
    return volume > 0 && Math.abs(this.landed[column]) > minOverlap * volume;
  }

  /** The share of a source item's content that the target does not get. */
  lostShare(column: number, { mode, minOverlap }: FieldRule): number {
    if (mode === 'conservative' && this.lands(column, minOverlap)) return 0;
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
        if (!this.hasValue(row)) continue;
        const content = this.contentOf(row, densities, sum);
        const volume = targetVolumes[row];
        if (rule.mode === 'average')
          mapped[components * row + k] = this.meanOf(row, content, densities) * (rule.extensive ? volume : 1);
        else mapped[components * row + k] = rule.extensive ? content : content / volume;
      }
    }
    return { name, components, values: mapped };
  }

  private densitiesOf(values: Float64Array, components: number, k: number, rule: FieldRule): Float64Array {
    const { mode, extensive, minOverlap } = rule;
    return this.overlaps.sourceVolumes.map((volume, column) => {
      const value = values[components * column + k];
      const room = mode === 'conservative' && this.lands(column, minOverlap) ? this.landed[column] : volume;
      if (volume === 0) return extensive ? 0 : value;
      return extensive ? value / room : value * (volume / room);
    });
  }

  private contentOf(row: number, densities: Float64Array, sum: Float64Array): number {
    const { rowStarts, columns, volumes } = this.overlaps;
    setSum(sum, 0, 0);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) addToSum(sum, 0, volumes[at] * densities[columns[at]]);
    return valueOfSum(sum, 0);
  }

  /**
   * Weights of one sign cannot leave the range of the values, so rounding must not either. Where a fold's overlaps
   * cancel, their sizes are the weights.
   */
  private meanOf(row: number, content: number, densities: Float64Array): number {
    const { rowStarts, columns, volumes } = this.overlaps;
    const covered = this.covered[row];
    let low = Infinity;
    let high = -Infinity;
    let size = 0;
    let unsigned = 0;
    let isTangled = false;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const density = densities[columns[at]];
      low = Math.min(low, density);
      high = Math.max(high, density);
      size += Math.abs(volumes[at]);
      unsigned += Math.abs(volumes[at]) * density;
      isTangled ||= volumes[at] < 0 !== covered < 0;
    }
    const cancels = Math.abs(covered) <= CANCELLED * size;
    const mean = cancels ? unsigned / size : content / covered;
    return isTangled && !cancels && low !== high ? mean : Math.min(Math.max(mean, low), high);
  }
}
