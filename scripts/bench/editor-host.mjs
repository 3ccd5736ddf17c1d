/** Runs in the extension host, which all of a window's extensions share. */
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { reset, startSpying, vscode, workers } from '../../test/editor/host/spy.mjs';
import { after, run, view } from '../../test/editor/host/steps.mjs';
import { until } from '../../test/editor/until.mjs';
import { printRow } from './measuring.mjs';

/** For VS Code to finish starting, and for a large message to reach its page. */
const CALM_MS = 5000;
const SCHEDULE = '/proc/thread-self/schedstat';

/** As VS Code sends it: the whole buffer behind each array, and the rest as JSON. */
function bytesOf(messages) {
  const buffers = new Set();
  const json = JSON.stringify(messages, (_, value) =>
    ArrayBuffer.isView(value) ? buffers.add(value.buffer) && 0 : value,
  );
  return [...buffers].reduce((sum, { byteLength }) => sum + byteLength, json.length);
}

function resultOf(outcome) {
  if (outcome.type !== 'result') throw new Error(outcome.notice.message);
  return outcome;
}

async function sentFor(panel, request) {
  const before = panel.messages.length;
  resultOf(await after(panel, request));
  return panel.messages.slice(before);
}

/** How long this thread has waited for a free core so far. Only Linux tells. */
function queuedMs() {
  return existsSync(SCHEDULE) ? Number(readFileSync(SCHEDULE, 'utf8').split(' ')[1]) / 1e6 : 0;
}

/** `work` may return the messages that it sent to a page. */
async function measure(name, work) {
  let [last, lastQueued, block, ownBlock] = [performance.now(), queuedMs(), 0, 0];
  const timer = setInterval(() => {
    const [now, queued] = [performance.now(), queuedMs()];
    block = Math.max(block, now - last);
    ownBlock = Math.max(ownBlock, now - last - (queued - lastQueued));
    [last, lastQueued] = [now, queued];
  }, 1);
  const start = performance.now();
  const messages = await work();
  const ms = performance.now() - start;
  await setTimeout(CALM_MS);
  clearInterval(timer);
  printRow(name, [
    ms.toFixed(0),
    block.toFixed(0),
    ownBlock.toFixed(0),
    messages ? (bytesOf(messages) / 2 ** 20).toFixed(1) : '–',
  ]);
}

async function measureOpening(name) {
  let viewer;
  await measure(`open ${name}`, async () => {
    viewer = await view(name);
    resultOf(await viewer.outcome());
    return viewer.messages;
  });
  await viewer.findings();
  await reset();
}

async function measureCutting() {
  let panel;
  await measure('subtract a box', async () => {
    panel = await run('subtract', 'million.stl', 'knife.obj');
    resultOf(await panel.outcome());
    return panel.messages;
  });
  await measure('switch to intersect', () => sentFor(panel, { type: 'setOperation', name: 'intersect' }));
  await reset();
}

/** Until the panel says so and every thread that was working has ended. */
async function measureCancelling() {
  const panel = await run('union', 'million.stl', 'million.obj');
  await until('the job to be under way', () => panel.messages.some(({ progress }) => progress?.fraction > 0));
  const running = [...workers];
  await measure('cancel', async () => {
    const ended = running.map((worker) => new Promise((resolve) => worker.once('exit', resolve)));
    const { notice } = await after(panel, { type: 'cancel' });
    if (notice?.title !== 'Cancelled') throw new Error('The job ended before it was cancelled.');
    await Promise.all(ended);
  });
  await reset();
}

async function measureFractions() {
  const panel = await run('fractions', 'solid.stl');
  await panel.outcome();
  await measure('fractions, 256³', () => sentFor(panel, { type: 'setOption', name: 'cells', value: [256, 256, 256] }));
  await reset();
}

export async function measureEditor() {
  startSpying();
  await setTimeout(CALM_MS);
  printRow('case', ['ms', 'block, ms', 'less queueing', 'sent, MB']);
  await measure('doing nothing', () => {});
  const extension = vscode.extensions.getExtension('exact-mesh.exact-mesh');
  if (extension.isActive) throw new Error('The extension was activated before that could be timed.');
  await measure('activation', () => extension.activate());
  for (const name of ['million.stl', 'million.obj']) await measureOpening(name);
  await measureCutting();
  // Then the only threads are those of the next job.
  await until('the threads to end', () => workers.size === 0);
  await measureCancelling();
  await measureFractions();
}
