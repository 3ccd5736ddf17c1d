/** What the disk can tell about a job's files before any work starts. */
import { accessSync, type BigIntStats, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { isMeshName, splitName } from '../formats/names';
import { Refusal } from '../geometry/runtime/problems';
import { nearest } from '../operations/suggest';
import { fileRefusal } from './files';

function statOf(path: string): BigIntStats | undefined {
  return existsSync(path) ? statSync(path, { bigint: true }) : undefined;
}

function nearestFolder(path: string): string {
  let folder = dirname(path);
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** A mesh in the same folder with another ending, or with nearly the same name. */
function nearestFile(path: string): string | undefined {
  let names: string[];
  try {
    names = readdirSync(dirname(path)).filter((name) => isMeshName(name) && name !== basename(path));
  } catch {
    return undefined;
  }
  const stems = names.map((name) => splitName(name).stem);
  const stem = nearest(splitName(basename(path)).stem, stems);
  return stem === undefined ? undefined : names[stems.indexOf(stem)];
}

/** Throws a Refusal. */
export function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    const refusal = fileRefusal('read', path, error);
    const guess = (error as NodeJS.ErrnoException).code === 'ENOENT' && nearestFile(path);
    throw guess ? new Refusal({ ...refusal.details, remedy: `Did you mean "${guess}"?` }) : refusal;
  }
}

/** Throws a Refusal. `makesFolders` tells that the folders which are missing will be made. */
export function checkWritable(path: string, makesFolders: boolean): void {
  const existing = statOf(path);
  if (existing?.isDirectory()) throw fileRefusal('write', path, { code: 'EISDIR' });
  try {
    // The separator makes the check fail if the folder is in fact a file.
    accessSync(existing ? path : (makesFolders ? nearestFolder(path) : dirname(path)) + sep, constants.W_OK);
  } catch (error) {
    throw fileRefusal('write', path, error);
  }
}

function identityOf(path: string): string | undefined {
  const file = statOf(path);
  return file && `${file.dev} ${file.ino}`;
}

/** Files by identity, which sees through links and through names that differ only in case. */
export class KnownFiles {
  private readonly paths = new Map<string, string>();

  constructor(paths: readonly string[]) {
    this.add(paths);
  }

  add(paths: readonly string[]): void {
    for (const path of paths) {
      const identity = identityOf(path);
      if (identity !== undefined) this.paths.set(identity, path);
    }
  }

  /** The path under which this file is known, if it is. */
  find(path: string): string | undefined {
    return this.paths.get(identityOf(path) ?? '');
  }
}
