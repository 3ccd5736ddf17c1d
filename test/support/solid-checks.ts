/** Checks of a stored mesh that share no code with the product. */

const key = (positions, v) => `${positions[3 * v] + 0} ${positions[3 * v + 1] + 0} ${positions[3 * v + 2] + 0}`;

function weldedTriangles({ positions, triangles }) {
  const first = new Map();
  const ids = Array.from({ length: positions.length / 3 }, (_, v) => {
    if (!first.has(key(positions, v))) first.set(key(positions, v), v);
    return first.get(key(positions, v));
  });
  return Array.from({ length: triangles.length / 3 }, (_, t) => [0, 1, 2].map((k) => ids[triangles[3 * t + k]]));
}

/** Each edge is walked as often one way as the other, and no triangle names a position twice. */
export function isClosed(mesh) {
  const balance = new Map();
  for (const corners of weldedTriangles(mesh)) {
    for (let k = 0; k < 3; k++) {
      const [a, b] = [corners[k], corners[(k + 1) % 3]];
      if (a === b) return false;
      const edge = Math.min(a, b) * 2 ** 26 + Math.max(a, b);
      balance.set(edge, (balance.get(edge) ?? 0) + (a < b ? 1 : -1));
    }
  }
  return [...balance.values()].every((count) => count === 0);
}

/** All coordinates as big integers, in units of 2^−bits. */
export function integerPoints(positions) {
  const parts = Array.from(positions, (x: number) => {
    let [whole, bits] = [x, 0];
    for (; !Number.isInteger(whole); bits++) whole *= 2;
    return { whole: BigInt(whole), bits };
  });
  const bits = parts.reduce((most, part) => Math.max(most, part.bits), 0);
  const values = parts.map((part) => part.whole << BigInt(bits - part.bits));
  return { bits, points: Array.from({ length: values.length / 3 }, (_, v) => values.slice(3 * v, 3 * v + 3)) };
}

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const isZero = (a) => a.every((x) => x === 0n);

/** The signed volume, summed exactly. */
export function signedVolume({ positions, triangles }) {
  const { bits, points } = integerPoints(positions);
  let sum = 0n;
  for (let at = 0; at < triangles.length; at += 3) {
    sum += dot(points[triangles[at]], cross(points[triangles[at + 1]], points[triangles[at + 2]]));
  }
  const excess = Math.max(0, sum.toString(2).length - 100);
  return (Number(sum >> BigInt(excess)) / 6) * 2 ** -100 * 2 ** (excess + 100 - 3 * bits);
}

/** The perimeters of all triangles, added up. */
export function perimeterOf({ positions: p, triangles: t }) {
  const side = (a, b) => Math.hypot(...[0, 1, 2].map((axis) => p[3 * a + axis] - p[3 * b + axis]));
  return t.reduce((sum, vertex, h) => sum + side(vertex, t[h % 3 === 2 ? h - 2 : h + 1]), 0);
}

/** Keeps the part of a polygon of homogeneous points where normal · (x − origin) ≥ 0. */
function clipped(polygon, normal, origin) {
  const heights = polygon.map((p) => dot(normal, p) - dot(normal, origin) * p[3]);
  return polygon.flatMap((p, i) => {
    const j = (i + 1) % polygon.length;
    const kept = heights[i] >= 0n ? [p] : [];
    if (heights[i] * heights[j] >= 0n) return kept;
    const sign = heights[i] > 0n ? 1n : -1n;
    return [...kept, p.map((x, k) => sign * (heights[i] * polygon[j][k] - heights[j] * x))];
  });
}

/** Clips one triangle to the other, and looks whether anything is left but what they share. */
function meetImproperly(points, first, second) {
  const shared = first.filter((v) => second.includes(v)).map((v) => points[v]);
  if (shared.length === 3) return true;
  const corners = second.map((v) => points[v]);
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  let common = first.map((v) => [...points[v], 1n]);
  common = clipped(common, normal, corners[0]);
  common = clipped(common, minus([0n, 0n, 0n], normal), corners[0]);
  for (let k = 0; k < 3 && common.length > 0; k++) {
    common = clipped(common, cross(normal, minus(corners[(k + 1) % 3], corners[k])), corners[k]);
  }
  return common.some((p) => {
    if (shared.length === 0) return true;
    const offset = shared[0].map((x, k) => p[k] - x * p[3]);
    return !isZero(shared.length === 1 ? offset : cross(offset, minus(shared[1], shared[0])));
  });
}

/** Whether a triangle has no area, or two meet elsewhere than in a shared vertex or edge. */
export function crossesItself(mesh) {
  const { points } = integerPoints(mesh.positions);
  const faces = weldedTriangles(mesh).map((corners) => {
    const along = (axis) => corners.map((v) => mesh.positions[3 * v + axis]);
    const [low, high] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((axis) => pick(...along(axis))));
    return { corners, low, high };
  });
  faces.sort((a, b) => a.low[0] - b.low[0]);
  return faces.some((face, i) => {
    const [a, b, c] = face.corners.map((v) => points[v]);
    if (isZero(cross(minus(b, a), minus(c, a)))) return true;
    for (let j = i + 1; j < faces.length && faces[j].low[0] <= face.high[0]; j++) {
      const { low, high, corners } = faces[j];
      if (low[1] > face.high[1] || high[1] < face.low[1] || low[2] > face.high[2] || high[2] < face.low[2]) continue;
      if (meetImproperly(points, face.corners, corners)) return true;
    }
    return false;
  });
}

/** From solid angles, for a point that is well clear of the surface. */
export function windingNumber({ positions, triangles }, point) {
  let angle = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => minus(positions.subarray(3 * triangles[at + k]), point));
    const [p, q, r] = [a, b, c].map((v) => Math.hypot(...v));
    angle += Math.atan2(dot(a, cross(b, c)), p * q * r + dot(a, b) * r + dot(b, c) * p + dot(c, a) * q);
  }
  return Math.round(angle / (2 * Math.PI)) + 0;
}

/** What is wrong with a stored solid, or null. */
export function faultOf(mesh) {
  if (!isClosed(mesh)) return 'it is open or has a collapsed triangle';
  return crossesItself(mesh) ? 'it crosses itself' : null;
}
