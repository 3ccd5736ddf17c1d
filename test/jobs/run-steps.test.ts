import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeSurface } from '../../src/formats';
import { parseJobFile } from '../../src/jobs/job-file';
import { diskFiles, jobOfStep, runSteps, StepRefusal } from '../../src/jobs/run-steps';
import { WorkerPool } from '../../src/workers/pool';
import { scratchFolder } from '../support/scratch';
import { box } from '../support/shapes';

const pool = new WorkerPool({ script: resolve('dist/worker.js'), threads: 1 });
afterAll(() => pool.dispose());

const cube = box([0, 0, 0], [1, 1, 1]);
const bytesOf = (mesh) => Buffer.concat(writeSurface('a.off', mesh, {}));
const jobOf = (...steps) => parseJobFile(JSON.stringify({ version: 1, steps }), 'j.mesh.json');

function onDisk(more = {}) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'cube.off'), bytesOf(cube));
  writeFileSync(join(folder, 'open.off'), bytesOf({ ...cube, triangles: cube.triangles.slice(3) }));
  const listing = () => readdirSync(folder, { recursive: true }).filter((name) => !name.endsWith('.off'));
  return { folder, listing, context: { pool, files: diskFiles(folder), name: 'j.mesh.json', ...more } };
}

function inMemory() {
  const written = new Map();
  const files = {
    pathOf: () => undefined,
    read: async (file) => new Uint8Array(written.get(file) ?? bytesOf(cube)),
    write: async (file, pieces) => void written.set(file, Buffer.concat(pieces)),
  };
  return { written, context: { pool, files, name: 'j.mesh.json' } };
}

/** 0.1 is no float32, so a slab that went through STL has another thickness. */
const slab = {
  name: 'slab',
  operation: 'intersect',
  inputs: ['cube.off', 'box:0,0,0,1,1,0.1'],
  output: 'a/b/slab.stl',
};
const inspect = (input) => ({ operation: 'inspect', inputs: [input] });
const grid = { operation: 'fractions', inputs: ['slab'], options: { cells: [1, 1, 2], bounds: [0, 0, 0, 1, 1, 1] } };

test.each([onDisk, inMemory])('a step gets doubles by name, and what was saved by file (%#)', async (place) => {
  const job = jobOf(slab, inspect('slab@scale=1,1,2'), inspect('a/b/slab.stl'), inspect('slab'));
  const results = await runSteps(job, place().context);
  expect(results.slice(1).map(({ report }) => report.bounds[5])).toEqual([0.2, Math.fround(0.1), 0.1]);
  expect(results[0].report.rounding.maxShift).toBeGreaterThan(0);
});

test('cells go on as cells, even if only their boundary is saved', async () => {
  const { context } = onDisk();
  const cells = { name: 'cells', operation: 'convert', inputs: ['g.vtu@scale=2'], output: 'skin.obj' };
  const { report } = (await runSteps(jobOf(slab, { ...grid, output: 'g.vtu' }, cells, inspect('cells')), context))[3];
  expect(report).toMatchObject({ cells: 2, volume: 8, fields: { alpha: { integral: expect.closeTo(0.8, 12) } } });
});

test('progress rises over the whole job, and each step is told when its files are there', async () => {
  const [fractions, seen] = [[], []];
  const { context, listing } = onDisk({
    onProgress: ({ fraction }) => fractions.push(fraction),
    onStep: ({ index }) => seen.push([index, listing().length]),
  });
  await runSteps(jobOf(slab, { ...grid, output: 'g.csv', report: 'g.md' }), context);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(seen).toEqual([
    [0, 3],
    [1, 5],
  ]);
});

test("one step's job is made ready without writing, and without the steps that it does not need", async () => {
  const { context, listing } = onDisk();
  const job = jobOf(inspect('missing.stl'), slab, { ...grid, output: 'g.vti' }, inspect('g.vti'));
  const { report } = await pool.run(await jobOfStep(job, 3, context));
  expect(report.fields.alpha.integral).toBeCloseTo(0.1, 12);
  expect(listing()).toEqual([]);
});

test('a case cannot be passed on without saving it', async () => {
  const job = jobOf(slab, { ...grid, output: 'case/case.foam' }, inspect('./case'));
  await expect(jobOfStep(job, 2, onDisk().context)).rejects.toMatchObject({ details: { code: 'needs-saving' } });
});

test('a failure names the job, the step and the cause, and leaves nothing of that step', async () => {
  const { context, listing } = onDisk();
  const bad = { name: 'bad', operation: 'union', inputs: ['slab', 'open.off'], output: 'new/deep/u.stl' };
  const error = await runSteps(jobOf(slab, bad), context).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StepRefusal);
  expect(error.step).toBe(1);
  expect(error.message).toMatch(/^j\.mesh\.json, step 2 "bad": open\.off, .*"closeHoles": true/);
  expect(listing().sort()).toEqual(['a', join('a', 'b'), join('a', 'b', 'slab.stl')]);
});

test.each([
  [inspect('missing.stl'), 'cannot-read'],
  [{ ...grid, output: 'cube.off/g.vti' }, 'cannot-write'],
  [{ ...grid, output: 'folder.vti' }, 'cannot-write'],
  [{ operation: 'convert', inputs: ['slab'], output: 'link.off' }, 'replaces-input'],
])('the files of %j are checked before the first step runs', async (step, code) => {
  const { context, listing, folder } = onDisk();
  mkdirSync(join(folder, 'folder.vti'));
  symlinkSync('cube.off', join(folder, 'link.off'));
  await expect(runSteps(jobOf(slab, step), context)).rejects.toMatchObject({ step: 1, details: { code } });
  expect(listing()).toEqual(['folder.vti']);
});

test('an existing case is replaced only with leave', async () => {
  const { context, folder } = onDisk();
  const job = jobOf(slab, { ...grid, output: 'case/case.foam' }, inspect('./case'));
  expect((await runSteps(job, context))[2].report.cells).toBe(2);
  const points = join(folder, 'case/constant/polyMesh/points');
  writeFileSync(points, 'mine');
  await expect(runSteps(job, context)).rejects.toMatchObject({ details: { code: 'replaces-case' } });
  expect(readFileSync(points, 'utf8')).toBe('mine');
  expect((await runSteps(job, { ...context, mayReplace: () => true }))[2].report.cells).toBe(2);
});

test('cancelling rejects with the reason, and runs no further step', async () => {
  const controller = new AbortController();
  const { context, listing } = onDisk({ signal: controller.signal, onStep: () => controller.abort('enough') });
  await expect(runSteps(jobOf({ ...slab, output: undefined }, { ...grid, output: 'g.vti' }), context)).rejects.toBe(
    'enough',
  );
  expect(listing()).toEqual([]);
});
