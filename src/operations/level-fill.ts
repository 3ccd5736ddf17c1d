/** What `level` does alike for a solid and a polygon. */
import type { Fill, Fillable } from '../geometry/level/filling';
import type { Vec3 } from '../geometry/mesh/surface-mesh';
import { Refusal } from '../geometry/runtime/problems';
import type { Chart } from './charts';
import { figure } from './figures';
import type { LevelOptions } from './level-types';
import type { OperationContext } from './operation';

export const DEFAULT_FRACTION = 0.5;
export const UP: Vec3 = [0, 0, 1];
export const FILLED_LAYER = 'Filled part';
/** The whole volume, copied from the readable report, may be too large by this share. */
const PRINTED_ERROR = 1e-11;

export function refusal(code: string, reason: string, remedy: string, place?: string): Refusal {
  return new Refusal({ code, input: 0, place, reason, remedy });
}

export function fillOf(
  body: Fillable,
  { fraction, offset, volume }: LevelOptions,
  size: 'volume' | 'area',
  context: OperationContext,
): Fill {
  if (offset !== undefined) return body.toOffset(offset);
  const whole = body.sizeOf(1);
  if (volume !== undefined && volume > (whole || 0) * (1 + PRINTED_ERROR))
    throw refusal(
      'over-full',
      `Its ${size} is ${figure(whole)}, so it cannot hold ${figure(volume)}.`,
      'Give a smaller --volume, or convert its unit with @scale.',
    );
  const fill = volume === undefined ? body.toFraction(fraction ?? DEFAULT_FRACTION) : body.toSize(volume);
  if (fill.gapEnd !== null) {
    const message = `Nothing lies between the offsets ${figure(fill.offset)} and ${figure(fill.gapEnd)}, so all of them hold this ${size}. The lowest is given.`;
    context.warn({ code: 'level-in-gap', message });
  }
  return fill;
}

export function chartsOf(body: Fillable, { offset, fraction }: Fill, size: 'Volume' | 'Area'): Chart[] {
  const { offsets, fractions } = body.curve();
  const whole = body.sizeOf(1);
  const [yLabel, scale] = Number.isFinite(whole) ? [size, whole] : ['Fraction', 1];
  const y = fractions.map((share) => scale * share);
  const mark: [number, number] = [
    Math.min(Math.max(offset, offsets[0]), offsets[offsets.length - 1]),
    scale * fraction,
  ];
  return [{ kind: 'curve', title: `${size} against level`, xLabel: 'Offset', yLabel, x: offsets, y, mark }];
}

/** A volume or area that was asked for is given back as it was. */
export function filledSize(body: Fillable, { fraction }: Fill, { volume }: LevelOptions): number {
  return fraction < 1 && volume !== undefined ? volume : body.sizeOf(fraction);
}
