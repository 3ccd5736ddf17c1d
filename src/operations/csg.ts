import { Evaluator } from '../geometry/csg/evaluator';
import { type Expression, errorAt, parseExpression } from '../geometry/csg/expression';
import { emptyMesh } from '../geometry/mesh/surface-mesh';
import type { Warning } from '../geometry/runtime/problems';
import { BOOLEAN_OPTIONS, type BooleanOptions, runBoolean } from './booleans';
import { count } from './figures';
import type { Input, Operation } from './operation';
import { describeSolid, type SolidData, type SolidReport } from './solid-output';

export interface CsgOptions extends BooleanOptions {
  expression?: string;
}

export interface CsgReport extends SolidReport {
  /** As given, or the union that stood in for it. */
  expression: string;
}

const MOST_LISTED = 8;

function listed(items: readonly string[]): string {
  const others = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (others > 0 ? ` and ${count(others)} more` : '');
}

/** Throws a UsageError at the first name that no input has. */
function namesUsed({ text, terms }: Expression, aliases: readonly string[]): Set<string> {
  const known = new Set(aliases);
  const used = new Set<string>();
  for (const term of terms) {
    if (term.kind !== 'name') continue;
    if (!known.has(term.name)) {
      throw errorAt(text, term.at, `No input is called "${term.name}". The names are: ${listed(aliases)}.`);
    }
    used.add(term.name);
  }
  return used;
}

function unusedWarning(unused: readonly Input[]): Warning {
  const names = listed(unused.map(({ alias, name }) => (alias === name ? name : `${alias} (${name})`)));
  return { code: 'unused-input', message: `The expression does not use ${names}.` };
}

export const csg: Operation<CsgOptions, CsgReport, SolidData> = {
  name: 'csg',
  title: 'CSG Expression',
  summary: 'A whole expression of Booleans in one step, with no rounding on the way.',
  examples: [
    'csg "(a & b) - c" a=cube.stl b=ball.stl c=drill.stl -o part.stl',
    'csg "plate - (pin | pin2)" plate=plate.obj pin=pin.obj pin2=pin.obj@move=20,0,0',
  ],
  inputs: { min: 1, max: Number.POSITIVE_INFINITY, usage: '[NAME=]FILE...', named: true },
  leadingOption: 'expression',
  options: {
    expression: {
      kind: 'text',
      placeholder: 'EXPRESSION',
      label: 'Expression',
      help: 'Names joined by | (union), & (intersection), - (difference) and ^ (exclusive or), with brackets. & binds tightest; the others go from left to right.',
    },
    ...BOOLEAN_OPTIONS,
  },
  saves: 'surface',
  cellMeshes: 'refused',
  check({ expression }, aliases) {
    if (expression !== undefined) namesUsed(parseExpression(expression), aliases);
  },
  run(inputs, options, context) {
    const aliases = inputs.map(({ alias }) => alias as string);
    const expression = parseExpression(options.expression ?? aliases.join(' | '));
    const used = namesUsed(expression, aliases);
    const unused = inputs.filter((_, k) => !used.has(aliases[k]));
    if (unused.length > 0) context.warn(unusedWarning(unused));
    // An unused input keeps its number, but can neither cut the result nor get it refused.
    const operands = inputs.map((input, k) => (used.has(aliases[k]) ? input : { ...input, mesh: emptyMesh() }));
    const evaluator = new Evaluator(expression.terms, aliases);
    const outcome = runBoolean(operands, (windings) => evaluator.holds(windings), options, context);
    return { ...outcome, report: { ...outcome.report, expression: expression.text } };
  },
  describe: describeSolid,
};
