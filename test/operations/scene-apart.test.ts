import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { union } from '../../src/operations/booleans';
import { cut } from '../../src/operations/cut';
import { runJob } from '../../src/operations/run-job';
import { ExactAnswers } from '../../src/operations/scene-exact';
import { Views } from '../../src/operations/scene-views';
import { SEAM, STARTS_FACE } from '../../src/operations/scene-volume-types';
import { areaOfFaces, pointAt } from '../support/drawn';
import { run } from '../support/run-in-process';
import { box, joined, sphere } from '../support/shapes';

const context = singleThreadContext();
const BY_CELL = { kind: 'cells', name: '', components: 1 };
const cube = box([-1, -1, -1], [1, 1, 1]);

function shown(mesh, options) {
  const job = { operation: 'cut', inputs: [{ name: 'solid', mesh }], options, draw: true };
  const { scene } = context.arena.scope(() => runJob(cut, job, context));
  const views = new Views(scene.interiors);
  const answers = new ExactAnswers(scene.exact, views);
  return {
    scene,
    view: (more) => views.viewOf({ ticket: 1, colouring: BY_CELL, slice: null, repaint: true, ...more }).layers[0],
    pick: (face) =>
      answers.answer({ kind: 'cell', layer: 1, sheet: { name: 'outside', view: 1 }, face, near: [0, 0, 0] }),
  };
}

/** The length of the edges that are drawn when seams are not. */
function outlineLength({ positions, triangles, edges }) {
  return triangles.reduce((sum, vertex, at) => {
    const bits = edges[Math.floor(at / 3)] >> (at % 3);
    const other = pointAt(positions, triangles[at % 3 === 2 ? at - 2 : at + 1]);
    return bits & 1 && !(bits & SEAM)
      ? sum + Math.hypot(...pointAt(positions, vertex).map((x, i) => x - other[i]))
      : sum;
  }, 0);
}

describe('cells apart', () => {
  const APART = { apart: 0, lacksApart: true };

  test('each has all its faces, its middle and one colour, which no neighbour has', () => {
    const { apart, outsidePaint, bared } = shown(cube, { cells: [4, 4, 4] }).view(APART);
    expect(areaOfFaces(apart)).toBe(64 * 6 * 0.25);
    expect(bared.triangles).toHaveLength(0);
    for (let triangle = 0, face = -1; triangle < apart.edges.length; triangle++) {
      if (apart.edges[triangle] & STARTS_FACE) face++;
      const middle = pointAt(apart.middles, apart.cells[face]);
      for (const vertex of pointAt(apart.triangles, triangle))
        expect(pointAt(apart.positions, vertex).map((x, i) => Math.abs(x - middle[i]))).toEqual([0.25, 0.25, 0.25]);
    }
    const colours = Array.from({ length: 64 }, (_, cell) => [
      ...new Set(outsidePaint.levels.filter((_, face) => apart.cells[face] === cell)),
    ]);
    for (let cell = 0; cell < 64; cell++) {
      expect(colours[cell]).toHaveLength(1);
      for (const step of [1, 4, 16])
        if (Math.floor(cell / step) % 4 < 3) expect(colours[cell + step]).not.toEqual(colours[cell]);
    }
  });

  test('their faces are sent once, and a cut bares none', () => {
    const { view } = shown(cube, { cells: [3, 1, 1] });
    view(APART);
    const again = view({ apart: 0, slice: { axis: 0, index: 1, keep: 0 } });
    expect([again.apart, again.bared.triangles.length, again.outsidePaint.levels.length > 14]).toEqual([
      undefined,
      0,
      true,
    ]);
  });

  test('a buried one can be picked, and tells its figures', () => {
    const { view, pick } = shown(box([0, 0, 0], [3, 6, 9]), { cells: [3, 3, 3] });
    const { title, rows } = pick(view(APART).apart.cells.indexOf(14));
    expect(title).toBe('Cell 14');
    expect(Object.fromEntries(rows.map(({ label, values }) => [label, values.join()]))).toMatchObject({
      'Parent box': '14 (i 2, j 1, k 1)',
      Volume: '6',
      Centroid: '2.5,3,4.5',
      'Open at y0, y1': '3,3',
      'Open at z0, z1': '2,2',
      'Wall vector': '6,0,0',
    });
  });

  test('a single cell has nothing to move away from', () => {
    expect(shown(cube, { cells: [1, 1, 1] }).scene.layers[1].middles).toBeUndefined();
    expect(shown(cube, { cells: [2, 1, 1] }).scene.layers[1].middles).toEqual([-0.5, 0, 0, 0.5, 0, 0]);
  });
});

test.each([
  ['first', [8, 1, 0]],
  ['last', [7, 1, 0]],
  ['none', [7, 1, 1]],
])('the cells of a union with the priority %s are sorted by their parents', (priority, counts) => {
  const { cells } = run('cut', [cube], { cells: [2, 2, 2] });
  const inputs = [
    { name: 'mesh', mesh: cells },
    { name: 'solid', mesh: box([0, 0, 0], [2, 2, 2]) },
  ];
  const job = { operation: 'union', inputs, options: { priority }, draw: true };
  const { interiors, volumes } = context.arena.scope(() => runJob(union, job, context)).scene;
  expect(interiors[0].cells.origins.map(({ members }) => members.length)).toEqual(counts);
  expect(volumes.sources[volumes.firstSource].kind).toBe('origins');
});

test('the halves of a ball are outlined along the cut alone, once from each side', () => {
  const { scene } = shown(sphere([0, 0, 0], 1, 24), { plane: [0.1, 0.2, 1, 0] });
  expect(outlineLength(scene.layers[1]) / (4 * Math.PI)).toBeCloseTo(1, 1);
});

test('the section of a concave cell, with holes or in parts, has the area and the outline of its squares', () => {
  const check = (squares: boolean[]) => {
    const has = (i, j) => i >= 0 && i < 5 && j >= 0 && j < 5 && squares[i + 5 * j];
    const places = squares.flatMap((isThere, n) => (isThere ? [[n % 5, Math.floor(n / 5)]] : []));
    const towers = places.map(([i, j]) => box([i, j, 0], [i + 1, j + 1, 1]));
    const { scene, view } = shown(joined(box([0, 0, -1], [5, 5, 0]), ...towers), { cells: [1, 1, 1] });
    const { unit } = scene.frame;
    const { faces } = view({ section: [0, 0, 1, -0.25] }).cap;
    expect(areaOfFaces(faces) * unit ** 2).toBeCloseTo(places.length, 4);
    const sides = places.flatMap(([i, j]) => [has(i - 1, j), has(i + 1, j), has(i, j - 1), has(i, j + 1)]);
    expect(outlineLength(faces) * unit).toBeCloseTo(sides.filter((isShared) => !isShared).length, 4);
  };
  const squares = fc.array(fc.boolean(), { minLength: 25, maxLength: 25 }).filter((list) => list.includes(true));
  fc.assert(fc.property(squares, check), { seed: 1, numRuns: 25 });
});
