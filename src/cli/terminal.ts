/** Everything that the command prints about a job. */
import { count } from '../operations/figures';
import type { JobResult, Progress } from '../operations/job';
import type { ReportRow } from '../operations/operation';
import { printable } from '../operations/report-file';

const CLEAR_LINE = '\r\x1b[K';

export function printMessage(kind: 'warning' | 'error', message: string): void {
  process.stderr.write(`${kind}: ${printable(message)}\n`);
}

/** Whether a line can be rewritten in place. */
export const showsProgress = Boolean(process.stderr.isTTY) && process.env.TERM !== 'dumb';

export function showProgress({ stage, fraction }: Progress): void {
  const line = `${String(Math.floor(100 * fraction)).padStart(3)}%  ${printable(stage)}`;
  // A line that wraps could not be cleared.
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
}

function timeRows({ seconds, stages = {}, fallbacks }: JobResult['report']): ReportRow[] {
  const row = (label: string, time: number): ReportRow => ({ label, value: `${time.toFixed(3)} s` });
  const rows = [row('Time', seconds), ...Object.entries(stages).map(([stage, time]) => row(`  ${stage}`, time))];
  if (fallbacks) {
    const { extendedPrecision, bigInteger } = fallbacks;
    const value = `${count(extendedPrecision)} to extended precision, ${count(bigInteger)} to big integers`;
    rows.push({ label: 'Fallbacks', value });
  }
  return rows;
}

export function readableReport({ rows, report }: JobResult, savedTo: string | undefined): string {
  const lines = [
    ...rows.filter((row) => row.headline),
    ...rows.filter((row) => !row.headline),
    ...(savedTo === undefined ? [] : [{ label: 'Saved to', value: savedTo }]),
    ...timeRows(report),
  ].map(({ label, value }) => [printable(label), printable(value)]);
  const width = lines.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return lines.map(([label, value]) => `${label.padEnd(width)}  ${value}\n`).join('');
}
