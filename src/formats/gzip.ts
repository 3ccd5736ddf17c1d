import { gunzipSync } from 'node:zlib';
import { Gzip } from 'fflate';
import { LIMITS } from './limits';
import { byteRuns } from './piece-writer';
import { cutOff, malformed, Source } from './source';
import { plainBytes, startsWith } from './text/encoding';

/** Deflate cannot shrink data further than this. */
export const BEST_RATIO = 1032;
/** fflate makes a buffer as large as what it is given. */
export const LARGEST_PUSH = 1 << 20;
const SMALLEST_CHUNK = 1 << 16;

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, [0x1f, 0x8b, 0x08]);
}

/** Node's zlib, unlike fflate, verifies the checksum and stops at a limit. */
export function gunzip(source: Source, limit: number = LIMITS.bytes): Source {
  const { bytes, view } = source;
  // The stated size is only a hint, with which the result usually needs no second copy.
  const stated = bytes.length >= 4 ? view.getUint32(bytes.length - 4, true) : 0;
  const chunkSize = Math.max(SMALLEST_CHUNK, Math.min(stated + 1, BEST_RATIO * bytes.length, limit));
  try {
    return new Source(
      source.name,
      plainBytes(gunzipSync(bytes, { maxOutputLength: limit, chunkSize })),
      source.arena,
      source.folder,
    );
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (code === 'Z_BUF_ERROR') source.refuseAtByte(cutOff('The compressed data ends early.'), bytes.length);
    if (code?.startsWith('Z_'))
      source.refuse(malformed(`The compressed data is damaged (${message}).`, 'Copy or download the file again.'));
    source.refuse({
      code: 'file-too-large',
      reason: 'Unpacked, the file is larger than 2 GiB or than the free memory.',
      remedy: 'Export the mesh in a binary format, or in several parts.',
    });
  }
}

/** fflate gives the same bytes on every machine, and takes the file piece by piece. No name or time is stored. */
export function gzip(pieces: Iterable<Uint8Array>): Uint8Array[] {
  const packed: Uint8Array[] = [];
  const stream = new Gzip({ mtime: 0, level: 4 }, (piece) => packed.push(piece));
  for (const piece of pieces) for (const run of byteRuns(piece, LARGEST_PUSH)) stream.push(run);
  stream.push(new Uint8Array(), true);
  return packed;
}
