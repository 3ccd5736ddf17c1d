/**
 * VS Code copies a message several times in one go, which for a large scene would block every extension. So large arrays
 * travel ahead of their message, in pieces. The host splits and the page joins.
 */

/** Sending this much blocks for about 10 ms. */
export const PIECE_BYTES = 2 << 20;

/** A smaller array is not worth a message of its own. */
const SMALLEST_SENT_AHEAD = 1 << 14;

const KINDS = { Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array };

export interface Piece {
  type: 'piece';
  /** The array's number within its message, its whole length in bytes, and where these bytes go. */
  array: number;
  length: number;
  at: number;
  bytes: Uint8Array;
}

/** Stands in a message for an array that was sent ahead. */
interface Stub {
  sentAhead: number;
  kind: keyof typeof KINDS;
}

/** A copy in which `replace` has had its say about each object, from the outside in. */
function replaced(value: unknown, replace: (value: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const replacement = replace(value);
  if (replacement || ArrayBuffer.isView(value)) return replacement ?? value;
  if (Array.isArray(value)) return value.map((item) => replaced(item, replace));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, replaced(item, replace)]));
}

/** What to send for a message, in order. Each piece is copied only when its turn comes. */
export function* split<Message>(message: Message): Generator<Message | Piece> {
  const stubs = new Map<ArrayBufferView, Stub>();
  let room = PIECE_BYTES;
  const rest = replaced(message, (value) => {
    if (!ArrayBuffer.isView(value) || value.byteLength < SMALLEST_SENT_AHEAD) return undefined;
    if (value.byteLength <= room) room -= value.byteLength;
    else if (!stubs.has(value))
      stubs.set(value, { sentAhead: stubs.size, kind: value.constructor.name as Stub['kind'] });
    return stubs.get(value);
  });
  for (const [{ buffer, byteOffset, byteLength: length }, { sentAhead: array }] of stubs) {
    const bytes = new Uint8Array(buffer, byteOffset, length);
    for (let at = 0; at < length; at += PIECE_BYTES)
      yield { type: 'piece', array, length, at, bytes: bytes.slice(at, at + PIECE_BYTES) };
  }
  yield stubs.size > 0 ? (rest as Message) : message;
}

export class Joiner<Message extends { type: string }> {
  private arrays: Uint8Array<ArrayBuffer>[] = [];

  /** Returns a message once it is whole. */
  take(parcel: Message | Piece): Message | undefined {
    if (parcel.type === 'piece') {
      const { array, length, at, bytes } = parcel as Piece;
      if (at === 0) this.arrays[array] = new Uint8Array(length);
      this.arrays[array]?.set(bytes, at);
      return undefined;
    }
    const { arrays } = this;
    if (arrays.length === 0) return parcel as Message;
    this.arrays = [];
    return replaced(parcel, (value) => {
      const { sentAhead, kind } = value as Stub;
      return typeof sentAhead === 'number' ? new KINDS[kind](arrays[sentAhead].buffer) : undefined;
    }) as Message;
  }
}
