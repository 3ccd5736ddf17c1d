/**
 * The volume under a level, in doubles. Each triangle of a closed surface stands under a column that reaches up to the
 * level, and the columns' signed volumes add up to the filled part, so no cap is built and any topology will do.
 */
import type { Corners } from '../mesh/edge-rings';
import { firstNotBelow } from '../runtime/sorted';
import { risingRoot } from './cubic';

export interface Columns {
  /** For each vertex. */
  heights: Float64Array;
  corners: Corners;
  /** For each triangle, the area of its shadow along the normal: positive if it faces down. */
  shadows: Float64Array;
  triangleCount: number;
}

/**
 * Adds to `cubic` the coefficients of one column's volume in the rise above `level`, which hold up to the next corner.
 */
function addColumn({ heights, corners, shadows }: Columns, t: number, level: number, cubic: Float64Array): void {
  const x = heights[corners[3 * t]];
  const y = heights[corners[3 * t + 1]];
  const z = heights[corners[3 * t + 2]];
  const a = x < y ? Math.min(x, z) : Math.min(y, z);
  if (a > level) return;
  const b = x < y ? (y < z ? y : Math.max(x, z)) : x < z ? x : Math.max(y, z);
  const c = x > y ? Math.max(x, z) : Math.max(y, z);
  const shadow = shadows[t];
  if (c <= level) {
    cubic[0] += (shadow * (level - a + (level - b) + (level - c))) / 3;
    cubic[1] += shadow;
  } else if (b > level) {
    const rise = level - a;
    const weight = shadow / (c - a);
    const share = rise / (b - a);
    cubic[0] += (weight * share * rise * rise) / 3;
    cubic[1] += weight * share * rise;
    cubic[2] += weight * share;
    cubic[3] += weight / (b - a) / 3;
  } else {
    const lower = b - a;
    const rise = level - b;
    const weight = shadow / (c - a);
    const share = rise / (c - b);
    cubic[0] += weight * (lower * (lower / 3 + rise) + rise * rise * (1 - share / 3));
    cubic[1] += weight * (lower + rise * (2 - share));
    cubic[2] += weight * (1 - share);
    cubic[3] -= weight / (c - b) / 3;
  }
}

const piece = new Float64Array(4);

function pieceAbove(columns: Columns, level: number): Float64Array {
  piece[0] = piece[1] = piece[2] = piece[3] = 0;
  for (let t = 0; t < columns.triangleCount; t++) addColumn(columns, t, level, piece);
  return piece;
}

/** The last of the first `count` − 1 rising levels that holds less than the volume; the first if none does. */
export function bracketOf(columns: Columns, levels: Float64Array, count: number, volume: number): number {
  let low = 0;
  for (let high = count - 1; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (pieceAbove(columns, levels[middle])[0] < volume) low = middle;
    else high = middle;
  }
  return low;
}

/** The level that holds a volume. `levels` has the `count` distinct heights, rising. */
export function levelHolding(columns: Columns, levels: Float64Array, count: number, volume: number): number {
  const k = bracketOf(columns, levels, count, volume);
  const width = levels[k + 1] - levels[k];
  const c = pieceAbove(columns, levels[k]);
  const t = risingRoot(c[1] * width, c[2] * width * width, c[3] * width * width * width, volume - c[0]);
  return t === 1 ? levels[k + 1] : levels[k] + t * width;
}

/** The volumes under many rising levels, in one pass. Each triangle visits only the levels that cross it. */
export function volumesUnder(columns: Columns, levels: Float64Array): Float64Array {
  const { heights, corners, shadows } = columns;
  const volumes = new Float64Array(levels.length);
  // What the triangles add that lie wholly under a level and not under the one before.
  const sunkVolumes = new Float64Array(levels.length);
  const sunkShadows = new Float64Array(levels.length);
  for (let t = 0; t < columns.triangleCount; t++) {
    const x = heights[corners[3 * t]];
    const y = heights[corners[3 * t + 1]];
    const z = heights[corners[3 * t + 2]];
    const top = Math.max(x, y, z);
    for (let k = firstNotBelow(levels, Math.min(x, y, z)); k < levels.length; k++) {
      piece[0] = 0;
      addColumn(columns, t, levels[k], piece);
      (levels[k] < top ? volumes : sunkVolumes)[k] += piece[0];
      if (levels[k] < top) continue;
      sunkShadows[k] += shadows[t];
      break;
    }
  }
  for (let k = 0, sunk = 0, shadow = 0; k < levels.length; shadow += sunkShadows[k++]) {
    sunk += sunkVolumes[k] + (k > 0 ? shadow * (levels[k] - levels[k - 1]) : 0);
    volumes[k] += sunk;
  }
  return volumes;
}
