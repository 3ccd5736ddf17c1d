/** Which columns of a table hold the coordinates. What is assumed is said, and what cannot be told is refused. */
import { counted, type Warning } from '../../geometry/runtime/problems';
import type { Fault } from '../source';
import { quoted } from '../text/scanner';
import { type Header, type Layout, numberColumns, type Row } from './table-layout';
import { ambiguous } from './table-numbers';
import { BLANKS, COMMA } from './table-rows';

const ADD_HEADER = 'Add a first row that names the columns, with x, y and z among them.';
const OTHER_SEPARATOR = 'Export it with decimal points, or with semicolons between the columns.';
/** An id with x, y and z; then with an intensity, or a colour or normal. */
const WIDTHS_WITH_IDS = [4, 5, 7];
const FEWEST_IDS = 4;

export interface Columns {
  /** Of x and y, and of z unless the points are planar. */
  axes: number[];
  /** A column that must hold rising whole numbers throughout, for these axes to be the right ones. */
  ids?: number;
  warnings: Warning[];
}

type Refuse = (fault: Fault, row: Row) => never;

function assumed(message: string): Warning[] {
  return [{ code: 'assumed-columns', message: `${message} If that is wrong, name x, y and z in a first row.` }];
}

function listed(axes: number[]): string {
  return `columns ${axes.map((axis) => axis + 1).join(', ')}`;
}

function namedColumns({ axes, names, repeated, isLoose, row }: Header, layout: Layout, refuse: Refuse): Columns {
  if (repeated) refuse(ambiguous(`Several columns are called "${repeated}".`, 'Rename all but one of them.'), row);
  const [first] = layout.rows;
  if (!first) return { axes, warnings: [] };
  const inOrder = axes.every((axis, i) => axis === i) && axes.length === 3;
  if (
    first.fields.length > names.length &&
    (layout.separator === COMMA ? hasOnlyWholeNumbers(layout) || !inOrder : !inOrder)
  )
    refuse(widthFault(first.fields.length, `the header has ${names.length}`, layout.separator), first);
  const others = numberColumns(first).filter((column) => !axes.includes(column));
  if (axes.length === 2 && others.length > 0)
    return { axes, warnings: assumed('No column is called z, so the points lie at z = 0.') };
  const doubtful = isLoose && others.length > 0 && !inOrder;
  return { axes, warnings: doubtful ? assumed(`The header has more words than columns; took ${listed(axes)}.`) : [] };
}

export function widthFault(count: number, expected: string, separator: number): Fault {
  const reason = `The row has ${counted(count, 'field')}, but ${expected}.`;
  if (separator !== COMMA) return ambiguous(reason, 'Give every row the same columns.');
  return ambiguous(`${reason} Commas may be both its separators and its decimal marks.`, OTHER_SEPARATOR);
}

function hasOnlyWholeNumbers({ rows }: Layout): boolean {
  return rows.every(({ fields }) => fields.every((field) => !/^[-+]?\d*[.,]\d/.test(field)));
}

/** "1,5,2,25,0,75" may be three numbers or six. */
function commaWarnings(layout: Layout, refuse: Refuse): Warning[] {
  const { separator, rows } = layout;
  const width = rows[0].fields.length;
  if (separator !== COMMA || width < 4 || width % 2 === 1 || !hasOnlyWholeNumbers(layout)) return [];
  const decimals = (row: Row): string[] => row.fields.filter((_, column) => column % 2 === 1);
  if (!rows.every((row) => decimals(row).every((field) => /^\d+$/.test(field)))) return [];
  const telling = rows.find((row) => decimals(row).some((field) => /^0\d/.test(field)));
  if (telling)
    refuse(ambiguous('Commas seem to be both its separators and its decimal marks.', OTHER_SEPARATOR), telling);
  return assumed('Took every comma as a separator, and none as a decimal mark.');
}

/** A row of as many names as there are columns, none of them an axis. */
function foreignHeader({ preamble, rows, separator }: Layout): Row | undefined {
  const last = preamble.at(-1);
  const isHeader = last && last.fields.length === rows[0].fields.length;
  return isHeader && (separator !== BLANKS || !last.isComment) ? last : undefined;
}

export function chooseColumns(layout: Layout, mayHaveIds: boolean, refuse: Refuse): Columns {
  if (layout.header) return namedColumns(layout.header, layout, refuse);
  const { rows, separator } = layout;
  const numbers = usualNumberColumns(rows);
  const axes = numbers.slice(0, 3);
  const names = foreignHeader(layout);
  const inOrder = assumed(`No columns are called x and y, so took ${listed(axes)} as the coordinates.`);
  // Between blanks, a title of three words looks the same as a header.
  if (numbers.length <= 3) return { axes, warnings: names && separator !== BLANKS ? inOrder : [] };

  if (names && separator !== BLANKS)
    refuse(ambiguous(`No columns are called x and y among "${quoted(names.fields.join(', '))}".`, ADD_HEADER), names);
  const warnings = commaWarnings(layout, refuse);
  if (mayHaveIds && WIDTHS_WITH_IDS.includes(numbers.length) && rows.length >= FEWEST_IDS) {
    const message = `Column ${numbers[0] + 1} only counts up, so took ${listed(numbers.slice(1, 4))} as x, y and z.`;
    return { axes: numbers.slice(1, 4), ids: numbers[0], warnings: [...warnings, ...assumed(message)] };
  }
  return { axes, warnings: names ? inOrder : warnings };
}

/** By a majority of the rows, so that a damaged one is refused and does not shift the columns. */
export function usualNumberColumns(rows: Row[]): number[] {
  const counts: number[] = [];
  for (const row of rows) for (const column of numberColumns(row)) counts[column] = (counts[column] ?? 0) + 1;
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  return counts.flatMap((count, column) => (2 * count >= most ? column : []));
}
