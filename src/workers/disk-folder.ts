/** The files round an input or an output, on the disk. Readers and writers are synchronous, so this is too. */
import { closeSync, openSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { Folder } from '../formats/source';
import { plainBytes } from '../formats/text/encoding';
import type { OutputDisk } from '../operations/encode';
import { fileRefusal } from './files';

const ABSENT = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];

function unlessAbsent<Value>(path: string, read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (ABSENT.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw fileRefusal('read', path, error);
  }
}

/** The folder of the file at `inputPath`, or that folder if it is one. `onRead` hears of each file that is read. */
export function diskFolder(inputPath: string, onRead?: (path: string) => void): Folder {
  const isInput = unlessAbsent(inputPath, () => statSync(inputPath).isDirectory()) ?? false;
  const root = isInput ? inputPath : dirname(inputPath);
  return {
    trail: resolve(root).split(sep),
    isInput,
    read(relative) {
      const path = join(root, relative);
      // A pipe or a device might never end.
      const bytes = unlessAbsent(path, () => (statSync(path).isFile() ? plainBytes(readFileSync(path)) : undefined));
      if (bytes) onRead?.(path);
      return bytes;
    },
    list(relative) {
      const path = join(root, relative);
      return unlessAbsent(path, () => readdirSync(path).sort());
    },
  };
}

/** It never makes the file, which a caller that has given up may have removed already. */
function fill(path: string, pieces: Iterable<Uint8Array>): void {
  const file = openSync(path, 'r+');
  try {
    for (const piece of pieces) writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}

export const outputDisk: OutputDisk = {
  openFolder: diskFolder,
  fill(path, pieces, name) {
    try {
      fill(path, pieces);
    } catch (error) {
      throw (error as NodeJS.ErrnoException).syscall ? fileRefusal('write', name, error) : error;
    }
  },
};
