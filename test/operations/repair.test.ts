import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { repair } from '../../src/operations/repair';
import { DAMAGE, facesOf, meshFrom } from '../support/damage';
import { randomSource, subdivided, turned } from '../support/degenerate-cases';
import { discArea, moebiusStrip, revolved, torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, mapped, meshOf, scaled, shifted, sphere } from '../support/shapes';
import { faultOf, signedVolume } from '../support/solid-checks';

const cube = box([0, 0, 0], [1, 1, 1]);
const hollow = joined(box([0, 0, 0], [4, 4, 4]), insideOut(box([1, 1, 1], [3, 3, 3])));
const tilted = (mesh) => turned(mesh, [1, 2, 3], 0.7);
const without = (mesh, isGone) => meshFrom(facesOf(mesh).filter((face) => !isGone(face)));
const withFaces = (mesh, ...faces) => meshFrom([...facesOf(mesh), ...faces]);
const lyingIn = (axis, value) => (face) => face.every((point) => point[axis] === value);
/** A profile, from r, z, r, z and so on. */
const path = (...numbers) => numbers.flatMap((r, i) => (i % 2 ? [] : [[r, numbers[i + 1]]]));

/** Repairs, and checks the stored mesh independently. */
function repaired(mesh, options = {}) {
  const result = run('repair', [meshFrom(facesOf(mesh))], options);
  const { report } = result;
  expect(faultOf(result.mesh)).toBeNull();
  expect(report).toMatchObject({ closed: true, selfIntersecting: false, rounding: { valid: true } });
  expect(signedVolume(result.mesh) / report.volume).toBeCloseTo(1, 12);
  return { ...result, counts: Object.fromEntries(report.changes.map(({ code, count }) => [code, count])) };
}

describe('a clean mesh', () => {
  test.each([
    ['a sphere', sphere([0.1, 0.2, 0.3], 1, 5)],
    ['a cavity', hollow],
    ['needless vertices', meshFrom(facesOf(subdivided(cube)))],
    ['contact along an edge', meshFrom(facesOf(joined(cube, shifted(cube, [1, 1, 0]))))],
    ['nothing', meshOf([], [])],
  ])('comes back unchanged: %s', (_, mesh) => {
    const result = run('repair', [mesh]);
    expect(result.mesh).toEqual(mesh);
    expect(result.report).toMatchObject({ changes: [], warnings: [], rounding: { valid: true, maxShift: 0 } });
  });

  test('is only rounded for float32', () => {
    const mesh = sphere([0.1, 0.2, 0.3], 1, 5);
    const result = run('repair', [mesh], { precision: 'float32' });
    expect(result.mesh).toEqual({ positions: mesh.positions.map(Math.fround), triangles: mesh.triangles });
    expect(result.report.rounding.maxShift).toBeGreaterThan(0);
  });

  test('loses needless vertices if asked, and can keep polygons', () => {
    const { counts, report, polygons } = repaired(subdivided(cube), { simplify: true, polygons: true });
    expect(counts).toEqual({ 'needless-vertices': 18 });
    expect(report).toMatchObject({ triangles: 12, volume: 1 });
    expect(polygons.starts.length).toBe(7);
  });
});

