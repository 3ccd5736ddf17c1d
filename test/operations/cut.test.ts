import { describe, expect, test } from 'vitest';
import { programOf } from '../../src/cli/program';
import { checkFacesFit } from '../../src/geometry/cut/cut-size';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { UsageError } from '../../src/geometry/runtime/problems';
import { commandLineOf } from '../../src/jobs/command-line';
import { checkJobFile } from '../../src/jobs/job-file';
import { jobFileText } from '../../src/jobs/job-text';
import { findOperation } from '../../src/operations/list';
import { Memory, REUSING } from '../../src/operations/memory';
import { runJob } from '../../src/operations/run-job';
import { torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, joined, scaled, shifted, sphere, tetrahedron } from '../support/shapes';

const cube = box([0, 0, 0], [1, 1, 1]);
const ball = sphere([0.1, 0.2, 0.3], 1, 6);
const PLANES = [
  [1, 0, 0, -0.25],
  [-1, -1, 0, 1],
];

describe('--plane', () => {
  async function parse(line) {
    const calls = [];
    await programOf([findOperation('cut')], '1', async (call) => calls.push(call)).parseAsync(line.split(' '), {
      from: 'user',
    });
    return calls[0].options;
  }

  test.each([[PLANES], [PLANES.flat()], [Float64Array.from(PLANES.flat())], ['1,0,0,-0.25; -1 -1 0 1']])(
    'may be %j',
    (plane) => {
      const { volume, report } = run('cut', [cube], { plane });
      expect([...volume].sort()).toEqual([1 / 32, 7 / 32, 9 / 32, 15 / 32]);
      expect(report).toMatchObject({ planes: 2, boxes: [1, 1, 1], bounds: [0, 0, 0, 1, 1, 1], warnings: [] });
    },
  );

  test('comes back from a command line and from a job file', async () => {
    const step = { operation: 'cut', inputs: [{ file: 'a.stl' }], options: { plane: PLANES } };
    const line = commandLineOf(step, 'posix');
    expect(line).toBe('exact-mesh cut a.stl --plane 1,0,0,-0.25 --plane -1,-1,0,1');
    expect((await parse(line.slice('exact-mesh '.length))).plane).toEqual(PLANES.flat());
    expect(checkJobFile(jobFileText([step]))).toMatchObject({
      problems: [],
      job: { steps: [{ options: step.options }] },
    });
  });

  test.each([
    [[1e-300, 1e-300, 0, 1e300], [1]],
    [
      [5e-324, -5e-324, 0, 0],
      [0.5, 0.5],
    ],
    [
      [1.7e308, 1.7e308, 0, -1.7e308],
      [0.5, 0.5],
    ],
  ])('may have the extreme numbers %j', (plane, volumes) => {
    const { volume, report } = run('cut', [cube], { plane });
    expect([...volume]).toEqual(volumes);
    expect(run('cut', [cube], { plane, cells: [4, 4, 1] }).report.cells).toBe(report.planes ? 20 : 16);
  });

  test('is counted flag by flag', async () => {
    await expect(parse('cut a --plane 1,0,0 --plane 1,0,1,0,2')).rejects.toThrow('4 numbers (A,B,C,D), not 1,0,0.');
  });

  test.each([[[0, 0, 0, 1]], [[1, 0, 0]], [[[1, 0, 0, 0], [1]]], [[1, 0, 0, Number.NaN]], ['1,0,0,1e999'], [7], ['x']])(
    'may not be %j',
    (plane) => expect(() => run('cut', [cube], { plane })).toThrow(UsageError),
  );
});

