import type { ContactFigures, PairContact } from '../geometry/nef/contact';
import { counted } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import { count, figure, firstRows } from './figures';
import type { ReportRow } from './operation';

export interface PairReport extends ContactFigures {
  /** Their places among the `parts`. */
  first: number;
  second: number;
}

/** With more than two parts, the figures are sums over the pairs, and the relation is `apart`, `touching` or `overlapping`. */
export interface ContactReport extends ContactFigures {
  parts: string[];
  /** Those that are not apart. */
  pairs: PairReport[];
}

export function reportOf(parts: string[], contacts: readonly PairContact[]): ContactReport {
  const pairs = contacts.map(({ parts: [first, second], figures }) => ({ first, second, ...figures }));
  const total = (key: Exclude<keyof ContactFigures, 'relation'>): number => sumOf(pairs.length, (k) => pairs[k][key]);
  const ofMany = pairs.every(({ relation }) => relation === 'touching') ? 'touching' : 'overlapping';
  return {
    relation: pairs.length === 0 ? 'apart' : parts.length === 2 ? pairs[0].relation : ofMany,
    area: total('area'),
    length: total('length'),
    points: total('points'),
    overlapVolume: total('overlapVolume'),
    parts,
    pairs,
  };
}

/** Those of a pair's figures that are not 0. */
export function measuresText({ area, length, points, overlapVolume }: ContactFigures, text = figure): string {
  const measures = [
    overlapVolume > 0 && `volume ${text(overlapVolume)}`,
    area > 0 && `area ${text(area)}`,
    length > 0 && `length ${text(length)}`,
    points > 0 && counted(points, 'point'),
  ];
  return measures.filter(Boolean).join(', ');
}

function pairRow(parts: readonly string[], pair: PairReport): ReportRow {
  return {
    label: `${parts[pair.first]}, ${parts[pair.second]}`,
    value: [pair.relation, measuresText(pair)].filter(Boolean).join(', '),
  };
}

export function describeContact({
  relation,
  area,
  length,
  points,
  overlapVolume,
  parts,
  pairs,
}: ContactReport): ReportRow[] {
  const isDirected = relation === 'inside' || relation === 'contains';
  const value = isDirected ? `${parts[0]} ${relation === 'inside' ? 'is inside' : relation} ${parts[1]}` : relation;
  const all = (parts.length * (parts.length - 1)) / 2;
  return [
    { label: 'Relation', value, headline: true },
    { label: 'Contact area', value: figure(area) },
    { label: 'Contact length', value: figure(length) },
    { label: 'Contact points', value: count(points) },
    { label: 'Overlap volume', value: figure(overlapVolume) },
    ...(parts.length > 2
      ? [
          { label: 'Pairs that meet', value: `${count(pairs.length)} of ${count(all)}` },
          ...firstRows(
            pairs.map((pair) => pairRow(parts, pair)),
            'pairs',
          ).map((row) => ({ ...row, isCharted: true })),
        ]
      : []),
  ];
}
