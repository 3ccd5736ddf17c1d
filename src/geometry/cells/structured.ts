import type { BuiltCells, CellExtras } from './cell-builder';
import { CellBuilder } from './cell-builder';

/** The hexahedra between points that are listed with x fastest. Cell (i, j, k) has index i + nx · (j + ny · k). */
export function structuredCells(
  positions: Float64Array,
  pointCounts: readonly number[],
  extras?: CellExtras,
): BuiltCells {
  const [px, py, pz] = pointCounts;
  const builder = new CellBuilder(positions);
  const steps = [0, 1, px + 1, px, px * py, px * py + 1, px * py + px + 1, px * py + px];
  const corners = new Uint32Array(8);
  for (let k = 0; k + 1 < pz; k++)
    for (let j = 0; j + 1 < py; j++)
      for (let i = 0; i + 1 < px; i++) {
        for (let c = 0; c < 8; c++) corners[c] = i + px * (j + py * k) + steps[c];
        builder.addCell('hexahedron', corners);
      }
  const { cells, warnings } = builder.finish(extras);
  return { cells, warnings: warnings.filter(({ code }) => code !== 'cells-turned') };
}
