import { describe, expect, test } from 'vitest';
import { facesOf, meshFrom } from '../support/damage';
import { randomSource, turned } from '../support/degenerate-cases';
import { torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, mapped, meshOf, scaled, shifted, sphere, tetrahedron } from '../support/shapes';
import { faultOf, signedVolume } from '../support/solid-checks';

const cube = box([0, 0, 0], [1, 1, 1]);
const [first, ...rest] = facesOf(cube);

function expectClose(actual, expected, digits = 12) {
  expected.flat().forEach((x, i) => {
    expect(actual.flat()[i]).toBeCloseTo(x, digits);
  });
}

describe('inspect', () => {
  const sound = { closed: true, manifold: true, selfIntersecting: false };
  // biome-ignore format: a table
  test.each([
    ['a cube', cube, { ...sound, triangles: 12, vertices: 8, shells: 1, genus: 0, volume: 1, area: 6 }, []],
    ['a torus', torus(2, 1, 8), { ...sound, shells: 1, genus: 1, vertices: 64 }, []],
    ['two tori', joined(torus(2, 1, 5), shifted(torus(2, 1, 6), [9, 0, 0])), { ...sound, shells: 2, genus: 2 }, []],
    ['a cavity', joined(box([-1, -1, -1], [2, 2, 2]), insideOut(cube)), { ...sound, shells: 2, genus: 0, volume: 26 }, []],
    ['inside out', insideOut(cube), { ...sound, volume: 1 }, ['inside-out']],
    ['an overlap', joined(cube, shifted(cube, [0.5, 0.5, 0.5])), { selfIntersecting: true, volume: 1.875, area: 12 }, ['self-overlap']],
    ['a shared edge', joined(cube, shifted(cube, [1, 1, 0])), { ...sound, manifold: false, genus: null, volume: 2 }, []],
    ['a shared corner', joined(cube, shifted(cube, [1, 1, 1])), { ...sound, manifold: false, shells: 1, genus: null }, []],
    ['a hole', meshFrom(rest), { closed: false, manifold: true, genus: null, volume: null, centroid: null, area: 5.5 }, ['open-mesh']],
    ['a reversed face', meshFrom([first.toReversed(), ...rest]), { closed: true, manifold: false, volume: 1 }, ['reversed-faces']],
    ['a repeated face', meshFrom([first, first, ...rest]), { closed: false, selfIntersecting: true, volume: null }, ['repeated-faces']],
    ['faces back to back', meshFrom([first, first.toReversed()]), { volume: 0, centroid: null }, ['no-volume']],
    ['points', meshOf(first, []), { closed: false, triangles: 0, volume: null, bounds: [0, 0, 0, 1, 1, 0] }, []],
    ['nothing', meshOf([], []), { closed: true, shells: 0, volume: 0, bounds: null }, []],
  ])('%s', (_, mesh, facts, codes) => {
    const result = run('inspect', [mesh]);
    expect(result.report).toMatchObject(facts);
    expect(result.codes).toEqual(codes);
  });

  test.each([0, 1e7])('the moments of a 1 × 2 × 3 block, %s from the origin', (far) => {
    const { centroid, inertia } = run('inspect', [box([far, far, far], [far + 1, far + 2, far + 3])]).report;
    expectClose(centroid, [far + 0.5, far + 1, far + 1.5], 8);
    expectClose(inertia, [6.5, 0, 0, 0, 5, 0, 0, 0, 2.5]);
  });

  test('the moments of a corner tetrahedron, either way out', () => {
    const corner = tetrahedron([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]);
    for (const mesh of [corner, insideOut(corner)]) {
      const { centroid, inertia } = run('inspect', [mesh]).report;
      expectClose(centroid, [0.25, 0.25, 0.25]);
      expectClose(
        inertia,
        [6, 1, 1, 1, 6, 1, 1, 1, 6].map((x) => x / 480),
      );
    }
  });

  test('moments count an overlap once', () => {
    const { centroid, inertia } = run('inspect', [
      joined(box([0, 0, 0], [1, 2, 2]), box([0, 0, 0.5], [1, 2, 3])),
    ]).report;
    expectClose([centroid, ...inertia], [0.5, 1, 1.5, 6.5, 0, 0, 0, 5, 0, 0, 0, 2.5]);
  });

  test('a figure that no double holds is null, with a warning', () => {
    const { report, codes } = run('inspect', [scaled(cube, 1e80)]);
    expect(report.volume / 1e240).toBeCloseTo(1, 14);
    expect(report.inertia[0][0]).toBeNull();
    expect(codes).toEqual(['figure-out-of-range']);
  });
});

describe('convert', () => {
  const asFloats = (mesh) => run('convert', [mesh], { precision: 'float32' });

  test('keeps doubles as they are', () => {
    const mesh = sphere([0.1, 0.2, 0.3], 1, 4);
    expect(run('convert', [mesh]).mesh).toEqual(mesh);
  });

  test.each([
    ['a ball', sphere([0.1, 0.2, 0.3], 1, 4)],
    ['an open mesh', shifted(meshFrom(rest), [0.1, 0, 0])],
    ['crossing shells', joined(cube, shifted(cube, [0.1, 0.2, 0.3]))],
  ])('only rounds %s to float32, and reports on what it wrote', (_, given) => {
    const { mesh, report } = asFloats(given);
    expect(mesh).toEqual({ positions: given.positions.map(Math.fround), triangles: given.triangles });
    expect(report.area).toBe(run('inspect', [mesh]).report.area);
  });

  test('a valid solid stays valid where plain rounding breaks it', () => {
    let broken = 0;
    for (let seed = 0; seed < 10; seed++) {
      const { real } = randomSource(seed);
      const pair = joined(cube, box([1 + 1e-9, 0.2, 0.3], [2, 0.9, 1.4]));
      const given = turned(pair, [real(), real(), real()], 6 * real());
      if (faultOf(mapped(given, (...point) => point.map(Math.fround)))) broken++;
      const { mesh, report } = asFloats(given);
      expect(faultOf(mesh), `seed ${seed}`).toBeNull();
      expect(mesh.positions.map(Math.fround)).toEqual(mesh.positions);
      expect(report).toMatchObject({ closed: true, selfIntersecting: false });
      expect(signedVolume(mesh)).toBeCloseTo(1.77, 5);
    }
    expect(broken).toBeGreaterThan(2);
  });

  test('refuses coordinates beyond float32', () => {
    expect(() => asFloats(scaled(cube, 1e39))).toThrow(/too large for float32/);
  });
});
