import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { inspect } from '../../src/operations/inspect';
import { kernel } from '../../src/operations/kernel';
import { runJob } from '../../src/operations/run-job';
import {
  bruteForce,
  highestSide,
  isClosedManifold,
  isLeastConflict,
  planesOf,
  pointsOf,
  sortedPoints,
} from '../support/half-space-oracle';
import { box, insideOut, joined, mapped, scaled, shifted, sphere } from '../support/shapes';

const context = singleThreadContext();

function run(mesh, options = {}, extras = {}) {
  return runJob(
    kernel,
    { operation: 'kernel', inputs: [{ name: 'part', mesh }], options, data: true, ...extras },
    context,
  );
}

const codesOf = (report) => report.warnings.map(({ code }) => code);
const layersOf = (mesh) => run(mesh, {}, { draw: true }).scene.layers.map(({ kind, role }) => `${role} ${kind}`);

function inOrder({ positions, triangles }, order) {
  return {
    positions,
    triangles: Uint32Array.from(order.flatMap((t) => Array.from(triangles.subarray(3 * t, 3 * t + 3)))),
  };
}

function anyOrder(mesh) {
  const faces = Array.from({ length: mesh.triangles.length / 3 }, (_, t) => t);
  return fc.shuffledSubarray(faces, { minLength: faces.length }).map((order) => inOrder(mesh, order));
}

const cube = box([0, 0, 0], [1, 1, 1]);
const ell = joined(box([0, 0, 0], [2, 1, 1]), box([0, 0, 0], [1, 2, 1]));
const zed = joined(box([0, 0, 0], [2, 1, 1]), box([1, 1, 0], [3, 2, 1]));
const cup = joined(box([0, 0, 0], [3, 1, 1]), box([0, 0, 0], [1, 2, 1]), box([2, 0, 0], [3, 2, 1]));
const crank = joined(box([-1, -1, -1], [1, 1, 1]), box([0, 0, 0], [2, 1, 1]), box([-2, -1, -1], [0, 0, 0]));
const cross = joined(crank, box([0, -2, 0], [1, 0, 1]), box([-1, 0, -1], [0, 2, 0]));

// biome-ignore format: one shape a line
const flatKernels = [
  ['a Z', zed, 2, [[1, 1, 0], [1, 1, 1], [2, 1, 0], [2, 1, 1]], [1.5, 1, 0.5], 'surface'],
  ['a cube with two arms', crank, 1, [[-1, 0, 0], [1, 0, 0]], [0, 0, 0], 'lines'],
  ['a cube with four arms', cross, 0, [[0, 0, 0]], [0, 0, 0], 'points'],
];

describe.each(flatKernels)('the kernel of %s', (_, mesh, dimension, corners, point, layer) => {
  test('is the same in any face order, with or without exists', () => {
    const property = fc.property(anyOrder(mesh), fc.boolean(), (reordered, exists) => {
      const { report } = run(reordered, { exists });
      expect(report).toMatchObject({ starShaped: true, dimension, volume: 0, point, radius: 0, conflict: null });
      expect(sortedPoints(report.corners)).toEqual(corners);
    });
    fc.assert(property, { seed: 3, numRuns: 15 });
  });

  test('follows a shear to a far place, and still gets a point that is exactly in it', () => {
    const place = (x, y, z) => [3 * x + y + 2 ** 30, 5 * y + z - 2 ** 31, 7 * z + x];
    const { report } = run(mapped(mesh, place));
    expect(report.dimension).toBe(dimension);
    expect(sortedPoints(report.corners)).toEqual(sortedPoints(corners.map((corner) => place(...corner))));
    expect(report.point).toEqual(place(...point));
    expect(codesOf(report)).not.toContain('point-outside-kernel');
  });

  test('is drawn, and saved as an empty solid that works as an input', () => {
    expect(layersOf(mesh)).toContain(`result ${layer}`);
    const { report, file } = run(mesh, {}, { save: { name: 'kernel.stl' } });
    expect(codesOf(report)).toContain('flat-kernel');
    const saved = readMesh(Buffer.concat(file), 'kernel.stl').mesh;
    expect(run(saved).report).toMatchObject({
      starShaped: false,
      dimension: -1,
      volume: 0,
      point: null,
      conflict: null,
    });
  });
});

