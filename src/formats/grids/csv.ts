/** A row for each cell: i, j, k and the fields; then a leaf's level; then the cell's corners, unless the grid is even. */
import { cellCounts } from '../../geometry/mesh/grid';
import { leafPlane, type Octree } from '../../geometry/mesh/octree';
import type { GridContent } from '../format';
import { PieceWriter } from '../piece-writer';
import { firstLayer, gridKind, valuesOf } from './content';

const COMMA = 44;
const LINE_FEED = 10;
const CORNER_COLUMNS = ['x0', 'y0', 'z0', 'x1', 'y1', 'z1'];

/** Quoted as in RFC 4180. The apostrophe keeps a spreadsheet from running a name as a formula. */
export function csvText(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A field as runs of equal values. A row needs all fields at once, and away from the surface they are constant. */
class Runs {
  private readonly ends: Uint32Array;
  private readonly values: Float64Array;
  private run = 0;

  constructor(field: Float64Array) {
    let count = 0;
    for (let cell = 0; cell < field.length; cell++) if (cell === 0 || field[cell] !== field[cell - 1]) count++;
    this.ends = new Uint32Array(count);
    this.values = new Float64Array(count);
    for (let cell = 0, run = -1; cell < field.length; cell++) {
      if (cell === 0 || field[cell] !== field[cell - 1]) this.values[++run] = field[cell];
      this.ends[run] = cell + 1;
    }
  }

  /** The cells must be asked for in order. */
  valueAt(cell: number): number {
    if (cell === this.ends[this.run]) this.run++;
    return this.values[this.run];
  }
}

function writeValues(out: PieceWriter, columns: Runs[], cell: number): void {
  for (let column = 0; column < columns.length; column++) out.uint8(COMMA).number(columns[column].valueAt(cell));
}

function planeTexts(planes: Float64Array[]): string[][] {
  return planes.map((axis) => Array.from(axis, (plane) => `,${plane}`));
}

function* gridRows(
  out: PieceWriter,
  content: GridContent,
  columns: Runs[],
  withCorners: boolean,
): Generator<Uint8Array> {
  const [nx, ny, nz] = cellCounts(content.grid);
  const [x, y, z] = planeTexts(content.grid.planes);
  const first = firstLayer(content);
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = `,${j},${first + k}`;
      const [low, high] = [y[j] + z[k], y[j + 1] + z[k + 1]];
      for (let i = 0; i < nx; i++, cell++) {
        writeValues(out.number(i).ascii(row), columns, cell);
        if (withCorners)
          out
            .ascii(x[i])
            .ascii(low)
            .ascii(x[i + 1])
            .ascii(high);
        out.uint8(LINE_FEED);
      }
      yield* out.takeFull();
    }
  }
}

function* leafRows(out: PieceWriter, octree: Octree, columns: Runs[]): Generator<Uint8Array> {
  const { levels, coordinates, finest } = octree;
  const planes = planeTexts(finest.planes);
  for (let leaf = 0; leaf < levels.length; leaf++) {
    out.number(coordinates[3 * leaf]);
    for (let axis = 1; axis < 3; axis++) out.uint8(COMMA).number(coordinates[3 * leaf + axis]);
    writeValues(out, columns, leaf);
    out.uint8(COMMA).number(levels[leaf]);
    for (let end = 0; end < 2; end++)
      for (let axis = 0; axis < 3; axis++) out.ascii(planes[axis][leafPlane(octree, leaf, axis, end)]);
    out.uint8(LINE_FEED);
    if (leaf % 1024 === 0) yield* out.takeFull();
  }
}

/** The pieces are made as they are asked for, so a file that is compressed never exists in full. */
export function* writeGridCsv(content: GridContent): Generator<Uint8Array> {
  const { fields, octree } = content;
  const withCorners = gridKind(content) !== 'grid';
  const header = ['i', 'j', 'k', ...fields.map(({ name }) => csvText(name))];
  if (octree) header.push('level');
  if (withCorners) header.push(...CORNER_COLUMNS);
  const out = new PieceWriter().utf8(`${header.join(',')}\n`);
  const columns = fields.map((field) => new Runs(valuesOf(field)));
  yield* octree ? leafRows(out, octree, columns) : gridRows(out, content, columns, withCorners);
  yield* out.finish();
}
