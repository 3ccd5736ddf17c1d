import { describe, expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { areaOf } from '../../src/geometry/mesh/measures';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { remap as operation } from '../../src/operations/remap';
import { runJob } from '../../src/operations/run-job';
import { block, GRANDY, moved, shaken, turned } from '../geometry/overlap/meshes';
import { build, CUBE, field } from '../support/cell-meshes';
import { box } from '../support/shapes';
import { integralOf, MODES, noise, relativeError, remap, valuesOf, withFields, withNoise } from './remap-support';

const closeTo = (values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 13)));
const row = (cells, from, to) => block([cells, 1, 1], (x, y, z) => [from + (to - from) * x, y, z]);

describe('cells from 0 to 2, 4 and 6, onto cells from 3 to 5, 7 and 9', () => {
  const source = withFields(row(3, 0, 6), field('f', [1, 10, 100]));
  const target = withFields(row(3, 3, 9), field('f', [7, 8, 9]), field('own', [1, 2, 3]));

  test.each([
    ['raw', [55, 50, NaN], 210, 12],
    ['conservative', [60, 50, NaN], 220, 2],
    ['average', [55, 100, NaN], 310, 12],
  ])('%s', (mode, values, targetIntegral, lostIntegral) => {
    const { cells, report } = remap(source, target, { mode });
    expect(valuesOf(cells, 'f')).toEqual(closeTo(values));
    expect(valuesOf(cells, 'coverage')).toEqual(closeTo([1, 0.5, 0]));
    expect(valuesOf(cells, 'own')).toEqual([1, 2, 3]);
    expect(report).toMatchObject({ overlaps: 3, uncoveredCells: 1, partlyCoveredCells: 1, lostCells: 1 });
    const { f } = report.fields;
    expect([report.overlapVolume, f.sourceIntegral, f.sourceMin, f.sourceMax]).toEqual(closeTo([3, 222, 1, 100]));
    expect([f.targetIntegral / targetIntegral, f.lostIntegral, f.max]).toEqual(
      closeTo([1, lostIntegral, Math.max(values[0], values[1])]),
    );
  });

  test.each([
    ['raw', [55, 50, NaN]],
    ['conservative', [60, 50, NaN]],
    ['average', [55, 100, NaN]],
  ])('totals are shared out by volume: %s', (mode, values) => {
    const halves = row(6, 3, 9);
    const { cells, report } = remap(source, halves, { mode, extensive: true });
    expect(valuesOf(cells, 'f').slice(0, 4)).toEqual(closeTo([mode === 'conservative' ? 10 : 5, 50, 50, NaN]));
    expect(report.fields.f.sourceIntegral).toBe(111);
    expect(valuesOf(remap(source, target, { mode, extensive: true }).cells, 'f')).toEqual(closeTo(values));
  });

  test('the default conserves, and says what that did', () => {
    const { report, codes } = remap(source, target);
    expect(report.mode).toBe('conservative');
    expect(codes).toEqual(['uncovered-cells', 'partly-covered-cells', 'content-moved', 'content-lost']);
    expect(report.warnings[3].message).toContain('2 of "f"');
  });

  test('an uncovered cell takes a fill value, or keeps its own', () => {
    expect(valuesOf(remap(source, target, { fill: -1 }).cells, 'f')).toEqual(closeTo([60, 50, -1]));
    expect(valuesOf(remap(source, target, { keepTarget: true }).cells, 'f')).toEqual(closeTo([60, 50, 9]));
    expect(() => remap(source, row(3, 3, 9), { keepTarget: true })).toThrow(/input 2: .*"f" on cells.*--fill/);
  });
});

