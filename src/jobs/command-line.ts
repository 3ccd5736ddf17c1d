/** Steps as the command lines that do the same, to be run in the folder that their paths start from. */
import { posix } from 'node:path';
import { mayHoldCells, splitName } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import { aliasesOf, splitAlias } from '../operations/input-names';
import { findOperation } from '../operations/list';
import type { OptionSpec } from '../operations/operation';
import { checkedValue, type Declaration, flagOf, isCellMesh, rowPartsOf, rowsOf } from '../operations/options';
import { looksLikeShape } from '../operations/shapes';
import { joinedInput } from './input-text';
import { makeFolderLine, type Shell, shellLine } from './shell-words';
import { filesOf, filesWrittenBy, givenOptions, pathKey, type Step, type StepInput } from './steps';

export type { Shell } from './shell-words';

/** With "./" before a name that would be taken for an option, a shape or an alias. */
function plainPath(file: string, named = false): string {
  const isMistaken = file.startsWith('-') || looksLikeShape(file) || splitAlias(file, named).alias !== undefined;
  return isMistaken ? `./${file}` : file;
}

function inputWord(input: StepInput, named: boolean): string {
  if ('step' in input)
    throw new UsageError(`The result of "${input.step}" is in no file, so one command cannot use it.`);
  return joinedInput(input, 'shape' in input ? input.shape : plainPath(input.file, named));
}

function optionWords(name: string, spec: OptionSpec, given: unknown): string[] {
  const value = checkedValue(name, spec, given);
  if ('default' in spec && value === spec.default) return [];
  if (spec.kind === 'flag') return [value ? flagOf(name) : flagOf(name).replace('--', '--no-')];
  const parts = rowPartsOf(spec);
  return (parts ? rowsOf(value as number[], parts.length) : [value]).flatMap((row) => [flagOf(name), String(row)]);
}

/** The command insists on its leading expression. Left out, that is the union of all inputs. */
function leadingWords({ leadingOption }: Declaration, { options, inputs }: Step): string[] {
  return leadingOption ? [String(options?.[leadingOption] ?? aliasesOf(inputs).join(' | '))] : [];
}

function isOnCells({ operation, options }: Step): boolean {
  return options?.[findOperation(operation).cellMeshOption ?? ''] === true;
}

function wordsOf(step: Step): string[] {
  const operation = findOperation(step.operation);
  const { output, ascii, report } = step;
  const options = givenOptions(step).filter(
    ([name]) => name !== operation.leadingOption && name !== operation.cellMeshOption,
  );
  const inputs = step.inputs.map((input) => inputWord(input, operation.inputs.named ?? false));
  if (isOnCells(step)) inputs.splice(-1, 0, flagOf(operation.cellMeshOption as string));
  return [
    'exact-mesh',
    operation.name,
    ...leadingWords(operation, step),
    ...inputs,
    ...options.flatMap(([name, value]) => optionWords(name, operation.options[name], value)),
    ...(output === undefined ? [] : ['-o', plainPath(output)]),
    ...(output !== undefined && ascii ? ['--ascii'] : []),
    ...(report === undefined ? [] : ['--report', plainPath(report)]),
  ];
}

/** Throws a UsageError if an input is another step, or a name is one that the shell cannot pass on. */
export function commandLineOf(step: Step, shell: Shell): string {
  return shellLine(wordsOf(step), shell);
}

/** They hold doubles, polygons and parts. */
const SURFACE_CARRIERS = ['obj', 'vtp', 'vtk', 'vtu'];
/** This one also holds cells. */
const ANY_CARRIERS = ['vtu'];
const SET_CARRIERS = ['nefset'];

function takesSets({ operation }: Step): boolean {
  return findOperation(operation).inputs.exact === true;
}

/** The formats that lose nothing of what a later step gets of this one's result. */
function carrierEndings(step: Step, isSetTaken: boolean): string[] {
  const { saves, savesCells } = findOperation(step.operation);
  if (saves === 'set' && isSetTaken) return SET_CARRIERS;
  const takesCells =
    savesCells !== 'ifGiven' || step.inputs.some((input) => 'file' in input && mayHoldCells(input.file));
  const givesCells = (savesCells && takesCells) || isCellMesh(saves) || isOnCells(step);
  return givesCells ? ANY_CARRIERS : SURFACE_CARRIERS;
}

/** The file through which a step's result goes on: its own output if that has one of the endings, or else one with a free name. */
function carrierOf(step: Step, endings: string[], taken: Set<string>): string {
  if (step.output !== undefined && endings.includes(splitName(step.output).extension)) return step.output;
  for (let k = 1; ; k++) {
    const file = `${step.name ?? step.operation}.step${k > 1 ? k : ''}.${endings[0]}`;
    if (taken.has(file.toLowerCase())) continue;
    taken.add(file.toLowerCase());
    return file;
  }
}

/**
 * Lines that make the outputs' folders and run the steps. A result that a later step uses, or that the command insists
 * on saving, goes to NAME.step.obj, .vtu or .nefset.
 */
export function commandLinesOf(steps: readonly Step[], shell: Shell): string[] {
  const { reads, writes } = filesOf(steps);
  const taken = new Set([...reads, ...writes].map((file) => pathKey(file).toLowerCase()));
  const carriers = new Map<string, string>();
  const commands = steps.flatMap((given): Step[] => {
    const inputs = given.inputs.map((input): StepInput => {
      const file = 'step' in input ? carriers.get(`${input.step} ${takesSets(given)}`) : undefined;
      return file === undefined ? input : { file, placement: input.placement, alias: input.alias };
    });
    const step = { ...given, inputs };
    const users = steps.filter((user) => user.inputs.some((input) => 'step' in input && input.step === step.name));
    const needs = new Set(users.map(takesSets));
    if (step.output === undefined && findOperation(step.operation).needsOutput) needs.add(false);
    const files = new Map<string[], string>();
    for (const asSet of needs) {
      const endings = carrierEndings(step, asSet);
      if (!files.has(endings)) files.set(endings, carrierOf(step, endings, taken));
      carriers.set(`${step.name} ${asSet}`, files.get(endings) as string);
    }
    const further = [...files.values()].filter((file) => file !== step.output);
    const first = { ...step, output: step.output ?? further.shift() };
    return [first, ...further.map((output) => ({ ...step, output, ascii: false, report: undefined }))];
  });
  const folders = new Set(steps.flatMap(filesWrittenBy).map((file) => posix.dirname(pathKey(file))));
  return [
    ...[...folders]
      .filter((folder) => !/^[./]*$/.test(folder))
      .map((folder) => makeFolderLine(plainPath(folder), shell)),
    ...commands.map((step) => commandLineOf(step, shell)),
  ];
}
