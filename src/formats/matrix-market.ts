/** A remap's overlap matrix as a Matrix Market file, whose comments say which meshes it is for. See docs/remap.md. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { OverlapMatrix } from '../geometry/overlap/overlap-matrix';
import { counted } from '../geometry/runtime/problems';
import { checksumOf } from './checksum';
import { gunzip, isGzip } from './gzip';
import { splitName } from './names';
import { PieceWriter } from './piece-writer';
import { cutOff, type Fault, malformed, type Source } from './source';
import { singleByteText } from './text/encoding';
import { Scanner } from './text/scanner';

const VERSION = 1;
const BANNER = '%%MatrixMarket matrix coordinate real general';
const SPACE = 32;
const LINE_FEED = 10;
const PERCENT = 37;
/** "1 1 1" and a line break. */
const SHORTEST_ENTRY = 6;
const SAVE_AGAIN = 'Save the matrix again, with remap -o NAME.mtx.';

/** What a mesh is known by. Its fields play no part. */
export interface MeshStamp {
  cells: number;
  points: number;
  checksum: string;
}

export interface StoredMatrix {
  source: MeshStamp;
  target: MeshStamp;
  cells: OverlapMatrix;
  /** Of the dual volumes. In the file its rows and columns follow those of the cells. */
  points?: OverlapMatrix;
}

export function stampOf({ positions, faces, owner, neighbour, cellCount }: CellMesh): MeshStamp {
  const checksum = checksumOf([positions.map((x) => x + 0), faces.starts, faces.corners, owner, neighbour]);
  return { cells: cellCount, points: positions.length / 3, checksum };
}

function blocksOf({ cells, points }: Pick<StoredMatrix, 'cells' | 'points'>): OverlapMatrix[] {
  return points ? [cells, points] : [cells];
}

function entriesChecksum(blocks: OverlapMatrix[]): string {
  return checksumOf(blocks.flatMap(({ rowStarts, columns, volumes }) => [rowStarts, columns, volumes]));
}

export function writeMatrix(matrix: StoredMatrix): Uint8Array[] {
  const { source, target, points } = matrix;
  const blocks = blocksOf(matrix);
  const stampText = (stamp: MeshStamp): string => `${stamp.cells} cells ${stamp.points} points ${stamp.checksum}`;
  const sizes = [target, source].map((stamp) => stamp.cells + (points ? stamp.points : 0));
  const header = [
    BANNER,
    `% exact-mesh-overlaps ${VERSION}`,
    `% source ${stampText(source)}`,
    `% target ${stampText(target)}`,
    `% entries ${entriesChecksum(blocks)}`,
    `${sizes.join(' ')} ${blocks.reduce((sum, { columns }) => sum + columns.length, 0)}`,
  ];
  const out = new PieceWriter().ascii(`${header.join('\n')}\n`);
  for (const [block, { rowStarts, columns, volumes }] of blocks.entries()) {
    const [firstRow, firstColumn] = [target, source].map(({ cells }) => 1 + block * cells);
    for (let row = 0; row + 1 < rowStarts.length; row++) {
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        out.number(firstRow + row).uint8(SPACE);
        out.number(firstColumn + columns[at]).uint8(SPACE);
        out.number(volumes[at]).uint8(LINE_FEED);
      }
    }
  }
  return out.finish();
}

export function isMatrixFile(name: string, bytes: Uint8Array): boolean {
  return splitName(name).extension === 'mtx' || /^%%MatrixMarket/i.test(singleByteText(bytes.subarray(0, 16)));
}

/** The comments before the sizes, in lower case and with single blanks. */
function readComments(scanner: Scanner): string[] {
  const comments: string[] = [];
  for (; scanner.nextWord() && scanner.byteAt(scanner.at) === PERCENT; scanner.skipLine())
    comments.push(
      singleByteText(scanner.restOfLine())
        .toLowerCase()
        .replace(/[%\s]+/g, ' ')
        .trim(),
    );
  return comments;
}

function readHeader(source: Source, scanner: Scanner): { stamps: MeshStamp[]; checksum: string } {
  const comments = readComments(scanner);
  const find = (pattern: RegExp): string[] | undefined =>
    comments.map((comment) => pattern.exec(comment)?.slice(1)).find(Boolean);
  const refuse = (fault: Fault): never => source.refuse(fault, 'line 1');
  const foreign = (reason: string): never => refuse({ code: 'foreign-matrix', reason, remedy: SAVE_AGAIN });
  if (!find(/^matrixmarket matrix coordinate real general$/)) foreign(`It does not begin with "${BANNER}".`);
  const [version] = find(/^exact-mesh-overlaps (\d{1,9})$/) ?? foreign('It does not say which meshes it is for.');
  if (Number(version) !== VERSION) {
    const reason = `It is of version ${version}, and this release reads version ${VERSION}.`;
    refuse({ code: 'unsupported-version', reason, remedy: `Update Exact Mesh. Or: ${SAVE_AGAIN}` });
  }
  const line = (key: string, form: string): string[] =>
    find(new RegExp(`^${key} ${form}([\\da-f]{64})$`)) ??
    refuse(malformed(`The comment "% ${key}" is missing or damaged.`, SAVE_AGAIN));
  const stamps = ['source', 'target'].map((key) => {
    const [cells, points, checksum] = line(key, '(\\d{1,9}) cells (\\d{1,9}) points ');
    return { cells: Number(cells), points: Number(points), checksum };
  });
  return { stamps, checksum: line('entries', '')[0] };
}

