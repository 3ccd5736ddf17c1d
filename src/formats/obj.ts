/** Wavefront OBJ. Only position indices make topology. */
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { counted } from '../geometry/runtime/problems';
import { facesOf, type MeshContent, polygonFaces, type Reader, type SurfaceOptions } from './format';
import { COLOURS, leftOutWarning, MATERIALS, MeshBuilder, TEXTURE_COORDINATES } from './mesh-builder';
import { coveringRuns, nameInLine } from './parts';
import { PieceWriter } from './piece-writer';
import { badIndex, type Source } from './source';
import { decodeName, looksLikeText } from './text/encoding';
import { Scanner } from './text/scanner';

/** Elements that are not faces, with what a warning calls them. */
const SKIPPED_ELEMENTS = new Map([
  ['p', 'point element'],
  ['l', 'line element'],
  ['curv', 'free-form curve'],
  ['curv2', 'free-form curve'],
  ['surf', 'free-form surface'],
]);

/** A file with only these is a point cloud or a set of polylines, and nothing in it is left out. */
const SHOWN_ELEMENTS = ['point element', 'line element'];

const MATERIAL_STATEMENTS = new Set(['mtllib', 'usemtl', 'maplib', 'usemap']);

/** The rest of the specification's statements that add no geometry of their own. */
const IGNORED_STATEMENTS = new Set([
  ...'vp s mg cstype deg bmat step parm trim hole scrv sp end con ctech stech'.split(' '),
  ...'bevel c_interp d_interp lod shadow_obj trace_obj'.split(' '),
]);

const TYPICAL_BYTES_PER_TRIANGLE = 30;

class ObjReader {
  private readonly scanner: Scanner;
  private readonly builder: MeshBuilder;
  private readonly skipped = new Map<string, number>();
  private unknownLines = 0;
  private firstUnknownAt = 0;
  /** A face may name a vertex that comes later, so the highest index is checked at the end. */
  private highestIndex = 0;
  private highestIndexAt = 0;
  private objectName = '';

  constructor(source: Source) {
    const expectedTriangles = source.text.length / TYPICAL_BYTES_PER_TRIANGLE;
    this.scanner = new Scanner(source);
    this.builder = new MeshBuilder(expectedTriangles / 2, expectedTriangles, this.scanner);
    this.scanner.joinsLines = true;
  }

  read(): MeshContent {
    const { scanner, builder } = this;
    if (!scanner.nextWord()) builder.warn('no-geometry', 'The file holds only comments, so the mesh is empty.');
    while (scanner.nextWord()) {
      if (scanner.accept('v')) this.readVertex();
      else if (scanner.accept('f') || scanner.accept('fo')) this.readFace();
      else if (scanner.accept('vn')) scanner.skipWords();
      else if (scanner.accept('vt')) this.skipDropped(TEXTURE_COORDINATES);
      else this.readRareStatement();
    }
    if (this.highestIndex > builder.vertexCount) {
      const held = counted(builder.vertexCount, 'vertex', 'vertices');
      scanner.refuse(
        badIndex(`An element names vertex ${this.highestIndex}, but the file has ${held}.`),
        this.highestIndexAt,
      );
    }
    this.reportSkipped();
    return builder.finish();
  }

  private readVertex(): void {
    const { scanner, builder } = this;
    builder.addVertex(scanner.number('a coordinate'), scanner.number('a coordinate'), scanner.number('a coordinate'));
    // A fourth number is a weight, which only free-form geometry uses.
    let extras = 0;
    for (; scanner.hasWord(); extras++) scanner.number('a weight, a colour or the end of the line');
    if (extras >= 3) builder.drop(COLOURS);
  }

  private readFace(): void {
    const { scanner, builder } = this;
    scanner.startFace(builder.triangleCount);
    while (scanner.hasWord()) builder.addCorner(this.vertexOf(scanner.integerBeforeSlash('a vertex index')));
    if (builder.openCorners < 3 && scanner.remaining === 0) scanner.refuseWord('a vertex index');
    builder.endFace();
  }

  private vertexOf(index: number): number {
    const { scanner, builder } = this;
    if (index > this.highestIndex) {
      this.highestIndex = index;
      this.highestIndexAt = scanner.at;
    }
    if (index > 0) return index - 1;
    if (index === 0) scanner.refuse(badIndex('An element names vertex 0, but OBJ counts from 1.'));
    if (-index > builder.vertexCount) {
      const held = counted(builder.vertexCount, 'vertex', 'vertices');
      scanner.refuse(badIndex(`The index ${index} counts back further than the ${held} so far.`));
    }
    return builder.vertexCount + index;
  }

  private skipDropped(what: string): void {
    this.builder.drop(what);
    this.scanner.skipWords();
  }

