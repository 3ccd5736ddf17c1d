/** The results of Svelander et al. (2018) and of Pan et al. (arXiv 2501.04744). Pan's planes and slabs are tested on the geometry. */
import { describe, expect, test } from 'vitest';
import { box, insideOut, joined, mapped, meshOf, scaled, shifted, sphere } from '../support/shapes';
import { codesOf, fieldsOf, largestDifference, run, span } from './fractions-support';

const TURN = 2 * Math.PI;

describe("Svelander's nested cylinders", () => {
  const RADII = [0.0003, 0.0009, 0.0015, 0.0018];
  const SIDES = 512;
  const cell = { cells: [1, 1, 1], bounds: [-0.003, -0.005, -0.005, 0.003, 0.005, 0.005], assumeClean: true };
  const alternating = (of) => of(RADII[3]) - of(RADII[2]) + of(RADII[1]) - of(RADII[0]);

  function cylinder(radius, halfLength) {
    const ring = (y) =>
      Array.from({ length: SIDES }, (_, i) => [
        radius * Math.sin((TURN * i) / SIDES),
        y,
        radius * Math.cos((TURN * i) / SIDES),
      ]);
    const faces = Array.from({ length: SIDES }, (_, i) => {
      const next = (i + 1) % SIDES;
      return [
        [i, next, SIDES + next, SIDES + i],
        [2 * SIDES, next, i],
        [2 * SIDES + 1, SIDES + i, SIDES + next],
      ];
    });
    return meshOf([...ring(-halfLength), ...ring(halfLength), [0, -halfLength, 0], [0, halfLength, 0]], faces.flat());
  }

  const tubes = joined(
    ...RADII.map((radius, i) => (i % 2 ? (mesh) => mesh : insideOut)(cylinder(radius, 0.02 + i / 100))),
  );

  test('along y: 0.0895', () => {
    const [alpha, ...betas] = fieldsOf(run(tubes, cell).data).map(([share]) => share);
    const polygons = alternating((r) => (r * r * SIDES * Math.sin(TURN / SIDES)) / 2) / (0.006 * 0.01);
    expect(alpha.toPrecision(3)).toBe('0.0895');
    expect(alpha).toBeCloseTo(polygons, 15);
    expect(betas).toEqual([0, 0, expect.closeTo(polygons, 15), expect.closeTo(polygons, 15), 0, 0]);
  });

  test('turned by 45° about x: 0.113 and 0.0633', () => {
    const turned = mapped(tubes, (x, y, z) => [x, (y - z) * Math.SQRT1_2, (y + z) * Math.SQRT1_2]);
    const [alpha, ...betas] = fieldsOf(run(turned, cell).data).map(([share]) => share);
    const smooth = alternating((r) => Math.PI * r * r * Math.hypot(0.01, 0.01) - (8 * r ** 3) / 3) / 6e-7;
    expect(alpha.toPrecision(3)).toBe('0.113');
    expect(alpha).toBeCloseTo(smooth, 5);
    expect(betas.map((beta) => Number(beta.toPrecision(3)))).toEqual([0, 0, 0.0633, 0.0633, 0.0633, 0.0633]);
  });
});

