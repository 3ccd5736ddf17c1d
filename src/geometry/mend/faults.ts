/** The faults of a surface that was valid until some vertices moved. Only triangles at those, the suspects, can have any. */
import type { Search } from '../arrangement/arrangement';
import { CONTACT_SIZE, findContacts } from '../arrangement/find-contacts';
import { type Soup, type Surface, soupOf } from '../arrangement/soup';
import { facingOf, NO_AREA } from '../exact/triangle-sides';
import { magnitudeOf } from '../mesh/measures';
import { type Bounds, boundsOf, type SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { buildForest } from '../search/box-tree';
import { Occupancy } from '../search/occupancy';

/** It lies in the arena. */
export interface Faults {
  soup: Soup;
  search: Search;
}

/** Triangles in two groups, the suspects first. */
interface Lineup {
  items: Int32Array;
  suspects: number;
}

/** Beyond this factor from 1, the filters need the scaling that a soup gives. */
const PLAIN_RANGE = 2 ** 200;

export function isSuspect(corners: Uint32Array, moved: Uint8Array, triangle: number): boolean {
  return (moved[corners[3 * triangle]] | moved[corners[3 * triangle + 1]] | moved[corners[3 * triangle + 2]]) !== 0;
}

function search(surface: Surface, { items, suspects }: Lineup, context: Context): Search {
  const forest = buildForest(surface, items, Int32Array.of(0, suspects, items.length), context);
  return { forest, ...findContacts(surface, forest, [true, false], context) };
}

/** Welds the whole surface, and puts all of it in the trees. */
export function faultsOf(mesh: SurfaceMesh, moved: Uint8Array, context: Context): Faults {
  const soup = soupOf([mesh], context.arena);
  const items = context.arena.take(Int32Array, soup.facings.length);
  let suspects = 0;
  for (let t = 0, last = items.length; t < items.length; t++) {
    items[isSuspect(mesh.triangles, moved, soup.sources[t]) ? suspects++ : --last] = t;
  }
  return { soup, search: search(soup, { items, suspects }, context) };
}

export function isSound({ soup, search }: Faults): boolean {
  return search.contacts.length === 0 && soup.flat[0] === 0;
}

/**
 * The usual case, for less: it looks only near the suspects, and welds nothing, as two vertices in one place are a
 * contact anyway. True is certain. After false, `faultsOf` decides.
 */
export function isPlainlySound(mesh: SurfaceMesh, moved: Uint8Array, context: Context): boolean {
  const { arena } = context;
  const bounds = boundsOf(mesh.positions) as Bounds;
  const size = Math.max(...bounds.map(Math.abs));
  if (size > PLAIN_RANGE || size < 1 / PLAIN_RANGE) return false;
  const lineup = suspectsAndNeighbours(mesh, moved, bounds, arena);
  const surface = excerpt(mesh, lineup.items, arena);
  return !surface.facings.includes(NO_AREA) && search(surface, lineup, context).contacts.length === 0;
}

/**
 * Two triangles for each contact, and the same one twice if it has no area. It welds nothing either, and the surface
 * may have any number of triangles at an edge.
 */
export function faultyPairs(mesh: SurfaceMesh, moved: Uint8Array, context: Context): Int32Array {
  const { arena } = context;
  const unit = magnitudeOf(mesh.positions);
  const isPlain = unit < PLAIN_RANGE && unit > 1 / PLAIN_RANGE;
  const scaled = isPlain ? mesh : { ...mesh, positions: mesh.positions.map((x) => x / unit) };
  const { items, suspects } = suspectsAndNeighbours(scaled, moved, boundsOf(scaled.positions) as Bounds, arena);
  const ids = arena.copyOf(items);
  const surface = excerpt(scaled, items, arena);
  const pairs = new IntList();
  let [count, suspectCount] = [0, 0];
  for (let t = 0; t < ids.length; t++) {
    if (surface.facings[t] !== NO_AREA) items[count++] = t;
    else if (t < suspects) pairs.push2(ids[t], ids[t]);
    if (t < suspects) suspectCount = count;
  }
  const { contacts } = search(surface, { items: items.subarray(0, count), suspects: suspectCount }, context);
  for (let at = 0; at < contacts.length; at += CONTACT_SIZE) pairs.push2(ids[contacts[at]], ids[contacts[at + 1]]);
  return pairs.view();
}

function suspectsAndNeighbours(
  { positions, triangles }: SurfaceMesh,
  moved: Uint8Array,
  bounds: Bounds,
  arena: Arena,
): Lineup {
  const occupancy = new Occupancy(positions, triangles, bounds, arena);
  const items = arena.take(Int32Array, triangles.length / 3);
  let count = 0;
  for (let t = 0; t < items.length; t++) {
    if (!isSuspect(triangles, moved, t)) continue;
    occupancy.visit(t, -1);
    items[count++] = t;
  }
  const suspects = count;
  for (let t = 0; t < items.length; t++)
    if (!isSuspect(triangles, moved, t) && occupancy.visit(t, 0)) items[count++] = t;
  return { items: items.subarray(0, count), suspects };
}

/** Copies some triangles into the arena, and changes `items` to their new ids. */
function excerpt(mesh: SurfaceMesh, items: Int32Array, arena: Arena): Surface {
  const positions = arena.take(Float64Array, mesh.positions.length);
  const triangles = arena.take(Int32Array, 3 * items.length);
  const facings = arena.take(Int8Array, items.length);
  positions.set(mesh.positions);
  for (let t = 0; t < items.length; t++) {
    for (let k = 0; k < 3; k++) triangles[3 * t + k] = mesh.triangles[3 * items[t] + k];
    facings[t] = facingOf(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    items[t] = t;
  }
  return { positions, triangles, facings, operands: new Int32Array(0), margin: 0 };
}
