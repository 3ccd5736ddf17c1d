/** The first place in a rising list whose value is not below `value`. */
export function firstNotBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Puts the distinct values among the first `count` at the front, rising, and returns how many they are. */
export function sortDistinct(values: Float64Array, count: number): number {
  values.subarray(0, count).sort();
  let distinct = Math.min(count, 1);
  for (let i = 1; i < count; i++) if (values[i] !== values[distinct - 1]) values[distinct++] = values[i];
  return distinct;
}
