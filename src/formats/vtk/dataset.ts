/** What the legacy and the XML formats have in common: a data set as VTK sees it. */
import type { Field } from '../../geometry/cells/cell-mesh';
import type { Polygons } from '../../geometry/mesh/polygons';
import type { Warning } from '../../geometry/runtime/problems';
import type { Fault } from '../source';
import { quoted } from '../text/scanner';

/** Refuses at a place that its maker knows. */
export type Refuse = (fault: Fault) => never;

/** Each cell's points. A polyhedron has instead its number of faces, then each face's number of points and points. */
export interface CellList extends Polygons {
  types: Uint8Array;
}

/** The points of a structured grid, which run fastest along the first axis. */
export interface Extent {
  first: number[];
  counts: number[];
}

export interface Dataset {
  /** Finite, and without −0. */
  positions: Float64Array;
  /** Checked against the types and the points. */
  cells: CellList | Extent;
  pointFields: Field[];
  cellFields: Field[];
}

/** A data set in pieces, and what was found beside them. */
export interface VtkFile {
  pieces: Dataset[];
  /** The field data that are single numbers. */
  constants: Map<string, number>;
  warnings: Warning[];
  dropped: Set<string>;
}

export const TEXT_FIELDS = 'text fields';

export function emptyFile(): VtkFile {
  return { pieces: [], constants: new Map(), warnings: [], dropped: new Set() };
}

export function isExtent(cells: CellList | Extent): cells is Extent {
  return 'counts' in cells;
}

export function unsupported(reason: string, remedy: string): Fault {
  return { code: 'unsupported-variant', reason, remedy };
}

/** A name from the file, fit for a message. */
export function quotedName(name: string): string {
  return `"${quoted(name)}"`;
}

/** Gives each field a name of its own. VTK allows fields without names, and several of one name. */
export function uniquelyNamed(fields: Field[]): Field[] {
  const repeats = new Map<string, number>();
  return fields.map((field) => {
    const stem = field.name || 'field';
    let name = stem;
    let count = repeats.get(stem) ?? 1;
    while (repeats.has(name)) name = `${stem}_${++count}`;
    repeats.set(name, 1).set(stem, count);
    return { ...field, name };
  });
}

/** The values of the chosen points or cells, in the order given. */
export function selectItems(field: Field, chosen: Uint32Array): Field {
  const { components, values } = field;
  const selected = new Float64Array(components * chosen.length);
  for (let i = 0, at = 0; i < chosen.length; i++)
    for (let k = 0; k < components; k++) selected[at++] = values[components * chosen[i] + k];
  return { ...field, values: selected };
}
