/** The union of two spheres as a point set, beside CGAL's Nef polyhedra as OpenSCAD runs them. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { set, writeMesh } from '../../dist/index.js';
import { complain, printRow, times } from './measuring.mjs';
import { shifted } from './shapes.mjs';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const MOST_RUNS = 3;
/** A job this small runs in the interpreter at first. The command's column shows that. */
const WARMING_CALLS = 10;
const COUNTS = ['vertices', 'edges', 'facets', 'volumes'];

/** An octahedron whose faces are split in four again and again. Its vertices are whole numbers, which OpenSCAD keeps. */
function sphereOf(splits, radius) {
  const signs = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [1, 2, 4].map((bit) => (k & bit ? -1 : 1)));
  let faces = signs.map(([x, y, z]) =>
    x * y * z > 0
      ? [
          [x, 0, 0],
          [0, y, 0],
          [0, 0, z],
        ]
      : [
          [0, y, 0],
          [x, 0, 0],
          [0, 0, z],
        ],
  );
  const between = (p, q) => p.map((x, axis) => x + q[axis]).map((x, _, sum) => x / Math.hypot(...sum));
  for (let split = 0; split < splits; split++) {
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
      return [
        [a, ab, ca],
        [ab, b, bc],
        [ca, bc, c],
        [ab, bc, ca],
      ];
    });
  }
  const positions = Float64Array.from(faces.flat(2), (x) => Math.round(radius * x) + 0);
  return { positions, triangles: Uint32Array.from({ length: 3 * faces.length }, (_, corner) => corner) };
}

function timed(program, words, cwd) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  return { ms: performance.now() - start, output: stdout + stderr };
}

/** OpenSCAD's own figure, which leaves out its start and the writing of its file. */
function renderingTime(peerOutput) {
  const [hours, minutes, seconds] = /rendering time: (\d+):(\d+):([\d.]+)/.exec(peerOutput).slice(1).map(Number);
  return 1000 * (3600 * hours + 60 * minutes + seconds);
}

function checkCounts(name, report, peerOutput) {
  const ofPeer = (key) => Number(new RegExp(`\\b${key}:\\s*(\\d+)`, 'i').exec(peerOutput)?.[1]);
  if (COUNTS.every((key) => report[key] === ofPeer(key))) return;
  complain(name, `the counts ${COUNTS.map((key) => report[key])} are not the peer's ${COUNTS.map(ofPeer)}`);
}

async function race(name, splits, runs, folder) {
  const ball = sphereOf(splits, 2000);
  const meshes = [ball, shifted(ball, [1000, 1000, 0])];
  for (const [k, mesh] of meshes.entries()) await writeMesh(join(folder, `${'ab'[k]}.stl`), mesh);
  writeFileSync(join(folder, 'union.scad'), 'union() { import("a.stl"); import("b.stl"); }');
  const unite = () => set(meshes, { expression: 'a | b', output: join(folder, 'union.nefset') });
  for (let call = 0; call < WARMING_CALLS; call++) await unite();
  const best = { rendering: Infinity, library: Infinity, process: Infinity, command: Infinity };
  for (let run = 0; run < Math.min(runs, MOST_RUNS); run++) {
    const peer = timed('openscad', ['-o', 'union.nef3', 'union.scad'], folder);
    const command = timed(process.execPath, [CLI, 'set', 'a | b', 'a.stl', 'b.stl', '-o', 'union.nefset'], folder);
    const start = performance.now();
    const { report } = await unite();
    const library = performance.now() - start;
    const now = { rendering: renderingTime(peer.output), library, process: peer.ms, command: command.ms };
    for (const key of Object.keys(best)) best[key] = Math.min(best[key], now[key]);
    checkCounts(name, report, peer.output);
  }
  const pair = (peer, ours) => [peer.toFixed(0), `${ours.toFixed(0)} ${times(peer / ours)}`];
  printRow(name, [
    ball.triangles.length / 3,
    ...pair(best.rendering, best.library),
    ...pair(best.process, best.command),
  ]);
}

export async function benchSets({ only, runs, quick }) {
  if (!only.test('set spheres')) return;
  console.log(
    `\nThe union of two spheres as a point set, saved without loss; wall ms, best of ${Math.min(runs, MOST_RUNS)}.`,
  );
  if (spawnSync('openscad', ['--version']).status !== 0) {
    console.log('It is skipped: its peer needs OpenSCAD with CGAL (Debian: openscad).');
    return;
  }
  console.log(
    'The library is warm, and the last two columns are whole processes; × is how many times faster ours is.\n',
  );
  printRow('case', ['facets each', 'CGAL', 'library', 'OpenSCAD', 'command']);
  const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-bench-'));
  try {
    for (const splits of quick ? [3] : [4, 5]) await race('set spheres', splits, runs, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