describe('solid kernels', () => {
  test('an L has the unit cube, in any face order', () => {
    const property = fc.property(anyOrder(ell), (mesh) => {
      const { report, data } = run(mesh);
      expect(report).toMatchObject({ dimension: 3, volume: 1, point: [0.5, 0.5, 0.5], radius: 0.5, triangles: 12 });
      expect(report.volumeRatio).toBeCloseTo(1 / 3, 14);
      expect(report.rounding).toEqual({ valid: true, maxShift: 0 });
      expect(pointsOf(data.mesh.positions)).toEqual(pointsOf(cube.positions));
      expect(isClosedManifold(data.mesh)).toBe(true);
    });
    fc.assert(property, { seed: 5, numRuns: 15 });
  });

  test.each([
    ['two glued cubes', joined(cube, shifted(cube, [1, 0, 0]))],
    ['an inside-out box', insideOut(box([0, 0, 0], [2, 1, 1]))],
  ])('the kernel of %s is the whole solid', (_, mesh) => {
    const { report, data } = run(mesh);
    expect(report).toMatchObject({ dimension: 3, volume: 2, volumeRatio: 1, point: [1, 0.5, 0.5] });
    expect(pointsOf(data.mesh.positions)).toEqual(pointsOf(box([0, 0, 0], [2, 1, 1]).positions));
  });

  test('exists gives the point and the dimension, and no volume', () => {
    const { report } = run(ell, { exists: true });
    expect(report).toMatchObject({
      starShaped: true,
      dimension: 3,
      volume: null,
      point: [0.5, 0.5, 0.5],
      rounding: null,
    });
    expect(codesOf(report)).not.toContain('figure-out-of-range');
  });

  const globe = sphere([0, 0, 0], 1, 3);
  const bumpy = fc.array(fc.integer({ min: 5, max: 10 }), { minLength: 14, maxLength: 14 }).map((radii) => ({
    positions: globe.positions.map((x, i) => Math.round(4 * x) * radii[Math.floor(i / 3)]),
    triangles: globe.triangles,
  }));

  test.each([
    [1, 0],
    [1, 1e15],
    [1e-100, 0],
    [1e98, 0],
    [1e-3, 1e7],
  ])('stars at scale %d and distance %d match brute force', (scale, distance) => {
    const property = fc.property(bumpy, (star) => {
      const mesh = shifted(scaled(star, scale), [distance, -distance, distance]);
      const planes = planesOf(mesh);
      const { report } = run(mesh);
      expect(Math.abs(report.volume / bruteForce(planes).volume - 1)).toBeLessThan(1e-14);
      expect(highestSide(planes, report.point)).toBe(-1);
    });
    fc.assert(property, { seed: 9, numRuns: 4 });
  });

  test('a kernel saved in float32 is valid, though rounding joins its vertices', () => {
    const { report, file } = run(sphere([0, 0, 0], 1, 12), {}, { save: { name: 'kernel.stl' } });
    expect(report.rounding.valid).toBe(true);
    expect(report.rounding.maxShift).toBeLessThan(1e-6);
    const inputs = [{ name: 'kernel.stl', bytes: Buffer.concat(file) }];
    const saved = runJob(inspect, { operation: 'inspect', inputs, options: {} }, context).report;
    expect(saved).toMatchObject({ closed: true, selfIntersecting: false, triangles: report.triangles });
    expect(saved.volume).toBeCloseTo(report.volume, 6);
  });

  test('a kernel too large for its volume to be a double still says how far it was rounded', () => {
    const { volume, rounding } = run(scaled(sphere([0.1, 0.2, 0.3], 1, 4), 1e200)).report;
    expect(volume).toBeNull();
    expect(rounding.maxShift / 1e184).toBeGreaterThan(0.01);
    expect(rounding.maxShift / 1e184).toBeLessThan(100);
  });

  test('a volume below the range of doubles is null, not zero', () => {
    const { report } = run(scaled(cube, 1e-120));
    expect(report).toMatchObject({ dimension: 3, volume: null });
    expect(codesOf(report)).toContain('figure-out-of-range');
  });
});

describe('empty kernels', () => {
  const hollow = joined(box([-1, -1, -1], [2, 2, 2]), insideOut(cube));
  const apart = joined(sphere([0, 0, 0], 1, 5), sphere([3, 1, 2], 1e-9, 4));

  test.each([
    ['a U', cup],
    ['a hollow box', hollow],
    ['a ball and a speck', apart],
  ])('%s gets input faces that conflict by themselves', (_, shape) => {
    const property = fc.property(anyOrder(shape), fc.boolean(), (mesh, exists) => {
      const { report } = run(mesh, { exists });
      expect(report).toMatchObject({ starShaped: false, dimension: -1, volume: 0, point: null });
      expect(report.conflict.length).toBeLessThanOrEqual(4);
      expect(isLeastConflict(planesOf(inOrder(mesh, report.conflict)))).toBe(true);
    });
    fc.assert(property, { seed: 13, numRuns: 10 });
  });

  test('the conflict is highlighted as faces, dots and normals', () => {
    expect(layersOf(cup)).toEqual(['input surface', 'highlight surface', 'highlight points', 'highlight lines']);
  });
});

test('a kernel that holds no double says so', () => {
  // Four arms pin the kernel to the origin. The shear keeps their corners whole and takes the origin to z = −1/3.
  const arms = [
    box([1, 0, 0], [10, 3, 3]),
    box([-11, -3, -3], [-2, 0, 0]),
    box([0, -11, 0], [3, -2, 3]),
    box([-3, 1, -3], [0, 10, 0]),
  ];
  const mesh = mapped(joined(box([-5, -6, -6], [4, 6, 6]), ...arms), (x, y, z) => [x, y, (x + y + z - 1) / 3]);
  const { report } = run(mesh);
  expect(report).toMatchObject({ starShaped: true, dimension: 0, point: [0, 0, -1 / 3] });
  expect(codesOf(report)).toContain('point-outside-kernel');
});
