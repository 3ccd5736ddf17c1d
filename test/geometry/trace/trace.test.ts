import { describe, expect, test } from 'vitest';
import { surfaceOfFaces } from '../../../src/geometry/cells/boundary-surface';
import { cross, dot, lengthOf, plus } from '../../../src/geometry/mesh/vectors';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { traceElements } from '../../../src/geometry/trace/trace';
import { allOf, build, CUBE, lattice, prismFaces, seeded } from '../../support/cell-meshes';
import { looseBoxes, polycubes, tetrahedra, tetrahedraOf, unionOfCubes, warpedHexahedra } from './meshes';
import { sharesOf } from './oracle';

const context = singleThreadContext();
const SEEDS = Number(process.env.TRACE_SEEDS ?? 12);

function traced(cells, ...elements) {
  const ids = Uint32Array.from(elements.flat().keys());
  const none = new Uint32Array(0);
  const [segments, triangles] = elements[0].length === 2 ? [ids, none] : [none, ids];
  const found = traceElements(cells, { positions: Float64Array.from(elements.flat(2)), segments, triangles }, context);
  return { ...found.pieces, ...(segments.length > 0 ? found.lengths : found.areas) };
}

const row = (list, size, index) => [...list.subarray(size * index, size * index + size)];
const minus = (a, b) => plus(a, b, -1);
const areaOf = (a, b, c) => lengthOf(cross(minus(b, a), minus(c, a))) / 2;
/** On these lattices, things that are apart are much further apart than this. */
const NEAR = 1e-11;

function isOnSegment(p, a, b) {
  return areaOf(a, b, p) < NEAR && dot(minus(a, p), minus(b, p)) < NEAR;
}

/** The labels of the lowest dimension among all vertices, edges and faces of the cell that the point is on. */
function labelsOnCell(cells, cell, p) {
  const at = (point) => row(cells.positions, 3, point);
  const labels = [[3, cell, -1]];
  cells.owner.forEach((owner, face) => {
    if (owner !== cell && cells.neighbour[face] !== cell) return;
    const loop = [...cells.faces.corners.subarray(cells.faces.starts[face], cells.faces.starts[face + 1])];
    loop.forEach((a, i) => {
      const b = loop[(i + 1) % loop.length];
      if (lengthOf(minus(at(a), p)) < NEAR) labels.push([0, a, -1]);
      if (isOnSegment(p, at(a), at(b))) labels.push([1, Math.min(a, b), Math.max(a, b)]);
    });
    const { positions, triangles } = surfaceOfFaces(cells, [face]).mesh;
    for (let t = 0; t < triangles.length / 3; t++) {
      const [a, b, c] = row(triangles, 3, t).map((v) => row(positions, 3, v));
      const isInPlane = Math.abs(dot(cross(minus(b, a), minus(c, a)), minus(p, a))) < NEAR;
      if (isInPlane && areaOf(a, b, p) + areaOf(b, c, p) + areaOf(c, a, p) < areaOf(a, b, c) + NEAR)
        labels.push([2, face, -1]);
    }
  });
  return labels.filter(([dimension]) => labels.every(([other]) => dimension <= other));
}

function labelOnElement(element, p) {
  const vertex = element.findIndex((corner) => lengthOf(minus(corner, p)) < NEAR);
  if (vertex >= 0) return [0, vertex, -1];
  const edges = [
    [0, 1],
    [1, 2],
    [0, 2],
  ];
  const edge = edges.find(([a, b]) => isOnSegment(p, element[a], element[b]));
  return edge ? [1, ...edge] : [2, 0, -1];
}

function checkPiece(cells, element, found, piece) {
  const [a, b, c = a] = element;
  const corners = [];
  for (let corner = found.starts[piece]; corner < found.starts[piece + 1]; corner++) {
    const p = row(found.positions, 3, corner);
    corners.push(p);
    const [u, v] = row(found.parameters, 2, corner);
    expect(lengthOf(minus(plus(plus(a, minus(b, a), u), minus(c, a), v), p))).toBeLessThan(1e-14);
    expect(labelsOnCell(cells, found.cells[piece], p)).toContainEqual(row(found.cellLabels, 3, corner));
    expect(row(found.elementLabels, 3, corner)).toEqual(labelOnElement(element, p));
    const points = row(found.tetrahedra, 4, piece);
    if (points[0] < 0) continue;
    const weights = row(found.barycentric, 4, corner);
    const miss = points.reduce((sum, point, k) => plus(sum, row(cells.positions, 3, point), -weights[k]), p);
    expect(lengthOf(miss)).toBeLessThan(1e-14);
    expect(weights.filter((weight) => weight > 0).length).toBe(found.cellLabels[3 * corner] + 1);
  }
  const [first, second] = corners;
  const spin = corners.reduce((sum, p, i) => plus(sum, cross(p, corners[(i + 1) % corners.length]), 0.5), [0, 0, 0]);
  const [along, whole] =
    element.length === 2 ? [minus(second, first), minus(b, a)] : [spin, cross(minus(b, a), minus(c, a))];
  expect(dot(along, whole) / lengthOf(whole)).toBeCloseTo(found.measures[piece], 13);
  expect(found.measures[piece]).toBeGreaterThan(0);
  expect(new Set(corners.map(String)).size).toBe(corners.length);
  if (element.length === 2) {
    const between = plus(first, along, Math.SQRT1_2);
    expect(labelsOnCell(cells, found.cells[piece], between)).toContainEqual(row(found.labels, 3, piece));
  }
}

