import { describe, expect, test } from 'vitest';
import { along, distanceToSegment, dot, minus, norm, normalOf, pointOf, trianglesOf } from '../geometry/curves/oracle';
import { latticeSurface, polygon, revolved, sheet } from '../geometry/curves/surfaces';
import { DAMAGE, facesOf, meshFrom } from '../support/damage';
import { caseOf, randomSource, turned } from '../support/degenerate-cases';
import { run } from '../support/run-in-process';
import { box, mapped, scaled, sphere } from '../support/shapes';
import { crossesItself, isClosed } from '../support/solid-checks';

const CASES = Number(process.env.CASES ?? 100);

const surfaceOf = ({ mesh, operands }, k) => ({
  positions: mesh.positions,
  triangles: mesh.triangles.filter((_, h) => operands[Math.floor(h / 3)] === k),
});
const edgeKey = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
const edgesOf = ({ triangles }) =>
  new Set(Array.from(triangles, (v, h) => edgeKey(v, triangles[h - (h % 3) + ((h + 1) % 3)])));
const eulerOf = (mesh) => new Set(mesh.triangles).size - edgesOf(mesh).size + mesh.triangles.length / 3;
const segmentsOf = ({ vertices, closed }) =>
  Array.from(vertices, (v, i) => [v, vertices[(i + 1) % vertices.length]]).slice(0, closed ? undefined : -1);
const linesOf = ({ curves, positions }) =>
  curves.flatMap(segmentsOf).map((ends) => ends.map((v) => pointOf(positions, v)));

/** Twice the area, and twice the vector area. */
const areasOf = (mesh) =>
  trianglesOf(mesh)
    .map(normalOf)
    .reduce((sum, n) => along(sum, [norm(n), ...n], 1), [0, 0, 0, 0]);

function expectCurvesAreEdges(result, label = '') {
  const edges = result.report.trianglesPerInput.map((_, k) => edgesOf(surfaceOf(result, k)));
  const strays = result.curves.flatMap((curve) =>
    segmentsOf(curve).filter(([a, b]) => curve.operands.some((k) => !edges[k].has(edgeKey(a, b)))),
  );
  expect(strays, label).toEqual([]);
}

function hasCollapsedTriangle({ positions, triangles }) {
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = Array.from(triangles.subarray(at, at + 3), (v: number) => pointOf(positions, v));
    if (crossesItself(polygon(...corners))) return true;
  }
  return false;
}

function distanceToTriangle(p, corners) {
  const normal = normalOf(corners);
  const sides = corners.map((from, k) => [from, corners[(k + 1) % 3]]);
  if (sides.every((side) => dot(normalOf([...side, p]), normal) > 0))
    return Math.abs(dot(normal, minus(p, corners[0]))) / norm(normal);
  return Math.min(...sides.map((side) => distanceToSegment(p, side)));
}

/** The farthest that samples on one surface are from another. */
function sampledDistance(from, to) {
  const targets = trianglesOf(to);
  const unchanged = new Set(targets.map(String));
  let farthest = 0;
  for (const [a, b, c] of trianglesOf(from).filter((corners) => !unchanged.has(String(corners)))) {
    for (const [u, v] of [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 0],
      [0, 0.5],
      [0.5, 0.5],
      [0.3, 0.3],
    ]) {
      const p = along(along(a, minus(b, a), u), minus(c, a), v);
      const near = targets.filter((corners) =>
        p.every((x, k) => corners.some((q) => q[k] < x + 0.1) && corners.some((q) => q[k] > x - 0.1)),
      );
      farthest = Math.max(farthest, Math.min(...near.map((corners) => distanceToTriangle(p, corners))));
    }
  }
  return farthest;
}

