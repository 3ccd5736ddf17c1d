/** An error of one step, told in the words of the job file. */
import { Refusal, type RefusalDetails, UsageError } from '../geometry/runtime/problems';
import { findOperation } from '../operations/list';
import { flagOf } from '../operations/options';
import { WorkerFailure } from '../workers/failure';
import { type Step, stepLabel } from './steps';

/** Its `file` is the job file and its `place` the step. The `code` is that of its `cause`. */
export class StepRefusal extends Refusal {
  constructor(
    /** The step's position, from 0. */
    readonly step: number,
    details: RefusalDetails,
    override readonly cause: Error,
  ) {
    super(details);
  }
}

/** Messages name options by their flags. */
export function inJobWords(message: string, { operation }: Step): string {
  const words = new Map<string, string>();
  for (const [name, { kind }] of Object.entries(findOperation(operation).options)) {
    words.set(flagOf(name), kind === 'flag' ? `"${name}": true` : `"${name}"`);
    words.set(flagOf(name).replace('--', '--no-'), `"${name}": false`);
  }
  return message.replace(/(?<![\w/-])--[a-z-]+(?!\.?\w)/g, (flag) => words.get(flag) ?? flag);
}

/** Any other error, such as a signal's reason, is returned as it is. */
export function stepFailure(error: unknown, file: string, step: Step, index: number): unknown {
  const place = stepLabel(step, index);
  if (error instanceof WorkerFailure)
    return new WorkerFailure(`${file}, ${place}: ${error.message}`, { cause: error.cause });
  if (error instanceof UsageError) {
    const reason = inJobWords(error.message, step);
    return new StepRefusal(index, { code: 'bad-step', file, place, reason, remedy: 'The job stopped here.' }, error);
  }
  if (!(error instanceof Refusal)) return error;
  const { details } = error;
  const where = [details.file, details.place].filter(Boolean).join(', ');
  const reason = `${where && `${where}: `}${inJobWords(details.reason, step)}`;
  return new StepRefusal(index, { ...details, file, place, reason, remedy: inJobWords(details.remedy, step) }, error);
}
