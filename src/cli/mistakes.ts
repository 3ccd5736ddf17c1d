/** What to say about the slips that newcomers make on a command line. */
import { existsSync } from 'node:fs';
import { isMeshName } from '../formats/names';
import { Refusal, UsageError } from '../geometry/runtime/problems';
import { isJobFileName } from '../operations/job-name';
import { checkInputCount, type Declaration } from '../operations/options';
import { nearestOperation } from '../operations/suggest';
import { checkReadable } from '../workers/path-checks';
import { usageOf } from './flags';

const OUTPUT_HINT = 'To save the result, put -o before its name.';

export function unknownOperation(word: string, names: readonly string[]): UsageError {
  if (isJobFileName(word)) return new UsageError(`To run a job file, write "exact-mesh run ${word}".`);
  if (isMeshName(word)) return new UsageError(`The operation comes first, as in "exact-mesh inspect ${word}".`);
  const guess = nearestOperation(word, names);
  const offer = guess ? `Did you mean ${guess}?` : `The operations are ${names.join(', ')}.`;
  return new UsageError(`There is no operation "${word}". ${offer}`);
}

/** Throws a UsageError that shows the right form. `hasOutput` tells whether -o was given. */
export function checkInputWords(operation: Declaration, words: readonly string[], hasOutput: boolean): void {
  const stray = words.find((word) => /^[+-]?\d[\d.]*,?$/.test(word) && !existsSync(word));
  if (stray) throw new UsageError(`"${stray}" stands alone. Join a list of numbers by commas, without spaces: 8,8,4.`);
  try {
    checkInputCount(operation, words.length);
  } catch (error) {
    const hint = words.length === operation.inputs.max + 1 && operation.saves && !hasOutput ? `${OUTPUT_HINT} ` : '';
    throw new UsageError(
      `${(error as Error).message} ${hint}Usage: exact-mesh ${operation.name} ${usageOf(operation)}`,
    );
  }
}

/** Throws if the file is not there or is no mesh by its name. `mayBeOutput` tells that -o may have been forgotten. */
export function checkInputFile(path: string, mayBeOutput: boolean): void {
  if (isJobFileName(path)) throw new UsageError(`${path} is a job file. Run it with "exact-mesh run ${path}".`);
  try {
    checkReadable(path);
  } catch (error) {
    if (!(error instanceof Refusal) || !mayBeOutput || existsSync(path)) throw error;
    throw new Refusal({ ...error.details, remedy: `${error.details.remedy} ${OUTPUT_HINT}` });
  }
}
