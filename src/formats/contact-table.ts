/** The pairs of parts that meet, as CSV. */
import type { ContactFigures } from '../geometry/nef/contact';
import { csvText } from './grids/csv';
import { PieceWriter } from './piece-writer';

export interface ContactTable {
  parts: readonly string[];
  pairs: readonly (ContactFigures & { first: number; second: number })[];
}

export function writeContactTable({ parts, pairs }: ContactTable): Uint8Array[] {
  const names = parts.map(csvText);
  const out = new PieceWriter().ascii('first,second,relation,area,length,points,overlap_volume\n');
  for (const { first, second, relation, area, length, points, overlapVolume } of pairs) {
    const figures = [area, length, points, overlapVolume].map((x) => (Number.isFinite(x) ? x : ''));
    out.utf8(`${[names[first], names[second], relation, ...figures].join(',')}\n`);
  }
  return out.finish();
}
