/** Where two surfaces meet, from all pairs of triangles in doubles. For generic input, or small whole coordinates. */

const TINY = 1e-10;
export const minus = (a, b) => a.map((x, k) => x - b[k]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const norm = (a) => Math.hypot(...a);
export const along = (p, direction, share) => p.map((x, k) => x + share * direction[k]);
export const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));
const unit = (a) => a.map((x) => x / norm(a));
const keyOf = (p) => p.map((x) => Math.round(x * 1e7 + 0.318)).join();

export const pointOf = (positions, v) => [...positions.subarray(3 * v, 3 * v + 3)];

export function trianglesOf({ positions, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, t) =>
    [0, 1, 2].map((k) => pointOf(positions, triangles[3 * t + k])),
  );
}

/** The triangle is where all of these are not negative. */
function sidesOf(corners) {
  const normal = unit(normalOf(corners));
  const side = (direction, origin) => (p) => dot(direction, minus(p, origin));
  const walls = corners.map((p, k) => side(unit(cross(normal, minus(corners[(k + 1) % 3], p))), p));
  return [side(normal, corners[0]), side(minus([0, 0, 0], normal), corners[0]), ...walls];
}

function clipped(polygon, side) {
  const heights = polygon.map(side).map((height) => (Math.abs(height) < TINY ? 0 : height));
  return polygon.flatMap((p, i) => {
    const j = (i + 1) % polygon.length;
    const kept = heights[i] >= 0 ? [p] : [];
    if (heights[i] * heights[j] >= 0) return kept;
    return [...kept, along(p, minus(polygon[j], p), heights[i] / (heights[i] - heights[j]))];
  });
}

export function distanceToSegment(p, [a, b]) {
  const direction = minus(b, a);
  const share = Math.max(0, Math.min(1, dot(minus(p, a), direction) / dot(direction, direction)));
  return norm(minus(p, along(a, direction, share)));
}

/** A segment's parts between the places where others end on it or cross it. */
function partsOf([a, b], others) {
  const direction = minus(b, a);
  const cuts = others.flatMap(([c, d]) => {
    const normal = cross(direction, minus(d, c));
    if (norm(normal) < TINY) return [c, d];
    const crossing = along(a, direction, dot(cross(minus(c, a), minus(d, c)), normal) / dot(normal, normal));
    return distanceToSegment(crossing, [c, d]) < 10 * TINY ? [crossing] : [];
  });
  const stops = [a, b, ...cuts.filter((p) => distanceToSegment(p, [a, b]) < 10 * TINY)];
  stops.sort((p, q) => dot(minus(p, q), direction));
  return stops
    .slice(1)
    .map((p, i) => [stops[i], p])
    .filter(([p, q]) => norm(minus(p, q)) > 10 * TINY);
}

export function meetingOf(first, second) {
  const [ours, theirs] = [first, second].map((mesh) =>
    trianglesOf(mesh)
      .filter((t) => norm(normalOf(t)) > 0)
      .map((corners) => ({ corners, sides: sidesOf(corners) })),
  );
  const [points, segments, areas] = [new Map(), [], []];
  for (const t of ours) {
    for (const u of theirs) {
      const common = [...new Map(u.sides.reduce(clipped, t.corners).map((p) => [keyOf(p), p])).values()];
      if (common.length === 1) points.set(keyOf(common[0]), common[0]);
      if (common.length > 1) segments.push(...common.map((p, i) => [p, common[(i + 1) % common.length]]));
      if (common.length > 2) areas.push({ normal: normalOf(t.corners), sides: [...t.sides, ...u.sides] });
    }
  }
  const isIn = (p) => (area) => area.sides.every((side) => side(p) > -TINY);
  const distinct = [...new Map(segments.map((ends) => [ends.map(keyOf).sort().join(), ends])).values()];
  const parts = new Map(
    distinct.flatMap((ends) => partsOf(ends, distinct)).map((ends) => [ends.map(keyOf).sort().join(), ends]),
  );
  let length = 0;
  for (const [p, q] of parts.values()) {
    const middle = along(p, minus(q, p), 0.5);
    const wings = areas
      .filter((area) => isIn(p)(area) && isIn(q)(area))
      .flatMap((area) => {
        const across = unit(cross(area.normal, minus(q, p)));
        return [across, minus([0, 0, 0], across)].filter((way) => isIn(along(middle, way, 1e-7))(area));
      });
    if (new Set(wings.map(keyOf)).size < 2) length += norm(minus(q, p));
  }
  const isAlone = (p) => !areas.some(isIn(p)) && distinct.every((ends) => distanceToSegment(p, ends) > 10 * TINY);
  return { length, points: [...points.values()].filter(isAlone).length };
}
