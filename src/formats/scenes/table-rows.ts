/** The rows and fields of a table, found in its bytes. */
import { decodeName, startsWith, utf8MarkLength } from '../text/encoding';
import { CR, LF } from '../text/scanner';

/** As a separator, it stands for any run of blanks. */
export const BLANKS = 32;
export const TAB = 9;
export const COMMA = 44;
export const SEMICOLON = 59;
export const BAR = 124;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const SLASH = 47;
const NO_BREAK_SPACE = 0xa0;
const UTF8_NO_BREAK_SPACE = [0xc2, 0xa0];

/** Fields beyond these are passed over. */
const MOST_FIELDS = 1024;
const LONGEST_TEXT = 256;

export class Rows {
  /** Of the present row, less the empty fields at its end. */
  fieldCount = 0;
  rowStart = 0;
  /** How many have been passed. */
  blankRows = 0;
  /** A comment has fields too, since a header may be written as one. */
  isComment = false;
  /** Without blanks and quotes. */
  readonly starts = new Uint32Array(MOST_FIELDS);
  readonly ends = new Uint32Array(MOST_FIELDS);

  constructor(
    readonly bytes: Uint8Array,
    readonly separator: number,
    private at = 0,
  ) {}

  /** Moves to the next row that has a field, and tells whether there is one. */
  next(): boolean {
    do {
      if (this.at >= this.bytes.length) return false;
      const endsLastRow = this.bytes[this.at] === LF && this.bytes[this.at - 1] === CR;
      this.splitRow();
      if (this.fieldCount === 0 && !this.isComment && !endsLastRow) this.blankRows++;
    } while (this.fieldCount === 0);
    return true;
  }

  text(field: number): string {
    if (field >= this.fieldCount) return '';
    const start = this.starts[field];
    return decodeName(this.bytes.subarray(start, Math.min(this.ends[field], start + LONGEST_TEXT)));
  }

  texts(): string[] {
    return Array.from({ length: this.fieldCount }, (_, field) => this.text(field));
  }

  private splitRow(): void {
    const { separator } = this;
    this.rowStart = this.at;
    this.fieldCount = 0;
    this.skipBlanks();
    this.isComment = this.skipCommentMark();
    for (let field = 0; field < MOST_FIELDS; field++) {
      this.skipBlanks();
      if (this.endsRow(this.at) || (separator === BLANKS && this.bytes[this.at] === HASH)) break;
      if (!this.takeQuoted(field)) this.takePlain(field);
      if (this.ends[field] > this.starts[field]) this.fieldCount = field + 1;
      if (this.bytes[this.at] === separator) this.at++;
      else if (separator !== BLANKS) break;
    }
    while (!this.endsRow(this.at)) this.at++;
    this.at++;
  }

  /** A spreadsheet's "#N/A" is a value that is missing, not a comment. */
  private skipCommentMark(): boolean {
    const { bytes, at } = this;
    const mark = bytes[at];
    if (mark !== HASH && mark !== PERCENT && !(mark === SLASH && bytes[at + 1] === SLASH)) return false;
    if (mark === HASH && /^#(N\/A|NV|[A-Z/0]+[!?])[,;\t]/.test(decodeName(bytes.subarray(at, at + 10)))) return false;
    while (bytes[this.at] === mark) this.at++;
    return true;
  }

  /** It ends at the separator, or at a "#" after a blank. */
  private takePlain(field: number): void {
    const { bytes, separator } = this;
    let { at } = this;
    let end = at;
    this.starts[field] = at;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte === separator || byte === LF || byte === CR || (byte === HASH && at > end)) break;
      const blank = byte > BLANKS && byte < NO_BREAK_SPACE ? 0 : this.blankLength(at);
      if (blank > 0 && separator === BLANKS) break;
      at += blank || 1;
      if (blank === 0) end = at;
    }
    this.ends[field] = end;
    this.at = at;
  }

  /** As in RFC 4180, but a quote that closes no field is an ordinary character. */
  private takeQuoted(field: number): boolean {
    const { bytes, at: opening } = this;
    if (bytes[opening] !== QUOTE || this.isComment) return false;
    let closing = bytes.indexOf(QUOTE, opening + 1);
    while (closing >= 0 && bytes[closing + 1] === QUOTE) closing = bytes.indexOf(QUOTE, closing + 2);
    if (closing < 0) return false;
    this.at = closing + 1;
    if (this.separator !== BLANKS) this.skipBlanks();
    if (bytes[this.at] !== this.separator && !this.endsRow(this.at) && this.blankLength(this.at) === 0) {
      this.at = opening;
      return false;
    }
    this.starts[field] = opening + 1;
    this.ends[field] = closing;
    return true;
  }

  private skipBlanks(): void {
    for (let length = this.blankLength(this.at); length > 0; length = this.blankLength(this.at)) this.at += length;
  }

  private blankLength(at: number): number {
    const byte = this.bytes[at];
    if (byte > BLANKS && byte < NO_BREAK_SPACE) return 0;
    if (byte === BLANKS || byte === NO_BREAK_SPACE || (byte === TAB && this.separator !== TAB)) return 1;
    if (!(byte > NO_BREAK_SPACE)) return 0;
    return startsWith(this.bytes, UTF8_NO_BREAK_SPACE, at) ? 2 : utf8MarkLength(this.bytes, at);
  }

  private endsRow(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LF || this.bytes[at] === CR;
  }
}