  private readRareStatement(): void {
    const { scanner, builder } = this;
    const start = scanner.at;
    const keyword = scanner.word();
    const element = SKIPPED_ELEMENTS.get(keyword);
    if (keyword === 'o') {
      this.objectName = this.readName();
      builder.startPart(this.objectName);
    } else if (keyword === 'g') {
      builder.startPart(this.readName() || this.objectName);
    } else if (MATERIAL_STATEMENTS.has(keyword)) {
      builder.drop(MATERIALS);
      this.readName();
    } else {
      if (element) this.skipped.set(element, (this.skipped.get(element) ?? 0) + 1);
      else if (!IGNORED_STATEMENTS.has(keyword)) this.noteUnknown(keyword, start);
      if (keyword === 'l') this.readLine();
      scanner.skipWords();
    }
  }

  private readLine(): void {
    for (let previous = -1; this.scanner.hasWord(); ) {
      const vertex = this.vertexOf(this.scanner.integerBeforeSlash('a vertex index'));
      if (previous >= 0) this.builder.addSegment(previous, vertex);
      previous = vertex;
    }
  }

  /** A damaged vertex line must not be skipped: every later index would name the wrong vertex. */
  private noteUnknown(keyword: string, start: number): void {
    if (/^[vf][-+.,;\d]|\0/.test(keyword)) this.scanner.refuseWord('a statement such as "v" or "f"', start);
    if (this.unknownLines++ === 0) this.firstUnknownAt = start;
  }

  /** A backslash that ends a name or path is part of it. Only one that stands apart joins lines. */
  private readName(): string {
    const pieces: string[] = [];
    for (let joined = true; joined; this.scanner.skipLine()) {
      const line = decodeName(this.scanner.restOfLine()).trim();
      joined = /(^|\s)\\$/.test(line);
      pieces.push((joined ? line.slice(0, -1) : line).trim());
    }
    return pieces.join(' ').trim();
  }

  private reportSkipped(): void {
    const { scanner, builder, unknownLines, firstUnknownAt } = this;
    if (unknownLines > 0) {
      if (builder.vertexCount === 0) scanner.refuseWord('an OBJ statement such as "v" or "f"', firstUnknownAt);
      scanner.at = firstUnknownAt;
      const first = `"${scanner.quote()}" in ${scanner.place()}`;
      builder.warn('unknown-statements', `Skipped ${counted(unknownLines, 'unknown statement')}, first ${first}.`);
    }
    if (builder.triangleCount === 0) for (const element of SHOWN_ELEMENTS) this.skipped.delete(element);
    if (this.skipped.size > 0) {
      const { code, message } = leftOutWarning(Array.from(this.skipped, ([element, count]) => counted(count, element)));
      builder.warn(code, message);
    }
  }
}

export const objReader: Reader = {
  recognise(source) {
    const scanner = new Scanner(source);
    const first = scanner.nextWord() ? scanner.word() : '';
    if (/^(v[tn]?|[fog]|mtllib|usemtl)$/.test(first)) return 'likely';
    if (/^[-+.\d]/.test(first)) return 'no';
    return looksLikeText(source.text) || source.head.startsWith('#') ? 'possible' : 'no';
  },
  read: (source) => new ObjReader(source).read(),
};

function writeVertices(positions: Float64Array): PieceWriter {
  const out = new PieceWriter().ascii('# Exact Mesh\n');
  // The default group keeps an empty mesh apart from a file that was cut off in its first comment.
  if (positions.length === 0) out.ascii('g\n');
  for (let vertex = 0; vertex < positions.length / 3; vertex++) out.pointLine('v ', positions, vertex);
  return out;
}

/** Segments that follow on from each other become one polyline. */
function writeSegments(out: PieceWriter, segments: Uint32Array): void {
  for (let i = 0; i < segments.length; i += 2) {
    if (segments[i] !== segments[i - 1]) out.ascii('l ').number(segments[i] + 1);
    out.ascii(' ').number(segments[i + 1] + 1);
    if (segments[i + 1] !== segments[i + 2]) out.ascii('\n');
  }
}

/** Modelling programs look for a part's name in "o", and meshers in "g". */
function startPart(out: PieceWriter, name: string): void {
  for (const keyword of ['o', 'g']) out.utf8(`${keyword} ${nameInLine(name)}`.trimEnd()).ascii('\n');
}

export function writeObj(mesh: SurfaceMesh, { polygons, segments, parts }: SurfaceOptions): Uint8Array[] {
  const out = writeVertices(mesh.positions);
  if (segments) writeSegments(out, segments);
  const faces = facesOf(mesh, polygons);
  const runs = coveringRuns(parts, mesh.triangles.length / 3);
  for (let face = 0, run = 0; face < faces.count; face++) {
    // A face of n corners stands for n − 2 triangles.
    for (; run < runs.length && runs[run].firstTriangle <= faces.start(face) - 2 * face; run++)
      if (run > 0 || runs[run].name) startPart(out, runs[run].name);
    out.ascii('f').cornersLine(faces, face, 1);
  }
  return out.finish();
}

export function writeObjLines(positions: Float64Array, polylines: Polygons): Uint8Array[] {
  const out = writeVertices(positions);
  const lines = polygonFaces(polylines);
  for (let line = 0; line < lines.count; line++)
    out.ascii(lines.start(line + 1) - lines.start(line) === 1 ? 'p' : 'l').cornersLine(lines, line, 1);
  return out.finish();
}
