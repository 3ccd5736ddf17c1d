/** A glTF file's JSON, with each value checked as it is taken. */
import { LIMITS, tooMany } from '../limits';
import { badIndex, cutOff, type Fault, malformed, type Source } from '../source';
import { decodeName } from '../text/encoding';
import { quoted, Scanner } from '../text/scanner';

const QUOTE = 34;
const COMMA = 44;
const BACKSLASH = 92;
/** Turns "[" into "{" and "]" into "}". */
const BRACE_BIT = 32;
const OPENING_BRACE = 123;
const CLOSING_BRACE = 125;
/** "\u002B". */
const LONGEST_ESCAPE = 6;

/** Longer strings, which are data URIs, stay in the file's bytes: one may be longer than a string can be. */
const LONGEST_STRING = 1 << 16;
const LONG_STRING_KEY = '\0';
/** What is left is parsed as one string, into objects on the heap. */
const MOST_JSON_BYTES = 2 ** 28;
const MOST_JSON_VALUES = 20_000_000;

function closingQuote(bytes: Uint8Array, opening: number): number {
  for (let at = bytes.indexOf(QUOTE, opening + 1); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
    let backslashes = 0;
    while (bytes[at - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return bytes.length;
}

interface Document {
  source: Source;
  longStrings: Uint8Array[];
}

/** The text between the long strings, which are added to the document. */
function outline(bytes: Uint8Array, { source, longStrings }: Document): Uint8Array[] {
  const scanner: Scanner = new Scanner(source, bytes);
  const stretches: Uint8Array[] = [];
  let stretchStart = 0;
  let depth = 0;
  for (let at = 0, values = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const opening = at;
      at = closingQuote(bytes, opening);
      if (at - opening <= LONGEST_STRING) continue;
      stretches.push(bytes.subarray(stretchStart, opening));
      longStrings.push(bytes.subarray(opening + 1, at));
      stretchStart = at + 1;
    } else if ((byte | BRACE_BIT) === CLOSING_BRACE) {
      // A GLB may be padded with zeros in place of blanks.
      if (--depth === 0) return [...stretches, bytes.subarray(stretchStart, at + 1)];
    } else if (byte === COMMA || (byte | BRACE_BIT) === OPENING_BRACE) {
      if (byte !== COMMA && ++depth > LIMITS.nesting)
        scanner.refuse(tooMany('levels of brackets', depth, LIMITS.nesting), at);
      if (++values > MOST_JSON_VALUES) scanner.refuse(tooMany('JSON values', values, MOST_JSON_VALUES), at);
    }
  }
  scanner.refuse(cutOff('The JSON ends before its last bracket.'), bytes.length);
}

export function parseJson(source: Source, bytes: Uint8Array): Json {
  const document: Document = { source, longStrings: [] };
  const stretches = outline(bytes, document);
  const length = stretches.reduce((sum, stretch) => sum + stretch.length, 0);
  if (length > MOST_JSON_BYTES) source.refuse(tooMany('bytes of JSON besides its data', length, MOST_JSON_BYTES));
  const standIn = (i: number): string => (i === 0 ? '' : JSON.stringify({ [LONG_STRING_KEY]: i - 1 }));
  const text = stretches.map((stretch, i) => standIn(i) + decodeName(stretch)).join('');
  try {
    return new Json(JSON.parse(text), '', document);
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const place = position && `line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
    source.refuse(malformed('The JSON is not well-formed.'), place);
  }
}

/** A value, which may be absent, and the path to it. */
export class Json {
  constructor(
    private readonly value: unknown,
    readonly path: string,
    private readonly document: Document,
  ) {}

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  is(value: string | boolean): boolean {
    return this.value === value;
  }

  refuse(fault: Fault): never {
    this.document.source.refuse(fault, this.path || undefined);
  }

  keys(): string[] {
    if (this.exists && (typeof this.value !== 'object' || Array.isArray(this.value))) this.expected('an object');
    return Object.keys(this.value ?? {});
  }

  get(key: string): Json {
    if (this.exists && typeof this.value !== 'object') this.expected('an object');
    const value = (this.value as Record<string, unknown> | null | undefined)?.[key];
    return new Json(value, this.path ? `${this.path}.${key}` : key, this.document);
  }

  /** None if the list is absent. */
  items(): Json[] {
    return this.list().map((value, i) => new Json(value, `${this.path}[${i}]`, this.document));
  }

  get length(): number {
    return this.list().length;
  }

  /** The item of `list` that this value is the index of. */
  itemOf(list: Json): Json {
    const index = this.count();
    if (index >= list.length) this.refuse(badIndex(`It names ${list.path}[${index}], which is not there.`));
    return new Json(list.list()[index], `${list.path}[${index}]`, this.document);
  }

  count(otherwise?: number): number {
    const value = this.value ?? otherwise;
    return Number.isSafeInteger(value) && Number(value) >= 0 ? Number(value) : this.expected('a whole number');
  }

  /** As many as `otherwise` has. */
  numbers(otherwise: readonly number[]): readonly number[] {
    const list = this.exists ? this.list() : otherwise;
    const fits = list.length === otherwise.length && list.every(Number.isFinite);
    return fits ? (list as number[]) : this.expected(`a list of ${otherwise.length} finite numbers`);
  }

  /** Empty unless it is a string. */
  get text(): string {
    return typeof this.value === 'string' ? this.value : '';
  }

  /** A string of any length. Only its ASCII characters are sure to be right. */
  *textPieces(): Generator<string> {
    if (typeof this.value === 'string') return yield this.value;
    const bytes = this.document.longStrings[Number(this.get(LONG_STRING_KEY).value)] ?? this.expected('a string');
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      end = at + LONGEST_STRING;
      const lastEscape = bytes.subarray(end - LONGEST_ESCAPE, end).indexOf(BACKSLASH);
      if (lastEscape >= 0) end -= LONGEST_ESCAPE - lastEscape;
      yield this.unescaped(decodeName(bytes.subarray(at, end)));
    }
  }

  private unescaped(piece: string): string {
    try {
      return JSON.parse(`"${piece}"`);
    } catch {
      this.refuse(malformed('The string is not well-formed JSON.'));
    }
  }

  private list(): unknown[] {
    if (!this.exists) return [];
    return Array.isArray(this.value) ? this.value : this.expected('a list');
  }

  private expected(what: string): never {
    const found = this.exists ? quoted(JSON.stringify(this.value)) : 'nothing';
    this.refuse(malformed(`Found ${found} where ${what} should be.`));
  }
}
