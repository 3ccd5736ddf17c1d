/** Subtraction, beside manifold-3d. */
import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { cases, hasCorpus, scaleCases } from './cases.mjs';
import { contenders } from './contenders.mjs';
import { ask, printRow, times } from './measuring.mjs';

const LARGE = 200_000;

const triangleCount = (meshes) => meshes.reduce((sum, { triangles }) => sum + triangles.length / 3, 0);
const geometricMean = (values) => Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length);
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
async function race(names, meshes, runs) {
  const best = {};
  for (let run = 0; run < runs; run++) {
    for (const name of names) {
      const start = performance.now();
      const result = await contenders[name](meshes);
      const ms = performance.now() - start;
      if (!(best[name]?.ms < ms)) best[name] = { ms, ...result };
    }
  }
  return best;
}

async function peaks(meshes) {
  const peakOf = async (contender) => Math.round(await ask('memory.mjs', { contender, meshes }));
  return `${await peakOf('default')} / ${await peakOf('manifold')}`;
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

async function measure({ name, load }, options) {
  const meshes = await load();
  const threadRace = triangleCount(meshes) > LARGE && !options.quick ? ['oneThread', 'twoThreads'] : [];
  const best = await race(['manifold', 'clean', 'default', ...threadRace], meshes, options.runs);
  const [clean, byDefault] = [best.clean, best.default].map(({ ms }) => best.manifold.ms / ms);
  const { extendedPrecision, bigInteger } = best.default.report.fallbacks;
  printRow(name, [
    triangleCount(meshes),
    best.manifold.ms.toFixed(0),
    `${best.clean.ms.toFixed(0)} ${times(clean)}`,
    `${best.default.ms.toFixed(0)} ${times(byDefault)}`,
    best.oneThread ? times(best.oneThread.ms / best.twoThreads.ms) : '–',
    options.quick ? '–' : await peaks(meshes),
    `${extendedPrecision} / ${bigInteger}`,
  ]);
  for (const { report } of options.stages ? [best.clean, best.default] : []) {
    const stages = Object.entries(report.stages).map(([stage, seconds]) => `${stage} ${(1000 * seconds).toFixed(1)}`);
    console.log(`    ${stages.join(', ')}`);
  }
  checkAgreement(name, best);
  return { clean, byDefault, ms: best.default.ms };
}

async function measureAll(list, options) {
  const results = [];
  for (const item of list) if (options.only.test(item.name)) results.push(await measure(item, options));
  return results;
}

export async function benchBooleans(options) {
  if (![...cases, ...scaleCases].some(({ name }) => options.only.test(name))) return;
  const source = hasCorpus ? 'the corpus' : 'generated meshes';
  console.log(`A less B on ${source}, ${availableParallelism()} cores, best of ${options.runs}.`);
  console.log('Times are wall ms; × is how many times faster than the peer, or than one thread.\n');
  printRow('', ['', '', '', '', 'two', 'peak MB,', 'fallbacks,']);
  printRow('case', ['triangles', 'manifold-3d', 'assumeClean', 'default', 'threads', 'ours / peer', 'long / big']);
  // Both sides get their code compiled before anything counts.
  for (const { load } of cases.slice(0, 5)) await race(['manifold', 'default'], await load(), 5);
  const results = await measureAll(cases, options);
  const means = ['clean', 'byDefault'].map((key) => times(geometricMean(results.map((result) => result[key]))));
  if (results.length > 0) printRow('geometric mean', ['', '', ...means]);
  const [tenth, whole] = options.quick ? [] : await measureAll(scaleCases, options);
  if (whole) console.log(`Ten times the triangles take ${times(whole.ms / tenth.ms)} the time.`);
}
