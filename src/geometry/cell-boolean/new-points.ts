/** The points of the new faces in doubles. */
import { LoopList } from '../cells/loops';
import { timesPowerOfTwo } from '../exact/integers';
import { ROUNDOFF } from '../exact/orientation';
import type { PointSet } from '../exact/point-set';
import type { Polygons } from '../mesh/polygons';
import type { NewFaces } from './new-faces';
import type { Overlay } from './overlay';
import { NEW_POINT, type TouchedPieces } from './touched-pieces';

/** A bend of up to this many roundings of the largest coordinate is one that the face's own rounding made. */
const SLIGHT_BEND = 64;
const UNSEEN = -1;

export interface RoundedFaces extends Omit<NewFaces, 'wasOnDiagonal'> {
  /** For each point of the pieces. */
  positions: Float64Array;
  /** For each, a bound on how far it, or an edge at it, is from its exact place. */
  shifts: Float64Array;
}

/**
 * Where a cut crosses a diagonal of a face that is flat only to within rounding, it bends by about as much. Such a point
 * is left out, so that turning a mesh does not change the shapes of its cut cells.
 */
export function roundedFaces({ faces, soup }: Overlay, pieces: TouchedPieces, made: NewFaces): RoundedFaces {
  const { points } = faces;
  const { exactIds, originals } = pieces;
  const shifts = Float64Array.from(exactIds, (id) => points.roundingDistance(id));
  const isNeedless = made.wasOnDiagonal.map((was, point) => +(was === 1 && originals[point] === NEW_POINT));
  let { polygons } = made;
  if (isNeedless.includes(1)) {
    const ends = keepOnlyBends(polygons, isNeedless);
    for (let point = 0; point < isNeedless.length; point++) {
      if (!isNeedless[point]) continue;
      const [before, after] = [ends[2 * point], ends[2 * point + 1]];
      const bend = slightBendOf(points, exactIds[before], exactIds[point], exactIds[after]);
      const bearer = originals[before] === NEW_POINT && !made.wasOnDiagonal[before] ? before : after;
      if (bend < 0) isNeedless[point] = 0;
      else shifts[bearer] = Math.max(shifts[bearer], bend);
    }
    polygons = without(polygons, isNeedless);
  }
  const positions = new Float64Array(3 * exactIds.length);
  for (let point = 0; point < exactIds.length; point++) {
    for (let k = 0; k < 3; k++)
      positions[3 * point + k] = timesPowerOfTwo(points.coordinate(exactIds[point], k), soup.exponent);
    shifts[point] = timesPowerOfTwo(shifts[point], soup.exponent);
  }
  return { polygons, pieces: made.pieces, openedFaces: made.openedFaces, positions, shifts };
}

/** Clears the mark of each point that has more than two edges, or none. Returns the far ends of the others' edges. */
function keepOnlyBends({ starts, corners }: Polygons, isMarked: Uint8Array): Int32Array {
  const ends = new Int32Array(2 * isMarked.length).fill(UNSEEN);
  for (let face = 0; face + 1 < starts.length; face++) {
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const point = corners[at];
      if (!isMarked[point]) continue;
      const before = corners[(at > starts[face] ? at : starts[face + 1]) - 1];
      const after = corners[at + 1 < starts[face + 1] ? at + 1 : starts[face]];
      const [low, high] = [Math.min(before, after), Math.max(before, after)];
      if (ends[2 * point] !== UNSEEN && (ends[2 * point] !== low || ends[2 * point + 1] !== high)) isMarked[point] = 0;
      ends[2 * point] = low;
      ends[2 * point + 1] = high;
    }
  }
  for (let point = 0; point < isMarked.length; point++) if (ends[2 * point] === UNSEEN) isMarked[point] = 0;
  return ends;
}

/** How far a point is from the segment between two others, or −1 if that is not slight. */
function slightBendOf(points: PointSet, before: number, point: number, after: number): number {
  let [along, squared, largest, bend] = [0, 0, 0, 0];
  for (let k = 0; k < 3; k++) {
    along += points.offset(before, point, k) * points.offset(before, after, k);
    squared += points.offset(before, after, k) ** 2;
    largest = Math.max(largest, Math.abs(points.coordinate(before, k)), Math.abs(points.coordinate(after, k)));
  }
  const share = along / squared;
  for (let k = 0; k < 3; k++) bend += (points.offset(before, point, k) - share * points.offset(before, after, k)) ** 2;
  return share > 0 && share < 1 && Math.sqrt(bend) <= SLIGHT_BEND * ROUNDOFF * largest ? Math.sqrt(bend) : -1;
}

/** A polygon that would be left with under three corners keeps them all, in every polygon. */
function without({ starts, corners }: Polygons, isNeedless: Uint8Array): Polygons {
  for (let face = 0; face + 1 < starts.length; face++) {
    let left = 0;
    for (let at = starts[face]; at < starts[face + 1]; at++) left += 1 - isNeedless[corners[at]];
    for (let at = starts[face]; left < 3 && at < starts[face + 1]; at++) isNeedless[corners[at]] = 0;
  }
  const loops = new LoopList(starts.length, corners.length);
  for (let face = 0; face + 1 < starts.length; face++) {
    for (let at = starts[face]; at < starts[face + 1]; at++) if (!isNeedless[corners[at]]) loops.add(corners[at]);
    loops.end();
  }
  return loops.view();
}
