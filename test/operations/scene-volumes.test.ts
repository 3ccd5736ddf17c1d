import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CellBuilder } from '../../src/geometry/cells/cell-builder';
import { structuredCells } from '../../src/geometry/cells/structured';
import { sceneOf } from '../../src/operations/scene';
import { Views } from '../../src/operations/scene-views';
import { NO_LEVEL, STARTS_FACE, TOP_LEVEL } from '../../src/operations/scene-volume-types';

const PLAIN = { kind: 'plain', name: '', components: 1 };
const MIDDLE = TOP_LEVEL / 2;

const field = (name, values, components = 1) => ({ name, components, values: Float64Array.from(values) });
const group = (name, members) => ({ name, members: Uint32Array.from(members) });
const byField = (name, more = {}) => ({ kind: 'cellFields', name, components: 1, ...more });
const faceCount = ({ edges }) => edges.filter((bits) => bits & STARTS_FACE).length;
const distinct = (paint) => [...new Set(paint.levels)].sort((a, b) => a - b);

function block([nx, ny, nz], more = {}, place = (x) => x) {
  const positions = [];
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) for (let i = 0; i <= nx; i++) positions.push(place(i), j, k);
  }
  return { ...structuredCells(Float64Array.from(positions), [nx + 1, ny + 1, nz + 1]).cells, ...more };
}

function shown(...meshes) {
  const scene = sceneOf(meshes.map((cells, i) => ({ kind: 'volume', name: String(i), role: 'result', cells })));
  const views = new Views(scene.interiors);
  return { scene, view: (colouring, slice = null) => views.viewOf({ ticket: 0, colouring, slice, repaint: true }) };
}

/** The legend of a row of cells, and each cell's level as the cut shows it. */
function rowOf(values, components = 1, more = {}) {
  const cells = values.length / components;
  const { scene, view } = shown(block([cells, 1, 1], { cellFields: [field('f', values, components)] }));
  const { legend, layers } = view(byField('f', { components, ...more }));
  const levels = [];
  for (const [face, level] of layers[0].outsidePaint.levels.entries()) levels[scene.layers[0].spans[6 * face]] = level;
  return { ...legend, levels };
}

describe('colours', () => {
  test.each([
    [0, 1],
    [1e-30, 3e-30],
    [101324.999, 101325.001],
    [-1.5e308, 1.5e308],
    [0, 1e-323],
  ])('a field from %d to %d fills the scale', (low, high) => {
    const { ends, levels } = rowOf([high, low / 2 + high / 2, low]);
    expect(ends).toEqual([low, high]);
    expect(levels).toEqual([TOP_LEVEL, MIDDLE, 0]);
  });

  test('values that are not finite are marked and counted, and do not stretch the scale', () => {
    expect(rowOf([NaN, 2, Infinity, 4])).toMatchObject({
      ends: [2, 4],
      notFinite: 2,
      levels: [NO_LEVEL, 0, NO_LEVEL, TOP_LEVEL],
    });
    expect(rowOf([NaN])).toMatchObject({ ends: null, levels: [NO_LEVEL] });
    expect(rowOf([0, NaN, 0, 0, 0, 0], 3).levels).toEqual([NO_LEVEL, MIDDLE]);
  });

  test('a constant field takes the middle of the scale', () => {
    expect(rowOf([7, 7])).toMatchObject({ ends: [7, 7], levels: [MIDDLE, MIDDLE] });
  });

  test('a vector shows its magnitude, at any scale, or one component', () => {
    for (const unit of [2 ** -600, 1, 2 ** 600]) {
      const vectors = [3, -4, 0, 0, 0, 0].map((x) => x * unit);
      expect(rowOf(vectors, 3)).toMatchObject({ ends: [0, 5 * unit], levels: [TOP_LEVEL, 0] });
      expect(rowOf(vectors, 3, { component: 1 })).toMatchObject({ ends: [-4 * unit, 0], levels: [0, TOP_LEVEL] });
    }
  });

  test('values beyond a typed end take its colour', () => {
    expect(rowOf([0, 1, 1e9], 1, { high: 2 })).toMatchObject({ ends: [0, 2], levels: [0, MIDDLE, TOP_LEVEL] });
  });

  test('a point field is given at the points that are drawn', () => {
    const cells = block([2, 2, 2]);
    const heights = cells.positions.filter((_, i) => i % 3 === 2);
    const { scene, view } = shown({ ...cells, pointFields: [field('z', heights)] });
    const [layer] = view(byField('z', { kind: 'pointFields' }), { axis: 0, index: 0, keep: -1 }).layers;
    const expected = ({ positions }) => [...positions.filter((_, i) => i % 3 === 2)].map((z) => (z + 1) * MIDDLE);
    expect([...layer.outsidePaint.levels]).toEqual(expected(scene.layers[0]));
    expect([...layer.baredPaint.levels]).toEqual(expected(layer.bared));
  });

  test('meshes share the scale of a field, and one without it stays plain', () => {
    const withValues = (values) => block([2, 1, 1], { cellFields: [field('__proto__', values)] });
    const { scene, view } = shown(withValues([0, 1]), withValues([1, 2]), block([1, 1, 1]));
    expect(scene.volumes.sources).toEqual([byField('__proto__'), { ...PLAIN, kind: 'cells' }, PLAIN]);
    const { legend, layers } = view(byField('__proto__'));
    expect(legend.ends).toEqual([0, 2]);
    expect(layers.map(({ outsidePaint }) => outsidePaint && distinct(outsidePaint))).toEqual([
      [0, MIDDLE],
      [MIDDLE, TOP_LEVEL],
      null,
    ]);
  });

  test('the first picture is of the field that the layer names, or else of one that varies and is no numbering', () => {
    const cells = block([2, 1, 1], { cellFields: [field('cellID', [0, 1]), field('p', [5, 5]), field('T', [1, 2])] });
    const first = (more) => sceneOf([{ kind: 'volume', name: '', role: 'result', cells, ...more }]).volumes.firstSource;
    expect([first({}), first({ field: 'p' })]).toEqual([2, 1]);
  });

  test('the smaller of two groups shows, and a buried group can be shown alone', () => {
    const all = Array.from({ length: 27 }, (_, i) => i);
    const { view } = shown(block([3, 3, 3], { cellGroups: [group('core', [13]), group('all', all)] }));
    const groups = { ...PLAIN, kind: 'cellGroups' };
    const cut = view(groups, { axis: 2, index: 1, keep: -1 });
    expect(cut.legend.names).toEqual(['core', 'all']);
    expect([...cut.layers[0].baredPaint.levels].sort()).toEqual([0, 1, 1, 1, 1, 1, 1, 1, 1]);
    const [alone] = view({ ...groups, only: 'core' }).layers;
    expect([faceCount(alone.bared), distinct(alone.baredPaint), distinct(alone.outsidePaint)]).toEqual([
      6,
      [0],
      [NO_LEVEL],
    ]);
  });

  test('a group of faces between cells can be shown alone', () => {
    const cells = block([2, 1, 1]);
    const baffle = group('baffle', [cells.neighbour.findIndex((cell) => cell >= 0)]);
    const [layer] = shown({ ...cells, faceGroups: [baffle] }).view({
      ...PLAIN,
      kind: 'faceGroups',
      only: 'baffle',
    }).layers;
    expect([...layer.baredPaint.levels]).toEqual([0]);
  });
});

