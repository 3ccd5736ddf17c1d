/** `npm run soak -- [--cases N] [--first SEED] [--threads N]`: seeded degenerate Booleans, checked independently. */
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';

const BATCH = 100;
/** Over a hundred times what a batch takes. */
const HANG_SECONDS = 300;

const number = (fallback) => ({ type: 'string', default: String(fallback) });
const { values } = parseArgs({
  options: { cases: number(100_000), first: number(0), threads: number(availableParallelism()) },
});
const [cases, first, threads] = [values.cases, values.first, values.threads].map(Number);

const contents = `
  import { parentPort } from 'node:worker_threads';
  import { failuresAmong } from './test/support/degenerate-cases';
  parentPort.on('message', ([seed, count]) => parentPort.postMessage(failuresAmong(seed, count)));`;
const resolveDir = fileURLToPath(new URL('..', import.meta.url));
const [script] = buildSync({
  stdin: { contents, resolveDir },
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles;

let [handedOut, done, failed] = [0, 0, 0];

async function work() {
  const worker = new Worker(script.text, { eval: true });
  while (handedOut < cases) {
    const [seed, count] = [first + handedOut, Math.min(BATCH, cases - handedOut)];
    handedOut += count;
    worker.postMessage([seed, count]);
    const [failures] = await once(worker, 'message', { signal: AbortSignal.timeout(1000 * HANG_SECONDS) }).catch(
      (error) => {
        console.log(`Seeds ${seed} to ${seed + count - 1} did not finish: ${error.message}`);
        process.exit(1);
      },
    );
    for (const failure of failures) console.log(failure);
    failed += failures.length;
    done += count;
    if (done % 5000 === 0 && done < cases) console.log(`${done} of ${cases}`);
  }
  await worker.terminate();
}

await Promise.all(Array.from({ length: threads }, work));
console.log(`${done - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || done === 0 ? 1 : 0;
