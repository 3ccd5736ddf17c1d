/** Lists of numbers: `3(1 2 3)`, `(1 2 3)`, `3{1}` for three equal items, or a count and raw bytes in brackets. */
import { withRoom } from '../../../geometry/runtime/int-list';
import { cutOff, malformed } from '../../source';
import { type Binary, CLOSE, CLOSE_BRACE, type FoamLexer, OPEN, OPEN_BRACE, SEMICOLON } from './lexer';

const SPACE = 32;
const LARGEST_LABEL = 2 ** 31 - 1;

/** What a list holds. A bracketed item, such as a vector, has its numbers in brackets of its own. */
export interface ItemType {
  number: 'label' | 'scalar' | 'bool';
  components: number;
  bracketed: boolean;
}

export const LABEL: ItemType = { number: 'label', components: 1, bracketed: false };
export const VECTOR: ItemType = { number: 'scalar', components: 3, bracketed: true };

/** By OpenFOAM's name in lower case. */
export const ITEM_TYPES = new Map<string, ItemType>([
  ['label', LABEL],
  ['bool', { ...LABEL, number: 'bool' }],
  ['scalar', { ...LABEL, number: 'scalar' }],
  ['vector', VECTOR],
  ['sphericaltensor', { ...VECTOR, components: 1 }],
  ['symmtensor', { ...VECTOR, components: 6 }],
  ['tensor', { ...VECTOR, components: 9 }],
]);

function widthsOf({ labelBytes, scalarBytes }: Binary, { number }: ItemType): number[] {
  if (number === 'label') return labelBytes ? [labelBytes] : [4, 8];
  if (number === 'scalar') return scalarBytes ? [scalarBytes] : [8, 4];
  return [1];
}

/** Moves past the raw numbers after an opening bracket, and past the closing one. Gives the bytes of each. */
export function skipRaw(lexer: FoamLexer, binary: Binary, type: ItemType, count: number): number {
  const widths = widthsOf(binary, type);
  const endWith = (width: number): number => lexer.at + width * type.components * count;
  const closes = (at: number): boolean => {
    const next = lexer.byteAt(at + 1);
    return lexer.bytes[at] === CLOSE && (widths.length === 1 || next === SEMICOLON || (next > 0 && next <= SPACE));
  };
  const width = widths.find((candidate) => closes(endWith(candidate)));
  if (width === undefined) {
    const list = `a list of ${count.toLocaleString('en-US')}`;
    if (endWith(widths[0]) >= lexer.bytes.length) lexer.refuse(cutOff(`The file is too short for ${list}.`));
    lexer.refuse(malformed(`The binary data of ${list} does not end where it should.`));
  }
  lexer.at = endWith(width) + 1;
  return width;
}

function rawNumber({ view }: FoamLexer, at: number, width: number, isLabel: boolean, littleEndian: boolean): number {
  if (!isLabel) return width === 8 ? view.getFloat64(at, littleEndian) : view.getFloat32(at, littleEndian);
  if (width === 4) return view.getInt32(at, littleEndian);
  const [low, high] = littleEndian ? [at, at + 4] : [at + 4, at];
  return view.getUint32(low, littleEndian) + 2 ** 32 * view.getInt32(high, littleEndian);
}

/** Reads lists of one type, one after the other, into `values`. */
export class ListReader<Values extends Int32Array | Float64Array> {
  /** How many of `values` are filled. */
  length = 0;

  /** `textNumber` reads one number where the list is text. */
  constructor(
    private readonly lexer: FoamLexer,
    private readonly type: ItemType,
    private values: Values,
    private readonly textNumber: () => number,
  ) {}

  /** Gives the number of items. `mostRepeats` bounds the form `N{item}`, which the file's length does not. */
  readList(mostRepeats: number): number {
    const { lexer, type } = this;
    const start = this.length;
    if (lexer.take(OPEN)) {
      while (!lexer.take(CLOSE)) this.readItem();
      return (this.length - start) / type.components;
    }
    const count = lexer.count('the length of a list');
    if (lexer.take(OPEN_BRACE)) {
      if (count > mostRepeats) lexer.refuse(malformed(`A list repeats one item ${count} times, which is too often.`));
      this.readRepeated(count);
      lexer.expect(CLOSE_BRACE);
    } else if (count > 0 || lexer.peek() === OPEN) {
      // An empty binary list has no brackets.
      lexer.expect(OPEN);
      if (lexer.binary && count > 0) this.readRaw(lexer.binary, count);
      else this.readText(count);
    }
    return count;
  }

  /** Reads one item in text, and takes it `count` times. */
  readRepeated(count: number): void {
    const start = this.length;
    const { components } = this.type;
    this.readItem();
    this.length = start;
    this.reserve(count);
    this.length += count * components;
    for (let i = start + components; i < this.length; i++) this.values[i] = this.values[i - components];
  }

  finish(): Values {
    return (this.length === this.values.length ? this.values : this.values.slice(0, this.length)) as Values;
  }

  private reserve(count: number): void {
    this.values = withRoom(this.values, this.length + count * this.type.components);
  }

  private push(value: number): void {
    if (this.type.number === 'label' && Math.abs(value) > LARGEST_LABEL)
      this.lexer.refuse(malformed(`The index ${value} is too large.`));
    this.values[this.length++] = value;
  }

  private readItem(): void {
    const { lexer, type } = this;
    this.reserve(1);
    if (type.bracketed) lexer.expect(OPEN);
    for (let k = 0; k < type.components; k++) this.push(this.textNumber());
    if (type.bracketed) lexer.expect(CLOSE);
  }

  private readText(count: number): void {
    const { lexer } = this;
    if (2 * count * this.type.components > lexer.remaining)
      lexer.refuse(cutOff(`The file is too short for a list of ${count.toLocaleString('en-US')}.`));
    this.reserve(count);
    for (let i = 0; i < count; i++) this.readItem();
    lexer.expect(CLOSE);
  }

  private readRaw(binary: Binary, count: number): void {
    const { lexer, type } = this;
    const start = lexer.at;
    const width = skipRaw(lexer, binary, type, count);
    const isLabel = type.number === 'label';
    this.reserve(count);
    for (let i = 0; i < count * type.components; i++)
      this.push(rawNumber(lexer, start + width * i, width, isLabel, binary.littleEndian));
  }
}

export function labelReader(lexer: FoamLexer): ListReader<Int32Array> {
  return new ListReader<Int32Array>(lexer, LABEL, new Int32Array(0), () => lexer.label('an index'));
}

/** A list in a dictionary may have its type before it, such as `List<label>`. Gives that type, if it is of numbers. */
export function takeListType(lexer: FoamLexer): ItemType | undefined {
  lexer.peek();
  for (const [name, type] of ITEM_TYPES) if (lexer.acceptPrefix(`list<${name}>`)) return type;
  return undefined;
}

export function readLabels(lexer: FoamLexer, mostRepeats: number): Int32Array {
  takeListType(lexer);
  const reader = labelReader(lexer);
  reader.readList(mostRepeats);
  return reader.finish();
}
