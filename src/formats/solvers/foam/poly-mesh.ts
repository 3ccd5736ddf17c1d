/** The files of a polyMesh folder. They are face-based as cell meshes are, so faces and cells keep their numbers. */
import { distinctIds } from '../../../geometry/cells/cell-builder';
import { type CellMesh, cellData, type Group, NO_CELL } from '../../../geometry/cells/cell-mesh';
import type { Polygons } from '../../../geometry/mesh/polygons';
import { IntList } from '../../../geometry/runtime/int-list';
import { counted } from '../../../geometry/runtime/problems';
import { LIMITS, tooMany } from '../../limits';
import { badIndex, malformed } from '../../source';
import { type FoamFile, readNamedDictionaries, seekValue, wordOf } from './dictionary';
import { CLOSE, type FoamLexer, OPEN } from './lexer';
import { ListReader, labelReader, readLabels, VECTOR } from './lists';

/** The type of a face group that is a face zone, and not a patch. */
export const FACE_ZONE = 'faceZone';

export interface MeshFiles {
  /** Throws a Refusal if the file is missing. */
  required(name: string): FoamFile;
  optional(name: string): FoamFile | undefined;
}

function readPoints({ lexer }: FoamFile): Float64Array {
  const reader = new ListReader<Float64Array>(lexer, VECTOR, new Float64Array(0), () => lexer.coordinate());
  const count = reader.readList(1);
  if (count > LIMITS.points) lexer.refuse(tooMany('points', count, LIMITS.points));
  const positions = reader.finish();
  lexer.checkFinite(positions);
  return positions;
}

function readFaceList(lexer: FoamLexer): [starts: Int32Array, corners: Int32Array] {
  const count = lexer.peek() === OPEN ? undefined : lexer.count('the number of faces');
  const corners = labelReader(lexer);
  const starts = new IntList();
  starts.push(0);
  lexer.expect(OPEN);
  while (count === undefined ? lexer.peek() !== CLOSE : starts.length <= count) {
    corners.readList(0);
    starts.push(corners.length);
  }
  lexer.expect(CLOSE);
  return [starts.drain(), corners.finish()];
}

function checkRange(lexer: FoamLexer, labels: Int32Array, count: number, noun: string): void {
  const outside = labels.find((label) => label < 0 || label >= count);
  if (outside === undefined) return;
  lexer.refuse(
    badIndex(
      `The list that ends here names ${noun} ${outside}, but the mesh has ${counted(count, noun)}, counted from 0.`,
    ),
  );
}

function readFaces({ lexer, className }: FoamFile, pointCount: number): Polygons {
  const [offsets, corners] = className.includes('compact')
    ? [readLabels(lexer, 1), readLabels(lexer, 0)]
    : readFaceList(lexer);
  const starts = offsets.length > 0 ? offsets : new Int32Array(1);
  if (starts[0] !== 0 || starts.at(-1) !== corners.length)
    lexer.refuse(malformed('The offsets do not span the list of corners.'));
  for (let face = 0; face + 1 < starts.length; face++)
    if (starts[face + 1] - starts[face] < 3) lexer.refuse(malformed(`Face ${face} has fewer than three corners.`));
  checkRange(lexer, corners, pointCount, 'point');
  return { starts: new Uint32Array(starts.buffer), corners: new Uint32Array(corners.buffer) };
}

function readOwners(lexer: FoamLexer, faceCount: number): Int32Array {
  const owner = readLabels(lexer, faceCount);
  if (owner.length !== faceCount)
    lexer.refuse(malformed(`It lists ${counted(owner.length, 'owner')} for ${counted(faceCount, 'face')}.`));
  return owner;
}

