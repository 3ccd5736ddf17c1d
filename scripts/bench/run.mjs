/** `npm run bench -- [--only TEXT] [--runs N] [--stages] [--quick]`. The method is in docs/performance.md. */
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cases, hasCorpus, scaleCases } from './cases.mjs';
import { contenders } from './contenders.mjs';

const { values: options } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: '5' },
    stages: { type: 'boolean' },
    quick: { type: 'boolean' },
  },
});
const LARGE = 200_000;

const triangleCount = (meshes) => meshes.reduce((sum, { triangles }) => sum + triangles.length / 3, 0);
const geometricMean = (values) => Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length);
const times = (ratio) => `${ratio.toFixed(2)}×`;
const hashOf = ({ positions, triangles }) => createHash('sha256').update(positions).update(triangles).digest('hex');

function volumeOf({ positions: p, triangles: t }) {
  let sum = 0;
  for (let at = 0; at < t.length; at += 3) {
    const [a, b, c] = [3 * t[at], 3 * t[at + 1], 3 * t[at + 2]];
    const shadow = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    sum += shadow * (p[a + 2] + p[b + 2] + p[c + 2]);
  }
  return sum / 6;
}

/** The contenders take turns, so that a busy moment hits them alike. Each one's best run counts. */
async function race(names, meshes) {
  const best = {};
  for (let run = 0; run < Number(options.runs); run++) {
    for (const name of names) {
      const start = performance.now();
      const result = await contenders[name](meshes);
      const ms = performance.now() - start;
      if (!(best[name]?.ms < ms)) best[name] = { ms, ...result };
    }
  }
  return best;
}

async function peakMegabytes(contender, meshes) {
  if (options.quick) return '–';
  const child = fork(fileURLToPath(new URL('memory.mjs', import.meta.url)), { serialization: 'advanced' });
  child.send({ contender, meshes });
  const [[megabytes]] = await Promise.all([once(child, 'message'), once(child, 'exit')]);
  return Math.round(megabytes);
}

function checkAgreement(name, { manifold, clean, ...searched }) {
  const ours = [clean, ...Object.values(searched)].map(({ report }) => report);
  const faults = [
    new Set(Object.values(searched).map(({ mesh }) => hashOf(mesh))).size > 1 && 'the bytes depend on the threads',
    ours.some(({ rounding }) => !rounding.valid) && 'a result is not valid',
    ours.some(({ volume }) => Math.abs(volumeOf(manifold.mesh) / volume - 1) > 1e-3) && "a volume is not the peer's",
  ];
  for (const fault of faults.filter(Boolean)) {
    console.log(`  ${name}: ${fault}`);
    process.exitCode = 1;
  }
}

const printRow = (name, cells) =>
  console.log(name.padEnd(22) + cells.map((cell) => String(cell).padStart(13)).join(''));

async function measure({ name, load }) {
  const meshes = await load();
  const threadRace = triangleCount(meshes) > LARGE && !options.quick ? ['oneThread', 'twoThreads'] : [];
  const best = await race(['manifold', 'clean', 'default', ...threadRace], meshes);
  const [clean, byDefault] = [best.clean, best.default].map(({ ms }) => best.manifold.ms / ms);
  const { extendedPrecision, bigInteger } = best.default.report.fallbacks;
  printRow(name, [
    triangleCount(meshes),
    best.manifold.ms.toFixed(0),
    `${best.clean.ms.toFixed(0)} ${times(clean)}`,
    `${best.default.ms.toFixed(0)} ${times(byDefault)}`,
    best.oneThread ? times(best.oneThread.ms / best.twoThreads.ms) : '–',
    `${await peakMegabytes('default', meshes)} / ${await peakMegabytes('manifold', meshes)}`,
    `${extendedPrecision} / ${bigInteger}`,
  ]);
  for (const { report } of options.stages ? [best.clean, best.default] : []) {
    const stages = Object.entries(report.stages).map(([stage, seconds]) => `${stage} ${(1000 * seconds).toFixed(1)}`);
    console.log(`    ${stages.join(', ')}`);
  }
  checkAgreement(name, best);
  return { clean, byDefault, ms: best.default.ms };
}

async function measureAll(list) {
  const results = [];
  for (const item of list) if (new RegExp(options.only).test(item.name)) results.push(await measure(item));
  return results;
}

console.log(
  `A less B on ${hasCorpus ? 'the corpus' : 'generated meshes'}, ${availableParallelism()} cores, best of ${options.runs}.`,
);
console.log('Times are wall ms; × is how many times faster than manifold-3d, or than one thread.\n');
printRow('', ['', '', '', '', 'two', 'peak MB,', 'fallbacks,']);
printRow('case', ['triangles', 'manifold-3d', 'assumeClean', 'default', 'threads', 'ours / peer', 'long / big']);
// Both sides get their code compiled before anything counts.
for (const { load } of cases.slice(0, 5)) await race(['manifold', 'default'], await load());
const results = await measureAll(cases);
const means = ['clean', 'byDefault'].map((key) => times(geometricMean(results.map((result) => result[key]))));
printRow('geometric mean', ['', '', ...means]);
const [tenth, whole] = options.quick ? [] : await measureAll(scaleCases);
if (whole) console.log(`Ten times the triangles take ${times(whole.ms / tenth.ms)} the time.`);
