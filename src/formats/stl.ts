/** STL lists each triangle's own corners, which are welded here. Stored normals are ignored: the order decides. */
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Welder } from '../geometry/mesh/weld';
import { counted } from '../geometry/runtime/problems';
import { checkFitsFloat32 } from './float32';
import type { MeshContent, Part, Reader, SurfaceOptions } from './format';
import { LIMITS } from './limits';
import { COLOURS, countsFault, MeshBuilder, pastLimit } from './mesh-builder';
import { coveringRuns, nameInLine } from './parts';
import { PieceWriter } from './piece-writer';
import { cutOff, EXPORT_AGAIN, malformed, notFinite, type Source } from './source';
import { decodeName, looksLikeText, singleByteText } from './text/encoding';
import { Scanner } from './text/scanner';

const TITLE_BYTES = 80;
const HEADER_BYTES = 84;
/** A normal and three corners in float32, then two spare bytes. */
const RECORD_BYTES = 50;
const FIRST_CORNER = 12;
const SPARE_BYTES = 48;
/** Set in the spare bytes by VisCAM and SolidView where they hold a colour. Magics writes COLOR= in the title. */
const COLOUR_BIT = 0x8000;
const TYPICAL_FACET_BYTES = 200;

/** Starts with room for a closed surface, which has half as many vertices as triangles, and grows on demand. */
class GrowingWelder {
  private welder: Welder;

  constructor(
    expectedTriangles: number,
    private readonly source: Source,
  ) {
    this.welder = this.withRoom(Math.ceil(0.6 * expectedTriangles) + 16);
  }

  add(x: number, y: number, z: number): number {
    if (3 * this.welder.count === this.welder.positions.length) this.grow();
    const id = this.welder.add(x, y, z);
    return id < LIMITS.points ? id : this.source.refuse(pastLimit('points', LIMITS.points));
  }

  positions(): Float64Array {
    return this.welder.positions.slice(0, 3 * this.welder.count);
  }

  private withRoom(vertices: number): Welder {
    const { arena } = this.source;
    return new Welder(arena.take(Float64Array, 3 * vertices), arena);
  }

  private grow(): void {
    const { positions, count } = this.welder;
    this.welder = this.withRoom(3 * count);
    for (let i = 0; i < positions.length; i += 3) this.welder.add(positions[i], positions[i + 1], positions[i + 2]);
  }
}

export function isExactBinaryStl({ bytes, view }: Source): boolean {
  return bytes.length >= HEADER_BYTES && bytes.length === recordStart(view.getUint32(TITLE_BYTES, true));
}

function recordStart(record: number): number {
  return HEADER_BYTES + RECORD_BYTES * record;
}

/** Binary files often begin with "solid" too, so that word alone says nothing. */
function isTextStl(source: Source): boolean {
  if (isExactBinaryStl(source)) return false;
  const scanner = new Scanner(source);
  if (!scanner.nextWord() || !/^(solid|facet$)/.test(scanner.word())) return false;
  return looksLikeText(source.text) || /\bouter\s+loop\s+vertex\s/i.test(source.head);
}

/** Tells records from padding or other data where the count cannot: such bytes are zero, text or huge as floats. */
function looksLikeRecords({ bytes, view }: Source, first: number, end: number): boolean {
  const last = Math.min(end, first + 100);
  const sample = bytes.subarray(recordStart(first), recordStart(last));
  for (let record = first; record < last; record++) {
    for (let at = FIRST_CORNER; at < SPARE_BYTES; at += 4)
      if (!(Math.abs(view.getFloat32(recordStart(record) + at, true)) < 1e15)) return false;
  }
  return sample.some((byte) => byte !== 0) && !looksLikeText(sample);
}

/** How many records to read, with a warning if the header's count and the file's size disagree. */
function recordCount(source: Source): { count: number; doubt?: [code: string, message: string] } {
  const { length } = source.bytes;
  if (length < HEADER_BYTES) source.refuseAtByte(cutOff('The file is too short to be a binary STL.'), length);
  const stated = source.view.getUint32(TITLE_BYTES, true);
  if (length === recordStart(stated)) return { count: stated };

  const held = Math.floor((length - HEADER_BYTES) / RECORD_BYTES);
  const claim = `The header counts ${counted(stated, 'triangle')}`;
  if (length === recordStart(held) && looksLikeRecords(source, stated < held ? stated : 0, held)) {
    const message = `${claim}, but the file holds ${counted(held, 'triangle')}. All that it holds were read.`;
    return { count: held, doubt: ['wrong-count', message] };
  }
  if (held > 0 && !looksLikeRecords(source, 0, Math.min(held, stated || held)))
    source.refuse(malformed('The content is neither text STL nor binary STL.', EXPORT_AGAIN), `byte ${HEADER_BYTES}`);
  if (stated === 0 || stated > held)
    source.refuseAtByte(cutOff(`${claim}, but the file ends within triangle ${held + 1}.`), length);
  const message = `Ignored ${counted(length - recordStart(stated), 'byte')} after the last triangle.`;
  return { count: stated, doubt: ['trailing-data', message] };
}

