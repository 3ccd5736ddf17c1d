import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { paraboloid } from '../../src/operations/paraboloid';
import { runJob } from '../../src/operations/run-job';
import { facesOf, meshFrom } from '../support/damage';
import { randomSource } from '../support/degenerate-cases';
import { torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, scaled, shifted, sphere, tetrahedron } from '../support/shapes';
import { faultOf, isClosed, signedVolume } from '../support/solid-checks';

const cube = box([-1, -1, -1], [1, 1, 1]);
const clip = (mesh, options = {}) => run('paraboloid', [mesh], options);
const job = (extras) =>
  runJob(
    paraboloid,
    { inputs: [{ name: 'cube', mesh: cube }], options: { segments: 8 }, ...extras },
    singleThreadContext(),
  );

describe('the report', () => {
  test('has the figures and the surface, and no mesh is made', () => {
    const { report, mesh } = clip(cube, { alpha: 1, beta: 1 });
    expect(report).toMatchObject({
      volume: Math.PI / 2,
      volumeRatio: Math.PI / 16,
      firstMoments: [0, 0, expect.closeTo(-Math.PI / 3, 15)],
      centroid: [0, 0, -2 / 3],
      surfaceArea: expect.closeTo((Math.PI * (5 * Math.sqrt(5) - 1)) / 6, 13),
      shape: 'elliptic',
      origin: [0, 0, 0],
      frame: [0, 0, 1, 1, 0, 0],
      tessellation: null,
      warnings: [],
    });
    expect(mesh).toBeUndefined();
  });

  test.each([
    [{ alpha: 1, beta: -1 }, 'hyperbolic', 4],
    [{ alpha: 0, beta: 1 }, 'cylindrical', 8 / 3],
    [{ alpha: 0, beta: 0 }, 'plane', 4],
    [{ beta: 1 }, 'elliptic', Math.PI / 2],
  ])('%o is %s', (options, shape, volume) => expect(clip(cube, options).report).toMatchObject({ shape, volume }));

  test('is of the solid that the inside rule defines', () => {
    const halves = joined(box([-1, -1, -1], [0.5, 1, 1]), box([-0.25, -1, -1], [1, 1, 1]));
    for (const mesh of [halves, insideOut(cube)]) expect(clip(mesh, { alpha: 1 }).report.volume).toBe(Math.PI / 2);
    const hollow = joined(cube, insideOut(box([-0.25, -0.25, -0.75], [0.25, 0.25, -0.25])));
    expect(clip(hollow, { alpha: 1 }).report.volume).toBeCloseTo(Math.PI / 2 - 1 / 8, 15);
    expect(clip(joined(cube, insideOut(cube)), { tessellate: true }).report).toMatchObject({
      volume: 0,
      centroid: null,
    });
    expect(() => clip(meshFrom(facesOf(cube).slice(2)))).toThrow(/close-holes/);
  });

  test.each([
    [9, 8, 12],
    [-9, 0, 0],
  ])('says so when a surface at height %d misses', (height, volume, triangles) => {
    const { report, codes } = clip(cube, { alpha: 1, origin: [0, 0, height], tessellate: true });
    expect(report).toMatchObject({ volume, volumeRatio: volume / 8, surfaceArea: 0, tessellation: { triangles } });
    expect(codes).toEqual(['not-cut']);
  });

  test('has null for moments beyond the range of doubles, and still the centroid', () => {
    const { report, codes } = clip(scaled(cube, 1e-100), { alpha: 1e100 });
    expect(report.firstMoments).toEqual([0, 0, null]);
    expect(report.centroid[2] * 1e100).toBeCloseTo(-2 / 3, 15);
    expect(codes).toEqual(['figure-out-of-range']);
    expect(() => clip(scaled(cube, 1e308))).toThrow(/@scale/);
  });
});

