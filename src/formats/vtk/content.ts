/** From VTK's data sets to a mesh of the highest dimension that they have. */
import { emptyMesh } from '../../geometry/mesh/surface-mesh';
import { counted } from '../../geometry/runtime/problems';
import type { MeshContent } from '../format';
import { leftOutWarning } from '../mesh-builder';
import type { Source } from '../source';
import { CELL_TYPES } from './cell-types';
import { type Dataset, isExtent, uniquelyNamed, type VtkFile } from './dataset';
import { cellCountOf, withoutGhosts } from './ghosts';
import { gridDimension } from './grids';
import { surfaceOf } from './surface-content';
import { volumeOf } from './volume-content';
import { wholeGrid } from './whole-grid';

const CELL_NOUNS = ['vertex cell', 'line', 'surface cell'];

interface Census {
  byDimension: number[];
  curved: number[];
}

function censusOf(pieces: Dataset[]): Census {
  const census = { byDimension: [0, 0, 0, 0], curved: [0, 0, 0, 0] };
  for (const piece of pieces) {
    if (isExtent(piece.cells)) {
      census.byDimension[gridDimension(piece.cells)] += cellCountOf(piece);
      continue;
    }
    for (const id of piece.cells.types) {
      const { dimension, curved } = CELL_TYPES[id];
      if (dimension >= 0) census.byDimension[dimension]++;
      if (curved) census.curved[dimension]++;
    }
  }
  return census;
}

function realPieces(file: VtkFile): Dataset[] {
  const named = file.pieces
    .filter(({ positions }) => positions.length > 0)
    .map((piece) => ({
      ...piece,
      pointFields: uniquelyNamed(piece.pointFields),
      cellFields: uniquelyNamed(piece.cellFields),
    }));
  const whole = wholeGrid(named);
  const marked = whole ? [whole.grid] : named;
  const pieces = marked.map(withoutGhosts);
  const leftOut = marked.reduce(
    (sum, piece, i) => sum + cellCountOf(piece) - cellCountOf(pieces[i]),
    whole?.repeats ?? 0,
  );
  if (leftOut > 0) {
    const message = `Left out ${counted(leftOut, 'ghost cell')}: such cells are copies from another piece, or are hidden.`;
    file.warnings.push({ code: 'ghost-cells', message });
  }
  return pieces;
}

function warnOfCells({ byDimension, curved }: Census, dimension: number, { warnings }: VtkFile): void {
  const lower = byDimension.slice(0, dimension).flatMap((count, i) => (count > 0 ? counted(count, CELL_NOUNS[i]) : []));
  if (lower.length > 0 && dimension === 2) warnings.push(leftOutWarning(lower));
  if (lower.length > 0 && dimension === 3)
    warnings.push({ code: 'skipped-elements', message: `Skipped ${lower.join(', ')} beside the volume cells.` });
  if (curved[dimension] > 0) {
    const message = `Read ${counted(curved[dimension], 'cell')} of higher order by the corners alone. Where edges are curved, that changes the shape.`;
    warnings.push({ code: 'high-order-cells', message });
  }
}

export function contentOf(source: Source, file: VtkFile): MeshContent {
  const pieces = realPieces(file);
  const census = censusOf(pieces);
  const dimension = census.byDimension.findLastIndex((count) => count > 0);
  warnOfCells(census, dimension, file);
  if (dimension < 3) return surfaceOf(source, pieces, file);
  const solid = pieces.filter((piece) => censusOf([piece]).byDimension[3] > 0);
  const cells = volumeOf(solid, file);
  return { mesh: emptyMesh(), cells, parts: [], warnings: file.warnings, dropped: [...file.dropped].sort() };
}
