import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { level } from '../../src/operations/level';
import { exactFill } from '../geometry/level/exact-fill';
import { allOf, prismFaces, prismOver } from '../support/cell-meshes';
import { facesOf, meshFrom } from '../support/damage';
import { latticeCorners, randomSource, turned } from '../support/degenerate-cases';
import { revolved, torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, mapped, meshOf, scaled, shifted, sphere, tetrahedron } from '../support/shapes';
import { faultOf, isClosed, signedVolume } from '../support/solid-checks';

const cube = box([0, 0, 0], [1, 1, 1]);
const corner = tetrahedron([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]);
// biome-ignore format: an outline
const stepCorners = prismOver([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]);
const step = meshOf(stepCorners, prismFaces(allOf(stepCorners)).with(0, [0, 5, 4, 3, 2, 1]));
// biome-ignore format: a profile
const hourglass = revolved([[0, -1], [1, -1], [0, 0], [1, 1], [0, 1]], 4);
const shell = joined(cube, insideOut(box([1e-9, 1e-9, 1e-9], [1 - 1e-9, 1 - 1e-9, 1 - 1e-9])));

const figures = (mesh, options) => run('level', [mesh], { mesh: false, ...options }).report;

function outcomeOf(mesh, options) {
  const context = { ...singleThreadContext(), precision: 'float64', warn() {} };
  return level.run([{ name: 'solid', mesh }], { mesh: true, ...options }, context);
}

/** The true offset lies within a unit in the last place. */
function expectNearest(mesh, normal, fraction) {
  const { offset } = figures(mesh, { normal, fraction });
  const ulp = Math.abs(offset) * 2 ** -52 || 1e-30;
  const [below, above] = [-ulp, ulp].map((change) => exactFill(mesh, normal, offset + change));
  const [low, middle, high] =
    fraction <= 0.5 ? [below.fraction, fraction, above.fraction] : [above.rest, 1 - fraction, below.rest];
  expect(low).toBeLessThanOrEqual(middle);
  expect(high).toBeGreaterThanOrEqual(middle);
}

describe('known planes', () => {
  // biome-ignore format: a table
  test.each([
    ['a cube along an axis', cube, [0, 0, 1], 0.25, 0.25, 1, [0.5, 0.5, 0.125]],
    ['a cube on its edge', cube, [1, 1, 0], 0.125, 0.5, Math.SQRT1_2, [1 / 6, 1 / 6, 0.5]],
    ['the hexagon of a cube', cube, [1, 1, 1], 0.5, 1.5, 0.75 * Math.sqrt(3), [35 / 96, 35 / 96, 35 / 96]],
    ['a tetrahedron along a face', corner, [1, 1, 1], 0.125, 0.5, Math.sqrt(3) / 8, [0.125, 0.125, 0.125]],
    ['a step, whose tread lies in the plane', step, [0, 3, 0], 2 / 3, 3, 2, [1, 0.5, 0.5]],
    ['the neck of an hourglass', hourglass, [0, 0, 1], 0.5, 0, 0, [0, 0, -0.75]],
    ['a full cube', cube, [0, 0, -2], 1, 0, 1, [0.5, 0.5, 0.5]],
    ['a full cube on its corner', cube, [1, -2, 3], 1, 4, 0, [0.5, 0.5, 0.5]],
  ])('%s', (_, mesh, normal, fraction, offset, capArea, centroid) => {
    const report = figures(mesh, { normal, fraction });
    expect(report.offset).toBeCloseTo(offset, 15);
    expect(report.capArea).toBeCloseTo(capArea, 15);
    expect(report.centroid).toEqual(centroid.map((x) => expect.closeTo(x, 15)));
  });

  test('the defaults are +z and one half', () => {
    expect(figures(box([0, 0, 1], [2, 3, 5]))).toMatchObject({
      subject: 'solid',
      normal: [0, 0, 1],
      offset: 3,
      depth: 2,
      fraction: 0.5,
      volume: 12,
      totalVolume: 24,
      warnings: [],
    });
  });

  test('nothing filled', () => {
    const { report, mesh } = run('level', [cube], { normal: [1, -2, 3], fraction: 0 });
    expect(report).toMatchObject({ offset: -2, volume: 0, centroid: null, capArea: 0, triangles: 0, warnings: [] });
    expect(mesh.triangles).toHaveLength(0);
  });

  test('in a gap between equal parts the lowest offset is given, whatever the rounding', () => {
    const part = sphere([0, 0, 0], 0.5, 3);
    const lower = mapped(part, (...point) => point.map((x) => x + 8 - 8));
    const pair = joined(lower, shifted(lower, [1, 2, 4]));
    for (const normal of [
      [0, 0, 1],
      [0.1, 0.3, 0.7],
      [-0.3, 0.1, 0.9],
    ]) {
      const { offset, warnings } = figures(pair, { normal });
      expect(offset).toBe(figures(lower, { normal, fraction: 1 }).offset);
      expect(warnings.map(({ code }) => code)).toEqual(['level-in-gap']);
      expect(figures(pair, { normal, fraction: 0.5 + 2 ** -53 }).offset).toBeGreaterThan(offset + 1);
    }
  });
});

