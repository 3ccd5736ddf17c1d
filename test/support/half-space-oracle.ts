/** Half-spaces by brute force in big integers. It shares no code with the source. */

const AXES = [0, 1, 2];
const sub = (a, b) => AXES.map((k) => a[k] - b[k]);
const inner = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0n);
const outer = (a, b) => AXES.map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const det3 = (a, b, c) => inner(outer(a, b), c);
const abs = (x) => (x < 0n ? -x : x);
const gcd = (a, b) => (b === 0n ? abs(a) : gcd(b, a % b));

function reduced(list) {
  const divisor = list.reduce(gcd, 0n) || 1n;
  return list.map((x) => x / divisor);
}

const distinct = (lists) => [...new Map(lists.map((list) => [list.join(), list])).values()];

/** A double as [numerator, denominator]. */
function fraction(x) {
  let [value, denominator] = [x, 1n];
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return [BigInt(value), denominator];
}

/** A point of doubles as [x, y, z, w]. */
export function homogeneous(point) {
  const parts = Array.from(point, fraction);
  const w = parts.reduce((product, [, denominator]) => product * denominator, 1n);
  return reduced([...parts.map(([numerator, denominator]) => (numerator * w) / denominator), w]);
}

/** The nearest double, for results in the normal range. */
export function toNumber(numerator, denominator) {
  const shift = 80 + denominator.toString(2).length - abs(numerator).toString(2).length;
  const [top, bottom] = [numerator << BigInt(Math.max(shift, 0)), denominator << BigInt(Math.max(-shift, 0))];
  const sticky = top % bottom === 0n ? 0n : top < 0n ? -1n : 1n;
  return Number(2n * (top / bottom) + sticky) * 2 ** -81 * 2 ** (80 - shift);
}

/** [a, b, c, d] of each triangle; inside is ax + by + cz + d ≤ 0. A triangle without area gives zeros. */
export function planesOf({ positions, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const corners = AXES.map((k) =>
      homogeneous(positions.subarray(3 * triangles[3 * t + k], 3 * triangles[3 * t + k] + 3)),
    );
    const w = corners[0][3] * corners[1][3] * corners[2][3];
    const [a, b, c] = corners.map((corner) => AXES.map((k) => (corner[k] * w) / corner[3]));
    const normal = outer(sub(b, a), sub(c, a));
    return reduced([...normal.map((x) => x * w), -inner(normal, a)]);
  });
}

/** +1 if the point is outside some half-space, −1 if strictly inside all, else 0. */
export function highestSide(planes, point) {
  const exact = homogeneous(point);
  return Math.max(...planes.map((plane) => Math.sign(Number(inner(plane, exact)))));
}

/** Fourier-Motzkin elimination. No box is involved. */
export function haveCommonPoint(planes) {
  let rows = planes;
  for (const k of AXES) {
    const above = rows.filter((row) => row[k] > 0n);
    const below = rows.filter((row) => row[k] < 0n);
    const sums = above.flatMap((p) => below.map((q) => reduced(p.map((x, i) => q[i] * p[k] - x * q[k]))));
    rows = distinct([...rows.filter((row) => row[k] === 0n), ...sums]);
  }
  return rows.every((row) => row[3] <= 0n);
}

/** Whether the half-spaces have no common point, but would have without any one of them. */
export function isLeastConflict(planes) {
  return !haveCommonPoint(planes) && planes.every((_, i) => haveCommonPoint(planes.filter((_, j) => j !== i)));
}

function verticesOf(planes) {
  const found = [];
  for (const [i, p] of planes.entries())
    for (const [j, q] of planes.slice(0, i).entries())
      for (const r of planes.slice(0, j)) {
        const minor = (k) => det3(...[p, q, r].map((plane) => AXES.map((m) => (m === k ? -plane[3] : plane[m]))));
        const w = minor(-1);
        const point = [...AXES.map(minor), w].map((x) => (w < 0n ? -x : x));
        if (w !== 0n && planes.every((plane) => inner(plane, point) <= 0n)) found.push(reduced(point));
      }
  return distinct(found);
}

function dimensionOf(points) {
  if (points.length < 3) return points.length - 1;
  const [a, b, c] = points;
  return points.some((d) => det3(sub(b, a), sub(c, a), sub(d, a)) !== 0n) ? 3 : 2;
}

/** The vertices (sorted, as nearest doubles), dimension and volume of a bounded intersection of half-spaces. */
export function bruteForce(allPlanes) {
  const planes = distinct(allPlanes);
  const vertices = verticesOf(planes);
  const w = vertices.reduce((multiple, vertex) => (multiple / gcd(multiple, vertex[3])) * vertex[3], 1n);
  const points = vertices.map((vertex) => AXES.map((k) => vertex[k] * (w / vertex[3])));
  let sixfold = 0n;
  for (const plane of planes) {
    const [first, ...rest] = points.filter((point) => inner(plane, [...point, w]) === 0n);
    rest.sort((a, b) => Math.sign(Number(det3(sub(b, first), sub(a, first), plane))));
    for (let i = 1; i < rest.length; i++) sixfold += det3(first, rest[i - 1], rest[i]);
  }
  return {
    dimension: dimensionOf(points),
    vertices: sortedPoints(points.map((point) => point.map((x) => toNumber(x, w)))),
    volume: toNumber(sixfold, 6n * w ** 3n),
  };
}

export const sortedPoints = (points) => [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);

export const pointsOf = (positions) =>
  sortedPoints(
    Array.from({ length: positions.length / 3 }, (_, v) => Array.from(positions.subarray(3 * v, 3 * v + 3))),
  );

/** Whether each edge is used once in each direction. */
export function isClosedManifold({ triangles }) {
  const edges = Array.from(triangles, (v, i) => [v, triangles[i - (i % 3) + ((i + 1) % 3)]]);
  const used = new Set(edges.map((edge) => edge.join()));
  return used.size === edges.length && edges.every(([a, b]) => used.has([b, a].join()));
}
