import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { findOperation } from '../../src/operations/list';
import { runJob } from '../../src/operations/run-job';
import { meetingOf, pointOf } from '../geometry/curves/oracle';
import { latticeSurface, polygon, revolved, sheet } from '../geometry/curves/surfaces';
import { randomSource, subdivided, turned } from '../support/degenerate-cases';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, scaled, shifted, sphere, tetrahedron } from '../support/shapes';

const cube = box([0, 0, 0], [2, 2, 2]);
const wall = (x0, y0, x1, y1) => polygon([x0, y0, -1], [x1, y1, -1], [x1, y1, 1], [x0, y0, 1]);
const shapeOf = ({ positions, curves, points }) => ({
  curves: curves.map(({ vertices, closed, length }) => [
    closed,
    length,
    Array.from(vertices, (v) => pointOf(positions, v)),
  ]),
  points: Array.from(points, (v) => pointOf(positions, v)),
});

// biome-ignore format: one case a line
test.each([
  ['cubes apart', [cube, shifted(cube, [3, 0, 0])], {}],
  ['crossing cubes', [cube, shifted(cube, [1, 1, 1])], { loops: 1, length: 6, segments: 6 }],
  ['equal cubes', [cube, cube], {}],
  ['cubes that share a face', [cube, shifted(cube, [2, 0, 0])], { loops: 1, length: 8, segments: 4 }],
  ['cubes that share part of a face', [cube, shifted(cube, [2, 1, 1])], { loops: 1, length: 4, segments: 4 }],
  ['cubes that share a band', [cube, shifted(cube, [1, 0, 0])], { loops: 2, length: 16, segments: 8 }],
  ['cubes that share an edge', [cube, shifted(cube, [2, 2, 0])], { chains: 1, length: 2, segments: 1 }],
  ['cubes that share a corner', [cube, shifted(cube, [2, 2, 2])], { points: 1 }],
  ['a tip on a face', [cube, tetrahedron([0, 0, 3], [2, 0, 3], [0, 2, 3], [1, 1, 2])], { points: 1 }],
  ['equal sheets', [sheet(0, 0, 1, 1), sheet(0, 0, 1, 1)], { loops: 1, length: 4, segments: 4 }],
  ['a two-sided sheet', [joined(sheet(0, 0, 4, 4), insideOut(sheet(0, 0, 4, 4))), wall(1, 1, 1, 9)], { chains: 1, length: 3, segments: 1 }],
  ['a branching wall', [sheet(-5, -5, 5, 5), joined(wall(-1, 0, 1, 0), wall(0, 0, 0, 1))], { chains: 3, length: 3, segments: 3, branchPoints: 1 }],
  ['areas that share a corner', [sheet(-5, -5, 5, 5), joined(sheet(0, 0, 1, 1), sheet(1, 1, 2, 2))], { loops: 2, length: 8, segments: 8, branchPoints: 1 }],
  ['three sheets through a line', [sheet(-5, 0, 5, 1), wall(0, 0, 0, 1), polygon([-1, 0, -1], [1, 0, 1], [1, 1, 1], [-1, 1, -1])], { chains: 1, length: 1, segments: 1 }],
  ['an empty input', [cube, joined()], {}],
])('%s', (_, meshes, expected) => {
  const nothing = { loops: 0, chains: 0, length: 0, segments: 0, points: 0, branchPoints: 0, warnings: [] };
  expect(run('curves', meshes).report).toMatchObject({ ...nothing, ...expected });
});

test('lattice surfaces agree with all pairs of triangles, however they are triangulated and ordered', () => {
  for (let seed = 0; seed < Number(process.env.CASES ?? 150); seed++) {
    const random = randomSource(seed);
    const size = 1 + random.below(3);
    const [a, b] = [latticeSurface(random, size), latticeSurface(random, size)];
    const result = run('curves', [a, b]);
    const expected = meetingOf(a, b);
    expect(result.report.length, `seed ${seed}`).toBeCloseTo(expected.length, 9);
    expect(result.report.points, `seed ${seed}`).toBe(expected.points);
    expect(shapeOf(run('curves', [insideOut(b), subdivided(a)])), `seed ${seed}`).toEqual(shapeOf(result));
  }
}, 600_000);

test.each([1e-100, 1e100])('at the scale %d', (scale) => {
  const { report } = run(
    'curves',
    [cube, shifted(cube, [1, 1, 1])].map((mesh) => scaled(mesh, scale)),
  );
  expect(report.length / scale).toBeCloseTo(6, 13);
});

test('faces that are flush only up to rounding get a warning', () => {
  expect(run('curves', [cube, shifted(cube, [2 + 2 ** -50, 1, 1])]).codes).toEqual(['nearly-flush']);
});