describe('against exact fractions', () => {
  const solids = [
    cube,
    corner,
    step,
    hourglass,
    shell,
    torus(2, 1, 3),
    turned(box([0, 0, 0], [1, 1, 1e-9]), [1, 2, 3], 1),
    joined(cube, shifted(corner, [1e6, -3e6, 2e6])),
    shifted(step, [1e9, -1e9, 1e9]),
  ];
  const part = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.constantFrom(0.1, -0.7, 1e-8, -3e-17));
  const normals = fc.tuple(part, part, part).filter((normal) => normal.some((x) => x !== 0));
  const shares = fc.integer({ min: 1, max: 23 }).map((n) => n / 24);
  const fractions = fc.oneof(shares, fc.constantFrom(1e-15, 1 - 1e-15, 3e-7, 2 ** -40, 0.5));

  test('the offset is right to its last place', () => {
    fc.assert(fc.property(fc.constantFrom(...solids), normals, fractions, expectNearest), { seed: 3, numRuns: 120 });
  });

  test('also where a cubic about the origin cancels, and where heights tie but for rounding', () => {
    expectNearest(shifted(cube, [1000, 1000, 1000]), [1, 2, 2], 0.05);
    expectNearest(shifted(cube, [0.3, 0.3, 0.3]), [1, 1e-6, 2e-6], 3e-7);
    const tilted = turned(sphere([0, 0, 0], 1, 3), [1, 0, 0], 0.7);
    for (const fraction of [0.1, 0.5, 0.999]) expectNearest(tilted, [0, -Math.sin(0.7), Math.cos(0.7)], fraction);
  });

  test('so are the fraction and the centroid under a given offset', () => {
    fc.assert(
      fc.property(fc.constantFrom(...solids), normals, shares, (mesh, normal, share) => {
        const { offset } = figures(mesh, { normal, fraction: share });
        const exact = exactFill(mesh, normal, offset);
        const { fraction, centroid } = figures(mesh, { normal, offset });
        expect(Math.abs(fraction - exact.fraction)).toBeLessThanOrEqual(4e-16 * fraction);
        exact.centroid?.forEach((x, axis) => {
          expect(Math.abs(centroid[axis] - x)).toBeLessThanOrEqual(4e-16 * Math.abs(x) + 1e-20);
        });
      }),
      { seed: 4, numRuns: 60 },
    );
  });

  test.each([1e-15, 1e-60, 1e-300])('the fraction %d keeps its digits on a face, an edge and a corner', (fraction) => {
    const depths = [fraction, Math.sqrt(fraction), Math.cbrt(6 * fraction) / Math.sqrt(3)];
    const areas = [1, 2 * depths[1], 1.5 * Math.sqrt(3) * depths[2] ** 2];
    [
      [0, 0, 1],
      [0, 1, 1],
      [1, 1, 1],
    ].forEach((normal, i) => {
      const { depth, capArea } = figures(cube, { normal, fraction });
      expect(depth / depths[i]).toBeCloseTo(1, 14);
      expect(capArea / areas[i]).toBeCloseTo(1, 14);
    });
  });

  test('a minute fraction is not taken for the volume under the next vertex', () => {
    expect(figures(cube, { normal: [0, 1e-100, 1], fraction: 2e-120 }).offset / 2e-110).toBeCloseTo(1, 14);
  });

  test.each([2 ** -330, 2 ** 330])('neither the scale %d nor the normal’s length matters', (scale) => {
    const plain = figures(step, { normal: [1, -2, 0.5], fraction: 0.45 });
    expect(
      figures(scaled(step, scale), { normal: [1 / scale, -2 / scale, 0.5 / scale], fraction: 0.45 }),
    ).toMatchObject({
      offset: plain.offset,
      volume: plain.volume * scale ** 3,
      capArea: plain.capArea * scale ** 2,
      centroid: plain.centroid.map((x) => x * scale),
    });
  });
});

