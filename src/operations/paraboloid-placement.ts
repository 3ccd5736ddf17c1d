/** From the options of `paraboloid` to the surface that they mean. */
import { type Bounds, boundsOf, mapAxes, type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { localPositions, worldPoint } from '../geometry/paraboloid/local-view';
import { type Frame, frameOf, type Paraboloid } from '../geometry/paraboloid/paraboloid';
import { UsageError } from '../geometry/runtime/problems';

export interface PlacementOptions {
  alpha?: number;
  beta?: number;
  origin?: number[];
  axis?: number[];
  frame?: number[];
}

type Dome = Pick<Paraboloid, 'alpha' | 'beta' | 'origin'>;

/**
 * As shares of the solid's height: where the default dome has its top, and how far it has fallen at the sides of the
 * bounds. At their corners it is still above the bottom, so it always keeps one part and removes another.
 */
const DOME_TOP = 0.8;
const DOME_FALL = 0.375;

const vectorAt = (numbers: number[], index: number): Vec3 => vertexAt(Float64Array.from(numbers), index);

export function chosenFrame({ axis, frame }: PlacementOptions): Frame {
  if (axis && frame)
    throw new UsageError('Give --axis or --frame, not both: the first three numbers of --frame are the axis.');
  const z = vectorAt(frame ?? axis ?? [0, 0, 1], 0);
  const found = frame ? frameOf(z, vectorAt(frame, 1)) : (frameOf(z, [1, 0, 0]) ?? frameOf(z, [0, 1, 0]));
  if (found) return found;
  if (z.every((x) => x === 0)) throw new UsageError(`The axis in --${frame ? 'frame' : 'axis'} must not be 0,0,0.`);
  throw new UsageError(
    'The last three numbers of --frame must point away from the axis, which is the first three. The default is 0,0,1,1,0,0.',
  );
}

/** With few digits, so that it can be typed in again: those that matter beside `size`. */
function shortened(x: number, size: number): number {
  const digits = Math.ceil(Math.log10(Math.abs(x) / size)) + 3;
  return digits < 1 ? 0 : Number(x.toPrecision(Math.min(digits, 17)));
}

/** A paraboloid that cuts the solid with these vertices. */
export function domeOver(positions: Float64Array, { axes }: Frame): Dome {
  if (positions.length === 0) return { alpha: 1, beta: 1, origin: [0, 0, 0] };
  const view = { axes, apex: vertexAt(positions, 0), exponent: 0 };
  const box = boundsOf(localPositions(view, positions)) as Bounds;
  const sides = mapAxes((i) => box[3 + i] - box[i]);
  const top = worldPoint(view, box[0] + sides[0] / 2, box[1] + sides[1] / 2, box[2] + DOME_TOP * sides[2]);
  const [alpha, beta] = sides.map((side) => Number(((4 * DOME_FALL * (sides[2] / side)) / side).toPrecision(3)));
  const usable = (bend: number): number => (Number.isFinite(bend) ? bend : 0);
  const finest = Math.max(Math.min(...sides), Number.MIN_VALUE);
  return { alpha: usable(alpha), beta: usable(beta), origin: mapAxes((i) => shortened(top[i], finest)) };
}

export function chosenParaboloid(options: PlacementOptions, frame: Frame, positions: Float64Array): Paraboloid {
  const alpha = options.alpha ?? options.beta;
  const shape: Dome =
    alpha === undefined ? domeOver(positions, frame) : { alpha, beta: options.beta ?? alpha, origin: [0, 0, 0] };
  return { ...frame, ...shape, origin: options.origin ? vectorAt(options.origin, 0) : shape.origin };
}
