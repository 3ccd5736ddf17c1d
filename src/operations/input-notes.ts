/** The words for what was found in, and done to, the operands. */
import { truePosition } from '../geometry/arrangement/soup';
import { type Operands, oddWindingsOf, type Resolved } from '../geometry/boolean/operands';
import { mapAxes, type Vec3 } from '../geometry/mesh/surface-mesh';
import type { Change, ChangeCode } from '../geometry/repair/changes';
import type { Holes } from '../geometry/repair/close-surface';
import { counted, describePoint, Refusal, type Warning } from '../geometry/runtime/problems';
import { figure } from './figures';
import type { Input } from './operation';

function near(point: Vec3 | undefined): string {
  return point ? ` near ${describePoint(point)}` : '';
}

export function describeChange({ code, count, near: point }: Change, stitchDistance: number): string {
  const within = `within ${figure(Number(stitchDistance.toPrecision(3)))}`;
  const phrases: Record<ChangeCode, string> = {
    'zero-area-faces': `Dropped ${counted(count, 'face')} without an area`,
    'stitched-vertices': `Joined ${counted(count, 'vertex', 'vertices')} across cracks to others ${within}`,
    'stitched-edges': `Split ${counted(count, 'edge')} at vertices ${stitchDistance > 0 ? within : 'on them'}`,
    'repeated-faces': `Dropped ${counted(count, 'repeated face')}`,
    'reversed-faces': `Turned ${counted(count, 'reversed face')}`,
    'loose-faces': `Dropped ${counted(count, 'face')} of loose flaps or inner walls`,
    'filled-holes': `Filled ${counted(count, 'hole')}`,
    'self-intersections': `Resolved ${counted(count, 'pair')} of faces that crossed or touched`,
    'inner-faces': `Removed ${counted(count, 'face or piece of a face', 'faces or pieces of faces')} inside the solid`,
    'inside-out': `Turned ${counted(count, 'shell or part of one', 'shells or parts of shells')} right side out`,
    'equal-vertices': `Merged ${counted(count, 'vertex', 'vertices')} with others at the same position`,
    'unused-vertices': `Dropped ${counted(count, 'vertex', 'vertices')} that no face used`,
    'needless-vertices': `Removed ${counted(count, 'needless vertex', 'needless vertices')} from flat faces and straight edges`,
  };
  return `${phrases[code]}${point && count > 1 ? ', the first' : ''}${near(point)}.`;
}

export function describeHoles({ count, edges }: Holes): string {
  return `The surface is open: it has ${counted(count, 'hole or crack', 'holes or cracks')}, with ${counted(edges, 'open edge')} in all.`;
}

export function openMeshRefusal(input: number, holes: Holes): Refusal {
  return new Refusal({
    code: 'open-mesh',
    input,
    place: `near ${describePoint(holes.near)}`,
    reason: `${describeHoles(holes)} It has no inside.`,
    remedy: 'Use --close-holes to stitch and fill them, or run repair on the file first.',
    retryWith: { label: 'Close Holes', options: { closeHoles: true } },
  });
}

export function noInsideRefusal(input: number): Refusal {
  return new Refusal({
    code: 'no-inside',
    input,
    reason:
      'Its faces enclose nothing, even with cracks stitched and holes filled: they are flat sheets, or lie apart.',
    remedy: 'Give a sheet a thickness in the program that made it. For wide cracks, run repair with --stitch-distance.',
  });
}

/** Steps that change neither the shape nor the way that it faces are not worth a warning. */
export function closingWarnings(inputs: readonly Input[], { closings }: Operands): Warning[] {
  return closings.flatMap((closing, k) => {
    if (!closing) return [];
    const exact = (code: ChangeCode): boolean =>
      code === 'zero-area-faces' || (code === 'stitched-edges' && closing.stitchDistance === 0);
    return closing.changes
      .filter(({ code }) => !exact(code))
      .map((change) => ({
        code: change.code,
        message: `${inputs[k].name}: ${describeChange(change, closing.stitchDistance)}`,
      }));
  });
}

export function windingWarnings(inputs: readonly Input[], { arrangement }: Resolved): Warning[] {
  const { faces, soup } = arrangement;
  const place = (face: number): string =>
    near(mapAxes((axis) => faces.points.coordinate(faces.corners[3 * face], axis) * 2 ** soup.exponent));
  const rule = 'Every place whose winding number is not zero counts as inside, once.';
  return oddWindingsOf(arrangement).flatMap(({ insideOut, overlapping }, k) => {
    const warnings: Warning[] = [];
    if (insideOut !== undefined) {
      warnings.push({
        code: 'inside-out',
        message: `${inputs[k].name}: The solid, or a part of it${place(insideOut)}, is inside out. ${rule}`,
      });
    }
    if (overlapping !== undefined) {
      warnings.push({
        code: 'self-overlap',
        message: `${inputs[k].name}: The solid overlaps itself${place(overlapping)}. ${rule}`,
      });
    }
    return warnings;
  });
}

export function searchWarnings(
  inputs: readonly Input[],
  { arrangement: { soup }, search, wasNotClean }: Resolved,
): Warning[] {
  const warnings: Warning[] = [];
  if (wasNotClean) {
    warnings.push({
      code: 'not-clean',
      message: 'An input was assumed clean but crosses itself, so all were searched after all.',
    });
  }
  if (search.nearlyFlush) {
    const [t, u] = search.nearlyFlush.toSorted((a, b) => a - b);
    const names = `${inputs[soup.operands[t]].name} and ${inputs[soup.operands[u]].name}`;
    const place = near(truePosition(soup, soup.triangles[3 * search.nearlyFlush[1]]));
    const message = `Faces of ${names} are only a rounding error apart${place}. The sliver or gap between them is kept exactly. If they are meant to be flush, give them equal coordinates or a clear overlap.`;
    warnings.push({ code: 'nearly-flush', message });
  }
  return warnings;
}
