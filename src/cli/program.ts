/** Builds the command's parser and help from the operations' declarations. */
import { Command } from 'commander';
import { UsageError } from '../geometry/runtime/problems';
import type { OptionSpec } from '../operations/operation';
import { checkedValue, type Declaration, flagOf, parseNumbers } from '../operations/options';
import { printable } from '../operations/report-file';
import { SHAPE_FORMS } from '../operations/shapes';
import { type Flag, GENERAL_FLAGS, outputFlags, ownFlags, RUN, usageOf } from './flags';
import { checkInputWords, unknownOperation } from './mistakes';

/** A parsed command line. */
export interface Call {
  operation: Declaration;
  /** As typed: each may have an alias before it and a placement after it. */
  inputs: string[];
  options: Record<string, unknown>;
  output?: string;
  ascii?: boolean;
  overwriteInput?: boolean;
  json?: boolean;
  /** The file to save the report in. */
  report?: string;
  threads?: number;
  statistics?: boolean;
}

/** A parsed `exact-mesh run`. */
export interface RunCall extends Pick<Call, 'json' | 'threads' | 'statistics'> {
  file: string;
  replaceCase?: boolean;
}

const NAME = 'exact-mesh';

const PLACEMENT_HELP = `
An input is a file, the folder of an OpenFOAM case, or a shape:
${Object.values(SHAPE_FORMS)
  .map(({ form }) => `  ${form}`)
  .join('\n')}
It can be scaled, turned and moved by suffixes, applied left to right:
  part.stl@scale=0.001@rotate=0,0,1,90@move=1,0,0`;

const JOB_HELP = `
A job file lists steps. Paths start from its folder, and a name stands for the
result of an earlier step:
  {"version": 1, "steps": [
    {"name": "cut", "operation": "subtract", "inputs": ["a.stl", "b.stl"]},
    {"operation": "fractions", "inputs": ["cut@scale=0.001"],
     "options": {"cells": [8, 8, 8]}, "output": "out/cut.vti"}
  ]}`;

const GENERAL_HELP = `
Run "${NAME} OPERATION --help" for an operation's options and examples.
Exit status: 0 done, 1 input refused, 2 wrong usage.`;

/** Text that is no number is passed on, for the check to complain about. */
function valueFrom(typed: unknown, { kind }: OptionSpec): unknown {
  if (kind !== 'number' && kind !== 'numbers') return typed;
  const numbers = parseNumbers(String(typed));
  return (kind === 'number' && numbers?.length === 1 ? numbers[0] : numbers) ?? typed;
}

function joiner(separator: string): (typed: string, before?: string) => string {
  return (typed, before) => (before === undefined ? typed : before + separator + typed);
}

function threadsOf({ threads }: Record<string, unknown>): number | undefined {
  return threads === undefined ? undefined : Number(threads);
}

function callOf(operation: Declaration, words: string[], flags: Record<string, unknown>): Call {
  const { name, leadingOption, cellMeshOption } = operation;
  const inputs = words.slice(leadingOption ? 1 : 0);
  checkInputWords(operation, inputs, flags.output !== undefined);
  if (/^--[a-z-]+$/.test(String(flags.output))) throw new UsageError(`-o needs a file's name before ${flags.output}.`);
  if (operation.needsOutput && flags.output === undefined) {
    throw new UsageError(`${name} needs a file to write. Name it with -o FILE.`);
  }
  const options: Record<string, unknown> = {};
  for (const [option, spec] of Object.entries(operation.options)) {
    const typed = option === leadingOption ? words[0] : flags[option];
    if (typed === undefined) continue;
    if (option === cellMeshOption) inputs.push(String(typed));
    options[option] = option === cellMeshOption || checkedValue(flagOf(option), spec, valueFrom(typed, spec));
  }
  return { ...flags, operation, inputs, options, threads: threadsOf(flags) };
}

function runCallOf(words: string[], flags: Record<string, unknown>): RunCall {
  if (words.length !== 1) throw new UsageError(`run takes one job file, NAME.mesh.json, but got ${words.length}.`);
  return { ...flags, file: words[0], threads: threadsOf(flags) };
}

function examplesHelp(examples: readonly string[], after: string): string {
  return ['', 'Examples:', ...examples.map((example) => `  ${NAME} ${example}`), after].join('\n');
}

/** It throws, and never exits: a CommanderError after printing help or a complaint, or whatever `execute` throws. */
export function programOf(
  operations: readonly Declaration[],
  version: string,
  execute: (call: Call) => Promise<void>,
  executeRun: (call: RunCall) => Promise<void>,
): Command {
  const program = new Command(NAME)
    .description('Exact Booleans, kernels and volume fractions of meshes.')
    .usage('OPERATION INPUT... [options]')
    .version(version, '-V, --version', 'Print the version.')
    .helpOption('-h, --help', 'Print this help.')
    .commandsGroup('Operations:')
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .showHelpAfterError(`The operation comes first. Run "${NAME} --help" for the list.`)
    .exitOverride()
    .addHelpText(
      'after',
      examplesHelp(
        [...operations, RUN].flatMap(({ examples }) => examples.slice(0, 1)),
        PLACEMENT_HELP,
      ),
    )
    .addHelpText('after', GENERAL_HELP);

  const add = (name: string, summary: string, usage: string, flags: Flag[], after: string): Command => {
    const command = program
      .command(name)
      .description(summary)
      .usage(usage)
      .argument('[inputs...]')
      .showHelpAfterError(`Run "${NAME} ${name} --help" for its options.`)
      .addHelpText('after', after);
    for (const { syntax, help, joinedBy } of flags) {
      if (joinedBy) command.option(syntax, help, joiner(joinedBy));
      else command.option(syntax, help);
    }
    return command;
  };
  for (const operation of operations) {
    const flags = [...ownFlags(operation), ...outputFlags(operation), ...GENERAL_FLAGS];
    const after = examplesHelp(operation.examples, PLACEMENT_HELP);
    const command = add(operation.name, operation.summary, usageOf(operation), flags, after);
    command.action((words, given) => execute(callOf(operation, words, given)));
  }
  const run = add(
    'run',
    RUN.summary,
    RUN.usage,
    [...RUN.ownFlags, ...RUN.generalFlags],
    examplesHelp(RUN.examples, JOB_HELP),
  );
  run.action((words, given) => executeRun(runCallOf(words, given)));
  const unknown = (word: string): never => {
    throw unknownOperation(
      word,
      program.commands.map((command) => command.name()),
    );
  };
  program
    .command('help [OPERATION]')
    .description('Print the help of an operation.')
    .action((name?: string) =>
      (name === undefined
        ? program
        : (program.commands.find((command) => command.name() === name) ?? unknown(name))
      ).help(),
    );
  return program.on('command:*', ([word]) => unknown(word));
}
