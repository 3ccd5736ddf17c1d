/** What the command finds out about its files before any work starts. */
import { accessSync, type BigIntStats, constants, existsSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { isName } from '../geometry/csg/expression';
import { UsageError } from '../geometry/runtime/problems';
import { parsePlacement } from '../operations/placement';
import { fileRefusal } from '../workers/files';

export interface InputPath {
  /** The file's path. */
  name: string;
  placement?: string;
  alias?: string;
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

/** Splits `[ALIAS=]FILE[@PLACEMENT]`. Throws a UsageError for a placement that is not understood. */
export function parseInput(word: string, named: boolean): InputPath {
  const prefix = word.slice(0, Math.max(0, word.indexOf('=')));
  const alias = named && isName(prefix) ? prefix : undefined;
  const text = alias ? word.slice(alias.length + 1) : word;
  const start = placementStart(text);
  const [name, placement] = [text.slice(0, start), text.slice(start)];
  if (!name) throw new UsageError(`The input "${word}" names no file.`);
  parsePlacement(placement);
  return { name, placement, alias };
}

function statOf(path: string): BigIntStats | undefined {
  return existsSync(path) ? statSync(path, { bigint: true }) : undefined;
}

export function checkWritable(output: string): void {
  const existing = statOf(output);
  if (existing?.isDirectory()) throw fileRefusal('write', output, { code: 'EISDIR' });
  try {
    // The separator makes the check fail if the folder is in fact a file.
    accessSync(existing ? output : dirname(output) + sep, constants.W_OK);
  } catch (error) {
    throw fileRefusal('write', output, error);
  }
}

/** Files are compared by identity, which sees through links and through names that differ only in case. */
export function checkNotAnInput(output: string, inputs: InputPath[]): void {
  const existing = statOf(output);
  if (!existing) return;
  for (const { name } of inputs) {
    const input = statOf(name);
    if (input?.dev !== existing.dev || input.ino !== existing.ino) continue;
    throw new UsageError(
      `Saving to ${output} would replace the input ${name}. Choose another name, or add --overwrite-input.`,
    );
  }
}
