/** A VTK XML file in the making. Binary arrays are zlib blocks in base64, so the file is small and is well-formed. */
import { Buffer } from 'node:buffer';
import { deflateSync } from 'node:zlib';
import { byteRuns, PieceWriter } from '../piece-writer';
import { xmlText } from '../xml';
import { type OutputArray, type Values, writeText } from './output';

const BLOCK_BYTES = 1 << 20;
/** A multiple of three, so that only the last step's base64 is padded. */
const BASE64_STEP = 3 << 18;

export type Attributes = Record<string, string | number | undefined>;

export function typeOf(values: Values): string {
  if (values instanceof Float64Array) return 'Float64';
  return values instanceof Uint8Array ? 'UInt8' : 'Int32';
}

export class XmlOutput {
  private readonly out = new PieceWriter().ascii('<?xml version="1.0" encoding="UTF-8"?>\n');
  private readonly openNames: string[] = [];

  constructor(
    type: string,
    private readonly ascii = false,
  ) {
    const encoding = { byte_order: 'LittleEndian', header_type: 'UInt64', compressor: 'vtkZLibDataCompressor' };
    this.open('VTKFile', { type, version: '1.0', ...encoding });
  }

  open(name: string, attributes: Attributes = {}): this {
    this.startTag(name, attributes).ascii('\n');
    this.openNames.push(name);
    return this;
  }

  empty(name: string, attributes: Attributes): this {
    this.startTag(name, attributes, '/>\n');
    return this;
  }

  /** An element that holds arrays. */
  arrays(name: string, arrays: Iterable<OutputArray>, attributes?: Attributes): this {
    this.open(name, attributes);
    for (const array of arrays) this.array(array, name === 'FieldData');
    return this.close();
  }

  finish(): Uint8Array[] {
    while (this.openNames.length > 0) this.close();
    return this.out.finish();
  }

  close(): this {
    const name = this.openNames.pop();
    this.indented().ascii(`</${name}>\n`);
    return this;
  }

  private indented(): PieceWriter {
    return this.out.ascii('  '.repeat(this.openNames.length));
  }

  private startTag(name: string, attributes: Attributes, ending = '>'): PieceWriter {
    const out = this.indented().ascii(`<${name}`);
    for (const [key, value] of Object.entries(attributes))
      if (value !== undefined) out.utf8(` ${key}="${xmlText(String(value))}"`);
    return out.ascii(ending);
  }

  private array({ name, components, values }: OutputArray, statesLength: boolean): void {
    // VTK 9.1 reads the text "-inf" as positive.
    const asText = this.ascii && !values.includes(Number.NEGATIVE_INFINITY);
    this.startTag('DataArray', {
      type: typeOf(values),
      Name: name,
      NumberOfComponents: components > 1 ? components : undefined,
      NumberOfTuples: statesLength ? values.length / components : undefined,
      format: asText ? 'ascii' : 'binary',
    });
    if (asText) {
      writeText(this.out.ascii('\n'), values);
      this.indented();
    } else this.blocks(values);
    this.out.ascii('</DataArray>\n');
  }

  /** The header has the number of blocks, their size, the size of a shorter last one or 0, and each packed size. */
  private blocks(values: Values): void {
    const blocks = Array.from(byteRuns(values, BLOCK_BYTES), (bytes) => deflateSync(bytes, { level: 1 }));
    const header = [
      blocks.length,
      BLOCK_BYTES,
      values.byteLength % BLOCK_BYTES,
      ...blocks.map((block) => block.length),
    ];
    this.base64(Buffer.from(BigUint64Array.from(header, BigInt).buffer));
    this.base64(Buffer.concat(blocks));
  }

  private base64(bytes: Buffer): void {
    for (let at = 0; at < bytes.length; at += BASE64_STEP)
      this.out.ascii(bytes.toString('base64', at, at + BASE64_STEP));
  }
}
