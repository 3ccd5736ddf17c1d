/** Numbers as the readable report shows them. The JSON report keeps every digit. */

const SIGNIFICANT_DIGITS = 12;

/** Null stands for a figure that does not exist, or that a double cannot hold. */
export function figure(x: number | null): string {
  if (x === null || !Number.isFinite(x)) return 'n/a';
  const rounded = Number(x.toPrecision(SIGNIFICANT_DIGITS));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** SIGNIFICANT_DIGITS) ? rounded.toExponential() : String(rounded);
}

export function figures(list: ArrayLike<number | null> | null): string {
  return list === null ? figure(null) : Array.from(list, figure).join(', ');
}

export function count(n: number): string {
  return n.toLocaleString('en-US');
}
