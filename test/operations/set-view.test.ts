import { expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { findOperation } from '../../src/operations/list';
import { runJob } from '../../src/operations/run-job';
import { subdivided } from '../support/degenerate-cases';
import { areaOfFaces } from '../support/drawn';
import { run } from '../support/run-in-process';
import { box, meshOf, shifted } from '../support/shapes';

const cube = subdivided(box([0, 0, 0], [2, 2, 2]));

function sceneOf(operation, meshes, options = {}) {
  const inputs = meshes.map((mesh, i) => ({ name: `input ${i + 1}`, mesh }));
  return runJob(findOperation(operation), { operation, inputs, options, draw: true }, singleThreadContext()).scene;
}

/** A surface as its area and its number of edges; lines and points as their number. */
function summaryOf({ layers, frame }) {
  const sizeOf = (layer) => {
    if (layer.kind === 'surface') return [Math.round(areaOfFaces(layer) * frame.unit ** 2), layer.creases.length / 2];
    return layer.kind === 'lines' ? layer.segments.length / 2 : layer.positions.length / 3;
  };
  const shown = layers.filter(({ role, tone }) => role !== 'input' && tone !== 'inside');
  return Object.fromEntries(shown.map((layer) => [layer.name, sizeOf(layer)]));
}

const [EDGE, CORNER] = ['a & move(a,2,2,0)', 'a & move(a,2,2,2)'];
const STROKES_OF_ARROW = 5;

test.each([
  ['a', { 'Included boundary': [24, 12] }],
  ['a - a', { 'Included boundary': [0, 0] }],
  ['interior(a)', { 'Excluded boundary': [24, 12] }],
  ['a - move(a,1,0,0)', { 'Included boundary': [12, 8], 'Excluded boundary': [4, 4], 'Excluded edges': 4 }],
  [`interior(a) | ${EDGE}`, { 'Excluded boundary': [24, 11], 'Included edges': 1, 'Included vertices': 2 }],
  [`a - ${CORNER}`, { 'Included boundary': [24, 12], 'Excluded vertices': 1 }],
  [`${EDGE} | move(${CORNER},1,0,0)`, { Wires: 1, 'Lone points': 1 }],
  ['a & move(a,2,0,0)', { Sheets: [4, 4] }],
  ['!a', { 'Excluded boundary': [24, 12], 'Solid without end': [96, 12], 'Goes on for ever': 8 * STROKES_OF_ARROW }],
  ['boundary(halfspace(0,0,1,0))', { Sheets: [4, 0], 'Goes on for ever': 4 * STROKES_OF_ARROW }],
  [
    'halfspace(0,0,1,0)',
    { 'Included boundary': [4, 0], 'Solid without end': [12, 12], 'Goes on for ever': 8 * STROKES_OF_ARROW },
  ],
])('%s is drawn with its own edges, and so is the file of it', (expression, summary) => {
  expect(summaryOf(sceneOf('set', [cube], { expression }))).toEqual(summary);
  expect(summaryOf(sceneOf('view', [{ set: run('set', [cube], { expression }).set }]))).toEqual(summary);
});

test('a section fills each material, also where its boundary is excluded', () => {
  const { layers } = sceneOf('set', [cube], { expression: 'x: interior(a); y: move(a,2,0,0)' });
  const filled = layers.filter(({ role, shells }) => role === 'result' && shells.closed.includes(1));
  expect(filled).toMatchObject([{ tone: 'inside', classes: ['x', 'y'].map((name) => ({ name, closed: true })) }]);
});

test('each operand has a ghost, be it points, a saved set or unused', () => {
  const { set } = run('set', [cube]);
  const { layers } = sceneOf('set', [meshOf([[5, 5, 5]], []), { set }, cube], { expression: 'a | b' });
  expect(layers.filter(({ role, bounds }) => role === 'input' && bounds).map(({ kind }) => kind)).toEqual([
    'points',
    'surface',
    'surface',
  ]);
});

test('the table of pairs has overlaps first, and outlines where each pair meets', () => {
  const parts = [cube, shifted(cube, [2, 2, 2]), shifted(cube, [3, 3, 3])];
  const [{ rows }] = sceneOf('contact', parts).charts;
  expect(rows.map(({ cells }) => cells)).toEqual([
    ['input 2', 'input 3', 'overlapping', 'volume 1, length 6'],
    ['input 1', 'input 2', 'touching', '1 point'],
  ]);
  expect(rows[0].outline.every((x) => x >= 3 && x <= 4)).toBe(true);
  expect(rows[1].outline).toEqual([2, 2, 2, 2, 2, 2]);
});
