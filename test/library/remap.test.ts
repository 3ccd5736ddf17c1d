/** The files of a remap, through the built library and command. */
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { block, moved, shaken } from '../geometry/overlap/meshes';
import { MODES, valuesOf, withFields, withNoise } from '../operations/remap-support';
import { field } from '../support/cell-meshes';
import { runCommand } from '../support/command';
import { scratchFolder } from '../support/scratch';

const { readMatrix, readMesh, remap, run, writeMesh } = createRequire(import.meta.url)('../../dist/index.js');

const source = withNoise(block([3, 3, 3], shaken(0.1, 1)));
const target = {
  ...moved(block([3, 2, 6], shaken(0.05, 2)), (x, y, z) => [0.9 * x, y, 1.4 * z]),
  cellGroups: [0, 1].map((k) => ({ name: `zone ${k}`, members: Uint32Array.of(0, 1 + k) })),
};

/** In an order that does not depend on the points' numbers. */
function pointRows(cells) {
  const values = valuesOf(cells, 'g');
  return values.map((value, i) => `${cells.positions.subarray(i - (i % 3), i - (i % 3) + 3)} ${i % 3} ${value}`).sort();
}

test.each(MODES)('joined pieces equal the single run: %s', async (mode) => {
  const output = join(scratchFolder(), 'mapped.pvtu');
  const whole = await remap([source, target], { mode });
  const [reports, indexes] = [[], new Set()];
  for (const k of [3, 1, 5, 2, 4]) {
    reports.push((await remap([source, target], { mode, piece: `${k}/5`, output })).report);
    indexes.add(readFileSync(output, 'utf8'));
  }
  const { cells } = await readMesh(output);
  expect(indexes.size).toBe(1);
  for (const name of ['f', 'coverage']) expect(valuesOf(cells, name)).toEqual(valuesOf(whole.cells, name));
  expect(pointRows(cells)).toEqual(pointRows(whole.cells));
  expect(cells.cellGroups).toEqual(target.cellGroups);
  for (const figure of [
    (r) => r.uncoveredCells,
    (r) => r.uncoveredPoints,
    (r) => r.fields.f.targetIntegral,
    (r) => r.fields.g.targetIntegral[0],
  ])
    expect(reports.reduce((sum, report) => sum + figure(report), 0)).toBeCloseTo(figure(whole.report), 13);
});

test('a piece counts its cells in the whole, and is no case or matrix', async () => {
  const folder = scratchFolder();
  const piece = (name) => remap([source, target], { piece: '2/3', field: 'f', output: join(folder, name) });
  await piece('a.csv');
  expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toMatch(/^cell,f,coverage\n12,/);
  for (const name of ['a.foam', 'a.mtx']) await expect(piece(name)).rejects.toThrow('Leave out --piece');
});

test.each(['a.vtu', 'a.vtk', 'a.msh', 'case/a.foam'])('%s holds the mapped values', async (name) => {
  const output = join(scratchFolder(), name);
  const { cells } = await remap([source, target], { output, field: 'f' });
  expect(valuesOf((await readMesh(output)).cells, 'f')).toEqual(valuesOf(cells, 'f'));
});

describe('a saved matrix', () => {
  test.each(['w.mtx', 'w.mtx.gz'])('%s gives the bits of a fresh run', async (name) => {
    const output = join(scratchFolder(), name);
    await remap([source, target], { output });
    for (const options of [...MODES.map((mode) => ({ mode })), { piece: '2/3' }]) {
      const again = await remap([source, target, await readMatrix(output)], options);
      expect(again.report.matrixReused).toBe(true);
      expect(again.cells).toEqual((await remap([source, target], options)).cells);
    }
  });

  test('serves the command and job files', async () => {
    const folder = scratchFolder();
    await writeMesh(join(folder, 'a.vtu'), source);
    const options = { cells: [2, 2, 2], field: ['f'] };
    const steps = [
      { operation: 'remap', inputs: ['a.vtu'], options, output: 'w.mtx' },
      { name: 'mapped', operation: 'remap', inputs: ['a.vtu', 'w.mtx'], options },
      { operation: 'inspect', inputs: ['mapped'] },
    ];
    writeFileSync(join(folder, 'a.mesh.json'), JSON.stringify({ version: 1, steps }));
    const { report } = await run(join(folder, 'a.mesh.json'));
    expect(JSON.stringify(report.steps[1])).toContain('"matrixReused":true');
    expect(JSON.stringify(report.steps[2])).toContain('"coverage"');
    const { stdout } = runCommand(folder, ...'remap a.vtu w.mtx --cells 2,2,2 --field f --field g --json'.split(' '));
    expect(JSON.parse(stdout)).toMatchObject({
      fields: { f: {}, g: {} },
      warnings: [{ code: 'matrix-without-points' }],
    });
  });

  const FROZEN = 'test/formats/fixtures/overlaps-1.mtx';
  const halves = withFields(block([2, 1, 1]), field('f', [1, 3]));
  const quarters = block([4, 1, 1]);
  const edited = (edit) => ({ name: 'w.mtx', matrixBytes: Buffer.from(edit(readFileSync(FROZEN, 'utf8'))) });

  test('of version 1 is still read, also with other line ends', async () => {
    for (const edit of [(text) => text, (text) => `\ufeff${text.replaceAll('\n', '\r\n').trim()}`])
      expect(valuesOf((await remap([halves, quarters, edited(edit)])).cells, 'f')).toEqual([1, 1, 3, 3]);
  });

  test('is refused for other meshes', async () => {
    const matrix = await readMatrix(FROZEN);
    await expect(remap([halves, halves, matrix])).rejects.toThrow('a target of 4 cells and 20 points, not of 2');
    await expect(remap([{ ...halves, placement: '@move=1e-9,0,0' }, quarters, matrix])).rejects.toThrow(
      'a source of the same size',
    );
    await expect(remap([quarters, halves, matrix])).rejects.toThrow('the way back');
    await expect(remap([matrix, halves])).rejects.toThrow('last a saved matrix');
  });

  test.each([
    ['overlaps 1', 'overlaps 2', 'version 2'],
    [/% exact.*\n/, '', 'which meshes'],
    ['4 2 0.25', '4 2 0.2', 'checksum'],
    ['4 2 0.25\n', '', 'cut off'],
    ['4 2 0.25', '4 3 0.25', 'line 10: Entry (4, 3)'],
    ['4 2 0.25', '1 2 0.25', 'order'],
    ['4 2 4', '4 2 4000000000', 'cut off'],
    ['4 2 4', '5 2 4', 'does not fit'],
  ])('is refused with %s changed to %s', async (from, to, message) => {
    await expect(remap([halves, quarters, edited((text) => text.replace(from, to))])).rejects.toThrow(message);
  });
});
