import { describe, expect, onTestFinished, test } from 'vitest';
import { writeSurface } from '../../src/formats';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { findOperation } from '../../src/operations/list';
import { Memory, REUSING } from '../../src/operations/memory';
import { runJob } from '../../src/operations/run-job';
import { WorkerPool } from '../../src/workers/pool';
import { facesOf, meshFrom } from '../support/damage';
import { caseOf, randomSource } from '../support/degenerate-cases';
import { box, joined, scaled, shifted, sphere } from '../support/shapes';

const cube = box([0, 0, 0], [1, 1, 1]);
const ball = sphere([0.9, 0.8, 0.7], 0.6, 6);
const overlapping = joined(cube, shifted(cube, [0.5, 0.25, 0.125]));
const inMemory = (meshes) => meshes.map((mesh, k) => ({ name: `input ${k + 1}`, mesh }));
const asFile = (mesh, name) => ({ name, bytes: Buffer.concat(writeSurface(name, mesh)) });

/** Runs jobs as one worker does. Between them the arena is spoilt, as any other job would spoil it. */
function worker(memory = new Memory()) {
  const context = { ...singleThreadContext(), memory: memory ?? undefined };
  return (operation, inputs, { openFolder = undefined, ...rest } = {}) => {
    const job = { operation, inputs, options: {}, statistics: true, ...rest };
    const { report, ...result } = context.arena.scope(() => runJob(findOperation(operation), job, context, openFolder));
    const { seconds, fallbacks, stages, ...figures } = report;
    context.arena.scope(() => context.arena.filled(Uint8Array, 1 << 22, 0xa5));
    return { reused: REUSING in stages, stages: Object.keys(stages), outcome: { ...result, report: figures } };
  };
}

const fresh = (...job) => worker(null)(...job).outcome;
const DRAW = { draw: true };

describe('after a drawn Boolean', () => {
  const jobs = [
    ['intersect', DRAW],
    ['subtract', { save: { name: 'a.stl' } }],
    ['diff', DRAW],
    ['xor', { ...DRAW, options: { polygons: true } }],
    ['csg', { ...DRAW, options: { expression: 'b - a' } }],
    ['diff', { save: { name: 'a.obj' } }],
    ['union', { save: { name: 'a.ply' } }],
  ];

  test('every other one and Save cut nothing, and give the same bytes and warnings', () => {
    const run = worker();
    const inputs = [asFile(overlapping, 'a.obj'), { ...asFile(ball, 'b.stl'), placement: '@move=0.1,0,0' }];
    expect(run('union', inputs, DRAW).stages).toContain('Cutting');
    for (const [operation, rest] of jobs) {
      const { reused, stages, outcome } = run(operation, inputs, rest);
      expect(reused, operation).toBe(true);
      expect(stages).not.toContain('Cutting');
      expect(outcome.report.warnings.map(({ code }) => code)).toContain('self-overlap');
      expect(outcome).toEqual(fresh(operation, inputs, rest));
    }
  });

  test('likewise on degenerate pairs, one after another', () => {
    const run = worker();
    for (let seed = 0; seed < 12; seed++) {
      const inputs = inMemory(caseOf(randomSource(seed)).slice(0, 2));
      run('union', inputs, DRAW);
      for (const [operation, rest] of jobs.filter(([, { save }]) => save?.name !== 'a.stl')) {
        const { reused, outcome } = run(operation, inputs, rest);
        expect([reused, outcome], `seed ${seed}, ${operation}`).toEqual([true, fresh(operation, inputs, rest)]);
      }
    }
  });

  const [a, b] = [asFile(cube, 'a.obj'), asFile(ball, 'b.obj')];
  test.each([
    ['order', [b, a], {}],
    ['placement', [a, { ...b, placement: '@move=1e-15,0,0' }], {}],
    ['content of the same length', [asFile(scaled(cube, 2), 'a.obj'), b], {}],
    ['name', [a, { ...b, name: 'c.obj' }], {}],
    ['number of inputs', [a, b, a], {}],
    ['assumption', [a, b], { assumeClean: true }],
    ['treatment of holes', [a, b], { closeHoles: true }],
  ])('another %s starts afresh', (_, inputs, options) => {
    const run = worker();
    run('union', [a, b], DRAW);
    const { reused, outcome } = run('subtract', inputs, { ...DRAW, options });
    expect([reused, outcome]).toEqual([false, fresh('subtract', inputs, { ...DRAW, options })]);
  });

  test('arrays that their owner has changed are not taken for the old ones', () => {
    const run = worker();
    const inputs = inMemory([scaled(cube, 1), shifted(cube, [5, 0, 0])]);
    run('union', inputs, DRAW);
    inputs[0].mesh.positions.set(scaled(cube, 2).positions);
    expect(run('union', inputs, DRAW).outcome.report.volume).toBe(9);
  });

  test('a view, a check and a job that is not drawn leave it in place', () => {
    const run = worker();
    run('union', [a, b], DRAW);
    run('view', [a], DRAW);
    run('check', [b], DRAW);
    run('union', [b, a]);
    expect(run('xor', [a, b], DRAW).reused).toBe(true);
  });

  test('a refusal is given again, and leaves nothing half made', () => {
    const run = worker();
    const open = [asFile(meshFrom(facesOf(cube).slice(1)), 'a.obj'), b];
    run('union', [a, b], DRAW);
    for (const operation of ['union', 'xor']) expect(() => run(operation, open, DRAW)).toThrow('--close-holes');
    expect(run('xor', [a, b], DRAW).outcome).toEqual(fresh('xor', [a, b], DRAW));
  });

  test('its files need no reading, unless they refer to others', () => {
    const memory = new Memory();
    const run = worker(memory);
    const binary = (size) => Buffer.from(Float32Array.from(facesOf(scaled(cube, size)).flat(2)).buffer);
    const model = {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 36, type: 'VEC3' }],
      bufferViews: [{ buffer: 0, byteLength: 432 }],
      buffers: [{ uri: 'c.bin', byteLength: 432 }],
    };
    const inputs = [a, { name: 'c.gltf', path: 'c.gltf', bytes: Buffer.from(JSON.stringify(model)) }];
    const beside = (size) => ({ ...DRAW, openFolder: () => ({ read: () => binary(size), list: () => [] }) });
    expect(run('union', inputs, beside(2)).outcome.report.volume).toBe(8);
    expect(memory.fileOf(a.name, a.bytes).mesh).toEqual(cube);
    expect(run('union', inputs, beside(3)).outcome.report.volume).toBe(27);
  });
});

