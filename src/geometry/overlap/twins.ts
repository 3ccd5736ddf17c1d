/** Finds the part of one mesh that is the very same as a part of another, however the two are numbered. */
import type { IntList } from '../runtime/int-list';
import type { CellGeometry } from './cell-parts';
import type { Regions } from './regions';

export function samePoint(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  return a[3 * i] === b[3 * j] && a[3 * i + 1] === b[3 * j + 1] && a[3 * i + 2] === b[3 * j + 2];
}

function sameSide(a: CellGeometry, first: number, b: CellGeometry, second: number): boolean {
  const from = a.faces.starts[first >>> 1];
  const start = b.faces.starts[second >>> 1];
  const count = a.faces.starts[(first >>> 1) + 1] - from;
  if (b.faces.starts[(second >>> 1) + 1] - start !== count) return false;
  const step = (first ^ second) & 1 ? count - 1 : 1;
  for (let shift = 0; shift < count; shift++) {
    let i = 0;
    for (; i < count; i++) {
      const other = b.faces.corners[start + ((shift + i * step) % count)];
      if (!samePoint(a.positions, a.faces.corners[from + i], b.positions, other)) break;
    }
    if (i === count) return true;
  }
  return false;
}

function sameCell(a: CellGeometry, first: number, b: CellGeometry, second: number): boolean {
  const { starts, sides } = b.cellFaces;
  const own = a.cellFaces;
  if (own.starts[first + 1] - own.starts[first] !== starts[second + 1] - starts[second]) return false;
  for (let at = own.starts[first]; at < own.starts[first + 1]; at++) {
    let other = starts[second];
    while (other < starts[second + 1] && !sameSide(a, own.sides[at], b, sides[other])) other++;
    if (other === starts[second + 1]) return false;
  }
  return true;
}

/** The twin of a target's part among some of the source's, or −1. */
export function twinAmong({ items, length }: IntList, source: Regions, target: Regions, part: number): number {
  const { boxes, corners } = source;
  const own = target.corners;
  for (let i = 0; i < length; i++) {
    const other = items[i];
    if (corners && own) {
      if (!samePoint(source.positions, corners.points[other], target.positions, own.points[part])) continue;
      if (sameCell(source, corners.cells[other], target, own.cells[part])) return other;
    } else if (samePoint(boxes, 2 * other, target.boxes, 2 * part) && sameCell(source, other, target, part))
      return other;
  }
  return -1;
}
