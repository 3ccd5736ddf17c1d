import { cutOff, type Fault, malformed, notFinite, type Source } from '../source';
import { HEAD_LIMIT, longDecimal, shortDecimal } from './decimal';
import { decodeName, singleByteText, startsWith, utf8MarkLength } from './encoding';

const TAB = 9;
export const LF = 10;
const FORM_FEED = 12;
export const CR = 13;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const SLASH = 47;
const ZERO = 48;
const BACKSLASH = 92;
const LETTER_D = 100;
const LETTER_E = 101;
const LOWER_CASE_BIT = 32;
const NO_BREAK_SPACE = 0xa0;
const UTF8_NO_BREAK_SPACE = [0xc2, 0xa0];

const LONGEST_QUOTE = 40;
const LONGEST_TEXT = 4096;

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function lineBreaksIn(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) count++;
  return count;
}

/** Users' text, short and plain enough for a message. */
export function quoted(text: string): string {
  return text.slice(0, LONGEST_QUOTE).replace(/\p{C}/gu, '?');
}

/** Why `word` cannot be taken where `what` should be. */
export function wordFault(word: string, what: string): Fault {
  if (/^[+-]?(nan|inf|\d\.#)/i.test(word)) return notFinite(word);
  if (!/^[+-]?[\d.]*,\d+(e[+-]?\d+)?$/i.test(word)) return malformed(`Found "${word}" where ${what} should be.`);
  const remedy = 'Export the file with decimal points, or replace the commas.';
  return { code: 'decimal-comma', reason: `"${word}" has a decimal comma.`, remedy };
}

/**
 * Reads words and numbers straight from bytes. Lines end in LF, CRLF or CR, and `#` starts a comment. Only
 * `skipLine` and `nextWord` leave the current line. Lines are counted only for a message.
 */
export class Scanner {
  at = 0;
  /** Whether a backslash at the end of a line joins the next line to it. */
  joinsLines = false;

  constructor(
    private readonly source: Source,
    readonly bytes: Uint8Array = source.text,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  /** The file ends as if with a line feed. */
  byteAt(at: number): number {
    return at < this.bytes.length ? this.bytes[at] : LF;
  }

  /** Skips blanks, and tells whether the line has another word. */
  hasWord(): boolean {
    for (;;) {
      let at = this.at;
      let byte = this.byteAt(at);
      while (byte === SPACE || byte === TAB) byte = this.byteAt(++at);
      this.at = at;
      if (byte > HASH && byte < 128 && byte !== BACKSLASH) return true;
      if (byte === LF || byte === CR || byte === HASH) return false;
      const length = this.rareBlankLength(at);
      if (length === 0) return true;
      this.at += length;
    }
  }

  /** Moves to the next word, on whichever line, and tells whether there is one. */
  nextWord(): boolean {
    while (!this.hasWord()) {
      if (this.remaining <= 0) return false;
      this.skipLine();
    }
    return true;
  }

  skipLine(): void {
    this.at = this.afterLineBreak(this.lineEnd());
  }

  skipWord(): void {
    let at = this.at;
    while (!this.endsWord(at)) at++;
    this.at = at;
  }

  /** Skips the words up to the line's end or comment, on joined lines too, and counts them. */
  skipWords(): number {
    let count = 0;
    for (; this.hasWord(); count++) this.skipWord();
    return count;
  }

  /** Takes `letters`, which are given in lower case, if the text here starts with them in any case. */
  acceptPrefix(letters: string): boolean {
    for (let i = 0; i < letters.length; i++)
      if ((this.byteAt(this.at + i) | LOWER_CASE_BIT) !== letters.charCodeAt(i)) return false;
    this.at += letters.length;
    return true;
  }

  /** Like `acceptPrefix`, for a whole word. */
  accept(keyword: string): boolean {
    if (!this.acceptPrefix(keyword)) return false;
    if (this.endsWord(this.at)) return true;
    this.at -= keyword.length;
    return false;
  }

  /** The line's next word, in lower case; empty if there is none. */
  word(): string {
    if (!this.hasWord()) return '';
    const start = this.at;
    this.skipWord();
    return singleByteText(this.slice(start, this.at)).toLowerCase();
  }

  /** The rest of the line as it stands, without moving. */
  restOfLine(): Uint8Array {
    return this.bytes.subarray(this.at, this.lineEnd(this.at + LONGEST_TEXT));
  }

  /** The line's next word as the nearest double, which must be finite. `what` names it in a refusal. */
  number(what: string): number {
    if (!this.hasWord()) this.refuseWord(what);
    const start = this.at;
    let at = start;
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);

    const firstDigit = at;
    let point = -1;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; ; byte = this.byteAt(++at)) {
      if (!isDigit(byte)) {
        if (byte !== POINT || point >= 0) break;
        point = at;
      } else if (head < HEAD_LIMIT) {
        head = 10 * head + (byte - ZERO);
      } else {
        tail = 10 * tail + (byte - ZERO);
        tailDigits++;
      }
    }
    if (at - firstDigit === (point < 0 ? 0 : 1)) this.refuseWord(what);

    let exponent = point < 0 ? 0 : point + 1 - at;
    this.at = at;
    // Fortran writes D for E.
    if ((byte | LOWER_CASE_BIT) === LETTER_E || (byte | LOWER_CASE_BIT) === LETTER_D) {
      this.at++;
      exponent += this.signedDigits(what, start);
    }
    if (!this.endsWord(this.at)) this.refuseWord(what, start);

    const size = tailDigits === 0 ? shortDecimal(head, exponent) : longDecimal(head, tail, tailDigits, exponent);
    if (Number.isNaN(size)) return this.slowNumber(start);
    return negative ? 0 - size : size;
  }

  /** The line's next word as a whole number. */
  integer(what: string): number {
    this.hasWord();
    const start = this.at;
    const value = this.signedDigits(what, start);
    if (this.endsWord(this.at)) return value;
    // Programs that keep everything in one matrix write indices as 3.0 or 3.000e+00.
    this.at = start;
    const decimal = this.number(what);
    return Number.isInteger(decimal) ? decimal : this.refuseWord(what, start);
  }

  count(what: string): number {
    this.hasWord();
    const start = this.at;
    const value = this.integer(what);
    return value >= 0 && Number.isSafeInteger(value) ? value : this.refuseWord(what, start);
  }

  /** The first whole number of a word such as 7/2/5. */
  integerBeforeSlash(what: string): number {
    const start = this.at;
    const value = this.signedDigits(what, start);
    if (this.byteAt(this.at) === SLASH) this.skipWord();
    if (this.endsWord(this.at)) return value;
    this.at = start;
    return this.integer(what);
  }

  place(at = this.at): string {
    return `line ${1 + lineBreaksIn(this.bytes, 0, Math.min(at, this.bytes.length - 1))}`;
  }

  /** Tells whoever listens that a face begins in this line. */
  startFace(trianglesBefore: number): void {
    this.source.onFace?.(this.at, trianglesBefore);
  }

  refuse(fault: Fault, at = this.at): never {
    this.source.refuse(fault, this.place(at));
  }

  /** Refuses the word at `start`, or the lack of one, where `what` should be. */
  refuseWord(what: string, start = this.at): never {
    this.at = start;
    if (!this.hasWord()) {
      if (this.nextWord()) this.refuse(malformed(`The line ends where ${what} should be.`), start);
      this.refuse(cutOff(`The file ends where ${what} should be.`), start);
    }
    this.refuse(wordFault(this.quote(), what));
  }

  /** The word here, fit for a message. */
  quote(): string {
    let end = this.at + 1;
    while (end < this.at + LONGEST_QUOTE && this.byteAt(end) > SPACE) end++;
    return quoted(decodeName(this.slice(this.at, end)));
  }

  private slice(start: number, end: number): Uint8Array {
    return this.bytes.subarray(start, Math.min(end, start + LONGEST_TEXT));
  }

  private lineEnd(limit = this.bytes.length): number {
    let at = this.at;
    for (let byte = this.byteAt(at); byte !== LF && byte !== CR && at < limit; ) byte = this.byteAt(++at);
    return at;
  }

  private afterLineBreak(at: number): number {
    return Math.min(at + (this.byteAt(at) === CR && this.byteAt(at + 1) === LF ? 2 : 1), this.bytes.length);
  }

  protected endsWord(at: number): boolean {
    const byte = this.byteAt(at);
    if (byte > HASH && byte < 128 && byte !== BACKSLASH) return false;
    if (byte === SPACE || byte === LF || byte === CR || byte === TAB) return true;
    // "1.#INF" is one word, not a number and a comment.
    return byte === HASH ? this.bytes[at - 1] !== POINT : this.rareBlankLength(at) > 0;
  }

  /** Joined lines, no-break spaces from a web page, and byte-order marks where files were put end to end. */
  private rareBlankLength(at: number): number {
    const byte = this.bytes[at];
    if (byte === BACKSLASH && this.joinsLines) {
      let end = at + 1;
      while (this.byteAt(end) === SPACE || this.byteAt(end) === TAB) end++;
      return this.byteAt(end) === LF || this.byteAt(end) === CR ? this.afterLineBreak(end) - at : 0;
    }
    if (byte === FORM_FEED || byte === NO_BREAK_SPACE) return 1;
    return startsWith(this.bytes, UTF8_NO_BREAK_SPACE, at) ? 2 : utf8MarkLength(this.bytes, at);
  }

  private signedDigits(what: string, wordStart: number): number {
    let at = this.at;
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);
    if (!isDigit(byte)) this.refuseWord(what, wordStart);
    let value = 0;
    for (; isDigit(byte); byte = this.byteAt(++at)) value = 10 * value + (byte - ZERO);
    this.at = at;
    return negative ? 0 - value : value;
  }

  private slowNumber(start: number): number {
    if (this.at - start > LONGEST_TEXT) this.refuse(malformed(`A number has more than ${LONGEST_TEXT} digits.`));
    const value = Number(singleByteText(this.slice(start, this.at)).replace(/d/i, 'e'));
    if (Number.isFinite(value)) return value + 0;
    this.at = start;
    this.refuse(notFinite(this.quote()));
  }
}
