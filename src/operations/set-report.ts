import type { Rounding } from '../geometry/boolean/rounding';
import type { SetFigures } from '../geometry/nef/set-figures';
import { counted, type Warning } from '../geometry/runtime/problems';
import { count, figure, firstRows } from './figures';
import type { ReportRow } from './operation';
import { roundingRow } from './solid-output';

export interface SetReport extends SetFigures {
  /** As given, or the union that stood in for it. */
  expression: string;
  /** Of a comparison. The other fields are then those of the set on which it fails. */
  holds?: boolean;
  /** The same for two sets just when they are equal. */
  hash: string;
  /** If it was saved as a mesh. */
  rounding?: Rounding;
}

function measure(value: number | null): string {
  return value === null ? 'infinite' : figure(value);
}

function listed(counts: [count: number, singular: string, plural?: string][]): string {
  return counts.flatMap(([n, singular, plural]) => (n > 0 ? counted(n, singular, plural) : [])).join(', ');
}

function excludedText({ facets, edges, vertices }: SetFigures['excluded']): string {
  return listed([
    [facets, 'facet'],
    [edges, 'edge'],
    [vertices, 'vertex', 'vertices'],
  ]);
}

/** What a mesh cannot say of the set. */
export function regularisedWarnings(name: string, figures: SetFigures, toKeepIt: string): Warning[] {
  const { sheets, wires, lonePoints, excluded, labels = [] } = figures;
  const dropped = listed([
    [sheets, 'sheet'],
    [wires, 'wire'],
    [lonePoints, 'lone point'],
    [labels.length, 'label'],
  ]);
  const added = excludedText(excluded);
  const changes = [dropped && `Dropped: ${dropped}.`, added && `Excluded boundary is not told apart: ${added}.`].filter(
    Boolean,
  );
  const message = `${name}: A mesh holds only the closed solid of the set. ${changes.join(' ')} ${toKeepIt}`;
  return changes.length > 0 ? [{ code: 'regularised', message }] : [];
}

function kindOf({ empty, bounded, closed, open }: SetFigures): string {
  if (empty) return 'empty';
  if (closed && open) return 'all of space';
  return `${bounded ? 'bounded' : 'unbounded'}, ${closed ? 'closed' : open ? 'open' : 'neither open nor closed'}`;
}

export function describeSet(report: Omit<SetReport, 'expression'>): ReportRow[] {
  const { holds, sheets, wires, lonePoints, labels = [], rounding } = report;
  if (holds) return [{ label: 'The comparison', value: 'holds', headline: true }];
  const optional: [label: string, value: string | false][] = [
    ['Sheets', sheets > 0 && `${count(sheets)}, area ${measure(report.sheetArea)}`],
    ['Wires', wires > 0 && `${count(wires)}, length ${measure(report.wireLength)}`],
    ['Lone points', lonePoints > 0 && count(lonePoints)],
    ['Excluded boundary', excludedText(report.excluded)],
  ];
  return [
    ...(holds === undefined ? [] : [{ label: 'The comparison', value: 'does not hold', headline: true }]),
    {
      label: holds === undefined ? 'The set is' : 'Where it fails is',
      value: kindOf(report),
      headline: holds === undefined,
    },
    { label: 'Vertices', value: count(report.vertices) },
    { label: 'Edges', value: count(report.edges) },
    { label: 'Facets', value: count(report.facets) },
    { label: 'Volumes', value: `${count(report.volumes)}, with the outside` },
    { label: 'Volume', value: measure(report.volume) },
    ...firstRows(
      labels.map(({ name, volume }) => ({ label: `Volume of ${name}`, value: measure(volume) })),
      'labels',
    ),
    ...optional.flatMap(([label, value]) => (value ? { label, value } : [])),
    { label: 'Hash', value: report.hash },
    ...(rounding ? [roundingRow(rounding)] : []),
  ];
}
