import { Evaluator } from '../geometry/csg/evaluator';
import { parseExpression } from '../geometry/csg/expression';
import { emptyMesh } from '../geometry/mesh/surface-mesh';
import { BOOLEAN_OPTIONS, type BooleanOptions, runBoolean } from './booleans';
import { namesUsed, usedInputs } from './expression-names';
import type { Operation } from './operation';
import { describeSolid, type SolidData, type SolidReport } from './solid-output';

export interface CsgOptions extends BooleanOptions {
  expression?: string;
}

export interface CsgReport extends SolidReport {
  /** As given, or the union that stood in for it. */
  expression: string;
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
    const used = new Set(usedInputs(expression, inputs, context));
    // An unused input keeps its number, but can neither cut the result nor get it refused.
    const operands = inputs.map((input) => (used.has(input) ? input : { ...input, mesh: emptyMesh() }));
    const evaluator = new Evaluator(expression.terms, aliases);
    const outcome = runBoolean(operands, (windings) => evaluator.holds(windings), options, context);
    return { ...outcome, report: { ...outcome.report, expression: expression.text } };
  },
  describe: describeSolid,
};
