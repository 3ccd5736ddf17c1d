import { cutOff, notFinite, type Source } from '../../source';
import { decodeName } from '../../text/encoding';
import { CR, LF, Scanner } from '../../text/scanner';

const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const STAR = 42;
const SLASH = 47;
const BACKSLASH = 92;
const LONGEST_WORD = 1024;

export const DOLLAR = 36;
export const OPEN = 40;
export const CLOSE = 41;
export const SEMICOLON = 59;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
/** What `peek` gives at the end of the file. */
export const END = -1;

/** How a binary file holds its lists. A width that the header does not state is found from the lists' lengths. */
export interface Binary {
  littleEndian: boolean;
  labelBytes?: number;
  scalarBytes?: number;
}

/** The tokens of an OpenFOAM file. Even a binary file is text, but for the insides of its lists of numbers. */
export class FoamLexer extends Scanner {
  binary?: Binary;
  readonly view: DataView;

  constructor(source: Source) {
    super(source);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  }

  override place(at = this.at): string {
    return this.binary ? `byte ${at}` : super.place(at);
  }

  /** Moves past blanks and comments, and gives the next byte. */
  peek(): number {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const byte = bytes[this.at];
      if (byte <= SPACE) this.at++;
      else if (byte === SLASH && bytes[this.at + 1] === SLASH) this.skipLine();
      else if (byte === SLASH && bytes[this.at + 1] === STAR) this.skipPast(STAR, SLASH, 'a comment');
      else if (byte < 128 || !this.skipRareBlanks()) return byte;
    }
    return END;
  }

  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(byte: number): void {
    if (!this.take(byte)) this.refuseWord(`"${String.fromCharCode(byte)}"`);
  }

  label(what: string): number {
    this.peek();
    return this.integer(what);
  }

  coordinate(): number {
    this.peek();
    return this.number('a coordinate');
  }

  /** Binary coordinates have not been checked as they were read. */
  checkFinite(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) this.refuse(notFinite(values[i]));
      values[i] += 0;
    }
  }

  /** A word such as `div(phi,U)` or `${name}`, or a string without its quotes. Empty if there is neither. */
  name(): string {
    const first = this.peek();
    const start = this.at;
    if (first === QUOTE) this.skipString();
    else if (first === DOLLAR && this.bytes[start + 1] === OPEN_BRACE) this.skipBracedMacro();
    else if (first !== OPEN) this.skipName();
    const [from, to] = first === QUOTE ? [start + 1, this.at - 1] : [start, this.at];
    return decodeName(this.bytes.subarray(from, Math.min(to, from + LONGEST_WORD)));
  }

  /** Moves past a string or a block of code, if one starts here. */
  skipQuoted(): boolean {
    const byte = this.bytes[this.at];
    if (byte === QUOTE) this.skipString();
    else if (byte === HASH && this.bytes[this.at + 1] === OPEN_BRACE)
      this.skipPast(HASH, CLOSE_BRACE, 'a block of code');
    else return false;
    return true;
  }

  /** Whether a line ends between `from` and here. */
  hasLineBreakSince(from: number): boolean {
    for (let at = from; at < this.at; at++) if (this.bytes[at] === LF || this.bytes[at] === CR) return true;
    return false;
  }

  protected override endsWord(at: number): boolean {
    const byte = this.byteAt(at);
    return byte === OPEN || byte === CLOSE || this.endsName(at) || super.endsWord(at);
  }

  private endsName(at: number): boolean {
    const byte = this.byteAt(at);
    if (byte === SLASH) return this.bytes[at + 1] === SLASH || this.bytes[at + 1] === STAR;
    return byte <= SPACE || byte === SEMICOLON || byte === OPEN_BRACE || byte === CLOSE_BRACE || byte === QUOTE;
  }

  private skipName(): void {
    for (let depth = 0; !this.endsName(this.at); this.at++) {
      const byte = this.bytes[this.at];
      if (byte === OPEN) depth++;
      else if (byte === CLOSE && depth-- === 0) return;
      // A no-break space in UTF-8.
      else if (byte === 0xc2 && this.bytes[this.at + 1] === 0xa0) return;
    }
  }

  private skipRareBlanks(): boolean {
    const start = this.at;
    this.hasWord();
    return this.at > start;
  }

  private skipBracedMacro(): void {
    const end = this.bytes.indexOf(CLOSE_BRACE, this.at);
    if (end < 0) this.refuse(cutOff('The file ends in a macro.'));
    this.at = end + 1;
  }

  private skipString(): void {
    const { bytes } = this;
    let at = this.at + 1;
    while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
    if (at >= bytes.length) this.refuse(cutOff('The file ends in a string.'));
    this.at = at + 1;
  }

  /** From an opening of two bytes to the end of the closing two. */
  private skipPast(first: number, second: number, what: string): void {
    const { bytes } = this;
    let at = bytes.indexOf(first, this.at + 2);
    while (at >= 0 && bytes[at + 1] !== second) at = bytes.indexOf(first, at + 1);
    if (at < 0) this.refuse(cutOff(`The file ends in ${what}.`));
    this.at = at + 2;
  }
}
