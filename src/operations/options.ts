/** Checks a call against an operation's declaration. */
import { type OutputKind, outputFormats, splitName } from '../formats/names';
import { counted, UsageError } from '../geometry/runtime/problems';
import { isNumberList } from './mesh-arrays';
import type { Operation, OptionSpec } from './operation';

type Without<Spec, Keys extends string> = Spec extends unknown ? Omit<Spec, Keys> : never;

/** The part of an option's declaration that says which values it takes. */
type ValueSpec = Without<OptionSpec, 'label' | 'help' | 'default' | 'placeholder'>;
type NumericSpec = ValueSpec & { kind: 'number' | 'numbers' };

/** Any number of numbers: a text with commas on the command line and in the panel, and also an array in the library. */
export type NumberListSpec = OptionSpec & { kind: 'text'; numberList: true };

/**
 * Any number of rows of numbers, such as planes. The command's flag is repeated, a text has ";" between its rows, and
 * the library takes a list of rows or a flat list. The checked value is the flat list.
 */
export type RowListSpec = NumberListSpec & {
  rowParts: readonly string[];
  /** Each row is a plane Ax + By + Cz + D = 0, which the panel draws with handles. */
  arePlanes?: true;
};

/** Any number of names: a text with commas, and also an array in the library. The command's flag may be repeated. */
export type NameListSpec = OptionSpec & { kind: 'text'; nameList: true };

/** The part of an operation that can be used without knowing its types. */
export type Declaration = Omit<Operation, 'check' | 'run' | 'describe' | 'followUp'>;

/** `assumeClean` becomes `--assume-clean`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Finite decimals joined by commas, or undefined. `Number` alone would also take "" and "0x10". */
export function parseNumbers(text: string): number[] | undefined {
  const numbers = text.split(',').map((part) => (DECIMAL.test(part.trim()) ? Number(part) : Number.NaN));
  return numbers.every(Number.isFinite) ? numbers : undefined;
}

/** Blanks and line ends may stand for commas, as in a column from a file. Other text is passed on. */
function parseList(text: string): number[] | string {
  return parseNumbers(text.trim().replace(/\s*,\s*|\s+/g, ',')) ?? text;
}

/** The names of the numbers in each row, if the option is a list of rows. */
export function rowPartsOf(spec: ValueSpec): readonly string[] | undefined {
  return (spec as Partial<RowListSpec>).rowParts;
}

export function rowsOf<Item>(flat: readonly Item[], width: number): Item[][] {
  return Array.from({ length: Math.ceil(flat.length / width) }, (_, i) => flat.slice(width * i, width * (i + 1)));
}

function isWithinLimits(x: unknown, { integer, above, atLeast, atMost }: NumericSpec): boolean {
  if (typeof x !== 'number' || !(integer ? Number.isSafeInteger(x) : Number.isFinite(x))) return false;
  return x > (above ?? -Infinity) && x >= (atLeast ?? -Infinity) && x <= (atMost ?? Infinity);
}

function isAllowed(value: unknown, spec: ValueSpec): boolean {
  switch (spec.kind) {
    case 'flag':
      return typeof value === 'boolean';
    case 'choice':
      return spec.choices.some((choice) => choice === value);
    case 'text':
      if ('nameList' in spec)
        return [value].flat().length > 0 && [value].flat().every((name) => typeof name === 'string');
      return 'numberList' in spec ? Array.isArray(value) && value.every(Number.isFinite) : typeof value === 'string';
    case 'number':
      return isWithinLimits(value, spec);
    case 'numbers':
      return (
        Array.isArray(value) &&
        value.length === spec.parts.length &&
        spec.parts.every((_, i) => isWithinLimits(value[i], spec))
      );
  }
}

function describeLimits({ above, atLeast, atMost }: NumericSpec): string {
  return Object.entries({ above, 'at least': atLeast, 'at most': atMost })
    .flatMap(([words, limit]) => (limit === undefined ? [] : `${words} ${limit}`))
    .join(' and ');
}

