/** Lengths and areas in exact fractions, by clipping with the convex parts of each cell in turn. */

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
const sub = (a, b) => a.map((x, i) => x - b[i]);
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0n);
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** Coordinates are multiples of 1/256. */
const whole = (point) => point.map((x) => BigInt(256 * x));

function reduced(point) {
  const divisor = point.reduce(gcd);
  return point.map((x) => x / divisor);
}

/** A point is its unnormalised weights on the element's corners, and a half-space is its values at those corners. */
function clipped(polygon, values) {
  const kept = [];
  polygon.forEach((p, i) => {
    const q = polygon[(i + 1) % polygon.length];
    const [hp, hq] = [dot(p, values), dot(q, values)];
    if (hp >= 0n) kept.push(p);
    const isReturn = p.length === 2 && i === 1;
    if (hp * hq < 0n && !isReturn)
      kept.push(reduced(p.map((x, k) => (hp > 0n ? q[k] * hp - x * hq : x * hq - q[k] * hp))));
  });
  return kept;
}

function shareOf(polygon) {
  const weight = (p) => p.reduce((a, b) => a + b);
  const ratio = (top, bottom) => Math.abs(Number((top << 100n) / bottom)) / 2 ** 100;
  const [a, b] = polygon;
  if (a.length === 2) return ratio(a[0] * b[1] - a[1] * b[0], weight(a) * weight(b));
  let share = 0;
  for (let i = 2; i < polygon.length; i++) {
    const [p, q] = [polygon[i - 1], polygon[i]];
    share += ratio(dot(a, cross(p, q)), weight(a) * weight(p) * weight(q));
  }
  return share;
}

function halfSpacesOf(tetrahedron, element) {
  const corners = tetrahedron.map(whole);
  return corners.map((apex, k) => {
    const [a, b, c] = corners.filter((_, i) => i !== k);
    const normal = cross(sub(b, a), sub(c, a));
    const sign = dot(normal, sub(apex, a)) > 0n ? 1n : -1n;
    return element.map((point) => sign * dot(normal, sub(whole(point), a)));
  });
}

/** A cell is a list of tetrahedra. Each cell's share of a segment or triangle, after those before it have taken theirs. */
export function sharesOf(cells, element) {
  let remaining = [element.map((_, i) => element.map((_, k) => BigInt(i === k)))];
  const shares = cells.map((tetrahedra) => {
    let share = 0;
    for (const tetrahedron of tetrahedra) {
      const halfSpaces = halfSpacesOf(tetrahedron, element).filter((values) => values.some((x) => x < 0n));
      remaining = remaining.flatMap((polygon) => {
        const rests = [];
        let inside = polygon;
        for (const values of halfSpaces) {
          if (inside.every((p) => dot(p, values) <= 0n)) return [polygon];
          if (inside.every((p) => dot(p, values) >= 0n)) continue;
          const opposite = values.map((x) => -x);
          rests.push(clipped(inside, opposite));
          inside = clipped(inside, values);
        }
        share += shareOf(inside);
        return rests;
      });
    }
    return share;
  });
  return { shares, outside: remaining.reduce((sum, polygon) => sum + shareOf(polygon), 0) };
}