test('without a drawing nothing is kept', () => {
  const memory = new Memory();
  const run = worker(memory);
  for (const operation of ['union', 'xor'])
    expect(run(operation, inMemory([cube, ball]), { save: { name: 'a.obj' } }).reused).toBe(false);
  expect(memory.peakBytes).toBe(0);
});

test('a level that has been drawn serves other fractions and normals, and is no arrangement', () => {
  const run = worker();
  const inputs = inMemory([overlapping]);
  run('level', inputs, DRAW);
  for (const options of [{ fraction: 0.9 }, { normal: [1, 2, 3] }, { normal: [1, 2, 3], fraction: 0.2 }, {}]) {
    const rest = { ...DRAW, options, save: { name: 'a.obj' } };
    const { reused, outcome } = run('level', inputs, rest);
    expect([reused, outcome]).toEqual([true, fresh('level', inputs, rest)]);
  }
  expect(run('csg', inputs, DRAW).reused).toBe(false);
});

test('in the pool it outlasts the arrays that are sent back, and ends with the threads', async () => {
  const pool = new WorkerPool({ script: './dist/worker.js', threads: 2 });
  onTestFinished(() => pool.dispose());
  const inputs = [asFile(sphere([0, 0, 0], 1, 40), 'a.ply'), asFile(sphere([0.3, 0.2, 0.1], 1, 40), 'b.ply')];
  const job = (operation) => ({
    operation,
    inputs,
    options: {},
    draw: true,
    statistics: true,
    save: { name: 'c.obj' },
  });
  const run = async (operation, options = {}) => {
    const { report, file } = await pool.run(job(operation), options);
    return { reused: REUSING in report.stages, text: Buffer.concat(file).toString() };
  };
  await run('union');
  await run('xor');
  const kept = await run('subtract');
  const controller = new AbortController();
  const cancelled = run('xor', { signal: controller.signal });
  controller.abort('enough');
  await expect(cancelled).rejects.toBe('enough');
  expect(kept.reused).toBe(true);
  expect(await run('subtract')).toEqual({ reused: false, text: kept.text });
});
