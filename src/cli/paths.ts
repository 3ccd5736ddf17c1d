/** What the command finds out about its files before any work starts. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { Companion } from '../formats/format';
import { isFoamFieldName } from '../formats/names';
import { fieldPlaceOf } from '../formats/solvers/foam/case-names';
import { listed } from '../formats/solvers/listed';
import { UsageError } from '../geometry/runtime/problems';
import type { Shape } from '../geometry/shapes/shape';
import { splitAlias } from '../operations/input-names';
import { parsePlacement } from '../operations/placement';
import { parseShapeInput } from '../operations/shapes';
import { KnownFiles } from '../workers/path-checks';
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
  const { alias, text } = splitAlias(word, named);
  const start = placementStart(text);
  // A shell completes a folder's name with a slash.
  const [name, placement] = [text.slice(0, start).replace(/(?<=[^\\/:])[\\/]+$/, ''), text.slice(start)];
  if (!name) throw new UsageError(`The input "${word}" names no file.`);
  parsePlacement(placement);
  return { name, placement, alias, ...(existsSync(name) ? undefined : parseShapeInput(text)) };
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

export function checkNotAnInput(output: string, inputs: string[]): void {
  const name = new KnownFiles(inputs).find(output);
  if (name === undefined) return;
  throw new UsageError(
    `Saving to ${output} would replace the input ${name}. Choose another name, or add --overwrite-input.`,
  );
}

/** The files of an existing case are not named on the command line, so replacing them must be asked for. */
export async function checkNothingInTheWay(output: string, companions?: Companion[]): Promise<void> {
  const files = await filesInTheWay(output, companions);
  if (files.length === 0) return;
  throw new UsageError(
    `Saving to ${output} would replace ${listed(files)}. Choose another folder, or add --overwrite-input.`,
  );
}
