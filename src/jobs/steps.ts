/** What a job file holds, and how its steps depend on each other. */
import { posix } from 'node:path';
import { isFoamFieldName, splitName } from '../formats/names';

export { JOB_ENDING } from '../operations/job-name';

export const JOB_VERSION = 1;

/** A `file` is relative to the job file's folder, and a `shape` is written as in "sphere:0,0,0,1". */
export type StepInput = ({ file: string } | { shape: string } | { step: string }) & {
  /** Such as "@scale=0.001@move=1,0,0". */
  placement?: string;
  /** What an expression calls it. */
  alias?: string;
};

export interface Step {
  name?: string;
  operation: string;
  inputs: StepInput[];
  /** Named as in the library. */
  options?: Record<string, unknown>;
  output?: string;
  ascii?: boolean;
  /** The file to save the report in. */
  report?: string;
}

export interface JobFile {
  version: typeof JOB_VERSION;
  steps: Step[];
}

/** With no dot, slash, colon, "@" or "=", so that it is never also a file's name with an ending, or a shape. */
const STEP_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_-]*$/u;

export function isStepName(text: string): boolean {
  return STEP_NAME.test(text);
}

/** Such as `step 2 "drilled"`, or `step 2 (subtract)` without a name. */
export function stepLabel({ name, operation }: Pick<Step, 'name' | 'operation'>, index: number): string {
  return `step ${index + 1} ${name === undefined ? `(${operation})` : `"${name}"`}`;
}

/** The same for all ways to spell a path, as far as can be told without a disk. */
export function pathKey(file: string): string {
  return posix.normalize(file).replace(/(?<=.)\/$/, '');
}

export function filesWrittenBy({ output, report }: Step): string[] {
  return [output, report].filter((file) => file !== undefined);
}

const isMarker = (file: string): boolean => splitName(file).extension === 'foam';

/** An OpenFOAM case, named by its folder or its marker, changes with each mesh or field that is saved into it. */
function changes(output: string, file: string): boolean {
  if (pathKey(output) === pathKey(file)) return true;
  if (!isMarker(output) && !isFoamFieldName(output)) return false;
  const folder = pathKey(isMarker(file) ? posix.dirname(file) : file);
  return pathKey(posix.join(output, isMarker(output) ? '..' : '../..')) === folder;
}

/** The last step before `index` that makes this input, or −1. */
export function makerOf(steps: readonly Step[], index: number, input: StepInput): number {
  if ('shape' in input) return -1;
  const makes = ({ name, output }: Step): boolean => {
    if ('step' in input) return name === input.step;
    return output !== undefined && changes(output, input.file);
  };
  return steps.slice(0, index).findLastIndex(makes);
}

/** The steps that must run before this one, in order. */
export function stepsNeededBy(steps: readonly Step[], index: number): number[] {
  const needed = new Set([index]);
  // A set's iterator also visits what is added meanwhile.
  for (const user of needed) {
    for (const input of steps[user].inputs) {
      const maker = makerOf(steps, user, input);
      if (maker >= 0) needed.add(maker);
    }
  }
  return [...needed].sort((a, b) => a - b).slice(0, -1);
}

/**
 * The paths as the job file has them. A file that an earlier step writes is not among the `reads`. With `index`, only
 * for that step and those that it needs.
 */
export function filesOf(steps: readonly Step[], index?: number): { reads: string[]; writes: string[] } {
  const chosen = index === undefined ? [...steps.keys()] : [...stepsNeededBy(steps, index), index];
  const reads = chosen.flatMap((i) =>
    steps[i].inputs.flatMap((input) => ('file' in input && makerOf(steps, i, input) < 0 ? input.file : [])),
  );
  return { reads: [...new Set(reads)], writes: chosen.flatMap((i) => filesWrittenBy(steps[i])) };
}

/** Without those that are null or undefined, which stand for the default. */
export function givenOptions({ options = {} }: Step): [string, unknown][] {
  return Object.entries(options).filter(([, value]) => value !== undefined && value !== null);
}