describe("Grandy's meshes", () => {
  const names = Object.keys(GRANDY);
  // Points pass each other, but none leaves the cube.
  const tangled = block([5, 5, 5], shaken(0.199, 3));

  test.each(names.flatMap((a) => names.map((b) => [a, b])))('%s onto %s accounts for all mass', (a, b) => {
    const source = withFields(GRANDY[a], noise('f', GRANDY[a].cellCount));
    for (const mode of ['raw', 'conservative']) {
      const { cells, report } = remap(source, GRANDY[b], { mode });
      const { lostIntegral } = report.fields.f;
      expect(relativeError(integralOf(cells, 'f') + lostIntegral, integralOf(source, 'f'))).toBeLessThan(1e-13);
      if (a === b || b === 'cube') expect(lostIntegral).toBe(0);
    }
  });

  test.each(names)('%s keeps its fields on itself, and its mass when shifted by 1e-8', (name) => {
    const source = withFields(GRANDY[name], noise('f', GRANDY[name].cellCount));
    const same = remap(source, source);
    expect([valuesOf(same.cells, 'f'), same.codes]).toEqual([closeTo(valuesOf(source, 'f')), []]);
    const { cells } = remap(
      source,
      moved(source, (...point) => point.map((x) => x + 2e-9)),
    );
    expect(relativeError(integralOf(cells, 'f'), integralOf(source, 'f'))).toBeLessThan(1e-13);
  });

  test.each([
    ['from', tangled, GRANDY.cube],
    ['onto', GRANDY.cube, tangled],
  ])('%s a tangled mesh, mass and constants are kept', (_, from, onto) => {
    const source = withFields(from, noise('f', 125), field('one', Array(125).fill(1)));
    const { cells, matrix } = remap(source, onto, { mode: 'raw' });
    expect(Math.min(...matrix.volumes)).toBeLessThan(-1e-5);
    expect(relativeError(integralOf(cells, 'f'), integralOf(source, 'f'))).toBeLessThan(1e-13);
    for (const value of valuesOf(cells, 'one')) expect(value).toBeCloseTo(1, 11);
  });
});

describe('fields', () => {
  const mesh = block([3, 3, 3], shaken(0.1, 1), true);
  const count = mesh.cellCount;
  const target = moved(block([4, 3, 2], shaken(0.1, 2)), (x, y, z) => [1.1 * x - 0.03, y, 0.97 * z]);

  test('average keeps constants and bounds, and conservative the integral, where boundaries differ', () => {
    const source = withFields(mesh, noise('f', count), field('c', Array(count).fill(0.1)));
    const { cells, report } = remap(source, target, { mode: 'average' });
    expect(new Set(valuesOf(cells, 'c'))).toEqual(new Set([0.1]));
    expect(report.fields.f.min).toBeGreaterThanOrEqual(report.fields.f.sourceMin);
    expect(report.fields.f.max).toBeLessThanOrEqual(report.fields.f.sourceMax);
    expect(relativeError(integralOf(remap(source, target).cells, 'f'), integralOf(source, 'f'))).toBeLessThan(1e-13);
  });

  test('material fractions still sum to 1', () => {
    const water = noise('', count).values.map((x) => x - 1);
    const source = withFields(
      mesh,
      field('water', water),
      field(
        'air',
        water.map((x) => 1 - x),
      ),
      noise('f', count),
    );
    const { cells, report } = remap(source, target, { materials: ['water', 'air'] });
    const air = valuesOf(cells, 'air');
    for (const [cell, share] of valuesOf(cells, 'water').entries()) expect(share + air[cell]).toBeCloseTo(1, 14);
    expect(report.fields.f.mode).toBe('conservative');
  });

  test('a vector on points keeps its integral', () => {
    const { sourceIntegral, targetIntegral } = remap(withNoise(mesh), target).report.fields.g;
    for (let k = 0; k < 3; k++) expect(relativeError(targetIntegral[k], sourceIntegral[k])).toBeLessThan(1e-13);
  });

  test('a point shares its value through the box round it', () => {
    const line = row(2, 0, 1);
    const source = {
      ...line,
      pointFields: [
        field(
          'g',
          Array.from({ length: 12 }, (_, i) => [0, 4, 16][i % 3]),
        ),
      ],
    };
    expect(valuesOf(remap(source, row(1, 0, 1)).cells, 'g').slice(0, 2)).toEqual(closeTo([2, 10]));
  });

  test.each(MODES)('a NaN stays in its cell and component: %s', (mode) => {
    const vectors = noise('U', count, 1, 3);
    vectors.values[40] = NaN;
    const source = withFields(moved(mesh, turned), vectors);
    const { cells, codes } = remap(source, source, { mode });
    expect([valuesOf(cells, 'U'), codes]).toEqual([closeTo([...vectors.values]), ['non-finite-values']]);
  });

  test('they are chosen by name, and a missing one names those that exist', () => {
    const source = withFields(row(1, 0, 1), ...['a', 'b', 'a,c', 'coverage'].map((name) => field(name, [2])));
    const chosen = (names) => Object.keys(remap(source, source, { field: names }).report.fields);
    expect([chosen('b, a'), chosen(['a,c', 'b'])]).toEqual([
      ['b', 'a'],
      ['a,c', 'b'],
    ]);
    expect(() => chosen('T')).toThrow('input 1: It has no field "T". Its fields are "a", "b", "a,c", "coverage".');
    const { cells, codes } = remap(source, source);
    expect([valuesOf(cells, 'coverage'), valuesOf(cells, 'coverage2'), codes]).toEqual([
      [2],
      [1],
      ['coverage-renamed'],
    ]);
  });

  test('source and target are drawn with the same fields', () => {
    const inputs = [withNoise(mesh), target].map((cells) => ({ name: 'a', cells, mesh: cells }));
    const layers = operation
      .run(inputs, { mode: 'raw', minOverlap: 0 }, { ...singleThreadContext(), warn() {} })
      .layers();
    expect(layers.map(({ name, cells }) => [name, ...cells.cellFields.map((each) => each.name)])).toEqual([
      ['Target', 'f', 'coverage'],
      ['Source, moved aside', 'f', 'coverage'],
    ]);
  });
});

