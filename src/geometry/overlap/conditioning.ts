/** Chooses the precision in which two parts are clipped. Either gives the same entries, and only digits differ. */
import type { Regions } from './regions';

/** Doubles are used while they lose no more than about this many roundings of the smaller part's volume. */
const MOST_LOSS = 512;
/** Beyond this flatness, doubles lose digits of a part's own volume. */
export const THIN = MOST_LOSS / 4;

/** The volume of a part's box over its own. A thin part that lies along the axes costs no digits. */
export function flatnessOf({ boxes: b, sixVolumes, unit }: Regions, part: number): number {
  const at = 6 * part;
  const scale = 1 / unit;
  const box = (b[at + 3] - b[at]) * scale * ((b[at + 4] - b[at + 1]) * scale) * ((b[at + 5] - b[at + 2]) * scale);
  return (6 * box) / Math.abs(sixVolumes[part]);
}

export function suitsDoubles(a: Regions, first: number, b: Regions, second: number): boolean {
  const mostRatio = MOST_LOSS / Math.max(a.flatness[first], b.flatness[second]);
  for (let i = 6 * first, j = 6 * second; i < 6 * first + 3; i++, j++) {
    const own = a.boxes[i + 3] - a.boxes[i];
    const other = b.boxes[j + 3] - b.boxes[j];
    if (!(own <= mostRatio * other && other <= mostRatio * own)) return false;
  }
  return true;
}
