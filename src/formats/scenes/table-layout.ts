/** How a table of points is laid out, as its first rows show. */
import type { Source } from '../source';
import { headerWords, type NamedAxes, namedAxes } from './table-header';
import { isLikeNumber, isNumber } from './table-numbers';
import { BAR, BLANKS, COMMA, Rows, SEMICOLON, TAB } from './table-rows';

/** Where two explain the rows equally well, the earlier is taken. */
const SEPARATORS = [SEMICOLON, TAB, BAR, COMMA, BLANKS];
const SAMPLE_ROWS = 200;
const SAMPLE_BYTES = 1 << 18;
/** Excel's own way to state the separator. */
const SEPARATOR_LINE = /^\s*"?sep=([^\r\n])"?[^\r\n]*/i;

export interface Row {
  start: number;
  isComment: boolean;
  fields: string[];
}

export interface Header extends NamedAxes {
  row: Row;
  names: string[];
  /** Whether it has more words than the rows have columns, so that its names may be out of step. */
  isLoose: boolean;
}

export interface Layout {
  separator: number;
  /** Titles, comments and the header. */
  preamble: Row[];
  header?: Header;
  /** The first rows of numbers. There are none if the table is only a header. */
  rows: Row[];
}

function sampleOf(bytes: Uint8Array, separator: number, start: number): Row[] {
  const rows = new Rows(bytes.subarray(0, SAMPLE_BYTES), separator, start);
  const sample: Row[] = [];
  for (let taken = 0; taken < SAMPLE_ROWS && rows.next(); taken += rows.isComment ? 0 : 1)
    sample.push({ start: rows.rowStart, isComment: rows.isComment, fields: rows.texts() });
  return sample;
}

export function numberColumns({ fields }: Pick<Row, 'fields'>): number[] {
  return fields.flatMap((field, column) => (isNumber(field.trim()) ? column : []));
}

/** Where most rows have their first numbers, and how many numbers that explains. */
function usualColumns(sample: Row[]): { columns: number[]; score: number } {
  const scores = new Map<string, number>();
  let best = { columns: [0, 1, 2], score: 0 };
  for (const row of sample) {
    const columns = numberColumns(row).slice(0, 3);
    if (row.isComment || columns.length < 2) continue;
    const score = (scores.get(columns.join()) ?? 0) + columns.length;
    scores.set(columns.join(), score);
    if (score >= best.score) best = { columns, score };
  }
  return best;
}

/** Generous, since a damaged first row must be refused, and not passed over as a title. */
function isData({ isComment, fields }: Row, columns: number[], usualCount: number): boolean {
  const cells = columns.map((column) => fields[column]?.trim() ?? '');
  if (isComment || cells.filter(isLikeNumber).length < 2) return false;
  return fields.length === usualCount || cells.every((cell) => cell === '' || isLikeNumber(cell));
}

function headerOf(row: Row, separator: number, columnCount?: number): Header | undefined {
  const delimited = separator !== BLANKS && row.fields.length > 1;
  const words = delimited ? row.fields : headerWords(row.fields);
  const extra = delimited ? 0 : Math.max(words.length - (columnCount ?? words.length), 0);
  // "Columns: x y z" has its spare word first, and "x y z return number" has it last.
  const candidates = extra === 0 ? [words] : [words.slice(extra), words.slice(0, -extra)];
  const headers = candidates.flatMap((names) => {
    const named = namedAxes(names);
    return named ? { ...named, row, names, isLoose: extra > 0 } : [];
  });
  const header = headers.find(({ axes }) => axes.length === 3) ?? headers.at(0);
  // A sentence that mentions x and y is no header.
  return header && extra > 0 && header.axes.length < Math.min(columnCount ?? 0, 3) ? undefined : header;
}

function layoutOf(sample: Row[], separator: number, columns: number[]): Layout {
  const usual = sample.findLast((row) => !row.isComment && numberColumns(row).slice(0, 3).join() === columns.join());
  const first = usual ? sample.findIndex((row) => isData(row, columns, usual.fields.length)) : sample.length;
  const before = sample.slice(0, first);
  const header = before.map((row) => headerOf(row, separator, usual?.fields.length)).findLast(Boolean);
  // Below a header, even one number makes a row of data.
  const early = before.findIndex(
    ({ start, isComment, fields }) =>
      header &&
      start > header.row.start &&
      !isComment &&
      fields.length > 1 &&
      header.axes.some((axis) => isLikeNumber(fields[axis] ?? '')),
  );
  const start = early >= 0 ? early : first;
  return {
    separator,
    preamble: sample.slice(0, start),
    header,
    rows: sample.slice(start).filter((row) => !row.isComment),
  };
}

/** Undefined if there are neither rows of numbers nor a header that stands alone. */
export function tableLayout(source: Source): Layout | undefined {
  const stated = SEPARATOR_LINE.exec(source.head);
  const candidates = (stated ? [stated[1].charCodeAt(0)] : SEPARATORS).map((separator) => {
    const sample = sampleOf(source.text, separator, stated?.[0].length ?? 0);
    return { separator, sample, ...usualColumns(sample) };
  });
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  const layout = layoutOf(best.sample, best.separator, best.columns);
  if (best.score > 0) return layout;
  const standsAlone = layout.header?.row === best.sample.at(-1) && source.text.length <= source.head.length;
  return layout.header && standsAlone ? layout : undefined;
}