describe('the cases of Lo and Wang', () => {
  test('two unit spheres meet in one loop, whose length tends to π√3', () => {
    const errors = [8, 16, 32].map((rings) => {
      const { report } = run('curves', [sphere([0, 0, 0], 1, rings), sphere([0.6, 0.48, 0.64], 1, rings)]);
      expect(report).toMatchObject({ loops: 1, chains: 0 });
      return Math.abs(report.length - Math.PI * Math.sqrt(3));
    });
    expect(errors[1]).toBeLessThan(errors[0] / 2);
    expect(errors[2]).toBeLessThan(errors[1] / 2);
  });

  test('three spheres meet in three loops, which cross at two points', () => {
    const balls = [sphere([0, 0, 0], 1, 7), sphere([1, 0.1, 0.2], 1.1, 8), sphere([0.4, 0.9, 0.1], 0.9, 9)];
    const { report, curves } = run('curves', balls);
    expect(report).toMatchObject({ loops: 3, chains: 0, branchPoints: 2 });
    for (const { operands, length } of curves)
      expect(length).toBeCloseTo(meetingOf(...operands.map((k) => balls[k])).length, 9);
  });

  test('a hundred random spheres meet in loops only, the same as pair by pair', () => {
    const { real } = randomSource(1);
    const centres = Array.from({ length: 100 }, () => [9 * real(), 9 * real(), 9 * real()]);
    const balls = centres.map((centre) => turned(sphere(centre, 1, 7), [real(), real(), real()], 3 * real(), centre));
    const isNear = (i, j) => Math.hypot(...centres[i].map((x, k) => x - centres[j][k])) < 2;
    const pairs = balls.flatMap((a, i) =>
      balls.flatMap((b, j) => (j < i && isNear(i, j) ? run('curves', [a, b]).report : [])),
    );
    const { report } = run('curves', balls);
    expect(report).toMatchObject({ chains: 0, loops: pairs.reduce((sum, pair) => sum + pair.loops, 0) });
    expect(report.length).toBeCloseTo(
      pairs.reduce((sum, pair) => sum + pair.length, 0),
      9,
    );
    expect(report.loops).toBeGreaterThan(100);
  }, 60_000);

  test('a cup on a plate with a smaller hole gives two loops: its wall, and the rim of the hole', () => {
    const { curves } = run('curves', [
      revolved(
        [
          [0, 0],
          [2, 0],
          [2, 3],
        ],
        24,
      ),
      revolved(
        [
          [1, 0],
          [5, 0],
        ],
        10,
      ),
    ]);
    expect(curves.map(({ closed, vertices }) => [closed, vertices.length])).toEqual([
      [true, 24],
      [true, 10],
    ]);
    expect(curves[0].length).toBeCloseTo(96 * Math.sin(Math.PI / 24), 13);
    expect(curves[1].length).toBeCloseTo(20 * Math.sin(Math.PI / 10), 13);
  });

  test('a sheet across the rim of a hemisphere gives a chain from rim to rim', () => {
    const dome = revolved(
      Array.from({ length: 9 }, (_, i) => [Math.sin(((8 - i) * Math.PI) / 16), Math.sin((i * Math.PI) / 16)]),
      20,
    );
    const { curves, positions } = run('curves', [dome, scaled(wall(0.1, -1, 0.2, 1), 2)]);
    expect(curves.map(({ closed }) => closed)).toEqual([false]);
    expect([0, -1].map((end) => positions[3 * curves[0].vertices.at(end) + 2])).toEqual([0, 0]);
  });
});

describe('saving', () => {
  const meshes = [
    sheet(0, 0, 4, 4),
    joined(sheet(3, 3, 5, 5), wall(1, 1, 2, 1), polygon([1, 2, 0], [1, 2, 1], [2, 2, 1])),
  ];
  const job = (name, options) => {
    const inputs = meshes.map((mesh) => ({ name: 'input', mesh }));
    return runJob(findOperation('curves'), { inputs, options, save: { name }, draw: true }, singleThreadContext());
  };

  test('curves are OBJ lines and points', () => {
    const { file, scene } = job('a.obj', {});
    expect(Buffer.concat(file).toString().split('\n').slice(1).join(';')).toBe(
      'v 1 1 0;v 2 1 0;v 3 3 0;v 3 4 0;v 4 4 0;v 4 3 0;v 1 2 0;l 1 2;l 3 4 5 6 3;p 7;',
    );
    expect(scene.layers.slice(2).map(({ name }) => name)).toEqual(['Loops', 'Chains', 'Touching points']);
  });

  test('only an imprint can be saved as a surface', () => {
    expect(() => job('a.stl', {})).toThrow('Lines cannot be saved as "a.stl"');
    const { file, report } = job('a.stl', { imprint: true });
    expect(Buffer.concat(file).length).toBe(84 + 50 * report.triangles);
  });
});
