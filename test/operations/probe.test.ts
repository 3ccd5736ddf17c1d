import { crc32, inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { probe } from '../../src/operations/probe';
import { runJob } from '../../src/operations/run-job';
import { facesOf, meshFrom } from '../support/damage';
import { subdivided } from '../support/degenerate-cases';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, meshOf, scaled, shifted, sphere } from '../support/shapes';

const cube = box([0, 0, 0], [1, 1, 1]);
/** So many triangles that a few queries do not make its whole set. */
const fineCube = subdivided(subdivided(subdivided(subdivided(cube))));
const glued = joined(cube, shifted(cube, [1, 0, 0]));
const setOf = (expression, ...meshes) => ({ set: run('set', meshes, { expression }).set });
const reportOf = (mesh, options = {}) => run('probe', [mesh], options).report;

function job(inputs, options, more) {
  const named = inputs.map((input) => ('name' in input ? input : { name: 'part', mesh: input }));
  return runJob(probe, { operation: 'probe', inputs: named, options, ...more }, singleThreadContext());
}

const saved = (name, inputs, options) => Buffer.concat(job(inputs, options, { save: { name } }).file);

describe.each([
  ['a cube', cube],
  ['a finely divided cube', fineCube],
  ['a cube inside out', insideOut(fineCube)],
  ['a saved cube', setOf('a', cube)],
])('%s', (_, mesh) => {
  // biome-ignore format: a table
  test.each([
    [[0.5, 0.5, 0.5], 'inside', {}],
    [[0.5, 0.5, 1 + 2 ** -52], 'outside', {}],
    [[0.5, 0.5, -5e-324], 'outside', {}],
    [[0.5, 0.5, 1], 'facet', { normal: [0, 0, 1] }],
    [[0, 0.31, 0.72], 'facet', { normal: [-1, 0, 0] }],
    [[1, 0.3, 0], 'edge', { ends: [[1, 0, 0], [1, 1, 0]] }],
    [[1, 1, 1], 'vertex', {}],
  ])('has %j as %s', (point, location, element) => {
    expect(reportOf(mesh, { point })).toMatchObject({ point, location, belongs: location !== 'outside', label: null, element });
  });

  // biome-ignore format: a table
  test.each([
    ['head on', [0.5, 0.5, 3], [0, 0, -7], { kind: 'facet', point: [0.5, 0.5, 1], distance: 2, before: 'outside', after: 'inside' }],
    ['from within', [0.5, 0.5, 0.5], [1, 1, 1], { kind: 'vertex', point: [1, 1, 1], after: 'outside' }],
    ['from a facet, inwards', [0.5, 0.5, 1], [0, 0, -1], { kind: 'facet', distance: 1 }],
    ['grazing an edge', [-1, 0.5, 0], [1, 0, 1], { kind: 'edge', point: [0, 0.5, 1], after: 'outside' }],
    ['onto an edge', [-1, 0, 0], [1, 0, 0], { kind: 'vertex', distance: 1, after: 'edge' }],
    ['along an edge', [0.25, 0, 0], [1, 0, 0], { kind: 'vertex', distance: 0.75, before: 'edge' }],
    ['in the plane of a facet', [-1, 0.5, 1], [1, 0, 0], { kind: 'edge', distance: 1, after: 'facet' }],
    ['within a facet', [0.25, 0.5, 1], [1e-300, 0, 0], { kind: 'edge', distance: 0.75, before: 'facet' }],
  ])('is hit by a ray %s', (_, point, direction, hit) => {
    expect(reportOf(mesh, { point, direction }).hit).toMatchObject(hit);
  });

  test('is missed by a ray that leaves it, or passes one rounding error away', () => {
    expect(reportOf(mesh, { point: [0.5, 0.5, 1], direction: [0, 0, 1] }).hit).toBeNull();
    expect(reportOf(mesh, { point: [-1, 0.5, 1], direction: [1, 0, 1e-300] }).hit).toBeNull();
  });
});

test('without options, the middle of the bounds is located', () => {
  expect(reportOf(glued)).toMatchObject({ point: [1, 0.5, 0.5], location: 'inside' });
  expect(reportOf(meshOf([], []))).toMatchObject({ point: [0, 0, 0], location: 'outside' });
});

test('glued shells have neither a wall nor its edges', () => {
  expect(reportOf(glued, { point: [1, 0.5, 1] }).location).toBe('facet');
  expect(reportOf(glued, { point: [1, 1, 1] }).element.ends).toEqual([
    [0, 1, 1],
    [2, 1, 1],
  ]);
  expect(reportOf(glued, { point: [0.5, 0.5, 0.5], direction: [1, 0, 0] }).hit.distance).toBe(1.5);
});

