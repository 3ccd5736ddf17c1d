/** Exact kernels, beside Qhull's qhalf in doubles. */
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { kernel, readMesh } from '../../dist/index.js';
import { corpus, hasCorpus } from './cases.mjs';
import { contenders } from './contenders.mjs';
import { ask, complain, printRow, times } from './measuring.mjs';
import { blob, convexBall, turnedCube } from './shapes.mjs';

const LEAST_TRIANGLES = 5000;
const WARM_UP_RUNS = 8;
const GROWTH_SIZES = [10_000, 100_000, 1_000_000];
const MOST_GROWTH_RUNS = 3;
/** For the peer's volume, which comes from rounded planes and vertices. */
const VOLUME_TOLERANCE = 1e-9;

const GENERATED = [8000, 19_000, 32_000, 74_000].map((size, i) => [`blob ${i + 1}`, () => blob(size, 3 + 2 * i)]);
const NEARLY_FLAT = [
  ['turned cube', () => turnedCube(20_000)],
  ['float32 cube', () => turnedCube(20_000, Float32Array)],
];
const GROWING = [
  ['star', blob],
  ['convex', convexBall],
];

const triangleCount = ({ triangles }) => triangles.length / 3;
const fallbacksOf = ({ fallbacks }) => `${fallbacks.extendedPrecision} / ${fallbacks.bigInteger}`;

function corpusFiles() {
  const folder = join(corpus, 'star');
  return readdirSync(folder).map((file) => [file.replace(/\.\w+$/, ''), () => readMesh(join(folder, file))]);
}

/** A point inside, and then each triangle's plane with a unit normal. */
function qhalfInput({ positions, triangles }, point) {
  const lines = ['3 1', point.join(' '), '4', triangles.length / 3];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => positions.subarray(3 * triangles[at + k], 3 * triangles[at + k] + 3));
    const minor = (i, j) => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
    const normal = [minor(1, 2), minor(2, 0), minor(0, 1)];
    const [x, y, z] = normal.map((component) => component / Math.hypot(...normal));
    lines.push(`${x} ${y} ${z} ${-(x * a[0] + y * a[1] + z * a[2])}`);
  }
  return `${lines.join('\n')}\n`;
}

/**
 * One shell starts and times every run of the peer. Forking this large process instead would charge the peer for that,
 * and then ours for a page fault on each page that it writes.
 */
function startPeer(folder) {
  const loop = 'TIMEFORMAT=%3R; while read -r; do { time qhalf Fp <planes >corners 2>messages; } 2>&1; echo $?; done';
  const shell = spawn('bash', ['-c', loop], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: shell.stdout })[Symbol.asyncIterator]();
  return {
    /** Null if the peer fails. */
    async time() {
      shell.stdin.write('\n');
      const [seconds, status] = [(await lines.next()).value, (await lines.next()).value];
      return status === '0' ? 1000 * Number(seconds.replace(',', '.')) : null;
    },
    stop: () => shell.stdin.end(),
  };
}

/** NaN if Qhull cannot take the hull of its own corners. */
function qhalfVolume(folder) {
  const { status, stdout } = spawnSync('qconvex', ['FS', 'TI', 'corners'], { cwd: folder, encoding: 'utf8' });
  return status === 0 ? Number(stdout.trim().split(/\s+/).at(-1)) : Number.NaN;
}

async function timeOurs(mesh) {
  const start = performance.now();
  const { report } = await contenders.kernel([mesh]);
  return { ms: performance.now() - start, report };
}

/** The two take turns, so that a busy moment hits them alike. Each one's best run counts. */
async function race(name, mesh, { folder, runs, qhalf }) {
  const { point } = (await kernel(mesh, { exists: true })).report;
  if (qhalf) writeFileSync(join(folder, 'planes'), qhalfInput(mesh, point));
  const ours = [];
  const peers = [];
  for (let run = 0; run < runs; run++) {
    if (qhalf) peers.push(await qhalf.time());
    ours.push(await timeOurs(mesh));
  }
  const { ms, report } = ours.reduce((best, next) => (next.ms < best.ms ? next : best));
  if (!report.rounding.valid) complain(name, 'the result is not valid');
  const peer = qhalf && !peers.includes(null) ? Math.min(...peers) : null;
  return { ms, report, peer };
}