describe('each change is counted', () => {
  const [first, ...rest] = facesOf(cube);
  const [a, b, c] = first;
  const middle = a.map((x, axis) => (x + b[axis]) / 2);
  const twoCubes = joined(cube, shifted(cube, [1, 0, 0]));
  // biome-ignore format: a table
  test.each([
    ['a hole', meshFrom(rest), 1, { 'filled-holes': 1 }],
    ['a reversed face', meshFrom([first.toReversed(), ...rest]), 1, { 'reversed-faces': 1 }],
    ['a repeated face', withFaces(cube, first), 1, { 'repeated-faces': 1 }],
    ['a face three times', withFaces(cube, first, first), 1, { 'repeated-faces': 2 }],
    ['a back side', withFaces(cube, first.toReversed()), 1, { 'repeated-faces': 1 }],
    ['every face twice', joined(cube, cube), 1, { 'repeated-faces': 12 }],
    ['every face with its back side', joined(cube, insideOut(cube)), 1, { 'repeated-faces': 12 }],
    ['a flap', withFaces(cube, [a, b, [-1, 0, -1]]), 1, { 'loose-faces': 1 }],
    ['two opposed flaps', withFaces(cube, [a, b, [-1, 0, -1]], [b, a, [-1, 0, -2]]), 1, { 'loose-faces': 2 }],
    ['a stray face', withFaces(cube, [[2, 0, 0], [3, 0, 0], [2, 1, 0.3]]), 1, { 'loose-faces': 1 }],
    ['a T-junction', meshFrom([[a, middle, c], [middle, b, c], ...rest]), 1, { 't-junctions': 1 }],
    ['a face without area', withFaces(cube, [a, a, b]), 1, { 'zero-area-faces': 1 }],
    ['a crack', meshFrom([[[1e-7, 0, 0], b, c], ...rest]), 1, { 'stitched-vertices': 1 }],
    ['inside out', insideOut(cube), 1, { 'inside-out': 1 }],
    ['inside out with a cavity', insideOut(hollow), 56, { 'inside-out': 2 }],
    ['a buried shell', joined(cube, box([0.25, 0.25, 0.25], [0.5, 0.5, 0.5])), 1, { 'inner-faces': 12 }],
    ['glued cubes', twoCubes, 2, { 'inner-faces': 4 }],
    ['a single inner wall', joined(cube, without(shifted(cube, [1, 0, 0]), lyingIn(0, 1))), 2, { 'loose-faces': 2 }],
  ])('%s', (_, mesh, volume, expected) => {
    const { report, counts } = repaired(mesh);
    expect(counts).toEqual(expected);
    expect(report.volume).toBeCloseTo(volume, 6);
    expect(report.genus).toBe(0);
  });

  test('crossing shells', () => {
    const { report, counts } = repaired(joined(cube, shifted(cube, [0.5, 0.5, 0.5])));
    expect(Object.keys(counts)).toEqual(['self-intersections', 'inner-faces']);
    expect(report).toMatchObject({ volume: 1.875, shells: 1 });
  });

  test('spare vertices', () => {
    const { report } = run('repair', [joined(subdivided(cube), meshOf([[9, 9, 9]], []))]);
    expect(report.changes).toMatchObject([
      { code: 'equal-vertices', count: 72 - 26 },
      { code: 'unused-vertices', count: 1, near: [9, 9, 9], message: expect.stringContaining('(9, 9, 9)') },
    ]);
  });

  test.each([1e-90, 1e90])('places are true at the scale %s', (scale) => {
    const { report } = run('repair', [scaled(without(shifted(cube, [5, 5, 5]), lyingIn(2, 6)), scale)]);
    expect(report.changes[0].near[2]).toBe(6 * scale);
    expect(report.volume / scale ** 3).toBeCloseTo(1, 12);
  });
});

test('the drawing shows what was open and what fills it', () => {
  const input = { name: 'open', mesh: without(cube, lyingIn(2, 1)) };
  const context = { ...singleThreadContext(), precision: 'float64', warn() {} };
  const [, result, edges, places] = repair.run([input], { simplify: false, polygons: false }, context).layers();
  const lids = facesOf(result.mesh).filter((_, t) => result.classes.names[result.classes.ids[t]] === 'Filled holes');
  expect(lids.map(lyingIn(2, 1))).toEqual([true, true]);
  expect(edges.segments.length).toBe(8);
  expect(places.positions[2]).toBe(1);
});

