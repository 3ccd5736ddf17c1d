import { checkOutputName } from '../formats/names';
import { boundaryOf } from '../geometry/boolean/boundary';
import { resultOf } from '../geometry/boolean/result';
import { inAll, inAny, inFirstOnly, inOddNumber, type Rule } from '../geometry/boolean/rules';
import type { Priority } from '../geometry/cell-boolean/plan';
import { UsageError } from '../geometry/runtime/problems';
import {
  type CellBooleanData,
  type CellBooleanReport,
  type CellBooleanRequest,
  describeCellBoolean,
  runCellBoolean,
} from './cell-booleans';
import type { Input, Operation, OperationContext, Outcome } from './operation';
import { rememberedArrangement, SOLID_OPTIONS, type SolidOptions } from './solid-input';
import { describeSolid, POLYGONS_OPTION, type SolidData, type SolidReport, solidOutcome } from './solid-output';

export interface BooleanOptions extends SolidOptions {
  polygons: boolean;
}

export const BOOLEAN_OPTIONS = { ...SOLID_OPTIONS, polygons: POLYGONS_OPTION };

export function runBoolean(
  inputs: Input[],
  rule: Rule,
  options: BooleanOptions,
  context: OperationContext,
): Outcome<SolidReport, SolidData> {
  const arrangement = rememberedArrangement(inputs, options, context);
  const result = resultOf(boundaryOf(arrangement, rule, context.arena), { precision: context.precision }, context);
  return solidOutcome(result, inputs, options.polygons, context);
}

export interface UnionOptions extends BooleanOptions {
  priority: Priority;
  embed: boolean;
}

/** The further figures, and `cells`, are there if an input is a cell mesh. */
type BooleanOperation<Options> = Operation<
  Options,
  SolidReport & Partial<CellBooleanReport>,
  SolidData & Partial<CellBooleanData>
>;

const COMMON = {
  inputs: { min: 2, max: Number.POSITIVE_INFINITY, usage: 'A B...' },
  options: BOOLEAN_OPTIONS,
  saves: 'surface',
  family: 'boolean',
} as const;

const WITH_CELLS = {
  ...COMMON,
  savesCells: 'ifGiven',
  surfaceOptions: ['assumeClean', 'polygons'],
  describe: (report: SolidReport & Partial<CellBooleanReport>) =>
    report.cells === undefined ? describeSolid(report) : describeCellBoolean(report as SolidReport & CellBooleanReport),
} as const;

function runOnAny(
  inputs: Input[],
  rule: Rule,
  options: BooleanOptions & CellBooleanRequest,
  context: OperationContext,
): ReturnType<BooleanOperation<BooleanOptions>['run']> {
  const meshCount = inputs.filter(({ cells }) => cells).length;
  if (options.embed && (meshCount === 0 || meshCount === inputs.length))
    throw new UsageError('The option --embed needs a cell mesh and a surface among the inputs.');
  if (meshCount > 0) return runCellBoolean(inputs, options, context);
  if (context.save) checkOutputName('surface', context.save.path ?? context.save.name);
  return runBoolean(inputs, rule, options, context);
}

export const union: BooleanOperation<UnionOptions> = {
  name: 'union',
  title: 'Union',
  summary: 'Everything that is in any of the solids or cell meshes.',
  examples: ['union body.stl lid.stl -o whole.stl', 'union part.obj part.obj@rotate=0,0,1,90 -o cross.obj'],
  ...WITH_CELLS,
  options: {
    ...BOOLEAN_OPTIONS,
    priority: {
      kind: 'choice',
      choices: ['first', 'last', 'none'],
      default: 'first',
      label: 'Priority',
      help: 'With cell meshes: the input whose cells stay whole where they overlap. With none, all cut each other.',
    },
    embed: {
      kind: 'flag',
      default: false,
      label: 'Embed surfaces',
      help: 'With a cell mesh: make the surfaces, open or closed, faces between its cells, and add nothing outside it.',
    },
  },
  cellOptions: ['priority', 'embed'],
  run: (inputs, options, context) => runOnAny(inputs, inAny, { ...options, combination: options.priority }, context),
};

export const intersect: BooleanOperation<BooleanOptions> = {
  name: 'intersect',
  title: 'Intersect',
  summary: 'What all of the solids or cell meshes have in common.',
  examples: ['intersect shaft.stl bearing.stl', 'intersect scan.ply box.off -o cropped.ply'],
  ...WITH_CELLS,
  run: (inputs, options, context) =>
    runOnAny(inputs, inAll(inputs.length), { ...options, combination: 'intersect', embed: false }, context),
};

export const subtract: BooleanOperation<BooleanOptions> = {
  name: 'subtract',
  title: 'Subtract',
  summary: 'The first solid or cell mesh less all the others.',
  examples: [
    'subtract plate.stl drill.stl -o drilled.stl',
    'subtract tunnel.obj car.stl@scale=0.001 --close-holes -o air.obj',
  ],
  ...WITH_CELLS,
  run: (inputs, options, context) =>
    runOnAny(inputs, inFirstOnly, { ...options, combination: 'subtract', embed: false }, context),
};

export const xor: Operation<BooleanOptions, SolidReport, SolidData> = {
  name: 'xor',
  title: 'Exclusive Or',
  summary: 'What is in an odd number of the solids: for two, where they differ.',
  examples: ['xor old.stl new.stl -o changed.stl'],
  ...COMMON,
  cellMeshes: 'refused',
  run: (inputs, options, context) => runBoolean(inputs, inOddNumber, options, context),
  describe: describeSolid,
};