describe('a grid as the target', () => {
  const source = withNoise(block([2, 2, 2], shaken(0.1, 1)));
  const grid = { cells: [4, 3, 2], bounds: [-1, 0, 0, 1, 1.5, 2] };
  function saved(name, options, meshes = [source]) {
    const inputs = meshes.map((mesh) => ({ name: 'a', mesh }));
    return runJob(operation, { operation: 'remap', inputs, options, save: { name } }, singleThreadContext());
  }

  test.each([
    ['a.vti', grid],
    ['a.vtr.gz', { ...grid, grading: [2, 1, 1] }],
  ])('is saved as %s with its fields on cells and points', (name, options) => {
    const { cells } = readMesh(Buffer.concat(saved(name, options).file), name);
    const wanted = remap(source, undefined, options).cells;
    for (const key of ['positions', 'cellFields', 'pointFields']) expect(cells[key]).toEqual(wanted[key]);
  });

  test('other targets cannot be saved so', () => {
    expect(() => saved('a.vti', { ...grid, grading: [2, 1, 1] })).toThrow(/uneven spacing.*\.vtr/);
    expect(() => saved('a.vti', { ...grid, piece: '1/2' })).toThrow(/piece of a grid.*\.pvtu/);
    expect(() => saved('a.vtr', {}, [source, source])).toThrow(/is a mesh.*\.vtu/);
  });

  test('that the source misses is drawn as a ghost alone, with the source in its place', () => {
    const inputs = [{ name: 'a', mesh: source }];
    const job = { operation: 'remap', inputs, options: { cells: [2, 2, 2], bounds: [2, 2, 2, 3, 3, 3] }, draw: true };
    const { layers } = runJob(operation, job, singleThreadContext()).scene;
    expect(layers.filter(({ bounds }) => bounds).map(({ name }) => name)).toEqual(['Uncovered cells', 'Source']);
  });

  test('is drawn as its covered cells, under their own numbers, in a ghost of the others', () => {
    const inputs = [{ name: 'a', cells: source, mesh: source }];
    const options = { ...grid, mode: 'raw', minOverlap: 0 };
    const [target, ghost] = operation.run(inputs, options, { ...singleThreadContext(), warn() {} }).layers();
    expect([...target.cellIds]).toEqual([2, 3, 6, 7]);
    expect([...cellVolumes(target.cells)]).toEqual(closeTo([0.25, 0.25, 0.25, 0.25]));
    expect([ghost.name, areaOf(ghost.mesh)]).toEqual(['Uncovered cells', 20 - 3]);
  });
});

