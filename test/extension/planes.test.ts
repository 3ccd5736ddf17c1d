import fc from 'fast-check';
import { Euler, Quaternion } from 'three';
import { expect, test } from 'vitest';
import { describePoint, pointIn } from '../../src/geometry/runtime/problems';
import { CUT_OPTIONS } from '../../src/operations/cut-options';
import { sceneOf } from '../../src/operations/scene';
import { freePlane, paneOf, shifted, spaceOf, stepped, tilted } from '../../webview/plane-geometry';
import { Planes } from '../../webview/planes';
import { box } from '../support/shapes';

const space = spaceOf(
  sceneOf([{ kind: 'surface', name: 'box', role: 'result', mesh: box([100, 0, -2], [108, 4, 2]) }]),
);
const valueAt = ([a, b, c, d], { x, y, z }) =>
  (a * (104 + 4 * x) + b * (2 + 4 * y) + c * 4 * z + d) / Math.hypot(a, b, c);

test('new planes halve the model on each axis in turn, and then quarter it', () => {
  const planes = [];
  for (let i = 0; i < 7; i++) planes.push(freePlane(planes, space));
  expect(planes.join(' ')).toBe('1,0,0,-104 0,1,0,-2 0,0,1,0 1,0,0,-102 0,1,0,-1 0,0,1,1 1,0,0,-106');
});

test('a plane moves in round steps, keeps its normal, and stops at the end of the model', () => {
  expect(stepped([1, 0, 0, -100.1], 2, space)).toEqual([1, 0, 0, -100.12]);
  expect(shifted([0, -2, 0, 4], 0.25, space)).toEqual([0, -2, 0, 2]);
  expect(shifted([1, 0, 0, -104], 50, space)).toEqual([1, 0, 0, -108]);
});

test('from any side, each arrow key tilts any plane by about its angle, round the middle of its pane', () => {
  const small = fc.integer({ min: -2, max: 2 });
  const normals = fc.tuple(small, small, small).filter((normal) => normal.some(Boolean));
  const check = ([a, b, c], turns, key) => {
    const plane = [a, b, c, -(104.5 * a + 2 * b)];
    const before = paneOf(plane, space);
    for (const corner of before.corners) expect(valueAt(plane, corner)).toBeCloseTo(0, 3);
    const view = new Quaternion().setFromEuler(new Euler(...turns.map((turn) => (turn * Math.PI) / 4)));
    const after = tilted(
      plane,
      [
        [0.087, 0],
        [-0.087, 0],
        [0, 0.087],
        [0, -0.087],
      ][key],
      view,
      space,
    );
    expect(Math.abs(paneOf(after, space).normal.angleTo(before.normal) - 0.087)).toBeLessThan(0.04);
    expect(Math.abs(valueAt(after, before.centre))).toBeLessThan(0.06);
  };
  fc.assert(fc.property(normals, fc.tuple(small, small, small), fc.nat(3), check), { seed: 1, numRuns: 500 });
});

test.each([
  ['1,0,0,0; 0,1,0,-2'],
  [
    [
      [1, 0, 0, 0],
      [0, 1, 0, -2],
    ],
  ],
])('the planes %j are edited as rows, and none is the default', (plane) => {
  const sent = [];
  const planes = new Planes((...message) => sent.push(message));
  planes.take({ specs: CUT_OPTIONS, options: { plane } });
  planes.set(1, [0, 1, 0, -2], { live: true });
  planes.set(1, [0, 1, 0, -3], { live: true });
  planes.remove(0);
  planes.remove(0);
  expect(sent).toEqual([
    [
      'plane',
      [
        [1, 0, 0, 0],
        [0, 1, 0, -3],
      ],
      true,
    ],
    ['plane', [[0, 1, 0, -3]], false],
    ['plane', null, false],
  ]);
});

test('the point of a refusal is found in its place', () => {
  expect(pointIn(`cell 3, near ${describePoint([-1.5, 2e-9, 1e21])}`)).toEqual([-1.5, 2e-9, 1e21]);
  expect(pointIn('patch (a, b, c), line 3')).toBeUndefined();
});