/** Many of them lie in planes of the lattice or on its lines. */
function latticeElement(corners, random) {
  const step = random() < 0.5 ? 1 : 0.5;
  const coordinate = () => step * Math.floor((5 * random()) / step) - 1;
  const element = Array.from({ length: corners }, () => [coordinate(), coordinate(), coordinate()]);
  for (let k = 3; k >= corners; k--) {
    const [axis, level, kind] = [Math.floor(3 * random()), step * Math.floor((3 * random()) / step), random()];
    if (kind < 0.6) for (const p of element) p[axis] = kind < 0.45 ? level : p[(axis + 1) % 3];
  }
  return element;
}

describe.each(Object.entries({ tetrahedra, warpedHexahedra, polycubes, looseBoxes }))('%s', (_, meshOf) => {
  test.each([2, 3])('elements with %i corners agree with exact fractions, and after a shift by 2^20', (corners) => {
    let onFaces = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const random = seeded(7919 * seed + corners);
      const { cells, parts } = meshOf(random);
      const shifted = { ...cells, positions: cells.positions.map((x) => x + 2 ** 20) };
      for (let round = 0; round < 8; round++) {
        const element = latticeElement(corners, random);
        const found = traced(cells, element);
        const { shares, outside } = sharesOf(parts, element);
        const errors = shares.map((share, cell) => Math.abs(found.perCell[cell] - share * found.total));
        const name = `seed ${seed}: ${JSON.stringify(element)}`;
        expect(Math.max(...errors), name).toBeLessThanOrEqual(1e-15 * found.total);
        expect(Math.abs(found.outside - outside * found.total), name).toBeLessThanOrEqual(1e-14 * found.total);
        for (const piece of found.cells.keys()) checkPiece(cells, element, found, piece);
        onFaces += found.cells.filter((_, piece) => found.labels[3 * piece] < 3).length;

        const far = traced(
          shifted,
          element.map((p) => p.map((x) => x + 2 ** 20)),
        );
        for (const key of ['cells', 'starts', 'labels', 'cellLabels', 'elementLabels'])
          expect(far[key], name).toEqual(found[key]);
        expect(Math.abs(far.inside - found.inside)).toBeLessThanOrEqual(1e-15 * found.total);
      }
    }
    expect(onFaces).toBeGreaterThan(0);
  });
});

// biome-ignore format: one shape a line
describe('the unit tetrahedron', () => {
  const { cells } = build([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 1, 2, 3]]);

  test('holds a quarter of a segment', () => {
    const found = traced(cells, [[-1, 0.25, 0.25], [1, 0.25, 0.25]]);
    expect([...found.parameters]).toEqual([0.5, 0, 0.75, 0]);
    expect([...found.barycentric]).toEqual([0.5, 0, 0.25, 0.25, 0, 0.5, 0.25, 0.25]);
    expect([...found.distances, found.inside, found.outside]).toEqual([1, 1.5, 0.5, 1.5]);
  });

  test('is cut in a triangle and in a rectangle', () => {
    const level = traced(cells, [[-5, -5, 0.25], [9, -5, 0.25], [-5, 9, 0.25]]);
    const upright = traced(cells, [[5.5, -5, -5], [-5, 5.5, -5], [0.25, 0.25, 9]]);
    expect([[...level.starts], [...upright.starts]]).toEqual([[0, 3], [0, 4]]);
    expect(level.inside).toBeCloseTo(9 / 32, 15);
    expect(upright.inside).toBeCloseTo(Math.SQRT2 / 4, 15);
  });
});