function readBinary(source: Source): MeshContent {
  const { view } = source;
  const { count, doubt } = recordCount(source);
  const excess = countsFault(0, count);
  if (excess) source.refuseAtByte(excess, TITLE_BYTES);
  const builder = new MeshBuilder(0, count);
  const welder = new GrowingWelder(count, source);
  let spareBits = 0;
  for (let record = HEADER_BYTES, end = recordStart(count); record < end; record += RECORD_BYTES) {
    for (let at = record + FIRST_CORNER; at < record + SPARE_BYTES; at += 12) {
      const x = view.getFloat32(at, true);
      const y = view.getFloat32(at + 4, true);
      const z = view.getFloat32(at + 8, true);
      if (!Number.isFinite(x + y + z)) source.refuseAtByte(notFinite(x + y + z), at);
      builder.addCorner(welder.add(x, y, z));
    }
    builder.endFace();
    spareBits |= view.getUint16(record + SPARE_BYTES, true);
  }
  if (doubt) builder.warn(...doubt);
  if (spareBits & COLOUR_BIT || singleByteText(source.bytes.subarray(0, TITLE_BYTES)).includes('COLOR='))
    builder.drop(COLOURS);
  return builder.finish(welder.positions());
}

class TextReader {
  private readonly scanner: Scanner;
  private readonly builder: MeshBuilder;
  private readonly welder: GrowingWelder;

  constructor(source: Source) {
    const expectedTriangles = source.text.length / TYPICAL_FACET_BYTES;
    this.scanner = new Scanner(source);
    this.builder = new MeshBuilder(0, expectedTriangles, this.scanner);
    this.welder = new GrowingWelder(expectedTriangles, source);
  }

  read(): MeshContent {
    const { scanner, builder } = this;
    let inSolid = false;
    let facets = 0;
    while (scanner.nextWord()) {
      if (scanner.accept('facet')) {
        this.readFacet();
        facets++;
        inSolid = true;
      } else if (this.acceptPhrase('end', 'solid')) {
        this.readName();
        inSolid = false;
      } else if (scanner.acceptPrefix('solid')) {
        builder.startPart(this.readName());
        inSolid = true;
      } else if (scanner.accept('color')) {
        builder.drop(COLOURS);
        scanner.skipLine();
      } else if (inSolid || this.facetsFollow()) {
        scanner.refuseWord('"facet" or "endsolid"');
      } else {
        builder.warn('trailing-data', `Ignored what follows "endsolid", from ${scanner.place()} on.`);
        break;
      }
    }
    if (inSolid && facets === 0) scanner.refuseWord('"facet" or "endsolid"');
    if (inSolid) builder.warn('missing-end', 'The last line, "endsolid", is missing: the file may have been cut off.');
    return builder.finish(this.welder.positions());
  }

  private readFacet(): void {
    const { scanner, builder } = this;
    scanner.startFace(builder.triangleCount);
    // The normal may be absent or not a number.
    for (let words = 0; scanner.nextWord() && !this.acceptPhrase('outer', 'loop'); words++) {
      if (words === 4) scanner.refuseWord('"outer loop"');
      scanner.skipWord();
    }
    while (scanner.nextWord() && scanner.accept('vertex'))
      builder.addCorner(this.welder.add(this.coordinate(), this.coordinate(), this.coordinate()));
    if (builder.openCorners < 3) scanner.refuseWord('"vertex"');
    if (!this.acceptPhrase('end', 'loop')) scanner.refuseWord('"endloop"');
    if (!scanner.nextWord() || !this.acceptPhrase('end', 'facet')) scanner.refuseWord('"endfacet"');
    builder.endFace();
  }

  private coordinate(): number {
    this.scanner.nextWord();
    return this.scanner.number('a coordinate');
  }

  /** Takes two words, whether joined or apart. */
  private acceptPhrase(first: string, second: string): boolean {
    const { scanner } = this;
    const start = scanner.at;
    if (scanner.acceptPrefix(first) && scanner.hasWord() && scanner.accept(second)) return true;
    scanner.at = start;
    return false;
  }

