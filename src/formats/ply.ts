/** The Stanford polygon format: a header declares elements and their properties, and the body lists them. */
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { counted } from '../geometry/runtime/problems';
import { facesOf, type MeshContent, type Reader, type SurfaceOptions } from './format';
import {
  COLOURS,
  countsFault,
  leftOutWarning,
  MATERIALS,
  MeshBuilder,
  OTHER_PROPERTIES,
  TEXTURE_COORDINATES,
} from './mesh-builder';
import { PieceWriter } from './piece-writer';
import { BinaryBody, type Body, TextBody } from './ply-body';
import { type Element, type Property, readHeader } from './ply-header';
import { cutOff, malformed, notFinite, outsideVertices, type Source } from './source';
import { utf8MarkLength } from './text/encoding';
import { Scanner } from './text/scanner';

const AXES = ['x', 'y', 'z'];
const INDEX_LISTS = ['vertex_indices', 'vertex_index'];
const EDGE_ENDS = [/^(vertex_?1|v1)$/, /^(vertex_?2|v2)$/];
/** −1, as a signed and as an unsigned index. */
const STRIP_ENDS = [-1, 0xffffffff];

/** What a user would miss of a property that is skipped. Normals follow from the faces. */
function lossOf({ name }: Property): string | undefined {
  if (/^(n[xyz]|normal_?[xyz])$/.test(name)) return undefined;
  if (/(^|_)(red|green|blue|alpha|[rgba])$/.test(name)) return COLOURS;
  if (/^([stuv]$|tex)/.test(name)) return TEXTURE_COORDINATES;
  return name.startsWith('material') ? MATERIALS : OTHER_PROPERTIES;
}

class PlyReader {
  private readonly scanner: Scanner;
  private readonly elements: Element[];
  private readonly body: Body;
  private readonly builder: MeshBuilder;
  /** As declared, since faces may come before their vertices. */
  private readonly vertexCount: number;

  constructor(source: Source) {
    this.scanner = new Scanner(source);
    const { encoding, elements } = readHeader(this.scanner);
    this.elements = elements;
    this.body =
      encoding === 'ascii'
        ? new TextBody(this.scanner)
        : new BinaryBody(source, this.binaryStart(source), encoding === 'binary_little_endian');
    this.checkCounts();
    this.vertexCount = this.declared('vertex');
    const excess = countsFault(this.vertexCount, this.declared('face'));
    if (excess) this.scanner.refuse(excess, elements[0].at);
    this.builder = new MeshBuilder(this.vertexCount, this.declared('face'), this.body);
  }

  read(): MeshContent {
    for (const element of this.elements) {
      if (element.count === 0) continue;
      if (element.name === 'vertex') this.readVertices(element);
      else if (element.name === 'face') this.readIndexLists(element, (type, length) => this.readFace(type, length));
      else if (element.name === 'tristrips')
        this.readIndexLists(element, (type, length) => this.readStrips(type, length));
      else if (element.name === 'edge') this.readEdges(element);
      else this.skipElement(element);
    }
    const leftOver = this.body.leftOver();
    if (leftOver) this.builder.warn('trailing-data', `Ignored ${leftOver}.`);
    const content = this.builder.finish();
    if (content.segments && content.mesh.triangles.length > 0)
      content.warnings.push(leftOutWarning([counted(content.segments.length / 2, 'edge')]));
    return content;
  }

  private binaryStart(source: Source): number {
    if (source.text.buffer !== source.bytes.buffer) {
      const remedy = 'That destroys its numbers: use the original file.';
      source.refuse(malformed('This binary file has been converted to UTF-16, as if it were text.', remedy));
    }
    return utf8MarkLength(source.bytes) + this.scanner.at;
  }

  private declared(name: string): number {
    return this.elements.reduce((sum, element) => sum + (element.name === name ? element.count : 0), 0);
  }

  private checkCounts(): void {
    let needed = 0;
    for (const { name, count, properties, at } of this.elements) {
      if (count > 0 && properties.length === 0 && (name === 'vertex' || name === 'face'))
        this.scanner.refuse(malformed(`The element "${name}" has no properties.`), at);
      for (const { type, lengthType } of properties) needed += count * this.body.leastBytes(lengthType ?? type);
      if (needed > this.body.remaining)
        this.scanner.refuse(cutOff(`The file is too short for the ${counted(count, 'record')} declared here.`), at);
    }
  }

  private readVertices({ count, properties, at }: Element): void {
    const { body, builder } = this;
    const axes = properties.map(({ name, lengthType }) => (lengthType === undefined ? AXES.indexOf(name) : -1));
    const missing = AXES.find((_, axis) => !axes.includes(axis));
    if (missing) this.scanner.refuse(malformed(`The vertices have no property "${missing}".`), at);
    this.noteLosses(properties.filter((_, i) => axes[i] < 0));
    const point = new Float64Array(3);
    for (let vertex = 0; vertex < count; vertex++) {
      body.startRecord();
      for (let i = 0; i < properties.length; i++) {
        if (axes[i] < 0) this.skipProperty(properties[i]);
        else point[axes[i]] = this.coordinate(properties[i].type);
      }
      body.endRecord();
      builder.addVertex(point[0], point[1], point[2]);
    }
  }

  private coordinate(type: number): number {
    const value = this.body.number(type);
    return Number.isFinite(value) ? value : this.body.refuse(notFinite(value));
  }