describe('placing the surface', () => {
  test.each([
    ['a cube far away', shifted(cube, [1e7, -3e6, 5])],
    ['a tiny torus', scaled(torus(1, 0.1, 8), 1e-50)],
    ['a thin plate', box([0, 0, 0], [300, 20, 1e-3])],
    ['a corner', tetrahedron([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1])],
  ])('the default cuts %s, and its report repeats it', (_, mesh) => {
    for (const options of [{}, { axis: [1, 2, -1] }]) {
      const { volume, volumeRatio, alpha, beta, origin, warnings } = clip(mesh, options).report;
      expect(volumeRatio).toBeGreaterThan(0.1);
      expect(volumeRatio).toBeLessThan(0.999);
      expect(warnings).toEqual([]);
      expect(clip(mesh, { ...options, alpha, beta, origin }).report.volume).toBe(volume);
    }
  });

  test('a frame is an axis and a direction for x, at any lengths', () => {
    const bar = box([-1, -2, -3], [1, 2, 3]);
    const { report } = clip(bar, { alpha: 1, beta: 0, frame: [2e200, 0, 0, 5e-9, 1e-9, 0] });
    expect(report).toMatchObject({ frame: [1, 0, 0, 0, 1, 0], volume: expect.closeTo(8, 14) });
    expect(report.centroid[0]).toBeCloseTo(-0.6, 15);
    expect(clip(bar, { alpha: 1, beta: 0, axis: [1, 0, 0] }).report.volume).toBe(8);
  });

  test.each([
    [{ axis: [0, 0, 0] }, /must not be 0,0,0/],
    [{ frame: [1, 2, 3, -2, -4, -6] }, /away from the axis/],
    [{ frame: [0, 0, 1, 0, 0, 0] }, /away from the axis/],
    [{ frame: [1, 0, 0, 0, 1, 0, 0, 0, 1] }, /6 numbers/],
    [{ axis: [0, 0, 1], frame: [0, 0, 1, 1, 0, 0] }, /not both/],
  ])('%o is a wrong call', (options, message) => expect(() => clip(cube, options)).toThrow(message));
});

describe('the tessellation', () => {
  test.each([
    [cube, { alpha: 1 }],
    [cube, { alpha: 1, beta: -1 }],
    [cube, { alpha: -3, beta: 0, axis: [1, 2, 3] }],
    [cube, { alpha: 1e12, beta: -1e12, axis: [1, 2, 3] }],
    [sphere([0, 0, 0], 1, 4), { precision: 'float32' }],
  ])('%# is a valid solid with the error that is reported', (solid, options) => {
    const { report, mesh, onPatch } = clip(solid, { ...options, tessellate: true, segments: 6 });
    expect(faultOf(mesh)).toBeNull();
    expect(report.tessellation).toMatchObject({ triangles: onPatch.length, rounding: { valid: true } });
    expect(signedVolume(mesh) - report.volume).toBeCloseTo(report.tessellation.volumeError, options.precision ? 6 : 13);
    expect(new Set(onPatch)).toEqual(new Set([0, 1]));
  });

  test('converges at second order, within its deviation', () => {
    const [coarse, fine] = [8, 32].map((segments) => clip(cube, { tessellate: true, segments }).report);
    expect(coarse.tessellation.volumeError / fine.tessellation.volumeError).toBeGreaterThan(12);
    expect(coarse.tessellation.maxDeviation / fine.tessellation.maxDeviation).toBeGreaterThan(12);
    expect(Math.abs(fine.tessellation.volumeError)).toBeLessThan(fine.tessellation.maxDeviation * fine.surfaceArea);
  });

  test('is as fine on a tiny cap, and exact for a plane', () => {
    const { report } = clip(cube, { alpha: 1, origin: [0.3, 0.2, -1 + 1e-8], tessellate: true, segments: 24 });
    expect(Math.abs(report.tessellation.volumeError / report.volume)).toBeLessThan(0.01);
    const flat = clip(cube, { alpha: 0, origin: [7, 7, 0.1], tessellate: true }).report.tessellation;
    expect(flat).toMatchObject({ triangles: 12, volumeError: 0, maxDeviation: 0 });
  });

  test('is closed in degenerate cases', () => {
    for (let seed = 0; seed < 30; seed++) {
      const { pick } = randomSource(seed);
      const [alpha, beta] = [0, 1].map(() => pick([0, 1, -1, 2, 1e-30, -1e30]));
      const origin = [0, 1, 2].map(() => pick([-2, -1, 0, 1]));
      const axis = pick([
        [0, 0, 1],
        [1, 1, 0],
        [1, 1, 1],
      ]);
      const { report, mesh } = clip(cube, { alpha, beta, origin, axis, tessellate: true, segments: 4 });
      expect([seed, isClosed(mesh), report.tessellation.rounding.valid]).toEqual([seed, true, true]);
    }
  });

  test('warns when it is coarse, and is refused when doubles cannot hold it', () => {
    expect(clip(cube, { alpha: 1, tessellate: true, segments: 2 }).codes).toContain('coarse-tessellation');
    expect(() => clip(cube, { alpha: 1e308, tessellate: true })).toThrow(/cannot be tessellated/);
  });

  test('is made and reported when it is saved or drawn', () => {
    const saved = job({ save: { name: 'clipped.obj' } });
    expect(saved.report.tessellation.triangles).toBeGreaterThan(100);
    expect(saved.rows.map(({ value }) => value).join()).toContain('a tessellation');
    const drawn = job({ draw: true });
    expect(drawn.report.tessellation).toEqual(saved.report.tessellation);
    expect(drawn.scene.layers.map(({ name, role }) => [name, role])).toEqual([
      ['cube', 'input'],
      ['Clipped shape', 'result'],
    ]);
  });
});
