/** Reading files, beside three.js's loaders and mergeVertices. */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { writeMesh } from '../../dist/index.js';
import { ask, printRow, times } from './measuring.mjs';
import { blob } from './shapes.mjs';

const TRIANGLES = 1_000_000;
const MOST_RUNS = 3;

const FILES = [
  { name: 'load STL', file: 'mesh.stl' },
  // Ten million triangles of it would pass the limit of 2 GiB.
  { name: 'load text STL', file: 'mesh.stl', ascii: true, onlySmall: true },
  { name: 'load OBJ', file: 'mesh.obj' },
  { name: 'load PLY', file: 'mesh.ply' },
  { name: 'load text PLY', file: 'mesh.ply', ascii: true },
];

/** The library does not export welding, which is the first step of every operation. */
function bundleLoader(folder) {
  const contents = "export { readMesh } from './src/formats'; export { weld } from './src/geometry/mesh/weld';";
  const resolveDir = fileURLToPath(new URL('../..', import.meta.url));
  const outfile = join(folder, 'load.cjs');
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', outfile });
  return outfile;
}

async function fastest(question, runs) {
  const answers = [];
  for (let run = 0; run < runs; run++) answers.push(await ask('load-once.mjs', question));
  return answers.reduce((best, next) => (next.ms < best.ms ? next : best));
}

async function measure({ name, file, ascii, onlySmall }, { folder, bundle, runs, quick }) {
  const path = join(folder, file);
  await writeMesh(path, blob(TRIANGLES), { ascii });
  const fileMegabytes = statSync(path).size / 2 ** 20;
  const [peer, ours] = [await fastest({ path }, runs), await fastest({ path, bundle }, runs)];
  let growth = ['–', '–'];
  if (!quick && !onlySmall) {
    await writeMesh(path, blob(10 * TRIANGLES), { ascii });
    const large = await fastest({ path, bundle }, runs);
    growth = [times(large.ms / ours.ms), times(large.megabytes / ours.megabytes)];
  }
  printRow(name, [
    fileMegabytes.toFixed(0),
    peer.ms.toFixed(0),
    `${ours.ms.toFixed(0)} ${times(peer.ms / ours.ms)}`,
    `${ours.megabytes.toFixed(0)} / ${peer.megabytes.toFixed(0)}`,
    ...growth,
  ]);
  if (ours.vertices === peer.vertices) return;
  console.log(`  ${name}: ${ours.vertices} vertices, but the peer has ${peer.vertices}`);
  process.exitCode = 1;
}

export async function benchLoading({ only, runs, quick }) {
  const files = FILES.filter(({ name }) => only.test(name));
  if (files.length === 0) return;
  console.log('\nA million triangles from a file to a welded mesh, each run in a new process.\n');
  printRow('', ['', '', '', 'added MB,', 'ten times:', 'ten times:']);
  printRow('case', ['file MB', 'three.js', 'ours', 'ours / peer', 'time', 'memory']);
  const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-bench-'));
  try {
    const settings = { folder, bundle: bundleLoader(folder), runs: Math.min(runs, MOST_RUNS), quick };
    for (const file of files) await measure(file, settings);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