test('the element of a mesh names the triangles of its file', () => {
  const onTop = facesOf(cube).flatMap((face, triangle) => (face.every(([, , z]) => z === 1) ? triangle : []));
  expect(reportOf(cube, { point: [0.5, 0.5, 1] }).element.triangles).toEqual(onTop);
});

test('an open surface has no inside, and lines and points stand for themselves', () => {
  const cup = meshFrom(facesOf(cube).filter((face) => !face.every(([, , z]) => z === 1)));
  expect(run('probe', [cup])).toMatchObject({ report: { location: 'outside' }, codes: ['open-surface'] });
  expect(reportOf(cup, { closeHoles: true }).location).toBe('inside');
  const points = meshOf(
    [
      [0, 0, 0],
      [1, 1, 1],
      [3, 3, 3],
    ],
    [],
  );
  const line = { ...points, segments: [0, 1, 1, 2] };
  expect(reportOf(line, { point: [1, 1, 1] })).toMatchObject({
    location: 'edge',
    element: {
      ends: [
        [0, 0, 0],
        [3, 3, 3],
      ],
    },
  });
  expect(reportOf(points, { point: [0, 0, 0], direction: [1, 1, 1] }).hit).toMatchObject({
    kind: 'vertex',
    point: [1, 1, 1],
  });
});

test('a set tells excluded boundary and labels', () => {
  expect(reportOf(setOf('interior(a)', cube), { point: [0, 0.5, 0.5] })).toMatchObject({
    location: 'facet',
    belongs: false,
  });
  const wheel = setOf('steel: a; rubber: b', cube, shifted(cube, [1, 0, 0]));
  expect(reportOf(wheel, { point: [1.5, 0.5, 0.5], direction: [-1, 0, 0] })).toMatchObject({
    label: 'rubber',
    hit: { kind: 'facet', label: 'steel', before: 'inside', after: 'inside', labelAfter: 'steel' },
  });
});

test('an unbounded set has no frame, however far a query goes', () => {
  const wedge = setOf('halfspace(0,0,1,0) & halfspace(0,1,0,0)');
  expect(reportOf(wedge, { point: [1e200, -1e100, -1] }).location).toBe('inside');
  expect(reportOf(wedge, { point: [1e50, 0, 0] })).toMatchObject({ location: 'edge', element: { ends: [null, null] } });
  expect(reportOf(wedge, { point: [0, -1, -1], direction: [1, 0, 0] }).hit).toBeNull();
  expect(reportOf(wedge, { point: [0, -1, 1], direction: [1, 0, -(2 ** -200)] }).hit.point).toEqual([2 ** 200, -1, 0]);
});

test('a turned input is turned exactly', () => {
  const input = { name: 'part', mesh: shifted(cube, [-0.5, -0.5, 0]), placement: '@rotate=0,0,1,30' };
  const { hit } = job([input], { point: [0, 0, 1], direction: [1, 0, 0] }).report;
  expect([hit.kind, hit.before]).toEqual(['edge', 'facet']);
  expect(hit.distance).toBeCloseTo(0.5 / Math.cos(Math.PI / 6), 12);
});

test.each([2 ** -900, 2 ** 900])('a cube of size %d is probed alike', (size) => {
  const { hit } = reportOf(scaled(fineCube, size), { point: [size / 2, size / 2, size / 2], direction: [1, 1, 0] });
  expect(hit).toMatchObject({ kind: 'edge', point: [size, size, size / 2] });
  expect(reportOf(scaled(cube, size), { depth: true, size: [10, 10] }).image.hits).toBe(64);
});

test('a segment has all its crossings, and its length within', () => {
  const hollow = joined(box([0, 0, 0], [4, 4, 4]), insideOut(box([1, 1, 1], [2, 2, 2])));
  const options = { point: [-1, 1.5, 1.5], to: [4, 1.5, 1.5] };
  const report = reportOf(hollow, options);
  expect(report.crossings.map(({ distance, after }) => `${distance} ${after}`)).toEqual([
    '1 inside',
    '2 outside',
    '3 inside',
  ]);
  expect(report).toMatchObject({ length: 5, lengthWithin: 3, end: { location: 'facet' } });
  expect(saved('path.csv', [hollow], options).toString().split('\n').slice(0, 3)).toEqual([
    'x,y,z,location,belongs,distance',
    '-1,1.5,1.5,outside,0,0',
    '0,1.5,1.5,facet,1,1',
  ]);
  expect(reportOf(hollow, { point: [0, 0, 0], to: [0, 0, 0] })).toMatchObject({ crossings: [], hit: null, length: 0 });
});

