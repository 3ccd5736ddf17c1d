import fc from 'fast-check';
import { OrthographicCamera, PerspectiveCamera, Plane, Vector2, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { sceneOf } from '../../src/operations/scene';
import { CellField } from '../../webview/drawing/cell-field';
import { firstClassOf, layerColour } from '../../webview/drawing/colours';
import { gridCap } from '../../webview/drawing/grid-cap';
import { partsOf } from '../../webview/drawing/parts';
import { clearSideOf } from '../../webview/drawing/pointer';
import { pixelOf, rayOf, Sight } from '../../webview/drawing/sight';
import { measurementOf } from '../../webview/measurement';
import { leftSideOf, offsetAt, planeInScene, sectionAcross, stopsOf } from '../../webview/section';
import { areaOfFaces } from '../support/drawn';
import { box } from '../support/shapes';

const cube = box([-1, -1, -1], [1, 1, 1]);
const surface = (mesh, more = {}) => ({ kind: 'surface', name: 'mesh', role: 'result', mesh, ...more });
const targetOf = ({ positions, triangles }, more = {}) => ({
  positions: Float32Array.from(positions),
  triangles,
  offset: new Vector3(),
  ...more,
});

describe.each([
  ['in perspective', new PerspectiveCamera(30)],
  ['without perspective', new OrthographicCamera(-2, 2, 2, -2)],
])('picking %s', (_, lens) => {
  lens.position.set(4, -6, 3);
  lens.lookAt(0, 0, 0);
  lens.updateMatrixWorld();
  const size = new Vector2(600, 600);
  const aimAt = (point, miss = new Vector2()) => ({ lens, size, pixel: pixelOf(point, { lens, size }).add(miss) });

  test('a pixel hits a cube where its ray enters the three slabs', () => {
    const check = (x, y) => {
      const aim = { lens, size, pixel: new Vector2(x + 0.37, y + 0.21) };
      const { origin, direction } = rayOf(aim);
      const times = [0, 1, 2].map((i) =>
        [-1, 1].map((side) => (side - origin.getComponent(i)) / direction.getComponent(i)),
      );
      const [enters, leaves] = [
        Math.max(...times.map((t) => Math.min(...t))),
        Math.min(...times.map((t) => Math.max(...t))),
      ];
      const hit = new Sight([targetOf(cube)], aim).hit();
      if (enters > leaves) expect(hit).toBeUndefined();
      else expect(hit.distance).toBeCloseTo(enters, 9);
    };
    fc.assert(fc.property(fc.nat(599), fc.nat(599), check), { seed: 1, numRuns: 300 });
  });

  test('every corner snaps but the hidden one, which does through a ghost', () => {
    for (let vertex = 0; vertex < 8; vertex++) {
      const point = new Vector3().fromArray(cube.positions, 3 * vertex);
      const snapped = (more, miss) => new Sight([targetOf(cube, more)], aimAt(point, miss)).snap()?.vertex;
      expect(snapped({}, new Vector2(6, -7))).toBe(point.equals(new Vector3(-1, 1, -1)) ? undefined : vertex);
      expect(snapped({ isGhost: true })).toBe(vertex);
      expect(snapped({}, new Vector2(10, 10))).toBeUndefined();
    }
  });

  test('a section takes away the front, and its cap hides the back if the shell is closed', () => {
    const plane = new Plane(new Vector3(0, 1, 0), 0);
    const aim = aimAt(new Vector3(0.5, 0, 0.2));
    const capped = new Sight([targetOf(cube, { plane, encloses: () => true })], aim).hit();
    expect(capped.triangle).toBeUndefined();
    expect(capped.point.distanceTo(new Vector3(0.5, 0, 0.2))).toBeLessThan(1e-9);
    expect(new Sight([targetOf(cube, { plane })], aim).hit().point.y).toBeCloseTo(1, 9);
    expect(new Sight([targetOf(cube, { plane })], aimAt(new Vector3(1, -1, 1))).snap()).toBeUndefined();
  });

  test('a vertex in the plane of a section snaps', () => {
    const plane = planeInScene({ normal: [0, 1, 0], offset: -1, keep: 1 }, { origin: [0, 0, 0], unit: 1 });
    const corner = new Vector3(1, -1, 1);
    expect(new Sight([targetOf(cube, { plane, encloses: () => true })], aimAt(corner)).snap().point).toEqual(corner);
  });
});

describe('the side from which a place is shown', () => {
  const frame = { origin: [0, 0, 0], unit: 1 };
  const fromAbove = new Vector3(0.4, -0.7, 0.6).normalize();
  const loop = (corners) => Float64Array.from(corners.flatMap((corner, i) => [...corner, ...corners.at(i - 1)]));
  const triangleAt = (z) => loop([0, 1, 2].map((i) => [0.1 * (i & 1), 0.1 * (i >> 1), z]));

  test('is below for a place on the underside, and none for a buried one', () => {
    expect(clearSideOf(triangleAt(-1), frame, [targetOf(cube)], fromAbove).z).toBeLessThan(-0.7);
    expect(clearSideOf(triangleAt(0), frame, [targetOf(cube)], fromAbove)).toBeUndefined();
  });

  test('stays as it is for a point that is in sight', () => {
    expect(clearSideOf(loop([[0, 0, 1]]), frame, [targetOf(cube)], fromAbove)).toBe(fromAbove);
    expect(clearSideOf(loop([[-1, 0, 0]]), frame, [targetOf(cube)], fromAbove).x).toBeLessThan(0);
  });
});

test('the parts of a surface have all its triangles, each with its own corners', () => {
  const check = (ids) => {
    const [layer] = sceneOf([surface(cube, { classes: { names: [...'abc'], ids: Uint32Array.from(ids) } })]).layers;
    const parts = partsOf(layer, 'classes');
    expect(parts.flatMap(({ triangleIds }) => [...triangleIds])).toEqual([...ids.keys()]);
    const cornersOf = ({ positions, triangles }) =>
      [...triangles].map((v) => [...positions.subarray(3 * v, 3 * v + 3)]);
    expect(parts.flatMap((part) => cornersOf(part.surface))).toEqual(cornersOf(layer));
    expect(parts.flatMap((part) => [...part.surface.triangles].map((v) => part.vertexIds[v]))).toEqual([
      ...layer.triangles,
    ]);
  };
  fc.assert(fc.property(fc.array(fc.nat(2), { minLength: 12, maxLength: 12 }), check), { seed: 1, numRuns: 30 });
});

test('files in one scene share no colour, even with parts', () => {
  const classes = { names: ['a', 'b'], ids: new Uint32Array(12).fill(1, 6) };
  const { layers } = sceneOf([surface(cube), surface(cube, { classes }), surface(cube), surface(cube, { classes })]);
  expect(layers.map((layer) => firstClassOf(layer, layers))).toEqual([0, 1, 3, 4]);
  expect(new Set(layers.map((layer) => layerColour(layer, layers))).size).toBe(4);
});

test.each([
  ['between two layers', [0, 0, 1, 0], 4],
  ['along a diagonal', [1, 1, 0, 0], 4 * Math.SQRT2],
  ['as a hexagon', [1, -1, 1, 0], 3 * Math.sqrt(3)],
  ['beside it', [1, 0, 0, 2], 0],
])('a section of a full grid %s has the area of its box there', (_, plane, area) => {
  const planes = [
    [0, 1, 4],
    [0, 0.5, 1, 3, 4],
    [0, 1, 2, 4],
  ].map((list) => Float64Array.from(list));
  const values = new Float64Array(24).fill(1);
  const cells = { kind: 'cells', name: 'cells', role: 'result', grid: { planes }, field: { name: 'alpha', values } };
  const field = new CellField(sceneOf([cells]).layers[0]);
  field.choose(0);
  expect(areaOfFaces(gridCap(field, plane).faces)).toBeCloseTo(area, 5);
});

describe('the plane of a section', () => {
  test.each([
    [0, 1e-200],
    [0, 0.3],
    [1e9, 2],
    [-1e200, 1e199],
  ])('passes through the middle of a model at %d of size %d, and its slider reaches both ends', (centre, unit) => {
    const frame = { origin: [centre, centre, centre], unit };
    for (const axis of [0, 2, 3]) {
      const toEye = new Vector3(0.48, -0.6, 0.64);
      const plane = planeInScene(sectionAcross(axis, toEye.toArray(), [-1, -1, -1, 1, 1, 1], frame), frame);
      expect(Math.abs(plane.constant)).toBeLessThan(0.02);
      expect(plane.distanceToPoint(toEye)).toBeLessThan(-0.4);
    }
    const stops = stopsOf([centre - unit, centre + unit], unit);
    expect(offsetAt(stops.first, stops)).toBeLessThanOrEqual(centre - unit);
    expect(offsetAt(stops.last, stops)).toBeGreaterThanOrEqual(centre + unit);
    expect(stops.last - stops.first).toBeGreaterThanOrEqual(100);
    expect(stops.last - stops.first).toBeLessThan(1003);
  });

  test('is written as an equation', () => {
    expect(
      [
        [0, 1, 0],
        [-0.6, 0, 0.8],
        [0.5, -0.5, 0],
      ].map((normal) => leftSideOf({ normal })),
    ).toEqual(['y', '−0.6x + 0.8z', '0.5x − 0.5y']);
  });
});

test('a measurement gives every digit between vertices, and marks anything else as rough', () => {
  const [from, to] = [
    { at: [1, 1, 1], isVertex: true },
    { at: [1 + 2 ** -52, 1, 1], isVertex: true },
  ];
  expect(measurementOf([from, to], 1)).toMatchObject({
    title: 'Distance 2.220446049250313e-16',
    label: '≈ 2.22045e-16',
  });
  const { title, rows } = measurementOf([from, { at: [4.00000012, 5, 1 - 1e-8], isVertex: false }], 2);
  expect([title, ...rows.map(({ values }) => values.join(', '))]).toEqual([
    'Distance ≈ 5',
    '≈ 3',
    '≈ 4',
    '≈ 0',
    '1, 1, 1',
    '≈ 4, 5, 1',
  ]);
});
