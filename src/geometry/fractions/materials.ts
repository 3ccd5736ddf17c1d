/**
 * Materials do not overlap, but each is summed on its own, so their alphas in a cell can add up to a hair more than 1.
 * Where they share a cell, they are rounded to whole steps of 2⁻⁵³. All their sums up to 1 are then exact, in any order.
 */
import { type SparseFractions, shareOf } from './sparse-fractions';

const STEP = 2 ** -53;

/** Makes the shares that are not 0 add up to 1 at most, or to exactly 1, at the expense of the largest. */
function settle(shares: Float64Array, fillsCell: boolean): void {
  let largest = 0;
  for (let m = 1; m < shares.length; m++) if (shares[m] > shares[largest]) largest = m;
  let left = 1;
  for (let m = 0; m < shares.length; m++) {
    if (shares[m] === 0) continue;
    // Beside a full cell, another material has only a sliver that came from rounding its vertices.
    if (m !== largest && shares[largest] === 1) shares[m] = 0;
    else shares[m] = Math.max(1, Math.round(shares[m] / STEP)) * STEP;
    if (m !== largest) left -= shares[m];
  }
  shares[largest] = fillsCell ? left : Math.min(shares[largest], left);
}

/** Changes the materials' alphas in place. `union` is all of them together, on the same cells. */
export function settleMaterials(materials: readonly SparseFractions[], union: SparseFractions): void {
  const places = new Int32Array(materials.length);
  const shares = new Float64Array(materials.length);
  for (const found of materials) {
    const [i, j, k] = found.slabs;
    for (let cell = 0; cell < i.length; cell++) {
      if (!found.isCut(cell)) continue;
      let present = 0;
      for (let m = 0; m < materials.length; m++) {
        places[m] = materials[m].locate(i[cell], j[cell], k[cell]);
        shares[m] = shareOf(materials[m].alpha, places[m]);
        if (shares[m] > 0) present++;
      }
      const isFull = shareOf(union.alpha, union.locate(i[cell], j[cell], k[cell])) === 1;
      if (present < 2 && !isFull) continue;
      settle(shares, isFull);
      for (let m = 0; m < materials.length; m++) if (places[m] >= 0) materials[m].alpha[places[m]] = shares[m];
    }
  }
}

/** The same for arrays with a value for every cell. A cell that crosses itself may have any shares, and is left alone. */
export function settleEveryCell(materials: readonly Float64Array[], union: Float64Array): void {
  const shares = new Float64Array(materials.length);
  for (let cell = 0; cell < union.length; cell++) {
    let present = 0;
    let isProper = union[cell] > 0 && union[cell] <= 1;
    for (let m = 0; m < materials.length; m++) {
      shares[m] = materials[m][cell];
      if (shares[m] > 0) present++;
      isProper &&= shares[m] >= 0 && shares[m] <= 1;
    }
    if (!isProper || present < (union[cell] === 1 ? 1 : 2)) continue;
    settle(shares, union[cell] === 1);
    for (let m = 0; m < materials.length; m++) materials[m][cell] = shares[m];
  }
}