describe('holes', () => {
  const ring = discArea(2, 24) - discArea(1, 24);
  const twoTubes = joined(...[-2, 2].map((x) => shifted(revolved(path(1, 1, 1, 0), 12), [x, 0, 0])));
  const frame = without(box([-4, -2, 0], [4, 2, 1]), (face) => lyingIn(2, 0)(face) || lyingIn(2, 1)(face));
  // biome-ignore format: a table
  const cases = [
    ['a tube without one end', revolved(path(1, 3, 1, 0, 2, 0, 2, 3), 24), 3 * ring, 1],
    ['a thin washer without both', joined(revolved(path(1, 0.1, 1, 0), 24), revolved(path(2, 0, 2, 0.1), 24)), ring / 10, 1],
    ['a plate with two bores', joined(frame, twoTubes), 32 - 2 * discArea(1, 12), 2],
    ['a face round a boss', joined(revolved(path(0, 0, 2, 0, 2, 1), 24), revolved(path(1, 1, 1, 2, 0, 2), 24)), discArea(2, 24) + discArea(1, 24), 0],
    ['a short cylinder without caps', revolved(path(1, 0, 1, 0.1), 24), discArea(1, 24) / 10, 0],
    ['a shallow frustum without caps', revolved(path(2, 0, 1, 0.1), 24), (discArea(1, 24) * 0.7) / 3, 0],
    ['a band round a cylinder', joined(revolved(path(0, 0, 1, 0, 1, 1), 24), revolved(path(1, 1.2, 1, 2, 0, 2), 24)), 2 * discArea(1, 24), 0],
    ['a slit round a tube', joined(revolved(path(1, 1, 1, 0, 2, 0, 2, 1), 24), revolved(path(2, 1.1, 2, 2, 1, 2, 1, 1.1), 24)), 2 * ring, 1],
    ['both sides of a thin plate', joined(revolved(path(0.9, 0, 2, 0, 2, 0.01, 1, 0.01), 24)), discArea(2, 24) / 100, 0],
    ['two faces of a cube', without(cube, (face) => lyingIn(0, 1)(face) || lyingIn(2, 1)(face)), 1, 0],
    ['a cavity and its shell', without(hollow, (face) => lyingIn(2, 4)(face) || lyingIn(2, 1)(face)), 56, 0],
  ];
  describe.each([
    ['upright', (mesh) => mesh],
    ['tilted', tilted],
  ])('%s', (_, place) => {
    test.each(cases)('%s', (_, mesh, volume, genus) => {
      const { report, counts } = repaired(place(mesh));
      expect(report.volume).toBeCloseTo(volume, 11);
      expect(report.genus).toBe(genus);
      expect(Object.keys(counts)).toEqual(['filled-holes']);
    });
  });

  test('a long rim round an edge of a block is folded along that edge', () => {
    const block = subdivided(subdivided(subdivided(subdivided(subdivided(cube)))));
    const { report } = run('repair', [without(block, (face) => lyingIn(0, 1)(face) || lyingIn(2, 1)(face))]);
    expect(report.volume).toBeCloseTo(1, 12);
  });

  test.each([20, 400])('a wavy rim of %i edges gets a lid that crosses nothing', (sectors) => {
    const cup = revolved(path(0, 0, 1, 0, 1, 1), sectors);
    const { counts, report } = repaired(mapped(cup, (x, y, z) => [x, y, z * (1 + 0.8 * x * y)]));
    expect(counts).toEqual({ 'filled-holes': 1 });
    // The highest and the lowest lid on this rim are ruled, with mean heights of 1.2 and 0.8.
    expect(Math.abs(report.volume / discArea(1, sectors) - 1)).toBeLessThan(0.2);
  });

  test('a lid that is much of the surface is pointed out', () => {
    expect(repaired(revolved(path(1, 0, 0, 0.5), 12)).codes).toEqual(['large-holes']);
  });

  test('a Möbius strip gives a solid, with a warning', () => {
    expect(repaired(moebiusStrip(16)).codes).toContain('one-sided');
  });

  test.each([
    ['a square', without(cube, (face) => !lyingIn(2, 0)(face))],
    ['a tilted disc', tilted(revolved(path(0, 0, 1, 0), 12))],
    ['a tilted annulus', tilted(revolved(path(1, 0, 2, 0), 12))],
  ])('%s has no inside', (_, mesh) => {
    expect(() => run('repair', [mesh])).toThrow(/input 1: Its faces enclose nothing/);
    expect(() => run('union', [cube, mesh], { closeHoles: true })).toThrow(/input 2: Its faces enclose nothing/);
  });
});

