import { describe, expect, test } from 'vitest';
import { subdivided, turned } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { box, joined, mapped, scaled, shifted, sphere, tetrahedron } from '../../support/shapes';
import { faultOf, signedVolume } from '../../support/solid-checks';

const cube = box([0, 0, 0], [2, 2, 2]);
const volumes = (meshes, options) =>
  ['union', 'intersect', 'subtract', 'xor'].map((name) => run(name, meshes, options).report.volume);

function triangleKeys({ positions, triangles }) {
  const corner = (h) => positions.subarray(3 * triangles[h], 3 * triangles[h] + 3).join();
  return Array.from({ length: triangles.length / 3 }, (_, t) => [0, 1, 2].map((k) => corner(3 * t + k)).join(' '));
}

describe.each([false, true])('with assumeClean %s', (assumeClean) => {
  test.each([
    ['crossing', shifted(cube, [1, 1, 1]), [15, 1, 7, 14]],
    ['identical', cube, [8, 8, 0, 0]],
    ['identical but for their triangles', subdivided(cube), [8, 8, 0, 0]],
    ['nested', box([0.5, 0.5, 0.5], [1.5, 1.5, 1.5]), [8, 1, 7, 7]],
    ['apart', shifted(cube, [5, 0, 0]), [16, 0, 8, 16]],
    ['face to face', shifted(cube, [2, 1, 0]), [16, 0, 8, 16]],
    ['edge to edge', shifted(cube, [2, 2, 1]), [16, 0, 8, 16]],
    ['corner to corner', shifted(cube, [2, 2, 2]), [16, 0, 8, 16]],
  ])('cubes that are %s', (_, other, expected) => {
    expect(volumes([cube, other], { assumeClean })).toEqual(expected);
  });

  test('two sets of 216 cubes', () => {
    const places = Array.from({ length: 216 }, (_, i) => [i % 6, Math.floor(i / 6) % 6, Math.floor(i / 36)]);
    const cubes = joined(
      ...places.map((place) =>
        shifted(
          cube,
          place.map((x) => 4 * x),
        ),
      ),
    );
    expect(volumes([cubes, shifted(cubes, [1, 1, 1])], { assumeClean })).toEqual([3240, 216, 1512, 3024]);
  });
});

test('a wrong assumeClean that the cut runs into is noticed', () => {
  const { report, codes } = run('subtract', [joined(cube, shifted(cube, [1, 1, 1])), box([1.5, -1, -1], [9, 9, 9])], {
    assumeClean: true,
  });
  expect([report.volume, codes.includes('not-clean')]).toEqual([7.5, true]);
});

test('a sliver has its volume to 1e-13', () => {
  const sheared = (mesh) => mapped(mesh, (x, y, z) => [x + y, y, z + x]);
  const { report } = run('intersect', [sheared(cube), sheared(box([0.5, 0.5, 2 - 2 ** -48], [3, 3, 3]))]);
  expect(report.volume / (2.25 * 2 ** -48)).toBeCloseTo(1, 13);
});

test('volumes do not depend on the order of the operands or on the scale', () => {
  const balls = [
    sphere([0, 0, 0], 1, 9),
    turned(sphere([0.4, 0.1, 0], 0.9, 8), [1, 2, 3], 1),
    sphere([0, 0.5, 0.3], 0.7, 7),
  ];
  const { volume } = run('xor', balls).report;
  expect(run('xor', balls.toReversed()).report.volume / volume).toBeCloseTo(1, 13);
  for (const scale of [2 ** -330, 2 ** 330]) {
    expect(
      run(
        'xor',
        balls.map((ball) => scaled(ball, scale)),
      ).report.volume /
        scale ** 3 /
        volume,
    ).toBeCloseTo(1, 13);
  }
});

test('a minute solid cuts a vast one', () => {
  const vast = box([-1e100, -1e100, -1e100], [1e100, 1e100, 0]);
  const minute = tetrahedron([0, 0, -1e-100], [4e-100, 0, -1e-100], [0, 4e-100, -1e-100], [0, 0, 1e-100]);
  const { report, mesh } = run('subtract', [minute, vast]);
  expect(report.volume / (2e-300 / 3)).toBeCloseTo(1, 13);
  expect(faultOf(mesh)).toBeNull();
});

describe('the result', () => {
  test('keeps untouched triangles as they are', () => {
    const ball = sphere([0, 0, 0], 1, 12);
    const kept = new Set(triangleKeys(run('subtract', [ball, box([0.6, -2, -2], [2, 2, 2])]).mesh));
    const clear = triangleKeys(ball).filter((key) => key.split(' ').every((corner) => Number.parseFloat(corner) < 0.6));
    expect(clear.length).toBeGreaterThan(400);
    expect(clear.filter((key) => !kept.has(key))).toEqual([]);
  });

  test('has no needless vertices, however long the chain', () => {
    let bar = cube;
    for (let step = 1; step <= 6; step++) bar = run('union', [bar, shifted(cube, [1.5 * step, 0, 0])]).mesh;
    expect([bar.triangles.length / 3, signedVolume(bar)]).toEqual([12, 44]);
    expect(run('subtract', [cube, shifted(cube, [1, 0.5, 1.25])]).mesh.positions.length / 3).toBe(14);
  });

  test('knows the operand of each face', () => {
    const { mesh, operands } = run('subtract', [cube, shifted(cube, [1, 1, 1])]);
    const inNotch = triangleKeys(mesh).map((key) => Number(!key.includes('0')));
    expect([...operands]).toEqual(inNotch);
  });

  test('can have polygons', () => {
    const { polygons } = run('union', [cube, shifted(cube, [1, 0, 0])], { polygons: true });
    expect([...polygons.starts]).toEqual([0, 4, 8, 12, 16, 20, 24]);
  });

  test.each([
    [[1, 1, 1], true],
    [[2, 1, 1], true],
    [[2, 2, 0], false],
    [[2, 2, 1], false],
    [[2, 2, 2], false],
  ])('with the cube moved by %j is manifold: %s', (shift, manifold) => {
    expect(run('union', [cube, shifted(cube, shift)]).report.manifold).toBe(manifold);
  });

  test('is not manifold where a tip touches a face, and still serves as an operand', () => {
    const { mesh, report } = run('union', [cube, tetrahedron([0, 0, 3], [0, 3, 3], [2, 0, 3], [0.5, 1, 2])]);
    expect(report).toMatchObject({ manifold: false, volume: 9 });
    expect(run('subtract', [mesh, cube]).report).toMatchObject({ manifold: true, volume: 1 });
  });
});
