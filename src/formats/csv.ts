import { type CellField, cellCounts, type Grid } from '../geometry/mesh/grid';
import { PieceWriter } from './piece-writer';

const COMMA = 44;
const LINE_FEED = 10;

/** Quoted as in RFC 4180. The apostrophe keeps a spreadsheet from running a name as a formula. */
function csvText(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function writeGridCsv(grid: Grid, fields: CellField[]): Uint8Array[] {
  const [nx, ny, nz] = cellCounts(grid);
  const columns = fields.map((field) => field.values);
  const out = new PieceWriter().utf8(`${['i', 'j', 'k', ...fields.map((field) => csvText(field.name))].join(',')}\n`);
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = `,${j},${k}`;
      for (let i = 0; i < nx; i++, cell++) {
        out.number(i).ascii(row);
        for (let column = 0; column < columns.length; column++) out.uint8(COMMA).number(columns[column][cell]);
        out.uint8(LINE_FEED);
      }
    }
  }
  return out.finish();
}
