/** What the report of a cut should make its reader look at again. */
import type { PlaneFate } from '../geometry/cut/cutters';
import type { Bounds } from '../geometry/mesh/surface-mesh';
import { counted, type Warning } from '../geometry/runtime/problems';
import { type CutOptions, givenPlanes } from './cut-options';
import type { CutReport } from './cut-report';
import { boundsWarning, describeBox, liesApart, rough, sticksOut, wayForward } from './fractions-warnings';

const MOST_NAMED_PLANES = 3;
/** Far above what summing in doubles leaves. */
const LARGE_RESIDUAL = 1e-9;

/** What became of the given planes, in their order. */
export interface PlaneFates {
  fates: readonly PlaneFate[];
  hits: readonly boolean[];
}

function planesWarning(code: string, options: CutOptions, test: (i: number) => boolean, words: string): Warning | null {
  const named = givenPlanes(options).flatMap((plane, i) => (test(i) ? `plane ${i + 1} (${plane})` : []));
  if (named.length === 0) return null;
  const others = named.length > MOST_NAMED_PLANES ? ` and ${named.length - MOST_NAMED_PLANES} more` : '';
  return { code, message: `No cut comes from ${named.slice(0, MOST_NAMED_PLANES).join(', ')}${others}: ${words}` };
}

function planeWarnings({ fates, hits }: PlaneFates, options: CutOptions, report: CutReport): (Warning | null)[] {
  const misses = (i: number): boolean => report.cells > 0 && !hits[i] && fates[i] !== 'repeated';
  const place = `The cells lie within ${describeBox(report.bounds)}. Mind the sign of D: x = 2 is 1,0,0,-2.`;
  return [
    planesWarning('plane-misses', options, misses, `it passes through nothing that is kept. ${place}`),
    planesWarning(
      'plane-repeated',
      options,
      (i) => fates[i] === 'repeated',
      'the grid or an earlier plane has it already.',
    ),
  ];
}

function whyEmpty(solid: Bounds | null, { keep, bounds }: CutReport): string {
  if (!solid) return 'The solid is empty.';
  if (keep === 'inside') return `The bounds miss the solid. ${wayForward(solid, bounds)}`;
  return `The solid fills the bounds, ${describeBox(bounds)}. Give wider --bounds for the space round it.`;
}

function coverageWarning(solid: Bounds | null, report: CutReport): Warning | null {
  const { cells, keep, bounds, volumeBeyondBounds, solidVolume } = report;
  if (cells === 0) return { code: 'nothing-kept', message: `There are no cells. ${whyEmpty(solid, report)}` };
  if (!solid || !sticksOut(solid, bounds)) return null;
  const advice = wayForward(solid, bounds);
  if (liesApart(solid, bounds))
    return { code: 'grid-misses-solid', message: `The bounds miss the solid, so no cell has a wall. ${advice}` };
  // A body that reaches out of the flow round it, such as half a model, is as it should be.
  if (keep === 'outside') return null;
  const amount = `${rough((100 * volumeBeyondBounds) / solidVolume)} % of the solid`;
  return { code: 'solid-outside-grid', message: `${amount} lies beyond the bounds and is in no cell. ${advice}` };
}

function smallCellsWarning({ merged, boxes }: CutReport, { mergeBelow }: CutOptions): Warning | null {
  if (!merged?.stillSmall) return null;
  const unit = boxes.some((along) => along > 1) ? 'a box' : 'the largest';
  const message = `${counted(merged.stillSmall, 'cell')} under ${mergeBelow} of ${unit} could not be merged: each is a whole body or pocket, with no neighbour on its side of the surface.`;
  return { code: 'small-cells-left', message };
}

function residualWarning({ residual }: CutReport): Warning | null {
  if (!(residual > LARGE_RESIDUAL && Number.isFinite(residual))) return null;
  const message = `The cells' volumes miss the expected sum by ${rough(residual)} of it. --assume-clean does this on a mesh that crosses itself.`;
  return { code: 'large-residual', message };
}

/** `solid` is the solid's bounding box, or null if it is empty. */
export function cutWarnings(
  solid: Bounds | null,
  planes: PlaneFates,
  options: CutOptions,
  report: CutReport,
): Warning[] {
  return [
    boundsWarning(options, report),
    coverageWarning(solid, report),
    ...planeWarnings(planes, options, report),
    smallCellsWarning(report, options),
    residualWarning(report),
  ].filter((warning) => warning !== null);
}
