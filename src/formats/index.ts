/** Bytes to meshes and back. A format joins by its extension in names.ts, which the tables here must then cover. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Arena } from '../geometry/runtime/arena';
import type { Pieces } from '../geometry/trace/pieces';
import { surfaceOfPieces } from '../geometry/trace/shapes';
import type { Wells } from '../geometry/trace/trace';
import { writeCellTable } from './cell-table';
import type { Family, MeshContent, SurfaceOptions, WrittenCells } from './format';
import { gunzip, gzip, isGzip } from './gzip';
import { impostorFault } from './impostors';
import { checkOutputName, type OutputExtension, splitName } from './names';
import { objReader, writeObj, writeObjLines } from './obj';
import { offReader, writeOff } from './off';
import { writePieceTable } from './piece-table';
import { plyReader, writePly } from './ply';
import { scenes } from './scenes';
import { setReader } from './set-file';
import { solvers } from './solvers';
import { EXPORT_AGAIN, type Folder, Source } from './source';
import { isExactBinaryStl, stlReader, writeStl } from './stl';
import { looksLikeText, plainBytes } from './text/encoding';
import { FaceLines } from './text/face-lines';
import { vtk } from './vtk';

export type { Part, SurfaceOptions } from './format';
export { writeGrid } from './grids';
export { holds, surfaceLosses } from './losses';
export { checkOutputName, type OutputKind, outputFormats, outputPrecision } from './names';

export interface MeshFile extends MeshContent {
  /** What the content turned out to be, whatever the name says. */
  format: string;
}

const plain: Family = {
  readers: { stl: stlReader, obj: objReader, off: offReader, ply: plyReader },
  surfaceWriters: { stl: writeStl, obj: writeObj, off: writeOff, ply: writePly },
  cellWriters: { csv: (cells) => writeCellTable(cells) },
};

const sets: Family = { readers: { nefset: setReader }, surfaceWriters: {}, cellWriters: {} };

function joined<Table extends keyof Family>(table: Table): Family[Table] {
  return Object.assign({}, ...[plain, sets, scenes, vtk, solvers].map((family) => family[table]));
}

const READERS = joined('readers');
const SURFACE_WRITERS = joined('surfaceWriters');
const CELL_WRITERS = joined('cellWriters');

const LINE_WRITERS: Record<OutputExtension<'lines'>, typeof writeObjLines> = { obj: writeObjLines };

/** A browser or server may have compressed a compressed file once more. */
const MOST_GZIP_LAYERS = 2;

const BLANK_BYTES = [0, 9, 10, 13, 32];

function unpacked(file: Source): Source {
  let source = file;
  for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(source.bytes) && !isExactBinaryStl(source); layer++)
    source = gunzip(source);
  return source;
}

function formatOf(source: Source): string {
  const verdicts = Object.keys(READERS).map((format) => ({ format, verdict: READERS[format].recognise(source) }));
  const certain = verdicts.find(({ verdict }) => verdict === 'certain');
  if (certain) return certain.format;
  if (source.text.every((byte) => BLANK_BYTES.includes(byte)))
    source.refuse({ code: 'empty-file', reason: 'The file is empty.', remedy: EXPORT_AGAIN });
  const impostor = impostorFault(source);
  if (impostor) source.refuse(impostor);

  const { extension } = splitName(source.name);
  const chosen =
    verdicts.find(({ format, verdict }) => format === extension && verdict !== 'no') ??
    verdicts.find(({ verdict }) => verdict === 'likely');
  if (chosen) return chosen.format;
  const known = 'STL, OBJ, OFF, PLY, 3MF, glTF, VTK, Gmsh, OpenFOAM or a table of points';
  const remedy = 'Check that it is the file you meant, or export the mesh in one of these formats.';
  source.refuse({ code: 'unknown-format', reason: `The content is not ${known}.`, remedy }, 'byte 0');
}

/** Throws a Refusal that calls the file `name`. Nothing in the result lies in `bytes` or in the arena. */
export function readMesh(bytes: Uint8Array, name: string, arena: Arena = new Arena(), folder?: Folder): MeshFile {
  return arena.scope(() => {
    const source = unpacked(new Source(name, plainBytes(bytes), arena, folder));
    const format = formatOf(source);
    return { ...READERS[format].read(source), format };
  });
}

/** The lines of some triangles of a file that `readMesh` took for this format. A text file is read again for that. */
export function linesOfTriangles(
  bytes: Uint8Array,
  format: string,
  triangles: readonly number[],
  arena: Arena,
): Map<number, number> {
  const source = new Source(format, plainBytes(bytes), arena);
  const isPlainText = format in plain.readers && !isGzip(bytes) && looksLikeText(source.text);
  if (triangles.length === 0 || !isPlainText) return new Map();
  const lines = new FaceLines(triangles);
  source.onFace = (offset, trianglesBefore) => lines.faceAt(offset, trianglesBefore);
  arena.scope(() => READERS[format].read(source));
  return lines.linesIn(source.text);
}

export function packed(name: string, pieces: Uint8Array[]): Uint8Array[] {
  return splitName(name).gzipped ? gzip(pieces) : pieces;
}

/** The file's bytes in pieces, in the format that `name` ends with. */
export function writeSurface(name: string, mesh: SurfaceMesh, options: SurfaceOptions = {}): Uint8Array[] {
  return packed(name, SURFACE_WRITERS[checkOutputName('surface', name)](mesh, options, name));
}

/** A closed polyline ends with its first vertex. One with a single vertex is a point. */
export function writeLines(name: string, positions: Float64Array, polylines: Polygons): Uint8Array[] {
  return packed(name, LINE_WRITERS[checkOutputName('lines', name)](positions, polylines));
}

export function writePieces(
  name: string,
  pieces: Pieces,
  { ascii, wells }: { ascii?: boolean; wells?: Wells } = {},
): Uint8Array[] {
  if (checkOutputName('pieces', name) === 'csv') return packed(name, writePieceTable(pieces, wells));
  const { mesh, polygons, segments } = surfaceOfPieces(pieces);
  const lines = segments.length / 2;
  const [length, area] = [pieces.measures.slice().fill(0, lines), pieces.measures.slice().fill(0, 0, lines)];
  const well = wells && { well: pieces.elements.map((segment) => wells.ofSegment[segment]) };
  const elementValues = { cell: pieces.cells, element: pieces.elements, length, area, ...well };
  return writeSurface(name, mesh, { polygons, segments, ascii, elementValues });
}

export function writeCells(name: string, cells: CellMesh, options: { ascii?: boolean } = {}): WrittenCells {
  const written = CELL_WRITERS[checkOutputName('cells', name)](cells, options, name);
  return { ...written, pieces: packed(name, written.pieces) };
}
