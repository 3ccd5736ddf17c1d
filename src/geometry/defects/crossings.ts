/** A surface's contacts with itself. Those that have an exact corner in common are one place. */
import {
  AT_CORNER,
  CONTACT_KIND,
  COPLANAR,
  type Contact,
  ON_LYING_EDGE,
  PLACE_KIND,
  POINT,
  placeOf,
} from '../arrangement/contact';
import { EndNamer } from '../arrangement/contact-points';
import { CONTACT_SIZE } from '../arrangement/find-contacts';
import { NameTable, registerPoints } from '../arrangement/point-registry';
import type { Soup } from '../arrangement/soup';
import { NAME_SIZE, nameTwoEdges } from '../exact/constructions';
import { type PointSet, vertexSetOf } from '../exact/point-set';
import { groupsOf, sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import { FlatContact, MOST_CORNERS } from './flat-contact';
import { type Candidate, outlined, sumOver } from './places';

/** A place is called after the gravest of its contacts. */
const FLAWS = ['contact', 'overlap', 'crossing'] as const;
const [TOUCHES, OVERLAPS, CROSSES] = [0, 1, 2];

/** The segments that mark the contacts. */
interface Marks {
  points: PointSet;
  /** Two points for each. */
  ends: Int32Array;
  /** For each, where its contact stands in the list. */
  contactAt: Int32Array;
  gravities: Int32Array;
}

/** Whether the common segment runs along an edge of the triangle on this side. */
function isAlongEdge(contact: Contact, side: number): boolean {
  const start = placeOf(contact, 0, side) & PLACE_KIND;
  const end = placeOf(contact, 1, side) & PLACE_KIND;
  return start === ON_LYING_EDGE || end === ON_LYING_EDGE || (start === AT_CORNER && end === AT_CORNER);
}

function marksOf(soup: Soup, contacts: Int32Array, context: Context): Marks {
  const { arena } = context;
  const { positions, triangles } = soup;
  const vertices = vertexSetOf({ positions, triangles });
  const { vertexCount } = vertices;
  const table = new NameTable((MOST_CORNERS * contacts.length) / CONTACT_SIZE, arena);
  const each = sequence(soup.facings.length, arena);
  const ownFacets = {
    facetOf: each,
    members: { starts: each, items: each },
    flags: arena.filled(Uint8Array, each.length),
  };
  const namer = new EndNamer(triangles, ownFacets, table, vertexCount);
  const name = new Int32Array(NAME_SIZE);
  const flat = new FlatContact(soup, (p, q, r, s) => vertexCount + table.indexOf(nameTwoEdges(name, p, q, r, s), 0));
  const [ends, contactAt, gravities] = [new IntList(), new IntList(), new IntList()];
  const mark = (at: number, from: number, to: number, gravity: number): void => {
    ends.push2(from, to);
    contactAt.push(at);
    gravities.push(gravity);
  };
  for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
    const contact = contacts[at + 2];
    if ((contact & CONTACT_KIND) !== COPLANAR) {
      const start = namer.pointAt(contacts, at, 0);
      const alongEdge = isAlongEdge(contact, 0) || isAlongEdge(contact, 1);
      if ((contact & CONTACT_KIND) === POINT) mark(at, start, start, TOUCHES);
      else mark(at, start, namer.pointAt(contacts, at, 1), alongEdge ? TOUCHES : CROSSES);
      continue;
    }
    flat.find(contacts[at], contacts[at + 1]);
    const { count, points, edges } = flat;
    if (count < 3) mark(at, points[0], points[count - 1], TOUCHES);
    for (let i = 1; i < count && count >= 3; i++) {
      for (let j = 0; j < i; j++) if (edges[i] & edges[j]) mark(at, points[j], points[i], OVERLAPS);
    }
  }
  const { points, ids } = registerPoints(table, vertices, new Int32Array(0), context);
  return {
    points,
    ends: ends.view().map((point) => (point < vertexCount ? point : ids[point - vertexCount])),
    contactAt: contactAt.view(),
    gravities: gravities.view(),
  };
}

export function crossingsOf(soup: Soup, contacts: Int32Array, context: Context): Candidate[] {
  if (contacts.length === 0) return [];
  const { points, ends, contactAt, gravities } = marksOf(soup, contacts, context);
  const sets = new UnionFind(context.arena.take(Int32Array, points.count));
  for (let i = 0; i < ends.length; i += 2) sets.join(ends[i], ends[i + 1]);
  const span = (mark: number, axis: number): number => points.offset(ends[2 * mark], ends[2 * mark + 1], axis);
  const starts = contactAt.map((_, mark) => ends[2 * mark]);
  return groupsOf(starts, sets, context.arena).map((group) => ({
    size: sumOver(group, (mark) => Math.hypot(span(mark, 0), span(mark, 1), span(mark, 2))),
    place() {
      const gravest = group.reduce((worst, mark) => (gravities[mark] > gravities[worst] ? mark : worst));
      const marks = [gravest, ...group.filter((mark) => mark !== gravest)];
      const facesAt = (mark: number): number[] => [contacts[contactAt[mark]], contacts[contactAt[mark] + 1]];
      return {
        flaw: FLAWS[gravities[gravest]],
        members: new Set(marks.flatMap(facesAt)).size,
        triangle: soup.sources[Math.max(...facesAt(gravest))],
        ...outlined(
          { points, exponent: soup.exponent },
          marks.flatMap((mark) => [ends[2 * mark], ends[2 * mark + 1]]),
        ),
      };
    },
  }));
}
