/** VTK's legacy format in version 4.2, which more programs read than 5.1. */
import { Buffer } from 'node:buffer';
import type { Polygons } from '../../geometry/mesh/polygons';
import type { Warning } from '../../geometry/runtime/problems';
import type { WrittenCells } from '../format';
import { PieceWriter } from '../piece-writer';
import { quotedName } from './dataset';
import { copyOf } from './numbers';
import { type Output, type OutputArray, type Values, writeText } from './output';

/** VTK reads a name into 256 bytes. */
const LONGEST_NAME = 255;
const PIECE_BYTES = 1 << 20;
/** What would end a name or begin a comment, and the start of one that would be taken for a keyword. */
const NEEDS_ESCAPE = /[\s\p{Cc}%"#]|^(?=metadata|null_array)./giu;

function escaped(name: string): string {
  const escapeBytes = (character: string): string =>
    Buffer.from(character).toString('hex').replace(/../g, '%$&').toUpperCase();
  return name.replace(NEEDS_ESCAPE, escapeBytes) || 'field';
}

class LegacyWriter {
  private readonly pieces: Uint8Array[] = [];
  private readonly warnings: Warning[] = [];
  private shortenedNames = 0;
  private out = new PieceWriter();

  constructor(private readonly ascii: boolean) {}

  write({ positions, cells, polydata, pointArrays, cellArrays, fieldArrays }: Output): WrittenCells {
    const kind = polydata ? 'POLYDATA' : 'UNSTRUCTURED_GRID';
    this.line(`# vtk DataFile Version 4.2\nExact Mesh\n${this.ascii ? 'ASCII' : 'BINARY'}\nDATASET ${kind}`);
    this.fields(fieldArrays);
    this.array(`POINTS ${positions.length / 3} double`, positions);
    if (polydata) {
      for (const [name, lists] of Object.entries(polydata))
        if (lists.corners.length > 0) this.lists(name.toUpperCase(), lists);
    } else {
      this.lists('CELLS', cells);
      this.array(`CELL_TYPES ${cells.types.length}`, new Int32Array(cells.types));
    }
    this.fields(pointArrays, `POINT_DATA ${positions.length / 3}`);
    this.fields(cellArrays, `CELL_DATA ${cells.types.length}`);
    return { pieces: [...this.pieces, ...this.out.finish()], warnings: this.warnings };
  }

  private line(text: string): void {
    this.out.utf8(`${text}\n`);
  }

  private array(heading: string, values: Values): void {
    this.line(heading);
    if (this.ascii) writeText(this.out, values);
    else this.bigEndian(values);
  }

  private bigEndian(values: Values): void {
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES)
      this.append(copyOf(bytes.subarray(at, at + PIECE_BYTES), 8 * values.BYTES_PER_ELEMENT, true));
    this.line('');
  }

  /** Many bytes become a piece as they are. */
  private append(bytes: Uint8Array): void {
    if (bytes.length < PIECE_BYTES) {
      for (const byte of bytes) this.out.uint8(byte);
      return;
    }
    this.pieces.push(...this.out.finish(), bytes);
    this.out = new PieceWriter();
  }

  private lists(keyword: string, { starts, corners }: Polygons): void {
    const count = starts.length - 1;
    const stream = new Int32Array(count + starts[count]);
    for (let list = 0, to = 0; list < count; list++) {
      stream[to++] = starts[list + 1] - starts[list];
      for (let at = starts[list]; at < starts[list + 1]; at++) stream[to++] = corners[at];
    }
    this.line(`${keyword} ${count} ${stream.length}`);
    if (!this.ascii) this.bigEndian(stream);
    else
      for (let at = 0; at < stream.length; at += 1 + stream[at])
        writeText(this.out, stream.subarray(at, at + 1 + stream[at]));
  }

  /** VTK reads every array of a FIELD section, but by default only the first SCALARS. */
  private fields(arrays: OutputArray[], heading?: string): void {
    if (arrays.length === 0) return;
    if (heading) this.line(heading);
    this.line(`FIELD FieldData ${arrays.length}`);
    for (const { name, components, values } of arrays) {
      const type = values instanceof Float64Array ? 'double' : 'int';
      this.array(`${this.fittedName(name)} ${components} ${values.length / components} ${type}`, values);
      if (!this.ascii || values.every(Number.isFinite)) continue;
      const message = `The field ${quotedName(name)} has NaN or infinite values, which VTK may not read from a legacy text file. Leave out --ascii, or save as .vtu.`;
      this.warnings.push({ code: 'non-finite-values', message });
    }
  }

  private fittedName(name: string): string {
    if (Buffer.byteLength(escaped(name)) <= LONGEST_NAME) return escaped(name);
    const ending = `~${++this.shortenedNames}`;
    const characters = Array.from(name).slice(0, LONGEST_NAME);
    while (Buffer.byteLength(escaped(characters.join('') + ending)) > LONGEST_NAME) characters.pop();
    const message = `Shortened the name that begins ${quotedName(name)} to the ${LONGEST_NAME} bytes that VTK reads.`;
    this.warnings.push({ code: 'names-changed', message });
    return escaped(characters.join('') + ending);
  }
}

export function writeLegacy(output: Output, ascii = false): WrittenCells {
  return new LegacyWriter(ascii).write(output);
}
