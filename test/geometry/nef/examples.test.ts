import { expect, test } from 'vitest';
import { subdivided } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { exactOf, locatorOf, verticesOf } from '../../support/set-oracle';
import { box, joined, mapped, meshOf, scaled, shifted, sphere } from '../../support/shapes';

const cube = box([0, 0, 0], [1, 1, 1]);
const setOf = (expression, ...meshes) => run('set', meshes, { expression });
const countsOf = ({ report: { vertices, edges, facets, volumes } }) => [vertices, edges, facets, volumes].join('/');

test.each([
  ['a', [0, 0, 0], '8/12/6/2'],
  ['a & b', [1, 0, 0], '4/4/1/1'],
  ['a | b', [1, 0, 0], '8/12/6/2'],
  ['a & b', [1, 1, 0], '2/1/0/1'],
  ['a | b', [1, 1, 0], '14/23/12/3'],
  ['a & b', [1, 1, 1], '1/0/0/1'],
  ['a | b', [1, 1, 1], '15/24/12/3'],
  ['a & b', [2, 0, 0], '0/0/0/1'],
  ['a ^ b', [1, 0, 0], '12/20/11/3'],
  ['a ^ b', [0.5, 0.5, 0.5], '22/36/18/4'],
  ['!a', [0, 0, 0], '8/12/6/2'],
  ['boundary(a)', [0, 0, 0], '8/12/6/2'],
])('%s, with a cube and its copy moved by %j, has the counts %s', (expression, offset, counts) => {
  expect(countsOf(setOf(expression, cube, shifted(subdivided(cube), offset)))).toBe(counts);
});

test.each([
  ['halfspace(0,0,1,0)', '0/0/1/2'],
  ['halfspace(1,2,3,4) & halfspace(-1,-2,-3,-4)', '0/0/1/2'],
  ['halfspace(1,0,0,0) & halfspace(0,1,0,0)', '0/1/2/2'],
  ['halfspace(1,0,0,0) & halfspace(0,1,0,0) & halfspace(0,0,1,0)', '1/3/3/2'],
  ['halfspace(1,0,0,0) ^ halfspace(0,1,0,0) ^ halfspace(0,0,1,0)', '1/6/12/8'],
  ['boundary(halfspace(1,1,0,0)) & boundary(halfspace(0,1,1,5))', '0/1/0/1'],
  ['halfspace(1,0,0,0) | halfspace(-1,0,0,0)', '0/0/0/1'],
  ['halfspace(0,0,1,0) - halfspace(0,0,1,1)', '0/0/2/3'],
])('%s is unbounded, with the counts %s', (expression, counts) => {
  const result = setOf(expression);
  expect([countsOf(result), result.report.bounded]).toEqual([counts, false]);
});

test('six half-spaces make the very cube that a mesh does', () => {
  const sides = ['1,0,0,-1', '0,1,0,-1', '0,0,1,-1', '-1,0,0,0', '0,-1,0,0', '0,0,-1,0'];
  const { report } = setOf(sides.map((plane) => `halfspace(${plane})`).join(' & '));
  expect(report).toMatchObject({ bounded: true, volume: 1, hash: setOf('a', cube).report.hash });
});

test('planes that meet 1e200 away still meet', () => {
  const wedge = setOf('halfspace(0,0,1,0) - halfspace(1e-200,0,1,-1)');
  expect([countsOf(wedge), wedge.report.empty]).toEqual(['0/1/2/2', false]);
  expect(setOf('(halfspace(0,0,1,0) - halfspace(1e-200,0,1,-1)) & a', cube).report.empty).toBe(true);
  expect(() => setOf('halfspace(0,0,1,0) - halfspace(1e-200,0,1,-1e200)')).toThrow(/more than 1e300/);
});

test('a notched triangle, extruded, has area 2 and is open along the notch', () => {
  const triangle = 'halfspace(0,-1,0,0) & halfspace(-1,1,0,0) & halfspace(1,1,0,-3)';
  const notch = 'halfspace(-1,1,0,1) & halfspace(1,1,0,-2)';
  const { report, set } = setOf(`(${triangle} - ${notch}) & halfspace(0,0,1,-1) & halfspace(0,0,-1,0)`);
  expect(report).toMatchObject({
    volume: 2,
    closed: false,
    open: false,
    excluded: { facets: 2, edges: 7, vertices: 6 },
  });
  const marksAt = (points) => points.map((point) => locatorOf(set)(exactOf([...point, 0.5])).mark);
  expect(
    marksAt([
      [1, 0],
      [2, 0],
      [1.5, 0.5],
      [1.25, 0.25],
      [1.75, 0.25],
    ]),
  ).toEqual([0, 0, 0, 0, 0]);
  expect(
    marksAt([
      [0, 0],
      [0.5, 0],
      [2.5, 0],
      [1.5, 1.5],
    ]),
  ).toEqual([1, 1, 1, 1]);
});

