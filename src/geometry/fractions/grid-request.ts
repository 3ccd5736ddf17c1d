import type { Bounds, Vec3 } from '../mesh/surface-mesh';
import { UsageError } from '../runtime/problems';

/** The grid options, as users give them. */
export interface GridRequest {
  cells?: Vec3;
  spacing?: number;
  bounds?: Bounds;
  /** On each axis, the width of the last cell over that of the first. */
  grading?: Vec3;
  /** The planes of one axis, in place of what the other options say about it. */
  xPlanes?: ArrayLike<number>;
  yPlanes?: ArrayLike<number>;
  zPlanes?: ArrayLike<number>;
  /** How often the cells round the surface are halved. */
  refine?: number;
  /** "K/N". */
  piece?: string;
}

export const AXIS_NAMES = 'xyz';

export function listedPlanes({ xPlanes, yPlanes, zPlanes }: GridRequest): (ArrayLike<number> | undefined)[] {
  return [xPlanes, yPlanes, zPlanes];
}

export function parsePiece(text: string): { number: number; count: number } {
  const [, number, count] = (/^\s*(\d{1,9})\s*\/\s*(\d{1,9})\s*$/.exec(text) ?? []).map(Number);
  if (number >= 1 && number <= count) return { number, count };
  throw new UsageError(`--piece is K/N, such as 3/8, with K from 1 to N, not "${text}".`);
}

function checkList(planes: ArrayLike<number>, axis: number, grading: number): void {
  const flag = `--${AXIS_NAMES[axis]}-planes`;
  if (planes.length < 2) throw new UsageError(`${flag} needs at least two planes, the first and the last.`);
  for (let i = 1; i < planes.length; i++) {
    if (planes[i] > planes[i - 1]) continue;
    throw new UsageError(`${flag} must increase, but number ${i + 1}, ${planes[i]}, follows ${planes[i - 1]}.`);
  }
  if (grading !== 1) throw new UsageError(`${flag} places every plane of its axis, so --grading must be 1 there.`);
}

export function checkGridRequest(request: GridRequest): void {
  const { cells, spacing, bounds, grading, refine, piece } = request;
  if (cells && spacing !== undefined) throw new UsageError('Give either --cells or --spacing, not both.');
  if (grading && spacing !== undefined)
    throw new UsageError('--grading makes cells of many widths, so it goes with --cells and not with --spacing.');
  for (let axis = 0; bounds && axis < 3; axis++) {
    if (bounds[axis] < bounds[3 + axis]) continue;
    const range = `${AXIS_NAMES[axis]} runs from ${bounds[axis]} to ${bounds[3 + axis]}`;
    throw new UsageError(`--bounds is the low corner, then the high corner (X0,Y0,Z0,X1,Y1,Z1), but ${range}.`);
  }
  const lists = listedPlanes(request);
  lists.forEach((planes, axis) => {
    if (planes) checkList(planes, axis, grading?.[axis] ?? 1);
  });
  if (lists.every(Boolean) && (cells || bounds || spacing !== undefined))
    throw new UsageError('The planes of all three axes are given, so leave out --cells, --spacing and --bounds.');
  if (piece === undefined) return;
  parsePiece(piece);
  if (refine) throw new UsageError('An octree is balanced as a whole, so --refine cannot be given with --piece.');
}
