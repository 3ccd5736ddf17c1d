/** The words and arrays of a legacy file. Keywords are always text; arrays are text or big-endian bytes. */
import { counted } from '../../geometry/runtime/problems';
import { cutOff, malformed, type Source } from '../source';
import { decodeName, singleByteText, utf8MarkLength } from '../text/encoding';
import { Scanner } from '../text/scanner';
import { quotedName, type Refuse } from './dataset';
import {
  type Budget,
  binaryNumbers,
  byteLength,
  NUMBER_TYPES,
  type NumberType,
  numberType,
  roomInText,
  textNumber,
} from './numbers';

const SPACE = 32;
const LONGEST_NAME = 4096;
/** Between the first line and ASCII or BINARY there is a title, and perhaps blank lines. */
const MOST_HEADER_LINES = 4;

/** Each is written as the type that it has in the file, whatever it has in memory. */
const C_TYPES = new Map([
  ['char', 'int8'],
  ['signed_char', 'int8'],
  ['unsigned_char', 'uint8'],
  ['short', 'int16'],
  ['unsigned_short', 'uint16'],
  ['int', 'int32'],
  ['unsigned_int', 'uint32'],
  ['vtkidtype', 'int32'],
  ['long', 'int64'],
  ['unsigned_long', 'uint64'],
  ['long_long', 'int64'],
  ['unsigned_long_long', 'uint64'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

/** On Windows, a long has 32 bits. */
const NARROW_LONGS = new Map<string, NumberType>([
  ['long', NUMBER_TYPES.int32],
  ['unsigned_long', NUMBER_TYPES.uint32],
]);

const TEXT_TYPES = ['string', 'utf8_string', 'variant'];

export function hasSignature(bytes: Uint8Array): boolean {
  return /^\s*#\s*vtk\s+DataFile/i.test(singleByteText(bytes.subarray(utf8MarkLength(bytes), 256)));
}

function unescaped(bytes: Uint8Array): string {
  const text = singleByteText(bytes).replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return decodeName(Uint8Array.from(text, (character) => character.charCodeAt(0)));
}

export class LegacyInput {
  readonly scanner: Scanner;
  readonly binary: boolean;

  /** Reads the header, up to the first keyword. */
  constructor(
    private readonly source: Source,
    readonly budget: Budget,
  ) {
    // Binary values must not be mistaken for UTF-16 or an end mark, so the bytes are tried as they are.
    const unconverted = new Scanner(source, source.bytes);
    this.binary = readEncoding(unconverted) === 'binary';
    this.scanner = this.binary ? unconverted : new Scanner(source);
    if (!this.binary && readEncoding(this.scanner) !== 'ascii')
      this.scanner.refuse(malformed('The header lacks the line ASCII or BINARY, followed by DATASET.'), 0);
  }

  /** Refuses at the present place, whenever it is called. */
  here(): Refuse {
    const { at } = this.scanner;
    return (fault) => (this.binary ? this.source.refuseAtByte(fault, at) : this.scanner.refuse(fault, at));
  }

  /** Takes the keyword if it comes next, on whichever line. */
  accept(keyword: string): boolean {
    const { scanner } = this;
    const start = scanner.at;
    if (scanner.nextWord() && scanner.word() === keyword) return true;
    scanner.at = start;
    return false;
  }

  count(what: string): number {
    this.scanner.nextWord();
    return this.scanner.count(what);
  }

  /** Numbers that are text in a binary file too. */
  numbers(count: number, what: string): number[] {
    return Array.from({ length: count }, () => {
      this.scanner.nextWord();
      return this.scanner.number(what);
    });
  }

  /** Only a blank ends a name: it may hold "#" and any letters. */
  name(): string {
    const { scanner } = this;
    while (scanner.remaining > 0 && scanner.byteAt(scanner.at) <= SPACE) scanner.at++;
    const start = scanner.at;
    while (scanner.byteAt(scanner.at) > SPACE) scanner.at++;
    if (scanner.at === start) this.here()(cutOff("The file ends where an array's name should be."));
    return unescaped(scanner.bytes.subarray(start, Math.min(scanner.at, start + LONGEST_NAME)));
  }

  typeName(): string {
    const { scanner } = this;
    scanner.nextWord();
    const start = scanner.at;
    const name = scanner.word();
    return TEXT_TYPES.includes(name) || typeOf(name) ? name : scanner.refuseWord('a data type such as float', start);
  }

  /** The array that starts on the next line, or nothing if it holds text. */
  array(name: string, typeName: string, tuples: number, components = 1): Float64Array | undefined {
    const count = tuples * components;
    let values: Float64Array | undefined;
    if (TEXT_TYPES.includes(typeName)) this.skipTexts(name, count, this.binary && typeName !== 'variant');
    else values = this.binary ? this.binaryArray(name, typeName, count) : this.textArray(name, count);
    this.skipMetadata(components);
    return values;
  }

  numberArray(name: string, typeName: string, tuples: number, components = 1): Float64Array {
    const refuse = this.here();
    return this.array(name, typeName, tuples, components) ?? refuse(malformed(`${name} holds text, not numbers.`));
  }

  private refuseShort(name: string, count: number): never {
    const claim = `${counted(count, 'value')} of ${quotedName(name)}`;
    return this.here()(cutOff(`The file is too short for the ${claim} that it announces.`));
  }

  private textArray(name: string, count: number): Float64Array {
    const { scanner } = this;
    if (count > roomInText(scanner.remaining)) this.refuseShort(name, count);
    this.budget.spendValues(count, this.here());
    const values = new Float64Array(count);
    const what = `one of the ${counted(count, 'value')} of ${quotedName(name)}`;
    for (let i = 0; i < count; i++) {
      scanner.nextWord();
      values[i] = textNumber(scanner, what);
    }
    return values;
  }

  private binaryArray(name: string, typeName: string, count: number): Float64Array {
    const { scanner } = this;
    scanner.skipLine();
    const stated = typeOf(typeName) as NumberType;
    const narrow = NARROW_LONGS.get(typeName);
    const type = narrow && !this.endsArray(stated, count) && this.endsArray(narrow, count) ? narrow : stated;
    const length = byteLength(type, count);
    if (length > scanner.remaining) this.refuseShort(name, count);
    this.budget.spendValues(count, this.here());
    scanner.at += length;
    return binaryNumbers(scanner.bytes.subarray(scanner.at - length, scanner.at), type, count, false);
  }

  /** Whether an array of this type would be followed by a line of text or the file's end. */
  private endsArray(type: NumberType, count: number): boolean {
    const { bytes, at } = this.scanner;
    const end = at + byteLength(type, count);
    return (
      end <= bytes.length && /^(\s*$|\r?\n\s*[!-\xff][ -\xff]{4})/.test(singleByteText(bytes.subarray(end, end + 16)))
    );
  }

  private skipTexts(name: string, count: number, lengthsInFront: boolean): void {
    const { scanner } = this;
    scanner.skipLine();
    for (let i = 0; i < count; i++) {
      if (scanner.remaining <= 0) this.refuseShort(name, count);
      if (lengthsInFront) this.skipCountedText();
      else scanner.skipLine();
    }
    if (scanner.remaining < 0) this.refuseShort(name, count);
  }

  /** The first two bits say whether the length takes eight, four, two bytes or one. */
  private skipCountedText(): void {
    const { scanner } = this;
    const first = scanner.byteAt(scanner.at++);
    let length = first & 63;
    for (let i = 1; i < 8 >> (first >> 6); i++) length = 256 * length + scanner.byteAt(scanner.at++);
    scanner.at += length;
  }

  /** A component without a name is a blank line, so the block does not simply end at the first of those. */
  private skipMetadata(components: number): void {
    const { scanner } = this;
    const start = scanner.at;
    if (!this.accept('metadata') || scanner.hasWord()) {
      scanner.at = start;
      return;
    }
    if (this.accept('component_names'))
      for (let line = 0; line <= components && scanner.remaining > 0; line++) scanner.skipLine();
    if (!this.accept('information')) return;
    for (let keys = this.count('the number of keys'); keys > 0; keys--) {
      if (!this.accept('name')) this.here()(malformed('A key of the metadata lacks its NAME line.'));
      scanner.skipLine();
      if (this.accept('data')) this.skipKeyValue();
    }
  }

  /** A list of texts has a line for each, and such a line has no blanks. */
  private skipKeyValue(): void {
    const { scanner } = this;
    for (let words = 0; words < 2 && scanner.remaining > 0; ) {
      scanner.skipLine();
      const start = scanner.at;
      words = scanner.skipWords();
      scanner.at = start;
    }
  }
}

function typeOf(name: string): NumberType | undefined {
  return numberType(C_TYPES.get(name) ?? name.replace(/^vtktype/, ''));
}

/** The title may be missing, empty, or itself the word ASCII. */
function readEncoding(scanner: Scanner): string | undefined {
  for (let line = 0; line < MOST_HEADER_LINES && scanner.nextWord(); line++) {
    const start = scanner.at;
    const encoding = scanner.word();
    scanner.nextWord();
    const next = scanner.at;
    if (/^(ascii|binary)$/.test(encoding) && /^(dataset|field)$/.test(scanner.word())) {
      scanner.at = next;
      return encoding;
    }
    scanner.at = start;
    scanner.skipLine();
  }
  return undefined;
}