test('a cube met with a copy turned by 0.01° has the corners that it has at 5°', () => {
  const centred = box([-1, -1, -1], [1, 1, 1]);
  const [wide, narrow] = [5, 0.01].map((angle) =>
    setOf(`a & rotate(rotate(rotate(a, 1,0,0,${angle}), 0,1,0,${angle}), 0,0,1,${angle})`, centred),
  );
  for (const { set, report } of [wide, narrow]) {
    const atCorner = verticesOf(set).filter((p) => p.every((x) => 10n * x > 8n * p[3]));
    expect(atCorner).toHaveLength(3);
    expect([report.facets, report.vertices - report.edges + report.facets]).toEqual([12, 2]);
  }
  expect(countsOf(narrow)).toBe(countsOf(wide));
  expect(8 - narrow.report.volume).toBeGreaterThan(1e-3);
});

test('a cutter as wide as a slot leaves a dangling sheet of places', () => {
  const [leftWall, rightWall, room] = [
    box([-9, 0, -9], [2, 9, 9]),
    box([2, 0, -9], [9, 9, 9]),
    box([0, -1, 0], [4, 3, 1]),
  ];
  const { report } = setOf('c - interior(a) - interior(b)', leftWall, rightWall, room);
  expect(report).toMatchObject({ volume: 4, sheets: 1, sheetArea: 3, closed: true });
});

test('a facet keeps its hole, and a volume its void', () => {
  const block = box([0, 0, 0], [3, 3, 3]);
  expect(countsOf(setOf('a | b', block, box([1, 1, 3], [2, 2, 4])))).toBe('16/24/11/2');
  expect(countsOf(setOf('a - b', block, box([1, 1, 1], [2, 2, 2])))).toBe('16/24/12/3');
  const pricked = setOf(
    'a - b',
    block,
    meshOf(
      [
        [1, 1, 1],
        [1, 1, 3],
      ],
      [],
    ),
  );
  expect([countsOf(pricked), pricked.report.excluded.vertices]).toEqual(['10/12/6/2', 2]);
});

test('each further sphere adds its own counts', () => {
  const ball = sphere([0, 0, 0], 1, 4);
  const one = setOf('a', ball).report;
  const five = setOf('a', joined(...[0, 3, 6, 9, 12].map((x) => shifted(ball, [0, 0, x])))).report;
  expect([five.vertices, five.volumes]).toEqual([5 * one.vertices, 6]);
});

test('two helicoids that share only their axis leave it out, with four facets at each of its edges', () => {
  const ways = [
    [8, 0],
    [7, 3],
    [5, 6],
    [2, 8],
    [-1, 8],
  ];
  const points = ways.flatMap(([x, y], z) => [-1, 0, 1].map((r) => [r * x, r * y, z]));
  const faces = [0, 3, 6, 9].flatMap((k) => [
    [k, k + 1, k + 4],
    [k, k + 4, k + 3],
    [k + 1, k + 2, k + 4],
    [k + 2, k + 5, k + 4],
  ]);
  const helicoid = meshOf(points, faces);
  const { report, set } = setOf(
    'a ^ b',
    helicoid,
    mapped(helicoid, (x, y, z) => [-y, x, z]),
  );
  expect(report).toMatchObject({ volumes: 1, volume: 0, excluded: { facets: 0, edges: 4, vertices: 5 } });
  const isOnAxis = (vertex) => set.points.positions[3 * vertex] === 0 && set.points.positions[3 * vertex + 1] === 0;
  expect(set.facets.tails.filter((tail, at) => isOnAxis(tail) && isOnAxis(set.facets.heads[at]))).toHaveLength(4 * 4);
});

test.each([2 ** -900, 2 ** 900])('the counts are the same at the scale %d', (scale) => {
  const meshes = [cube, shifted(cube, [0.5, 0.25, 0])].map((mesh) => scaled(mesh, scale));
  const expression = '(a ^ rotate(b, 1,2,3,10)) & halfspace(1,-1,0,0)';
  expect(countsOf(setOf(expression, ...meshes))).toBe(countsOf(setOf(expression, cube, shifted(cube, [0.5, 0.25, 0]))));
});
