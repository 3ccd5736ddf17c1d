import { expect, test } from 'vitest';
import { readMesh, writeSurface } from '../../src/formats';
import { runCommand } from '../support/command';
import { randomSource, subdivided } from '../support/degenerate-cases';
import { run, runAndSave } from '../support/run-in-process';
import { BOUNDED_KINDS, operandsOf } from '../support/set-oracle';
import { box, joined, meshOf, shifted, tetrahedron } from '../support/shapes';

const cube = box([0, 0, 0], [2, 2, 2]);
const moved = (...offset) => shifted(subdivided(cube), offset);
const figuresOf = ({ relation, area, length, points, overlapVolume }) => [
  relation,
  area,
  length,
  points,
  overlapVolume,
];

test.each([
  ['a gap of one unit in the last place', box([2 + 2 ** -51, 0, 0], [3, 1, 1]), ['apart', 0, 0, 0, 0]],
  ['a part of a face', moved(2, 1, 0.5), ['touching', 1.5, 0, 0, 0]],
  ['a part of an edge', moved(2, 2, 0.5), ['touching', 0, 1.5, 0, 0]],
  ['a corner', moved(2, 2, 2), ['touching', 0, 0, 1, 0]],
  ['a tip on a diagonal', tetrahedron([1, 1, 2], [0, 0, 3], [2, 0, 3], [0, 2, 3]), ['touching', 0, 0, 1, 0]],
  ['crossed edges', tetrahedron([1, 1, 3], [1, 3, 1], [0, 4, 4], [2, 4, 4]), ['touching', 0, 0, 1, 0]],
  ['all three at once', joined(moved(2, 1, 1), moved(-2, -2, 1), moved(-2, 2, -2)), ['touching', 1, 1, 1, 0]],
  ['a copy', moved(0, 0, 0), ['equal', 24, 0, 0, 8]],
  ['a larger box', box([0, -1, -1], [3, 3, 3]), ['inside', 4, 0, 0, 8]],
  ['a smaller box', box([0.5, 0.5, 0.5], [1, 1, 1]), ['contains', 0, 0, 0, 0.125]],
  ['a shifted copy', moved(1, 1, 1), ['overlapping', 0, 6, 0, 1]],
  [
    'a sheet on a face',
    meshOf(
      [
        [0, 0, 2],
        [1, 0, 2],
        [0, 1, 2],
      ],
      [[0, 1, 2]],
    ),
    ['touching', 0.5, 0, 0, 0],
  ],
  ['nothing', meshOf([], []), ['apart', 0, 0, 0, 0]],
])('a cube and %s', (_, other, figures) => {
  expect(figuresOf(run('contact', [cube, other]).report)).toEqual(figures);
});

test('each pair among many parts has the figures of the set where its surfaces meet', () => {
  for (let seed = 0; seed < 12; seed++) {
    const meshes = operandsOf(randomSource(seed), 4, BOUNDED_KINDS).map(({ mesh }) => mesh);
    const { pairs } = run('contact', meshes).report;
    for (const [first, second] of [
      [0, 1],
      [0, 3],
      [1, 2],
      [2, 3],
    ]) {
      const setOf = (expression) => run('set', [meshes[first], meshes[second]], { expression }).report;
      const pair = pairs.find((candidate) => candidate.first === first && candidate.second === second);
      const common = setOf('a & b');
      expect(pair === undefined).toBe(common.empty);
      if (!pair) continue;
      const { sheetArea, wireLength, lonePoints } = setOf('boundary(a) & boundary(b)');
      const expected = [sheetArea, wireLength, lonePoints, common.volume].map((x) => expect.closeTo(x, 13));
      expect(figuresOf(pair).slice(1)).toEqual(expected);
      expect(pair.relation === 'touching').toBe(
        setOf('interior(a) & b | interior(b) & a').empty && !setOf('a == b').holds,
      );
    }
  }
});

test('one file is compared part by part', () => {
  const parts = ['left', 'middle', 'right'].map((name, k) => ({ name, firstTriangle: 12 * k, triangleCount: 12 }));
  const { report } = run('contact', [{ ...joined(...[0, 2, 3].map((x) => shifted(cube, [x, 0, 0]))), parts }]);
  expect(report).toMatchObject({ relation: 'overlapping', parts: ['left', 'middle', 'right'], area: 12 });
  expect(report.pairs.map(({ first, second, relation }) => [first, second, relation])).toEqual([
    [0, 1, 'touching'],
    [1, 2, 'overlapping'],
  ]);
  expect(() => run('contact', [cube])).toThrow(/no two named parts/);
});

test('parts that are turned together still touch', () => {
  const turn = '@rotate=1,2,3,40@move=0.1,0.2,0.3';
  const { stdout } = runCommand(
    '.',
    'contact',
    `box:0,0,0,1,1,1${turn}`,
    `box:0,0,0,1,1,1@move=1,0.5,0${turn}`,
    '--json',
  );
  expect(figuresOf(JSON.parse(stdout))).toEqual(['touching', expect.closeTo(0.5, 14), 0, 0, 0]);
});

const partAt = (name, firstTriangle, triangleCount = 12) => ({ name, firstTriangle, triangleCount });
const row = joined(...[0, 2, 3].map((x) => shifted(cube, [x, 0, 0])));

test.each(['obj', '3mf', 'glb'])('copies of one name in a %s file are compared with each other', (extension) => {
  const name = `row.${extension}`;
  const parts = [partAt('bolt', 0), partAt('plate', 12), partAt('bolt', 24)];
  const { mesh, parts: read } = readMesh(Buffer.concat(writeSurface(name, row, { parts })), name);
  const { report } = run('contact', [{ ...mesh, parts: read }]);
  expect(report.pairs.map(({ first, second }) => [report.parts[first], report.parts[second]].sort())).toEqual([
    ['bolt #1', 'plate'],
    ['bolt #2', 'plate'],
  ]);
});

test('a group that is taken up again is one part, and faces without a name are not left out', () => {
  const parts = [partAt('left', 0, 6), partAt('left', 6, 6), partAt('middle', 12)];
  expect(run('contact', [{ ...row, parts }]).report).toMatchObject({
    parts: ['left', 'middle', '(no name)'],
    overlapVolume: 4,
  });
});

test('saved sets touch in their exact coordinates, with their wires and points', () => {
  const turned = (expression) => ({ set: run('set', [cube], { expression: `rotate(${expression},1,2,3,40)` }).set });
  const loose = 'move(a,2,1,1) | a & move(a,-2,-2,0) | a & move(a,-2,2,2)';
  const { report } = run('contact', [turned('a'), turned(loose)]);
  expect(figuresOf(report)).toEqual(['touching', expect.closeTo(1, 14), expect.closeTo(2, 14), 1, 0]);
  expect(() => run('contact', [cube, turned('!a')])).toThrow(/input 2: The set goes on without end/);
});

test('in the table of pairs, names stay text', () => {
  const parts = [partAt('=1+1', 0), partAt('a, "b"', 12), partAt('é', 24)];
  expect(Buffer.from(runAndSave('contact', [{ ...row, parts }], {}, 'pairs.csv').bytes).toString()).toBe(
    `first,second,relation,area,length,points,overlap_volume
'=1+1,"a, ""b""",touching,4,0,0,0
"a, ""b""",é,overlapping,8,0,0,4
`,
  );
});