describe('the converse forms', () => {
  test('an offset and a volume lead back to the fraction', () => {
    const normal = [0.3, -1, 2];
    const { offset, volume } = figures(step, { normal, fraction: 0.3 });
    expect(volume).toBeCloseTo(0.9, 15);
    expect(figures(step, { normal, offset }).fraction).toBeCloseTo(0.3, 15);
    expect(figures(step, { normal, volume })).toMatchObject({ volume, offset: expect.closeTo(offset, 15) });
  });

  test('an offset beyond the solid leaves it empty or full', () => {
    expect(figures(cube, { offset: -1e300 })).toMatchObject({ offset: -1e300, fraction: 0, centroid: null });
    expect(figures(cube, { offset: 1 })).toMatchObject({ fraction: 1, capArea: 1 });
    expect(figures(cube, { offset: 1e300 })).toMatchObject({ offset: 1e300, volume: 1, depth: 1, capArea: 0 });
  });

  test('the printed volume fills the solid, and more is refused', () => {
    expect(figures(corner, { volume: 0.166666666667 })).toMatchObject({ offset: 1, volume: 1 / 6 });
    expect(() => figures(corner, { volume: 0.17 })).toThrow('Its volume is 0.166666666667, so it cannot hold 0.17.');
  });

  test('wrong calls', () => {
    expect(() => figures(cube, { fraction: 0.5, offset: 1 })).toThrow('only one of --fraction and --offset');
    expect(() => figures(cube, { normal: [0, 0, 0] })).toThrow('must not be 0,0,0');
    expect(() => figures(cube, { fraction: 30 })).toThrow('at most 1');
    expect(() => figures(cube, { field: 'alpha' })).toThrow('no cell mesh');
  });
});

describe('the filled part', () => {
  test('of overlapping, turned and inside-out boxes is valid, and has the volume that was asked for', () => {
    for (let seed = 0; seed < 25; seed++) {
      const random = randomSource(seed);
      const [a, b, c] = [0, 1, 2].map(() => box(...latticeCorners(random, 3)));
      const solid = joined(a, random.pick([b, turned(b, [1, 2, 3], 0.4)]), insideOut(shifted(c, [0.5, 0, 1])));
      const normal = random.pick([
        [0, 0, 3],
        [-1, 1, 0],
        [1, 1, 1],
        [0.3, -0.9, 0.1],
      ]);
      const goal = random.pick([{ fraction: random.real() }, { offset: random.below(3) }, { fraction: 1 }]);
      const { report, mesh } = run('level', [solid], { normal, ...goal });
      expect(report.totalVolume).toBeCloseTo(run('inspect', [solid]).report.volume, 12);
      expect(signedVolume(mesh)).toBeCloseTo(report.volume, 12);
      expect(faultOf(mesh)).toBeNull();
      expect(report.rounding.valid).toBe(true);

      const sketch = outcomeOf(solid, { normal, ...goal }).layers()[1].mesh;
      expect(signedVolume(sketch)).toBeCloseTo(report.volume, 12);
    }
  });

  test('leaves no film on a face that lies in the plane', () => {
    const { mesh, report } = run('level', [scaled(step, 0.1)], {
      normal: [0, 3, 0],
      fraction: 2 / 3,
      precision: 'float32',
    });
    expect(Math.max(...mesh.positions.filter((_, i) => i % 3 === 1))).toBe(Math.fround(0.1));
    expect(report.rounding.valid).toBe(true);
  });

  test('is drawn closed, with a cap that has its hole', () => {
    const outcome = outcomeOf(torus(2, 1, 12), { normal: [0.05, 0, -1], fraction: 0.4 });
    const [ghost, { mesh, classes }] = outcome.layers();
    const cap = facesOf(mesh).filter((_, t) => classes.ids[t] === 1);
    expect(ghost.role).toBe('input');
    expect(isClosed(mesh)).toBe(true);
    expect(run('inspect', [meshFrom(cap)]).report.area).toBeCloseTo(outcome.report.capArea, 12);
    expect(outcome.report.rounding).toBeNull();
  });

  test('an open mesh is refused unless its holes are closed, and an empty one always', () => {
    const open = meshFrom(facesOf(cube).slice(2));
    expect(() => figures(open)).toThrow('--close-holes');
    expect(figures(open, { closeHoles: true }).offset).toBe(0.5);
    expect(() => figures(joined(cube, insideOut(cube)))).toThrow('encloses no volume');
  });
});

test('the curve is right at its samples, and has the kinks and the mark', () => {
  const normal = [0.25, 1, 0];
  const outcome = outcomeOf(step, { normal, fraction: 0.3 });
  const [{ x, y, mark }] = outcome.charts();
  expect(mark).toEqual([outcome.report.offset, outcome.report.volume]);
  expect(x).toEqual(expect.arrayContaining([0, 0.5, 1.25, 1.5, 2, 2.25]));
  expect(x).toEqual([...new Set(x)].sort((a, b) => a - b));
  for (let i = 0; i < x.length; i += 3) expect(y[i]).toBeCloseTo(3 * exactFill(step, normal, x[i]).fraction, 13);
});
