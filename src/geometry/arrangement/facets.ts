/**
 * A facet is a set of touched triangles in one plane that are cut as one: those that overlap or touch within the plane,
 * and flat neighbours. Overlaps are thereby split alike, and the edges between flat neighbours are dissolved, so that
 * no point is ever made on them.
 */

import { axisOf, signOfFacing } from '../exact/triangle-sides';
import { previousInTriangle, triangleOf, twinOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucketsOf } from '../runtime/buckets';
import { UnionFind } from '../runtime/union-find';
import { CONTACT_KIND, COPLANAR, turnInView } from './contact';
import { CONTACT_SIZE } from './find-contacts';
import type { Soup } from './soup';
import { sideOf } from './surface-signs';
import { jumpAcross } from './windings';

export const UNTOUCHED = -1;

export interface Facets {
  count: number;
  /** For each triangle, its facet or UNTOUCHED. */
  facetOf: Int32Array;
  /** For each facet, its triangles. The first stands for the plane. */
  members: Buckets;
  /** For each triangle, a bit for each dissolved edge, and REVERSED. */
  flags: Uint8Array;
  /** For each facet, its contacts across planes: twice the contact's index, plus the side that the facet is on. */
  contacts: Buckets;
}

/** The triangle faces the other way than its facet's first. */
export const REVERSED = 8;

export function planeOfFacet({ members }: Pick<Facets, 'members'>, facet: number): number {
  return members.items[members.starts[facet]];
}

export function facetsOf(soup: Soup, rings: Int32Array, contacts: Int32Array, arena: Arena): Facets {
  const triangleCount = soup.facings.length;
  const facetOf = arena.filled(Int32Array, triangleCount, UNTOUCHED);
  const flags = arena.filled(Uint8Array, triangleCount);
  const count = arena.scope(() => {
    const sets = new UnionFind(arena.take(Int32Array, triangleCount));
    for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
      facetOf[contacts[at]] = 0;
      facetOf[contacts[at + 1]] = 0;
      if ((contacts[at + 2] & CONTACT_KIND) === COPLANAR) sets.join(contacts[at], contacts[at + 1]);
    }
    dissolveFlatEdges(soup, rings, facetOf, flags, sets);
    return numberFacets(soup, facetOf, flags, sets);
  });
  return {
    count,
    facetOf,
    members: bucketsOf(facetOf, count, arena),
    flags,
    contacts: bucketsOf(facetsOfSides(contacts, facetOf, arena), count, arena),
  };
}

function dissolveFlatEdges(
  soup: Soup,
  rings: Int32Array,
  facetOf: Int32Array,
  flags: Uint8Array,
  sets: UnionFind,
): void {
  const { triangles, facings } = soup;
  for (let t = 0; t < facetOf.length; t++) {
    if (facetOf[t] === UNTOUCHED) continue;
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const twin = twinOf(triangles, rings, h);
      if (twin < h) continue;
      const u = triangleOf(twin);
      if (facetOf[u] === UNTOUCHED || jumpAcross(soup, u) !== jumpAcross(soup, t)) continue;
      const apex = triangles[previousInTriangle(twin)];
      if (sideOf(soup, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], apex) !== 0) continue;
      if (turnInView(soup, u, axisOf(facings[t])) !== signOfFacing(facings[t])) continue;
      flags[t] |= 1 << (h - 3 * t);
      flags[u] |= 1 << (twin - 3 * u);
      sets.join(t, u);
    }
  }
}

function numberFacets(soup: Soup, facetOf: Int32Array, flags: Uint8Array, sets: UnionFind): number {
  let count = 0;
  for (let t = 0; t < facetOf.length; t++) {
    if (facetOf[t] === UNTOUCHED) continue;
    const first = sets.find(t);
    facetOf[t] = first === t ? count++ : facetOf[first];
    const facing = soup.facings[first];
    if (turnInView(soup, t, axisOf(facing)) !== signOfFacing(facing)) flags[t] |= REVERSED;
  }
  return count;
}

function facetsOfSides(contacts: Int32Array, facetOf: Int32Array, arena: Arena): Int32Array {
  const facets = arena.take(Int32Array, (2 * contacts.length) / CONTACT_SIZE);
  for (let side = 0; side < facets.length; side++) {
    const at = CONTACT_SIZE * (side >> 1);
    facets[side] = (contacts[at + 2] & CONTACT_KIND) === COPLANAR ? UNTOUCHED : facetOf[contacts[at + (side & 1)]];
  }
  return facets;
}
