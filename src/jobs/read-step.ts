/** One step, with all that can be found wrong with it apart from the other steps. */
import { findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import { checkOutputName } from '../formats/names';
import { aliasesOf } from '../operations/input-names';
import { findOperation, operations } from '../operations/list';
import {
  checkedOptions,
  checkedValue,
  checkInputCount,
  type Declaration,
  optionWithoutProduct,
  savedKind,
} from '../operations/options';
import { checkReportName } from '../operations/report-file';
import { didYouMean, nearest, nearestOperation } from '../operations/suggest';
import { type Node, opening, type Problems, type Span } from './json-tree';
import { readInput } from './read-input';
import { isStepName, type Step } from './steps';

export const STEP_KEYS = ['name', 'operation', 'inputs', 'options', 'output', 'ascii', 'report'];

/** As much of a step as could be read, and where its parts are. */
export interface ReadStep {
  step: Step;
  /** Undefined if the step names none that exists. */
  operation?: Declaration;
  /** Whether `step` has all the options that were given. */
  hasAllOptions: boolean;
  spans: { name?: Span; inputs: Span[]; output?: Span; report?: Span };
}

function unknownOption({ name, options }: Declaration, key: string): string {
  if (STEP_KEYS.includes(key)) return `"${key}" belongs beside "options", not within them.`;
  const known = Object.keys(options);
  const negated = nearest(key.replace(/^-*no[-_]?/, ''), known);
  if (/^-*no/.test(key) && negated && options[negated].kind === 'flag')
    return `${name} has no option "${key}". Write "${negated}": false.`;
  const offer = known.length > 0 ? `Its options are ${known.join(', ')}.` : 'It has no options at all.';
  return `${name} has no option "${key}". ${didYouMean(key, known, offer)}`;
}

function readOptions(node: Node, operation: Declaration, problems: Problems): Record<string, unknown> {
  const specs = operation.options;
  const options: Record<string, unknown> = {};
  const properties = problems.properties(node, Object.keys(specs), (key) => unknownOption(operation, key));
  for (const [name, { key, value }] of properties) {
    const given = getNodeValue(value);
    const rival = Object.keys(options).find(
      (other) => specs[other].insteadOf === name || specs[name].insteadOf === other,
    );
    if (rival) problems.add(key, `"${name}" cannot be given with "${rival}". Remove one.`);
    else if (problems.passes(value, () => checkedValue(`"${name}"`, specs[name], given))) options[name] = given;
  }
  return options;
}

function operationOf(step: Node): Declaration | undefined {
  const name = findNodeAtLocation(step, ['operation'])?.value;
  return operations.find((operation) => operation.name === name);
}

function unknownOperation(name: string): string {
  const names = operations.map((operation) => operation.name);
  const guess = nearestOperation(name, names);
  return `There is no operation "${name}". ${guess ? `Did you mean "${guess}"?` : `The operations are ${names.join(', ')}.`}`;
}

function checkOutput(output: Node, operation: Declaration, options: Record<string, unknown>, problems: Problems): void {
  const kind = savedKind(operation, options, output.value);
  const without = optionWithoutProduct(operation, options);
  if (without)
    problems.add(output, `With "${without}": ${options[without]} there is no result to save. Remove one or the other.`);
  else if (kind) problems.passes(output, () => checkOutputName(kind, output.value));
  else problems.add(output, `${operation.name} has no result to save. To save its report, use "report".`);
}

export function readStep(node: Node, problems: Problems): ReadStep {
  const read: ReadStep = { step: { operation: '', inputs: [] }, hasAllOptions: true, spans: { inputs: [] } };
  if (!problems.typed(node, 'object', 'A step')) return read;
  const { step, spans } = read;
  const operation = operationOf(node);
  const properties = problems.properties(node, STEP_KEYS, (key) =>
    operation && Object.hasOwn(operation.options, key)
      ? `"${key}" is an option. Put it within "options": { }.`
      : `A step has no "${key}". ${didYouMean(key, STEP_KEYS, `It may have ${STEP_KEYS.join(', ')}.`)}`,
  );
  const field = (key: string, type: Parameters<Problems['typed']>[1]): Node | undefined =>
    problems.typed(properties.get(key)?.value, type, `"${key}"`);
  const [name, named, output, report] = ['name', 'operation', 'output', 'report'].map((key) => field(key, 'string'));
  const [inputs, options, ascii] = [field('inputs', 'array'), field('options', 'object'), field('ascii', 'boolean')];
  problems.require(node, 'operation', 'This step needs an "operation", such as "subtract".');
  problems.require(node, 'inputs', 'This step needs "inputs", such as ["part.stl"].');

  if (name) step.name = name.value;
  if (name && !isStepName(name.value))
    problems.add(
      name,
      `"${name.value}" cannot name a step. Use letters, digits, "-" and "_", and begin with a letter.`,
    );
  step.operation = named?.value ?? '';
  if (named && !operation) problems.add(named, unknownOperation(named.value));

  const before = problems.found.length;
  if (options && operation) step.options = readOptions(options, operation, problems);
  read.hasAllOptions = problems.found.length === before;
  for (const child of inputs?.children ?? []) {
    const input = readInput(child, operation, problems);
    if (!input) continue;
    step.inputs.push(input);
    spans.inputs.push(child);
  }
  if (inputs && operation) {
    const place = properties.get('inputs')?.key ?? inputs;
    problems.passes(place, () => checkInputCount(operation, inputs.children?.length ?? 0));
    if (problems.found.length === before && problems.passes(place, () => aliasesOf(step.inputs))) {
      const all = checkedOptions(operation, step.options ?? {});
      const leading = options && findNodeAtLocation(options, [operation.leadingOption ?? '']);
      problems.passes(leading ?? options ?? opening(node), () =>
        findOperation(operation.name).check?.(all, aliasesOf(step.inputs)),
      );
    }
  }

  if (output) step.output = output.value;
  if (output && operation && read.hasAllOptions) checkOutput(output, operation, step.options ?? {}, problems);
  if (ascii) step.ascii = ascii.value;
  if (report) step.report = report.value;
  if (report) problems.passes(report, () => checkReportName(report.value));
  return { ...read, operation, spans: { ...spans, name, output, report } };
}
