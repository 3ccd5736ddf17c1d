/** Writes a job file as a person would. */
import { findOperation } from '../operations/list';
import { inputText, sourceOf } from './input-text';
import { givenOptions, JOB_VERSION, type Step, type StepInput } from './steps';

const WIDTH = 100;
const INDENT = '  ';

/** JSON.stringify would lose the sign of −0. */
function scalar(value: unknown): string {
  return Object.is(value, -0) ? '-0' : JSON.stringify(value);
}

function membersOf(value: object): [label: string, member: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item]);
  return Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[`${scalar(key)}: `, item]]));
}

function oneLine(value: unknown): string {
  if (typeof value !== 'object' || value === null) return scalar(value);
  const members = membersOf(value).map(([label, member]) => label + oneLine(member));
  return Array.isArray(value) ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
}

/** The job, its list and its steps always have a line for each member. Within a step, what fits stays on one line. */
function laidOut(value: unknown, depth: number, label = ''): string {
  const margin = INDENT.repeat(depth);
  const line = margin + label + oneLine(value);
  if (typeof value !== 'object' || value === null || (depth > 2 && line.length < WIDTH)) return line;
  const members = membersOf(value).map(([inner, member]) => laidOut(member, depth + 1, inner));
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${margin}${label}${open}\n${members.join(',\n')}\n${margin}${close}`;
}

function inputValue(input: StepInput, named: boolean): unknown {
  const [kind, source] = sourceOf(input);
  return inputText(input, named) ?? { [kind]: source, placement: input.placement || undefined, alias: input.alias };
}

function stepValue(step: Step): object {
  const { name, operation, output, ascii, report } = step;
  const inputs = step.inputs.map((input) => inputValue(input, findOperation(operation).inputs.named ?? false));
  const given = givenOptions(step);
  const options = given.length > 0 ? Object.fromEntries(given) : undefined;
  return { name, operation, inputs, options, output, ascii, report };
}

/** An input is written as text where that cannot be mistaken. Options that are null are left out. */
export function jobFileText(steps: readonly Step[]): string {
  return `${laidOut({ version: JOB_VERSION, steps: steps.map(stepValue) }, 0)}\n`;
}
