/** Guesses why two meshes that should coincide do not. */
import { type Bounds, mapAxes, type Vec3 } from '../mesh/surface-mesh';

/** Between metres, centimetres, millimetres, micrometres, kilometres, inches and feet. */
const UNIT_FACTORS = [10, 100, 1e3, 1e4, 1e6, 2.54, 12, 25.4, 30.48, 304.8, 1 / 0.3048, 1 / 0.0254].flatMap(
  (factor) => [factor, 1 / factor],
);

export interface Misplacement {
  /** What takes the source to the target's size, if a change of unit does. */
  scale?: number;
  /** What then takes its middle to the target's, if they are apart. */
  move?: Vec3;
  /** The target's diagonal over the source's. */
  sizeRatio: number;
}

function sidesOf(box: Bounds): Vec3 {
  return mapAxes((axis) => box[3 + axis] - box[axis]);
}

/** The volumes of two boxes and of what they share. */
export function boxVolumes(a: Bounds, b: Bounds): number[] {
  const shared = mapAxes((axis) => Math.max(0, Math.min(a[3 + axis], b[3 + axis]) - Math.max(a[axis], b[axis])));
  return [sidesOf(a), sidesOf(b), shared].map(([x, y, z]) => x * y * z);
}

/** Undefined if the meshes overlap as well as a part and its whole, or a body and a grid round it, would. */
export function misplacementOf(
  source: Bounds,
  target: Bounds,
  [sourceVolume, targetVolume, overlap]: number[],
): Misplacement | undefined {
  const [from, to] = [sidesOf(source), sidesOf(target)];
  const sizeRatio = Math.hypot(...to) / Math.hypot(...from);
  const misfit = (factor: number, ratio = sizeRatio): number => Math.abs(Math.log(ratio / factor));
  const nearest = UNIT_FACTORS.reduce((best, factor) => (misfit(factor) < misfit(best) ? factor : best), 1);
  const scale = nearest !== 1 && misfit(nearest) < 0.3 ? nearest : undefined;
  const isScaledCopy = scale !== undefined && from.every((side, axis) => misfit(scale, to[axis] / side) < 0.02);
  const isApart = overlap < 0.1 * Math.min(sourceVolume, targetVolume);
  if (!isApart && !isScaledCopy && misfit(1) < Math.log(8)) return undefined;

  const middle = (box: Bounds, axis: number): number => (box[axis] + box[3 + axis]) / 2;
  const move = mapAxes((axis) => middle(target, axis) - (scale ?? 1) * middle(source, axis));
  const isOffset = (isApart || scale !== undefined) && move.some((step, axis) => Math.abs(step) > 0.25 * to[axis]);
  return { scale, move: isOffset ? move : undefined, sizeRatio };
}

/** A sentence with the likely cause, and the placement that would mend it. */
export function adviceOn({ scale, move }: Partial<Misplacement>, source: string): string {
  const short = (x: number, digits: number): number => Number(x.toPrecision(digits));
  const placement =
    (scale ? `@scale=${short(scale, 12)}` : '') + (move ? `@move=${move.map((step) => short(step, 6))}` : '');
  const cause = scale ? 'Their units may differ' : move ? 'One may be offset' : 'Check their units and offsets';
  return `${cause}${placement && `: try ${placement} on ${source}`}.`;
}
