/** Arrays of numbers, from text or bytes. Every type becomes a double. */
import { Buffer } from 'node:buffer';
import { LIMITS, tooMany } from '../limits';
import { notFinite } from '../source';
import type { Scanner } from '../text/scanner';
import type { Refuse } from './dataset';

/** Of all the arrays of a file together: a packed byte may become eight. */
const MOST_VALUES = 500_000_000;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const NINE = 57;
const NOT_A_NUMBER = /^[+-]?([qs]?nan[qs]?(\(\w*\))?|1\.#(ind|[qs]nan)\d*(e[+-]0+)?)$/;
const INFINITE = /^[+-]?(inf(inity)?|1\.#inf\d*(e[+-]0+)?)$/;

export interface NumberType {
  bits: number;
  /** From little-endian bytes, which it may keep. */
  decode(buffer: ArrayBufferLike, count: number): Float64Array;
}

type TypedArrayClass = { BYTES_PER_ELEMENT: number; new (buffer: ArrayBufferLike): ArrayLike<number> };

function native(Values: TypedArrayClass): NumberType {
  return { bits: 8 * Values.BYTES_PER_ELEMENT, decode: (buffer) => new Float64Array(new Values(buffer)) };
}

/** In two halves, since a BigInt for each value is slow. */
function wide(HighHalves: TypedArrayClass): NumberType {
  const decode = (buffer: ArrayBufferLike, count: number): Float64Array => {
    const halves = new HighHalves(buffer);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0);
    return values;
  };
  return { bits: 64, decode };
}

function decodeBits(buffer: ArrayBufferLike, count: number): Float64Array {
  const bytes = new Uint8Array(buffer);
  return new Float64Array(count).map((_, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1);
}

/** By the XML formats' names, in lower case. */
export const NUMBER_TYPES = {
  bit: { bits: 1, decode: decodeBits },
  int8: native(Int8Array),
  uint8: native(Uint8Array),
  int16: native(Int16Array),
  uint16: native(Uint16Array),
  int32: native(Int32Array),
  uint32: native(Uint32Array),
  int64: wide(Int32Array),
  uint64: wide(Uint32Array),
  float32: native(Float32Array),
  float64: { bits: 64, decode: (buffer) => new Float64Array(buffer) },
} satisfies Record<string, NumberType>;

export function numberType(name: string): NumberType | undefined {
  return Object.hasOwn(NUMBER_TYPES, name) ? NUMBER_TYPES[name as keyof typeof NUMBER_TYPES] : undefined;
}

export function byteLength(type: NumberType, count: number): number {
  return Math.ceil((type.bits * count) / 8);
}

/** A copy in memory of its own, with the bytes of each value in the other order if `swapped`. */
export function copyOf(bytes: Uint8Array, bits: number, swapped: boolean): Uint8Array {
  const copy = new Uint8Array(bytes);
  if (swapped && bits > 8) Buffer.from(copy.buffer)[`swap${bits as 16 | 32 | 64}`]();
  return copy;
}

export function binaryNumbers(bytes: Uint8Array, type: NumberType, count: number, littleEndian: boolean): Float64Array {
  return type.decode(copyOf(bytes.subarray(0, byteLength(type, count)), type.bits, !littleEndian).buffer, count);
}

/** The word here as a number, which may be NaN or infinite in any C library's spelling. */
export function textNumber(scanner: Scanner, what: string): number {
  const start = scanner.at;
  const sign = scanner.byteAt(start);
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  if (scanner.byteAt(first) <= NINE && scanner.byteAt(first + 2) !== HASH) return scanner.number(what);
  const word = scanner.word();
  if (NOT_A_NUMBER.test(word)) return Number.NaN;
  if (INFINITE.test(word)) return sign === MINUS ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  scanner.at = start;
  return scanner.number(what);
}

/** The most numbers that so many bytes of text can hold. */
export function roomInText(bytes: number): number {
  return Math.ceil(bytes / 2);
}

/** Checks the coordinates, and turns −0 into 0. */
export function asPositions(values: Float64Array, refuse: Refuse): Float64Array {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      const fault = notFinite(values[i]);
      refuse({ ...fault, reason: `In point ${Math.floor(i / 3)}, ${fault.reason}` });
    }
    values[i] += 0;
  }
  return values;
}

/** Holds a file to the limits, over all its arrays and pieces. Each sum is checked before its memory is taken. */
export class Budget {
  private bytes = 0;
  private values = 0;
  private points = 0;
  private cells = 0;

  spendBytes(count: number, refuse: Refuse): void {
    this.bytes += count;
    if (this.bytes > LIMITS.bytes) refuse(tooMany('bytes once unpacked', this.bytes, LIMITS.bytes));
  }

  spendValues(count: number, refuse: Refuse): void {
    this.values += count;
    if (this.values > MOST_VALUES) refuse(tooMany('values', this.values, MOST_VALUES));
  }

  spendPiece(points: number, cells: number, refuse: Refuse): void {
    this.points += points;
    this.cells += cells;
    if (this.cells > LIMITS.cells) refuse(tooMany('cells', this.cells, LIMITS.cells));
    if (this.points > LIMITS.points) refuse(tooMany('points', this.points, LIMITS.points));
  }
}
