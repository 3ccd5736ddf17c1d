/** Zip archives, read through their central directory. fflate's reader checks neither sizes nor checksums. */
import { inflateRawSync } from 'node:zlib';
import { Zip, ZipDeflate, type ZipPassThrough } from 'fflate';
import { BEST_RATIO, LARGEST_PUSH } from '../gzip';
import { LIMITS, tooMany } from '../limits';
import { byteRuns } from '../piece-writer';
import { cutOff, malformed, type Source } from '../source';
import { decodeName, plainBytes, startsWith } from '../text/encoding';
import { shownPath } from './uri';

const LOCAL_HEADER = 0x04034b50;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const ZIP64_END = 0x06064b50;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_FIELD = 1;
/** Says that the true value is in the zip64 field. */
const OVERFLOWED = 0xffffffff;
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const LONGEST_COMMENT = 0xffff;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
const SMALLEST_CHUNK = 64;

const COPY_AGAIN = 'Copy or download the file again.';

export interface ZipEntry {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  headerAt: number;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? 0xedb88320 : 0);
  return rest;
});

/** Node has its own only from 20.15 on. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, [0x50, 0x4b, 3, 4]);
}

export class ZipArchive {
  readonly entries: ZipEntry[] = [];
  private unpackedBytes = 0;

  constructor(private readonly source: Source) {
    const { count, start } = this.findDirectory();
    for (let i = 0, at = start; i < count; i++) at = this.readEntry(at);
  }

  /** All that is unpacked from one archive counts against one limit, since its entries may share their bytes. */
  unpack(entry: ZipEntry): Uint8Array {
    const { source } = this;
    const { flags, method, size, packedSize, headerAt } = entry;
    const place = shownPath(entry.name);
    if (flags & ENCRYPTED || (method !== STORED && method !== DEFLATED)) {
      const reason = flags & ENCRYPTED ? 'The part is encrypted.' : `The part has zip compression method ${method}.`;
      source.refuse({ code: 'unsupported-variant', reason, remedy: 'Pack it with deflate and no password.' }, place);
    }
    this.unpackedBytes += size;
    if (this.unpackedBytes > LIMITS.bytes)
      source.refuse(tooMany('bytes once unpacked', this.unpackedBytes, LIMITS.bytes), place);
    this.expect(LOCAL_HEADER, headerAt);
    const start = headerAt + 30 + this.uint(headerAt + 26, 2) + this.uint(headerAt + 28, 2);
    const packed = source.bytes.subarray(start, start + packedSize);
    const bytes = method === STORED ? packed : inflated(packed, size);
    if (bytes?.length !== size || crc32(bytes) !== entry.checksum)
      this.source.refuse(malformed('The part is damaged: it lacks its stated size or checksum.', COPY_AGAIN), place);
    return bytes;
  }

  private findDirectory(): { count: number; start: number } {
    const { length } = this.source.bytes;
    const earliest = Math.max(0, length - END_BYTES - LONGEST_COMMENT);
    let end = length - END_BYTES;
    while (end >= earliest && this.uint(end, 4) !== DIRECTORY_END) end--;
    if (end < earliest) this.source.refuseAtByte(cutOff('The zip archive lacks its directory.'), length);
    if (end < LOCATOR_BYTES || this.uint(end - LOCATOR_BYTES, 4) !== ZIP64_LOCATOR)
      return { count: this.uint(end + 10, 2), start: this.uint(end + 16, 4) };
    const wideEnd = this.uint(end - LOCATOR_BYTES + 8, 8);
    this.expect(ZIP64_END, wideEnd);
    return { count: this.uint(wideEnd + 32, 8), start: this.uint(wideEnd + 48, 8) };
  }

  /** Gives the start of the next entry. */
  private readEntry(at: number): number {
    this.expect(DIRECTORY_ENTRY, at);
    if (this.entries.length === LIMITS.instances)
      this.source.refuseAtByte(tooMany('zip entries', this.entries.length + 1, LIMITS.instances), at);
    const extrasAt = at + 46 + this.uint(at + 28, 2);
    const commentAt = extrasAt + this.uint(at + 30, 2);
    let field = extrasAt;
    while (field + 4 <= commentAt && this.uint(field, 2) !== ZIP64_FIELD) field += 4 + this.uint(field + 2, 2);
    let wideAt = field + 4;
    const [size, packedSize, headerAt] = [24, 20, 42].map((offset) => {
      const value = this.uint(at + offset, 4);
      if (value !== OVERFLOWED || wideAt + 8 > commentAt) return value;
      wideAt += 8;
      return this.uint(wideAt - 8, 8);
    });
    this.entries.push({
      name: decodeName(this.source.bytes.subarray(at + 46, extrasAt)),
      flags: this.uint(at + 8, 2),
      method: this.uint(at + 10, 2),
      checksum: this.uint(at + 16, 4),
      size,
      packedSize,
      headerAt,
    });
    return commentAt + this.uint(at + 32, 2);
  }

  private uint(at: number, bytes: 2 | 4 | 8): number {
    const { view } = this.source;
    if (at + bytes > view.byteLength)
      this.source.refuseAtByte(cutOff('The zip directory points beyond the end of the file.'), view.byteLength);
    if (bytes === 8) return Number(view.getBigUint64(at, true));
    return bytes === 4 ? view.getUint32(at, true) : view.getUint16(at, true);
  }

  private expect(signature: number, at: number): void {
    if (this.uint(at, 4) !== signature) this.source.refuseAtByte(malformed('The zip is damaged.', COPY_AGAIN), at);
  }
}

/** Undefined if the data is damaged, or would unpack to more than `size`. */
function inflated(packed: Uint8Array, size: number): Uint8Array | undefined {
  if (size > BEST_RATIO * packed.length) return undefined;
  try {
    const room = size + SMALLEST_CHUNK;
    return plainBytes(inflateRawSync(packed, { maxOutputLength: room, chunkSize: room }));
  } catch {
    return undefined;
  }
}

/** Takes each file in pieces. The date is fixed, so the same files always give the same bytes. */
export function zipped(
  files: Iterable<[name: string, pieces: Uint8Array[]]>,
  newFile = (name: string): ZipDeflate | ZipPassThrough => new ZipDeflate(name, { level: 4 }),
): Uint8Array[] {
  const packed: Uint8Array[] = [];
  const archive = new Zip((error, piece) => {
    if (error) throw error;
    packed.push(piece);
  });
  for (const [name, pieces] of files) {
    const file = newFile(name);
    // Zip stores local time, so this is the same in every time zone.
    file.mtime = new Date(1980, 0, 1, 12);
    archive.add(file);
    for (const piece of pieces) for (const run of byteRuns(piece, LARGEST_PUSH)) file.push(run);
    file.push(new Uint8Array(), true);
  }
  archive.end();
  return packed;
}
