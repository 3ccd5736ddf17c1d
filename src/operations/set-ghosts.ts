/** The operands of `set` and `contact`, as they are drawn behind the result. */
import { FINEST_ANGLE } from '../geometry/exact/rational-maps';
import { isFrameFacet, type NefSet } from '../geometry/nef/nef-set';
import { mappedPoints } from '../geometry/nef/pieces';
import { leastFrameSize, spaceOf, trianglesOf } from '../geometry/nef/set-space';
import type { Arena } from '../geometry/runtime/arena';
import type { Layer } from './layers';
import type { Input, Surface } from './operation';
import { exactMapOf } from './placement';

function surfaceOfSet(set: NefSet, { beforeTurn }: Input, arena: Arena): Surface {
  const space = spaceOf(set, leastFrameSize(set), arena);
  const { positions } = mappedPoints(space.vertices, exactMapOf(beforeTurn?.steps ?? [], FINEST_ANGLE));
  const { triangles } = trianglesOf(space, (facet) => +!isFrameFacet(set, facet));
  return { mesh: { positions, triangles }, segments: Uint32Array.from(set.edges.ends) };
}

/** One for each, so that each can be dragged. */
export function ghostsOf(inputs: readonly Input[], arena: Arena): Layer[] {
  return inputs.map((input) => {
    const { mesh, segments } = input.set ? surfaceOfSet(input.set, input, arena) : input;
    const ghost = { name: input.name, role: 'input' } as const;
    if (mesh.triangles.length > 0) return { ...ghost, kind: 'surface', mesh };
    const { positions } = mesh;
    return segments?.length
      ? { ...ghost, kind: 'lines', positions, segments }
      : { ...ghost, kind: 'points', positions };
  });
}