describe('imprinting', () => {
  test('keeps the area and the facing of each lattice surface, and makes the curves its edges', () => {
    for (let seed = 0; seed < CASES; seed++) {
      const random = randomSource(seed);
      const meshes = Array.from({ length: 2 + random.below(2) }, () => latticeSurface(random, 3));
      const result = run('curves', meshes, { imprint: true });
      expectCurvesAreEdges(result, `seed ${seed}`);
      expect(result.report.rounding.valid, `seed ${seed}`).toBe(true);
      meshes.forEach((mesh, k) => {
        expect(norm(minus(areasOf(surfaceOf(result, k)), areasOf(mesh))), `seed ${seed}`).toBeLessThan(1e-11);
      });
    }
  }, 600_000);

  test.each([{ imprint: true }, { remesh: true }])(
    'with %j leaves no crack and no collapsed triangle in nearly degenerate solids',
    (options) => {
      for (let seed = 0; seed < (options.remesh ? CASES / 4 : CASES); seed++) {
        const meshes = caseOf(randomSource(seed));
        const fits = meshes.every(({ positions }) => positions.every((x) => Math.abs(x) < 1e38));
        const result = run('curves', meshes, { ...options, precision: fits && seed % 2 ? 'float32' : 'float64' });
        expect(hasCollapsedTriangle(result.mesh), `seed ${seed}`).toBe(false);
        expect(result.codes.includes('rounding-invalid'), `seed ${seed}`).toBe(!result.report.rounding.valid);
        meshes.forEach((_, k) => {
          const surface = surfaceOf(result, k);
          expect(isClosed(surface), `seed ${seed}`).toBe(true);
        });
      }
    },
    600_000,
  );

  const eachFaceOnce = (mesh) =>
    meshFrom([...new Map(facesOf(mesh).map((face) => [face.map(String).sort().join(' '), face])).values()]);

  test.each([0, 1e-3])(
    'damaged solids, their vertices shaken by %d, get a true report on rounding',
    (shake) => {
      const verdicts = new Set();
      for (let seed = 0; seed < CASES; seed++) {
        const random = randomSource(seed);
        const solids = caseOf(random).slice(0, 2);
        if (solids.some(({ triangles }) => triangles.length > 3 * 24)) continue;
        const meshes = solids.map((solid) => {
          const size = Math.max(...solid.positions.map((x, i, all) => Math.abs(x - all[i % 3])));
          const shaken = mapped(meshFrom(facesOf(solid)), (...p) => p.map((x) => x + shake * size * random.real()));
          return meshFrom(
            DAMAGE.crack(DAMAGE.flip(facesOf(shaken), random, 0.2), random, 0.2, (shake || 1e-15) * size),
          );
        });
        const { report, mesh } = run('curves', meshes, { imprint: true });
        const { valid } = report.rounding;
        verdicts.add(valid);
        if (report.triangles < 250)
          expect(crossesItself(valid ? eachFaceOnce(mesh) : mesh), `seed ${seed}`).toBe(!valid);
      }
      expect(verdicts).toEqual(new Set(shake ? [true] : [true, false]));
    },
    600_000,
  );

  test('a sliver that float32 flattens is taken out, and the curve follows', () => {
    const upright = polygon([1, 1 + 1e-9, 0], [2, 1 + 1e-9, 0], [1, 1, 1]);
    const result = run('curves', [sheet(0, 1, 4, 3), upright], { imprint: true, precision: 'float32' });
    expect(result.report).toMatchObject({ chains: 1, trianglesPerInput: [4, 1], rounding: { valid: true } });
    expect(result.report.rounding.maxShift).toBeCloseTo(1e-9, 14);
    expect(crossesItself(result.mesh)).toBe(false);
    expectCurvesAreEdges(result);
  });

  test.each(['float64', 'float32'])('balls whose edges meet only up to rounding are mended in %s', (precision) => {
    const result = run('curves', [sphere([0, 0, 0], 1, 12), sphere([1, 0, 0], 1, 12)], { imprint: true, precision });
    expect(result.report.rounding.valid).toBe(true);
    expect(result.report.rounding.maxShift).toBeLessThan(precision === 'float32' ? 1e-6 : 1e-14);
    expect(crossesItself(result.mesh)).toBe(false);
    expect([0, 1].map((k) => isClosed(surfaceOf(result, k)))).toEqual([true, true]);
    expectCurvesAreEdges(result);
  });

  test('sheets that only rounding puts on each other are reported', () => {
    const meshes = [sheet(0, 0, 4, 4, 1), sheet(0, 0, 4, 4, 1 + 1e-9)];
    expect(run('curves', meshes, { imprint: true }).report.rounding).toEqual({ valid: true, maxShift: 0 });
    const { report, codes } = run('curves', meshes, { imprint: true, precision: 'float32' });
    expect([report.rounding.valid, codes.includes('rounding-invalid')]).toEqual([false, true]);
  });

  test('mending does not shrink open surfaces that are nearly flush', () => {
    for (let seed = 0; seed < CASES / 4; seed++) {
      const { real, pick } = randomSource(seed);
      const axis = [real(), real(), real()];
      const meshes = [sheet(0, 0, 4, 4, 1), sheet(pick([0, 1]), pick([0, -1]), 4, pick([3, 4]), 1)].map((mesh, k) =>
        turned(mesh, axis, 0.5 + k * pick([1e-9, 1e-7])),
      );
      const result = run('curves', meshes, { imprint: true, precision: 'float32' });
      meshes.forEach((mesh, k) => {
        const lost = areasOf(mesh)[0] - areasOf(surfaceOf(result, k))[0];
        // Twice the area, against a border of length 18 at most.
        expect(Math.abs(lost), `seed ${seed}`).toBeLessThan(2 * 18 * result.report.rounding.maxShift);
      });
    }
  });
});

