import { cutOff, malformed } from './source';
import { CR, LF, type Scanner } from './text/scanner';

export const INT8 = 0;
export const UINT8 = 1;
export const INT16 = 2;
export const UINT16 = 3;
export const INT32 = 4;
export const UINT32 = 5;
export const INT64 = 6;
export const UINT64 = 7;
export const FLOAT32 = 8;
export const FLOAT64 = 9;

/** Indexed by the types above. */
export const TYPE_BYTES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];
const TYPE_NAMES = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64', 'float32', 'float64'];
const OLD_TYPE_NAMES = ['char', 'uchar', 'short', 'ushort', 'int', 'uint', 'long', 'ulong', 'float', 'double'];

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface Property {
  /** In lower case. */
  name: string;
  type: number;
  /** Only a list has one. */
  lengthType: number | undefined;
}

export interface Element {
  /** In lower case. */
  name: string;
  count: number;
  properties: Property[];
  /** Where the header declares it. */
  at: number;
}

export interface Header {
  encoding: (typeof ENCODINGS)[number];
  elements: Element[];
}

function readType(scanner: Scanner): number {
  const start = scanner.at;
  const name = scanner.word();
  const type = Math.max(TYPE_NAMES.indexOf(name), OLD_TYPE_NAMES.indexOf(name));
  return type >= 0 ? type : scanner.refuseWord('a type such as "float" or "int"', start);
}

function readProperty(scanner: Scanner): Property {
  const lengthType = scanner.hasWord() && scanner.accept('list') ? readType(scanner) : undefined;
  const type = readType(scanner);
  return { name: scanner.word(), type, lengthType };
}

function readEncoding(scanner: Scanner): Header['encoding'] {
  const start = scanner.at;
  const word = scanner.word();
  return ENCODINGS.find((known) => known === word) ?? scanner.refuseWord('"ascii" or a binary byte order', start);
}

/** Leaves the scanner at the first byte of the body. */
export function readHeader(scanner: Scanner): Header {
  const elements: Element[] = [];
  let encoding: Header['encoding'] | undefined;
  scanner.nextWord();
  scanner.skipLine();
  const endsLinesWithCr = scanner.byteAt(scanner.at - 1) === CR;
  for (; ; scanner.skipLine()) {
    if (!scanner.nextWord()) scanner.refuse(cutOff('The header has no "end_header" line.'));
    const { at } = scanner;
    const keyword = scanner.word();
    if (keyword === 'end_header') break;
    if (keyword === 'format') encoding = readEncoding(scanner);
    else if (keyword === 'element')
      elements.push({ name: scanner.word(), count: scanner.count('a count'), properties: [], at });
    else if (keyword === 'property' && elements.length > 0) elements.at(-1)?.properties.push(readProperty(scanner));
    // Other words are comments, declared or (as old Blender wrote them) not. A number means that the body has begun.
    else if (keyword === 'property' || !/^[a-z]/.test(keyword)) scanner.refuseWord('"element" or "end_header"', at);
  }
  if (!encoding) scanner.refuse(malformed('The header has no "format" line.'));
  scanner.skipLine();
  // After a lone CR, a line feed is the body's first byte.
  if (endsLinesWithCr && scanner.byteAt(scanner.at - 2) === CR && scanner.byteAt(scanner.at - 1) === LF) scanner.at--;
  return { encoding, elements };
}