/** The entries must come by rising row, and within a row by rising column. */
function readEntries(scanner: Scanner, [rowCount, columnCount, count]: number[]): OverlapMatrix {
  const cut = (): never => scanner.refuse(cutOff(`The file ends before its ${counted(count, 'entry', 'entries')} do.`));
  if (SHORTEST_ENTRY * count > scanner.remaining + 1) cut();
  const rowStarts = new Uint32Array(rowCount + 1);
  const [columns, volumes] = [new Uint32Array(count), new Float64Array(count)];
  for (let at = 0, lastRow = 0; at < count; at++) {
    if (!scanner.nextWord()) cut();
    const row = scanner.count('a row');
    const column = scanner.count('a column');
    if (row < 1 || row > rowCount || column < 1 || column > columnCount)
      scanner.refuse(malformed(`Entry (${row}, ${column}) lies outside the matrix.`, SAVE_AGAIN));
    if (row < lastRow || (row === lastRow && column <= columns[at - 1] + 1))
      scanner.refuse(malformed('The entries are not in the order of their rows and columns.', SAVE_AGAIN));
    lastRow = row;
    rowStarts[row]++;
    columns[at] = column - 1;
    volumes[at] = scanner.number('a volume');
  }
  if (scanner.nextWord() && scanner.byteAt(scanner.at) !== PERCENT)
    scanner.refuse(malformed(`There is more than the ${counted(count, 'entry', 'entries')} announced.`, SAVE_AGAIN));
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] += rowStarts[row];
  return { rowStarts, columns, volumes };
}

function blockOf({ rowStarts, columns, volumes }: OverlapMatrix, rows: number[], firstColumn: number): OverlapMatrix {
  const [first, end] = rows.map((row) => rowStarts[row]);
  return {
    rowStarts: rowStarts.subarray(rows[0], rows[1] + 1).map((start) => start - first),
    columns: columns.subarray(first, end).map((column) => column - firstColumn),
    volumes: volumes.slice(first, end),
  };
}

function checkStamps(file: Source, stored: MeshStamp[], given: MeshStamp[]): void {
  const differs = (a: MeshStamp, b: MeshStamp): boolean =>
    a.checksum !== b.checksum || a.cells !== b.cells || a.points !== b.points;
  const side = [0, 1].find((k) => differs(stored[k], given[k]));
  if (side === undefined) return;
  const [was, is] = [stored[side], given[side]].map(
    ({ cells, points }) => `${counted(cells, 'cell')} and ${counted(points, 'point')}`,
  );
  const how = was === is ? 'of the same size, but placed, shaped or numbered otherwise' : `of ${was}, not of ${is}`;
  const isReversed = !differs(stored[0], given[1]) && !differs(stored[1], given[0]);
  file.refuse({
    code: 'other-meshes',
    reason: isReversed
      ? 'The matrix is for the way back, from this target to this source.'
      : `The matrix is for a ${side === 0 ? 'source' : 'target'} ${how}.`,
    remedy: 'Give the meshes, placements and grid options that it was made with, or leave it out.',
  });
}

/** Throws a Refusal, also if the matrix is of other meshes than these. */
export function readMatrix(file: Source, source: MeshStamp, target: MeshStamp): StoredMatrix {
  const text = isGzip(file.bytes) ? gunzip(file) : file;
  const scanner = new Scanner(text);
  const { stamps, checksum } = readHeader(text, scanner);
  checkStamps(text, stamps, [source, target]);
  const sizes = ['rows', 'columns', 'entries'].map((what) => scanner.count(`the number of ${what}`));
  const hasPoints = sizes[0] !== target.cells;
  if ([target, source].some(({ cells, points }, k) => sizes[k] !== cells + (hasPoints ? points : 0)))
    scanner.refuse(malformed(`A matrix of ${sizes[0]} by ${sizes[1]} does not fit the meshes.`, SAVE_AGAIN));
  const all = readEntries(scanner, sizes);
  const blocks = hasPoints
    ? { cells: blockOf(all, [0, target.cells], 0), points: blockOf(all, [target.cells, sizes[0]], source.cells) }
    : { cells: all };
  const isInBlock = ({ columns }: OverlapMatrix, block: number): boolean =>
    columns.every((column) => column < (block === 0 ? source.cells : source.points));
  if (entriesChecksum(blocksOf(blocks)) !== checksum || !blocksOf(blocks).every(isInBlock))
    text.refuse(
      malformed('The entries do not match their checksum: they were rounded, changed or cut off.', SAVE_AGAIN),
    );
  return { source, target, ...blocks };
}