describe('mistakes', () => {
  const cube = withFields(block([2, 2, 2]), noise('f', 8));
  const advice = (move) =>
    remap(moved(cube, move), cube).report.warnings.find(({ code }) => code === 'barely-overlapping')?.message;

  test('a wrong unit or offset is guessed', () => {
    expect(advice((...point) => point.map((x) => 1000 * x))).toContain('try @scale=0.001 on the source');
    expect(advice((...point) => point.map((x) => x / 25.4))).toContain('try @scale=25.4 on the source');
    expect(advice((x, y, z) => [x + 5, y, z])).toContain('try @move=-5,0,0 on the source');
    expect(advice((x, y, z) => [x / 2, y, z])).toBeUndefined();
  });

  test.each([2 ** -52, 2 ** -23, 2 ** -11])('a cell that grazes the target by %d is poured in only if asked', (gap) => {
    const [source, target] = [withFields(row(3, 0, 3), field('f', [1, 1000, 5])), row(1, 0, 1 + gap)];
    const { cells, report } = remap(source, target);
    expect(valuesOf(cells, 'f')).toEqual(closeTo([(1 + 1000 * gap) / (1 + gap)]));
    expect(report).toMatchObject({ minOverlap: 0.001, lostCells: 1, grazingCells: 1 });
    expect(report.fields.f.lostIntegral).toBeCloseTo(1005 - 1000 * gap, 11);
    const poured = remap(source, target, { minOverlap: 0 });
    expect(poured.report).toMatchObject({ minOverlap: 0, lostCells: 1, grazingCells: 0 });
    expect(poured.report.fields.f.targetIntegral).toBeCloseTo(1001, 11);
  });

  test.each(MODES)('a grazed cell is covered, but is reported and filled: %s', (mode) => {
    const gap = 2 ** -45;
    const [source, target] = [withFields(row(1, 0, 1 + gap), field('f', [4])), row(3, 0, 3)];
    const { cells, report, codes } = remap(source, target, { mode });
    expect(report).toMatchObject({ uncoveredCells: 1, grazedCells: 1 });
    expect(codes).toEqual(['uncovered-cells', 'grazed-cells']);
    expect(valuesOf(cells, 'f')[1]).toBeGreaterThan(0);
    const filled = valuesOf(remap(source, target, { mode, fill: 3 }).cells, 'f');
    expect(filled).toEqual(closeTo([4, 3, 3]));
  });

  test('a small source within a large cell does not merely graze it', () => {
    const { cells, report } = remap(cube, undefined, { cells: [1, 1, 1], bounds: [0, 0, 0, 64, 64, 64], fill: 9 });
    expect(report.grazedCells).toBe(0);
    expect(relativeError(integralOf(cells, 'f'), integralOf(cube, 'f'))).toBeLessThan(1e-13);
  });

  test('where the overlaps of a fold cancel, the average stays among its values', () => {
    const folded = withFields(
      block([3, 1, 1], (x, y, z) => [[0, 1, 2, 1][Math.round(3 * x)], y, z]),
      field('f', [1, 2, 4]),
    );
    expect(valuesOf(remap(folded, row(2, 0, 2), { mode: 'average' }).cells, 'f')).toEqual(closeTo([1, 3]));
  });

  test('cells that overlap each other are found, even within one cell of a grid', () => {
    const inner = CUBE.map((point) => point.map((x) => 0.25 + x / 2));
    const nested = build(
      [...CUBE, ...inner],
      [0, 8].map((first) => CUBE.map((_, i) => first + i)),
    ).cells;
    const grid = { cells: [1, 1, 1], bounds: [0, 0, 0, 2, 2, 2] };
    expect(remap(nested, undefined, grid).codes).toContain('overlapping-cells');
    expect(remap(nested, undefined, { ...grid, assumeClean: true }).codes).not.toContain('overlapping-cells');
    expect(remap(cube, undefined, grid).codes).not.toContain('overlapping-cells');
    expect(remap(cube, nested).report.warnings[0].message).toMatch(/^input 2: Its own cells overlap/);
  });

  test.each([1e-120, 1e120])('a mesh of size %d, whose volumes no double holds, is refused', (size) => {
    const scaled = moved(cube, (...point) => point.map((x) => size * x));
    expect(() => remap(scaled, scaled)).toThrow(/^input 1: .*out of the range.*@scale/);
  });

  test('surfaces, open cells, two targets and huge grids are refused', () => {
    expect(() => remap(cube, box([0, 0, 0], [1, 1, 1]))).toThrow(/^input 2: It is a surface/);
    const open = build(CUBE, [
      [
        [0, 1, 2, 3],
        [0, 1, 5, 4],
        [1, 2, 6, 5],
        [2, 3, 7, 6],
      ],
    ]).cells;
    expect(() => remap(open, cube)).toThrow(/^input 1, cell 0: .*face missing/);
    expect(() => remap(cube, cube, { spacing: 1 })).toThrow(/either a second mesh or a grid/);
    expect(() => remap(cube, undefined, { cells: [300, 300, 300] })).toThrow(/limit for remap/);
    expect(() => remap(cube, cube, { piece: '1/9' })).toThrow(/N at most 8/);
  });
});
