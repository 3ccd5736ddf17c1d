import * as vscode from 'vscode';
import type { Feature } from '../formats/losses';
import { type OutputKind, splitName } from '../formats/names';
import { aliasesOf, distinctNames } from '../operations/input-names';
import type { Job, JobInput, JobResult } from '../operations/job';
import { findOperation, operations } from '../operations/list';
import type { Operation } from '../operations/operation';
import { flagOf, savedKind } from '../operations/options';
import { parseShapeInput } from '../operations/shapes';
import { view } from '../operations/view';
import { readFile } from './files';
import type { Source } from './operands';
import type { Action, Placement, Report, Setup } from './protocol';

const PLACEMENT_ORDER = ['scale', 'rotate', 'move'] as const;

const SAVE: Action = { label: 'Save…', request: { type: 'save' } };
const SAVE_REPORT: Action = { ...SAVE, label: 'Save Report…' };

/** A button that starts another operation on an operand. */
export function startAction(operation: string, operand = 0): Action {
  return { label: findOperation(operation).title, request: { type: 'start', operation, operand } };
}

function placementText(placement: Placement): string {
  return PLACEMENT_ORDER.map((step) => (step in placement ? `@${step}=${placement[step]}` : '')).join('');
}

/** What a panel asks for: an operation, its operands and its options, as the user has set them so far. */
export class Call {
  /** Null, like absence, stands for the default. */
  readonly options: Record<string, unknown> = {};
  readonly operands: { source: Source; placement: Placement }[];
  /** What the latest run found out about its inputs. */
  shown?: Pick<JobResult, 'saves' | 'filesRead'> & { content: Feature };

  constructor(
    public operation: Operation,
    sources: Source[],
  ) {
    this.operands = sources.map((source) => ({ source, placement: {} }));
  }

  get onlyViews(): boolean {
    return this.operation.name === view.name;
  }

  /** The kinds of file that the result can be saved as. Whether it is a cell mesh is known only once there is one. */
  get savedKinds(): OutputKind[] {
    const kind = savedKind(this.operation, this.options);
    if (!kind) return [];
    return this.shown?.saves?.includes(kind) ? this.shown.saves : [kind];
  }

  get sources(): Source[] {
    return this.operands.map((operand) => operand.source);
  }

  get files(): vscode.Uri[] {
    return this.sources.filter((source) => typeof source !== 'string');
  }

  get names(): string[] {
    return distinctNames(this.sources.map((source) => ({ name: typeof source === 'string' ? source : source.path })));
  }

  get title(): string {
    const [first, ...others] = this.names;
    if (this.onlyViews) return `Opening ${first}`;
    return `${this.operation.title}: ${others.length > 1 ? `${first} and ${others.length} more` : this.names.join(', ')}`;
  }

  noteResult({ saves, filesRead, scene }: JobResult): void {
    // Only a conversion passes on lines or bare points. Any other result is a solid, however little is left of it.
    const kind = this.operation.savesCells ? scene?.layers.at(0)?.kind : undefined;
    this.shown = { saves, filesRead, content: kind === 'lines' || kind === 'points' ? kind : 'faces' };
  }

  /** Returns whether another option had to be cleared for it. */
  setOption(name: string, value: unknown): boolean {
    const specs = this.operation.options;
    this.options[name] = value;
    if (value === null) return false;
    const rivals = Object.keys(specs).filter(
      (other) => (specs[other].insteadOf === name || specs[name].insteadOf === other) && this.options[other] != null,
    );
    for (const rival of rivals) this.options[rival] = null;
    return rivals.length > 0;
  }

  /** Exchanges an operand with the one after it. */
  swap(index: number): void {
    this.operands.splice(index, 0, ...this.operands.splice(index + 1, 1));
  }

  setup(): Setup {
    const { name, title, summary, family, options: specs, saves, inputs, leadingOption } = this.operation;
    const { names, onlyViews } = this;
    const aliases = inputs.named ? aliasesOf(names.map(() => ({}))) : [];
    const operands = this.operands.map(({ source, placement }, i) => ({
      name: names[i],
      path: typeof source === 'string' ? source : vscode.workspace.asRelativePath(source),
      isShape: typeof source === 'string',
      alias: aliases[i],
      placement,
    }));
    const relatives = operations.filter((other) => family && other.family === family);
    return {
      operation: name,
      title: onlyViews ? names[0] : title,
      summary,
      family: relatives.map((other) => ({ name: other.name, title: other.title })),
      specs,
      options: this.options,
      leadingOption,
      operands: onlyViews ? [] : operands,
      operandCount: { least: inputs.min, most: Number.isFinite(inputs.max) ? inputs.max : null },
      upAxis: ['gltf', 'glb'].includes(splitName(names[0]).extension) ? 'y' : undefined,
      action: onlyViews ? startAction('inspect') : saves ? SAVE : SAVE_REPORT,
    };
  }

  /** The job for the settings of this moment, with the files as they are now. Rejects with a Refusal. */
  async job(): Promise<Job> {
    const { names, sources } = this;
    const placements = this.operands.map((operand) => placementText(operand.placement));
    const job: Job = { operation: this.operation.name, inputs: [], options: { ...this.options } };
    for (const [i, file] of sources.entries()) {
      if (typeof file === 'string') {
        job.inputs.push({ ...(parseShapeInput(file) as JobInput), placement: placements[i] });
        continue;
      }
      // A file that is used twice keeps its ending, which hints at the format.
      const first = sources.findIndex((other) => other.toString() === file.toString());
      const path = file.scheme === 'file' ? file.fsPath : undefined;
      job.inputs.push({ name: names[first], placement: placements[i], path, bytes: await readFile(file) });
    }
    return job;
  }

  /** A report field with an option's name gives the value that the option had. */
  reportOf({ report, rows }: JobResult): Report {
    const chosen = Object.fromEntries(Object.keys(this.operation.options).map((name) => [name, report[name]]));
    const warnings = report.warnings.map((warning) => ({ ...warning, message: this.inPanelWords(warning.message) }));
    const time = report.seconds < 1 ? `${Math.ceil(1000 * report.seconds)} ms` : `${report.seconds.toFixed(1)} s`;
    const next = this.operation.followUp?.(report);
    return {
      rows: this.onlyViews ? rows : [...rows, { label: 'Time', value: time }],
      warnings,
      chosen,
      followUp: next === undefined ? undefined : startAction(next),
    };
  }

  /** Messages name options by their flags, and the panel by their labels. */
  inPanelWords(message: string): string {
    const labels = new Map(Object.entries(this.operation.options).map(([name, { label }]) => [flagOf(name), label]));
    return message.replace(/(?<!\w)--[a-z-]+/g, (flag) => (labels.has(flag) ? `“${labels.get(flag)}”` : flag));
  }
}
