/**
 * How two triangles meet, from orientation signs alone. Nothing is constructed: each end of the common segment is told
 * by its place on either triangle. Meeting only in a vertex or edge that both have is no contact.
 */
import { nextAxis } from '../exact/orientation';
import { ABOVE, axisOf, BELOW, NEAR, type Sides, signAt, signOfFacing, UNDECIDED } from '../exact/triangle-sides';
import type { Surface } from './soup';
import { roughSides, settledSides, sideOf, turnOf } from './surface-signs';

/** A place on a triangle is one of these, plus the number of the corner or of the edge that starts there. */
export type Place = number;
export const AT_CORNER = 0;
/** Inside an edge that passes through the other triangle's plane. */
export const ON_CROSSING_EDGE = 4;
/** Inside an edge that lies in the other triangle's plane. */
export const ON_LYING_EDGE = 8;
export const IN_FACE = 12;
export const PLACE_KIND = 12;
export const PLACE_INDEX = 3;

/** A kind, plus four bits for each place: start on the first triangle, start on the second, and likewise the end. */
export type Contact = number;
export const APART = 0;
export const POINT = 1 << 16;
/** It runs along the first normal × the second. */
export const SEGMENT = 2 << 16;
export const COPLANAR = 3 << 16;
export const CONTACT_KIND = 3 << 16;

/** `end` is 0 for the start and 1 for the end; `side` is 0 for the first triangle and 1 for the second. */
export function placeOf(contact: Contact, end: number, side: number): Place {
  return (contact >> (8 * end + 4 * side)) & 15;
}

/**
 * For each pattern of sides, where the outline rises through the plane and where it falls: the lower corner of that
 * edge, its upper corner, and the place. Then the place of all points between the two.
 */
const LOWER = 0;
const UPPER = 1;
const PLACE = 2;
const RISE = 0;
const FALL = 3;
const BETWEEN = 6;
const CROSSINGS = tabulateCrossings();

function tabulateCrossings(): Uint8Array {
  const table = new Uint8Array(64 * 8);
  for (let sides = 0; sides < 64; sides++) {
    table[8 * sides + BETWEEN] = IN_FACE;
    for (let from = 0; from < 3; from++) {
      const to = (from + 1) % 3;
      const [before, after] = [signAt(sides, from), signAt(sides, to)];
      const place = before === 0 ? AT_CORNER + from : after === 0 ? AT_CORNER + to : ON_CROSSING_EDGE + from;
      if (before < after) table.set([from, to, place], 8 * sides + RISE);
      else if (before > after) table.set([to, from, place], 8 * sides + FALL);
      else if (before === 0) table[8 * sides + BETWEEN] = ON_LYING_EDGE + from;
    }
  }
  return table;
}

/** A bit for each corner of `u` that `t` has too. */
function sharedCorners(triangles: Int32Array, t: number, u: number): number {
  const a = triangles[3 * t];
  const b = triangles[3 * t + 1];
  const c = triangles[3 * t + 2];
  const d = triangles[3 * u];
  const e = triangles[3 * u + 1];
  const f = triangles[3 * u + 2];
  return (
    +(d === a) |
    +(d === b) |
    +(d === c) |
    ((+(e === a) | +(e === b) | +(e === c)) << 1) |
    ((+(f === a) | +(f === b) | +(f === c)) << 2)
  );
}

/** Whether all corners but the shared ones are strictly on one side. */
function clearOfPlane(sides: Sides, shared: number): boolean {
  return ((sides & ABOVE) | shared) === 7 || (((sides & BELOW) >> 3) | shared) === 7;
}

/** `filtered` is `filteredSides` of u against t. */
export function contactOf(surface: Surface, t: number, u: number, filtered: Sides): Contact {
  const { triangles, facings } = surface;
  const shared = sharedCorners(triangles, t, u);
  if (shared === 7) return COPLANAR;
  let uSides = filtered & ~NEAR;
  if (clearOfPlane(uSides, shared)) return APART;
  if (uSides & UNDECIDED) {
    // Flat regions: a view along the normal tells most pairs apart without exact arithmetic.
    const sameView = axisOf(facings[t]) === axisOf(facings[u]) && !(uSides & ~UNDECIDED);
    if (sameView && !meetInView(surface, t, u, shared)) return APART;
    uSides = settledSides(surface, t, u, uSides);
    if (uSides === 0) return sameView || meetInView(surface, t, u, shared) ? COPLANAR : APART;
    if (clearOfPlane(uSides, shared)) return APART;
  }
  let tSides = roughSides(surface, u, t, 0);
  if (tSides & UNDECIDED) tSides = settledSides(surface, u, t, tSides);
  if (clearOfPlane(tSides, shared && sharedCorners(triangles, u, t))) return APART;
  return overlapOnLine(surface, t, u, 8 * tSides, 8 * uSides);
}

