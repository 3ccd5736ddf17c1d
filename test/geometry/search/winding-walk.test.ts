import { describe, expect, it } from 'vitest';
import { soupOf } from '../../../src/geometry/arrangement/soup';
import { Constructions } from '../../../src/geometry/exact/constructions';
import { AxisRay, centroidOf } from '../../../src/geometry/exact/ray';
import { Arena } from '../../../src/geometry/runtime/arena';
import { treeOf } from '../../../src/geometry/search/box-tree';
import { tourOf, WindingWalk } from '../../../src/geometry/search/winding-walk';
import { caseOf, randomSource, turned } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { box, insideOut } from '../../support/shapes';

function walkIn(meshes) {
  const arena = new Arena();
  const { positions, triangles, firstFarVertex } = soupOf(meshes, arena);
  const constructions = new Constructions(positions, triangles);
  const state = { winding: 0 };
  const walk = new WindingWalk(constructions, treeOf(positions, triangles, arena), (_triangle, turns) => {
    state.winding += turns;
  });
  const vertex = (v) => [...constructions.vertex(v), 1n];
  return { arena, positions, triangles, vertexCount: firstFarVertex, constructions, state, walk, vertex };
}

it('a walk over corners, edges and faces agrees with a ray against all triangles', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomSource(seed);
    const { triangles, vertexCount, constructions, state, walk, vertex } = walkIn(caseOf(random));
    for (let step = 0; step < 30; step++) {
      const [a, b, c] = [0, 1, 2].map(() => vertex(random.below(vertexCount)));
      const point = random.pick([a, centroidOf(a, a, b), centroidOf(a, b, c)]);
      const [axis, lean] = [random.below(3), random.pick([-1, 0, 1])];
      walk.moveTo(point, axis, lean);
      const ray = new AxisRay(constructions, point, axis);
      let winding = 0;
      for (let t = 0; 3 * t < triangles.length; t++) winding += ray.crossing(t, lean);
      expect(state.winding, `seed ${seed}`).toBe(winding);
    }
  }
});

function cube(centre, radius) {
  return box(...[-radius, radius].map((step) => centre.map((x) => x + step)));
}

/** Cubes in a shuffled order, each given by its centre and radius. A negative radius makes a cavity. */
function cubes(count, cubeAt) {
  const positions = new Float64Array(24 * count);
  const triangles = new Uint32Array(36 * count);
  for (let i = 0; i < count; i++) {
    const [centre, radius] = cubeAt((i * 7919) % count);
    const mesh = radius < 0 ? insideOut(cube(centre, -radius)) : cube(centre, radius);
    positions.set(mesh.positions, 24 * i);
    for (let h = 0; h < 36; h++) triangles[36 * i + h] = 8 * i + mesh.triangles[h];
  }
  return { positions, triangles };
}

const LAYOUTS = {
  'a row along x': (i) => [[4 * i, 0, 0], 1],
  'a row along y': (i) => [[0, 4 * i, 0], 1],
  'a row along z': (i) => [[0, 0, 4 * i], 1],
  'a diagonal row': (i) => [[4 * i, -4 * i, 4 * i], 1],
  'a lattice': (i) => [[4 * (i % 3), 4 * (Math.floor(i / 3) % 3), 4 * Math.floor(i / 9)], 1],
  'a nest': (i) => [[0, 0, 0], i + 1],
};

it.each(Object.keys(LAYOUTS))('a tour of %s tests a bounded number of triangles for each shell', (name) => {
  const count = 2000;
  const { arena, positions, triangles, state, walk, vertex } = walkIn([cubes(count, LAYOUTS[name])]);
  for (const i of tourOf(count, (shell, axis) => positions[3 * triangles[36 * shell] + axis], arena)) {
    walk.moveTo(centroidOf(...[0, 1, 2].map((k) => vertex(triangles[36 * i + k]))), i % 3, 0);
  }
  walk.moveTo(vertex(positions.length / 3 - 1), 0, 0);
  expect(state.winding).toBe(0);
  // A ray from each shell of a row or a nest tests thousands.
  expect(walk.tests / count).toBeLessThan(60);
});

it('a tour of a turned nest tests few triangles, and knows its depth at each shell', () => {
  const count = 1000;
  const nest = turned(cubes(count, LAYOUTS['a nest']), [1, 2, 3], 0.7);
  const { arena, positions, triangles, state, walk, vertex } = walkIn([nest]);
  const depths = new Set();
  for (const i of tourOf(count, (shell, axis) => positions[3 * triangles[36 * shell] + axis], arena)) {
    walk.moveTo(centroidOf(...[0, 1, 2].map((k) => vertex(triangles[36 * i + k]))), 0, 1);
    depths.add(state.winding + ((i * 7919) % count) - count);
  }
  // All shells are left on the same side: the outside, or the inside.
  expect([[-1], [0]]).toContainEqual([...depths]);
  // Upright boxes alone give thousands.
  expect(walk.tests / count).toBeLessThan(200);
});

describe('thousands of shells', () => {
  it('diff gives each cavity of a nest to the wall round it', () => {
    const walls = 1000;
    const nest = cubes(2 * walls, (i) => [[0, 0, 0], i % 2 ? i + 1 : -(i + 1)]);
    const { report } = run('diff', [nest, cube([-9000, 0, 0], 1)]);
    const wall = (k) => 8 * ((2 * k) ** 3 - (2 * k - 1) ** 3);
    expect(report.removedRegions).toBe(walls);
    expect(report.regions.map(({ volume }) => volume)).toEqual(report.regions.map((_, k) => wall(walls - k)));
  });

  it('the defect check reaches the end of a row, and finds the shells that are inside out', () => {
    const row = cubes(9000, (i) => [[0, 0, 4 * i], i % 100 ? 1 : -1]);
    expect(run('check', [row]).report.defects[0].reversedFaces).toMatchObject({ count: 90, complete: true });
  });
});
