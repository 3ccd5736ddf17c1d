const MOST_STEPS = 100;

/** Where one term alone would reach the target, or Infinity. */
function reachOf(coefficient: number, target: number, root: (x: number) => number): number {
  return coefficient > 0 ? root(target) / root(coefficient) : Infinity;
}

/**
 * The t from 0 to 1 with c1 t + c2 t² + c3 t³ = target, for a cubic that rises over that range. It has full relative
 * accuracy however small it is. Cardano's formula would divide by c3, which vanishes for every prism, so the root of
 * the leading term is refined by Newton steps that are kept within a bracket.
 */
export function risingRoot(c1: number, c2: number, c3: number, target: number): number {
  if (!(target > 0)) return 0;
  let low = 0;
  let high = 1;
  let t = Math.min(1, reachOf(c1, target, Math.abs), reachOf(c2, target, Math.sqrt), reachOf(c3, target, Math.cbrt));
  for (let step = 0; step < MOST_STEPS; step++) {
    const excess = t * (c1 + t * (c2 + t * c3)) - target;
    if (excess === 0) break;
    if (excess > 0) high = t;
    else low = t;
    const newton = t - excess / (c1 + t * (2 * c2 + 3 * t * c3));
    if (Math.abs(newton - t) <= 2 ** -50 * t) return Math.min(newton, 1);
    if (high - low <= 2 ** -52 * high) break;
    t = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return t;
}
