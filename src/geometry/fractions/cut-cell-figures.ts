import type { SparseFractions } from './sparse-fractions';

/** Of alpha over the cut cells, in equal bins. */
export function histogramOf(found: SparseFractions, bins: number): { edges: number[]; counts: number[] } {
  const { alpha } = found;
  const edges = Array.from({ length: bins + 1 }, (_, bin) => bin / bins);
  const counts = new Array<number>(bins).fill(0);
  for (let cell = 0; cell < alpha.length; cell++) {
    if (!found.isCut(cell)) continue;
    const bin = (alpha[cell] * bins) | 0;
    // The product can round up to a whole number.
    counts[alpha[cell] < edges[bin] ? bin - 1 : bin]++;
  }
  return { edges, counts };
}

/** The cut cells with the least alpha times `sign`. Of equal ones, the first come first. */
function leastOf(found: SparseFractions, sign: number, most: number): number[] {
  const { alpha } = found;
  const least: number[] = [];
  let limit = Infinity;
  for (let cell = 0; cell < alpha.length; cell++) {
    const key = sign * alpha[cell];
    if (key >= limit || !found.isCut(cell)) continue;
    let place = Math.min(least.length, most - 1);
    for (; place > 0 && sign * alpha[least[place - 1]] > key; place--) least[place] = least[place - 1];
    least[place] = cell;
    if (least.length === most) limit = sign * alpha[least[most - 1]];
  }
  return least;
}

/** The cut cells with the least solid share and with the least open share, by their places among the stored cells. */
export function smallestCutCells(found: SparseFractions, most: number): { solid: number[]; open: number[] } {
  return { solid: leastOf(found, 1, most), open: leastOf(found, -1, most) };
}