/** Along the common line, t runs from its rise to its fall, and u from its fall to its rise. */
function overlapOnLine(surface: Surface, t: number, u: number, tRow: number, uRow: number): Contact {
  const tStart = CROSSINGS[tRow + RISE + PLACE];
  const tEnd = CROSSINGS[tRow + FALL + PLACE];
  const uStart = CROSSINGS[uRow + FALL + PLACE];
  const uEnd = CROSSINGS[uRow + RISE + PLACE];
  const uEndsAfterTStarts = orderOnLine(surface, t, tRow + RISE, u, uRow + RISE);
  if (uEndsAfterTStarts < 0) return APART;
  if (uEndsAfterTStarts === 0) return pointContact(surface, t, tStart, u, uEnd);
  const uStartsAfterTEnds = orderOnLine(surface, t, tRow + FALL, u, uRow + FALL);
  if (uStartsAfterTEnds > 0) return APART;
  if (uStartsAfterTEnds === 0) return pointContact(surface, t, tEnd, u, uStart);
  const tBetween = CROSSINGS[tRow + BETWEEN];
  const uBetween = CROSSINGS[uRow + BETWEEN];
  if (tStart === tEnd) return POINT | tStart | (uBetween << 4);
  if (uStart === uEnd) return POINT | tBetween | (uStart << 4);
  const starts = orderOnLine(surface, t, tRow + RISE, u, uRow + FALL);
  const ends = orderOnLine(surface, t, tRow + FALL, u, uRow + RISE);
  const start = (starts > 0 ? tBetween : tStart) | ((starts < 0 ? uBetween : uStart) << 4);
  const end = (ends < 0 ? tBetween : tEnd) | ((ends > 0 ? uBetween : uEnd) << 4);
  return SEGMENT | start | (end << 8);
}

/** +1 if u's crossing comes after t's along the common line. Both edges are taken from below to above. */
function orderOnLine(surface: Surface, t: number, tCrossing: number, u: number, uCrossing: number): number {
  const { triangles } = surface;
  const p = triangles[3 * t + CROSSINGS[tCrossing + LOWER]];
  const q = triangles[3 * t + CROSSINGS[tCrossing + UPPER]];
  const r = triangles[3 * u + CROSSINGS[uCrossing + LOWER]];
  const s = triangles[3 * u + CROSSINGS[uCrossing + UPPER]];
  return p === r || p === s || q === r || q === s ? 0 : sideOf(surface, p, q, r, s);
}

function pointContact({ triangles }: Surface, t: number, tPlace: Place, u: number, uPlace: Place): Contact {
  const corners = ((tPlace | uPlace) & PLACE_KIND) === AT_CORNER;
  return corners && triangles[3 * t + tPlace] === triangles[3 * u + uPlace] ? APART : POINT | tPlace | (uPlace << 4);
}

/** For triangles that are very near each other's plane but not in it: whether one lies over the other. */
export function liesOver(surface: Surface, t: number, u: number): boolean {
  return (
    axisOf(surface.facings[t]) === axisOf(surface.facings[u]) &&
    meetInView(surface, t, u, sharedCorners(surface.triangles, t, u))
  );
}

/** Whether the two meet, other than in what they share, when seen along t's axis. There u must have an area too. */
function meetInView(surface: Surface, t: number, u: number, shared: number): boolean {
  const { triangles, facings } = surface;
  const x = nextAxis(axisOf(facings[t]));
  const y = nextAxis(x);
  const tTurn = signOfFacing(facings[t]);
  const uTurn = turnInView(surface, u, axisOf(facings[t]));
  if (shared === 0) return !edgeSeparates(surface, t, tTurn, u, x, y) && !edgeSeparates(surface, u, uTurn, t, x, y);
  const tShared = sharedCorners(triangles, u, t);
  if (shared & (shared - 1)) {
    // Triangles on one edge overlap when they turn the same way from it.
    const sameDirection =
      cornerAfter(triangles, t, (7 ^ tShared) >> 1, 1) === cornerAfter(triangles, u, (7 ^ shared) >> 1, 1);
    return sameDirection === (tTurn === uTurn);
  }
  // Two wedges at one vertex overlap when the first side of one, counter-clockwise, is within the other.
  const apex = triangles[3 * u + (shared >> 1)];
  const tFirst = cornerAfter(triangles, t, tShared >> 1, tTurn);
  const uFirst = cornerAfter(triangles, u, shared >> 1, uTurn);
  const turn = turnOf(surface, apex, tFirst, uFirst, x, y);
  return (
    (turn >= 0 && turnOf(surface, apex, uFirst, cornerAfter(triangles, t, tShared >> 1, -tTurn), x, y) >= 0) ||
    (turn <= 0 && turnOf(surface, apex, tFirst, cornerAfter(triangles, u, shared >> 1, -uTurn), x, y) >= 0)
  );
}

/** +1 if the triangle runs counter-clockwise when seen down the axis, −1 if clockwise, 0 if it is seen edge-on. */
export function turnInView(surface: Surface, t: number, axis: number): number {
  const { triangles, facings } = surface;
  if (axisOf(facings[t]) === axis) return signOfFacing(facings[t]);
  const x = nextAxis(axis);
  return turnOf(surface, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], x, nextAxis(x));
}

function cornerAfter(triangles: Int32Array, t: number, corner: number, step: number): number {
  return triangles[3 * t + ((corner + 3 + step) % 3)];
}

/** Whether all of u is strictly outside one edge of t. */
function edgeSeparates(surface: Surface, t: number, turn: number, u: number, x: number, y: number): boolean {
  const { triangles } = surface;
  for (let k = 0; k < 3; k++) {
    const a = triangles[3 * t + k];
    const b = cornerAfter(triangles, t, k, 1);
    let outside = 0;
    while (outside < 3 && turnOf(surface, a, b, triangles[3 * u + outside], x, y) === -turn) outside++;
    if (outside === 3) return true;
  }
  return false;
}
