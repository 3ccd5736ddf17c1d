/** Files are reached through VS Code, so that those of remote and virtual workspaces work too. */
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Companion } from '../formats/format';
import { Refusal } from '../geometry/runtime/problems';
import { fileRefusal } from '../workers/files';
import { saveFiles } from '../workers/save-file';
import { beyondPointer, revisionOf } from './git';

const SYSTEM_CODES: Record<string, string | undefined> = {
  FileNotFound: 'ENOENT',
  FileNotADirectory: 'ENOTDIR',
  FileIsADirectory: 'EISDIR',
  NoPermissions: 'EACCES',
};

export function baseName(file: vscode.Uri): string {
  return posix.basename(file.path);
}

export function sibling(file: vscode.Uri, name: string): vscode.Uri {
  return vscode.Uri.joinPath(file, '..', name);
}

/** Whether `place` is the file itself, or a folder above it. */
export function isWithin(file: vscode.Uri, place: vscode.Uri): boolean {
  return `${file}/`.startsWith(`${place}/`);
}

export type Renaming = vscode.FileRenameEvent['files'][number];

/** The very same object unless it, or a folder that holds it, was renamed. */
export function renamed(file: vscode.Uri, renamings: readonly Renaming[]): vscode.Uri {
  for (const { oldUri, newUri } of renamings)
    if (isWithin(file, oldUri)) return vscode.Uri.joinPath(newUri, file.path.slice(oldUri.path.length));
  return file;
}

/** Undefined unless the file is on a disk of this machine. */
export function diskPath(file: vscode.Uri): string | undefined {
  return file.scheme === 'file' ? file.fsPath : undefined;
}

export async function exists(file: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(file).then(
    () => true,
    () => false,
  );
}

function asSystemError(error: unknown): unknown {
  return error instanceof vscode.FileSystemError ? { code: SYSTEM_CODES[error.code], message: error.message } : error;
}

/** Rejects with a Refusal. */
export async function readFile(file: vscode.Uri): Promise<Uint8Array> {
  try {
    const bytes = await vscode.workspace.fs.readFile(file);
    return revisionOf(file) ? await beyondPointer(file, bytes) : bytes;
  } catch (error) {
    throw fileRefusal('read', baseName(file), asSystemError(error));
  }
}

/** The file and its companions are either whole or as they were. Rejects with a Refusal. */
export async function writeFile(
  file: vscode.Uri,
  pieces: Uint8Array[],
  signal?: AbortSignal,
  companions: Companion[] = [],
): Promise<void> {
  if (file.scheme !== 'file' && companions.length > 0) {
    const reason = 'A format of several files can be saved only to a disk.';
    throw new Refusal({
      code: 'cannot-write',
      file: baseName(file),
      reason,
      remedy: 'Choose another place or format.',
    });
  }
  try {
    // On a disk the pieces need not be joined, and links and permissions are kept.
    await (file.scheme === 'file'
      ? saveFiles(file.fsPath, pieces, companions, signal)
      : writeThroughProvider(file, pieces));
  } catch (error) {
    throw fileRefusal('write', baseName(file), asSystemError(error));
  }
}

async function writeThroughProvider(file: vscode.Uri, pieces: Uint8Array[]): Promise<void> {
  const { fs } = vscode.workspace;
  const temporary = sibling(file, `.exact-mesh-${randomUUID()}.tmp`);
  try {
    await fs.writeFile(temporary, Buffer.concat(pieces));
    await fs.rename(temporary, file, { overwrite: true });
  } catch (error) {
    await Promise.allSettled([fs.delete(temporary)]);
    throw error;
  }
}
