/** Point sets by brute force in big integers, and seeded operands that are as degenerate as can be. A point is [x, y, z, w]. */
import { latticeCorners } from './degenerate-cases';
import { box, meshOf, tetrahedron } from './shapes';

const AXES = [0, 1, 2];
const towards = (p, q) => AXES.map((k) => q[k] * p[3] - p[k] * q[3]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => AXES.map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const isZero = (v) => v.every((x) => x === 0n);
const sign = (x) => (x > 0n ? 1 : x < 0n ? -1 : 0);
const side = (a, b, c, p) => sign(dot(cross(towards(a, b), towards(a, c)), towards(a, p)));
const onSegment = (a, b, p) => isZero(cross(towards(p, a), towards(p, b))) && dot(towards(p, a), towards(p, b)) <= 0n;

export const midpoint = (p, q) => [...AXES.map((k) => p[k] * q[3] + q[k] * p[3]), 2n * p[3] * q[3]];

export function exactOf(doubles) {
  let scale = 1;
  while (!doubles.every((x) => Number.isInteger(x * scale))) scale *= 2;
  return [...doubles.map((x) => BigInt(x * scale)), BigInt(scale)];
}

/** Those of the frame are put very far away. */
export function verticesOf({ points, frame }) {
  const length = points.positions.length / 3;
  const near = Array.from(
    { length },
    (_, v) => points.exact?.[v] ?? exactOf([...points.positions.subarray(3 * v, 3 * v + 3)]),
  );
  const far = (frame?.points ?? []).map(({ base, drift }) => [
    ...AXES.map((k) => base[k] * drift[3] + 10n ** 12n * drift[k] * base[3]),
    base[3] * drift[3],
  ]);
  return [...near, ...far];
}

function facetsOf({ facets: { starts, tails, heads } }, vertices) {
  return Array.from(starts.subarray(1), (end, facet) => {
    const edges = [];
    for (let at = starts[facet]; at < end; at++)
      if (tails[at] !== heads[at]) edges.push([vertices[tails[at]], vertices[heads[at]]]);
    const [a, b] = edges[0];
    const normal = edges.map(([c]) => cross(towards(a, b), towards(a, c))).find((n) => !isZero(n));
    const axis = normal.findIndex((x) => x !== 0n);
    return { edges, corner: a, axis, normal: normal[axis] > 0n ? normal : normal.map((x) => -x) };
  });
}

function isInFacet({ edges, axis }, p) {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  let winding = 0;
  for (const edge of edges) {
    const [a, b] = edge.map((end) => towards(p, end));
    const rise = +(b[v] > 0n) - +(a[v] > 0n);
    if (rise === sign(a[u] * b[v] - a[v] * b[u])) winding += rise;
  }
  if (winding !== 0 && winding !== 1) throw new Error(`a facet winds ${winding} times round a point`);
  return winding === 1;
}

const RAY = [1000003n, 1414213n, 1732051n];

/** Gives the dimension and the mark of the item that holds a point. */
export function locatorOf(set) {
  const vertices = verticesOf(set);
  const facets = facetsOf(set, vertices);
  const { ends, marks } = set.edges;
  return (p) => {
    const vertex = vertices.findIndex((q) => isZero(towards(p, q)));
    if (vertex >= 0) return { dimension: 0, mark: set.vertices.marks[vertex] };
    const edge = marks.findIndex((_, k) => onSegment(vertices[ends[2 * k]], vertices[ends[2 * k + 1]], p));
    if (edge >= 0) return { dimension: 1, mark: marks[edge] };
    let nearest = { volume: 0, top: 1n, bottom: 0n };
    for (const [k, facet] of facets.entries()) {
      const slope = dot(facet.normal, RAY);
      const top = dot(facet.normal, towards(p, facet.corner)) * BigInt(sign(slope));
      const bottom = slope * BigInt(sign(slope)) * p[3] * facet.corner[3];
      if (top < 0n || top * nearest.bottom >= nearest.top * bottom) continue;
      if (!isInFacet(facet, [...AXES.map((i) => p[i] * bottom + top * RAY[i] * p[3]), p[3] * bottom])) continue;
      if (top === 0n) return { dimension: 2, mark: set.facets.marks[k] };
      nearest = { volume: set.facets.sides[2 * k + (slope > 0n ? 0 : 1)], top, bottom };
    }
    return { dimension: 3, mark: set.volumes[nearest.volume] };
  };
}

/** Each point of the open ray or segment `from` + t · `step`, t below the fraction `end`, that is on a smaller item than those before it. */
export function crossingsOf(set, from, step, end) {
  const vertices = verticesOf(set);
  const { ends } = set.edges;
  const acrossEdges = Array.from(set.edges.marks, (_, k) => {
    const along = towards(vertices[ends[2 * k]], vertices[ends[2 * k + 1]]);
    return { corner: vertices[ends[2 * k]], normal: cross(along, cross(along, step)) };
  });
  const planes = [...facetsOf(set, vertices), ...acrossEdges, ...vertices.map((corner) => ({ corner, normal: step }))];
  const stops = planes
    .map(({ corner, normal }) => [dot(normal, towards(from, corner)), dot(normal, step) * from[3] * corner[3]])
    .map(([top, bottom]) => (bottom < 0n ? [-top, -bottom] : [top, bottom]))
    .filter(([top, bottom]) => top > 0n && top * end[1] < end[0] * bottom)
    .sort((s, t) => sign(s[0] * t[1] - t[0] * s[1]))
    .map(([top, bottom]) => [...AXES.map((k) => from[k] * bottom + top * step[k] * from[3]), from[3] * bottom]);
  const locate = locatorOf(set);
  return stops.flatMap((point, k) => {
    const last = stops[k - 1] ?? from;
    if (isZero(towards(last, point))) return [];
    const [place, before] = [locate(point), locate(midpoint(last, point))];
    return place.dimension < before.dimension ? { point, place, before } : [];
  });
}

/** `depth` is negative outside a closed convex solid, 0 on it and positive within. */
function convex(mesh, depth) {
  return [
    { mesh, wrap: (name) => name, has: (p) => depth(p) >= 0 },
    { mesh, wrap: (name) => `interior(${name})`, has: (p) => depth(p) > 0 },
    { mesh, wrap: (name) => `boundary(${name})`, has: (p) => depth(p) === 0 },
  ];
}

const KINDS = {
  box(random, size) {
    const [low, high] = latticeCorners(random, size);
    const depth = (p) =>
      Math.min(...AXES.flatMap((k) => [sign(p[k] - BigInt(low[k]) * p[3]), sign(BigInt(high[k]) * p[3] - p[k])]));
    return random.pick(convex(box(low, high), depth));
  },
  tetrahedron(random, _, corners) {
    const [a, b, c, d] = corners.map(exactOf);
    const turn = side(a, b, c, d);
    const depth = (p) =>
      Math.min(
        ...[
          [a, b, c],
          [b, a, d],
          [c, b, d],
          [a, c, d],
        ].map((face) => turn * side(...face, p)),
      );
    return turn !== 0 && random.pick(convex(tetrahedron(...corners), depth));
  },
  triangle(_, __, corners) {
    const [a, b, c] = corners.map(exactOf);
    const normal = cross(towards(a, b), towards(a, c));
    const isLeft = (p, [from, to]) => dot(normal, cross(towards(from, to), towards(from, p))) >= 0n;
    const has = (p) =>
      side(a, b, c, p) === 0 &&
      [
        [a, b],
        [b, c],
        [c, a],
      ].every((edge) => isLeft(p, edge));
    return !isZero(normal) && { mesh: meshOf(corners.slice(0, 3), [[0, 1, 2]]), wrap: (name) => name, has };
  },
  wires(_, __, corners) {
    const [a, b, c] = corners.map(exactOf);
    const mesh = { ...meshOf(corners, []), segments: [0, 1, 1, 2] };
    return { mesh, wrap: (name) => name, has: (p) => onSegment(a, b, p) || onSegment(b, c, p) };
  },
  points(_, __, corners) {
    const has = (p) => corners.some((corner) => isZero(towards(p, exactOf(corner))));
    return { mesh: meshOf(corners, []), wrap: (name) => name, has };
  },
  halfSpace(random, _, [corner]) {
    const normal = AXES.map(() => random.pick([-2, -1, 0, 0, 0, 1, 1]));
    const plane = [...normal, -dot(normal, corner)];
    const depth = (p) => -sign(plane.reduce((sum, x, k) => sum + BigInt(x) * p[k], 0n));
    const { wrap, has } = random.pick(convex(undefined, depth));
    return normal.some(Boolean) && { mesh: meshOf([], []), wrap: () => wrap(`halfspace(${plane})`), has };
  },
};

export const BOUNDED_KINDS = ['box', 'box', 'tetrahedron', 'tetrahedron', 'triangle', 'triangle', 'wires', 'points'];
export const ALL_KINDS = [...BOUNDED_KINDS, 'halfSpace', 'halfSpace', 'halfSpace'];

/** Operands on a lattice, each with its `mesh`, its `text` in an expression, and `has`. */
export function operandsOf(random, count, kinds = ALL_KINDS, size = 3) {
  const operands = [];
  while (operands.length < count) {
    const corners = Array.from({ length: 4 }, () => AXES.map(() => random.below(size + 1)));
    const made = KINDS[random.pick(kinds)](random, size, corners);
    if (made) operands.push({ ...made, text: made.wrap('abcdefgh'[operands.length]) });
  }
  return operands;
}

const OPERATORS = { '|': (x, y) => x || y, '&': (x, y) => x && y, '-': (x, y) => x && !y, '^': (x, y) => x !== y };

/** An expression that has each operand once. */
export function expressionOf(random, operands) {
  if (operands.length === 1) return operands[0];
  const cut = 1 + random.below(operands.length - 1);
  const [left, right] = [operands.slice(0, cut), operands.slice(cut)].map((part) => expressionOf(random, part));
  const operator = random.pick(['|', '|', '^', '^', '-', '-', '&']);
  const isNegated = random.below(5) === 0;
  return {
    text: `${isNegated ? '!' : ''}(${left.text} ${operator} ${right.text})`,
    has: (p) => OPERATORS[operator](left.has(p), right.has(p)) !== isNegated,
  };
}
