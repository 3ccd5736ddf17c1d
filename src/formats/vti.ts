/** VTK's XML image data. Arrays are zlib blocks in base64, so the file is small and is well-formed XML. */
import { Buffer } from 'node:buffer';
import { deflateSync } from 'node:zlib';
import { type CellField, cellCounts, type Grid } from '../geometry/mesh/grid';
import { UsageError } from '../geometry/runtime/problems';
import { PieceWriter } from './piece-writer';

const BLOCK_BYTES = 1 << 20;
/** A multiple of three, so that only the last step's base64 is padded. */
const BASE64_STEP = 3 << 18;

/** XML has no way to write most control characters. */
function xmlText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** The format has one spacing for each axis. Planes may miss their even places by rounding alone. */
function evenSpacing(planes: Float64Array): number {
  const first = planes[0];
  const last = planes[planes.length - 1];
  const spacing = (last - first) / (planes.length - 1);
  const rounding = 16 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last));
  if (planes.some((plane, i) => Math.abs(first + i * spacing - plane) > rounding))
    throw new UsageError('A .vti file cannot hold a grid with uneven spacing. Save it as .csv.');
  return spacing;
}

function writeBase64(out: PieceWriter, bytes: Buffer): void {
  for (let at = 0; at < bytes.length; at += BASE64_STEP) out.ascii(bytes.toString('base64', at, at + BASE64_STEP));
}

/** The header has the number of blocks, their size, the size of a shorter last one or 0, and each packed size. */
function writeArray(out: PieceWriter, values: Float64Array): void {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const blocks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES)
    blocks.push(deflateSync(bytes.subarray(at, at + BLOCK_BYTES), { level: 1 }));
  const header = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...blocks.map((block) => block.length)];
  writeBase64(out, Buffer.from(BigUint64Array.from(header, BigInt).buffer));
  writeBase64(out, Buffer.concat(blocks));
}

export function writeVti(grid: Grid, fields: CellField[]): Uint8Array[] {
  const extent = cellCounts(grid)
    .flatMap((cells) => [0, cells])
    .join(' ');
  const origin = grid.planes.map((planes) => planes[0]).join(' ');
  const spacing = grid.planes.map(evenSpacing).join(' ');
  const out = new PieceWriter().utf8(`<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">
  <ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${spacing}">
    <Piece Extent="${extent}">
      <CellData${fields.length > 0 ? ` Scalars="${xmlText(fields[0].name)}"` : ''}>
`);
  for (const { name, values } of fields) {
    out.utf8(`        <DataArray type="Float64" Name="${xmlText(name)}" format="binary">`);
    writeArray(out, values);
    out.ascii('</DataArray>\n');
  }
  return out.ascii('      </CellData>\n    </Piece>\n  </ImageData>\n</VTKFile>\n').finish();
}
