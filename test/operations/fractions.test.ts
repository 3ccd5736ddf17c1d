import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectExactFractions } from '../geometry/fractions/exact-fractions';
import { box, insideOut, joined, mapped, meshOf, scaled, shifted, sphere, tetrahedron } from '../support/shapes';
import { codesOf, cube, fieldsOf, NAMES, run, sound, span } from './fractions-support';

describe('the solid', () => {
  const options = { cells: [3, 2, 1], bounds: [0, 0, 0, 6, 4, 2] };

  test('glued and overlapping boxes count once, as inputs or as shells', () => {
    const triple = (...values) => fc.tuple(...[0, 1, 2].map(() => fc.constantFrom(...values)));
    const boxes = fc
      .tuple(triple(-1, 0, 1, 2), triple(1, 2, 3))
      .map(([low, size]) => box(low, [low[0] + size[0], low[1] + size[1], low[2] + size[2]]));
    fc.assert(
      fc.property(boxes, boxes, fc.boolean(), (a, b, oneFile) => {
        const { report, data } = run(oneFile ? joined(a, b) : [a, b], options);
        expectExactFractions(fieldsOf(data), report, [a, b], data.grid);
        expect(report.residual).toBeLessThan(1e-14);
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  test('overlapping tetrahedra, whose union has rounded vertices', () => {
    const a = tetrahedron([0.1, 0.2, -0.3], [5.3, 0.4, 0.1], [1.2, 3.9, 0.3], [2.1, 1.1, 2.7]);
    const b = shifted(a, [0.7, -0.3, 0.2]);
    const { report, data } = run([a, b], options);
    expectExactFractions(fieldsOf(data), report, [a, b], data.grid);
    expect(report.residual).toBeLessThan(1e-14);
  });

  test('a glued face inside a cell does not cut it', () => {
    expect(run([cube, shifted(cube, [1, 0, 0])], { cells: [3, 1, 1] }).report).toMatchObject({ fullCells: 3 });
  });

  test('a cavity is empty, and its walls count', () => {
    const { report, data } = run(joined(box([-1, -1, -1], [2, 2, 2]), insideOut(cube)), { spacing: 1 });
    expect(report).toMatchObject({ volume: 26, fullCells: 26, cutCells: 0, emptyCells: 1 });
    expect(fieldsOf(data).map((values) => values[13])).toEqual([0, 1, 1, 1, 1, 1, 1]);
  });

  test('a baffle without thickness holds nothing and cuts nothing', () => {
    const sheet = meshOf(
      [
        [0.3, 0.2, 0.1],
        [5.5, 0.4, 1.9],
        [2.2, 3.7, 0.8],
      ],
      [[0, 1, 2]],
    );
    const solid = box([0.5, 0.5, 0.5], [1.5, 3, 1.5]);
    const { report, data } = run(joined(sheet, insideOut(sheet), solid), options);
    expectExactFractions(fieldsOf(data), report, [solid], data.grid);
  });

  test('a seam of T-junctions is closed', () => {
    const [a, b, c, d] = [
      [0.5, 0.25, 0.25],
      [5.5, 0.75, 0.5],
      [1, 3.5, 0.25],
      [2, 1, 1.75],
    ];
    const middle = a.map((x, axis) => (x + b[axis]) / 2);
    const seamed = meshOf(
      [a, b, c, d, middle],
      [
        [0, 2, 1],
        [0, 4, 3],
        [4, 1, 3],
        [1, 2, 3],
        [2, 0, 3],
      ],
    );
    const { report, data } = run(seamed, options);
    expectExactFractions(fieldsOf(data), report, [tetrahedron(a, b, c, d)], data.grid);
    expect(report.warnings).toEqual([]);
  });

  test.each([0.25, 2 ** -20, 2 ** -45])('slanted plates %d thick split their cells', (thickness) => {
    const plates = [0.25, 1].map((z0) =>
      mapped(box([-1, -1, z0], [7, 5, z0 + thickness]), (x, y, z) => [x, y, z + x / 16 + y / 32]),
    );
    const { report, data } = run(plates, options);
    expectExactFractions(fieldsOf(data), report, plates, data.grid);
    expect(report.cutCells).toBe(6);
  });

  test('a leak is refused with its place, and mended on request', () => {
    const solid = box([1, 1, 0.5], [5, 3, 1.5]);
    const onTop = (t) => [0, 1, 2].every((v) => solid.positions[3 * solid.triangles[3 * t + v] + 2] === 1.5);
    const open = { ...solid, triangles: solid.triangles.filter((_, at) => !onTop(Math.floor(at / 3))) };
    expect(() => run(open, options)).toThrow(/part 0, .*, 1\.5\).*--close-holes/);
    const { report, data } = run(open, { ...options, closeHoles: true });
    expectExactFractions(fieldsOf(data), report, [solid], data.grid);
  });

  test('inside out is the same solid', () => {
    const solid = box([1, 0.5, 0], [5, 3, 1.5]);
    const { report, data } = run(insideOut(solid), options);
    expectExactFractions(fieldsOf(data), report, [solid], data.grid);
  });

  test.each([{}, { spacing: 1e-9 }, options])('an empty solid leaves every cell empty, with %j', (grid) => {
    const { report, data } = run(meshOf([], []), grid);
    expect(report).toMatchObject({ volume: 0, residual: 0, outsideVolume: 0, emptyCells: data.alpha.length });
    expect(fieldsOf(data).every((values) => values.every((share) => share === 0))).toBe(true);
  });

  test('walls at decimals lie in decimal planes', () => {
    const { report } = run(box([0.3, 0.1, 0.6], [0.7, 0.8, 0.9]), { spacing: 0.1, bounds: span(-0.2, 1.1) });
    expect(report).toMatchObject({ cells: [13, 13, 13], spacing: [0.1, 0.1, 0.1], fullCells: 84, cutCells: 0 });
    expect(report.warnings).toEqual([]);
  });

  test.each([1e-100, 1, 1e100])('volume is conserved at scale %d, inside the grid and across it', (scale) => {
    const ball = scaled(sphere([0.1, 0.2, 0.3], 1, 16), scale);
    for (const bounds of [undefined, span(-0.4 * scale, 0.9 * scale)])
      expect(run(ball, { cells: [7, 11, 13], bounds }).report.residual).toBeLessThan(1e-14);
  });

  test('a face across 250,000 cells and a cell under 200,000 faces keep their digits', () => {
    const sheared = mapped(cube, (x, y, z) => [x, y, z + x / 3 + y / 7]);
    expect(run(sheared, { cells: [500, 500, 2], faces: false }).report.residual).toBeLessThan(1e-14);
    const fine = run(sphere([0, 0, 0], 1, 225), { cells: [1, 1, 1], assumeClean: true });
    expect(fine.report.residual).toBeLessThan(1e-13);
  });
});

describe('the report', () => {
  test('gives the part outside the grid', () => {
    const { report } = run(box([-1, -2, -3], [2, 3, 4]), { cells: [2, 3, 4], bounds: span(0, 1) });
    expect(report).toMatchObject({ fullCells: 24, solidVolume: 105 });
    expect(report.outsideVolume).toBeCloseTo(104, 12);
    expect(codesOf(report)).toEqual(['solid-outside-grid']);
  });

  test('has the histogram and the smallest cut cells of the field', () => {
    const { report, data } = run(sphere([0.03, 0.01, 0.02], 1, 9), { cells: [9, 8, 7], bounds: span(-0.9, 1.1) });
    const cut = Array.from(data.alpha, (alpha, index) => ({ alpha, index })).filter(({ alpha }) => alpha % 1 > 0);
    const { edges, counts } = report.histogram;
    expect(counts).toEqual(
      edges.slice(1).map((high, bin) => cut.filter(({ alpha }) => alpha >= edges[bin] && alpha < high).length),
    );
    const { solid, open } = report.smallestCutCells;
    expect(solid).toMatchObject(cut.toSorted((a, b) => a.alpha - b.alpha).slice(0, 10));
    expect(open).toMatchObject(cut.toSorted((a, b) => b.alpha - a.alpha).slice(0, 10));
    for (const { index, cell, center } of [...solid, ...open]) {
      expect(cell[0] + 9 * (cell[1] + 8 * cell[2])).toBe(index);
      expect(center[1]).toBeCloseTo(-0.9 + (cell[1] + 0.5) / 4, 14);
    }
  });

  test('is right for a solid with corners at 3e38', () => {
    const far = 3e38;
    const half = tetrahedron([-far, -far, -far], [far, -far, far], [0, far, 0], [far, 0, -far]);
    const { report, data } = run(half, { cells: [3, 2, 3], bounds: span(-1, 1) });
    expect(report).toMatchObject({ fullCells: 6, cutCells: 6, emptyCells: 6 });
    expect(report.volume).toBeCloseTo(4, 13);
    expect(data.alpha[0]).toBeCloseTo(0.5, 14);
    expect(report.residual).toBeLessThan(1e-14);
  });

  test.each([span(-1, 2), span(0.25, 2)])('has a residual that shows a wrong cell, on a grid from %d', (...bounds) => {
    const faulty = {
      ...sound,
      map(task, input, chunks) {
        const outputs = sound.map(task, input, chunks);
        if (task.name === 'surface-cells') outputs[0].sums[0] = outputs[0].sums[0].map((volume) => volume + 1e-4);
        return outputs;
      },
    };
    const { report } = run(cube, { cells: [4, 4, 4], bounds }, {}, faulty);
    expect(report.residual).toBeGreaterThan(1e-6);
    expect(codesOf(report)).toContain('large-residual');
  });

  test.each([
    ['grid-misses-solid', cube, { bounds: span(1, 2) }, 'Without --bounds'],
    ['grid-misses-solid', sphere([0, 0, 0], 1, 8), { bounds: span(0.8, 2) }, 'Without --bounds'],
    ['grid-dwarfs-solid', scaled(cube, 0.001), { bounds: span(-1, 1) }, '@scale=1000'],
    ['solid-outside-grid', scaled(cube, 1000), { bounds: span(-1, 1) }, '@scale=0.001'],
    ['bounds-extended', cube, { bounds: span(0, 1), spacing: 0.3 }, '(1.2, 1.2, 1.2)'],
  ])('warns: %s', (code, mesh, options, advice) => {
    const { report } = run(mesh, options);
    expect(report.warnings).toEqual([{ code, message: expect.stringContaining(advice) }]);
    expect(report.residual).toBeLessThan(1e-12);
  });

  test.each([1e-120, 1e120])('has no volume where a double cannot hold it, at scale %d', (scale) => {
    const { report } = run(scaled(cube, scale), { cells: [2, 2, 2] });
    expect(report).toMatchObject({ volume: null, residual: null, fullCells: 8 });
  });
});

describe('the result', () => {
  test('is saved with the betas, or without', () => {
    const lines = (faces) =>
      Buffer.concat(run(cube, { cells: [1, 1, 1], bounds: span(0, 2), faces }, { save: { name: 'a.csv' } }).file)
        .toString()
        .split(/\r?\n/, 2);
    expect(lines(true)).toEqual([`i,j,k,${NAMES}`, '0,0,0,0.125,0.25,0,0.25,0,0.25,0']);
    expect(lines(false)).toEqual(['i,j,k,alpha', '0,0,0,0.125']);
    expect(Object.keys(run(cube, { faces: false }).data)).toEqual(['grid', 'alpha']);
  });

  test('is drawn as cells among the inputs', () => {
    const { scene } = run([cube, shifted(cube, [2, 0, 0])], {}, { draw: true });
    expect(scene.layers.map(({ role, kind }) => `${role} ${kind}`)).toEqual([
      'input surface',
      'input surface',
      'result cells',
    ]);
  });

  test('has the same bytes on any number of threads', async () => {
    const library = createRequire(import.meta.url)('../../dist/index.js');
    const digest = async (threads) => {
      const options = { cells: [97, 113, 160], bounds: span(-0.9, 1.1), threads };
      const { report, ...data } = await library.fractions([sphere([0, 0, 0], 1, 40)], options);
      const hash = createHash('sha256').update(JSON.stringify({ ...report, seconds: 0 }));
      for (const values of fieldsOf(data)) hash.update(values);
      return hash.digest('hex');
    };
    expect(await digest(3)).toBe(await digest(1));
  });
});
