/** What is wrong with a surface, as the operations on solids see it: welded, with its seams closed. */
import { searchOperands } from '../arrangement/arrangement';
import { CONTACT_SIZE, type Findings } from '../arrangement/find-contacts';
import { type Soup, soupOf } from '../arrangement/soup';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { settle } from '../repair/close-surface';
import { Draft } from '../repair/draft';
import { leakLoops } from '../repair/outlines';
import { stitchEdges } from '../repair/stitch';
import type { Context } from '../runtime/context';
import { crossingsOf } from './crossings';
import { chainOf, chainsOf, isTwist, nonManifoldEdges } from './edges';
import { insideOutSheets } from './inside-out';
import { largestOf, NO_PLACES, type Places } from './places';
import { reversedPatches, turnedFaces } from './reversed';
import { isTangled } from './tangle';
import { zeroAreaFaces } from './zero-area';

const MOST_CONTACTS = 250_000;

export interface Finding extends Places {
  /** False if the search stopped early, so that there may be more. */
  complete: boolean;
}

export interface FoundDefects {
  holes: Finding;
  nonManifoldEdges: Finding;
  selfIntersections: Finding;
  reversedFaces: Finding;
  zeroAreaFaces: Finding;
}

/** A mesh's own soup, and its contacts with itself. */
export interface Searched {
  soup: Soup;
  search: Findings;
  /** No winding number is negative, as an arrangement has shown. */
  isRightSideOut?: boolean;
}

function searchedWithinLimits(mesh: SurfaceMesh, context: Context): Searched {
  const soup = soupOf([mesh], context.arena);
  // An even mesh has about ten pairs for each triangle.
  const limits = { contacts: MOST_CONTACTS, pairs: 20_000_000 + 100 * soup.facings.length };
  return { soup, search: searchOperands(soup, [true], context, limits) };
}

function touchedSources(mesh: SurfaceMesh, { soup, search: { contacts } }: Searched, { arena }: Context): Uint8Array {
  const touched = arena.filled(Uint8Array, mesh.triangles.length / 3);
  for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
    touched[soup.sources[contacts[at]]] = 1;
    touched[soup.sources[contacts[at + 1]]] = 1;
  }
  return touched;
}

/** Holes are the leaks that stay when faces have been turned, and flaps and repeated faces dropped. */
function holesAndReversedFaces(
  mesh: SurfaceMesh,
  draft: Draft,
  searched: Searched,
  context: Context,
): Pick<FoundDefects, 'holes' | 'reversedFaces'> {
  settle(draft);
  const loops = draft.leaks.length > 0 ? leakLoops(draft) : [];
  const holes = loops.filter((loop) => !isTwist(draft, loop)).map((loop) => chainOf(draft, 'hole', loop));
  const twists = chainsOf(draft, 'one-sided', [...new Set(loops.filter((loop) => isTwist(draft, loop)).flat())]);
  const isReversed = turnedFaces(draft, searched.soup);
  const touched = touchedSources(mesh, searched, context);
  const isTouched = (t: number): boolean => searched.search.stopped || touched[draft.sources[t]] === 1;
  const { sheets, complete } = searched.isRightSideOut
    ? { sheets: [], complete: true }
    : insideOutSheets(draft, loops, isTouched, context);
  for (const sheet of sheets) for (const t of sheet) isReversed[t] ^= 1;
  return {
    holes: { ...largestOf(holes), complete: true },
    reversedFaces: { ...largestOf([...reversedPatches(draft, isReversed), ...twists]), complete },
  };
}

/** The work is bounded, whatever the mesh. Nothing in the result lies in the arena. */
export function findDefects(mesh: SurfaceMesh, context: Context, known?: Searched): FoundDefects {
  const { arena } = context;
  return arena.scope(() => {
    const searched = known ?? searchedWithinLimits(mesh, context);
    const { soup, search } = searched;
    context.progress('Listing defects', 0.9);
    const contacts = search.contacts.subarray(0, CONTACT_SIZE * MOST_CONTACTS);
    const complete = !search.stopped && contacts.length === search.contacts.length;
    const crossings = arena.scope(() => largestOf(crossingsOf(soup, contacts, context)));
    const draft = new Draft(mesh, arena, soup);
    const isTangle = isTangled(draft);
    if (!isTangle) stitchEdges(draft, 0);
    const sharedEdges = largestOf(chainsOf(draft, 'shared-edges', nonManifoldEdges(draft.rings)));
    const unknown = { ...NO_PLACES, complete: false };
    const { holes, reversedFaces } = isTangle
      ? { holes: unknown, reversedFaces: unknown }
      : holesAndReversedFaces(mesh, draft, searched, context);
    return {
      holes,
      nonManifoldEdges: { ...sharedEdges, complete: !isTangle },
      selfIntersections: { ...crossings, complete },
      reversedFaces,
      zeroAreaFaces: { ...largestOf(zeroAreaFaces(mesh, soup, arena)), complete: true },
    };
  });
}
