/** The faces, lines and points of a VTK file that has no solid cells. */
import { Welder } from '../../geometry/mesh/weld';
import type { MeshContent } from '../format';
import { MeshBuilder } from '../mesh-builder';
import type { Source } from '../source';
import { CELL_TYPES, cornerCount, TRIANGLE_STRIP } from './cell-types';
import { type Dataset, isExtent, type VtkFile } from './dataset';
import { listedCells } from './grids';
import { readLabels } from './labels';

/** Pieces repeat the points of their seams, so there points of equal position become one. */
function sharedPoints(source: Source, pieces: Dataset[]): { positions: Float64Array; ids?: Uint32Array[] } {
  if (pieces.length === 1) return { positions: pieces[0].positions };
  const room = new Float64Array(pieces.reduce((sum, { positions }) => sum + positions.length, 0));
  const welder = new Welder(room, source.arena);
  const ids = pieces.map(({ positions: p }) =>
    new Uint32Array(p.length / 3).map((_, point) => welder.add(p[3 * point], p[3 * point + 1], p[3 * point + 2])),
  );
  return { positions: room.slice(0, 3 * welder.count), ids };
}

/** Every other triangle is turned. One that names a point twice only links two strips. */
function addStrip(builder: MeshBuilder, points: Uint32Array, start: number, end: number): void {
  for (let at = start; at + 2 < end; at++) {
    const odd = (at - start) & 1;
    const a = points[at + odd];
    const b = points[at + 1 - odd];
    const c = points[at + 2];
    if (a === b || b === c || c === a) continue;
    builder.addCorner(a);
    builder.addCorner(b);
    builder.addCorner(c);
    builder.endFace();
  }
}

function addPiece(builder: MeshBuilder, piece: Dataset, ids: Uint32Array | undefined, file: VtkFile): void {
  const { types, starts, corners } = isExtent(piece.cells) ? listedCells(piece.cells) : piece.cells;
  const points = ids ? corners.map((corner) => ids[corner]) : corners;
  const { groups, otherFields } = readLabels('part', piece.cellFields, file.constants);
  if (otherFields.length + piece.pointFields.length > 0) builder.drop('fields');
  const partOf = new Int32Array(types.length).fill(-1);
  for (const [part, { members }] of groups.entries()) for (const cell of members) partOf[cell] = part;

  for (let cell = 0; cell < types.length; cell++) {
    if (partOf[cell] !== partOf[cell - 1]) builder.startPart(groups[partOf[cell]]?.name ?? '');
    const type = CELL_TYPES[types[cell]];
    const start = starts[cell];
    const count = cornerCount(type, starts[cell + 1] - start);
    if (types[cell] === TRIANGLE_STRIP) {
      addStrip(builder, points, start, start + count);
    } else if (type.dimension === 2) {
      for (let i = 0; i < count; i++) builder.addCorner(points[start + (type.order?.[i] ?? i)]);
      builder.endFace();
    } else if (type.dimension === 1) {
      for (let at = start + 1; at < start + count; at++) builder.addSegment(points[at - 1], points[at]);
    }
  }
}

export function surfaceOf(source: Source, pieces: Dataset[], file: VtkFile): MeshContent {
  const { positions, ids } = sharedPoints(source, pieces);
  const builder = new MeshBuilder(0, 0, source);
  for (const [i, piece] of pieces.entries()) addPiece(builder, piece, ids?.[i], file);
  for (const { code, message } of file.warnings) builder.warn(code, message);
  for (const what of file.dropped) builder.drop(what);
  return builder.finish(positions);
}
