/** Everything that the command prints about a job. */

import type { Step } from '../jobs/steps';
import { count } from '../operations/figures';
import type { JobResult } from '../operations/job';
import type { ReportRow } from '../operations/operation';
import { printable } from '../operations/report-file';
import { progressBar } from './progress-bar';

export function printMessage(kind: 'warning' | 'error', message: string): void {
  progressBar?.clear();
  process.stderr.write(`${kind}: ${printable(message)}\n`);
}

export function printReport(text: string): void {
  progressBar?.clear();
  process.stdout.write(text);
}

export function stepHeading({ name, operation }: Step, index: number): string {
  return `${index > 0 ? '\n' : ''}Step ${index + 1}: ${operation}${name === undefined ? '' : ` "${name}"`}\n`;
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

export function readableReport(
  { rows, report }: Pick<JobResult, 'rows' | 'report'>,
  savedTo?: string,
  reportSavedTo?: string,
): string {
  const lines = [
    ...rows.filter((row) => row.headline),
    ...rows.filter((row) => !row.headline),
    ...(savedTo === undefined ? [] : [{ label: 'Saved to', value: savedTo }]),
    ...(reportSavedTo === undefined ? [] : [{ label: 'Report saved to', value: reportSavedTo }]),
    ...timeRows(report),
  ].map(({ label, value }) => [printable(label), printable(value)]);
  const width = lines.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return lines.map(([label, value]) => `${label.padEnd(width)}  ${value}\n`).join('');
}
