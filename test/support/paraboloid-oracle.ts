/**
 * A solid clipped by αx² + βy² + z ≤ 0, by brute force in doubles: columns up to each face or to the surface, whichever
 * is lower, integrated along y by formula and along x by tanh-sinh quadrature between all the places where that changes.
 */

const GAUSS = [
  [-Math.sqrt(0.6), 5 / 9],
  [0, 8 / 9],
  [Math.sqrt(0.6), 5 / 9],
];
const STEP = 1 / 16;
const TANH_SINH = Array.from({ length: 103 }, (_, i) => {
  const t = (i - 51) * STEP;
  const inner = (Math.PI / 2) * Math.sinh(t);
  return [Math.tanh(inner), (STEP * (Math.PI / 2) * Math.cosh(t)) / Math.cosh(inner) ** 2];
});

/** Of ax² + bx + c. Without real roots, the extremum: a spare break does no harm, and a tangent needs one. */
function roots(a, b, c) {
  const discriminant = b * b - 4 * a * c;
  if (discriminant <= 0) return [-b / (2 * a)];
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2;
  return [q / a, c / q, -b / (2 * a)];
}

function intervals(low, high, breaks) {
  const ends = [low, ...breaks.filter((x) => x > low && x < high).sort((p, q) => p - q), high];
  return ends.slice(1).map((end, i) => [(ends[i] + end) / 2, (end - ends[i]) / 2]);
}

/** ∫ √(1 + 4α²x² + 4β²y²) dy from 0. */
function slopeIntegral(alpha, beta, x, y) {
  const [base, rise] = [Math.hypot(1, 2 * alpha * x), 2 * beta * y];
  return rise === 0 ? base * y : (y / 2) * (Math.hypot(base, rise) + (base * base * Math.asinh(rise / base)) / rise);
}

function addFace(sums, corners, alpha, beta) {
  const [a, b, c] = corners;
  const [u, v] = [b, c].map((p) => p.map((x, k) => x - a[k]));
  const normal = [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
  if (normal[2] === 0) return;
  const [perX, perY] = [-normal[0] / normal[2], -normal[1] / normal[2]];
  const level = a[2] - perX * a[0] - perY * a[1];
  const edges = corners.map((p, k) => [p, corners[(k + 1) % 3]]).filter(([p, q]) => p[0] !== q[0]);
  const breaks = [
    0,
    ...corners.map(([x]) => x),
    ...roots(4 * alpha * beta, 4 * beta * perX, 4 * beta * level - perY ** 2),
  ];
  for (const [p, q] of edges) {
    const [dx, dy, dz] = q.map((x, k) => x - p[k]);
    const slope = 2 * (alpha * p[0] * dx + beta * p[1] * dy) + dz;
    const shares = roots(alpha * dx * dx + beta * dy * dy, slope, alpha * p[0] ** 2 + beta * p[1] ** 2 + p[2]);
    breaks.push(...shares.map((t) => p[0] + t * dx));
  }
  const xs = corners.map(([x]) => x);
  for (const [middle, reach] of intervals(Math.min(...xs), Math.max(...xs), breaks)) {
    const spanning = edges.filter(([p, q]) => (p[0] - middle) * (q[0] - middle) < 0);
    if (spanning.length < 2) continue;
    for (const [node, share] of TANH_SINH) {
      const x = middle + reach * node;
      const weight = Math.sign(normal[2]) * reach * share;
      const ys = spanning.map(([p, q]) => p[1] + ((q[1] - p[1]) * (x - p[0])) / (q[0] - p[0]));
      const face = (y) => level + perX * x + perY * y;
      const surface = (y) => -alpha * x * x - beta * y * y;
      for (const [y0, half] of intervals(Math.min(...ys), Math.max(...ys), roots(beta, perY, face(0) - surface(0)))) {
        if (face(y0) >= surface(y0))
          sums[4] += weight * (slopeIntegral(alpha, beta, x, y0 + half) - slopeIntegral(alpha, beta, x, y0 - half));
        for (const [t, part] of GAUSS) {
          const y = y0 + half * t;
          const top = Math.min(face(y), surface(y));
          const column = weight * half * part * top;
          sums[0] += column;
          sums[1] += column * x;
          sums[2] += column * y;
          sums[3] += (column * top) / 2;
        }
      }
    }
  }
}

/** The volume, the three first moments and the patch area. */
export function bruteForceClip({ positions, triangles }, alpha, beta) {
  if (beta === 0 && alpha !== 0) {
    // A face that touches a cylinder along a line x = constant would be misjudged over a width of √rounding.
    const turned = positions.map((x, i) => [positions[i + 1], -positions[i - 1], x][i % 3]);
    const [volume, y, minusX, ...rest] = bruteForceClip({ positions: turned, triangles }, 0, alpha);
    return [volume, -minusX, y, ...rest];
  }
  const sums = [0, 0, 0, 0, 0];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [0, 1, 2].map((k) => [...positions.subarray(3 * triangles[at + k], 3 * triangles[at + k] + 3)]);
    addFace(sums, corners, alpha, beta);
  }
  return sums;
}
