/** Reading and writing files, with the system's errors turned into refusals that say what to do. */
import { readdir, readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { isTimeName } from '../formats/solvers/foam/case-names';
import { Refusal } from '../geometry/runtime/problems';

type Advice = [reason: string, remedy: string];

const FOLDER: Advice = ['This is a folder.', 'Name a file.'];
const NO_FILE: Advice = ['There is no such file.', 'Check the name and the folder.'];
const NO_FOLDER: Advice = ['Its folder does not exist.', 'Create the folder, or choose another.'];
const NOT_READABLE: Advice = ['You may not read this file.', 'Check its permissions.'];
const NOT_WRITABLE: Advice = ['You may not write here.', 'Check the permissions, or choose another place.'];
const FULL: Advice = ['There is no room for it on the disk.', 'Free some space, or choose another place.'];

const ADVICE: Record<'read' | 'write', Record<string, Advice | undefined>> = {
  read: {
    ENOENT: NO_FILE,
    ENOTDIR: NO_FILE,
    EISDIR: ['This is a folder.', 'Name a file, or the folder of an OpenFOAM case.'],
    EACCES: NOT_READABLE,
    EPERM: NOT_READABLE,
    ERR_FS_FILE_TOO_LARGE: ['Files over 2 GiB cannot be read.', 'Use a binary format, or split the mesh.'],
  },
  write: {
    ENOENT: NO_FOLDER,
    ENOTDIR: NO_FOLDER,
    EISDIR: FOLDER,
    EACCES: NOT_WRITABLE,
    EPERM: NOT_WRITABLE,
    EROFS: NOT_WRITABLE,
    ENOSPC: FULL,
    EDQUOT: FULL,
  },
};

/** `error` is the file system's, or just its code. A Refusal stays as it is. */
export function fileRefusal(action: 'read' | 'write', path: string, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { code = '', message } = error as Partial<NodeJS.ErrnoException>;
  const [reason, remedy] = ADVICE[action][code] ?? [
    `Could not ${action} it (${message}).`,
    'Check the name and the disk.',
  ];
  return new Refusal({ code: `cannot-${action}`, file: path, reason, remedy });
}

/** Something of this is in a case, in its "constant" folder and in a polyMesh folder. */
const CASE_ENTRY = /^(constant|polyMesh|processors?\d+|(faces|owner|controlDict)(\.gz)?)$/;

async function isCaseFolder(path: string): Promise<boolean> {
  const names = await readdir(path).catch(() => undefined);
  if (!names || names.some((name) => CASE_ENTRY.test(name))) return names !== undefined;
  return isTimeName(basename(resolve(path))) && isCaseFolder(join(path, '..'));
}

/** An OpenFOAM case may be named by its folder, which has no bytes of its own. */
export async function readInputFile(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    if (await isCaseFolder(path)) return new Uint8Array();
    throw fileRefusal('read', path, error);
  }
}
