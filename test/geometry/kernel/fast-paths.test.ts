import { describe, expect, test, vi } from 'vitest';
import { Climber } from '../../../src/geometry/convex/climber';
import { clipBox } from '../../../src/geometry/convex/clipper';
import { BIG_INTEGER, fallbacks } from '../../../src/geometry/exact/fallbacks';
import { HalfSpaces } from '../../../src/geometry/exact/half-spaces';
import { meetPlanes, sideOfPlane } from '../../../src/geometry/exact/integers';
import { meetInPoint, PlanePoints } from '../../../src/geometry/exact/plane-points';
import { SupportGrid } from '../../../src/geometry/exact/support-grid';
import { kernelOf } from '../../../src/geometry/kernel/kernel';
import { roundStar } from '../../../src/geometry/kernel/round-star';
import { kernelOfShell } from '../../../src/geometry/kernel/shell-kernel';
import { isStarShell } from '../../../src/geometry/mesh/star-shell';
import { boundsOf, vertexAt } from '../../../src/geometry/mesh/surface-mesh';
import { weld } from '../../../src/geometry/mesh/weld';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { kernel } from '../../../src/operations/kernel';
import { runJob } from '../../../src/operations/run-job';
import { solidOf } from '../../../src/operations/solid-input';
import { randomSource, subdivided, turned } from '../../support/degenerate-cases';
import { pointsOf } from '../../support/half-space-oracle';
import { torus } from '../../support/round-shapes';
import { box, insideOut, joined, meshOf, shifted, sphere } from '../../support/shapes';
import { faultOf, signedVolume } from '../../support/solid-checks';
import { bipyramid, starOf } from '../../support/star-shapes';

const context = singleThreadContext();
const { arena } = context;
const SEEDS = Number(process.env.KERNEL_SEEDS ?? 30);
const cube = box([-1, -1, -1], [1, 1, 1]);

const spacesOf = (mesh) => new HalfSpaces(mesh, boundsOf(mesh.positions), arena);
const exactPlanesOf = ({ count, constructions }) => Array.from({ length: count + 6 }, (_, i) => constructions.plane(i));
const reportOf = (mesh) =>
  runJob(kernel, { operation: 'kernel', inputs: [{ name: 'a', mesh }], options: {} }, context).report;

function forStars(check, count = SEEDS) {
  for (let seed = 0; seed < count; seed++) {
    const random = randomSource(seed);
    arena.scope(() => check(starOf(random), random, `seed ${seed}`));
  }
}

/** The nodes that lie outside some half-space, in integers. A body without any is the whole intersection. */
function nodesOutside({ points, nodes }) {
  const planes = exactPlanesOf(points.spaces);
  return Array.from(nodes).filter((node) => {
    const point = meetPlanes(...Array.from(points.planes.subarray(3 * node, 3 * node + 3), (plane) => planes[plane]));
    return planes.some((plane) => sideOfPlane(plane, point) > 0);
  });
}

describe('planes that are nearly the same', () => {
  test('give the sides that integers give', () => {
    const seen = new Set();
    forStars((mesh, random, seed) => {
      const spaces = spacesOf(mesh);
      const planes = exactPlanesOf(spaces);
      const points = new PlanePoints(spaces, 1, false, arena);
      for (let trial = 0; trial < 30; trial++) {
        const first = random.below(spaces.count);
        const near = () => (first + random.below(random.pick([4, 16, 64]))) % spaces.count;
        const own = [near(), near(), near()];
        if (!meetInPoint(spaces, ...own)) continue;
        const exact = meetPlanes(...own.map((plane) => planes[plane]));
        const others = Array.from({ length: 10 }, near);
        const sides = others.map((plane) => {
          points.set(0, ...own);
          return points.side(0, plane) + 0;
        });
        expect(sides, seed).toEqual(others.map((plane) => sideOfPlane(planes[plane], exact)));
        for (const side of sides) seen.add(side);
      }
    });
    expect(seen.size).toBe(3);
  });

  test.each([
    ['a turned cube', subdivided(subdivided(subdivided(subdivided(cube))))],
    ['a turned ball of quads', sphere([0, 0, 0], 1, 28)],
  ])('of %s rarely need big integers', (_, shape) => {
    const mesh = weld(turned(shape, [1, 2, 3], 1));
    const before = fallbacks[BIG_INTEGER];
    expect(reportOf(mesh).volumeRatio).toBeCloseTo(1, 11);
    expect(fallbacks[BIG_INTEGER] - before).toBeLessThan(mesh.triangles.length / 3 / 10);
  });
});

