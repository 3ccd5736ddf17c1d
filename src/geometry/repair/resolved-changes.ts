/** What taking the solid of the inside rule does to a closed surface, told as changes. */
import type { Arrangement } from '../arrangement/arrangement';
import { CONTACT_KIND, COPLANAR, turnInView } from '../arrangement/contact';
import { CONTACT_SIZE } from '../arrangement/find-contacts';
import { type Soup, truePosition } from '../arrangement/soup';
import type { Resolved } from '../boolean/operands';
import { axisOf, signOfFacing } from '../exact/triangle-sides';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { type Change, noteEach } from './changes';

export function placeOfFace({ soup, faces }: Arrangement, face: number): Vec3 {
  return mapAxes((axis) => faces.points.coordinate(faces.corners[3 * face], axis) * 2 ** soup.exponent);
}

export function noteResolved(changes: Change[], { arrangement, search: { contacts } }: Resolved): void {
  noteContacts(changes, arrangement.soup, contacts);
  const { faces, patches, fronts } = arrangement;
  const { patchOf, firstFaces } = patches;
  const backs = fronts.map((front, patch) => faces.windings.add(front, faces.jumps[firstFaces[patch]]));
  const isInner = (face: number): boolean =>
    patchOf[face] >= 0 && fronts[patchOf[face]] !== 0 && backs[patchOf[face]] !== 0;
  noteEach(changes, 'inner-faces', patchOf.length, isInner, (face) => placeOfFace(arrangement, face));
  noteEach(
    changes,
    'inside-out',
    backs.length,
    (patch) => backs[patch] === 0,
    (patch) => placeOfFace(arrangement, firstFaces[patch]),
  );
}

/** Faces that lie back to back cancel, and copies become one: neither is left in the arrangement to be counted. */
function noteContacts(changes: Change[], soup: Soup, contacts: Int32Array): void {
  const { triangles, facings } = soup;
  const walls = new Uint8Array(facings.length);
  const copies = new Uint8Array(facings.length);
  const hasCorner = (t: number, h: number): boolean =>
    triangles[h] === triangles[3 * t] || triangles[h] === triangles[3 * t + 1] || triangles[h] === triangles[3 * t + 2];
  const crossing = new Uint8Array(contacts.length / CONTACT_SIZE).fill(1);
  for (let i = 0; i < crossing.length; i++) {
    const t = contacts[CONTACT_SIZE * i];
    const u = contacts[CONTACT_SIZE * i + 1];
    if ((contacts[CONTACT_SIZE * i + 2] & CONTACT_KIND) !== COPLANAR) continue;
    const same = hasCorner(t, 3 * u) && hasCorner(t, 3 * u + 1) && hasCorner(t, 3 * u + 2);
    if (same) crossing[i] = 0;
    if (turnInView(soup, u, axisOf(facings[t])) !== signOfFacing(facings[t])) walls[t] = walls[u] = 1;
    else if (same) copies[Math.max(t, u)] = 1;
  }
  const placeOf = (t: number): Vec3 => truePosition(soup, triangles[3 * t]);
  const placeOfContact = (i: number): Vec3 => placeOf(contacts[CONTACT_SIZE * i]);
  noteEach(changes, 'repeated-faces', copies.length, (t) => copies[t] === 1, placeOf);
  noteEach(changes, 'self-intersections', crossing.length, (i) => crossing[i] === 1, placeOfContact);
  noteEach(changes, 'inner-faces', walls.length, (t) => walls[t] === 1, placeOf);
}