/** Inner faces come first. Old files go on with −1 for the others. */
function readNeighbours(lexer: FoamLexer, owner: Int32Array): Int32Array {
  const listed = readLabels(lexer, owner.length);
  if (listed.length > owner.length)
    lexer.refuse(malformed(`It lists ${counted(listed.length, 'neighbour')} for ${counted(owner.length, 'face')}.`));
  const wrong = listed.findIndex((cell, face) => cell < NO_CELL || cell === owner[face]);
  if (wrong >= 0)
    lexer.refuse(badIndex(`Face ${wrong} has the owner ${owner[wrong]} and the neighbour ${listed[wrong]}.`));
  const neighbour = new Int32Array(owner.length).fill(NO_CELL);
  neighbour.set(listed);
  return neighbour;
}

/** No file states it: the cells are the numbers that the faces name, and none may be left out. */
function countCells(lexer: FoamLexer, owner: Int32Array, neighbour: Int32Array): number {
  const negative = owner.findIndex((cell) => cell < 0);
  if (negative >= 0) lexer.refuse(badIndex(`Face ${negative} has the owner ${owner[negative]}.`));
  const count = 1 + owner.reduce((most, cell, face) => Math.max(most, cell, neighbour[face]), NO_CELL);
  const named = new Uint8Array(Math.min(count, 2 * owner.length + 1));
  for (let face = 0; face < owner.length; face++) {
    named[owner[face]] = 1;
    if (neighbour[face] !== NO_CELL) named[neighbour[face]] = 1;
  }
  const unnamed = named.indexOf(0);
  if (unnamed >= 0)
    lexer.refuse(badIndex(`Owners and neighbours go up to cell ${count - 1}, but cell ${unnamed} has no face.`));
  if (count > LIMITS.cells) lexer.refuse(tooMany('cells', count, LIMITS.cells));
  return count;
}

function readPatches({ lexer }: FoamFile, neighbour: Int32Array): Group[] {
  let left = neighbour.reduce((sum, cell) => sum + Number(cell === NO_CELL), 0);
  return readNamedDictionaries(lexer).map(({ keyword: name, entries, start }) => {
    const [first, count] = ['startFace', 'nFaces'].map((keyword) =>
      seekValue(lexer, entries, keyword)
        ? lexer.label(keyword)
        : lexer.refuse(malformed(`The patch "${name}" has no ${keyword}.`), start),
    );
    left -= count;
    const fits = count > 0 && first >= 0 && first + count <= neighbour.length && left >= 0;
    if (count !== 0 && !(fits && neighbour.subarray(first, first + count).every((cell) => cell === NO_CELL)))
      lexer.refuse(
        badIndex(`The patch "${name}" has ${count} faces from ${first} on, which are not its share of the boundary.`),
        start,
      );
    return {
      name,
      type: wordOf(lexer, entries, 'type') || 'patch',
      members: new Uint32Array(count).map((_, i) => first + i),
    };
  });
}

function readZones(file: FoamFile | undefined, noun: 'cell' | 'face', count: number): Group[] {
  if (!file) return [];
  const { lexer } = file;
  return readNamedDictionaries(lexer).map(({ keyword: name, entries, start }) => {
    if (!seekValue(lexer, entries, `${noun}Labels`))
      lexer.refuse(malformed(`The zone "${name}" has no ${noun}Labels.`), start);
    const labels = readLabels(lexer, 1);
    checkRange(lexer, labels, count, noun);
    return { name, members: distinctIds(labels), ...(noun === 'face' && { type: FACE_ZONE }) };
  });
}

export function readPolyMesh(files: MeshFiles): CellMesh {
  const positions = readPoints(files.required('points'));
  const faces = readFaces(files.required('faces'), positions.length / 3);
  const owners = files.required('owner').lexer;
  const owner = readOwners(owners, faces.starts.length - 1);
  const neighbour = readNeighbours(files.required('neighbour').lexer, owner);
  const cellCount = countCells(owners, owner, neighbour);
  const boundary = files.optional('boundary');
  const faceGroups = [
    ...(boundary ? readPatches(boundary, neighbour) : []),
    ...readZones(files.optional('faceZones'), 'face', owner.length),
  ];
  const cellGroups = readZones(files.optional('cellZones'), 'cell', cellCount);
  return { positions, faces, owner, neighbour, cellCount, ...cellData({ faceGroups, cellGroups }) };
}