  /** A name runs to the end of its line, unless the file goes on in that line. */
  private readName(): string {
    const line = this.scanner.restOfLine();
    const next = singleByteText(line).search(/\s(facet\s+normal\s|endsolid\b|solid\s(?=.*\bfacet\s+normal\s))/i);
    if (next < 0) this.scanner.skipLine();
    else this.scanner.at += next;
    return decodeName(next < 0 ? line : line.subarray(0, next))
      .replaceAll('\0', '')
      .trim();
  }

  private facetsFollow(): boolean {
    const { scanner } = this;
    const start = scanner.at;
    while (scanner.nextWord() && !scanner.accept('vertex')) scanner.skipWord();
    const found = scanner.remaining > 0;
    scanner.at = start;
    return found;
  }
}

export const stlReader: Reader = {
  recognise(source) {
    if (isExactBinaryStl(source)) return 'certain';
    // The title of a table may begin with "solid" too.
    if (isTextStl(source)) return /\b(facet|end\s*solid)/i.test(source.head) ? 'certain' : 'possible';
    return looksLikeText(source.text) ? 'no' : 'possible';
  },
  read: (source) => (isTextStl(source) ? new TextReader(source).read() : readBinary(source)),
};

/** Stores a triangle's unit normal, or zero if it has none. Edges are scaled so that no product overflows. */
function unitNormal({ positions: p, triangles }: SurfaceMesh, first: number, normal: Float64Array): void {
  const a = 3 * triangles[first];
  const b = 3 * triangles[first + 1];
  const c = 3 * triangles[first + 2];
  let size = 0;
  for (let i = 0; i < 3; i++) size = Math.max(size, Math.abs(p[b + i] - p[a + i]), Math.abs(p[c + i] - p[a + i]));
  for (let i = 0; i < 3; i++) {
    const u = (i + 1) % 3;
    const v = (i + 2) % 3;
    normal[i] =
      ((p[b + u] - p[a + u]) / size) * ((p[c + v] - p[a + v]) / size) -
      ((p[b + v] - p[a + v]) / size) * ((p[c + u] - p[a + u]) / size);
  }
  const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
  for (let i = 0; i < 3; i++) normal[i] = length > 0 ? normal[i] / length + 0 : 0;
}

function writeFacet(out: PieceWriter, mesh: SurfaceMesh, first: number, normal: Float64Array): void {
  unitNormal(mesh, first, normal);
  for (let axis = 0; axis < 3; axis++) normal[axis] = Math.round(normal[axis] * 1e9) / 1e9;
  out.pointLine('facet normal ', normal, 0).ascii(' outer loop\n');
  for (let i = first; i < first + 3; i++) out.pointLine('  vertex ', mesh.positions, mesh.triangles[i]);
  out.ascii(' endloop\nendfacet\n');
}

/** A file may be all on one line, so a keyword within a name would end it. */
function solidName(name: string): string {
  return nameInLine(name).replace(/(?<=^|\s)(facet(?=\s+normal)|endsolid\b)/gi, '_$1');
}

function writeText(mesh: SurfaceMesh, parts?: Part[]): Uint8Array[] {
  const out = new PieceWriter();
  const normal = new Float64Array(3);
  if (mesh.triangles.length === 0) out.ascii('solid \nendsolid \n');
  for (const { name, firstTriangle, triangleCount } of coveringRuns(parts, mesh.triangles.length / 3)) {
    out.utf8(`solid ${solidName(name)}\n`);
    for (let t = firstTriangle; t < firstTriangle + triangleCount; t++) writeFacet(out, mesh, 3 * t, normal);
    out.utf8(`endsolid ${solidName(name)}\n`);
  }
  return out.finish();
}

function writeBinary(mesh: SurfaceMesh, name: string): Uint8Array[] {
  const { positions, triangles } = mesh;
  checkFitsFloat32(positions, name, 'binary STL', triangles);
  const out = new PieceWriter().ascii('Binary STL from Exact Mesh'.padEnd(TITLE_BYTES)).uint32(triangles.length / 3);
  const normal = new Float64Array(3);
  for (let first = 0; first < triangles.length; first += 3) {
    unitNormal(mesh, first, normal);
    for (let axis = 0; axis < 3; axis++) out.float32(normal[axis]);
    // Programs that weld by bytes would keep −0 and 0 apart.
    for (let i = first; i < first + 3; i++)
      for (let axis = 0; axis < 3; axis++) out.float32(Math.fround(positions[3 * triangles[i] + axis]) + 0);
    out.uint8(0).uint8(0);
  }
  return out.finish();
}

export function writeStl(mesh: SurfaceMesh, { ascii, parts }: SurfaceOptions, name: string): Uint8Array[] {
  return ascii ? writeText(mesh, parts) : writeBinary(mesh, name);
}
