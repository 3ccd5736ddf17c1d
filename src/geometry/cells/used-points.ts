import type { Field } from './cell-mesh';

/** The items `order[0]`, `order[1]` and so on, of `width` values each. */
export function gathered(values: Float64Array, width: number, order: ArrayLike<number>): Float64Array {
  const result = new Float64Array(width * order.length);
  for (let i = 0; i < order.length; i++)
    for (let k = 0; k < width; k++) result[width * i + k] = values[width * order[i] + k];
  return result;
}

export function gatheredField(field: Field, order: ArrayLike<number>): Field {
  return { ...field, values: gathered(field.values, field.components, order) };
}

/** The points that are among `corners`, in order, and for each point its new number, or −1. */
export function usedPoints(pointCount: number, corners: ArrayLike<number>): { kept: Int32Array; numbers: Int32Array } {
  const numbers = new Int32Array(pointCount).fill(-1);
  for (let i = 0; i < corners.length; i++) numbers[corners[i]] = 0;
  const kept = new Int32Array(pointCount);
  let count = 0;
  for (let point = 0; point < pointCount; point++) {
    if (numbers[point] < 0) continue;
    numbers[point] = count;
    kept[count++] = point;
  }
  return { kept: kept.subarray(0, count), numbers };
}
