import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Refusal, UsageError } from '../../src/geometry/runtime/problems';
import { WorkerFailure, WorkerPool } from '../../src/workers/pool';
import { box, sphere } from '../support/shapes';

const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-pool-'));
const script = join(folder, 'worker.js');

beforeAll(() =>
  build({
    entryPoints: { worker: 'test/workers/probe-worker.ts', pool: 'src/workers/pool.ts' },
    outdir: folder,
    bundle: true,
    platform: 'node',
  }),
);
afterAll(() => rmSync(folder, { recursive: true }));

function probe(poolOptions = {}) {
  const pool = new WorkerPool({ script, threads: 3, ...poolOptions });
  onTestFinished(() => pool.dispose());
  const run = async (operation, options = {}, runOptions = {}, inputs = []) =>
    (await pool.run({ operation, inputs, options }, runOptions)).data;
  return { pool, run };
}

/** Starts a job that keeps every thread busy for ever, and waits until it does. */
async function startSpinning(run, signal) {
  const beat = new Int32Array(new SharedArrayBuffer(4));
  const outcome = run('together', { chunks: 3, act: 'spin', beat }, { signal }).catch((error) => error);
  await expect.poll(() => Atomics.load(beat, 0), { timeout: 60_000 }).not.toBe(0);
  const stillBeats = async () => {
    const before = Atomics.load(beat, 0);
    await delay(50);
    return Atomics.load(beat, 0) !== before;
  };
  return { outcome, stillBeats };
}