function timeCells({ ms, peer }, { qhalf }) {
  if (peer === null) return [qhalf ? 'fails' : '–', ms.toFixed(1)];
  return [peer.toFixed(0), `${ms.toFixed(1)} ${times(peer / ms)}`];
}

function volumeCell(name, { report, peer }, { folder }) {
  const difference = peer === null ? Number.NaN : Math.abs(qhalfVolume(folder) / report.volume - 1);
  if (difference > VOLUME_TOLERANCE) complain(name, "the volume is not the peer's");
  return Number.isNaN(difference) ? 'unchecked' : difference.toExponential(0);
}

async function benchMeshes(cases, settings) {
  const meshes = [];
  for (const [name, load] of cases) {
    const { positions, triangles } = await load();
    if (triangles.length / 3 > LEAST_TRIANGLES) meshes.push([name, { positions, triangles }]);
  }
  for (let run = 0; run < WARM_UP_RUNS; run++) for (const [, mesh] of meshes) await timeOurs(mesh);
  printRow('', ['', '', '', '', 'volumes', 'fallbacks,']);
  printRow('case', ['triangles', 'of kernel', 'qhalf', 'ours', 'differ by', 'long / big']);
  for (const [name, mesh] of meshes) {
    const result = await race(name, mesh, settings);
    const sizes = [triangleCount(mesh), result.report.triangles];
    const volume = volumeCell(name, result, settings);
    printRow(name, [...sizes, ...timeCells(result, settings), volume, fallbacksOf(result.report)]);
  }
}

async function benchGrowth([name, generate], settings) {
  console.log();
  printRow('', ['', '', '', '', 'ns over', '', 'fallbacks,']);
  printRow('growth', ['triangles', 'of kernel', 'qhalf', 'ours', 'n log2 n', 'peak MB', 'long / big']);
  for (let run = 0; run < WARM_UP_RUNS; run++) await timeOurs(generate(GROWTH_SIZES[0]));
  for (const size of settings.quick ? GROWTH_SIZES.slice(0, -1) : GROWTH_SIZES) {
    const mesh = generate(size);
    const n = triangleCount(mesh);
    const result = await race(name, mesh, { ...settings, runs: Math.min(settings.runs, MOST_GROWTH_RUNS) });
    printRow(name, [
      n,
      result.report.triangles,
      ...timeCells(result, settings),
      ((1e6 * result.ms) / (n * Math.log2(n))).toFixed(0),
      settings.quick ? '–' : (await ask('memory.mjs', { contender: 'kernel', meshes: [mesh] })).toFixed(0),
      fallbacksOf(result.report),
    ]);
  }
}

export async function benchKernels({ only, runs, quick }) {
  const chosen = (list) => list.map(([name, load]) => [`kernel ${name}`, load]).filter(([name]) => only.test(name));
  const cases = chosen([...(hasCorpus ? corpusFiles() : GENERATED), ...NEARLY_FLAT]);
  const growing = chosen(GROWING.map(([name, generate]) => [`${name} growth`, generate]));
  if (cases.length + growing.length === 0) return;
  const hasPeer = spawnSync('bash', ['-c', 'command -v qhalf && command -v qconvex']).status === 0;
  console.log(
    `\nKernels of ${hasCorpus ? 'the corpus' : 'generated meshes'} with assumeClean, wall ms, best of ${runs}.`,
  );
  console.log(
    hasPeer
      ? 'The peer is a whole qhalf process, given the planes and a point inside; × is how many times faster ours is.\n'
      : 'The peer is skipped: it needs bash and Qhull (Debian: qhull-bin).\n',
  );
  const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-bench-'));
  const qhalf = hasPeer ? startPeer(folder) : null;
  try {
    const settings = { folder, runs, quick, qhalf };
    if (cases.length > 0) await benchMeshes(cases, settings);
    for (const shape of growing) await benchGrowth(shape, settings);
  } finally {
    qhalf?.stop();
    rmSync(folder, { recursive: true });
  }
}
