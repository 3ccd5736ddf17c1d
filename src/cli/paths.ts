/** What the command finds out about its files before any work starts. */
import { accessSync, type BigIntStats, constants, existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { Companion } from '../formats/format';
import { isFoamFieldName, splitName } from '../formats/names';
import { fieldPlaceOf } from '../formats/solvers/foam/case-names';
import { listed } from '../formats/solvers/listed';
import { isName } from '../geometry/csg/expression';
import { UsageError } from '../geometry/runtime/problems';
import type { Shape } from '../geometry/shapes/shape';
import { parsePlacement } from '../operations/placement';
import { parseShapeInput } from '../operations/shapes';
import { fileRefusal } from '../workers/files';
import { filesInTheWay } from '../workers/save-file';

export interface InputPath {
  /** The file's path, or the shape as it was typed. */
  name: string;
  placement?: string;
  alias?: string;
  shape?: Shape;
}

/** A file's own name may hold "@", so the longest beginning that exists is the file. */
function placementStart(text: string): number {
  if (existsSync(text)) return text.length;
  const signs = Array.from(text.matchAll(/@(?=[^\\/]*$)/g), (match) => match.index);
  return (
    signs.findLast((at) => existsSync(text.slice(0, at)) && !text.slice(0, at).endsWith(sep)) ??
    signs.find((at) => /^@\w+=/.test(text.slice(at))) ??
    text.length
  );
}

/** Splits `[ALIAS=]FILE[@PLACEMENT]`, where FILE may be a shape. Throws a UsageError for what is not understood. */
export function parseInput(word: string, named: boolean): InputPath {
  const prefix = word.slice(0, Math.max(0, word.indexOf('=')));
  const alias = named && isName(prefix) ? prefix : undefined;
  const text = alias ? word.slice(alias.length + 1) : word;
  const start = placementStart(text);
  // A shell completes a folder's name with a slash.
  const [name, placement] = [text.slice(0, start).replace(/(?<=[^\\/:])[\\/]+$/, ''), text.slice(start)];
  if (!name) throw new UsageError(`The input "${word}" names no file.`);
  parsePlacement(placement);
  return { name, placement, alias, ...(existsSync(name) ? undefined : parseShapeInput(text)) };
}

function statOf(path: string): BigIntStats | undefined {
  return existsSync(path) ? statSync(path, { bigint: true }) : undefined;
}

function isInCase(field: string): boolean {
  const root = join(dirname(field), fieldPlaceOf(field)?.root ?? '.');
  return ['constant', 'system'].some((folder) => existsSync(join(root, folder)));
}

/**
 * CASE/constant/polyMesh stands for the case, and so for its marker CASE/CASE.foam. A field that is named from within
 * its time folder gets its full path, by which it is known.
 */
export function outputPath(typed: string): string {
  const path = resolve(typed);
  if (isFoamFieldName(path) && !isFoamFieldName(typed) && isInCase(path)) return path;
  if (basename(path) !== 'polyMesh' || basename(dirname(path)) !== 'constant') return typed;
  const root = join(typed, '..', '..');
  return join(root, `${basename(resolve(root)) || 'case'}.foam`);
}

/** The folders of a case are made as needed, from the nearest one that exists. */
function folderToWriteIn(output: string): string {
  let folder = dirname(output);
  if (splitName(output).extension === 'foam')
    while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export function checkWritable(output: string): void {
  const existing = statOf(output);
  if (existing?.isDirectory()) throw fileRefusal('write', output, { code: 'EISDIR' });
  try {
    // The separator makes the check fail if the folder is in fact a file.
    accessSync(existing ? output : folderToWriteIn(output) + sep, constants.W_OK);
  } catch (error) {
    throw fileRefusal('write', output, error);
  }
}

/** Files are compared by identity, which sees through links and through names that differ only in case. */
export function checkNotAnInput(output: string, inputs: string[]): void {
  const existing = statOf(output);
  if (!existing) return;
  for (const name of inputs) {
    const input = statOf(name);
    if (input?.dev !== existing.dev || input.ino !== existing.ino) continue;
    throw new UsageError(
      `Saving to ${output} would replace the input ${name}. Choose another name, or add --overwrite-input.`,
    );
  }
}

/** The files of an existing case are not named on the command line, so replacing them must be asked for. */
export async function checkNothingInTheWay(output: string, companions?: Companion[]): Promise<void> {
  const files = await filesInTheWay(output, companions);
  if (files.length === 0) return;
  throw new UsageError(
    `Saving to ${output} would replace ${listed(files)}. Choose another folder, or add --overwrite-input.`,
  );
}
