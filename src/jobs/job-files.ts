/** Where a job's files are. Every `file` is a path as the job file has it. */
import { isAbsolute, join } from 'node:path';
import type { Companion } from '../formats/format';
import { readInputFile } from '../workers/files';
import { inNewFolders, saveOrRefuse } from '../workers/save-file';

export interface JobFiles {
  /**
   * Where the file lies on a disk, if it does. Such files are checked before the first step, may have others beside
   * them, and are saved directly, as the command saves them.
   */
  pathOf(file: string): string | undefined;
  /** Rejects with a Refusal. The bytes become the job's, and may be moved to another thread. */
  read(file: string): Promise<Uint8Array>;
  /** Saves a file whole or not at all, and makes its folders. Rejects with a Refusal. */
  write(file: string, pieces: Uint8Array[], companions?: Companion[], signal?: AbortSignal): Promise<void>;
}

/** For a job file in this folder of a disk. */
export function diskFiles(folder: string): JobFiles {
  const pathOf = (file: string): string => (isAbsolute(file) ? file : join(folder, file));
  return {
    pathOf,
    read: (file) => readInputFile(pathOf(file)),
    write: (file, ...rest) => inNewFolders(pathOf(file), () => saveOrRefuse(pathOf(file), ...rest)),
  };
}
