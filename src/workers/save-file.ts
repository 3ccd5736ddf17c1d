/** Saving such that an output is either whole or as it was, also one of several files. */
import { randomUUID } from 'node:crypto';
import {
  access,
  chmod,
  constants,
  lstat,
  mkdir,
  readFile,
  realpath,
  rename,
  rm,
  rmdir,
  stat,
  writeFile,
} from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Companion } from '../formats/format';
import { fileRefusal } from './files';
import { checkNoOldResults } from './old-results';

interface Staged {
  target: string;
  temporary: string;
}

/** A file's bytes in pieces, or a file from `newSpool` that has them. */
type Content = Uint8Array[] | { spool: string };

type Undo = () => Promise<unknown>;

function temporaryBeside(path: string): string {
  return join(dirname(path), `.exact-mesh-${randomUUID()}.tmp`);
}

async function isPresent(path: string): Promise<boolean> {
  return (await lstat(path).catch(() => undefined)) !== undefined;
}

/** An empty file beside `path`, to be filled and then saved as it. Undefined for a pipe or a device, or on failure. */
export async function newSpool(path: string): Promise<string | undefined> {
  const target = await realpath(path).catch(() => path);
  if ((await stat(target).catch(() => undefined))?.isFile() === false) return undefined;
  const spool = temporaryBeside(target);
  // Saving will fail in the same way, and say why.
  return writeFile(spool, '', { flag: 'wx' }).then(
    () => spool,
    () => undefined,
  );
}

/** Writes beside the file. As with a plain write, a link is followed, and a file that is replaced keeps its permissions. */
async function stage(path: string, content: Content, signal?: AbortSignal): Promise<Staged | undefined> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile() && Array.isArray(content)) {
    // A pipe or a device must not be replaced by a file.
    await writeFile(target, content, { signal });
    return undefined;
  }
  // Renaming would replace even a read-only file.
  if (existing) await access(target, constants.W_OK);
  const temporary = Array.isArray(content) ? temporaryBeside(target) : content.spool;
  try {
    if (Array.isArray(content)) await writeFile(temporary, content, { flag: 'wx', signal });
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  // Some file systems have no permissions to set.
  if (existing) await chmod(temporary, existing.mode).catch(() => {});
  return { target, temporary };
}

/** Writes under a temporary name and then renames. Rejects with the file system's error. */
export async function saveFile(path: string, content: Content, signal?: AbortSignal): Promise<void> {
  const staged = await stage(path, content, signal);
  if (!staged) return;
  try {
    await rename(staged.temporary, staged.target);
  } catch (error) {
    await rm(staged.temporary, { force: true });
    throw error;
  }
}

/** For a file that other processes save too, with the same bytes. Some systems fail one of two renames that meet. */
async function saveShared(path: string, pieces: Uint8Array[], signal?: AbortSignal): Promise<void> {
  const bytes = Buffer.concat(pieces);
  const isSaved = async (): Promise<boolean> =>
    (await stat(path)).size === bytes.length && bytes.equals(await readFile(path));
  if (await isSaved().catch(() => false)) return;
  try {
    await saveFile(path, pieces, signal);
  } catch (error) {
    if (!(await isSaved().catch(() => false))) throw error;
  }
}

/** Changes to several files, each of which can be taken back until all have succeeded. */
class Transaction {
  private readonly undos: Undo[] = [];
  private readonly staged: Staged[] = [];
  private readonly setAside: string[] = [];

  async write(path: string, pieces: Uint8Array[], signal?: AbortSignal): Promise<void> {
    await this.makeFolder(dirname(path));
    const staged = await stage(path, pieces, signal);
    if (!staged) return;
    this.staged.push(staged);
    this.undos.push(() => rm(staged.temporary, { force: true }));
  }

  async remove(path: string): Promise<void> {
    if (!(await isPresent(path))) return;
    const aside = temporaryBeside(path);
    await this.move(path, aside);
    this.setAside.push(aside);
  }

  async commit(): Promise<void> {
    for (const { target, temporary } of this.staged) {
      await this.remove(target);
      await this.move(temporary, target);
    }
    await Promise.allSettled(this.setAside.map((path) => rm(path, { recursive: true })));
  }

  async rollBack(): Promise<void> {
    for (const undo of this.undos.reverse()) await undo().catch(() => {});
  }

  private async move(from: string, to: string): Promise<void> {
    await rename(from, to);
    this.undos.push(() => rename(to, from));
  }

  async makeFolder(path: string): Promise<void> {
    if (dirname(path) === path || (await isPresent(path))) return;
    await this.makeFolder(dirname(path));
    // Another process may be making it too.
    await mkdir(path, { recursive: true });
    this.undos.push(() => rmdir(path));
  }
}

/**
 * What to ask about before saving: the companions and superseded files that exist. Rejects with a Refusal if saving
 * would fail whatever the answer.
 */
export async function filesInTheWay(path: string, companions: Companion[] = []): Promise<string[]> {
  await checkNoOldResults(path, companions);
  const wanted = companions.flatMap((file) =>
    file.onlyIfMissing || file.standsAlone || file.goesWithFile ? [] : [file.path, ...(file.supersedes ?? [])],
  );
  const present = await Promise.all(wanted.map((relative) => isPresent(join(dirname(path), relative))));
  return wanted.filter((_, i) => present[i]);
}

/** Saves a file and its companions, all or none, and makes their folders. Rejects as `saveFile`, or with a Refusal. */
export async function saveFiles(
  path: string,
  pieces: Uint8Array[],
  companions: Companion[] = [],
  signal?: AbortSignal,
): Promise<void> {
  if (companions.length === 0) return saveFile(path, pieces, signal);
  const beside = (relative: string): string => join(dirname(path), relative);
  if (companions.every((file) => file.standsAlone)) {
    for (const file of companions) await saveFile(beside(file.path), file.pieces, signal);
    return saveShared(path, pieces, signal);
  }
  await checkNoOldResults(path, companions);
  const transaction = new Transaction();
  try {
    for (const file of companions) {
      if (file.onlyIfMissing && (await isPresent(beside(file.path)))) continue;
      await transaction.write(beside(file.path), file.pieces, signal);
    }
    await transaction.write(path, pieces, signal);
    signal?.throwIfAborted();
    for (const stale of companions.flatMap((file) => file.supersedes ?? [])) await transaction.remove(beside(stale));
    await transaction.commit();
  } catch (error) {
    await transaction.rollBack();
    throw error;
  }
}

/** Makes the folders of `path` for `save`, and takes them away again if that fails. */
export async function inNewFolders<Result>(path: string, save: () => Promise<Result>): Promise<Result> {
  const transaction = new Transaction();
  try {
    await transaction.makeFolder(dirname(path)).catch((error) => {
      throw fileRefusal('write', path, error);
    });
    return await save();
  } catch (error) {
    await transaction.rollBack();
    throw error;
  }
}

/** As `saveFiles`, but rejects with a Refusal or the signal's reason. A spool has no companions. */
export async function saveOrRefuse(
  path: string,
  content: Content,
  companions?: Companion[],
  signal?: AbortSignal,
): Promise<void> {
  try {
    await (Array.isArray(content) ? saveFiles(path, content, companions, signal) : saveFile(path, content, signal));
  } catch (error) {
    throw signal?.aborted ? signal.reason : fileRefusal('write', path, error);
  }
}
