/** Point clouds as tables: XYZ, CSV, PTS and the like. */
import type { SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { counted } from '../../geometry/runtime/problems';
import type { MeshContent, Reader } from '../format';
import { MeshBuilder } from '../mesh-builder';
import { splitName } from '../names';
import { PieceWriter } from '../piece-writer';
import { type Fault, malformed, type Source } from '../source';
import { Scanner } from '../text/scanner';
import { type Columns, chooseColumns, widthFault } from './table-columns';
import { type Layout, numberColumns, tableLayout } from './table-layout';
import { FieldNumbers, isLikeNumber } from './table-numbers';
import { BLANKS, Rows, SEMICOLON } from './table-rows';
import { RunFinder } from './table-runs';

/** Under these names a table may have titles and labels. Under any other, those more likely mean another format. */
const TABLE_EXTENSIONS = ['xyz', 'xyzn', 'xyzrgb', 'csv', 'tsv', 'txt', 'pts', 'asc', 'dat', 'pcd'];

/** Lines of formats that list points among other things. */
const OTHER_FORMATS =
  /^[ \t]*(v[ \t]+[-.\d]|(ply|[A-Z]*OFF|endloop|FoamFile)[ \t]*$|(end_header|element vertex|outer loop|# vtk DataFile|DATASET [A-Z_]{8,})\b|\$(MeshFormat|Nodes)|<(\?xml|VTKFile)|\{\s*("|$)|\*N(ode|ODE))/m;

/** A spreadsheet's last rows. */
const SUMMARY = /^(grand total|(sub)?totals?|sum|mean|average):?$/i;

const OTHER_COLUMNS = 'other columns';
const TYPICAL_ROW_BYTES = 40;
const ZERO = 48;
const NINE = 57;

class TableReader {
  private readonly rows: Rows;
  private readonly numbers: FieldNumbers;
  private readonly builder: MeshBuilder;
  private readonly width: number;
  private readonly numbersInRow: number;
  /** PTS has a count before each scan. */
  private announced?: number;
  private skippedRows = 0;
  private firstSkippedAt = 0;

  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly columns: Columns,
  ) {
    const [first = { start: source.text.length, fields: [] }] = layout.rows;
    this.rows = new Rows(source.text, layout.separator, first.start);
    this.numbers = new FieldNumbers(source, this.rows, this);
    this.builder = new MeshBuilder(source.text.length / TYPICAL_ROW_BYTES, 0, this);
    this.width = first.fields.length;
    this.numbersInRow = numberColumns(first).length;
    const before = layout.preamble.findLast((row) => !row.isComment && row !== layout.header?.row)?.fields;
    if (before?.length === 1 && /^\d+$/.test(before[0])) this.announced = Number(before[0]);
  }

  refuse(fault: Fault): never {
    return new Scanner(this.source).refuse(fault, this.rows.rowStart);
  }

  /** Undefined if the column of ids turns out to be none. */
  read(): MeshContent | undefined {
    const { rows, numbers, builder } = this;
    const { axes, ids } = this.columns;
    const [x, y, z] = axes;
    const finder = new RunFinder(rows, this.layout, axes);
    for (let lastId = -1; rows.next(); ) {
      if (rows.isComment || this.skipSummary() || (!this.isPlainRow() && this.passOver())) continue;
      if (ids !== undefined) {
        const id = numbers.read(ids);
        if (!Number.isInteger(id) || id <= lastId) return undefined;
        lastId = id;
      }
      builder.addVertex(numbers.read(x), numbers.read(y), z === undefined ? 0 : numbers.read(z));
      finder.addPoint();
    }
    if (this.width > axes.length) builder.drop(OTHER_COLUMNS);
    this.report();
    const runs = finder.finish();
    return { ...builder.finish(), ...(runs && { runs }) };
  }

  /** The quick test: as wide as the first row, with a digit in the first two places of x. */
  private isPlainRow(): boolean {
    const { bytes, starts, fieldCount } = this.rows;
    const at = starts[this.columns.axes[0]];
    return fieldCount === this.width && ((bytes[at] - ZERO) >>> 0 < 10 || (bytes[at + 1] - ZERO) >>> 0 < 10);
  }

  private skipSummary(): boolean {
    const { rows } = this;
    // Most labels end in a digit, and need not be decoded.
    const isSummary = rows.bytes[rows.ends[0] - 1] > NINE && SUMMARY.test(rows.text(0));
    if (isSummary) this.noteSkipped();
    return isSummary;
  }

  private noteSkipped(): void {
    if (this.skippedRows++ === 0) this.firstSkippedAt = this.rows.rowStart;
  }

  /** Whether the row is no point. One that is a point but has lost or gained a column is refused. */
  private passOver(): boolean {
    const { rows, layout } = this;
    const fields = rows.texts();
    if (this.announced !== undefined && fields.length === 1 && /^\d+$/.test(fields[0])) {
      this.announced += Number(fields[0]);
      return true;
    }
    if (!this.columns.axes.some((axis) => isLikeNumber(fields[axis]?.trim() ?? ''))) {
      const isHeader = layout.header?.row.fields.join() === fields.join();
      if (!isHeader) this.noteSkipped();
      return true;
    }
    // Text may be missing or have blanks in it, and under a header a separator marks each column's place.
    const isNamed = layout.separator !== BLANKS && fields.length <= (layout.header?.names.length ?? 0);
    if (fields.length === this.width || isNamed || numberColumns({ fields }).length === this.numbersInRow) return false;
    this.refuse(widthFault(fields.length, `the first has ${this.width}`, layout.separator));
  }

  private report(): void {
    const { builder, announced, skippedRows } = this;
    for (const { code, message } of this.columns.warnings) builder.warn(code, message);
    if (announced !== undefined && announced !== builder.vertexCount) {
      const held = counted(builder.vertexCount, 'point');
      builder.warn('wrong-count', `The file announces ${counted(announced, 'point')}, but holds ${held}.`);
    }
    if (skippedRows > 0) {
      const first = new Scanner(this.source).place(this.firstSkippedAt);
      builder.warn('skipped-elements', `Skipped ${counted(skippedRows, 'row')} of text or totals, first in ${first}.`);
    }
    if (this.numbers.commasAreDoubtful && this.layout.separator !== SEMICOLON)
      builder.warn('assumed-decimal-commas', 'Took the commas in numbers as decimal marks, not as marks of thousands.');
  }
}

function read(source: Source): MeshContent {
  const layout =
    tableLayout(source) ??
    source.refuse(
      malformed('No row has the two or three numbers of a point.', 'Give each point a row with x, y and z.'),
      'line 1',
    );
  const scanner = new Scanner(source);
  const attempt = (mayHaveIds: boolean): MeshContent | undefined => {
    const columns = chooseColumns(layout, mayHaveIds, (fault, row) => scanner.refuse(fault, row.start));
    return new TableReader(source, layout, columns).read();
  };
  return attempt(true) ?? (attempt(false) as MeshContent);
}

/** Nothing but a header and rows of numbers, all of one width. */
function isBare({ preamble, header, rows }: Layout): boolean {
  const width = rows.at(0)?.fields.length;
  const isFull = ({ fields }: Layout['rows'][number]): boolean =>
    fields.length === width && (header !== undefined || numberColumns({ fields }).length === width);
  return rows.length > 1 && rows.every(isFull) && preamble.every((row) => row.isComment || row === header?.row);
}

/** A label may hold a stray control character. */
function isMostlyText({ head }: Source): boolean {
  return 10 * (head.match(/[^\t-\r -\xff]/g)?.length ?? 0) < head.length;
}

export const xyzReader: Reader = {
  recognise(source) {
    if (!isMostlyText(source) || OTHER_FORMATS.test(source.head)) return 'no';
    const { extension } = splitName(source.name);
    const layout = tableLayout(source);
    if (!layout) return extension === 'xyz' || extension === 'csv' ? 'likely' : 'no';
    return TABLE_EXTENSIONS.includes(extension) || isBare(layout) ? 'likely' : 'no';
  },
  read,
};

/** A line for each vertex. Many programs take no header, so only a file without points has one: it must not be empty. */
export function writeXyz({ positions }: SurfaceMesh): Uint8Array[] {
  const out = new PieceWriter();
  if (positions.length === 0) out.ascii('x y z\n');
  for (let vertex = 0; vertex < positions.length / 3; vertex++) out.pointLine('', positions, vertex);
  return out.finish();
}
