/** What all writers of a grid ask about it. */
import { cellCounts, type Grid, layersOfPiece } from '../../geometry/mesh/grid';
import { Refusal } from '../../geometry/runtime/problems';
import type { GridContent, SavedField } from '../format';
import type { GridKind } from '../names';

export function valuesOf(field: SavedField): Float64Array {
  return field.make?.() ?? field.values;
}

export function cellTotal({ grid, octree }: GridContent): number {
  return octree?.levels.length ?? cellCounts(grid).reduce((a, b) => a * b);
}

/** The k of its first cell in the whole grid. */
export function firstLayer({ piece }: GridContent): number {
  return piece ? layersOfPiece(piece)[0] : 0;
}

export function wholeGridOf({ grid, piece }: GridContent): Grid {
  return piece?.whole ?? grid;
}

export function meanSpacing(planes: Float64Array): number {
  return (planes[planes.length - 1] - planes[0]) / (planes.length - 1);
}

/** Planes may miss their even places by rounding alone. */
function isEven(planes: Float64Array): boolean {
  const spacing = meanSpacing(planes);
  const rounding = 16 * Number.EPSILON * Math.max(Math.abs(planes[0]), Math.abs(planes[planes.length - 1]));
  return planes.every((plane, i) => Math.abs(planes[0] + i * spacing - plane) <= rounding);
}

export function gridKind(content: GridContent): GridKind {
  if (content.octree) return 'octree';
  return wholeGridOf(content).planes.every(isEven) ? 'grid' : 'unevenGrid';
}

/** For the formats that spend many bytes on each cell. */
export function checkCellTotal(content: GridContent, limit: number, name: string, remedy: string): void {
  const [cells, most] = [cellTotal(content), limit].map((count) => count.toLocaleString('en-US'));
  if (cellTotal(content) <= limit) return;
  const reason = `The grid has ${cells} cells, and this format is written for at most ${most}.`;
  throw new Refusal({ code: 'file-too-large', file: name, reason, remedy });
}
