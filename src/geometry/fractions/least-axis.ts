/** A symmetric 3 × 3 matrix is xx, yy, zz, then yz, zx, xy: entry 3 + a lies off both the row and the column a. */

/** A ratio r of the two least eigenvalues leaves an error of r to the power 2¹⁶. */
const MOST_SQUARINGS = 16;
/** Points whose second spread is below about a millionth of their first lie on a line, as far as doubles can say. */
const COLLINEAR = 1e-12;

const power = new Float64Array(6);
const square = new Float64Array(6);

/**
 * Writes the direction in which points with this covariance spread least. It is the dominant eigenvector of the
 * adjugate, which is squared until it has rank one. False, and nothing is written, if the points lie on a line.
 */
export function leastAxis(covariance: Float64Array, axis: Float64Array): boolean {
  const c = covariance;
  const spread = c[0] + c[1] + c[2];
  for (let a = 0; a < 3; a++) {
    const u = (a + 1) % 3;
    const v = (a + 2) % 3;
    power[a] = (c[u] / spread) * (c[v] / spread) - (c[3 + a] / spread) ** 2;
    power[3 + a] = (c[3 + u] / spread) * (c[3 + v] / spread) - (c[a] / spread) * (c[3 + a] / spread);
  }
  const first = power[0] + power[1] + power[2];
  if (!(first > COLLINEAR)) return false;
  for (let i = 0; i < 6; i++) power[i] /= first;
  for (let round = 0, trace = 0; round < MOST_SQUARINGS && Math.abs(trace - 1) > 1e-9; round++) {
    for (let a = 0; a < 3; a++) {
      const u = (a + 1) % 3;
      const v = (a + 2) % 3;
      square[a] = power[a] ** 2 + power[3 + u] ** 2 + power[3 + v] ** 2;
      square[3 + a] = power[3 + a] * (power[u] + power[v]) + power[3 + u] * power[3 + v];
    }
    trace = square[0] + square[1] + square[2];
    for (let i = 0; i < 6; i++) power[i] = square[i] / trace;
  }
  const a = power[0] >= power[1] && power[0] >= power[2] ? 0 : power[1] >= power[2] ? 1 : 2;
  axis[a] = power[a];
  axis[(a + 1) % 3] = power[3 + ((a + 2) % 3)];
  axis[(a + 2) % 3] = power[3 + ((a + 1) % 3)];
  return true;
}
