import { NAME_SIZE } from '../exact/constructions';
import type { PointSet } from '../exact/point-set';
import { chunkCount, chunkStart } from '../runtime/buckets';
import type { Context, Task } from '../runtime/context';
import { type ContactPoints, contactPointsOf } from './contact-points';
import { type CutInput, type CutOutput, FacetCutter, PIECE_SIZE } from './facet-cutter';
import { type Facets, facetsOf, UNTOUCHED } from './facets';
import { NameTable, registerPoints } from './point-registry';
import type { Soup } from './soup';
import { jumpAcross, Windings } from './windings';

/**
 * Triangles that meet only in shared corners and edges. The soup's triangles keep their ids, and the pieces of the
 * touched ones follow them.
 */
export interface Faces {
  points: PointSet;
  corners: Int32Array;
  /** The winding behind each face less that in front, always a positive id. 0 for a triangle that was replaced. */
  jumps: Int32Array;
  /** The soup's triangle in whose plane each face lies: t if it faces the same way, else ~t. */
  planes: Int32Array;
  windings: Windings;
  firstPiece: number;
}

const FACETS_PER_CHUNK = 40;

export const cutFacetsTask: Task<CutInput & { chunks: number }, CutOutput> = {
  name: 'cut-facets',
  start(input) {
    const cutter = new FacetCutter(input);
    const { facets, chunks } = input;
    return (chunk) =>
      cutter.cutRange(chunkStart(facets.count, chunk, chunks), chunkStart(facets.count, chunk + 1, chunks));
  },
};

export function triangleOfPlane(plane: number): number {
  return plane < 0 ? ~plane : plane;
}

export function cutIntoFaces(soup: Soup, rings: Int32Array, contacts: Int32Array, context: Context): Faces {
  const facets = facetsOf(soup, rings, contacts, context.arena);
  const contactPoints = contactPointsOf(soup, contacts, facets, context);
  const { facings, operands, inBoth, firstFarVertex } = soup;
  const chunks = chunkCount(facets.count, FACETS_PER_CHUNK);
  const { points, ends } = contactPoints;
  const input = { points: points.data, facings, operands, inBoth, firstFarVertex, contacts, ends, facets, chunks };
  const outputs = context.map(cutFacetsTask, input, chunks);
  return gatherFaces(soup, facets, outputs, adoptCrossings(contactPoints, outputs, context), context);
}

/** Gives the points that were made while cutting their ids, in the pieces too. */
function adoptCrossings({ points, touchedVertices }: ContactPoints, outputs: CutOutput[], context: Context): PointSet {
  const added = outputs.reduce((sum, output) => sum + output.newNames.length, 0);
  if (added === 0) return points;
  const table = new NameTable((points.names.length + added) / NAME_SIZE, context.arena);
  table.enter(points.names, context.arena);
  const indices = outputs.map((output) => table.enter(output.newNames, context.arena));
  const registered = registerPoints(table, points, touchedVertices, context);
  outputs.forEach(({ pieces }, chunk) => {
    for (let at = 0; at < pieces.length; at += PIECE_SIZE) {
      for (let k = at; k < at + 3; k++) if (pieces[k] < 0) pieces[k] = registered.ids[indices[chunk][~pieces[k]]];
    }
  });
  return registered.points;
}

function gatherFaces(
  soup: Soup,
  { facetOf }: Facets,
  outputs: CutOutput[],
  points: PointSet,
  { arena }: Context,
): Faces {
  const firstPiece = facetOf.length;
  const count = outputs.reduce((sum, output) => sum + output.pieces.length / PIECE_SIZE, firstPiece);
  const faces: Faces = {
    points,
    corners: arena.take(Int32Array, 3 * count),
    jumps: arena.take(Int32Array, count),
    planes: arena.take(Int32Array, count),
    windings: new Windings(),
    firstPiece,
  };
  const { corners, jumps, planes } = faces;
  corners.set(soup.triangles);
  for (let t = 0; t < firstPiece; t++) {
    jumps[t] = facetOf[t] === UNTOUCHED ? jumpAcross(soup, t) : 0;
    planes[t] = t;
  }
  outputs.reduce((first, output) => appendPieces(faces, first, output), firstPiece);
  return faces;
}

function appendPieces(
  { corners, jumps, planes, windings }: Faces,
  first: number,
  { pieces, compounds }: CutOutput,
): number {
  let face = first;
  for (let at = 0, given = 0, adopted = 0; at < pieces.length; at += PIECE_SIZE, face++) {
    for (let k = 0; k < 3; k++) corners[3 * face + k] = pieces[at + k];
    if (pieces[at + 3] !== given) {
      given = pieces[at + 3];
      adopted = windings.adopt(given, compounds);
    }
    jumps[face] = adopted;
    planes[face] = pieces[at + 4];
  }
  return face;
}