describe("Svelander's plane fit", () => {
  const fit = { method: 'plane-fit' };

  test('converges at second order to the exact volume, which does not depend on the grid', () => {
    const ball = sphere([0.013, 0.027, 0.031], 0.9, 12);
    const errors = [16, 32, 64].map((side) => {
      const { report } = run(ball, {
        ...fit,
        cells: [side, side, side],
        bounds: span(-1, 1),
        faces: false,
        assumeClean: true,
      });
      expect(report.error.volume).toBeCloseTo(report.volume / report.solidVolume - 1, 14);
      return report.error.volume;
    });
    for (const step of [1, 2]) expect(Math.abs(Math.log2(errors[step - 1] / errors[step]) - 2)).toBeLessThan(0.25);
  });

  test.each([1e-100, 1, 1e100])('is exact for a plane, in cells of unequal sides at scale %d', (scale) => {
    for (const [a, b] of [
      [0.3, -0.7],
      [0, 0],
      [1, 1],
      [-9, 0],
    ]) {
      const ground = scaled(
        mapped(box([-9, -9, -99], [9, 9, 0.125]), (x, y, z) => [x, y, z + a * x + b * y]),
        scale,
      );
      const options = { cells: [4, 8, 3], bounds: span(-scale, scale) };
      const [fitted, exact] = [run(ground, { ...options, ...fit }), run(ground, options)].map(({ data }) =>
        fieldsOf(data),
      );
      for (let field = 0; field < 7; field++)
        expect(largestDifference(fitted[field], exact[field])).toBeLessThan(1e-12);
    }
  });

  test('counts each point once: at an edge between two planes, its plane is that of the six points', () => {
    // The ridge is at z = 0.6 and the eaves at 0.3, so the plane lies at their mean. Diagonals of the faces miss the cell.
    const roof = mapped(box([-20, -0.2, -20], [0, 90, 0]), (u, y, v) => [0.5 + u - v, y, 0.6 + 0.6 * (u + v)]);
    const far = shifted(roof, [0, -40, 0]);
    const { report, data } = run(far, { ...fit, cells: [1, 1, 1], bounds: span(0, 1) });
    expect(data.alpha[0]).toBeCloseTo(0.4, 12);
    expect(report.error.maxAlpha).toBeCloseTo(0.05, 12);
  });

  test('says that it is approximate, and by how much', () => {
    const [ball, options] = [sphere([0, 0, 0], 1, 8), { cells: [2, 3, 2], refine: 1 }];
    const [{ report, data }, exact] = [run(ball, { ...options, ...fit }), run(ball, options)];
    const [maxAlpha, ...betas] = fieldsOf(data).map((values, field) =>
      largestDifference(values, fieldsOf(exact.data)[field]),
    );
    expect(maxAlpha).toBeGreaterThan(1e-3);
    expect(report).toMatchObject({ method: 'plane-fit', error: { maxAlpha, maxBeta: Math.max(...betas) } });
    expect(codesOf(report)).toEqual(['approximate']);
  });
});

describe("Pan's three spheres", () => {
  const RADIUS = 0.2;

  /** By wrapping: on the left of each edge is the point that sees it at the widest angle. The first two points are an edge. */
  function delaunay(points) {
    const [u, v] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
    const [faces, done, open] = [[], new Set(), [[0, 1]]];
    for (const [a, b] of open) {
      if (done.has(`${a},${b}`)) continue;
      let [c, least] = [-1, Infinity];
      for (let p = 0; p < u.length; p++) {
        const cross = (u[a] - u[p]) * (v[b] - v[p]) - (v[a] - v[p]) * (u[b] - u[p]);
        const cotangent = ((u[a] - u[p]) * (u[b] - u[p]) + (v[a] - v[p]) * (v[b] - v[p])) / cross;
        if (cross > 0 && cotangent < least) [c, least] = [p, cotangent];
      }
      if (c < 0) continue;
      faces.push([a, b, c]);
      done.add(`${a},${b}`).add(`${b},${c}`).add(`${c},${a}`);
      open.push([c, b], [a, c]);
    }
    return faces;
  }

  /** Rings of points about `edge` apart, triangulated in the plane of their two angles. */
  function ringSphere(edge) {
    const bands = Math.floor((Math.PI * RADIUS) / edge);
    const angles = Array.from({ length: bands + 1 }, (_, ring) => {
      const theta = (Math.PI * ring) / bands;
      if (ring % bands === 0) return [[theta, Math.PI]];
      const steps = Math.floor((TURN * RADIUS * Math.sin(theta)) / edge);
      return Array.from({ length: steps + 1 }, (_, i) => [theta, TURN * (i / steps)]);
    }).flat();
    const points = angles.map(([theta, phi]) =>
      [Math.sin(theta) * Math.cos(phi % TURN), Math.sin(theta) * Math.sin(phi % TURN), Math.cos(theta)].map(
        (x) => RADIUS * x,
      ),
    );
    // The nudge settles ties among points on one circle.
    return meshOf(points, delaunay(angles.map(([theta, phi], i) => [theta + 1e-9 * Math.sin(i * i), phi])));
  }

  test.each([
    [0.05, 3.126e-2],
    [0.025, 7.652e-3],
    [0.0125, 2.013e-3],
  ])('with edges of %d, the relative error is %d', (edge, published) => {
    const ball = ringSphere(edge);
    const balls = [
      [0, 0, 0],
      [1, 1, 1],
      [1, 0, 1],
    ].map((centre) => shifted(ball, centre));
    const { data } = run(balls, { cells: [1, 1, 1], bounds: span(0, 1) });
    expect(Number((1 - data.alpha[0] / ((Math.PI * RADIUS ** 3) / 2)).toPrecision(4))).toBe(published);
  });
});