describe('the grid', () => {
  test('has eight boxes along the longest side by default, and one on an axis that listed planes leave out', () => {
    const slab = box([0, 0, 0], [4, 2, 1]);
    expect(run('cut', [slab]).report).toMatchObject({ boxes: [8, 4, 2], cells: 64, cutCells: 0, wallArea: 28 });
    expect([...run('cut', [slab], { xPlanes: [0, 1, 4] }).volume]).toEqual([2, 6]);
  });

  test.each([
    ['a torus', torus(2, 0.7, 12), { cells: [7, 6, 3] }],
    ['a ball that sticks out', ball, { bounds: [-0.5, -2, 0, 2, 2, 1], spacing: 0.25 }],
    ['a graded grid', ball, { cells: [4, 5, 6], grading: [3, 1, 0.5] }],
    ['a far ball', shifted(ball, [2 ** 30, 0, -1e6]), { cells: [4, 4, 4] }],
  ])('gives the volumes and counts of fractions, for %s', (_, mesh, options) => {
    const { box: boxes, alpha, cut, report } = run('cut', [mesh], options);
    const fractions = run('fractions', [mesh], options);
    const sums = new Float64Array(fractions.alpha.length);
    for (const [cell, index] of boxes.entries()) sums[index] += alpha[cell];
    expect(Math.max(...sums.map((sum, index) => Math.abs(sum - fractions.alpha[index])))).toBeLessThan(1e-13);
    expect(report.wholeCells).toBe(fractions.report.fullCells);
    expect(new Set(boxes.filter((_, cell) => cut[cell])).size).toBe(fractions.report.cutCells);
    expect(report.residual).toBeLessThan(1e-14);
  });

  test.each([1e-200, 1e200])('cuts a solid of size %d as one of size 1', (size) => {
    const counts = ({ report }) => [report.cells, report.faces, report.cutCells];
    const options = { cells: [3, 3, 3], keep: 'both' };
    const far = run('cut', [scaled(ball, 2 ** Math.round(Math.log2(size)))], options);
    expect(counts(far)).toEqual(counts(run('cut', [ball], options)));
    expect(far.report.volume).toBeNull();
    expect(() => run('cut', [scaled(ball, size)], { mergeBelow: 0.1 })).toThrow('@scale');
  });

  test.each([
    [7e307, undefined, 'no room'],
    [1, 8e307, 'no room'],
    [1e-200, 1, 'orders of magnitude'],
    [1e200, 1e-200, 'orders of magnitude'],
  ])('is refused for a solid of size %d in bounds of size %s', (size, reach, words) => {
    const bounds = reach && [0, 0, 0, reach, reach, reach];
    expect(() => run('cut', [scaled(ball, size)], { cells: [2, 2, 2], bounds })).toThrow(words);
  });

  test('is all outside an empty solid', () => {
    const options = { keep: 'outside', bounds: [0, 0, 0, 6, 6, 6], cells: [3, 1, 1], plane: [0, 1, -1, 0] };
    expect([...run('cut', [joined()], options).volume]).toEqual(Array(6).fill(36));
  });

  test('is refused if it would not fit in memory', () => {
    expect(() => run('cut', [ball], { cells: [1000, 1000, 1000] })).toThrow(/1000 × 1000 × 1000 boxes needs about/);
    expect(() => run('cut', [ball], { cells: [3000, 3000, 1] })).toThrow('the limit is 10 GB');
    expect(() => checkFacesFit(3e7, 1e7, 400)).toThrow('fewer planes');
  });
});

