/** The words for what was found in, and done to, the operands. */
import { type Soup, truePosition } from '../geometry/arrangement/soup';
import { type Operands, oddWindingsOf, type Resolved } from '../geometry/boolean/operands';
import type { Vec3 } from '../geometry/mesh/surface-mesh';
import type { Change, ChangeCode } from '../geometry/repair/changes';
import type { ClosedSurface, Holes } from '../geometry/repair/close-surface';
import { placeOfFace } from '../geometry/repair/resolved-changes';
import { counted, describePoint, Refusal, type Warning } from '../geometry/runtime/problems';
import { figure } from './figures';
import type { Input } from './operation';

function near(point: Vec3): string {
  return ` near ${describePoint(point)}`;
}

export function describeChange({ code, count, near: point }: Change, stitchDistance: number): string {
  const within = `within ${figure(Number(stitchDistance.toPrecision(3)))}`;
  const phrases: Record<ChangeCode, string> = {
    'zero-area-faces': `Dropped ${counted(count, 'face')} without an area`,
    't-junctions': `Split ${counted(count, 'edge')} at vertices on them`,
    'stitched-vertices': `Joined ${counted(count, 'vertex', 'vertices')} across cracks to others ${within}`,
    'stitched-edges': `Split ${counted(count, 'edge')} at vertices ${within}`,
    'repeated-faces': `Dropped ${counted(count, 'repeated face')}`,
    'reversed-faces': `Turned ${counted(count, 'reversed face')}`,
    'loose-faces': `Dropped ${counted(count, 'face')} of loose flaps or inner walls`,
    'filled-holes': `Filled ${counted(count, 'hole')}`,
    'self-intersections': `Resolved ${counted(count, 'pair')} of faces that crossed or touched`,
    'inner-faces': `Removed ${counted(count, 'face or piece of a face', 'faces or pieces of faces')} inside the solid or back to back`,
    'inside-out': `Turned ${counted(count, 'shell or part of one', 'shells or parts of shells')} right side out`,
    'equal-vertices': `Merged ${counted(count, 'vertex', 'vertices')} with others at the same position`,
    'unused-vertices': `Dropped ${counted(count, 'vertex', 'vertices')} that no face used`,
    'needless-vertices': `Removed ${counted(count, 'needless vertex', 'needless vertices')} from flat faces and straight edges`,
  };
  return `${phrases[code]}${count > 1 ? ', the first' : ''}${near(point)}.`;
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

/** Beyond this share of the area, closing a surface is a guess at its shape. */
const LARGE_SHARE = 0.25;

export function guessWarnings({ name }: Input, { filledShare, looseShare, oneSided }: ClosedSurface): Warning[] {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const doubts: [code: string, words: string | false | undefined][] = [
    [
      'one-sided',
      oneSided && `A sheet${near(oneSided)} has only one side, like a Möbius strip, and so no true inside.`,
    ],
    ['large-holes', filledShare > LARGE_SHARE && `Filled holes make up ${percent(filledShare)} of the closed surface.`],
    [
      'large-loss',
      looseShare > LARGE_SHARE && `${percent(looseShare)} of the surface bounded nothing and was dropped.`,
    ],
  ];
  return doubts.flatMap(([code, words]) => (words ? { code, message: `${name}: ${words} Check the result.` } : []));
}

/** Steps that change neither the shape nor the way that it faces are not worth a warning. */
export function closingWarnings(inputs: readonly Input[], { closings }: Pick<Operands, 'closings'>): Warning[] {
  return closings.flatMap((closing, k) => {
    if (!closing) return [];
    return closing.changes
      .filter(({ code }) => code !== 'zero-area-faces' && code !== 't-junctions')
      .map(
        (change): Warning => ({
          code: change.code,
          message: `${inputs[k].name}: ${describeChange(change, closing.stitchDistance)}`,
        }),
      );
  });
}

/** For the inputs whose faces all cancel. */
export function hollowWarnings(inputs: readonly Input[], { arrangement: { faces, patches } }: Resolved): Warning[] {
  const bounds = new Uint8Array(inputs.length);
  for (const jump of new Set(patches.firstFaces.map((face) => faces.jumps[face]))) {
    const windings = faces.windings.vector(jump);
    for (let i = 0; i < windings.length; i += 2) bounds[windings[i]] = 1;
  }
  const words =
    'Its faces lie back to back or have no area, so it counts as empty. If each face was saved once for each side, repair keeps one.';
  return inputs
    .filter(({ mesh }, k) => !bounds[k] && mesh.triangles.length > 0)
    .map(({ name }) => ({ code: 'no-volume', message: `${name}: ${words}` }));
}

export function windingWarnings(inputs: readonly Input[], { arrangement }: Resolved): Warning[] {
  const place = (face: number): string => near(placeOfFace(arrangement, face));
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
  if (search.nearlyFlush) warnings.push(flushTrianglesWarning(inputs, soup, search.nearlyFlush));
  return warnings;
}

export function flushTrianglesWarning(inputs: readonly Input[], soup: Soup, triangles: [number, number]): Warning {
  const [t, u] = triangles.toSorted((a, b) => a - b);
  const point = truePosition(soup, soup.triangles[3 * triangles[1]]);
  return nearlyFlushWarning(inputs, [soup.operands[t], soup.operands[u]], point);
}

export function nearlyFlushWarning(inputs: readonly Input[], pair: [number, number], point: Vec3): Warning {
  const names = pair.map((input) => inputs[input].name).join(' and ');
  const message = `Faces of ${names} are only a rounding error apart${near(point)}. The sliver or gap between them is kept exactly. If they are meant to be flush, give them equal coordinates or a clear overlap.`;
  return { code: 'nearly-flush', message };
}
