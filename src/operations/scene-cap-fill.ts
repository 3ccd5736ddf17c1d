/**
 * Fills a cell's section, which may be concave, have holes or fall into several parts. `ends` has both points of each
 * side, in no order and no direction, and `flat` the coordinates u and v of each point. It is only drawn.
 */

/** A share of the way along a side. */
export interface OnSide {
  from: number;
  to: number;
  share: number;
}

/** Seen from a point that sees all of them, the sides make one full turn, and at no corner do they turn back. */
export function isStarRoundMean(ends: number[], flat: number[]): boolean {
  if (ends.length <= 6) return true;
  let u = 0;
  let v = 0;
  for (const id of ends) {
    u += flat[2 * id] / ends.length;
    v += flat[2 * id + 1] / ends.length;
  }
  let turn = 0;
  const balances = new Map<number, number>();
  for (let end = 0; end < ends.length; end += 2) {
    const au = flat[2 * ends[end]] - u;
    const av = flat[2 * ends[end] + 1] - v;
    const bu = flat[2 * ends[end + 1]] - u;
    const bv = flat[2 * ends[end + 1] + 1] - v;
    const cross = au * bv - av * bu;
    turn += Math.atan2(Math.abs(cross), au * bu + av * bv);
    balances.set(ends[end], (balances.get(ends[end]) ?? 0) + Math.sign(cross));
    balances.set(ends[end + 1], (balances.get(ends[end + 1]) ?? 0) - Math.sign(cross));
  }
  return Math.round(turn / Math.PI) === 2 && [...balances.values()].every((balance) => balance === 0);
}

interface Side {
  from: number;
  to: number;
  /** While it is the lower side of a trapezoid: the upper one, and the u at which they began. */
  open?: { upper: Side; since: number };
}

/** The region between every other side, in a sweep along u. Corners 0 and 1 lie on one side, 2 and 3 on another. */
export function trapezoidsOf(ends: number[], flat: number[]): OnSide[][] {
  const uOf = (id: number): number => flat[2 * id];
  const waiting: Side[] = [];
  for (let end = 0; end < ends.length; end += 2) {
    const [from, to] = [ends[end], ends[end + 1]].sort((a, b) => uOf(a) - uOf(b));
    if (uOf(from) < uOf(to)) waiting.push({ from, to });
  }
  waiting.sort((a, b) => uOf(b.from) - uOf(a.from));
  const shareAt = ({ from, to }: Side, u: number): number => (u - uOf(from)) / (uOf(to) - uOf(from));
  const vAt = (side: Side, u: number): number =>
    flat[2 * side.from + 1] + shareAt(side, u) * (flat[2 * side.to + 1] - flat[2 * side.from + 1]);
  const cornerAt = (side: Side, u: number): OnSide => ({ from: side.from, to: side.to, share: shareAt(side, u) });

  const trapezoids: OnSide[][] = [];
  function pair(lower: Side, upper: Side | undefined, u: number): void {
    const { open } = lower;
    if (open?.upper === upper) return;
    if (open)
      trapezoids.push([
        cornerAt(lower, open.since),
        cornerAt(lower, u),
        cornerAt(open.upper, u),
        cornerAt(open.upper, open.since),
      ]);
    lower.open = upper && { upper, since: u };
  }

  const stops = Float64Array.from(new Set(ends.map(uOf))).sort();
  let active: Side[] = [];
  for (const [i, u] of stops.entries()) {
    for (const side of active) if (uOf(side.to) <= u) pair(side, undefined, u);
    active = active.filter((side) => uOf(side.to) > u);
    while (waiting.length > 0 && uOf(waiting[waiting.length - 1].from) <= u) active.push(waiting.pop() as Side);
    const middle = (u + stops[i + 1]) / 2;
    active.sort((a, b) => vAt(a, middle) - vAt(b, middle));
    for (const [rank, side] of active.entries()) pair(side, rank % 2 === 0 ? active[rank + 1] : undefined, u);
  }
  return trapezoids;
}
