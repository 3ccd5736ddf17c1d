import * as vscode from 'vscode';
import type { Feature } from '../formats/losses';
import { mayHoldCells, type OutputKind } from '../formats/names';
import { aliasesOf, distinctNames } from '../operations/input-names';
import type { JobResult } from '../operations/job';
import type { Operation } from '../operations/operation';
import { checkedOptions, savedKind } from '../operations/options';
import { view } from '../operations/view';
import { revisionOf } from './git';
import type { Placement } from './protocol';

/** A file, the text of a shape such as "sphere:0,0,0,1", or the result of another call. */
export type Source = vscode.Uri | string | Call;

export interface Operand {
  source: Source;
  placement: Placement;
  /** A job file's placement that the panel's three fields cannot express. It is applied before them. */
  prePlacement?: string;
  /** What an expression calls it, if not the letter of its position. */
  alias?: string;
}

export const PLACEMENT_ORDER = ['scale', 'rotate', 'move'] as const;

export function placementText({ placement, prePlacement = '' }: Operand): string {
  return (
    prePlacement + PLACEMENT_ORDER.map((step) => (step in placement ? `@${step}=${placement[step]}` : '')).join('')
  );
}

export function isFile(source: Source): source is vscode.Uri {
  return source instanceof vscode.Uri;
}

/** A file's name keeps its ending, which hints at the format. */
function pathOf(source: Source): string {
  if (typeof source === 'string') return source;
  if (!isFile(source)) return source.name ?? `${source.operation.title} result`;
  const revision = revisionOf(source);
  return revision ? source.path.replace(/[^/]*$/, (name) => `${revision}:${name}`) : source.path;
}

export function namesOf(sources: Source[]): string[] {
  return distinctNames(sources.map((source) => ({ name: pathOf(source) })));
}

/** What a panel asks for: an operation, its operands and its options, as the user has set them so far. */
export class Call {
  /** What the latest run found out about its inputs. */
  shown?: Pick<JobResult, 'saves' | 'filesRead'> & { content: Feature };

  constructor(
    public operation: Operation,
    readonly operands: Operand[],
    /** Null, like absence, stands for the default. */
    readonly options: Record<string, unknown> = {},
    /** That of its step in a job file. */
    readonly name?: string,
  ) {}

  static on(operation: Operation, sources: Source[]): Call {
    return new Call(
      operation,
      sources.map((source) => ({ source, placement: {} })),
    );
  }

  get onlyViews(): boolean {
    return this.operation.name === view.name;
  }

  /** The kinds of file that the result can be saved as. Whether it is a cell mesh is known only once there is one. */
  get savedKinds(): OutputKind[] {
    const kind = savedKind(this.operation, this.options);
    if (!kind) return [];
    const found = this.shown?.saves ?? [];
    return found.includes(kind) || (this.operation.savesCells && found.includes('cells')) ? found : [kind];
  }

  /** As far as can be told before it has run. */
  get maySaveCells(): boolean {
    const { savesCells, saves } = this.operation;
    if (savesCells !== 'ifGiven') return Boolean(savesCells);
    return (
      this.files.some(({ path }) => mayHoldCells(path)) || this.chain.some(({ operation }) => operation.saves !== saves)
    );
  }

  /** Until a run has told, files that may hold cells are taken to. */
  get givesCells(): boolean {
    return this.maySaveCells && (this.shown?.saves?.includes('cells') ?? true);
  }

  /** Its result can be an operand. */
  get givesMesh(): boolean {
    return this.savedKinds.some((kind) =>
      ['surface', 'set', 'contacts', 'cells', 'cutCells', 'mappedCells', 'filledCells'].includes(kind),
    );
  }

  get sources(): Source[] {
    return this.operands.map((operand) => operand.source);
  }

  /** The calls that it builds on, each once and after its own, and last this one. */
  get chain(): Call[] {
    const calls = new Set<Call>();
    const visit = (call: Call): void => {
      if (calls.has(call)) return;
      for (const source of call.sources) if (source instanceof Call) visit(source);
      calls.add(call);
    };
    visit(this);
    return [...calls];
  }

  /** The files of the whole chain. */
  get files(): vscode.Uri[] {
    return this.chain.flatMap((call) => call.sources.filter(isFile));
  }

  /** Those, and the files that were read beside them. */
  get allFiles(): vscode.Uri[] {
    const beside = this.chain.flatMap(({ shown }) => shown?.filesRead ?? []);
    return [...this.files, ...beside.map((path) => vscode.Uri.file(path))];
  }

  get names(): string[] {
    return namesOf(this.sources);
  }

  get title(): string {
    const { names } = this;
    const listed = names.length > 2 ? `${names[0]} and ${names.length - 1} more` : names.join(', ');
    return this.onlyViews ? listed : [this.operation.title, listed].filter(Boolean).join(': ');
  }

  /** Throws the UsageError for a mistake in its expression, for which no file need be read. */
  checkExpression(): void {
    const { operation, options, operands } = this;
    if (operation.leadingOption) operation.check?.(checkedOptions(operation, options), aliasesOf(operands));
  }

  noteResult({ saves, filesRead, scene }: JobResult): void {
    // Only a conversion passes on lines or bare points. Any other result is a solid, however little is left of it.
    const kind = this.operation.savesCells ? scene?.layers.at(0)?.kind : undefined;
    this.shown = { saves, filesRead, content: kind === 'lines' || kind === 'points' ? kind : 'faces' };
  }

  /** Keeps the options that the new operation has too. */
  setOperation(operation: Operation): void {
    this.operation = operation;
    for (const name of Object.keys(this.options)) if (!(name in operation.options)) delete this.options[name];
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

  /** Makes an operand the cell mesh that the operation works on. */
  workOn(operand: number): void {
    this.operands.push(...this.operands.splice(operand, 1));
    this.options[this.operation.cellMeshOption as string] = true;
  }

  add(source: Source): void {
    const taken = this.operands.flatMap(({ alias }) => alias ?? []);
    const letters = aliasesOf([...this.operands, source].map(() => ({})));
    const alias = taken.length > 0 ? letters.find((each) => !taken.includes(each)) : undefined;
    this.operands.push({ source, placement: {}, alias });
  }

  /** Exchanges an operand with the one after it. The names in an expression stay in their places. */
  swap(index: number): void {
    const [first, second] = this.operands.slice(index);
    [first.alias, second.alias] = [second.alias, first.alias];
    this.operands.splice(index, 2, second, first);
  }
}
