/** Numbers in a table, which may have decimal commas. */
import { Refusal } from '../../geometry/runtime/problems';
import type { Place } from '../mesh-builder';
import { type Fault, malformed, notFinite, type Source } from '../source';
import { LF, quoted, Scanner, wordFault } from '../text/scanner';
import { COMMA, type Rows } from './table-rows';

const POINT = 46;
/** Enough for every digit of a double. */
const LONGEST_NUMBER = 1100;
const WHAT = 'a coordinate';

const PLAIN = /^[-+−]?(\d+(\.\d*|,\d+)?|[.,]\d+)([ed][-+−]?\d+)?$/i;
/** Thousands set off by one mark, and decimals by another. */
const GROUPED = /^[-+−]?[1-9]\d{0,2}(?<group>[.,'’\s])\d{3}(\k<group>\d{3})*(?!\k<group>)([.,]\d+)?$/;
const COULD_BE_THOUSANDS = /^[-+−]?[1-9]\d{0,2},\d{3}$/;

export function isNumber(text: string): boolean {
  return PLAIN.test(text) || GROUPED.test(text);
}

/** Whether it was meant as a number, so that its row must not be passed over as a title. */
export function isLikeNumber(text: string): boolean {
  return /^[-+−]?([.,]?\d|(nan|inf|infinity)$)/i.test(text);
}

export function ambiguous(reason: string, remedy: string): Fault {
  return { code: 'ambiguous-table', reason, remedy };
}

/** Reads fields as the nearest doubles, and holds a file to one decimal mark. */
export class FieldNumbers {
  /** Whether there were commas, and each could as well set off thousands. */
  commasAreDoubtful = false;
  private decimalMark = 0;
  private readonly digits = new Uint8Array(LONGEST_NUMBER + 1);
  private readonly scanner: Scanner;

  constructor(
    source: Source,
    private readonly rows: Rows,
    private readonly place: Place,
  ) {
    this.scanner = new Scanner(source, this.digits);
  }

  read(field: number): number {
    const { rows } = this;
    const length = field < rows.fieldCount ? rows.ends[field] - rows.starts[field] : 0;
    if (length === 0) this.place.refuse(malformed(`Column ${field + 1} is empty, where ${WHAT} should be.`));
    const mark = this.copy(rows.bytes, rows.starts[field], length);
    const value = this.parse(length);
    if (Number.isNaN(value)) return this.readUnusual(field);
    this.noteMark(mark, field);
    return value;
  }

  /** Gives the decimal mark, or 0. */
  private copy(bytes: Uint8Array, start: number, length: number): number {
    let mark = 0;
    for (let i = 0; i < length && i < LONGEST_NUMBER; i++) {
      const byte = bytes[start + i];
      if (byte === COMMA || byte === POINT) mark = mark ? -1 : byte;
      this.digits[i] = byte === COMMA ? POINT : byte;
    }
    // A refusal costs far more than a number, so the scanner is spared those with two marks.
    this.digits[mark < 0 ? 0 : Math.min(length, LONGEST_NUMBER)] = LF;
    return mark;
  }

  /** NaN unless all that was copied is one finite number. */
  private parse(length: number): number {
    const { scanner } = this;
    scanner.at = 0;
    if (this.digits[0] === LF || this.digits[0] > 127) return Number.NaN;
    try {
      const value = scanner.number(WHAT);
      return scanner.at === length ? value : Number.NaN;
    } catch (error) {
      if (error instanceof Refusal) return Number.NaN;
      throw error;
    }
  }

  /** As a spreadsheet shows it: with thousands set off, or a true minus sign. */
  private readUnusual(field: number): number {
    const text = this.rows.text(field).trim();
    if (!isNumber(text)) this.place.refuse(wordFault(quoted(text), WHAT));
    const group = PLAIN.test(text) ? undefined : GROUPED.exec(text)?.groups?.group;
    const plain = (group ? text.replaceAll(group, '') : text).replaceAll('−', '-');
    if (group === '.' || plain.includes(',')) this.noteMark(COMMA, field);
    else if (group === ',' || plain.includes('.')) this.noteMark(POINT, field);
    const value = Number(plain.replace(',', '.').replace(/d/i, 'e'));
    return Number.isFinite(value) ? value + 0 : this.place.refuse(notFinite(quoted(text)));
  }

  private noteMark(mark: number, field: number): void {
    if (mark === 0) return;
    if (mark === COMMA && (this.decimalMark === 0 || this.commasAreDoubtful))
      this.commasAreDoubtful = COULD_BE_THOUSANDS.test(this.rows.text(field));
    this.decimalMark ||= mark;
    if (mark === this.decimalMark) return;
    const [own, other] = mark === COMMA ? ['comma', 'point'] : ['point', 'comma'];
    this.place.refuse(
      ambiguous(
        `"${quoted(this.rows.text(field))}" has a decimal ${own}, but an earlier number has a decimal ${other}.`,
        'Export the table with one decimal mark, and without separators for thousands.',
      ),
    );
  }
}