describe('the result', () => {
  test('has the figures and the neighbours of each cell', () => {
    const wedge = tetrahedron([0, 0, 0], [2, 0, 0], [0, 2, 0], [0, 0, 2]);
    const result = run('cut', [wedge], { cells: [2, 1, 1] });
    const near = (values) => values.map((value) => expect.closeTo(value, 14));
    expect([...result.volume]).toEqual(near([7 / 6, 1 / 6]));
    expect([...result.centroid.subarray(3)]).toEqual(near([1.25, 0.25, 0.25]));
    expect(result.openSides.flatMap((areas) => [...areas])).toEqual([0, 0.5, 0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    expect([...result.wallVector]).toEqual(near([-0.5, 0, 0, 0.5, 0, 0]));
    expect([[...result.adjacency.starts], [...result.adjacency.cells]]).toEqual([
      [0, 1, 2],
      [1, 0],
    ]);
    expect(result.report).toMatchObject({ faces: 8, innerFaces: 1, points: 7, smallestCell: { cell: 1 } });
  });

  test('lists a neighbour once, however many faces it shares', () => {
    expect([...run('cut', [torus(2, 0.5, 8)], { plane: [1, 0, 0, 0] }).adjacency.cells]).toEqual([1, 0]);
  });

  test('names its patches after the sides, the files and their parts', () => {
    const namesOf = (...inputs) => {
      const job = { operation: 'cut', inputs, options: { keep: 'outside', bounds: [-9, -9, 0.5, 9, 9, 9] } };
      const { patches } = runJob(findOperation('cut'), job, singleThreadContext()).report;
      return patches.map(({ name, type }) => (type === 'wall' ? name : `(${name})`)).join(' ');
    };
    const parts = ['hull.v2', 'xmin', 'hull.v2'].map((name, i) => ({ name, firstTriangle: 4 * i, triangleCount: 4 }));
    const [plain, parted] = [
      { name: 'my boat.stl', mesh: shifted(cube, [2, 2, 2]) },
      { name: 'b.obj', mesh: { ...cube, parts } },
    ];
    const sides = '(xmin) (xmax) (ymin) (ymax) (zmin) (zmax)';
    expect(namesOf(plain)).toBe(`${sides} my_boat`);
    expect(namesOf(parted)).toBe(`${sides} hull_v2 xmin_2`);
    expect(namesOf(plain, parted)).toBe(`${sides} my_boat b_hull_v2 b_xmin`);
  });

  test('is the same when the solid is remembered from a drawn cut', () => {
    const context = { ...singleThreadContext(), memory: new Memory() };
    const inputs = [cube, ball].map((mesh, i) => ({ name: `${i}`, mesh }));
    const cut = (options) => {
      const job = { operation: 'cut', inputs, options, draw: true, data: true, statistics: true };
      return context.arena.scope(() => runJob(findOperation('cut'), job, context));
    };
    cut({ cells: [3, 3, 3] });
    const { report, data } = cut({ plane: PLANES });
    expect(report.stages).toHaveProperty([REUSING]);
    expect(data.volume).toEqual(run('cut', [cube, ball], { plane: PLANES }).volume);
  });
});

describe('what needs a second look', () => {
  test.each([
    ['plane-misses', [ball], { plane: [1, 1, 1, -3] }, 'plane 1 (1,1,1,-3)'],
    ['plane-misses', [cube], { plane: [1, 0, 0, -0.5, 1, 0, 0, -1] }, 'plane 2 (1,0,0,-1)'],
    ['plane-repeated', [cube], { cells: [2, 1, 1], plane: [-2, 0, 0, 1] }, 'plane 1'],
    ['nothing-kept', [cube], { keep: 'outside' }, 'wider --bounds'],
    ['nothing-kept', [cube], { bounds: [5, 5, 5, 6, 6, 6] }, 'miss the solid'],
    ['nothing-kept', [joined()], {}, 'empty'],
    ['grid-misses-solid', [cube], { bounds: [5, 5, 5, 6, 6, 6], keep: 'outside' }, 'no cell has a wall'],
    ['solid-outside-grid', [cube], { bounds: [0, 0, 0, 1, 1, 0.25] }, '75 %'],
    ['small-cells-left', [cube, box([3, 3, 3], [3.1, 3.1, 3.1])], { mergeBelow: 0.5 }, '1 cell under 0.5'],
  ])('%s, case %#', (code, meshes, options, words) => {
    expect(run('cut', meshes, options).report.warnings).toContainEqual({
      code,
      message: expect.stringContaining(words),
    });
  });

  test('an open surface is refused with its place, unless its holes may be closed', () => {
    const open = { ...cube, triangles: cube.triangles.slice(3) };
    expect(() => run('cut', [open])).toThrow(/input 1, near \(.*--close-holes/);
    expect(run('cut', [open], { closeHoles: true }).report).toMatchObject({ cells: 512, volume: 1 });
  });
});
