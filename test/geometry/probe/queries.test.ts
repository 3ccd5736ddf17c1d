/** Queries beside brute force, aimed at vertices, along edges and within facets. */
import { expect, test } from 'vitest';
import { inProportion, rationalPointsOf, towards } from '../../../src/geometry/exact/rationals';
import { leastFrameSize } from '../../../src/geometry/nef/set-space';
import { cameraFor } from '../../../src/geometry/probe/camera';
import { PathWalk, sizeOfPath } from '../../../src/geometry/probe/crossings';
import { depthImageOf } from '../../../src/geometry/probe/depth-image';
import { MeshLocator, setOf } from '../../../src/geometry/probe/mesh-locator';
import { SetLocator } from '../../../src/geometry/probe/set-locator';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { exactMapOf, parsePlacement } from '../../../src/operations/placement';
import { facesOf, meshFrom } from '../../support/damage';
import { randomSource, subdivided } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import {
  crossingsOf,
  exactOf,
  expressionOf,
  locatorOf,
  midpoint,
  operandsOf,
  verticesOf,
} from '../../support/set-oracle';
import { insideOut, joined } from '../../support/shapes';

const FIRST = Number(process.env.EXACT_MESH_FIRST_SEED ?? 0);
const MORE = Number(process.env.EXACT_MESH_SEED_FACTOR ?? 1);
/** Far beyond every crossing, and far within the oracle's frame. */
const FAR = 10n ** 7n;

const context = singleThreadContext();
const plain = ({ dimension, mark }) => ({ dimension, mark });