describe('the cut', () => {
  test('it bares one whole layer of cells on each side that it hides, in the colours of the cells that stay', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(sizes, fc.nat(2), fc.nat(), fc.constantFrom(-1, 0, 1), (counts, axis, pick, keep) => {
      const total = counts[0] * counts[1] * counts[2];
      const stride = [1, counts[0], counts[0] * counts[1]][axis];
      const layerOf = Array.from({ length: total }, (_, cell) => Math.floor(cell / stride) % counts[axis]);
      const { scene, view } = shown(block(counts, { cellFields: [field('f', layerOf)] }, (i) => 0.1 * 1.7 ** i));
      expect(scene.volumes.planes.map((planes) => planes.length)).toEqual(counts);
      const index = pick % counts[axis];
      const [{ bared, baredPaint }] = view(byField('f', { low: 0, high: TOP_LEVEL }), { axis, index, keep }).layers;
      const sides = Number(keep >= 0 && index > 0) + Number(keep <= 0 && index < counts[axis] - 1);
      expect(faceCount(bared)).toBe((sides * total) / counts[axis]);
      expect(distinct(baredPaint)).toEqual(sides > 0 ? [index] : []);
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  test('a graded mesh of very many layers can be cut in its fine part and in its coarse part', () => {
    const [planes] = shown(block([3000, 1, 1], {}, (i) => 1.003 ** i)).scene.volumes.planes;
    expect(planes.length).toBeLessThanOrEqual(255);
    expect(planes.filter((x) => x < -0.98).length).toBeGreaterThan(50);
    expect(planes.filter((x) => x > 0).length).toBeGreaterThan(50);
  });

  test('the page gets the outside only', () => {
    const [layer] = shown(block([10, 10, 10])).scene.layers;
    expect([faceCount(layer), layer.positions.length / 3]).toEqual([600, 11 ** 3 - 9 ** 3]);
    for (const array of [layer.positions, layer.triangles, layer.edges, layer.spans, layer.creases]) {
      expect(array.buffer.byteLength).toBe(array.byteLength);
    }
  });
});

test('a concave face is outlined without diagonals, and covered exactly', () => {
  const outline = [2, 0, 2, 1, 1, 1, 1, 2, 0, 2, 0, 0];
  const corners = [0, 1, 2, 3, 4, 5];
  const positions = [0, 1].flatMap((z) => corners.flatMap((i) => [outline[2 * i], outline[2 * i + 1], z]));
  const builder = new CellBuilder(Float64Array.from(positions));
  const walls = corners.flatMap((i) => [4, i, (i + 1) % 6, 6 + ((i + 1) % 6), 6 + i]);
  builder.addPolyhedron([8, 6, ...corners, 6, ...corners.map((i) => 6 + i), ...walls]);
  const [{ positions: drawn, triangles, edges }] = shown(builder.finish().cells).scene.layers;
  let [length, area] = [0, 0];
  for (const [triangle, bits] of edges.entries()) {
    const at = (i) => [...drawn.subarray(3 * triangles[3 * triangle + (i % 3)])].slice(0, 3);
    const sides = [0, 1, 2].map((i) => Math.hypot(...at(i).map((x, axis) => x - at(i + 1)[axis])));
    length += sides.reduce((sum, side, i) => sum + (bits & (1 << i) ? side : 0), 0);
    const half = (sides[0] + sides[1] + sides[2]) / 2;
    area += Math.sqrt(sides.reduce((product, side) => product * (half - side), half));
  }
  expect(length).toBe(2 * (8 + 8 + 6));
  expect(area).toBeCloseTo(3 + 3 + 8, 10);
});

test('a mesh without cells has nothing to draw', () => {
  const { scene, view } = shown(new CellBuilder(new Float64Array(0)).finish().cells);
  expect(scene).toMatchObject({ focus: null, layers: [{ bounds: null }] });
  expect(faceCount(view(PLAIN).layers[0].bared)).toBe(0);
});
