import type { Bounds, Vec3 } from '../geometry/mesh/surface-mesh';
import { UsageError } from '../geometry/runtime/problems';
import { count } from './figures';
import type { OptionSpec } from './operation';
import { SET_INPUT_OPTIONS, type SetInputOptions } from './set-input';

export interface ProbeOptions extends SetInputOptions {
  point?: Vec3;
  direction?: Vec3;
  to?: Vec3;
  depth: boolean;
  size?: [width: number, height: number];
  bounds?: Bounds;
}

const MOST_PIXELS = 2 ** 25;
const COORDINATES = { kind: 'numbers', parts: ['X', 'Y', 'Z'], atLeast: -1e300, atMost: 1e300 } as const;

export const PROBE_OPTIONS = {
  point: {
    ...COORDINATES,
    insteadOf: 'depth',
    label: 'Point',
    help: 'The point to locate, and the start of a ray or segment. By default the middle of the bounds.',
  },
  direction: {
    kind: 'numbers',
    parts: ['X', 'Y', 'Z'],
    insteadOf: 'to',
    label: 'Ray direction',
    help: 'Find the first hit of a ray in this direction. A depth image looks this way, by default down the z axis.',
  },
  to: {
    ...COORDINATES,
    insteadOf: 'direction',
    label: 'Segment end',
    help: 'Find all crossings of the segment that ends here.',
  },
  depth: {
    kind: 'flag',
    default: false,
    insteadOf: 'to',
    label: 'Depth image',
    help: 'Make an orthographic depth image, with a ray for each pixel.',
  },
  size: {
    kind: 'numbers',
    parts: ['W', 'H'],
    integer: true,
    atLeast: 1,
    label: 'Image size',
    help: 'The pixels of the depth image. By default 512 on its longer side.',
  },
  bounds: {
    ...COORDINATES,
    parts: ['X0', 'Y0', 'Z0', 'X1', 'Y1', 'Z1'],
    label: 'Image bounds',
    help: 'The box that the depth image shows. By default it shows the whole input.',
  },
  ...SET_INPUT_OPTIONS,
} as const satisfies Record<keyof ProbeOptions, OptionSpec>;

function mistakeIn({ point, direction, to, depth, size, bounds }: ProbeOptions, hasTable: boolean): string | undefined {
  if (direction?.every((x) => x === 0)) return 'The direction must not be 0,0,0.';
  if (direction && to) return 'Give either a direction, for a ray, or the end of a segment, but not both.';
  if (point && hasTable) return 'Give either one point or a file of points, but not both.';
  if (!depth)
    return (size ?? bounds) && 'A size and bounds are those of a depth image. Add --depth, or leave them out.';
  if (point || to || hasTable) return 'A depth image has a ray for each pixel, so it takes no points and no segment.';
  if (size && size[0] * size[1] > MOST_PIXELS) return `A depth image has at most ${count(MOST_PIXELS)} pixels.`;
  if (bounds?.some((x, axis) => x > bounds[3 + axis])) return 'The bounds must have the low corner first.';
  return undefined;
}

export function checkProbeOptions(options: ProbeOptions, hasTable: boolean): void {
  const mistake = mistakeIn(options, hasTable);
  if (mistake) throw new UsageError(mistake);
}
