/** Bytes to meshes and back. A format joins by its extension in names.ts, which the tables here must then cover. */
import type { CellField, Grid } from '../geometry/mesh/grid';
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Arena } from '../geometry/runtime/arena';
import { writeGridCsv } from './csv';
import type { MeshContent, Reader, SurfaceOptions, SurfaceWriter } from './format';
import { gunzip, gzip, isGzip } from './gzip';
import { impostorFault } from './impostors';
import {
  alternatives,
  checkOutputName,
  MESH_EXTENSIONS,
  type MeshFormat,
  type OutputExtension,
  splitName,
} from './names';
import { objReader, writeObj, writeObjLines } from './obj';
import { offReader, writeOff } from './off';
import { plyReader, writePly } from './ply';
import { EXPORT_AGAIN, Source } from './source';
import { isExactBinaryStl, stlReader, writeStl } from './stl';
import { plainBytes } from './text/encoding';
import { writeVti } from './vti';

export type { Part, SurfaceOptions } from './format';
export { checkOutputName, type MeshFormat, type OutputKind, outputFormats, outputPrecision } from './names';

export interface MeshFile extends MeshContent {
  /** What the content turned out to be, whatever the name says. */
  format: MeshFormat;
}

const READERS: Record<MeshFormat, Reader> = { stl: stlReader, obj: objReader, off: offReader, ply: plyReader };

const SURFACE_WRITERS: Record<OutputExtension<'surface'>, SurfaceWriter> = {
  stl: writeStl,
  obj: writeObj,
  off: writeOff,
  ply: writePly,
};

const LINE_WRITERS: Record<OutputExtension<'lines'>, typeof writeObjLines> = { obj: writeObjLines };

const GRID_WRITERS: Record<OutputExtension<'grid'>, typeof writeVti> = { vti: writeVti, csv: writeGridCsv };

/** A browser or server may have compressed a compressed file once more. */
const MOST_GZIP_LAYERS = 2;

const BLANK_BYTES = [0, 9, 10, 13, 32];

function unpacked(file: Source): Source {
  let source = file;
  for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(source.bytes) && !isExactBinaryStl(source); layer++)
    source = gunzip(source);
  return source;
}

function formatOf(source: Source): MeshFormat {
  const verdicts = MESH_EXTENSIONS.map((format) => ({ format, verdict: READERS[format].recognise(source) }));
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
  const known = alternatives(MESH_EXTENSIONS.map((format) => format.toUpperCase()));
  const remedy = 'Check that it is the file you meant, or export the mesh in one of these formats.';
  source.refuse({ code: 'unknown-format', reason: `The content is not ${known}.`, remedy }, 'byte 0');
}

/** Throws a Refusal that calls the file `name`. Nothing in the result lies in `bytes` or in the arena. */
export function readMesh(bytes: Uint8Array, name: string, arena: Arena = new Arena()): MeshFile {
  return arena.scope(() => {
    const source = unpacked(new Source(name, plainBytes(bytes), arena));
    const format = formatOf(source);
    return { ...READERS[format].read(source), format };
  });
}

function packed(name: string, pieces: Uint8Array[]): Uint8Array[] {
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

export function writeGrid(name: string, grid: Grid, fields: CellField[]): Uint8Array[] {
  return packed(name, GRID_WRITERS[checkOutputName('grid', name)](grid, fields));
}
