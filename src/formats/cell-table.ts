/** The cell fields of a cell mesh as CSV: `cell`, then a column for each field or component. */
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import type { Warning } from '../geometry/runtime/problems';
import type { WrittenCells } from './format';
import { csvText } from './grids/csv';
import { PieceWriter } from './piece-writer';
import { listed } from './solvers/listed';

const COMMA = 44;
const LINE_FEED = 10;

/** Components are numbered as in ParaView's tables. */
function columnsOf({ name, components }: Field): string[] {
  return components === 1 ? [name] : Array.from({ length: components }, (_, k) => `${name}:${k}`);
}

/** A column whose name is taken gets a number, since readers of tables go by the names. */
function headerOf(fields: Field[]): string[] {
  const taken = new Set<string>();
  return ['cell', ...fields.flatMap(columnsOf)].map((wanted) => {
    let name = wanted;
    for (let k = 2; taken.has(name); k++) name = `${wanted} (${k})`;
    taken.add(name);
    return csvText(name);
  });
}

function lossesOf({ pointFields }: CellMesh): Warning[] {
  if (pointFields.length === 0) return [];
  const names = listed(pointFields.map(({ name }) => `"${name}"`));
  const message = `The table has a row for each cell, so it lacks the values on points: ${names}. A .vtu file keeps them.`;
  return [{ code: 'point-fields-dropped', message }];
}

export function writeCellTable(cells: CellMesh, firstCell = 0): WrittenCells {
  const out = new PieceWriter().utf8(`${headerOf(cells.cellFields).join(',')}\n`);
  for (let cell = 0; cell < cells.cellCount; cell++) {
    out.number(firstCell + cell);
    for (const { components, values } of cells.cellFields)
      for (let k = 0; k < components; k++) out.uint8(COMMA).number(values[components * cell + k]);
    out.uint8(LINE_FEED);
  }
  return { pieces: out.finish(), warnings: lossesOf(cells) };
}