  private readIndexLists({ count, properties, at }: Element, readList: (type: number, length: number) => void): void {
    const list = properties.find(({ name }) => INDEX_LISTS.includes(name));
    if (list?.lengthType === undefined) this.scanner.refuse(malformed('The faces have no list "vertex_indices".'), at);
    this.noteLosses(properties.filter((property) => property !== list));
    for (let record = 0; record < count; record++) {
      this.body.startRecord();
      if (this.body instanceof TextBody) this.scanner.startFace(this.builder.triangleCount);
      for (let i = 0; i < properties.length; i++) {
        if (properties[i] === list) readList(list.type, this.listLength(list.lengthType));
        else this.skipProperty(properties[i]);
      }
      this.body.endRecord();
    }
  }

  private readFace(type: number, length: number): void {
    for (let i = 0; i < length; i++) this.builder.addCorner(this.checked(this.body.integer(type)));
    this.builder.endFace();
  }

  /** Every other triangle of a strip is listed backwards. One that names a vertex twice only links two strips. */
  private readStrips(type: number, length: number): void {
    const { builder } = this;
    let a = -1;
    let b = -1;
    let backwards = false;
    for (let i = 0; i < length; i++) {
      const c = this.body.integer(type);
      if (STRIP_ENDS.includes(c)) {
        a = b = -1;
        backwards = false;
        continue;
      }
      this.checked(c);
      if (a >= 0 && a !== b && b !== c && c !== a) {
        builder.addCorner(backwards ? b : a);
        builder.addCorner(backwards ? a : b);
        builder.addCorner(c);
        builder.endFace();
      }
      a = b;
      b = c;
      backwards = !backwards;
    }
  }

  /** An edge has its two ends as properties, or is a polyline in a list. */
  private readEdges(element: Element): void {
    const { count, properties } = element;
    const ends = properties.map(({ name, lengthType }) =>
      lengthType === undefined ? EDGE_ENDS.findIndex((end) => end.test(name)) : -1,
    );
    if (!ends.includes(0) || !ends.includes(1)) {
      if (!properties.some(({ name }) => INDEX_LISTS.includes(name))) this.skipElement(element);
      else this.readIndexLists(element, (type, length) => this.readPolyline(type, length));
      return;
    }
    this.noteLosses(properties.filter((_, i) => ends[i] < 0));
    const edge = new Uint32Array(2);
    for (let record = 0; record < count; record++) {
      this.body.startRecord();
      for (let i = 0; i < properties.length; i++) {
        if (ends[i] < 0) this.skipProperty(properties[i]);
        else edge[ends[i]] = this.checked(this.body.integer(properties[i].type));
      }
      this.body.endRecord();
      this.builder.addSegment(edge[0], edge[1]);
    }
  }

  private readPolyline(type: number, length: number): void {
    for (let i = 0, previous = -1; i < length; i++) {
      const vertex = this.checked(this.body.integer(type));
      if (previous >= 0) this.builder.addSegment(previous, vertex);
      previous = vertex;
    }
  }

  private checked(index: number): number {
    return index >= 0 && index < this.vertexCount ? index : this.body.refuse(outsideVertices(index, this.vertexCount));
  }

  private listLength(type: number): number {
    const length = this.body.integer(type);
    return length >= 0 ? length : this.body.refuse(malformed(`A list has the length ${length}.`));
  }

  private skipProperty({ type, lengthType }: Property): void {
    this.body.skip(type, lengthType === undefined ? 1 : this.listLength(lengthType));
  }

  private skipElement({ name, count, properties }: Element): void {
    if (properties.length === 0) return;
    this.builder.drop(name === 'material' ? MATERIALS : name === 'edge' ? 'edges' : 'other elements');
    for (let record = 0; record < count; record++) {
      this.body.startRecord();
      for (const property of properties) this.skipProperty(property);
      this.body.endRecord();
    }
  }

  private noteLosses(skipped: Property[]): void {
    for (const loss of skipped.map(lossOf)) if (loss) this.builder.drop(loss);
  }
}

export const plyReader: Reader = {
  recognise(source) {
    const scanner = new Scanner(source);
    return scanner.nextWord() && scanner.accept('ply') && !scanner.hasWord() ? 'certain' : 'no';
  },
  read: (source) => new PlyReader(source).read(),
};

export function writePly(
  mesh: SurfaceMesh,
  { ascii, polygons, segments = new Uint32Array(0) }: SurfaceOptions,
): Uint8Array[] {
  const { positions } = mesh;
  const faces = facesOf(mesh, polygons);
  // Many programs read only one-byte lengths, so wider ones are used only where they are needed.
  const wide = polygons?.starts.some((end, i, starts) => i > 0 && end - starts[i - 1] > 255);
  const header = [
    'ply',
    `format ${ascii ? 'ascii' : 'binary_little_endian'} 1.0`,
    'comment Exact Mesh',
    `element vertex ${positions.length / 3}`,
    ...AXES.map((axis) => `property double ${axis}`),
    `element face ${faces.count}`,
    `property list ${wide ? 'uint' : 'uchar'} int vertex_indices`,
    ...(segments.length > 0
      ? [`element edge ${segments.length / 2}`, 'property int vertex1', 'property int vertex2']
      : []),
    'end_header\n',
  ];
  const out = new PieceWriter().ascii(header.join('\n'));
  if (ascii) {
    out.pointsAndCountedFaces(positions, faces);
    for (let i = 0; i < segments.length; i++) out.number(segments[i]).ascii(i % 2 ? '\n' : ' ');
    return out.finish();
  }
  for (let i = 0; i < positions.length; i++) out.float64(positions[i] + 0);
  for (let face = 0; face < faces.count; face++) {
    const start = faces.start(face);
    const end = faces.start(face + 1);
    if (wide) out.uint32(end - start);
    else out.uint8(end - start);
    for (let i = start; i < end; i++) out.uint32(faces.corners[i]);
  }
  for (let i = 0; i < segments.length; i++) out.uint32(segments[i]);
  return out.finish();
}
