/** The files round an input, from the disk. Readers are synchronous, so this is too. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { Folder } from '../formats/source';
import { plainBytes } from '../formats/text/encoding';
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
