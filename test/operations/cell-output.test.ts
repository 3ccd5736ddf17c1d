import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { surfaceOfFaces } from '../../src/geometry/cells/boundary-surface';
import { massesOfCells, topologyFault } from '../support/cell-checks';
import { hollowCube, nearMiss, octahedron, turnedStairs } from '../support/cut-cases';
import { randomSource } from '../support/degenerate-cases';
import { torus } from '../support/round-shapes';
import { run, runAndSave } from '../support/run-in-process';
import { box } from '../support/shapes';
import { crossesItself, faultOf, signedVolume } from '../support/solid-checks';

const ROUNDS = Number(process.env.EXACT_MESH_ROUNDS ?? 1);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const text = (bytes) => new TextDecoder().decode(bytes);
const fieldOf = (cells, name) => cells.cellFields.find((field) => field.name === name)?.values;

function expectValid({ report, cells }, label = '') {
  expect(report.rounding.valid, label).toBe(true);
  expect(topologyFault(cells), label).toBeNull();
  const { mesh } = surfaceOfFaces(
    cells,
    cells.owner.map((_, face) => face),
  );
  expect(
    new Set(
      Array.from({ length: mesh.positions.length / 3 }, (_, v) => mesh.positions.subarray(3 * v, 3 * v + 3).join()),
    ).size,
    label,
  ).toBe(mesh.positions.length / 3);
  expect(crossesItself(mesh), label).toBe(false);
  expect(cells.cellCount, label).toBe(report.cells - report.lostCells);
  const named = cells.faceGroups.flatMap(({ members }) => [...members].filter((face) => cells.neighbour[face] < 0));
  expect(named.length, label).toBe(cells.neighbour.filter((cell) => cell < 0).length);
}

function partsOf({ mesh: { positions, triangles }, parts }) {
  return parts.map(({ firstTriangle, triangleCount }) => ({
    positions,
    triangles: triangles.slice(3 * firstTriangle, 3 * (firstTriangle + triangleCount)),
  }));
}

describe('the rounded mesh', () => {
  test('is left alone where no point moves', () => {
    const { report, codes } = run('cut', [hollowCube()], { cells: [2, 2, 2] });
    expect(report).toMatchObject({ rounding: { valid: true, maxShift: 0 }, lostCells: 0, voids: 1, openedFaces: 1 });
    expect(codes).toEqual([]);
  });

  test('moves by half a last place at most where planes keep clear', () => {
    const result = run('cut', [torus(2, 0.7, 6)], { cells: [1, 1, 1], plane: [1, 0.3, 0.2, -0.1] });
    expectValid(result);
    expect(result.codes).toEqual([]);
    expect(result.report.rounding.maxShift).toBeGreaterThan(0);
    expect(result.report.rounding.maxShift).toBeLessThan(2 ** -51);
  });

  // It cuts a needle that is 2^-60 wide off an edge.
  const NEEDLE = [[box([0, 0, 0], [1, 1, 1])], { plane: [1, 1, 2 ** -60, -2] }];

  test('lacks a needle that doubles cannot hold, and says so', () => {
    const result = run('cut', ...NEEDLE);
    expectValid(result);
    expect(result.report).toMatchObject({ cells: 2, lostCells: 1 });
    expect(result.codes).toEqual(['rounding-mended', 'cells-vanished']);
    expect(result.report.rounding.maxShift).toBeLessThan(1e-15);
    expect([...fieldOf(result.cells, 'piece')]).toEqual([result.volume.indexOf(1)]);
  });

  test('leaves the table with a row for each exact cell', () => {
    const { bytes, codes } = runAndSave('cut', ...NEEDLE, 'a.csv');
    const [header, ...rows] = text(bytes)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    expect(header).toEqual(expect.arrayContaining(['cell', 'volume', 'box', 'centroid:0', 'open_x0', 'wall_vector:2']));
    const volumes = rows.map((row) => Number(row[header.indexOf('volume')])).sort((a, b) => a - b);
    expect(volumes).toEqual([expect.closeTo(0, 30), 1]);
    expect(volumes[0]).toBeGreaterThan(0);
    expect(codes).toEqual([]);
  });

  test.each(['inside', 'both'])('is mended along turned faces, keeping %s', (keep) => {
    const { meshes, plane } = turnedStairs();
    const result = run('cut', meshes, { plane, keep });
    expect(result.codes).toContain('rounding-mended');
    expectValid(result);
    expect(result.report.rounding.maxShift).toBeLessThan(1e-12);
  });

  test(
    'is valid, with the exact volumes, when planes nearly meet vertices, edges and faces',
    () => {
      let mended = 0;
      for (let seed = 1; seed <= 30 * ROUNDS; seed++) {
        const { meshes, options } = nearMiss(randomSource(seed));
        if (options.cells[0] > 3 || [0, 1, 2].some((k) => options.bounds[k] === options.bounds[k + 3])) continue;
        const result = run('cut', meshes, options);
        expectValid(result, `seed ${seed}`);
        mended += +result.codes.includes('rounding-mended');
        const width = Math.max(...[0, 1, 2].map((k) => options.bounds[k + 3] - options.bounds[k]));
        const swept = 20 * width ** 2 * result.report.rounding.maxShift + 1e-14 * width ** 3;
        const exact = fieldOf(result.cells, 'volume');
        for (const [cell, { volume }] of massesOfCells(result.cells).entries())
          expect(Math.abs(volume - exact[cell]), `seed ${seed}`).toBeLessThan(swept);
      }
      expect(mended).toBeGreaterThan(3);
    },
    60_000 * ROUNDS,
  );
});

