import { expect, test } from 'vitest';
import { surfaceOfFaces } from '../../../src/geometry/cells/boundary-surface';
import { simpleLoops } from '../../../src/geometry/rounded-cells/draft';
import { cellFaults, faultCount } from '../../../src/geometry/rounded-cells/faults';
import { roundCells } from '../../../src/geometry/rounded-cells/round-cells';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { octahedron } from '../../support/cut-cases';
import { randomSource } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { box } from '../../support/shapes';
import { crossesItself } from '../../support/solid-checks';

const context = singleThreadContext();

function withPointAt(mesh, point, position) {
  const positions = mesh.positions.slice();
  positions.set(position, 3 * point);
  const shifts = new Float64Array(positions.length / 3).map((_, i) => +(i === point));
  return { mesh: { ...mesh, positions }, shifts, volumes: new Float64Array(mesh.cellCount).fill(1) };
}

const pointAt = ({ positions }, place) =>
  Array.from({ length: positions.length / 3 }).findIndex((_, v) => place.every((x, k) => positions[3 * v + k] === x));

test('a fault that no small edit removes is reported with its place, and the mesh is kept', () => {
  const { cells } = run('cut', [box([0, 0, 0], [2, 2, 2])], { cells: [2, 2, 2] });
  const middle = pointAt(cells, [1, 1, 1]);
  expect(roundCells(withPointAt(cells, middle, [1.1, 1.2, 0.9]), context).rounding.valid).toBe(true);
  const { rounding, fault, mesh } = roundCells(withPointAt(cells, middle, [3.3, 1.2, 0.9]), context);
  expect([rounding.valid, fault.length, mesh.cellCount]).toEqual([false, 3, 8]);
});

test('a cell that has turned inside out is a fault, though nothing crosses', () => {
  const { cells } = run('cut', [octahedron()], { cells: [1, 1, 1], bounds: [0, 0, 0, 1, 1, 1] });
  const { mesh, shifts } = withPointAt(cells, pointAt(cells, [0, 0, 0]), [1, 1, 1]);
  const { pairs, hollow } = cellFaults(mesh, new Uint8Array(shifts), false, context);
  expect([pairs.length, ...hollow]).toEqual([0, 0]);
});

test('an open cell is not valid', () => {
  const { cells } = run('cut', [box([0, 0, 0], [1, 1, 1])], { cells: [1, 1, 1] });
  const faces = { starts: cells.faces.starts.subarray(0, 6), corners: cells.faces.corners.subarray(0, 20) };
  const mesh = { ...cells, faces, owner: cells.owner.subarray(0, 5), neighbour: cells.neighbour.subarray(0, 5) };
  expect(roundCells({ mesh, shifts: new Float64Array(8), volumes: Float64Array.of(1) }, context).rounding.valid).toBe(
    false,
  );
});

test('sparing the sides of boxes misses nothing that a search of all pairs finds', () => {
  const { cells } = run('cut', [octahedron()], { cells: [2, 3, 2], bounds: [-1, -1.5, -1, 1, 1.5, 1.5], keep: 'both' });
  const random = randomSource(5);
  const verdicts = [0, 0];
  for (let trial = 0; trial < 40; trial++) {
    const point = random.below(cells.positions.length / 3);
    const position = [...cells.positions.subarray(3 * point, 3 * point + 3)];
    position[random.below(3)] += random.pick([-1, -0.5, -0.25, -0.125, 0.125, 0.25, 0.5, 1]);
    const { mesh, shifts } = withPointAt(cells, point, position);
    const surface = surfaceOfFaces(
      mesh,
      mesh.owner.map((_, face) => face),
    ).mesh;
    const isFaulty = pointAt(cells, position) >= 0 || crossesItself(surface);
    const faults = cellFaults(mesh, new Uint8Array(shifts), false, context);
    expect(faults.pairs.length > 0 || (isFaulty && faultCount(faults) > 0), `trial ${trial}`).toBe(isFaulty);
    verdicts[+isFaulty]++;
  }
  expect(Math.min(...verdicts)).toBeGreaterThan(5);
}, 60_000);

test('walks are split where they touch, and lose what they retrace', () => {
  expect(simpleLoops([[0, 1, 2, 0, 3, 4]])).toEqual([
    [0, 1, 2],
    [0, 3, 4],
  ]);
  expect(simpleLoops([[0, 1, 1, 5, 1, 2]])).toEqual([[0, 1, 2]]);
  expect(
    simpleLoops([
      [0, 1, 2],
      [2, 1, 0],
    ]),
  ).toEqual([]);
});
