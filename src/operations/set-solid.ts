/** A point set where a mesh is wanted. */
import type { SolidResult } from '../geometry/boolean/result';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { anatomyOf } from '../geometry/nef/anatomy';
import type { NefSet } from '../geometry/nef/nef-set';
import { figuresOf, regularSolidOf, type SetFigures } from '../geometry/nef/set-figures';
import { leastFrameSize, spaceOf } from '../geometry/nef/set-space';
import { Refusal } from '../geometry/runtime/problems';
import type { OperationContext } from './operation';
import { regularisedWarnings } from './set-report';
import { warnOfRounding } from './solid-output';

export const SAVE_AS_SET = 'A .nefset file keeps the whole set.';
const STAY_WITH_SETS = 'A further set expression takes the set as it is.';

/** Says what the solid lacks of its set. Throws a Refusal if there is none, since the set's has no end. */
export function checkedSolid(
  solid: SolidResult | null,
  figures: SetFigures,
  { name, toKeepIt }: { name: string; toKeepIt: string },
  context: OperationContext,
): SolidResult {
  if (!solid) {
    throw new Refusal({
      code: 'unbounded-set',
      file: name,
      reason: 'The set goes on without end, so no mesh can hold it.',
      remedy: `Intersect it with a solid such as a box. ${toKeepIt}`,
    });
  }
  for (const warning of regularisedWarnings(name, figures, toKeepIt)) context.warn(warning);
  warnOfRounding(solid, context);
  return solid;
}

/** For an operation on meshes that is handed the result of `set`. */
export function meshOfSet(set: NefSet, name: string, given: OperationContext): SurfaceMesh {
  const context = { ...given, precision: 'float64' as const };
  return context.arena.scope(() => {
    const space = spaceOf(set, leastFrameSize(set), context.arena);
    const solid = regularSolidOf(set, space, { precision: context.precision }, context);
    return checkedSolid(
      solid,
      figuresOf(set, space, anatomyOf(set), context),
      { name, toKeepIt: STAY_WITH_SETS },
      context,
    ).mesh;
  });
}
