/** The bytes of an XML file's array, raw or in base64. */

export interface ByteStream {
  /** The next bytes, or nothing if there are fewer. Nothing larger than the rest of the stream is allocated. */
  take(count: number): Uint8Array | undefined;
}

export class RawBytes implements ByteStream {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(count: number): Uint8Array | undefined {
    this.at += count;
    return this.at <= this.bytes.length ? this.bytes.subarray(this.at - count, this.at) : undefined;
  }
}

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = 64;
const BLANK = 65;
const FOREIGN = 66;
const SEXTETS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const sextet = `${ALPHABET}=`.indexOf(String.fromCharCode(byte));
  if (sextet >= 0) return sextet;
  return byte <= 32 ? BLANK : FOREIGN;
});

/**
 * Some writers encode an array's header and its values apart, so padding may come in the middle. Node's decoder
 * would stop there, and would need the text as a string.
 */
export class Base64Bytes implements ByteStream {
  private at = 0;
  /** The lowest `bitCount` bits have been read and not yet given out. */
  private bits = 0;
  private bitCount = 0;

  constructor(private readonly text: Uint8Array) {}

  take(count: number): Uint8Array | undefined {
    const { text } = this;
    let { at, bits, bitCount } = this;
    if (8 * count > bitCount + 6 * (text.length - at)) return undefined;
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count; ) {
      const sextet = at < text.length ? SEXTETS[text[at++]] : FOREIGN;
      if (sextet < PADDING) {
        bits = (bits << 6) | sextet;
        bitCount += 6;
        if (bitCount < 8) continue;
        bitCount -= 8;
        bytes[filled++] = bits >> bitCount;
      } else if (sextet === PADDING) bitCount = 0;
      else if (sextet === FOREIGN) return undefined;
    }
    this.at = at;
    this.bits = bits;
    this.bitCount = bitCount;
    return bytes;
  }
}