function forSeeds(count, check) {
  for (let seed = FIRST; seed < FIRST + MORE * count; seed++) {
    try {
      context.arena.scope(() => check(randomSource(seed)));
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

function randomSet(random) {
  const operands = operandsOf(random, 3);
  const meshes = operands.map(({ mesh }) => mesh);
  const { set } = run('set', meshes, { expression: expressionOf(random, operands).text });
  const locatorAt = (size) => new SetLocator(set, Math.max(size, leastFrameSize(set)) + 1, context.arena);
  return { set, locatorAt, corners: [] };
}

/** Shells that overlap, are glued, repeated or inside out, with a T-junction, sheets and wires; some turned exactly. */
function randomMesh(random) {
  const meshesOf = (count, kinds) => operandsOf(random, count, kinds, 2).map(({ mesh }) => mesh);
  const changes = [(mesh) => mesh, (mesh) => mesh, insideOut, subdivided, (mesh) => joined(mesh, mesh)];
  const shells = meshesOf(3, ['box', 'box', 'tetrahedron']).map((mesh) => random.pick(changes)(mesh));
  const [[a, b, c], ...rest] = facesOf(joined(...shells));
  const middle = a.map((x, axis) => (x + b[axis]) / 2);
  const solid = meshFrom([[a, middle, c], [middle, b, c], ...(random.below(2) ? [[a, b, middle]] : []), ...rest]);
  const [{ positions }] = meshesOf(1, ['wires']);
  const source = {
    solid: random.below(6) ? solid : undefined,
    sheet: random.below(2) ? joined(...meshesOf(2, ['triangle'])) : undefined,
    wires: random.below(2) ? { positions, ends: Uint32Array.of(0, 1, 1, 2, 3, 3) } : undefined,
  };
  const map = random.below(5) ? undefined : exactMapOf(parsePlacement('@rotate=1,2,3,40'), 1);
  const locator = new MeshLocator({ source, map }, context, Number.POSITIVE_INFINITY);
  const corners = verticesOf({ points: locator.tree.vertices });
  return { set: setOf({ source, map }, context), locatorAt: () => locator, corners };
}

function pointsAbout(random, { set, corners }, count) {
  const near = [...verticesOf({ points: set.points }), ...corners];
  const lattice = Array.from({ length: 8 }, () => exactOf([0, 1, 2].map(() => random.below(9) / 2 - 0.5)));
  const points = [...near, ...lattice];
  for (let k = 0; k < 40; k++) points.push(midpoint(random.pick(points), random.pick(near.length ? near : points)));
  return Array.from({ length: count }, () => random.pick(points));
}

const SUBJECTS = [
  ['a set', randomSet],
  ['a dirty mesh', randomMesh],
];

test.each(SUBJECTS)('points are located in %s as by brute force', (_, make) => {
  const seen = [0, 0, 0, 0];
  forSeeds(25, (random) => {
    const subject = make(random);
    const points = pointsAbout(random, subject, 30);
    const locator = subject.locatorAt(20);
    const found = points.map((point) => plain(locator.locate(rationalPointsOf([point]))));
    expect(found).toEqual(points.map(locatorOf(subject.set)));
    for (const { dimension } of found) seen[dimension]++;
  });
  expect(Math.min(...seen)).toBeGreaterThan(40);
});

test.each(SUBJECTS)('rays and segments cross %s as by brute force', (_, make) => {
  const seen = new Set();
  forSeeds(20, (random) => {
    const subject = make(random);
    const { set } = subject;
    for (let k = 0; k < 4; k++) {
      const [from, aim] = pointsAbout(random, subject, 2);
      const toAim = towards(from, aim);
      const direction =
        k === 0 || !toAim.some(Boolean)
          ? random.pick([
              [1n, 0n, 0n],
              [0n, -1n, 0n],
              [0n, 0n, 1n],
            ])
          : toAim;
      // A segment goes on past its aim by half as much again.
      const path = { from, direction, end: k === 1 ? [3n, 2n * from[3] * aim[3]] : undefined };
      const locator = subject.locatorAt(set.frame ? sizeOfPath(path, set.frame) : 0);
      const found = [...new PathWalk(locator, path).crossings()];
      const length = direction.reduce((sum, x) => sum + (x < 0n ? -x : x), 0n);
      const expected = crossingsOf(set, from, direction, path.end ?? [FAR, length]);
      expect(found.map(({ at, place, before }) => [at.positions, plain(place), plain(before)])).toEqual(
        expected.map(({ point, place, before }) => [rationalPointsOf([point]).positions, place, before]),
      );
      for (const { place, before } of found) seen.add(`${before.dimension} to ${place.dimension}`);
    }
  });
  expect([...seen].sort()).toEqual(['1 to 0', '2 to 0', '2 to 1', '3 to 0', '3 to 1', '3 to 2']);
});

test.each(SUBJECTS)('each pixel of a depth image of %s has the first hit of its ray', (_, make) => {
  let hits = 0;
  forSeeds(12, (random) => {
    const { set, locatorAt } = make(random);
    // The rays pass through the lattice's points, and may start within the set.
    const top = random.pick([3.25, 1.25]);
    const corners = Float64Array.of(-0.125, -0.125, -1, 2.875, 2.875, top);
    const view = random.pick([
      [0, 0, -1],
      [0, 0, -1],
      [1, 1, -1],
      [0.3, -0.7, 0.2],
    ]);
    const camera = cameraFor(
      view[0] ? Float64Array.of(-1, 4, -1, 4, -1, 4, 0, 0, 4, 3, 3, -1) : corners,
      view,
      0,
      [12, 12],
    );
    const { depths } = depthImageOf(locatorAt(6), camera);
    const exact = new SetLocator(set, Math.max(6, leastFrameSize(set)) + 1, context.arena);
    const grid = inProportion([...camera.origin, ...camera.right, ...camera.down, 1]);
    depths.forEach((depth, pixel) => {
      const [i, j] = [pixel % 12, Math.floor(pixel / 12)].map(BigInt);
      const from = [...[0, 1, 2].map((axis) => grid[axis] + i * grid[3 + axis] + j * grid[6 + axis]), grid[9]];
      const hit = new PathWalk(exact, { from, direction: inProportion(view) }).firstHit();
      if (hit?.distance <= camera.reach) expect(depth).toBeCloseTo(hit.distance, 10);
      else expect(depth).toBeNaN();
      hits += +(depth >= 0);
    });
  });
  expect(hits).toBeGreaterThan(100);
});