// biome-ignore format: one shape a line
describe('special meshes', () => {
  const square = (a, b, c, d) => [[a, b, c], [a, c, d]];
  const level = (z) => [[-9, -9, z], [30, -9, z], [-9, 30, z]];

  test.each([0, 0.08])('the diagonal planes of a cube of tetrahedra count once, with inner points moved by %d', (reach) => {
    const random = seeded(5);
    const move = (x) => x / 4 + (x % 4 ? reach * (random() - 0.5) : 0);
    const { points, hexahedra } = lattice([4, 4, 4], (...point) => point.map(move));
    const { cells } = build(points, hexahedra.flatMap(tetrahedraOf));
    const planes = [square([0, 0, 0], [1, 1, 0], [1, 1, 1], [0, 0, 1]), square([1, 0, 0], [0, 1, 0], [0, 1, 1], [1, 0, 1])];
    for (const plane of planes) {
      const { inside, outside } = traced(cells, ...plane);
      expect(inside).toBeCloseTo(Math.SQRT2, 14);
      expect(outside).toBe(0);
    }
    expect(traced(cells, [[0.5, 0.5, 0], [0.5, 0.5, 1]]).inside).toBeCloseTo(1, 14);
  });

  test('a turned mesh and its own turned faces, which now miss each other by rounding errors, still add up', () => {
    const turn = ([x, y, z]) => [0.6 * x - 0.8 * y + 0.1, 0.48 * x + 0.36 * y - 0.8 * z, 0.64 * x + 0.48 * y + 0.6 * z];
    const { points, hexahedra } = lattice([4, 4, 4], (...point) => turn(point));
    for (const list of [hexahedra, hexahedra.flatMap(tetrahedraOf)]) {
      const { cells } = build(points, list);
      expect(traced(cells, level(2).map(turn)).inside).toBeCloseTo(16, 13);
      expect(traced(cells, [[-1, 1, 2], [5, 1, 2]].map(turn)).inside).toBeCloseTo(4, 13);
      const { inside, outside, total } = traced(cells, level(0).map(turn));
      expect((inside + outside) / total).toBeCloseTo(1, 14);
    }
  });

  test('a concave section is one polygon, and one with a hole is several', () => {
    const { points, hexahedra } = lattice([3, 3, 1]);
    const cellOf = (cubes) => build(points, [unionOfCubes(cubes.map((cube) => hexahedra[cube]))]).cells;
    expect([...traced(cellOf([0, 1, 2, 3, 5]), level(0.5)).starts]).toEqual([0, 8]);
    const ring = traced(cellOf([0, 1, 2, 3, 5, 6, 7, 8]), level(0.5));
    expect(ring.cells.length).toBeGreaterThan(1);
    expect(ring.inside).toBeCloseTo(8, 14);
  });

  test('a flat cell yields to its neighbour', () => {
    const { points, hexahedra } = lattice([1, 1, 2], (x, y, z) => [x, y, Math.max(z - 1, 0)]);
    const { cells } = build(points, hexahedra);
    expect([...traced(cells, level(0)).cells]).toEqual([1]);
  });

  test('nothing leaks through the slit at a hanging node that is off its edge', () => {
    const faces = prismFaces(allOf(CUBE)).map((face) => (String(face) === '0,1,5,4' ? [0, 1, 8, 5, 4] : face));
    const { cells } = build([...CUBE, [1 - 2 ** -40, 0, 0.5]], [faces]);
    for (const z of [0.25, 0.5, 0.75]) expect(traced(cells, level(z)).inside).toBeCloseTo(1, 11);
    expect(traced(cells, [[2 - 2 ** -42, -1, 0.5], [-(2 ** -42), 1, 0.5]]).inside).toBeCloseTo(Math.SQRT2, 11);
  });

  test.each([2 ** -400, 2 ** 400])('a scale of %d changes nothing else', (scale) => {
    const { cells } = tetrahedra(seeded(1));
    const scaled = { ...cells, positions: cells.positions.map((x) => x * scale) };
    const triangle = [[-1, 0.1, 0.3], [3, 0.7, 0.2], [0.9, 2.2, 1.9]];
    for (const element of [triangle, triangle.slice(1)]) {
      const plain = traced(cells, element);
      const found = traced(scaled, element.map((p) => p.map((x) => x * scale)));
      expect(found.cellLabels).toEqual(plain.cellLabels);
      expect(found.inside / scale ** (element.length - 1)).toBeCloseTo(plain.inside, 14);
      expect(Math.max(...found.barycentric.map((x, i) => Math.abs(x - plain.barycentric[i])))).toBeLessThan(1e-15);
    }
  });
});