describe('climbing', () => {
  test('drops no plane that cuts', () => {
    forStars((mesh, _, seed) => {
      const skeleton = clipBox(spacesOf(mesh), arena);
      expect(skeleton.nodes.length, seed).toBeGreaterThan(3);
      expect(nodesOutside(skeleton), seed).toEqual([]);
    });
  });

  test('is spared by a support grid, which changes nothing', () => {
    const verdicts = new Set();
    const { liesInside } = SupportGrid.prototype;
    forStars((star, _, seed) => {
      let mesh = star;
      while (mesh.triangles.length / 3 < 6500) mesh = subdivided(mesh);
      const welded = weld(mesh);
      const verticesWith = (verdict) => {
        SupportGrid.prototype.liesInside = verdict;
        return pointsOf(kernelOf({ mesh: welded, planes: welded }, false, context).shape.mesh.positions);
      };
      function noted(plane) {
        const verdict = liesInside.call(this, plane);
        verdicts.add(verdict);
        return verdict;
      }
      try {
        expect(verticesWith(noted), seed).toEqual(verticesWith(() => false));
      } finally {
        SupportGrid.prototype.liesInside = liesInside;
      }
    }, SEEDS / 6);
    expect(verdicts.size).toBe(2);
  });

  test('is given up where it takes too long, with the same result', () => {
    const { positions, triangles } = bipyramid(1500);
    const scattered = (h) => 3 * ((1031 * Math.floor(h / 3)) % 3000) + (h % 3);
    const mesh = { positions, triangles: triangles.map((_, h) => triangles[scattered(h)]) };
    const climbs = vi.spyOn(Climber.prototype, 'nodeOutside');
    const { volumeRatio, triangles: count, rounding } = reportOf(mesh);
    expect(climbs.mock.calls.length).toBeGreaterThan(mesh.triangles.length / 3);
    climbs.mockRestore();
    expect(volumeRatio).toBeCloseTo(1, 13);
    expect([count, rounding]).toEqual([3000, { valid: true, maxShift: 0 }]);
  });
});