test('a table gets a row for each of its points, repeated ones too', () => {
  const bytes = Buffer.from('name,x,y,z\nA,0.5,0.5,2\nB,1,1,0\nB,1,1,0\nC,3,0,0\n');
  const labelled = setOf('steel: a', cube);
  expect(saved('places.csv', [labelled, { name: 'sensors.csv', bytes }], { direction: [0, 0, -1] }).toString()).toBe(
    [
      'x,y,z,location,belongs,label,hit_x,hit_y,hit_z,hit_location,hit_belongs,hit_label,hit_distance',
      '0.5,0.5,2,outside,0,,0.5,0.5,1,facet,1,steel,1',
      '1,1,0,vertex,1,steel,,,,,,,',
      '1,1,0,vertex,1,steel,,,,,,,',
      '3,0,0,outside,0,,,,,,,,',
      '',
    ].join('\n'),
  );
});

test('the vertices of a divided cube are its corners, or on its edges and facets', () => {
  const { locations, points } = run('probe', [fineCube, fineCube]).report;
  const onSides = (count) =>
    Array.from({ length: points }, (_, v) => fineCube.positions.subarray(3 * v, 3 * v + 3)).filter(
      (p) => p.filter(Number.isInteger).length === count,
    ).length;
  expect(locations).toEqual({ vertex: onSides(3), edge: onSides(2), facet: onSides(1), inside: 0, outside: 0 });
});

function greysOf(png) {
  const chunks = {};
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
    const end = at + 8 + png.readUInt32BE(at);
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
    chunks[png.toString('latin1', at + 4, at + 8)] = png.subarray(at + 8, end);
  }
  expect([...chunks.IHDR.subarray(8)]).toEqual([16, 0, 0, 0, 0]);
  const [width, height] = [0, 4].map((at) => chunks.IHDR.readUInt32BE(at));
  const [bytes, stride] = [inflateSync(chunks.IDAT), 2 * width + 1];
  for (let at = stride; at < bytes.length; at++) if (at % stride > 0) bytes[at] += bytes[at - stride];
  return Array.from({ length: height }, (_, j) =>
    Array.from({ length: width }, (_, i) => bytes.readUInt16BE(j * stride + 1 + 2 * i)),
  );
}

test('a depth image from above has x to the right, y up, and the nearest hit white', () => {
  const steps = joined(box([0, 0, 0], [1, 1, 1]), box([1, 0, 0], [2, 1, 2]), box([1, 1, 0], [2, 2, 5]));
  const options = { depth: true, size: [3, 2], bounds: [0, 0, 0, 3, 2, 5] };
  expect(greysOf(saved('depth.png', [steps], options))).toEqual([
    [0, 65535, 0],
    [1, 16384, 0],
  ]);
  expect(reportOf(steps, options).image).toMatchObject({ hits: 3, nearest: 1, furthest: 5, origin: [0.5, 1.5, 6] });
  expect(saved('hits.xyz', [steps], options).toString()).toBe('1.5 1.5 5\n0.5 0.5 1\n1.5 0.5 2\n');
});

test('a ball covers its disc from any side', () => {
  const { hits, width, height, right } = reportOf(sphere([5, 6, 7], 2, 40), {
    depth: true,
    direction: [1, -2, 3],
  }).image;
  expect(Math.max(width, height)).toBe(512);
  expect((hits * Math.hypot(...right) ** 2) / (4 * Math.PI)).toBeCloseTo(1, 2);
});

test.each([
  [{}, ['part', 'Point']],
  [{ point: [0.5, 0.5, 2], direction: [0, 0, -1] }, ['part', 'Ray', 'Normal', 'Point', 'Hit']],
  [{ to: [2, 2, 2] }, ['part', 'Within', 'Outside', 'Crossings']],
  [{ depth: true }, ['part', 'Image plane', 'Hits']],
])('%j draws %j', (options, names) => {
  expect(job([cube], options, { draw: true }).scene.layers.map(({ name }) => name)).toEqual(names);
});

test.each([
  [[cube], { direction: [0, 0, 0] }, /must not be 0,0,0/],
  [[cube], { direction: [1, 0, 0], to: [1, 1, 1] }, /not both/],
  [[cube, cube], { point: [0, 0, 0] }, /not both/],
  [[cube], { size: [4, 4] }, /Add --depth/],
  [[cube], { depth: true, size: [1e5, 1e5] }, /at most 33,554,432 pixels/],
  [[cube], { depth: true, bounds: [0, 0, 1, 1, 1, 0] }, /low corner first/],
  [[meshOf([[0, 0, 0]], []), cube], {}, /Give what is probed first/],
])('a mistaken call is explained (%#)', (inputs, options, message) => {
  expect(() => run('probe', inputs, options)).toThrow(message);
});
