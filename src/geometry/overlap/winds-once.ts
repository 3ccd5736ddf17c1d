/**
 * The cells' winding numbers add up to that of the boundary. Where that is 0 or 1 everywhere, cells that are nowhere
 * inverted cannot overlap, and this is far cheaper to show than to search the cells.
 */
import { arrange, searchOperands } from '../arrangement/arrangement';
import { linkedSoupOf } from '../boolean/operands';
import { boundarySurface } from '../cells/boundary-surface';
import type { CellMesh } from '../cells/cell-mesh';
import type { Context } from '../runtime/context';

/** False also if the boundary touches itself, as it does at a baffle or a hanging node. */
export function boundaryWindsOnce(cells: CellMesh, context: Context): boolean {
  const { arena } = context;
  const quiet: Context = { arena, map: context.map.bind(context), progress() {} };
  return arena.scope(() => {
    const { soup, rings, leaks } = linkedSoupOf([boundarySurface(cells).mesh], arena);
    if (leaks[0].length > 0 || soup.flat[0] > 0 || soup.facings.length === 0) return false;
    const search = searchOperands(soup, [true], quiet, { contacts: 1, pairs: Infinity });
    if (search.stopped || search.contacts.length > 0) return false;
    return arrange(soup, rings, search, quiet)?.fronts.every((winding) => winding === 0) ?? false;
  });
}