describe('a mesh that proves to be one clean shell', () => {
  test('has the kernel of its worked-out boundary, also as loose triangles', () => {
    forStars((mesh, random, seed) => {
      const corners = Array.from(mesh.triangles, (vertex) => vertexAt(mesh.positions, vertex));
      const loose = { positions: Float64Array.from(corners.flat()), triangles: mesh.triangles.map((_, h) => h) };
      const solid = solidOf([{ name: 'a', mesh }], {}, { ...context, warn: () => expect.unreachable(seed) });
      const want = kernelOf(solid, false, context);
      const { kernel: got, solidVolume } = kernelOfShell(random.pick([mesh, loose]), false, context);
      expect(got.inner, seed).toEqual(want.inner);
      expect(pointsOf(got.shape.mesh.positions), seed).toEqual(pointsOf(want.shape.mesh.positions));
      expect(Math.abs(got.shape.volume / want.shape.volume - 1), seed).toBeLessThan(1e-13);
      expect(Math.abs(solidVolume / signedVolume(mesh) - 1), seed).toBeLessThan(1e-13);
    });
  });

  const octahedron = [
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, 1],
    [0, 0, -1],
  ];
  const seam = [
    [0, 6, 4],
    [6, 1, 4],
    [0, 1, 6],
    [1, 2, 4],
    [2, 3, 4],
    [3, 0, 4],
    [1, 0, 5],
    [2, 1, 5],
    [3, 2, 5],
    [0, 3, 5],
  ];

  test.each([
    ['a shell that winds twice', bipyramid(5, 2), 'self-overlap'],
    ['a shell inside another', joined(cube, box([-2, -2, -2], [2, 2, 2])), 'self-overlap'],
    ['shells that cross', joined(cube, shifted(cube, [0.5, 0.25, 0.125])), 'self-overlap'],
    ['an inside-out shell', insideOut(cube), 'inside-out'],
    ['a shell with a triangle that is a line', meshOf([...octahedron, [0.5, 0.5, 0]], seam), undefined],
  ])('is not %s', (_, mesh, warning) => {
    expect(kernelOfShell(mesh, false, context)).toBeNull();
    const { starShaped, warnings } = reportOf(mesh);
    expect([starShaped, warnings[0]?.code]).toEqual([true, warning]);
  });

  test('is told from a large mesh without a kernel by a sample', () => {
    const stages = [];
    const watched = { ...context, progress: (stage) => stages.push(stage) };
    expect(kernelOfShell(torus(2, 1, 64), false, watched)).toBeNull();
    expect(stages).toEqual(['Checking']);
    expect(kernelOfShell(sphere([0, 0, 0], 1, 40), true, watched).kernel.dimension).toBe(3);
  });

  test('is not one with a hole, even where the rest encloses a ball', () => {
    const { positions, triangles } = sphere([0, 0, 0], 1, 5);
    expect(() => reportOf({ positions, triangles: triangles.subarray(0, -3) })).toThrow(/open/);
  });

  test('is recognised where the ray meets a vertex or an edge, and not from its surface or from outside', () => {
    for (const mesh of [weld(subdivided(cube)), meshOf(octahedron, [[0, 1, 4], ...seam.slice(3)])]) {
      for (const x of [-0.25, 0, 0.25])
        for (const y of [-0.25, 0, 0.25]) expect(isStarShell(mesh, [x, y, 0], arena)).toBe(true);
      for (const z of [-2, -1, 1, 2]) expect(isStarShell(mesh, [0, 0, z], arena)).toBe(false);
    }
  });
});

describe('rounding about a centre', () => {
  test.each(['float32', 'float64'])(
    'to %s gives a valid surface that has moved no further than it says',
    (precision) => {
      let mendedCount = 0;
      forStars((mesh, _, seed) => {
        const { inner, shape } = kernelOfShell(mesh, false, context).kernel;
        if (precision === 'float32' && !(Math.fround(shape.volume) > 0 && Math.fround(shape.volume) < 1e30)) return;
        const { mesh: stored, rounding, mended } = roundStar(shape.mesh, inner.point, precision, context);
        mendedCount += Number(mended);
        expect([rounding.valid, faultOf(stored)], seed).toEqual([true, null]);
        if (precision === 'float32') expect(stored.positions.map(Math.fround), seed).toEqual(stored.positions);
        const box = boundsOf(mesh.positions);
        const size = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
        const swept = (rounding.maxShift + shape.shift) * Math.PI * size ** 2;
        expect(Math.abs(signedVolume(stored) - shape.volume), seed).toBeLessThan(swept + 1e-13 * shape.volume);
      }, SEEDS / 2);
      expect(mendedCount).toBeGreaterThan(0);
    },
  );

  test('leaves a surface to the search if the centre cannot vouch for it', () => {
    const { mesh, rounding, mended } = roundStar(cube, [5, 0, 0], 'float64', context);
    expect([rounding, mended]).toEqual([{ valid: true, maxShift: 0 }, false]);
    expect(mesh).toEqual(cube);
  });
});
