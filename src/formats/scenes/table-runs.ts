/** How a table's points fall into runs, such as wells: by a column of names, or else by blank rows. */
import type { PointRun } from '../format';
import type { Layout } from './table-layout';
import { isLikeNumber } from './table-numbers';
import type { Rows } from './table-rows';

const WELL = /^((well(bore)?|(bore|drill)hole)(name|id|identifier|no|nr|number)?|hole(name|id|no)|[bd]hid|uwi)$/;
/** These may as well name each point. */
const ANY_NAME = /^(name|id|((poly)?line|track|trajectory|path|curve)(name|id)?)$/;

function nameColumn({ header, rows: [first, second] }: Layout, axes: number[]): number | undefined {
  const repeats = (column: number): boolean =>
    !axes.includes(column) && Boolean(first?.fields[column]) && first.fields[column] === second?.fields[column];
  if (!header) return repeats(0) && !isLikeNumber(first.fields[0]) ? 0 : undefined;
  const names = header.names.map((name) => name.toLowerCase().replace(/[^a-z]/g, ''));
  const candidates = [
    names.findIndex((name) => WELL.test(name)),
    names.findIndex((name, column) => ANY_NAME.test(name) && repeats(column)),
  ];
  return candidates.find((column) => column >= 0);
}

/** Names that look the same are one. */
function plainName(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize();
}

export class RunFinder {
  private readonly column?: number;
  private readonly runs: PointRun[] = [];
  private points = 0;
  private blankRows = 0;
  private nameStart = 0;
  private nameLength = 0;

  constructor(
    private readonly rows: Rows,
    layout: Layout,
    axes: number[],
  ) {
    this.column = nameColumn(layout, axes);
  }

  /** For the present row. An empty name repeats the one above, as a spreadsheet's merged cells do. */
  addPoint(): void {
    const { rows, column, runs } = this;
    const firstPoint = this.points++;
    if (column === undefined) {
      if (firstPoint === 0 || rows.blankRows > this.blankRows) runs.push({ name: '', firstPoint });
      this.blankRows = rows.blankRows;
    } else if (this.takeNewName(column) || firstPoint === 0)
      runs.push({ name: plainName(rows.text(column)), firstPoint });
  }

  private takeNewName(column: number): boolean {
    const { bytes, starts, ends, fieldCount } = this.rows;
    const start = starts[column];
    const length = column < fieldCount ? ends[column] - start : 0;
    let same = 0;
    while (same < length && bytes[start + same] === bytes[this.nameStart + same]) same++;
    if (length === 0 || (same === length && length === this.nameLength)) return false;
    this.nameStart = start;
    this.nameLength = length;
    return true;
  }

  /** Undefined if nothing names or divides the points. Blank rows after most points are only wide spacing. */
  finish(): PointRun[] | undefined {
    const { runs, points } = this;
    if (this.column !== undefined) return runs.some(({ name }) => name) ? runs : undefined;
    return runs.length > 1 && 2 * runs.length <= points + 1 ? runs : undefined;
  }
}
