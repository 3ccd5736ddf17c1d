/** LZ4's block format: runs of literal bytes, each followed by a copy of earlier output. */

const SHORTEST_COPY = 4;

/** Whether `packed` is sound and gives exactly as many bytes as `out` holds. */
export function unpackLz4(packed: Uint8Array, out: Uint8Array): boolean {
  let from = 0;
  let to = 0;
  const lengthOf = (halfByte: number): number => {
    let length = halfByte;
    for (let more = halfByte === 15; more && from < packed.length; more = packed[from++] === 255)
      length += packed[from];
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literals = lengthOf(token >> 4);
    if (from + literals > packed.length || to + literals > out.length) return false;
    for (let i = 0; i < literals; i++) out[to++] = packed[from++];
    if (from === packed.length) break;
    const distance = packed[from++] + 256 * packed[from++];
    const end = to + SHORTEST_COPY + lengthOf(token & 15);
    if (!(distance > 0 && distance <= to && end <= out.length)) return false;
    for (; to < end; to++) out[to] = out[to - distance];
  }
  return to === out.length;
}
