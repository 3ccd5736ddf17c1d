/** Numbers as the readable report shows them. The JSON report keeps every digit. */
import type { Bounds } from '../geometry/mesh/surface-mesh';
import type { ReportRow } from './operation';

const SIGNIFICANT_DIGITS = 12;
const MOST_ROWS = 24;

/** Null stands for a figure that does not exist, or that a double cannot hold. */
export function figure(x: number | null): string {
  if (x === null || !Number.isFinite(x)) return 'n/a';
  const rounded = Number(x.toPrecision(SIGNIFICANT_DIGITS));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** SIGNIFICANT_DIGITS) ? rounded.toExponential() : String(rounded);
}

/** With the digits that read back as the same double. */
export function exactText(x: number): string {
  return x !== 0 && Math.abs(x) < 1e-4 ? x.toExponential() : String(x);
}

export function figures(list: ArrayLike<number | null> | null): string {
  return list === null ? figure(null) : Array.from(list, figure).join(', ');
}

export function count(n: number): string {
  return n.toLocaleString('en-US');
}

export function boundsRows(bounds: Bounds | null): ReportRow[] {
  if (!bounds) return [];
  return [
    { label: 'Lowest corner', value: figures(bounds.slice(0, 3)) },
    { label: 'Highest corner', value: figures(bounds.slice(3)) },
  ];
}

/** A list of any length, cut to what can be read. `what` is a plural noun. */
export function firstRows(rows: ReportRow[], what: string): ReportRow[] {
  if (rows.length <= MOST_ROWS) return rows;
  return [...rows.slice(0, MOST_ROWS), { label: `Other ${what}`, value: count(rows.length - MOST_ROWS) }];
}
