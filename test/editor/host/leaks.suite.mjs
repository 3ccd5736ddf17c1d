import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { until } from '../until.mjs';
import { reset, vscode, watchers, workers } from './spy.mjs';
import { file, run, view, write } from './steps.mjs';

const CYCLES = 50;
const WARM_UP = 5;
/** A comment of this size in the mesh makes any panel that is kept alive show in the total. */
const BALLAST_BYTES = 2 << 20;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

async function bytesInUse() {
  await until('the threads to end', () => workers.size === 0);
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Returns what must not outlive it. */
async function cycle(n) {
  const viewer = await view(n % 2 ? 'block.vtk' : 'open.obj');
  const panel = await run(n % 2 ? 'subtract' : 'fractions', 'heavy.obj', 'small.obj');
  const outcomes = [await viewer.outcome(), await panel.outcome()];
  assert.deepEqual(
    outcomes.map(({ type }) => type),
    ['result', 'result'],
  );
  await reset();
  return outcomes.map(({ scene }) => new WeakRef(scene));
}

describe('Opening, running and closing', () => {
  it(`leaves no thread, watcher, problem or memory behind after ${CYCLES} times`, async () => {
    write('heavy.obj', `#${' '.repeat(BALLAST_BYTES)}\n${await vscode.workspace.fs.readFile(file('large.obj'))}`);
    const scenes = [];
    for (let n = 0; n < WARM_UP; n++) scenes.push(...(await cycle(n)));
    const before = await bytesInUse();
    for (let n = WARM_UP; n < CYCLES; n++) scenes.push(...(await cycle(n)));
    const growth = (await bytesInUse()) - before;
    assert.equal(watchers.size, 0);
    assert.deepEqual(vscode.languages.getDiagnostics(file('open.obj')), []);
    assert.equal(scenes.filter((scene) => scene.deref()).length, 0);
    assert.ok(growth < 3 * BALLAST_BYTES, `${growth} bytes more are in use`);
  });
});
