import { boundaryOf } from '../geometry/boolean/boundary';
import { resultOf } from '../geometry/boolean/result';
import { inAll, inAny, inFirstOnly, inOddNumber, type Rule } from '../geometry/boolean/rules';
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

type BooleanOperation = Operation<BooleanOptions, SolidReport, SolidData>;

function booleanOperation(
  words: Pick<BooleanOperation, 'name' | 'title' | 'summary' | 'examples'>,
  ruleFor: (inputCount: number) => Rule,
): BooleanOperation {
  return {
    ...words,
    inputs: { min: 2, max: Number.POSITIVE_INFINITY, usage: 'A B...' },
    options: BOOLEAN_OPTIONS,
    saves: 'surface',
    cellMeshes: 'refused',
    family: 'boolean',
    run: (inputs, options, context) => runBoolean(inputs, ruleFor(inputs.length), options, context),
    describe: describeSolid,
  };
}

export const union = booleanOperation(
  {
    name: 'union',
    title: 'Union',
    summary: 'Everything that is in any of the solids.',
    examples: ['union body.stl lid.stl -o whole.stl', 'union part.obj part.obj@rotate=0,0,1,90 -o cross.obj'],
  },
  () => inAny,
);

export const intersect = booleanOperation(
  {
    name: 'intersect',
    title: 'Intersect',
    summary: 'What all of the solids have in common.',
    examples: ['intersect shaft.stl bearing.stl', 'intersect scan.ply box.off -o cropped.ply'],
  },
  inAll,
);

export const subtract = booleanOperation(
  {
    name: 'subtract',
    title: 'Subtract',
    summary: 'The first solid less all the others.',
    examples: [
      'subtract plate.stl drill.stl -o drilled.stl',
      'subtract tunnel.obj car.stl@scale=0.001 --close-holes -o air.obj',
    ],
  },
  () => inFirstOnly,
);

export const xor = booleanOperation(
  {
    name: 'xor',
    title: 'Exclusive Or',
    summary: 'What is in an odd number of the solids: for two, where they differ.',
    examples: ['xor old.stl new.stl -o changed.stl'],
  },
  () => inOddNumber,
);
