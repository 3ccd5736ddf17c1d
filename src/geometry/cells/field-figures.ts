import { addToSum, valueOfSum } from '../runtime/sum';
import type { Field } from './cell-mesh';

/** A number for a scalar field, and a list with one for each component otherwise. */
export type FieldFigure = number | null | (number | null)[];

export interface FieldFigures {
  on: 'cells' | 'points';
  components: number;
  /** Null where there is no finite value. */
  min: FieldFigure;
  max: FieldFigure;
  /** Over the volume. */
  integral: FieldFigure;
  /** Of a field with several components: the range of their Euclidean length. */
  magnitude?: { min: number | null; max: number | null };
  /** How many values are NaN or infinite. The other figures leave them out. */
  nonFinite: number;
}

class Range {
  private low = Infinity;
  private high = -Infinity;

  add(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }

  get ends(): { min: number | null; max: number | null } {
    return this.low <= this.high ? { min: this.low, max: this.high } : { min: null, max: null };
  }
}

function magnitudeRange({ components, values }: Field): Range {
  const range = new Range();
  for (let at = 0; at < values.length; at += components) {
    let largest = 0;
    for (let i = at; i < at + components; i++) largest = Math.max(largest, Math.abs(values[i]));
    if (!Number.isFinite(largest)) continue;
    const unit = largest > 1e150 || (largest > 0 && largest < 1e-150) ? largest : 1;
    let squares = 0;
    for (let i = at; i < at + components; i++) squares += (values[i] / unit) * (values[i] / unit);
    range.add(unit * Math.sqrt(squares));
  }
  return range;
}

/** `weights` has one for each point or cell, and `toIntegral` finishes their weighted sum. */
export function fieldFigures(
  field: Field,
  on: FieldFigures['on'],
  weights: Float64Array,
  toIntegral: (sum: number) => number | null,
): FieldFigures {
  const { components, values } = field;
  const ranges = Array.from({ length: components }, () => new Range());
  const sums = new Float64Array(2 * components);
  let nonFinite = 0;
  for (let item = 0, at = 0; item < weights.length; item++) {
    for (let k = 0; k < components; k++, at++) {
      if (Number.isFinite(values[at])) {
        ranges[k].add(values[at]);
        addToSum(sums, k, weights[item] * values[at]);
      } else nonFinite++;
    }
  }
  const each = (figure: (k: number) => number | null): FieldFigure =>
    components === 1 ? figure(0) : ranges.map((_, k) => figure(k));
  return {
    on,
    components,
    min: each((k) => ranges[k].ends.min),
    max: each((k) => ranges[k].ends.max),
    integral: each((k) => (ranges[k].ends.min === null ? null : toIntegral(valueOfSum(sums, k)))),
    ...(components > 1 && { magnitude: magnitudeRange(field).ends }),
    nonFinite,
  };
}