describe('saved cells', () => {
  const CUT = [[hollowCube()], { cells: [2, 2, 3], plane: [1, 2, 3, -5.3] }];
  const VOLUME = 8 - 1 / 64 - 1 / 16;

  test.each(['vtu', 'vtk'])('reopen from .%s with their volume', (ending) => {
    const { bytes, report, codes } = runAndSave('cut', ...CUT, `a.${ending}`);
    const { report: again, codes: faults } = run('inspect', [{ cells: readMesh(bytes, `a.${ending}`).cells }]);
    expect([again.cells, again.volume]).toEqual([report.cells, expect.closeTo(VOLUME, 13)]);
    expect([...codes, ...faults]).toEqual([]);
  });

  test.each([
    ['3mf', false, 13],
    ['obj', false, 13],
    ['stl', true, 13],
    ['glb', false, 5],
  ])('are each a valid solid in .%s', (ending, ascii, digits) => {
    const { bytes, report, codes } = runAndSave('cut', ...CUT, `a.${ending}`, ascii);
    const file = readMesh(bytes, `a.${ending}`);
    expect(file.parts.map(({ name }) => name)).toEqual(Array.from({ length: report.cells }, (_, i) => `piece ${i}`));
    const exact = run('cut', ...CUT).volume;
    for (const [i, piece] of partsOf(file).entries()) {
      expect(faultOf(piece)).toBeNull();
      expect(signedVolume(piece)).toBeCloseTo(exact[i], digits);
    }
    expect(codes).toEqual([]);
  });

  test('are one closed binary STL', () => {
    const { bytes, report } = runAndSave('cut', ...CUT, 'a.stl');
    expect(run('inspect', [readMesh(bytes, 'a.stl').mesh]).report).toMatchObject({
      closed: true,
      volume: expect.closeTo(VOLUME, 5),
    });
    expect(report.rounding.valid).toBe(true);
    expect(report.rounding.maxShift).toBeGreaterThan(1e-9);
  });

  test('can each be placed by a slicer', () => {
    const { bytes, report } = runAndSave('cut', ...CUT, 'a.3mf');
    const model = text(unzipSync(bytes)['3D/3dmodel.model']);
    expect(model.match(/<item /g).length).toBe(report.cells);
    expect(model).not.toContain('<components>');
  });

  test('are mended for float32, where a thin one vanishes', () => {
    const cut = [[octahedron()], { plane: [1, 1, 1, -1 + 1e-10, 1, 0, 0, -0.3, 0, 0, -1, -1 + 1e-10] }];
    const { bytes, report, codes } = runAndSave('cut', ...cut, 'a.glb');
    const pieces = partsOf(readMesh(bytes, 'a.glb'));
    expect(pieces.map(faultOf)).toEqual(pieces.map(() => null));
    expect([report.cells, pieces.length + report.lostCells, report.rounding.valid]).toEqual([5, 5, true]);
    expect(report.lostCells).toBeGreaterThan(0);
    expect(codes).toContain('cells-vanished');
    expect(sum(pieces.map(signedVolume))).toBeCloseTo(4 / 3, 6);
  });

  test('have a patch and a zone that points out of the solid, where both sides are kept', () => {
    const options = { cells: [4, 1, 1], bounds: [0, 0, 0, 4, 1, 1], keep: 'both' };
    const { companions } = runAndSave('cut', [box([1, 0, 0], [3, 1, 1])], options, 'a.foam', true);
    const file = (name) => text(Buffer.concat(companions.find(({ path }) => path.endsWith(`polyMesh/${name}`)).pieces));
    const lists = (name) =>
      [...file(name).matchAll(/\d+\s*\(([\d\s]*)\)/g)].map(([, list]) => list.trim().split(/\s+/).map(Number));
    expect(file('boundary')).toMatch(/type +wall;\s+nFaces +8;/);
    expect(file('boundary')).not.toContain('defaultFaces');
    const [[faces, flips], [owner], [neighbour], [, inside]] = ['faceZones', 'owner', 'neighbour', 'cellZones'].map(
      lists,
    );
    expect(flips.toSorted()).toEqual([0, 1]);
    expect(faces.map((face, i) => (flips[i] ? neighbour : owner)[face]).sort()).toEqual(inside);
  });
});
