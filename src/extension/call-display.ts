/** A call and its result, in the terms of the page. */
import * as vscode from 'vscode';
import { isSetName, splitName } from '../formats/names';
import { aliasesOf } from '../operations/input-names';
import type { JobResult } from '../operations/job';
import { findOperation, operations } from '../operations/list';
import { flagOf } from '../operations/options';
import { type Call, isFile, type Source } from './call';
import type { Action, Report, Setup } from './protocol';

const SAVE: Action = { label: 'Save…', request: { type: 'save' } };
const SAVE_REPORT: Action = { ...SAVE, label: 'Save Report…' };
const CHAIN: Action = { label: 'Use In…', request: { type: 'chain' } };
const EXPORTS: Action[] = [
  { label: 'Copy as Command Line', request: { type: 'copyCommandLine' } },
  { label: 'Save as Job File', request: { type: 'saveJob' } },
];

/** A button that starts another operation on an operand. */
export function startAction(operation: string, operand = 0): Action {
  return { label: findOperation(operation).title, request: { type: 'start', operation, operand } };
}

function describeSource(source: Source): string {
  if (typeof source === 'string') return source;
  return isFile(source) ? vscode.workspace.asRelativePath(source) : source.title;
}

function mainAction({ onlyViews, operands, operation, files }: Call): Action | undefined {
  if (onlyViews && operands.length > 1) return undefined;
  if (onlyViews) return startAction(files.some(({ path }) => isSetName(path)) ? 'set' : 'inspect');
  return operation.saves ? SAVE : SAVE_REPORT;
}

function specsOnOffer({ operation, options, maySaveCells, givesCells }: Call): Setup['specs'] {
  const forCells = maySaveCells ? undefined : operation.cellOptions;
  const forOthers = givesCells ? operation.surfaceOptions : forCells;
  const hidden = options[operation.cellMeshOption ?? ''] === true ? operation.gridOptions : forOthers;
  return Object.fromEntries(
    Object.entries(operation.options).filter(([name]) => !hidden?.includes(name) || options[name] != null),
  );
}

export function setupOf(call: Call): Setup {
  const { name, title, summary, family, inputs, leadingOption } = call.operation;
  const { names, onlyViews } = call;
  // A fixed number of operands have a role each, as in "OLD NEW".
  const roles =
    inputs.min > 1 && inputs.min === inputs.max
      ? inputs.usage
          .toLowerCase()
          .split(' ')
          .map((word) => word.replaceAll('_', ' '))
      : [];
  const aliases = inputs.named ? aliasesOf(call.operands) : roles;
  const operands = call.operands.map(({ source, placement, prePlacement = '' }, i) => ({
    name: names[i] + prePlacement,
    path: describeSource(source) + prePlacement,
    isShape: typeof source === 'string',
    alias: aliases[i],
    placement,
  }));
  const relatives = operations.filter((other) => family && other.family === family);
  return {
    operation: name,
    title: onlyViews ? call.title : title,
    summary,
    family: relatives.map((other) => ({ name: other.name, title: other.title })),
    specs: specsOnOffer(call),
    options: call.options,
    leadingOption,
    operands: onlyViews ? [] : operands,
    operandCount: { least: inputs.min, most: Number.isFinite(inputs.max) ? inputs.max : null },
    upAxis: ['gltf', 'glb'].includes(splitName(call.files.at(0)?.path ?? '').extension) ? 'y' : undefined,
    action: mainAction(call),
  };
}

/** A report field with an option's name gives the value that the option had. */
export function reportOf(call: Call, result: Pick<JobResult, 'report' | 'rows' | 'defects'>): Report {
  const { report, defects } = result;
  // The page has a list for those.
  const rows = result.rows.filter(
    ({ label, isCharted }) => !isCharted && !defects?.some(({ title }) => title === label),
  );
  const chosen = Object.fromEntries(
    Object.entries(call.operation.options).map(([name, { reportedAs = name }]) => [name, report[reportedAs]]),
  );
  const warnings = report.warnings.map((warning) => ({ ...warning, message: inPanelWords(call, warning.message) }));
  const time = report.seconds < 1 ? `${Math.ceil(1000 * report.seconds)} ms` : `${report.seconds.toFixed(1)} s`;
  const next = call.operation.followUp?.(report);
  return {
    rows: call.onlyViews ? rows : [...rows, { label: 'Time', value: time }],
    warnings,
    chosen,
    followUp: next === undefined ? undefined : startAction(next),
    uses: call.onlyViews ? [] : [...(call.givesMesh ? [CHAIN] : []), ...EXPORTS],
  };
}

/** Messages name options by their flags, and the panel by their labels. */
export function inPanelWords({ operation }: Call, message: string): string {
  const labels = new Map(Object.entries(operation.options).map(([name, { label }]) => [flagOf(name), label]));
  return message.replace(/(?<!\w)--[a-z-]+/g, (flag) => (labels.has(flag) ? `“${labels.get(flag)}”` : flag));
}
