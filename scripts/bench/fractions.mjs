/** Exact fractions beside VTK's 0/1 mask; the memory of large grids and pieces; the cost of an octree. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fractions, readMesh } from '../../dist/index.js';
import { corpus, hasCorpus } from './cases.mjs';
import { ask, printRow, times } from './measuring.mjs';
import { blob } from './shapes.mjs';

const TRIANGLES = 75_000;
const SIDE = 256;
const WARM_UP_RUNS = 3;
const MOST_LARGE_RUNS = 2;
/** Debian's, which finds python3-vtk9. */
const PYTHON = '/usr/bin/python3';
/** A mask only counts cell centres. */
const MASK_TOLERANCE = 0.01;
const DOUBLES_PER_PAGE = 512;
const PAGES_NOTE =
  'Our times include the fresh pages of each field. With GLIBC_TUNABLES=glibc.malloc.hugetlb=1, both sides get huge pages.';

const cube = (side) => [side, side, side];
const inDoubles = ({ positions, triangles }) => ({ positions: Float64Array.from(positions), triangles });
const generated = () => inDoubles(blob(TRIANGLES));

function corpusCases() {
  if (!hasCorpus) return [];
  const { meshes } = JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8'));
  return Object.keys(meshes)
    .filter((file) => /^(solids|star)\//.test(file) && Math.abs(meshes[file].triangles / TRIANGLES - 1) < 0.2)
    .map((file) => [basename(file).replace(/\..*/, ''), async () => inDoubles(await readMesh(join(corpus, file)))]);
}

/** From arrays in to every field's array out. */
async function fastest(mesh, options, runs) {
  let best = { ms: Infinity };
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const result = await fractions([mesh], { assumeClean: true, ...options });
    const ms = performance.now() - start;
    if (ms < best.ms) best = { ms, report: result.report, alpha: result.alpha };
  }
  return best;
}

/** Timed within Python, without its start or the reading of the mesh. */
function maskOf({ positions, triangles }, bounds, runs) {
  const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-bench-'));
  try {
    const files = [join(folder, 'positions'), join(folder, 'triangles')];
    writeFileSync(files[0], positions);
    writeFileSync(files[1], triangles);
    const script = fileURLToPath(new URL('fractions-vtk.py', import.meta.url));
    const { status, stdout, stderr } = spawnSync(PYTHON, [script, ...files, SIDE, JSON.stringify(bounds), runs]);
    if (status !== 0) throw new Error(`VTK failed: ${stderr}`);
    return JSON.parse(stdout);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What the system takes to hand out the pages of a field that are not all zero. No method can give the array for less. */
function pageTime(field) {
  const starts = [];
  for (let at = 0; at < field.length; at += DOUBLES_PER_PAGE)
    if (field.subarray(at, at + DOUBLES_PER_PAGE).some(Boolean)) starts.push(at);
  const start = performance.now();
  const fresh = new Float64Array(field.length);
  for (const at of starts) fresh[at] = 1;
  return performance.now() - start;
}

async function raceMask(name, mesh, { runs, hasPeer }) {
  const options = { cells: cube(SIDE), faces: false };
  await fastest(mesh, options, WARM_UP_RUNS);
  const alone = await fastest(mesh, options, runs);
  const mask = hasPeer ? maskOf(mesh, alone.report.bounds, runs) : null;
  const withFaces = await fastest(mesh, { ...options, faces: true }, runs);
  printRow(name, [
    mesh.triangles.length / 3,
    mask ? mask.ms.toFixed(0) : '–',
    `${alone.ms.toFixed(0)}${mask ? ` ${times(mask.ms / alone.ms)}` : ''}`,
    `${withFaces.ms.toFixed(0)} ${times(withFaces.ms / alone.ms)}`,
    pageTime(alone.alpha).toFixed(0),
    alone.report.residual.toExponential(0),
  ]);
  if (!mask || Math.abs(mask.volume / alone.report.volume - 1) < MASK_TOLERANCE) return;
  console.log(`  ${name}: the volume is ${alone.report.volume}, but the mask's is ${mask.volume}`);
  process.exitCode = 1;
}

async function benchMasks(cases, runs) {
  const hasPeer = spawnSync(PYTHON, ['-c', 'import vtkmodules.vtkImagingStencil, numpy']).status === 0;
  console.log(
    `\nFractions on ${SIDE}³ cells over the solid's bounding box, with assumeClean, wall ms, best of ${runs}.`,
  );
  console.log(
    hasPeer
      ? "The peer is VTK's 0/1 mask. × is how many times faster alpha is than that, and slower with faces than without.\n"
      : 'The peer is skipped: it needs VTK for Python (Debian: python3-vtk9 and python3-numpy).\n',
  );
  printRow('', ['', '', '', 'alpha and', 'fresh pages', '']);
  printRow('case', ['triangles', 'VTK mask', 'alpha', 'six betas', 'of one field', 'residual']);
  for (const [name, load] of cases) await raceMask(name, await load(), { runs, hasPeer });
  console.log(PAGES_NOTE);
}

const once = (options) => ask('fractions-once.mjs', { mesh: generated(), options: { assumeClean: true, ...options } });

async function benchMemory() {
  console.log('\nAlpha on large grids, each in a new process.\n');
  printRow('case', ['cut cells', 'ms', 'peak MB']);
  for (const [name, options] of [
    ['512³', { cells: cube(512) }],
    ['2048³, piece 64/128', { cells: cube(2048), piece: '64/128' }],
  ]) {
    const { report, ms, megabytes } = await once({ ...options, faces: false });
    printRow(name, [report.cutCells, ms.toFixed(0), megabytes.toFixed(0)]);
  }
}

async function benchOctree({ runs, quick }) {
  console.log(
    '\nAlpha on an octree over 32³ cells. Time is shared among the cut cells, and so is the memory beyond that of level 0.\n',
  );
  printRow('case', ['cut cells', 'leaves', 'ms', 'µs a cell', 'bytes a cell']);
  const mesh = generated();
  const optionsAt = (refine) => ({ cells: cube(32), refine, faces: false });
  const base = await once(optionsAt(0));
  for (let level = 3; level <= (quick ? 4 : 5); level++) {
    const { ms, report } = await fastest(mesh, optionsAt(level), Math.min(runs, MOST_LARGE_RUNS));
    const { megabytes } = await once(optionsAt(level));
    printRow(`refine ${level}`, [
      report.cutCells,
      report.octree.leaves,
      ms.toFixed(0),
      ((1000 * ms) / report.cutCells).toFixed(2),
      ((2 ** 20 * (megabytes - base.megabytes)) / report.cutCells).toFixed(0),
    ]);
  }
}

export async function benchFractions({ only, runs, quick }) {
  const cases = [['blob', generated], ...corpusCases()]
    .map(([name, load]) => [`mask ${name}`, load])
    .filter(([name]) => only.test(`fractions ${name}`));
  if (cases.length > 0) await benchMasks(cases, runs);
  if (!quick && only.test('fractions memory')) await benchMemory();
  if (only.test('fractions octree')) await benchOctree({ runs, quick });
}
