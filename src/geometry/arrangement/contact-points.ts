import { NAME_SIZE, nameEdgeAndPlane, nameTwoEdges } from '../exact/constructions';
import { type PointSet, vertexSetOf } from '../exact/point-set';
import { nextInTriangle } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import {
  AT_CORNER,
  CONTACT_KIND,
  COPLANAR,
  IN_FACE,
  ON_CROSSING_EDGE,
  PLACE_INDEX,
  PLACE_KIND,
  type Place,
  POINT,
  placeOf,
} from './contact';
import { type Facets, planeOfFacet } from './facets';
import { CONTACT_SIZE } from './find-contacts';
import { NameTable, registerPoints } from './point-registry';
import type { Soup } from './soup';

/** An end where the curve between two facets only passes from triangle to triangle and goes straight on. */
export const NO_POINT = -1;

export interface ContactPoints {
  points: PointSet;
  /** For each contact, the points at its start and its end, or NO_POINT. */
  ends: Int32Array;
  /** The corners of all touched triangles. */
  touchedVertices: Int32Array;
}

export function contactPointsOf(soup: Soup, contacts: Int32Array, facets: Facets, context: Context): ContactPoints {
  const vertices = vertexSetOf(soup);
  const table = new NameTable(vertices.names.length / NAME_SIZE + facets.contacts.items.length, context.arena);
  table.enter(vertices.names, context.arena);
  const namer = new EndNamer(soup.triangles, facets, table, vertices.vertexCount);
  const ends = context.arena.take(Int32Array, (2 * contacts.length) / CONTACT_SIZE);
  for (let i = 0; i < ends.length; i++) ends[i] = namer.pointAt(contacts, CONTACT_SIZE * (i >> 1), i & 1);
  const touchedVertices = cornersOf(soup, facets.members.items, context.arena);
  const { points, ids } = registerPoints(table, vertices, touchedVertices, context);
  for (let i = 0; i < ends.length; i++) if (ends[i] >= points.vertexCount) ends[i] = ids[ends[i] - points.vertexCount];
  return { points, ends, touchedVertices };
}

function cornersOf({ positions, triangles }: Soup, chosen: Int32Array, arena: Arena): Int32Array {
  const seen = arena.filled(Uint8Array, positions.length / 3);
  const corners = arena.take(Int32Array, Math.min(seen.length, 3 * chosen.length));
  let count = 0;
  for (let i = 0; i < chosen.length; i++) {
    for (let h = 3 * chosen[i]; h < 3 * chosen[i] + 3; h++) {
      if (!seen[triangles[h]]) corners[count++] = triangles[h];
      seen[triangles[h]] = 1;
    }
  }
  return corners.subarray(0, count);
}

export class EndNamer {
  private readonly name = new Int32Array(NAME_SIZE);

  constructor(
    private readonly triangles: Int32Array,
    private readonly facets: Pick<Facets, 'facetOf' | 'members' | 'flags'>,
    private readonly table: NameTable,
    private readonly vertexCount: number,
  ) {}

  pointAt(contacts: Int32Array, at: number, end: number): number {
    const kind = contacts[at + 2] & CONTACT_KIND;
    if (kind === COPLANAR || (kind === POINT && end === 1)) return NO_POINT;
    const t = contacts[at];
    const u = contacts[at + 1];
    const tPlace = this.placeOnFacet(t, placeOf(contacts[at + 2], end, 0));
    const uPlace = this.placeOnFacet(u, placeOf(contacts[at + 2], end, 1));
    if ((tPlace & PLACE_KIND) === AT_CORNER) return this.triangles[3 * t + tPlace];
    if ((uPlace & PLACE_KIND) === AT_CORNER) return this.triangles[3 * u + uPlace];
    if ((tPlace & PLACE_KIND) === ON_CROSSING_EDGE) return this.pointOnEdge(3 * t + (tPlace & PLACE_INDEX), u, uPlace);
    if ((uPlace & PLACE_KIND) === ON_CROSSING_EDGE) return this.pointOnEdge(3 * u + (uPlace & PLACE_INDEX), t, tPlace);
    return NO_POINT;
  }

  private placeOnFacet(t: number, place: Place): Place {
    const dissolved = (place & PLACE_KIND) !== AT_CORNER && (this.facets.flags[t] >> (place & PLACE_INDEX)) & 1;
    return dissolved ? IN_FACE : place;
  }

  private pointOnEdge(halfEdge: number, other: number, place: Place): number {
    const { triangles, facets, name } = this;
    const p = triangles[halfEdge];
    const q = triangles[nextInTriangle(halfEdge)];
    const otherEdge = 3 * other + (place & PLACE_INDEX);
    if (place === IN_FACE) nameEdgeAndPlane(name, p, q, planeOfFacet(facets, facets.facetOf[other]));
    else nameTwoEdges(name, p, q, triangles[otherEdge], triangles[nextInTriangle(otherEdge)]);
    return this.vertexCount + this.table.indexOf(name, 0);
  }
}
