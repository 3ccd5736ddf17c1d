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

/** An OpenFOAM case is named by its folder or by a marker in it. */
function inputKey(file: string): string {
  return pathKey(isMarker(file) ? posix.dirname(file) : file);
}

/** A case changes with each mesh or field that is saved into it. */
function inputsChangedBy(output: string): string[] {
  return isFoamFieldName(output) ? [pathKey(output), pathKey(posix.join(output, '../..'))] : [inputKey(output)];
}

/** For each input of each step, the last step before that makes it, or −1. */
export function makersOf(steps: readonly Step[]): number[][] {
  const byName = new Map<string | undefined, number>();
  const byFile = new Map<string, number>();
  const makerOf = (input: StepInput): number | undefined =>
    'step' in input ? byName.get(input.step) : 'file' in input ? byFile.get(inputKey(input.file)) : undefined;
  return steps.map(({ name, inputs, output }, index) => {
    const makers = inputs.map((input) => makerOf(input) ?? -1);
    byName.set(name, index);
    if (output !== undefined) for (const key of inputsChangedBy(output)) byFile.set(key, index);
    return makers;
  });
}

/** The steps that must run before this one, in order. */
export function stepsNeededBy(steps: readonly Step[], index: number): number[] {
  const makers = makersOf(steps);
  const needed = new Set([index]);
  // A set's iterator also visits what is added meanwhile.
  for (const user of needed) for (const maker of makers[user]) if (maker >= 0) needed.add(maker);
  return [...needed].sort((a, b) => a - b).slice(0, -1);
}

/** For each step, the files that it reads and no earlier step writes. */
export function givenFilesOf(steps: readonly Step[]): string[][] {
  const makers = makersOf(steps);
  return steps.map(({ inputs }, i) =>
    inputs.flatMap((input, k) => ('file' in input && makers[i][k] < 0 ? input.file : [])),
  );
}

/**
 * The paths as the job file has them. A file that an earlier step writes is not among the `reads`. With `index`, only
 * for that step and those that it needs.
 */
export function filesOf(steps: readonly Step[], index?: number): { reads: string[]; writes: string[] } {
  const chosen = index === undefined ? [...steps.keys()] : [...stepsNeededBy(steps, index), index];
  const given = givenFilesOf(steps);
  return {
    reads: [...new Set(chosen.flatMap((i) => given[i]))],
    writes: chosen.flatMap((i) => filesWrittenBy(steps[i])),
  };
}

/** Without those that are null or undefined, which stand for the default. */
export function givenOptions({ options = {} }: Step): [string, unknown][] {
  return Object.entries(options).filter(([, value]) => value !== undefined && value !== null);
}