describe('cracks', () => {
  const ball = sphere([0, 0, 0], 0.5, 6);
  const shattered = (distance) => meshFrom(DAMAGE.crack(facesOf(ball), randomSource(1), 1, distance));

  test.each([1e-9, 1e-6, 1e-4, 2e-3])('every face apart by %s', (distance) => {
    const given = shattered(distance);
    const { report, counts } = repaired(given);
    expect(counts).toEqual({ 'stitched-vertices': (given.positions.length - ball.positions.length) / 3 });
    expect(report).toMatchObject({ triangles: 120, genus: 0 });
    expect(report.stitchDistance).toBeLessThan(Math.max(2e-6, 16 * distance));
  });

  test('no vertex moves further than the report says', () => {
    const given = shattered(1e-4);
    const { report, mesh } = run('repair', [given]);
    const after = facesOf(mesh).flat();
    const moves = facesOf(given)
      .flat()
      .map((p) => Math.min(...after.map((q) => Math.hypot(...p.map((x, k) => x - q[k])))));
    expect(Math.max(...moves)).toBeLessThanOrEqual(report.stitchDistance);
  });

  test('a stated distance is a limit, and reaches further than the default', () => {
    expect(() => run('repair', [shattered(1e-4)], { stitchDistance: 1e-7 })).toThrow(/--stitch-distance/);
    expect(repaired(shattered(1e-2), { stitchDistance: 0.06 }).report).toMatchObject({
      triangles: 120,
      stitchDistance: 0.06,
    });
  });

  test('faces that are split differently and rounded apart are joined', () => {
    const top = without(subdivided(subdivided(cube)), (face) => !lyingIn(2, 1)(face));
    const { report, counts } = repaired(tilted(joined(without(cube, lyingIn(2, 1)), shifted(top, [0, 0, 1e-8]))));
    expect(counts).toEqual({ 'stitched-vertices': 4, 'stitched-edges': 4 });
    expect(report.volume).toBeCloseTo(1, 7);
  });

  test('two halves that have slipped are joined', () => {
    const isUpper = (face) => face.some(([, , z]) => z > 0.1);
    const upper = without(ball, (face) => !isUpper(face));
    const { report, counts } = repaired(joined(without(ball, isUpper), shifted(upper, [0.005, 0, 0])));
    expect(counts).toEqual({ 'stitched-vertices': 12 });
    expect(report.genus).toBe(0);
  });

  test('a thin wall is not stitched shut', () => {
    const foil = subdivided(box([0, 0, 0], [1, 1, 1e-4]));
    const { report } = repaired(meshFrom(DAMAGE.crack(facesOf(foil), randomSource(2), 1, 1e-8)));
    expect(report.volume / 1e-4).toBeCloseTo(1, 3);
  });
});

describe('seeded damage', () => {
  const { remove, flip, repeat, flap, crack } = DAMAGE;
  const solids = [
    ['a torus', torus(2, 0.7, 14)],
    ['a tube', revolved(path(1, 0, 2, 0, 2, 3, 1, 3, 1, 0), 20)],
    ['a hollow ball', joined(sphere([0, 0, 0], 2, 8), insideOut(sphere([0.2, 0, 0], 1, 6)))],
    ['overlapping balls', joined(sphere([0, 0, 0], 1, 7), sphere([0.7, 0.2, 0.1], 1, 7))],
  ];
  const mixed = (faces, random) =>
    flip(flap(repeat(remove(faces, random, 0.02), random, 0.05), random, 0.03), random, 0.1);
  const kinds = [
    ['half the faces reversed', (faces, random) => flip(faces, random, 0.5), 1e-14],
    ['repeated faces', (faces, random) => repeat(faces, random, 0.3), 1e-14],
    ['flaps', (faces, random) => flap(faces, random, 0.1), 1e-14],
    ['missing faces', (faces, random) => remove(faces, random, 0.05), 0.01],
    ['cracks', (faces, random) => crack(faces, random, 0.5, 1e-5), 1e-4],
    ['all of these', (faces, random) => crack(mixed(faces, random), random, 1, 1e-6), 0.01],
  ];
  describe.each(solids)('of %s', (_, solid) => {
    const sound = run('repair', [solid]).report;
    test.each(kinds)('%s', (_, damage, tolerance) => {
      for (let seed = 0; seed < 4; seed++) {
        const { report } = run('repair', [meshFrom(damage(facesOf(solid), randomSource(seed)))]);
        expect(Math.abs(report.volume / sound.volume - 1), `seed ${seed}`).toBeLessThan(tolerance);
        expect(report, `seed ${seed}`).toMatchObject({ closed: true, selfIntersecting: false, shells: sound.shells });
      }
    });
  });

  test('any soup of lattice triangles is closed or refused', () => {
    let solidCount = 0;
    for (let seed = 0; seed < 60; seed++) {
      const random = randomSource(seed);
      const point = () => [0, 1, 2].map(() => random.below(2 + (seed % 2)));
      const soup = meshFrom(Array.from({ length: 2 + random.below(20) }, () => [point(), point(), point()]));
      try {
        expect(faultOf(run('repair', [soup]).mesh), `seed ${seed}`).toBeNull();
        solidCount++;
      } catch (error) {
        if (error.details?.code !== 'no-inside') throw error;
      }
    }
    expect(solidCount).toBeGreaterThan(30);
  });
});
