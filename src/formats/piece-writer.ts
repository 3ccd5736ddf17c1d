import type { Faces } from './format';

const FIRST_PIECE = 1 << 12;
const LARGEST_PIECE = 1 << 20;
/** A view of this size moves between threads as it is, whatever buffer it lies in. */
export const LARGEST_VIEW = 1 << 30;
const SPACE = 32;
const ZERO = 48;

/** The bytes of an array, in views of at most `size`. An array may have more bytes than one view can. */
export function* byteRuns({ buffer, byteOffset, byteLength }: ArrayBufferView, size: number): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += size)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(size, byteLength - at));
}

/** Collects a file in pieces, so that no array or string has to hold all of it. Binary values are little-endian. */
export class PieceWriter {
  private readonly pieces: Uint8Array[] = [];
  private bytes = new Uint8Array(FIRST_PIECE);
  private view = new DataView(this.bytes.buffer);
  private at = 0;

  /** Text that is known to be ASCII. */
  ascii(text: string): this {
    const start = this.reserve(text.length);
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) bytes[start + i] = text.charCodeAt(i);
    return this;
  }

  utf8(text: string): this {
    return this.copy(new TextEncoder().encode(text));
  }

  copy(bytes: Uint8Array): this {
    const start = this.reserve(bytes.length);
    this.bytes.set(bytes, start);
    return this;
  }

  /** The array's own memory becomes part of the file, so it must not change any more. */
  share(values: ArrayBufferView): this {
    this.startPiece(0);
    this.pieces.push(...byteRuns(values, LARGEST_VIEW));
    return this;
  }

  /** The shortest digits that read back as the same double. */
  number(value: number): this {
    if (!(value >= 0 && value === (value | 0))) return this.ascii(String(value));
    let length = 1;
    for (let limit = 10; limit <= value; limit *= 10) length++;
    const start = this.reserve(length);
    for (let i = start + length - 1, rest = value | 0; i >= start; i--, rest = (rest / 10) | 0)
      this.bytes[i] = ZERO + (rest % 10);
    return this;
  }

  /** A line with a vertex's coordinates. */
  pointLine(prefix: string, positions: Float64Array, vertex: number): this {
    this.ascii(prefix).number(positions[3 * vertex]);
    for (let axis = 1; axis < 3; axis++) this.uint8(SPACE).number(positions[3 * vertex + axis]);
    return this.ascii('\n');
  }

  /** Ends a line with a face's vertices, numbered from `base`. */
  cornersLine(faces: Faces, face: number, base: number): this {
    const end = faces.start(face + 1);
    for (let i = faces.start(face); i < end; i++) this.uint8(SPACE).number(faces.corners[i] + base);
    return this.ascii('\n');
  }

  /** The body of an OFF or text PLY file. */
  pointsAndCountedFaces(positions: Float64Array, faces: Faces): this {
    for (let vertex = 0; vertex < positions.length / 3; vertex++) this.pointLine('', positions, vertex);
    for (let face = 0; face < faces.count; face++)
      this.number(faces.start(face + 1) - faces.start(face)).cornersLine(faces, face, 0);
    return this;
  }

  uint8(value: number): this {
    const start = this.reserve(1);
    this.bytes[start] = value;
    return this;
  }

  uint32(value: number): this {
    const start = this.reserve(4);
    this.view.setUint32(start, value, true);
    return this;
  }

  float32(value: number): this {
    const start = this.reserve(4);
    this.view.setFloat32(start, value, true);
    return this;
  }

  float64(value: number): this {
    const start = this.reserve(8);
    this.view.setFloat64(start, value, true);
    return this;
  }

  /** Gives up the pieces that are complete. */
  takeFull(): Uint8Array[] {
    return this.pieces.splice(0);
  }

  finish(): Uint8Array[] {
    return [...this.pieces, this.bytes.subarray(0, this.at)];
  }

  /** Where the next `length` bytes go. It may replace `bytes` and `view`. */
  private reserve(length: number): number {
    if (this.at + length > this.bytes.length) this.startPiece(length);
    this.at += length;
    return this.at - length;
  }

  private startPiece(length: number): void {
    this.pieces.push(this.bytes.subarray(0, this.at));
    this.bytes = new Uint8Array(Math.max(length, Math.min(4 * this.bytes.length, LARGEST_PIECE)));
    this.view = new DataView(this.bytes.buffer);
    this.at = 0;
  }
}
