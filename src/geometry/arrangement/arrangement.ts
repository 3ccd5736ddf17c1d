import { sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { buildForest, type Forest } from '../search/box-tree';
import { frontWindings } from './classify';
import { cutIntoFaces, type Faces } from './faces';
import { type Findings, findContacts, type SearchLimits } from './find-contacts';
import { type Patches, patchesOf } from './patches';
import type { Soup } from './soup';

/** A soup's triangles in trees, and how they meet. */
export interface Search extends Findings {
  forest: Forest;
}

/** Closed operands cut along each other, with the windings on both sides of every face. It lies in the arena. */
export interface Arrangement {
  soup: Soup;
  faces: Faces;
  patches: Patches;
  /** For each patch, the `Winding` in front of it. */
  fronts: Int32Array;
}

/** Searches between the operands, and within those that `withItself` names. */
export function searchOperands(
  soup: Soup,
  withItself: readonly boolean[],
  context: Context,
  limits?: SearchLimits,
): Search {
  context.progress('Sorting triangles', 0.1);
  const forest = buildForest(soup, sequence(soup.facings.length, context.arena), soup.starts, context);
  context.progress('Finding crossings', 0.2);
  return { forest, ...findContacts(soup, forest, withItself, context, limits) };
}

/** Null if the windings contradict each other, which means that the search left out some contact. */
export function arrange(
  soup: Soup,
  rings: Int32Array,
  { forest, contacts }: Search,
  context: Context,
): Arrangement | null {
  context.progress('Cutting', 0.45);
  const faces = cutIntoFaces(soup, rings, contacts, context);
  context.progress('Classifying', 0.65);
  const patches = patchesOf(faces, rings, context.arena);
  const fronts = frontWindings(soup, forest, faces, patches, context.arena);
  return fronts && { soup, faces, patches, fronts };
}

/** For a search that was complete. */
export function arrangeFully(soup: Soup, rings: Int32Array, search: Search, context: Context): Arrangement {
  const arrangement = arrange(soup, rings, search, context);
  if (!arrangement) throw new Error('the arrangement of closed surfaces does not close');
  return arrangement;
}
