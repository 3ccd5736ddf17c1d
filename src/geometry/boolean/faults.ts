import type { Search } from '../arrangement/arrangement';
import { findContacts } from '../arrangement/find-contacts';
import { type Soup, soupOf } from '../arrangement/soup';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { buildForest } from '../search/box-tree';

/** A surface that was valid until some vertices moved, and what is wrong with it now. It lies in the arena. */
export interface Faults {
  soup: Soup;
  search: Search;
}

/** Only triangles with a `moved` corner can be at fault, so the others are never tested against each other. */
export function faultsOf(mesh: SurfaceMesh, moved: Uint8Array, context: Context): Faults {
  const soup = soupOf([mesh], context.arena);
  const { items, starts } = suspectsFirst(soup, mesh.triangles, moved, context.arena);
  const forest = buildForest(soup, items, starts, context);
  return { soup, search: { forest, ...findContacts(soup, forest, [true, false], context) } };
}

export function isSound({ soup, search }: Faults): boolean {
  return search.contacts.length === 0 && soup.flat[0] === 0;
}

function suspectsFirst(
  { facings, sources }: Soup,
  corners: Uint32Array,
  moved: Uint8Array,
  arena: Arena,
): { items: Int32Array; starts: Int32Array } {
  const items = arena.take(Int32Array, facings.length);
  let suspects = 0;
  for (let t = 0, last = items.length; t < items.length; t++) {
    const at = 3 * sources[t];
    items[moved[corners[at]] | moved[corners[at + 1]] | moved[corners[at + 2]] ? suspects++ : --last] = t;
  }
  return { items, starts: Int32Array.of(0, suspects, items.length) };
}
