/**
 * Sums that carry their rounding errors along (Knuth's two-sum), so that these do not grow with the number of terms.
 * Sum i of an array is its elements 2i, the rounded value, and 2i + 1, what rounding has lost.
 */

export function addToSum(sums: Float64Array, index: number, term: number): void {
  const before = sums[2 * index];
  const after = before + term;
  const added = after - before;
  sums[2 * index] = after;
  sums[2 * index + 1] += before - (after - added) + (term - added);
}

export function setSum(sums: Float64Array, index: number, value: number): void {
  sums[2 * index] = value;
  sums[2 * index + 1] = 0;
}

export function valueOfSum(sums: Float64Array, index: number): number {
  return sums[2 * index] + sums[2 * index + 1];
}

export function sumOf(count: number, term: (i: number) => number): number {
  const sum = new Float64Array(2);
  for (let i = 0; i < count; i++) addToSum(sum, 0, term(i));
  return valueOfSum(sum, 0);
}