/** What an option takes, such as "3 whole numbers (NX,NY,NZ), each at least 1". */
export function describeValues(spec: ValueSpec): string {
  if (spec.kind === 'flag') return 'true or false';
  if (spec.kind === 'choice') return `one of ${spec.choices.join(', ')}`;
  if ('nameList' in spec) return 'a name, or a list of names';
  const parts = rowPartsOf(spec);
  if (parts) return `a list of rows, each of ${counted(parts.length, 'number')} (${parts.join(',')})`;
  if (spec.kind === 'text') return 'numberList' in spec ? 'a list of numbers' : 'text';
  const noun = spec.integer ? 'whole number' : 'number';
  const limits = describeLimits(spec);
  if (spec.kind === 'number') return `a ${noun}${limits && `, ${limits}`}`;
  return `${counted(spec.parts.length, noun)} (${spec.parts.join(',')})${limits && `, each ${limits}`}`;
}

function show(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  if (Array.isArray(value))
    return value.map((item) => (Array.isArray(item) ? 'a list' : show(item))).join(',') || 'an empty list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

function givenRows(given: unknown, width: number): unknown[] {
  if (typeof given === 'string' && given.includes(';')) return given.split(';').map(parseList);
  const list = typeof given === 'string' ? parseList(given) : given;
  if (!isNumberList(list) && !Array.isArray(list)) return [list];
  const items: unknown[] = Array.from(list);
  if (items.some(isNumberList)) return items;
  return items.length % width === 0 ? rowsOf(items, width) : [items];
}

function checkedRows(name: string, parts: readonly string[], given: unknown): unknown[] {
  return givenRows(given, parts.length).flatMap((row) => checkedValue(name, { kind: 'numbers', parts }, row));
}

/** The value, with a typed array or a written list made a plain array. `name` is the option as its user spells it. */
export function checkedValue(name: string, spec: ValueSpec, given: unknown): unknown {
  const parts = rowPartsOf(spec);
  if (parts) return checkedRows(name, parts, given);
  const listed = 'numberList' in spec && typeof given === 'string' ? parseList(given) : given;
  const value = isNumberList(listed) ? Array.from(listed) : listed;
  if (isAllowed(value, spec)) return value;
  throw new UsageError(`The option ${name} must be ${describeValues(spec)}, not ${show(value)}.`);
}

/** The options with their defaults. One that is undefined or null counts as left out. */
export function checkedOptions(operation: Declaration, given: Record<string, unknown>): Record<string, unknown> {
  const known = Object.keys(operation.options);
  const unknown = Object.keys(given).find((name) => !known.includes(name) && given[name] !== undefined);
  if (unknown !== undefined) {
    const offer = known.length > 0 ? ` Its own options are ${known.join(', ')}.` : '';
    throw new UsageError(`${operation.name} has no option "${unknown}".${offer}`);
  }
  const options: Record<string, unknown> = {};
  for (const [name, spec] of Object.entries(operation.options)) {
    const value = given[name] ?? ('default' in spec ? spec.default : undefined);
    if (value !== undefined) options[name] = checkedValue(name, spec, value);
  }
  return options;
}

export function hasFormatFor(kind: OutputKind, name: string): boolean {
  return outputFormats(kind).some(({ extension }) => extension === splitName(name).extension);
}

export function isCellMesh(saves: Declaration['saves']): boolean {
  return saves === 'cells' || saves === 'cutCells' || saves === 'mappedCells';
}

/** The formats for an operation's cell meshes. */
export function cellKind(savesCells: Declaration['savesCells']): OutputKind {
  return savesCells === 'whole' ? 'wholeCells' : 'cells';
}

/**
 * The kind of product that a call with these options has, before its inputs are read. Where that depends on them, the
 * output's name decides, so that no name is turned down which might be right. `JobResult.saves` has the last word.
 */
export function savedKind(
  { saves, savesInstead, savesCells }: Declaration,
  options: Record<string, unknown>,
  outputName = '',
): Declaration['saves'] {
  if (savesCells && hasFormatFor(cellKind(savesCells), outputName) && !hasFormatFor('surface', outputName))
    return 'cells';
  return savesInstead?.flags.some((flag) => options[flag] === true) ? savesInstead.kind : saves;
}

/** The flag, if any, because of which a call with these options has only a report. */
export function optionWithoutProduct(
  { savesNothing = {} }: Declaration,
  options: Record<string, unknown>,
): string | undefined {
  return Object.keys(savesNothing).find((name) => options[name] === savesNothing[name]);
}

export function checkInputCount({ name, inputs: { min, max } }: Declaration, given: number): void {
  if (given >= min && given <= max) return;
  const [bound, limit] = given < min ? ['at least ', min] : ['at most ', max];
  throw new UsageError(`${name} takes ${min === max ? '' : bound}${counted(limit, 'input')}, but got ${given}.`);
}