describe('remeshing', () => {
  const ball = turned(sphere([0.05, 0.1, 0], 1, 10), [1, 2, 0], 0.4);
  const pipe = revolved(
    [-2, -1.5, -1, -0.5, 0.1, 0.5].map((z) => [0.45, z]),
    14,
  );

  test.each([
    ['two balls', [ball, sphere([0.6, 0.48, 0.64], 1, 9)], 'float64'],
    ['a ball across the edge of a box', [ball, box([-3, -3, -3], [0.4, 3, 0.31])], 'float32'],
    ['a ball and an open pipe', [ball, pipe], 'float64'],
    ['a ball across the border of a sheet', [ball, sheet(-2, -2, 0.3, 2, 0.2)], 'float64'],
  ])(
    '%s: better triangles, the same topology, and no further off than it says',
    (_, meshes, precision) => {
      const imprint = run('curves', meshes, { imprint: true, precision });
      const result = run('curves', meshes, { remesh: true, tolerance: 0.02, precision });
      const { before, after, maxDeviation } = result.report.remeshing;
      expect(result.codes).toEqual([]);
      expect(after.minAngle).toBeGreaterThan(2 * before.minAngle);
      expect(after.meanMinAngle).toBeGreaterThan(before.meanMinAngle);
      expect(after.slivers).toBeLessThan(before.slivers / 5);
      expect(slivers(imprint.mesh) - slivers(result.mesh)).toBe(before.slivers - after.slivers);
      expect(maxDeviation).toBeLessThanOrEqual(0.02);
      expect(crossesItself(result.mesh)).toBe(false);
      expectCurvesAreEdges(result);
      meshes.forEach((mesh, k) => {
        const [old, fresh] = [surfaceOf(imprint, k), surfaceOf(result, k)];
        expect([eulerOf(old), eulerOf(fresh), isClosed(fresh)]).toEqual([eulerOf(mesh), eulerOf(mesh), isClosed(mesh)]);
        expect(Math.max(sampledDistance(old, fresh), sampledDistance(fresh, old))).toBeLessThanOrEqual(maxDeviation);
      });
      const lines = linesOf(result);
      const offsets = linesOf(imprint).map(([p]) => Math.min(...lines.map((line) => distanceToSegment(p, line))));
      expect(Math.max(...offsets)).toBeLessThanOrEqual(maxDeviation);
    },
    60_000,
  );

  function slivers(mesh) {
    const angleAt = (u, v) => Math.acos(dot(u, v) / (norm(u) * norm(v)));
    const isSharp = (p, k, corners) =>
      angleAt(minus(corners[(k + 1) % 3], p), minus(corners[(k + 2) % 3], p)) < Math.PI / 18;
    return trianglesOf(mesh).filter((corners) => corners.some(isSharp)).length;
  }

  test('a box keeps its corners and edges, whatever the tolerance', () => {
    const result = run('curves', [box([-3, -3, -3], [0.4, 0.5, 0.31]), ball], { remesh: true, tolerance: 10 });
    expect(areasOf(surfaceOf(result, 0))[0]).toBeCloseTo(4 * (3.4 * 3.5 + 3.5 * 3.31 + 3.31 * 3.4), 11);
  });

  test('surfaces that run close together are not made to cross', () => {
    const meshes = [ball, scaled(ball, 1.002), sheet(-2, -2, 2, 2, 0.2)];
    expect(crossesItself(run('curves', meshes, { remesh: true, tolerance: 0.05 }).mesh)).toBe(false);
  }, 60_000);

  test('without curves nothing changes', () => {
    const { report } = run('curves', [ball, sheet(0, 0, 1, 1, 5)], { remesh: true });
    expect(report).toMatchObject({
      triangles: 362,
      remeshing: { after: { minAngle: null }, maxDeviation: 0 },
      warnings: [],
    });
  });
});
