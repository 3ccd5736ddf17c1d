/** The words for a mesh's defects, in the editor's list and in a report. */
import { type FoundDefects, findDefects, type Searched } from '../geometry/defects/find-defects';
import type { Flaw } from '../geometry/defects/places';
import { counted, describePoint } from '../geometry/runtime/problems';
import type { Defect, DefectKind, Defects } from './defect-types';
import type { Input, OperationContext, ReportRow } from './operation';

type Field = keyof FoundDefects;

/** Of one kind. */
export interface DefectFigures {
  /** The number of places. */
  count: number;
  /** False if the search stopped early, so that the count is not to be relied on. */
  complete: boolean;
  /** The largest, and those first. */
  places: Omit<Defect, 'outline'>[];
}

export type DefectReport = Record<Field, DefectFigures>;

const MOST_REPORTED = 10;

const KINDS: Record<Field, { kind: DefectKind; title: string }> = {
  holes: { kind: 'hole', title: 'Holes' },
  nonManifoldEdges: { kind: 'non-manifold-edge', title: 'Non-manifold edges' },
  selfIntersections: { kind: 'self-intersection', title: 'Self-intersections' },
  reversedFaces: { kind: 'reversed-faces', title: 'Reversed faces' },
  zeroAreaFaces: { kind: 'zero-area-faces', title: 'Zero-area faces' },
};

const FIELDS = Object.keys(KINDS) as Field[];

const MESSAGES: Record<Flaw, (members: number) => string> = {
  hole: (edges) => `Hole with ${counted(edges, 'edge')}`,
  'shared-edges': (edges) => `${counted(edges, 'edge')} with more than two faces`,
  crossing: (faces) => `Crossing of ${counted(faces, 'face')}`,
  overlap: (faces) => `Overlap of ${counted(faces, 'face')}`,
  contact: (faces) => `Contact of ${counted(faces, 'face')} along edges or at points`,
  'reversed-patch': (faces) => counted(faces, 'reversed face'),
  'inside-out': (faces) => `Inside-out shell of ${counted(faces, 'face')}`,
  'one-sided': (edges) => `One-sided surface, whose faces disagree along ${counted(edges, 'edge')}`,
  'zero-area': (faces) => `${counted(faces, 'face')} without an area`,
};

function warnIfIncomplete({ name }: Input, found: FoundDefects, context: OperationContext): void {
  const kinds = FIELDS.filter((field) => !found[field].complete).map((field) => KINDS[field].title.toLowerCase());
  if (kinds.length === 0) return;
  const message = `${name}: The search for defects stopped early, because too many faces cross or crowd each other. These are not all listed or counted: ${kinds.join(', ')}.`;
  context.warn({ code: 'defects-incomplete', message });
}

/** `position` is that of the input among the job's. */
export function defectsOf(
  input: Input,
  position: number,
  context: OperationContext,
  known?: Searched,
): { report: DefectReport; groups: Defects } {
  const found = findDefects(input.mesh, context, known);
  warnIfIncomplete(input, found, context);
  const triangles = FIELDS.flatMap((field) => found[field].listed.map(({ triangle }) => triangle));
  const lines = input.linesOf?.(triangles);
  const report = {} as DefectReport;
  const groups: Defects = [];
  for (const field of FIELDS) {
    const { count, complete } = found[field];
    const listed = found[field].listed.map(({ flaw, members, near, triangle, outline }): Defect => {
      const line = lines?.get(triangle);
      return { message: MESSAGES[flaw](members), near, triangle, ...(line !== undefined && { line }), outline };
    });
    report[field] = { count, complete, places: listed.slice(0, MOST_REPORTED).map(({ outline, ...place }) => place) };
    if (count > 0) groups.push({ ...KINDS[field], input: position, count, listed });
  }
  return { report, groups };
}

function describeKind({ count: total, complete, places: [largest] }: DefectFigures): string {
  if (!largest) return 'not known';
  const line = largest.line === undefined ? '' : `, line ${largest.line}`;
  const words = `${largest.message[0].toLowerCase()}${largest.message.slice(1)} near ${describePoint(largest.near)}${line}`;
  const places = `${counted(total, 'place')}${complete ? '' : ' so far'}`;
  return total === 1 ? `${places}: ${words}` : `${places}; the largest: ${words}`;
}

export function describeDefects(report: DefectReport): ReportRow[] {
  const rows = FIELDS.filter((field) => report[field].count > 0 || !report[field].complete).map((field) => ({
    label: KINDS[field].title,
    value: describeKind(report[field]),
  }));
  return rows.length > 0 ? rows : [{ label: 'Defects', value: 'none' }];
}