describe('map', () => {
  test('spreads chunks over the threads, keeps their order and sums their fallbacks', async () => {
    const { run } = probe();
    for (let i = 0; i < 2; i++) {
      const { outputs, fallbacks } = await run('together', { chunks: 3 });
      expect(outputs.map(({ chunk }) => chunk)).toEqual([0, 1, 2]);
      expect(new Set(outputs.map(({ threadId }) => threadId)).size).toBe(3);
      expect(fallbacks).toBe(30);
    }
  });

  test.each([1, 2, 5])('gives the same outputs on %i threads, also when helpers come late', async (threads) => {
    const { run } = probe({ threads });
    const rounds = 3000;
    const expected = Array.from({ length: rounds }, (_, round) =>
      Array.from({ length: round % 7 }, (_, chunk) => round * 1000 + chunk),
    );
    expect(await run('rounds', { rounds })).toEqual(expected);
    await run('together', { chunks: threads });
    expect(await run('rounds', { rounds })).toEqual(expected);
  });

  test('throws the error of the first chunk that fails, and carries on with the same threads', async () => {
    const { run } = probe();
    const before = await run('thread');
    const error = await run('together', { chunks: 3, act: 'refuse' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Refusal);
    expect(error.details).toEqual({ code: 'probe', reason: 'Chunk 1.', remedy: 'Stop.' });
    expect((await run('together', { chunks: 3 })).outputs).toHaveLength(3);
    expect(await run('thread')).toEqual(before);
  });
});

describe('arrays', () => {
  test('are neither detached nor shared, and results outlive later jobs', async () => {
    const { run } = probe();
    const mesh = sphere([0, 0, 0], 1, 20);
    const bytes = new Uint8Array(10_000).fill(7);
    const [first, second] = await run('echo', {}, {}, [{ mesh }, { bytes }]);
    await run('echo', {}, {}, [{ mesh: sphere([5, 5, 5], 2, 20) }]);
    expect(mesh).toEqual(sphere([0, 0, 0], 1, 20));
    expect(first.mesh).toEqual(mesh);
    expect(first.mesh.positions.buffer).toBeInstanceOf(ArrayBuffer);
    expect(first.mesh.positions.buffer.byteLength).toBe(mesh.positions.byteLength);
    expect(bytes).toHaveLength(10_000);
    expect(second.bytes).toEqual(bytes);
  });

  test('may be plain or float32', async () => {
    const mesh = box([0, 0, 0], [1, 2, 0.5]);
    const loose = { positions: new Float32Array(mesh.positions), triangles: Array.from(mesh.triangles) };
    expect(await probe().run('echo', {}, {}, [{ mesh: loose }])).toEqual([{ mesh }]);
  });

  test('that are malformed fail only their own job', async () => {
    const { run } = probe();
    await expect(run('echo', {}, {}, [{ mesh: { positions: [0], triangles: [] } }])).rejects.toThrow(UsageError);
    expect(await run('echo')).toEqual([]);
  });
});

describe('jobs', () => {
  test('run in order, and report progress', async () => {
    const { run } = probe();
    const seen = [];
    const jobs = ['a', 'b'].map((job) => run('stages', {}, { onProgress: ({ stage }) => seen.push(job + stage) }));
    await Promise.all(jobs);
    expect(seen).toEqual(['aOne', 'aTwo', 'bOne', 'bTwo']);
  });

  test('are rejected with what their progress callback throws', async () => {
    const { run } = probe();
    const onProgress = () => expect.unreachable('from the callback');
    await expect(run('stages', {}, { onProgress })).rejects.toThrow('from the callback');
    expect(await run('echo')).toEqual([]);
  });

  test('reuse the arena', async () => {
    const { run } = probe();
    expect(await run('take', { bytes: 1000 })).toEqual(await run('take', { bytes: 1000 }));
  });

  test('leave threads warm, unless they hold much memory while idle', async () => {
    const { run } = probe({ idleSeconds: 0 });
    const small = await run('take', { bytes: 1000 });
    await delay(10);
    expect((await run('take', { bytes: 2 ** 28 })).threadId).toBe(small.threadId);
    await delay(10);
    expect((await run('thread')).threadId).not.toBe(small.threadId);
  });

  test('count what is remembered as memory held, and remember nothing huge', async () => {
    const { run } = probe({ idleSeconds: 0 });
    const twice = (bytes) => Promise.all([run('keep', { bytes }), run('keep', { bytes })]);
    const [first, second] = await twice(2 ** 28);
    expect([first.isMade, second.isMade]).toEqual([true, false]);
    await delay(10);
    expect((await run('thread')).threadId).not.toBe(first.threadId);
    expect((await twice(2 ** 30 + 64)).map(({ isMade }) => isMade)).toEqual([true, true]);
  });

  test.each([0, 1.5, Number.NaN, 1e6])('refuse %d threads', async (threads) => {
    await expect(probe().run('echo', {}, { threads })).rejects.toThrow(UsageError);
  });
});

describe('cancelling', () => {
  test('stops every thread, and the queued job then runs', async () => {
    const { run } = probe();
    const controller = new AbortController();
    const { outcome, stillBeats } = await startSpinning(run, controller.signal);
    const next = run('together', { chunks: 3 });
    controller.abort('enough');
    expect(await outcome).toBe('enough');
    expect((await next).outputs).toHaveLength(3);
    await expect.poll(stillBeats, { timeout: 60_000 }).toBe(false);
  });

  test('a queued job leaves the running one alone, and disposing ends all', async () => {
    const { pool, run } = probe();
    const { outcome, stillBeats } = await startSpinning(run);
    const controller = new AbortController();
    const queued = run('exit', {}, { signal: controller.signal });
    const last = run('echo').catch((error) => error);
    controller.abort('not this one');
    await expect(queued).rejects.toBe('not this one');
    await expect.poll(stillBeats, { timeout: 60_000 }).toBe(true);
    await pool.dispose();
    expect(await outcome).toBeInstanceOf(WorkerFailure);
    expect(await last).toBeInstanceOf(WorkerFailure);
    expect(await stillBeats()).toBe(false);
  });

  test('before the start runs nothing, and after the end harms nothing', async () => {
    const { run } = probe();
    const controller = new AbortController();
    const before = await run('thread', {}, { signal: controller.signal });
    controller.abort('late');
    await expect(run('exit', {}, { signal: controller.signal })).rejects.toBe('late');
    expect(await run('thread')).toEqual(before);
  });
});

test.each([
  ['the worker dies', 'exit', {}, /stopped unexpectedly/],
  ['a helper dies', 'together', { chunks: 3, act: 'exit' }, /stopped unexpectedly/],
  ['the code has a bug', 'bug', {}, /internal error/],
  ['an array is too large', 'allocate', {}, /out of memory/],
])('when %s the job fails plainly, and the next one works', async (_, operation, options, message) => {
  const { run } = probe();
  const failed = run(operation, options).catch((error) => error);
  const next = run('together', { chunks: 3 });
  expect(await failed).toBeInstanceOf(WorkerFailure);
  expect((await failed).message).toMatch(message);
  expect((await next).outputs).toHaveLength(3);
});

describe('in a process of its own', () => {
  const body = `
    const pool = new WorkerPool({ threads: 2 });
    const run = (operation) => pool.run({ operation, inputs: [], options: { chunks: 2 } });
    pool.warm();`;
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 100_000 });

  test.each([
    ['commonjs', "const { WorkerPool } = require('./pool.js');"],
    ['module', "import { WorkerPool } from './pool.js';"],
  ])('the pool works from %s text, and lets the process end', (type, load) => {
    const code = `${load}${body} run('together').then(({ data }) => console.log(String(data.outputs.length)));`;
    expect(node(`--input-type=${type}`, '-e', code)).toMatchObject({ status: 0, stdout: '2\n' });
  });

  test('a full heap fails only its job', () => {
    const code = `const { WorkerPool } = require('./pool.js');${body}
      run('hoard').catch((error) => console.log(error.message));
      run('echo').then(() => console.log('next'));`;
    const { status, stdout } = node('--max-old-space-size=32', '-e', code);
    expect(stdout).toMatch(/ran out of memory.*\nnext/);
    expect(status).toBe(0);
  });
});
