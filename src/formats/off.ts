/** Geomview's Object File Format: counts, then a line for each vertex and each face. */
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { counted } from '../geometry/runtime/problems';
import { facesOf, type MeshContent, type Reader, type SurfaceOptions } from './format';
import { COLOURS, countsFault, MeshBuilder, OTHER_PROPERTIES, TEXTURE_COORDINATES } from './mesh-builder';
import { readBinaryOff } from './off-binary';
import { PieceWriter } from './piece-writer';
import { cutOff, malformed, outsideVertices, type Source } from './source';
import { utf8MarkLength } from './text/encoding';
import { Scanner } from './text/scanner';

/** The prefixes announce texture coordinates, colours, normals, a fourth coordinate and (nOFF) a dimension. */
const KEYWORD = /^((?:st)?(?:c?n?|nc)4?n?)off(?=[\d#]|$)/i;
/** "0 0 0" and a line end. */
const SHORTEST_VERTEX = 6;
const SHORTEST_FACE = 2;

function refuseVariant(scanner: Scanner, reason: string): never {
  scanner.refuse({ code: 'unsupported-variant', reason, remedy: 'Export the mesh as text OFF in three dimensions.' });
}

function acceptBinary(scanner: Scanner): boolean {
  return scanner.hasWord() && scanner.accept('binary');
}

/** Reads up to the counts, and gives the keyword's prefixes in lower case. The keyword is optional. */
function readKeyword(scanner: Scanner): string {
  scanner.nextWord();
  const prefixes = KEYWORD.exec(scanner.quote())?.[1];
  if (prefixes === undefined) return '';
  scanner.at += prefixes.length + 'OFF'.length;
  const statesDimension = prefixes.endsWith('n') && scanner.bytes[scanner.at - 1] === 'F'.charCodeAt(0);
  if (prefixes.includes('4')) refuseVariant(scanner, 'The vertices have four coordinates.');
  if (statesDimension && acceptBinary(scanner)) refuseVariant(scanner, 'Binary nOFF is not supported.');
  const dimension = statesDimension ? readCount(scanner, 'the dimension') : 3;
  if (dimension !== 3) refuseVariant(scanner, `The vertices have ${counted(dimension, 'coordinate')}.`);
  return prefixes.toLowerCase();
}

function readCount(scanner: Scanner, what: string): number {
  scanner.nextWord();
  return scanner.count(what);
}

function readFace(scanner: Scanner, builder: MeshBuilder): void {
  const size = readCount(scanner, "a face's number of corners");
  scanner.startFace(builder.triangleCount);
  const start = scanner.at;
  let wrapped = false;
  for (let i = 0; i < size; i++) {
    if (!scanner.hasWord()) wrapped = scanner.nextWord();
    const index = scanner.integer('a vertex index');
    if (index < 0 || index >= builder.vertexCount) scanner.refuse(outsideVertices(index, builder.vertexCount));
    builder.addCorner(index);
  }
  builder.endFace();
  if (scanner.skipWords() === 0) return;
  if (wrapped) scanner.refuse(malformed(`The face does not have the ${counted(size, 'corner')} it announces.`), start);
  builder.drop(COLOURS);
}

function read(source: Source): MeshContent {
  const scanner = new Scanner(source);
  const prefixes = readKeyword(scanner);
  if (acceptBinary(scanner)) {
    scanner.skipLine();
    return readBinaryOff(source, utf8MarkLength(source.bytes) + scanner.at, prefixes);
  }
  const vertices = readCount(scanner, 'the number of vertices');
  const faces = readCount(scanner, 'the number of faces');
  if (scanner.hasWord()) scanner.integer('the number of edges');
  if (SHORTEST_VERTEX * vertices + SHORTEST_FACE * faces > scanner.remaining) {
    const claim = `${counted(vertices, 'vertex', 'vertices')} and ${counted(faces, 'face')}`;
    scanner.refuse(cutOff(`The file is too short for the ${claim} that it announces.`));
  }
  const excess = countsFault(vertices, faces);
  if (excess) scanner.refuse(excess);

  const builder = new MeshBuilder(vertices, faces, scanner);
  if (prefixes.includes('st')) builder.drop(TEXTURE_COORDINATES);
  if (prefixes.includes('c')) builder.drop(COLOURS);
  for (let vertex = 0; vertex < vertices; vertex++) {
    scanner.nextWord();
    builder.addVertex(scanner.number('a coordinate'), scanner.number('a coordinate'), scanner.number('a coordinate'));
    if (scanner.skipWords() > 0 && prefixes === '') builder.drop(OTHER_PROPERTIES);
  }
  for (let face = 0; face < faces; face++) readFace(scanner, builder);
  if (scanner.nextWord())
    builder.warn(
      'trailing-data',
      `Ignored what follows the ${counted(faces, 'face')} announced, from ${scanner.place()} on.`,
    );
  return builder.finish();
}

export const offReader: Reader = {
  recognise(source) {
    const scanner = new Scanner(source);
    scanner.nextWord();
    const word = scanner.quote();
    if (KEYWORD.test(word)) return 'certain';
    return /^\d+$/.test(word) ? 'possible' : 'no';
  },
  read,
};

export function writeOff(mesh: SurfaceMesh, { polygons }: SurfaceOptions): Uint8Array[] {
  const faces = facesOf(mesh, polygons);
  const out = new PieceWriter().ascii(`OFF\n${mesh.positions.length / 3} ${faces.count} 0\n`);
  return out.pointsAndCountedFaces(mesh.positions, faces).finish();
}
