/** The values of a PLY file after its header, one at a time, whatever their encoding. */
import { counted } from '../geometry/runtime/problems';
import * as ply from './ply-header';
import { cutOff, type Fault, malformed, type Source } from './source';
import { CR, LF, type Scanner } from './text/scanner';

export interface Body {
  /** Bytes not read yet. */
  readonly remaining: number;
  /** The fewest bytes that a value can take. */
  leastBytes(type: number): number;
  number(type: number): number;
  integer(type: number): number;
  skip(type: number, count: number): void;
  startRecord(): void;
  endRecord(): void;
  /** Describes what was left unread, if anything. */
  leftOver(): string | undefined;
  /** Refuses the value that was read last. */
  refuse(fault: Fault): never;
}

export class TextBody implements Body {
  private recordAt = 0;
  private wrapped = false;
  private firstSurplusAt = -1;

  constructor(private readonly scanner: Scanner) {}

  /** The last value needs no blank after it. */
  get remaining(): number {
    return this.scanner.remaining + 1;
  }

  leastBytes(): number {
    return 2;
  }

  number(): number {
    this.findValue();
    return this.scanner.number('a coordinate');
  }

  integer(): number {
    this.findValue();
    return this.scanner.integer('a whole number');
  }

  skip(_type: number, count: number): void {
    for (let i = 0; i < count; i++) {
      this.findValue();
      this.scanner.skipWord();
    }
  }

  startRecord(): void {
    this.scanner.nextWord();
    this.recordAt = this.scanner.at;
    this.wrapped = false;
  }

  /** A record may go on in the next line, but if it ends within one, it has taken another record's values. */
  endRecord(): void {
    if (this.scanner.skipWords() === 0) return;
    if (this.wrapped) this.scanner.refuse(malformed('The line has fewer values than declared.'), this.recordAt);
    if (this.firstSurplusAt < 0) this.firstSurplusAt = this.recordAt;
  }

  leftOver(): string | undefined {
    const { scanner } = this;
    if (scanner.nextWord()) return `what follows the last declared element, from ${scanner.place()} on`;
    if (this.firstSurplusAt < 0) return undefined;
    return `values that the header does not declare, first in ${scanner.place(this.firstSurplusAt)}`;
  }

  refuse(fault: Fault): never {
    this.scanner.refuse(fault);
  }

  private findValue(): void {
    if (this.scanner.hasWord()) return;
    if (!this.scanner.nextWord()) this.scanner.refuseWord('another value');
    this.wrapped = true;
  }
}

export class BinaryBody implements Body {
  private readonly view: DataView;
  private readonly length: number;
  private lastAt = 0;

  constructor(
    private readonly source: Source,
    private at: number,
    private readonly littleEndian: boolean,
    private readonly earlyEnd: Fault = cutOff('The file ends before the last element that its header declares.'),
  ) {
    this.view = source.view;
    this.length = source.bytes.length;
  }

  get remaining(): number {
    return this.length - this.at;
  }

  leastBytes(type: number): number {
    return ply.TYPE_BYTES[type];
  }

  number(type: number): number {
    const { view, at, littleEndian } = this;
    this.skip(type, 1);
    switch (type) {
      case ply.FLOAT32:
        return view.getFloat32(at, littleEndian);
      case ply.INT32:
        return view.getInt32(at, littleEndian);
      case ply.UINT8:
        return view.getUint8(at);
      case ply.FLOAT64:
        return view.getFloat64(at, littleEndian);
      case ply.UINT32:
        return view.getUint32(at, littleEndian);
      case ply.INT8:
        return view.getInt8(at);
      case ply.INT16:
        return view.getInt16(at, littleEndian);
      case ply.UINT16:
        return view.getUint16(at, littleEndian);
      default:
        return Number(type === ply.INT64 ? view.getBigInt64(at, littleEndian) : view.getBigUint64(at, littleEndian));
    }
  }

  integer(type: number): number {
    const value = this.number(type);
    return Number.isInteger(value) ? value : this.refuse(malformed(`Found ${value} where a whole number should be.`));
  }

  skip(type: number, count: number): void {
    this.lastAt = this.at;
    this.at += count * ply.TYPE_BYTES[type];
    if (this.at > this.length) this.refuse(this.earlyEnd);
  }

  startRecord(): void {}

  endRecord(): void {}

  leftOver(): string | undefined {
    const rest = this.source.bytes.subarray(this.at);
    if (rest.length <= 2 && rest.every((byte) => byte === LF || byte === CR)) return undefined;
    return `${counted(rest.length, 'byte')} after the last declared element`;
  }

  refuse(fault: Fault): never {
    this.source.refuseAtByte(fault, this.lastAt);
  }
}
