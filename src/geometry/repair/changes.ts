import type { Vec3 } from '../mesh/surface-mesh';

export type ChangeCode =
  | 'equal-vertices'
  | 'unused-vertices'
  | 'zero-area-faces'
  | 't-junctions'
  | 'stitched-vertices'
  | 'stitched-edges'
  | 'repeated-faces'
  | 'reversed-faces'
  | 'loose-faces'
  | 'filled-holes'
  | 'self-intersections'
  | 'inner-faces'
  | 'inside-out'
  | 'needless-vertices';

export interface Change {
  code: ChangeCode;
  count: number;
  /** The place of the first one. */
  near: Vec3;
}

/** Keeps one entry for each code. */
export function noteChange(changes: Change[], code: ChangeCode, count: number, place: () => Vec3): void {
  const earlier = changes.find((change) => change.code === code);
  if (earlier) earlier.count += count;
  else if (count > 0) changes.push({ code, count, near: place() });
}

/** Notes the indices below `end` that pass the test. */
export function noteEach(
  changes: Change[],
  code: ChangeCode,
  end: number,
  test: (index: number) => boolean,
  placeOf: (index: number) => Vec3,
): void {
  let count = 0;
  let first = 0;
  for (let index = 0; index < end; index++) if (test(index) && count++ === 0) first = index;
  noteChange(changes, code, count, () => placeOf(first));
}
