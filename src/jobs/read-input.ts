/** One of a step's inputs, as text or as an object. */
import { isName } from '../geometry/csg/expression';
import { UsageError } from '../geometry/runtime/problems';
import type { Declaration } from '../operations/options';
import { parsePlacement } from '../operations/placement';
import { parseShapeInput, SHAPE_FORMS } from '../operations/shapes';
import { didYouMean } from '../operations/suggest';
import { parseInputText, sourceOf } from './input-text';
import { type Node, opening, type Problems } from './json-tree';
import type { StepInput } from './steps';

const SOURCES = ['file', 'shape', 'step'];
const KEYS = [...SOURCES, 'placement', 'alias'];

function checkShapeText(text: string): void {
  const parsed = parseShapeInput(text);
  const forms = Object.values(SHAPE_FORMS).map(({ form }) => form);
  if (!parsed) throw new UsageError(`"${text}" is no shape. The forms are ${forms.join(', ')}.`);
  if (parsed.placement) throw new UsageError(`Give "${parsed.placement}" as the input's "placement".`);
}

function checkAlias(alias: string, operation: Declaration | undefined): void {
  if (operation && !operation.inputs.named)
    throw new UsageError(`The inputs of ${operation.name} have no aliases. Remove it.`);
  if (!isName(alias))
    throw new UsageError(`"${alias}" cannot be an alias. Use letters, digits and "_", and begin with a letter.`);
}

function objectInput(node: Node, problems: Problems): [StepInput, (key: string) => Node] | undefined {
  const before = problems.found.length;
  const unknown = (key: string): string =>
    `An input has no "${key}". ${didYouMean(key, KEYS, `It may have ${KEYS.join(', ')}.`)}`;
  const properties = problems.properties(node, KEYS, unknown);
  for (const [key, { value }] of properties) problems.typed(value, 'string', `"${key}"`);
  if (problems.found.length > before) return undefined;
  if (SOURCES.filter((key) => properties.has(key)).length !== 1)
    return problems.add(opening(node), 'An input must have exactly one of "file", "shape" and "step".');
  const input = Object.fromEntries([...properties].map(([key, { value }]) => [key, value.value]));
  return [input as StepInput, (key) => properties.get(key)?.value ?? node];
}

/** Undefined if it cannot be told what the input is. `operation` is undefined if the step's is not known. */
export function readInput(node: Node, operation: Declaration | undefined, problems: Problems): StepInput | undefined {
  if (node.type !== 'string' && node.type !== 'object')
    return problems.add(node, 'An input must be text such as "part.stl", or an object such as {"file": "part.stl"}.');
  const read: ReturnType<typeof objectInput> =
    node.type === 'string'
      ? [parseInputText(node.value, operation?.inputs.named ?? !operation), () => node]
      : objectInput(node, problems);
  if (!read) return undefined;
  const [input, nodeOf] = read;
  const [kind, source] = sourceOf(input);
  const { placement = '', alias } = input;
  if (source.trim() === '') return problems.add(nodeOf(kind), 'This input is empty. Name a file, a shape or a step.');
  if (kind === 'shape') problems.passes(nodeOf(kind), () => checkShapeText(source));
  problems.passes(nodeOf('placement'), () => parsePlacement(placement));
  if (alias !== undefined) problems.passes(nodeOf('alias'), () => checkAlias(alias, operation));
  return input;
}
