/** Which sheets meet others. One that meets nothing is passed on as it is. */
import { CONTACT_SIZE } from '../arrangement/find-contacts';
import { NO_CELL } from '../cells/cell-mesh';
import { triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import type { Plan, Source } from './plan';
import { type SheetSoup, SKIRT } from './sheets';

/** It meets another operand, if only in a corner. */
export const MEETS_OTHER = 1;
/** It is a face that meets its own mesh, other than in points and edges that the mesh shares. */
export const MEETS_OWN = 2;
/** It may meet no other operand, but still cannot be passed on as it is. */
export const IS_DIVIDED = 4;

export interface Meetings {
  /** For each sheet, some of the bits above. */
  meetings: Uint8Array;
  /** Pairs of sheets, which link all that meet their own mesh at one place. */
  ownContacts: Int32Array;
}

const UNUSED = -1;
const SHARED = -2;

export function isTouched({ meetings, sheets }: Meetings & SheetSoup, sheet: number): boolean {
  return (meetings[sheet] & (MEETS_OTHER | IS_DIVIDED)) !== 0 || sheets.behind[sheet] === NO_CELL;
}

export function meetingsOf(plan: Plan, laid: SheetSoup, contacts: Int32Array, arena: Arena): Meetings {
  const { soup, sheets, sheetOf } = laid;
  const meetings = arena.filled(Uint8Array, sheets.count);
  const ownContacts = new IntList();
  for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
    const first = sheetOf[contacts[at]];
    const second = sheetOf[contacts[at + 1]];
    if (soup.operands[contacts[at]] !== soup.operands[contacts[at + 1]]) {
      meetings[first] |= sheets.shapes[second] === SKIRT ? IS_DIVIDED : MEETS_OTHER;
      meetings[second] |= sheets.shapes[first] === SKIRT ? IS_DIVIDED : MEETS_OTHER;
    } else if (sheets.behind[first] !== NO_CELL) ownContacts.push2(first, second);
  }
  arena.scope(() => {
    const users = arena.take(Int32Array, soup.firstFarVertex);
    markSharedVertices(laid, users.fill(UNUSED), meetings);
    for (const source of plan.sources) linkDoubledPoints(laid, source, users.fill(UNUSED), ownContacts);
  });
  for (const sheet of ownContacts.view()) meetings[sheet] |= MEETS_OWN;
  return { meetings, ownContacts: ownContacts.view() };
}

function markSharedVertices(
  { soup: { operands, triangles }, sheetOf }: SheetSoup,
  users: Int32Array,
  meetings: Uint8Array,
): void {
  for (let h = 0; h < triangles.length; h++) {
    const user = users[triangles[h]];
    users[triangles[h]] = user === UNUSED || user === operands[triangleOf(h)] ? operands[triangleOf(h)] : SHARED;
  }
  for (let h = 0; h < triangles.length; h++)
    if (users[triangles[h]] === SHARED) meetings[sheetOf[triangleOf(h)]] = MEETS_OTHER;
}

/** Two points in one place are one vertex of the soup, so the search sees no contact there. */
function linkDoubledPoints(
  { soup, sheetOf, vertexOf }: SheetSoup,
  source: Source,
  users: Int32Array,
  links: IntList,
): void {
  const { operand, cells, firstPoint } = source;
  for (let point = firstPoint; point < firstPoint + cells.positions.length / 3; point++)
    if (vertexOf[point] >= 0) users[vertexOf[point]] = users[vertexOf[point]] === UNUSED ? point : SHARED;
  const firstSheets = new Map<number, number>();
  for (let h = 3 * soup.starts[operand]; h < 3 * soup.starts[operand + 1]; h++) {
    const vertex = soup.triangles[h];
    if (users[vertex] !== SHARED) continue;
    const first = firstSheets.get(vertex) ?? sheetOf[triangleOf(h)];
    firstSheets.set(vertex, first);
    links.push2(first, sheetOf[triangleOf(h)]);
  }
}
