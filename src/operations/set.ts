import { isSetName } from '../formats/names';
import { hashOfSet } from '../formats/set-hash';
import type { SolidResult } from '../geometry/boolean/result';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { anatomyOf } from '../geometry/nef/anatomy';
import { evaluate } from '../geometry/nef/evaluate';
import type { NefSet } from '../geometry/nef/nef-set';
import { parseSetExpression } from '../geometry/nef/set-expression';
import { figuresOf, regularSolidOf } from '../geometry/nef/set-figures';
import { leastFrameSize, spaceOf } from '../geometry/nef/set-space';
import { UsageError } from '../geometry/runtime/problems';
import { namesUsed, usedInputs } from './expression-names';
import type { Operation } from './operation';
import { ghostsOf } from './set-ghosts';
import { SET_INPUT_OPTIONS, type SetInputOptions, sourcesOf } from './set-input';
import { describeSet, type SetReport } from './set-report';
import { checkedSolid, SAVE_AS_SET } from './set-solid';
import { setLayers } from './set-view';

export interface SetOptions extends SetInputOptions {
  expression?: string;
}

export interface SetData {
  /** Any function that takes sets takes `{ set }` as an input. */
  set: NefSet;
  /** The closure of its interior, rounded. Null if that has no end. */
  mesh: SurfaceMesh | null;
}

export const set: Operation<SetOptions, SetReport, SetData> = {
  name: 'set',
  title: 'Point Set Expression',
  summary:
    'An exact point set of solids, surfaces and half-spaces, which keeps open boundaries, sheets, wires and points.',
  examples: [
    'set "a & b" a=block.stl b=plate.stl',
    'set "a == b" a=old.stl b=new.obj',
    'set "interior(a) & halfspace(0,0,1,-5)" a=part.stl -o lower.nefset',
    'set "steel: a; rubber: b" a=hub.stl b=tyre.stl -o wheel.nefset',
  ],
  inputs: { min: 0, max: Number.POSITIVE_INFINITY, usage: '[NAME=]FILE...', named: true, exact: true },
  leadingOption: 'expression',
  options: {
    expression: {
      kind: 'text',
      placeholder: 'EXPRESSION',
      label: 'Expression',
      help: 'Names joined by | & - ^ (or, and, without, exclusive or), with ! (complement), interior(), closure(), boundary(), exterior(), regularize(), halfspace(A,B,C,D), rotate(SET,X,Y,Z,DEGREES) and move(SET,X,Y,Z). Compare with ==, <= or >=, or label materials as in "steel: a; rubber: b".',
    },
    ...SET_INPUT_OPTIONS,
  },
  saves: 'set',
  cellMeshes: 'boundary',
  check({ expression, angleTolerance }, aliases) {
    if (expression !== undefined) namesUsed(parseSetExpression(expression, angleTolerance), aliases);
  },
  run(inputs, options, context) {
    const { arena, precision, save } = context;
    if (inputs.length === 0 && options.expression === undefined)
      throw new UsageError('Give an input, or an expression that needs none, such as halfspace(0,0,1,0).');
    const text = options.expression ?? inputs.map(({ alias }) => alias).join(' | ');
    const expression = parseSetExpression(text, options.angleTolerance);
    const used = usedInputs(expression, inputs, context);
    const sources = sourcesOf(used, options, context);
    const result = evaluate(expression, new Map(used.map(({ alias }, k) => [alias as string, sources[k]])), context);
    context.progress('Measuring', 0.8);
    const space = spaceOf(result, leastFrameSize(result), arena);
    const anatomy = anatomyOf(result);
    const figures = figuresOf(result, space, anatomy, context);
    const verdict = expression.comparison && { holds: figures.empty };
    const report = { expression: text, ...verdict, ...figures, hash: hashOfSet(result) };
    let solid: SolidResult | null | undefined;
    const solidOnce = (): SolidResult | null => (solid ??= regularSolidOf(result, space, { precision }, context));
    const saved =
      save &&
      !isSetName(save.name) &&
      checkedSolid(solidOnce(), figures, { name: save.name, toKeepIt: SAVE_AS_SET }, context);
    return {
      report: saved ? { ...report, rounding: saved.rounding } : report,
      product: saved ? { kind: 'surface', mesh: saved.mesh } : { kind: 'set', set: result },
      data: {
        set: result,
        get mesh() {
          return solidOnce()?.mesh ?? null;
        },
      },
      layers: () => [...ghostsOf(inputs, arena), ...setLayers(result, space, anatomy)],
    };
  },
  describe: describeSet,
};
