/** The report of any operation as a file: JSON as the command prints it, or Markdown with tables. */
import { splitName } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import { count, figure } from './figures';
import type { Job, JobResult } from './job';
import { isJobFileName } from './job-name';

export const REPORT_FORMATS = [
  { extension: 'md', label: 'Markdown' },
  { extension: 'json', label: 'JSON' },
] as const;

type Reported = Pick<JobResult, 'report' | 'rows'>;
type Figures = Record<string, unknown>;

/** What was asked for. A `Job` will do. */
export interface ReportedCall {
  inputs: readonly { name: string; placement?: string; alias?: string }[];
  options: Job['options'];
}

/** Control characters can drive a terminal, and direction overrides can disguise a name. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
/** What Markdown and its dialects take for markup, a formula or a link. */
const MARKUP = /[\\`*[\]<>&|~$@{}]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=[/a-z+])|(?<=www)\./giu;
const MOST_TABLE_ROWS = 1000;
/** Lists that have a section of their own, or that the summary has in full. */
const SHOWN_ELSEWHERE = ['warnings', 'shapes'];

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The escapes of `printable` are also JSON's, so the values are unchanged. */
export function jsonReport({ report }: { report: object }): string {
  return `${JSON.stringify(report, null, 2).split('\n').map(printable).join('\n')}\n`;
}

/** For the middle of a line. */
function inert(text: string): string {
  return printable(text).replace(MARKUP, '\\$&');
}

function table(title: string, header: string[], rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const line = (cells: string[]): string => `| ${cells.map(inert).join(' | ')} |`;
  const lines = [header, header.map(() => '---'), ...rows.slice(0, MOST_TABLE_ROWS)].map(line);
  const left = rows.length - MOST_TABLE_ROWS;
  return [`## ${inert(title)}`, lines.join('\n'), ...(left > 0 ? [`The JSON report has ${count(left)} more.`] : [])];
}

function isFigures(value: unknown): value is Figures {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A number close to 1, such as the alpha of a nearly full cell, must not look like 1. */
function numberText(value: number): string {
  const text = figure(value);
  return Number.isInteger(Number(text)) && Math.abs(value) < 1 ? String(value) : text;
}

function cellText(value: unknown): string {
  if (Array.isArray(value))
    return value.map((item) => (Array.isArray(item) ? `(${cellText(item)})` : cellText(item))).join(', ');
  if (isFigures(value)) return cellText(Object.entries(value).map(([key, item]) => `${key} ${cellText(item)}`));
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (value === null) return figure(null);
  return typeof value === 'number' ? numberText(value) : String(value ?? '');
}

/** "smallestCutCells" becomes "Smallest cut cells". */
function headingOf(key: string): string {
  const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function listTable(title: string, items: Figures[]): string[] {
  const keys = [...new Set(items.flatMap(Object.keys))];
  const rows = items.map((item) => keys.map((key) => cellText(item[key])));
  return table(title, keys.map(headingOf), rows);
}

/** A table for each list of records and each histogram, at any depth. */
function tablesOf(title: string, value: unknown): string[] {
  if (Array.isArray(value)) return value.every(isFigures) ? listTable(title, value) : [];
  if (!isFigures(value)) return [];
  const { edges, counts } = value;
  if (Array.isArray(edges) && Array.isArray(counts)) {
    const bins = counts.map((inBin, bin) => ({ from: edges[bin], below: edges[bin + 1], count: inBin }));
    return listTable(title, bins);
  }
  return Object.entries(value).flatMap(([key, item]) => tablesOf(`${title}: ${key}`, item));
}

function callTables({ inputs, options }: ReportedCall): string[] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== null);
  return [
    ...table(
      'Inputs',
      ['Input', 'Name'],
      inputs.map(({ name, placement = '', alias }, i) => [alias ?? String(i + 1), name + placement]),
    ),
    ...table(
      'Options',
      ['Option', 'Value'],
      given.map(([option, value]) => [headingOf(option), String(value)]),
    ),
  ];
}

function markdownReport({ report, rows }: Reported, call?: ReportedCall): string {
  const summary = [...rows.filter((row) => row.headline), ...rows.filter((row) => !row.headline)];
  const blocks = [
    `# Exact Mesh: ${report.operation}`,
    ...table(
      'Summary',
      ['Figure', 'Value'],
      [...summary.map(({ label, value }) => [label, value]), ['Time', `${report.seconds.toFixed(3)} s`]],
    ),
    ...tablesOf('Warnings', report.warnings),
    ...(call ? callTables(call) : []),
    ...Object.entries(report).flatMap(([key, value]) =>
      SHOWN_ELSEWHERE.includes(key) ? [] : tablesOf(headingOf(key), value),
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** The extension that picks the format. Throws a UsageError if there is no such format. */
export function checkReportName(name: string): 'md' | 'json' {
  if (isJobFileName(name)) throw new UsageError(`"${name}" is the name of a job file. Choose another for the report.`);
  const { extension, gzipped } = splitName(name);
  if (!gzipped && (extension === 'md' || extension === 'json')) return extension;
  throw new UsageError(`A report cannot be saved as "${name}". End the name with .md or .json.`);
}

/** The file's bytes in pieces, in the format that `name` ends with. Markdown also lists the call, if it is given. */
export function reportFile(name: string, result: Reported, call?: ReportedCall): Uint8Array[] {
  const text = checkReportName(name) === 'json' ? jsonReport(result) : markdownReport(result, call);
  return [new TextEncoder().encode(text)];
}
