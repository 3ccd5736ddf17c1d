import { Buffer, isAscii } from 'node:buffer';

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const END_OF_FILE_MARK = 0x1a;
const DECODING_STEP = 1 << 20;
const SAMPLE_BYTES = 512;

export function startsWith(bytes: Uint8Array, prefix: readonly number[], at = 0): boolean {
  return prefix.every((byte, i) => bytes[at + i] === byte);
}

export function singleByteText(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

/** A name, as UTF-8 if it is that. No file says which legacy code page it has, so the commonest is taken. */
export function decodeName(bytes: Uint8Array): string {
  if (isAscii(bytes)) return singleByteText(bytes);
  const unshared = Uint8Array.from(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(unshared);
  } catch {
    return new TextDecoder('windows-1252').decode(unshared);
  }
}

function isControl(byte: number): boolean {
  return byte < 9 || (byte > 13 && byte < 32);
}

/** Whether the first bytes could be text in any single-byte encoding or UTF-8. */
export function looksLikeText(bytes: Uint8Array): boolean {
  return !bytes.subarray(0, SAMPLE_BYTES).some(isControl);
}

/** Without a mark, UTF-16 shows in that most of its units are ASCII characters. */
function utf16Variant(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const units = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  const mostlyAscii = (low: number): boolean => {
    let count = 0;
    for (let i = 0; i < units; i++) if (bytes[2 * i + 1 - low] === 0 && !isControl(bytes[2 * i + low])) count++;
    return count > 0.75 * units;
  };
  if (mostlyAscii(0)) return 'utf-16le';
  return mostlyAscii(1) ? 'utf-16be' : undefined;
}

/** In steps, since a large file is longer than a string can be. */
function toUtf8(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += DECODING_STEP)
    pieces.push(Buffer.from(decoder.decode(bytes.slice(at, at + DECODING_STEP), { stream: true })));
  return plainBytes(Buffer.concat(pieces));
}

/** The same memory as a plain Uint8Array, so that hot loops see one type of array. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function utf8MarkLength(bytes: Uint8Array, at = 0): number {
  return startsWith(bytes, UTF8_MARK, at) ? UTF8_MARK.length : 0;
}

/** Turns UTF-16 into UTF-8, and drops a byte-order mark and the terminator that DOS or a C string leaves. */
export function toByteText(bytes: Uint8Array): Uint8Array {
  const wide = utf16Variant(bytes);
  const text = wide ? toUtf8(bytes, wide) : bytes;
  const last = text.at(-1);
  return text.subarray(utf8MarkLength(text), last === 0 || last === END_OF_FILE_MARK ? -1 : undefined);
}
