import fc from 'fast-check';
import { expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { UsageError } from '../../src/geometry/runtime/problems';
import { box, cylinder, sphere } from '../../src/library/shapes';
import { findOperation } from '../../src/operations/list';
import { runJob } from '../../src/operations/run-job';
import { meshOfShape, parseShapeInput } from '../../src/operations/shapes';
import { triples } from '../formats/files';
import { faultOf, signedVolume } from '../support/solid-checks';

const context = singleThreadContext();
const ORIGIN = [0, 0, 0];

function reportOf(operation, ...texts) {
  const job = { operation, inputs: texts.map(parseShapeInput), options: {} };
  return context.arena.scope(() => runJob(findOperation(operation), job, context)).report;
}

/** Points all over each triangle. */
function* samples({ positions, triangles }, steps = 12) {
  const points = triples(positions);
  for (const [a, b, c] of triples(triangles).map((corners) => corners.map((corner) => points[corner])))
    for (let i = 0; i <= steps; i++)
      for (let j = 0; i + j <= steps; j++)
        yield a.map((x, axis) => x + ((b[axis] - x) * i + (c[axis] - x) * j) / steps);
}

function largest(items, measure) {
  let most = 0;
  for (const item of items) most = Math.max(most, measure(item));
  return most;
}

test.each([10, 0.05, 0.01, 2e-3])('a sphere is as close as it says, and no closer: tolerance %d', (tolerance) => {
  const mesh = sphere({ center: [1, 2, 3], radius: 2, tolerance });
  const found = largest(samples(mesh), ([x, y, z]) => Math.abs(Math.hypot(x - 1, y - 2, z - 3) - 2));
  expect(mesh.maxDistance).toBeLessThanOrEqual(tolerance);
  expect(found).toBeLessThanOrEqual(mesh.maxDistance);
  expect(found).toBeGreaterThan(0.95 * mesh.maxDistance);
  expect(signedVolume(mesh) / ((32 * Math.PI) / 3)).toBeCloseTo(1, 14);
});

test.each([10, 0.01, 1e-4])('a cylinder is as close as it says, and no closer: tolerance %d', (tolerance) => {
  const mesh = cylinder({ from: [1, 0, 3], to: [1, 5, 3], radius: 2, tolerance });
  const onSide = [...samples(mesh, 24)].filter(([, y]) => y > 0 && y < 5);
  const found = largest(onSide, ([x, , z]) => Math.abs(Math.hypot(x - 1, z - 3) - 2));
  expect(mesh.maxDistance).toBeLessThanOrEqual(tolerance);
  expect(found).toBeLessThanOrEqual(mesh.maxDistance);
  expect(found).toBeGreaterThan(0.95 * mesh.maxDistance);
  expect(signedVolume(mesh) / (20 * Math.PI)).toBeCloseTo(1, 14);
});

test('coarse shapes are valid solids of the true volume, in any place and direction', () => {
  const point = fc.tuple(...ORIGIN.map(() => fc.integer({ min: -3, max: 3 })));
  const property = fc.property(point, point, fc.constantFrom(0.1, 1, 7), (from, to, radius) => {
    fc.pre(String(from) !== String(to));
    const mesh = cylinder({ from, to, radius, tolerance: radius });
    const length = Math.hypot(...to.map((x, axis) => x - from[axis]));
    expect(faultOf(mesh)).toBeFalsy();
    expect(signedVolume(mesh) / (Math.PI * radius ** 2 * length)).toBeCloseTo(1, 13);
  });
  fc.assert(property, { seed: 5, numRuns: 12 });
  expect(faultOf(sphere({ center: [1, 2, 3], radius: 1, tolerance: 1 }))).toBeFalsy();
  expect(faultOf(box({ bounds: [-1, 0, 1, 1, 3, 5] }))).toBeFalsy();
});

test('a sphere has the symmetries of a cube, bit for bit, and a cylinder those of a square prism', () => {
  const faces = (mesh, map) =>
    triples(mesh.triangles)
      .map((face) => face.map((v) => String(map(mesh.positions.subarray(3 * v, 3 * v + 3)))))
      .map((face) => face.sort().join(' '))
      .sort();
  const ball = sphere({ center: ORIGIN, radius: 0.3, tolerance: 1e-3 });
  const maps = [([x, y, z]) => [-x, y, z], ([x, y, z]) => [y, x, z], ([x, y, z]) => [x, y, -z]];
  for (const map of [...maps, ([x, y, z]) => [y, z, x]]) expect(faces(ball, map)).toEqual(faces(ball, (p) => [...p]));
  const rod = triples(cylinder({ from: [0, 0, -1], to: [0, 0, 1], radius: 0.3 }).positions);
  for (const map of maps) expect(rod.map(map).map(String).sort()).toEqual(rod.map(String).sort());
});

test.each([
  ['sphere:1,2,3,0.5,1e-3', (Math.PI * 4) / 3 / 8, [0.5, 1.5, 2.5, 1.5, 2.5, 3.5]],
  ['SPHERE: 0, 0, 0, 1e100, 1e98', (Math.PI * 4e300) / 3, [-1e100, -1e100, -1e100, 1e100, 1e100, 1e100]],
  ['cylinder:0,0,0,-4e-100,0,0,1e-100', Math.PI * 4e-300, [-4e-100, -1e-100, -1e-100, 0, 1e-100, 1e-100]],
  ['box:0,0,0,1,2,3@scale=-1,1,1@move=0,0,1', 6, [-1, 0, 1, 0, 2, 4]],
])('%s has the true volume and bounds', (text, volume, bounds) => {
  const report = reportOf('inspect', text);
  expect(report).toMatchObject({ closed: true, manifold: true, selfIntersecting: false, genus: 0, bounds });
  expect(report.volume / volume).toBeCloseTo(1, 14);
  expect(report.shapes).toMatchObject([{ triangles: report.triangles, volumeError: expect.closeTo(0, 14) }]);
});

test('shapes meet each other, and their figures follow the placement', () => {
  const { volume, shapes } = reportOf('intersect', 'sphere:0,0,0,1,0.01@scale=1,3,2', 'box:0,0,0,9,9,9');
  expect(volume / Math.PI).toBeCloseTo(1, 14);
  const unplaced = sphere({ center: ORIGIN, radius: 1, tolerance: 0.01 });
  expect(shapes).toMatchObject([
    { name: 'sphere:0,0,0,1,0.01', maxDistance: expect.closeTo(3 * unplaced.maxDistance, 12) },
    { name: 'box:0,0,0,9,9,9', triangles: 12, maxDistance: 0, volumeError: 0 },
  ]);
});

test('a shape that its placement rounds heavily is searched like any mesh, and says how far off it may be', () => {
  const { shape } = parseShapeInput('sphere:0,0,0,1,0.01');
  expect(meshOfShape(shape, '@rotate=1,2,3,40@move=1e6,0,0').clean).toBe(true);
  const ruined = meshOfShape(shape, '@move=1e16,0,0@move=-1e16,0,0');
  expect(ruined.clean).toBe(false);
  expect(ruined.shape.maxDistance).toBeGreaterThan(1);
});

test.each([
  ['sphere:0,0,1', 'Its form is sphere:X,Y,Z,R[,TOLERANCE]'],
  ['box:0,0,0,1,1,x', 'not understood'],
  ['sphere:0,0,0,0', 'radius above 0'],
  ['sphere:0,0,0,2,1e-9', 'tolerance of at least 1e-6'],
  ['cylinder:0,0,0,1,0,0,1,-1', 'tolerance of at least'],
  ['sphere:1e15,0,0,1', 'too small for its distance'],
  ['sphere:0,0,0,1e308', 'in size'],
  ['cylinder:1,2,3,1,2,3,1', 'two different ends'],
  ['cylinder:0,0,0,1e-30,0,0,1', 'differ by a factor'],
  ['box:0,1,0,1,1,1', 'y runs from 1 to 1'],
  ['box:0,0,0,1,1,1@turn=1', 'The placement'],
])('%s is wrong', (text, message) => {
  expect(() => parseShapeInput(text)).toThrow(UsageError);
  expect(() => parseShapeInput(text)).toThrow(message);
});

test('other text is no shape, and the library checks what it is given', () => {
  expect(['sphere.stl', 'C:\\box:1', 'boxes:1'].map(parseShapeInput)).toEqual([undefined, undefined, undefined]);
  for (const make of [
    () => sphere(),
    () => sphere({ center: ORIGIN }),
    () => box({ bounds: [0, 0, 0, 1, 1, Number.NaN] }),
  ])
    expect(make).toThrow(UsageError);
});
