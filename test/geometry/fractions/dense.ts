import { gridFractions } from '../../../src/geometry/fractions/grid-fractions';
import { GridLayout } from '../../../src/geometry/fractions/layout';

/** The totals, and `fields`: alpha and then the betas, over all cells. */
export function denseFractions(mesh, grid, faces, context) {
  const found = gridFractions(mesh, grid, faces, context);
  const layout = new GridLayout(grid);
  return { ...found.totals(), fields: layout.expand(found, [found.alpha, ...found.betas], context) };
}
