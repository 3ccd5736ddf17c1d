/** The body of Geomview's binary OFF: big-endian 32-bit numbers, and a counted colour after each face. */
import { counted } from '../geometry/runtime/problems';
import type { MeshContent } from './format';
import { COLOURS, countsFault, MeshBuilder, TEXTURE_COORDINATES } from './mesh-builder';
import { BinaryBody } from './ply-body';
import { FLOAT32, UINT32 } from './ply-header';
import { type Fault, notFinite, outsideVertices, type Source } from './source';

const WORD_BYTES = 4;
const MOST_COLOUR_PARTS = 4;
/** The floats that each prefix of the keyword adds to a vertex. */
const VERTEX_EXTRAS = Object.entries({ st: 2, c: 4, n: 3 });

/** Some programs write other layouts under the same keyword. Only sizes that add up exactly tell them apart. */
function misfit(reason: string): Fault {
  const remedy = "It is cut off, or not in Geomview's binary layout: export it as text OFF.";
  return { code: 'malformed-file', reason, remedy };
}

export function readBinaryOff(source: Source, start: number, prefixes: string): MeshContent {
  const body = new BinaryBody(source, start, false, misfit('The file ends before its last face.'));
  const vertices = body.integer(UINT32);
  const faces = body.integer(UINT32);
  const extras = VERTEX_EXTRAS.reduce((sum, [prefix, floats]) => sum + (prefixes.includes(prefix) ? floats : 0), 0);
  if (WORD_BYTES * ((3 + extras) * vertices + 2 * faces) > body.remaining) {
    const claim = `${counted(vertices, 'vertex', 'vertices')} and ${counted(faces, 'face')}`;
    body.refuse(misfit(`The file is too short for the ${claim} that it announces.`));
  }
  const excess = countsFault(vertices, faces);
  if (excess) body.refuse(excess);
  body.skip(UINT32, 1);

  const builder = new MeshBuilder(vertices, faces, body);
  if (prefixes.includes('st')) builder.drop(TEXTURE_COORDINATES);
  if (prefixes.includes('c')) builder.drop(COLOURS);
  const coordinate = (): number => {
    const value = body.number(FLOAT32);
    return Number.isFinite(value) ? value : body.refuse(notFinite(value));
  };
  for (let vertex = 0; vertex < vertices; vertex++) {
    builder.addVertex(coordinate(), coordinate(), coordinate());
    body.skip(FLOAT32, extras);
  }
  for (let face = 0; face < faces; face++) readFace(body, builder);
  if (body.leftOver()) body.refuse(misfit('More data follows the last face.'));
  return builder.finish();
}

function readFace(body: BinaryBody, builder: MeshBuilder): void {
  for (let corners = body.integer(UINT32); corners > 0; corners--) {
    const index = body.integer(UINT32);
    if (index >= builder.vertexCount) body.refuse(outsideVertices(index, builder.vertexCount));
    builder.addCorner(index);
  }
  builder.endFace();
  const colourParts = body.integer(UINT32);
  if (colourParts > MOST_COLOUR_PARTS) body.refuse(misfit(`A face has a colour of ${colourParts} numbers.`));
  if (colourParts > 0) builder.drop(COLOURS);
  body.skip(FLOAT32, colourParts);
}
