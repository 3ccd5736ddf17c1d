/** The files of a grid, of a piece of one, and of an octree. */
import { UsageError } from '../../geometry/runtime/problems';
import type { GridContent, WrittenCells } from '../format';
import { gzip } from '../gzip';
import { checkOutputName, FOAM_FIELD, type OutputExtension, splitName } from '../names';
import type { Folder } from '../source';
import { gridKind } from './content';
import { writeGridCsv } from './csv';
import { writeGridCase } from './foam-case';
import { writeGridField } from './foam-field';
import { writeNpy, writeNpz } from './numpy';
import { writeHexahedra, writeIndexed, writeStructured } from './vtk';

export interface GridOptions {
  ascii?: boolean;
  /** The folder that the file will be in. Only an OpenFOAM field looks at it. */
  folder?: () => Folder | undefined;
  /** Takes the file's pieces as they are made. None are then returned. */
  drain?: (pieces: Iterable<Uint8Array>) => void;
}

type GridWriter = (
  content: GridContent,
  name: string,
  options: GridOptions,
) => Omit<WrittenCells, 'pieces'> & { pieces: Iterable<Uint8Array> };

const WRITERS: Record<OutputExtension<'grid'>, GridWriter> = {
  vti: (content, _, { ascii }) => ({ pieces: writeStructured('vti', content, ascii) }),
  vtr: (content, _, { ascii }) => ({ pieces: writeStructured('vtr', content, ascii) }),
  pvti: (content, name, { ascii }) => writeIndexed('vti', content, name, ascii),
  pvtr: (content, name, { ascii }) => writeIndexed('vtr', content, name, ascii),
  vtu: (content, name, { ascii }) => ({ pieces: writeHexahedra(content, name, ascii) }),
  csv: (content) => ({ pieces: writeGridCsv(content) }),
  npy: writeNpy,
  npz: (content, name) => ({ pieces: writeNpz(content, name) }),
  foam: (content, name, { ascii }) => writeGridCase(content, name, ascii),
  [FOAM_FIELD]: (content, name, { ascii, folder }) => writeGridField(content, name, ascii, folder?.()),
};

/** Throws a UsageError if the format of `name` is not for such a grid, and a Refusal if it cannot hold this one. */
export function writeGrid(name: string, content: GridContent, options: GridOptions = {}): WrittenCells {
  const format = checkOutputName(gridKind(content), name);
  if ((content.piece?.count ?? 1) > 1 && (format === 'foam' || format === FOAM_FIELD))
    throw new UsageError('A piece cannot be saved for OpenFOAM. Leave out --piece, or save it as .pvti or .pvtr.');
  const { pieces, ...rest } = WRITERS[format](content, name, options);
  const packed = splitName(name).gzipped ? gzip(pieces) : pieces;
  options.drain?.(packed);
  return { ...rest, pieces: options.drain ? [] : [...packed] };
}
