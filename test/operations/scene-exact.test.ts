import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { structuredCells } from '../../src/geometry/cells/structured';
import { sceneOf } from '../../src/operations/scene';
import { ExactAnswers } from '../../src/operations/scene-exact';
import { Views } from '../../src/operations/scene-views';
import { STARTS_FACE, TOP_LEVEL } from '../../src/operations/scene-volume-types';
import { areaOfFaces, pointAt } from '../support/drawn';
import { box, shifted } from '../support/shapes';

const PLAIN = { kind: 'plain', name: '', components: 1 };
const cube = box([0, 0, 0], [1, 1, 1]);
const surface = (mesh, more = {}) => ({ kind: 'surface', name: 'mesh', role: 'result', mesh, ...more });

function together(...meshes) {
  const [positions, triangles] = [[], []];
  for (const mesh of meshes) {
    triangles.push(...mesh.triangles.map((vertex) => vertex + positions.length / 3));
    positions.push(...mesh.positions);
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

function shown(...layers) {
  const scene = sceneOf(layers);
  const views = new Views(scene.interiors ?? []);
  const answers = new ExactAnswers(scene.exact, views);
  return {
    scene,
    view: (more) => views.viewOf({ ticket: 1, colouring: PLAIN, slice: null, repaint: true, ...more }),
    ask: (kind, about) => answers.answer({ kind, ticket: 0, layer: 0, ...about }),
  };
}

describe('shells', () => {
  const shellsOf = (mesh) => [...sceneOf([surface(mesh)]).layers[0].shells.closed];
  const open = { ...cube, triangles: cube.triangles.slice(3) };

  test('each is closed or not by itself, whichever way it faces', () => {
    const insideOut = { ...cube, triangles: cube.triangles.toReversed() };
    expect(shellsOf(together(cube, shifted(open, [3, 0, 0]), shifted(insideOut, [6, 0, 0])))).toEqual([1, 0, 1]);
  });

  test('a reversed face leaves no inside, but a T-junction does', () => {
    const [a, b, c, ...rest] = cube.triangles;
    expect(shellsOf({ ...cube, triangles: Uint32Array.of(b, a, c, ...rest) })).toEqual([0]);
    const middle = pointAt(cube.positions, a).map((x, axis) => (x + cube.positions[3 * b + axis]) / 2);
    const positions = Float64Array.of(...cube.positions, ...middle);
    expect(shellsOf({ positions, triangles: Uint32Array.of(a, 8, c, 8, b, c, ...rest) })).toEqual([1]);
  });

  test('a class is closed if it is so without the others', () => {
    const classes = { names: ['lid', 'whole', 'pot'], ids: new Uint32Array(24).fill(1).fill(2, 12).fill(0, 22) };
    const [layer] = sceneOf([surface(together(cube, shifted(cube, [3, 0, 0])), { classes })]).layers;
    expect(layer.classes.map(({ closed }) => closed)).toEqual([false, true, false]);
  });
});

describe('picking a surface', () => {
  test("a click is located in the solid, where a face's diagonal is no edge and a wall is no facet", () => {
    const { scene, ask } = shown(surface(together(cube, shifted(cube, [1, 0, 0]))));
    const { positions } = scene.exact[0];
    const vertexAt = (point) => [...positions.keys()].find((v) => String(pointAt(positions, v)) === String(point));
    const told = (...points) =>
      ask('place', { corners: points.map(vertexAt), weights: points.map((_, k) => 0.1 + k / 3) })
        .map(({ label, values }) => `${label} ${values}`)
        .join('; ');
    expect(told([0, 0, 0])).toBe('Click on a vertex; At 0,0,0');
    expect(told([1, 0, 0])).toBe('Click on an edge; From 0,0,0; To 2,0,0; Length 2');
    expect(told([0, 0, 1], [1, 1, 1])).toBe('Click on a facet; Normal 0,0,1');
    expect(told([1, 0, 0], [1, 1, 0], [1, 1, 1])).toBe('Click inside');
    expect(ask('place', { corners: [99], weights: [1] })).toBeNull();
  });

  test('every drawn triangle gives its id and corners as in the file, however it was sorted and welded', () => {
    const soup = {
      positions: Float64Array.from([...cube.triangles].flatMap((v) => pointAt(cube.positions, v))),
      triangles: cube.triangles.map((_, i) => i),
    };
    const ids = fc.array(fc.nat(2), { minLength: 12, maxLength: 12 });
    const check = (classIds, original) => {
      // Float32 holds none of these coordinates.
      const mesh = shifted(original, [1e9 + 0.1, 1 / 3, -0.7]);
      const { scene, ask } = shown(surface(mesh, { classes: { names: [...'abc'], ids: Uint32Array.from(classIds) } }));
      const found = classIds.map((_, triangle) => {
        const { title, rows } = ask('triangle', { triangle, corners: pointAt(scene.layers[0].triangles, triangle) });
        const id = Number(title.replace('Triangle ', ''));
        const corners = pointAt(mesh.triangles, id).map((vertex) => pointAt(mesh.positions, vertex));
        expect(rows.map(({ values }) => values.map(Number))).toEqual(corners);
        return id;
      });
      expect(new Set(found).size).toBe(12);
    };
    fc.assert(fc.property(ids, fc.constantFrom(cube, soup), check), { seed: 1, numRuns: 20 });
  });

  test('a triangle names the polygon that it came from', () => {
    const { ask } = shown(surface(cube, { polygonStarts: Uint32Array.of(0, 3, 8, 12) }));
    const titles = [0, 1, 3, 4].map((triangle) => ask('triangle', { triangle, corners: [0, 1, 2] }).title);
    expect(titles.map((title) => title.split(' ').at(-1))).toEqual(['0', '1', '1', '2']);
  });

  test('a question about an earlier scene gets no answer', () => {
    const { ask } = shown(surface(cube));
    expect(ask('vertex', { vertex: 8 })).toBeNull();
    expect(ask('vertex', { layer: 1, vertex: 0 })).toBeNull();
    expect(ask('cell', { sheet: { name: 'cap', view: 1 }, face: 0, near: [0, 0, 0] })).toBeNull();
  });

  test('layers of one name are told apart', () => {
    const names = sceneOf([surface(cube), surface(cube, { name: 'mesh (2)' }), surface(cube)]).layers.map(
      (l) => l.name,
    );
    expect(names).toEqual(['mesh', 'mesh (2)', 'mesh (3)']);
  });
});

describe('a cell mesh', () => {
  // 4³ cells, which fill the scene's frame.
  const positions = Float64Array.from({ length: 375 }, (_, i) => 0.1 * (Math.floor(i / 3 / 5 ** (i % 3)) % 5));
  const cellFields = [{ name: 'id', components: 1, values: Float64Array.from({ length: 64 }, (_, i) => i / 3 - 1) }];
  const pointFields = [{ name: 'x', components: 1, values: positions.filter((_, i) => i % 3 === 0) }];
  const cells = { ...structuredCells(positions, [5, 5, 5]).cells, cellFields, pointFields };
  const block = () => shown({ kind: 'volume', name: 'block', role: 'result', cells });

  test.each([
    ['between two layers', [0, 0, 1, 0], 4],
    ['along a diagonal', [1, 1, 0, 0], 4 * Math.SQRT2],
    ['as a hexagon', [1, 1, 1, 0], 3 * Math.sqrt(3)],
    ['beside it', [1, 0, 0, 2], 0],
  ])('a section %s has the area of the block there', (_, plane, area) => {
    expect(areaOfFaces(block().view({ section: plane }).layers[0].cap.faces)).toBeCloseTo(area, 5);
  });

  test('a section has the values of a linear point field', () => {
    const colouring = { kind: 'pointFields', name: 'x', components: 1 };
    const { faces, paint } = block().view({ colouring, section: [1, 2, 3, 0.1] }).layers[0].cap;
    expect(paint.levels.length).toBeGreaterThan(50);
    for (const [i, level] of paint.levels.entries())
      expect(level / TOP_LEVEL).toBeCloseTo((faces.positions[3 * i] + 1) / 2, 4);
  });

  test.each([
    ['outside', {}],
    ['bared', { slice: { axis: 1, index: 1, keep: -1 } }],
    ['cap', { section: [1, 2, 3, 0.1] }],
  ])('each face of the %s gives the cell that it lies on', (name, request) => {
    const { scene, view, ask } = block();
    const { bared, cap } = view(request).layers[0];
    const drawn = { outside: scene.layers[0], bared, cap: cap?.faces }[name];
    const firsts = [...drawn.edges.keys()].filter((triangle) => drawn.edges[triangle] & STARTS_FACE);
    expect(firsts.length).toBeGreaterThan(15);
    for (const [face, triangle] of firsts.entries()) {
      const corners = pointAt(drawn.triangles, triangle).map((vertex) => pointAt(drawn.positions, vertex));
      const { title, rows } = ask('cell', { sheet: { name, view: 1 }, face, near: corners[0] });
      const cell = Number(title.replace('Cell ', ''));
      const centre = [cell % 4, (cell >> 2) % 4, cell >> 4].map((place) => place / 2 - 0.75);
      expect(corners.flat().every((x, i) => Math.abs(x - centre[i % 3]) < 0.250001)).toBe(true);
      if (name === 'bared') expect((cell >> 2) % 4).toBe(1);
      expect(Number(rows[0].values[0])).toBe(cell / 3 - 1);
      expect(rows.filter(({ label }) => label.startsWith('Point'))).toHaveLength(8);
    }
  });

  test('a drawn point gives its doubles', () => {
    const { scene, view, ask } = block();
    view({});
    const drawn = scene.layers[0].positions;
    for (let vertex = 0; 3 * vertex < drawn.length; vertex++) {
      const expected = pointAt(drawn, vertex).map((x) => 0.1 * Math.round(2 * x + 2));
      expect(ask('vertex', { vertex, sheet: { name: 'outside', view: 1 } })).toEqual(expected);
    }
  });

  test('a centred scale has 0 in its middle, unless an end is given', () => {
    const colouring = { kind: 'cellFields', name: 'id', components: 1, centred: true };
    expect(block().view({ colouring }).legend.ends).toEqual([-20, 20]);
    expect(block().view({ colouring: { ...colouring, high: 5 } }).legend.ends).toEqual([-1, 5]);
  });
});
