import type { Vec3 } from '../mesh/surface-mesh';
import { cross, dot, lengthOf, normalOfTriangle, offset, plus } from '../mesh/vectors';
import type { Draft } from './draft';
import { NearbyVertices } from './nearby';
import { areaOfSheet, extremesOf, rimOf, sheetsOf } from './sheets';

/** If more than this share of a shell's area disagrees with the rest, its faces do not tell which way it should face. */
const DOUBT = 1 / 3;
/** A sheet whose shadow is more than this share of its area has no clear outside. */
const FLAT = 0.75;

/** Makes each sheet face the way that most of its area does. A shell in doubt faces out, unless it is a cavity. */
export function orientSheets(draft: Draft): void {
  if (draft.leaks.length === 0) return;
  const { members, signs } = sheetsOf(draft);
  if (!signs.includes(-1)) return;
  const turn = (sheet: Int32Array): void => {
    for (const t of sheet) signs[t] = -signs[t];
  };
  const doubtful: Int32Array[] = [];
  for (const sheet of members) {
    const disagreeing = sheet.filter((t) => signs[t] < 0);
    if (disagreeing.length === 0) continue;
    const area = areaOfSheet(draft, sheet);
    const share = areaOfSheet(draft, disagreeing) / area;
    const volume = Math.min(share, 1 - share) > DOUBT ? volumeOfShell(draft, sheet, signs, area) : 0;
    if (volume === 0 ? share > 0.5 : volume < 0) turn(sheet);
    if (volume !== 0) doubtful.push(sheet);
  }
  for (const cavity of cavitiesAmong(draft, doubtful, members, signs)) turn(cavity);
  const turned = signs.reduce((count, sign) => count + (sign < 0 ? 1 : 0), 0);
  draft.note('reversed-faces', turned, draft.corners[3 * signs.indexOf(-1)]);
  draft.applySigns((t) => signs[t]);
}

/** Six times the signed volume under a cone on the rim; 0 for a sheet that is too flat to have one. */
function volumeOfShell(draft: Draft, sheet: Int32Array, signs: Int8Array, area: number): number {
  const { positions, corners } = draft;
  const origin = corners[3 * sheet[0]];
  let volume = 0;
  let opening: Vec3 = [0, 0, 0];
  for (const t of sheet) {
    const normal = normalOfTriangle(positions, corners, t);
    opening = plus(opening, normal, signs[t]);
    volume += signs[t] * dot(normal, offset(positions, origin, corners[3 * t]));
  }
  const rim = rimOf(draft, sheet);
  for (const h of rim) volume -= dot(opening, offset(positions, origin, corners[h])) / rim.length;
  return lengthOf(opening) / 2 < FLAT * area ? volume : 0;
}

/** The shells that lie within an odd number of others. */
function cavitiesAmong(draft: Draft, shells: Int32Array[], sheets: Int32Array[], signs: Int8Array): Int32Array[] {
  if (shells.length === 0 || sheets.length === 1) return [];
  const { positions: p, arena } = draft;
  const extremes = shells.map((shell) => extremesOf(draft, shell));
  const isCavity = new Uint8Array(shells.length);
  arena.scope(() => {
    const nearby = new NearbyVertices(
      p,
      extremes.map(([first]) => first),
      arena,
    );
    for (const sheet of sheets) {
      const outer = extremesOf(draft, sheet);
      const isInBox = (vertex: number, k: number): boolean =>
        k < 3 ? p[3 * outer[k] + k] < p[3 * vertex + k] : p[3 * outer[k] + k - 3] > p[3 * vertex + k - 3];
      const isInside = (vertex: number): boolean => Math.abs(windingAt(draft, sheet, signs, vertex)) > 0.5;
      nearby.visit(outer, 0, (i) => {
        if (extremes[i].every(isInBox) && extremes[i].every(isInside)) isCavity[i] ^= 1;
      });
    }
  });
  return shells.filter((_, i) => isCavity[i]);
}

/** The sheet's solid angle as a share of the whole sphere, which a few holes change only a little. */
function windingAt({ positions, corners }: Draft, sheet: Int32Array, signs: Int8Array, vertex: number): number {
  let angle = 0;
  for (const t of sheet) {
    const a = offset(positions, vertex, corners[3 * t]);
    const b = offset(positions, vertex, corners[3 * t + 1]);
    const c = offset(positions, vertex, corners[3 * t + 2]);
    const [p, q, r] = [lengthOf(a), lengthOf(b), lengthOf(c)];
    angle += signs[t] * Math.atan2(dot(a, cross(b, c)), p * q * r + dot(a, b) * r + dot(b, c) * p + dot(c, a) * q);
  }
  return angle / (2 * Math.PI);
}
