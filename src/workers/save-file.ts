import { randomUUID } from 'node:crypto';
import { access, chmod, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/**
 * Writes under a temporary name and then renames, so the file is either whole or as it was. As with a plain write, a
 * link is followed, and a file that is replaced keeps its permissions. Rejects with the file system's error.
 */
export async function saveFile(path: string, pieces: Uint8Array[], signal?: AbortSignal): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  // A pipe or a device must not be replaced by a file.
  if (existing && !existing.isFile()) return writeFile(target, pieces, { signal });
  // Renaming would replace even a read-only file.
  if (existing) await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.exact-mesh-${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, pieces, { flag: 'wx', signal });
    // Some file systems have no permissions to set.
    if (existing) await chmod(temporary, existing.mode).catch(() => {});
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
