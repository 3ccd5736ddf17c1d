import { cutOff, type Fault, malformed, notFinite, type Source } from '../../source';
import { decodeName } from '../../text/encoding';
import { Scanner } from '../../text/scanner';
import { fieldValue } from '../field-value';

const QUOTE = 34;
const DOLLAR = 36;

export interface Encoding {
  binary: boolean;
  littleEndian: boolean;
  /** The bytes of a count or tag of version 4, and of a real number. */
  sizeBytes: number;
  realBytes: number;
}

/**
 * The numbers of a .msh file. `int`, `size` and `real` follow the file's encoding. The methods with "text" in their
 * names read what is text even in a binary file.
 */
export class MshStream {
  readonly scanner: Scanner;
  encoding: Encoding = { binary: false, littleEndian: true, sizeBytes: 8, realBytes: 8 };
  private readonly view: DataView;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source);
    const { buffer, byteOffset, length } = this.scanner.bytes;
    this.view = new DataView(buffer, byteOffset, length);
  }

  refuse(fault: Fault): never {
    if (this.encoding.binary) this.source.refuseAtByte(fault, this.scanner.at);
    this.scanner.refuse(fault);
  }

  textInt(what: string): number {
    this.scanner.nextWord();
    return this.scanner.integer(what);
  }

  textCount(what: string): number {
    this.scanner.nextWord();
    return this.scanner.count(what);
  }

  textReal(): number {
    this.scanner.nextWord();
    return fieldValue(this.scanner);
  }

  /** The rest of the line, without the quotes round it. */
  textName(): string {
    this.scanner.hasWord();
    const line = this.scanner.restOfLine();
    this.scanner.skipLine();
    const end = line.lastIndexOf(QUOTE);
    return line[0] === QUOTE && end > 0 ? decodeName(line.subarray(1, end)) : decodeName(line).trim();
  }

  /** Binary data starts right after the line of text before it. */
  startData(): void {
    if (this.encoding.binary) this.scanner.skipLine();
  }

  int(what: string): number {
    if (!this.encoding.binary) return this.textInt(what);
    return this.view.getInt32(this.take(4, what), this.encoding.littleEndian);
  }

  size(what: string): number {
    const { binary, littleEndian, sizeBytes } = this.encoding;
    if (!binary) return this.textCount(what);
    const at = this.take(sizeBytes, what);
    const first = this.view.getUint32(at, littleEndian);
    if (sizeBytes === 4) return first;
    const second = this.view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + second * 2 ** 32 : second + first * 2 ** 32;
  }

  /** It may be infinite or NaN. */
  real(): number {
    const { binary, littleEndian, realBytes } = this.encoding;
    if (!binary) return this.textReal();
    const at = this.take(realBytes, 'a number');
    return realBytes === 8 ? this.view.getFloat64(at, littleEndian) : this.view.getFloat32(at, littleEndian);
  }

  coordinate(): number {
    if (!this.encoding.binary) {
      this.scanner.nextWord();
      return this.scanner.number('a coordinate');
    }
    const value = this.real();
    return Number.isFinite(value) ? value + 0 : this.refuse(notFinite(value));
  }

  skipReals(count: number): void {
    if (this.encoding.binary) this.take(count * this.encoding.realBytes, 'a number');
    else
      for (let i = 0; i < count; i++) {
        if (!this.scanner.nextWord()) this.scanner.refuseWord('a number');
        this.scanner.skipWord();
      }
  }

  /** Refuses a count of things, of at least `numbers` numbers each, that the rest of the file cannot hold. */
  fitting(count: number, numbers: number, what: string): number {
    if (count < 0) this.refuse(malformed(`The number of ${what} is negative.`));
    if (count * numbers * (this.encoding.binary ? 4 : 2) <= this.scanner.remaining) return count;
    this.refuse(cutOff(`The file is too short for the ${count.toLocaleString('en-US')} ${what} that it announces.`));
  }

  /** The next section's name in lower case and without its "$", or undefined at the end. Text between sections is ignored. */
  nextSection(): string | undefined {
    const { scanner } = this;
    for (; scanner.nextWord(); scanner.skipLine()) {
      if (scanner.byteAt(scanner.at) === DOLLAR) return scanner.word().slice(1);
    }
    return undefined;
  }

  /** The section's data must end here: anything else means that a count was wrong. */
  endSection(name: string): void {
    const { scanner } = this;
    if (!scanner.nextWord()) this.refuse(cutOff('The file ends before its last section does.'));
    const start = scanner.at;
    const word = scanner.word();
    if (word === `$end${name}`) return;
    scanner.at = start;
    this.refuse(malformed(`Found "${scanner.quote()}" where the section should end, going by its counts.`));
  }

  /** Tells whether the section has an end. */
  skipSection(name: string): boolean {
    const { scanner } = this;
    const { bytes } = scanner;
    for (let at = bytes.indexOf(DOLLAR, scanner.at); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
      scanner.at = at + 1;
      if (scanner.acceptPrefix('end') && scanner.word() === name) return true;
      at = Math.max(at, scanner.at - 1);
    }
    scanner.at = bytes.length;
    return false;
  }

  private take(length: number, what: string): number {
    const { scanner } = this;
    if (length > scanner.remaining) this.refuse(cutOff(`The file ends where ${what} should be.`));
    scanner.at += length;
    return scanner.at - length;
  }
}
