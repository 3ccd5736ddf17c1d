/** The values of an XML file's arrays: text, base64 or appended, and perhaps in compressed blocks. */
import { inflateSync } from 'node:zlib';
import { counted, type Warning } from '../../geometry/runtime/problems';
import { cutOff, EXPORT_AGAIN, malformed, type Source } from '../source';
import { Scanner } from '../text/scanner';
import { Base64Bytes, type ByteStream, RawBytes } from './byte-streams';
import { quotedName, unsupported } from './dataset';
import { unpackLz4 } from './lz4';
import { type Budget, binaryNumbers, byteLength, numberType, roomInText, textNumber } from './numbers';
import type { Element, XmlTree } from './xml-tree';

/** Neither deflate nor LZ4 can shrink data further than this. */
const BEST_RATIO = 1032;
const SMALLEST_CHUNK = 64;

function unpackZlib(packed: Uint8Array, out: Uint8Array): boolean {
  try {
    const chunkSize = Math.max(out.length + 1, SMALLEST_CHUNK);
    const block = inflateSync(packed, { maxOutputLength: chunkSize, chunkSize });
    out.set(block);
    return block.length === out.length;
  } catch {
    return false;
  }
}

const UNPACKERS = new Map([
  ['vtkzlibdatacompressor', unpackZlib],
  ['vtklz4datacompressor', unpackLz4],
]);

function nameOf(array: Element): string {
  return array.text('Name') ? `The array ${quotedName(array.text('Name'))}` : 'The array';
}

export class XmlArrays {
  private readonly littleEndian: boolean;

  constructor(
    private readonly source: Source,
    private readonly tree: XmlTree,
    private readonly budget: Budget,
    private readonly warnings: Warning[],
  ) {
    const order = tree.root.keyword('byte_order');
    if (!['', 'littleendian', 'bigendian'].includes(order))
      tree.root.refuse(malformed(`The byte order ${quotedName(order)} is neither LittleEndian nor BigEndian.`));
    this.littleEndian = order !== 'bigendian';
  }

  /** The array must have `count` values. */
  read(array: Element, count: number): Float64Array {
    if (count === 0) return new Float64Array(0);
    const typeName = array.keyword('type');
    const type =
      numberType(typeName) ?? array.refuse(malformed(`${nameOf(array)} has the type ${quotedName(typeName)}.`));
    const format = array.keyword('format') || (array.keyword('offset') ? 'appended' : 'ascii');
    if (format === 'ascii') return this.textValues(array, count);
    const stream = format === 'appended' ? this.appendedStream(array) : this.inlineStream(array);
    const length = byteLength(type, count);
    const bytes = this.tree.root.keyword('compressor')
      ? this.unpacked(array, stream, length, count)
      : this.plain(array, stream, length, count);
    return binaryNumbers(bytes, type, count, this.littleEndian);
  }

  private refuseShort(array: Element, count: number): never {
    return array.refuse(malformed(`${nameOf(array)} has fewer than the ${counted(count, 'value')} that it needs.`));
  }

  private warnOfMore(array: Element, count: number): void {
    const message = `${nameOf(array)} has more than the ${counted(count, 'value')} that it needs. The rest was ignored.`;
    if (!this.warnings.some(({ code }) => code === 'trailing-data'))
      this.warnings.push({ code: 'trailing-data', message });
  }

  private textValues(array: Element, count: number): Float64Array {
    if (count > array.texts.reduce((sum, { start, end }) => sum + roomInText(end - start), 0))
      this.refuseShort(array, count);
    this.budget.spendValues(count, array.refuse);
    const values = new Float64Array(count);
    let filled = 0;
    for (const { start, end } of array.texts) {
      const scanner = new Scanner(this.source, this.source.text.subarray(0, end));
      scanner.at = start;
      while (filled < count && scanner.nextWord()) values[filled++] = textNumber(scanner, 'a number');
      if (scanner.nextWord()) this.warnOfMore(array, count);
    }
    return filled === count ? values : this.refuseShort(array, count);
  }

  private inlineStream(array: Element): ByteStream {
    const { start, end } = array.texts[0] ?? { start: 0, end: 0 };
    return new Base64Bytes(this.source.text.subarray(start, end));
  }

  private appendedStream(array: Element): ByteStream {
    const { root, appendedStart } = this.tree;
    if (appendedStart === undefined) array.refuse(cutOff('The appended data, which start with "_", are missing.'));
    const bytes = this.source.text.subarray(appendedStart + array.count('offset'));
    return root.child('AppendedData')?.keyword('encoding') === 'raw' ? new RawBytes(bytes) : new Base64Bytes(bytes);
  }

  private take(array: Element, stream: ByteStream, length: number): Uint8Array {
    return stream.take(length) ?? array.refuse(cutOff(`${nameOf(array)} has less data than its header announces.`));
  }

  private headerWords(array: Element, stream: ByteStream, count: number): Float64Array {
    const { root } = this.tree;
    const typeName = root.keyword('header_type') || 'uint32';
    const type = /^u?int(32|64)$/.test(typeName) && numberType(typeName.replace(/^i/, 'ui'));
    if (!type) return root.refuse(malformed(`The header type ${quotedName(typeName)} is neither UInt32 nor UInt64.`));
    return binaryNumbers(this.take(array, stream, byteLength(type, count)), type, count, this.littleEndian);
  }

  private checkLength(array: Element, stated: number, needed: number, count: number): void {
    if (stated < needed) this.refuseShort(array, count);
    if (stated > needed) this.warnOfMore(array, count);
  }

  private plain(array: Element, stream: ByteStream, length: number, count: number): Uint8Array {
    this.checkLength(array, this.headerWords(array, stream, 1)[0], length, count);
    const bytes = this.take(array, stream, length);
    this.budget.spendValues(count, array.refuse);
    return bytes;
  }

  /** The header has the number of blocks, their size, the size of a shorter last one or 0, and each packed size. */
  private unpacked(array: Element, stream: ByteStream, length: number, count: number): Uint8Array {
    const { root } = this.tree;
    const unpack = UNPACKERS.get(root.keyword('compressor'));
    if (!unpack) {
      const reason = `The arrays are compressed with ${quotedName(root.text('compressor'))}, which is not supported.`;
      return root.refuse(unsupported(reason, 'Save the file with ZLib, LZ4 or no compression.'));
    }
    const damaged = (): never => array.refuse(malformed(`${nameOf(array)} has damaged compressed data.`, EXPORT_AGAIN));
    const [blocks, blockSize, lastSize] = this.headerWords(array, stream, 3);
    const packedSizes = this.headerWords(array, stream, blocks);
    const sizes = packedSizes.map((_, block) => (block === blocks - 1 && lastSize) || blockSize);
    if (sizes.some((size, block) => size > BEST_RATIO * packedSizes[block])) damaged();
    const packed = this.take(array, stream, sum(packedSizes));
    this.checkLength(array, sum(sizes), length, count);
    this.budget.spendBytes(sum(sizes), array.refuse);
    this.budget.spendValues(count, array.refuse);

    const bytes = new Uint8Array(sum(sizes));
    for (let block = 0, from = 0, to = 0; block < blocks; from += packedSizes[block], to += sizes[block++])
      if (!unpack(packed.subarray(from, from + packedSizes[block]), bytes.subarray(to, to + sizes[block]))) damaged();
    return bytes;
  }
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
