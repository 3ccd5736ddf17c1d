/** Cutting a solid by a grid, beside manifold-3d halving it again and again by the same planes. */
import { cut } from '../../dist/index.js';
import { ask, complain, printRow, times } from './measuring.mjs';
import { blob, wheel } from './shapes.mjs';

const BOXES = 10;
const MOST_GROWTH_RUNS = 3;
/** As a share of a box. The peer gives way within its tolerance. */
const VOLUME_TOLERANCE = 1e-6;
const MOST_RESIDUAL = 1e-13;
const SOLIDS = { 'cut blob': (triangles) => blob(triangles), 'cut wheel': (triangles) => wheel(triangles, 60, 40) };
const SETTINGS = { default: {}, one: { threads: 1 }, clean: { assumeClean: true } };

async function timeOurs(name, mesh, options) {
  const start = performance.now();
  const result = await cut([mesh], { ...options, statistics: true });
  const ms = performance.now() - start;
  if (!(result.report.residual <= MOST_RESIDUAL)) complain(name, "the cells do not add up to the solid's volume");
  return { ms, ...result };
}

/** Splits at the middle plane of the axis that has most boxes left, and passes on what is in each box. */
function halve(solid, planes, low, high, take) {
  const counts = high.map((end, axis) => end - low[axis]);
  const axis = counts.indexOf(Math.max(...counts));
  if (solid.isEmpty() || counts[axis] === 1) {
    if (!solid.isEmpty()) take(solid, low);
    solid.delete();
    return;
  }
  const middle = low[axis] + (counts[axis] >> 1);
  const [above, below] = solid.splitByPlane([0, 0, 0].with(axis, 1), planes[axis][middle]);
  solid.delete();
  halve(below, planes, low, high.with(axis, middle), take);
  halve(above, planes, low.with(axis, middle), high, take);
}

/** It gives each box's mesh and volume. It does not part the pieces within a box, nor match their faces. */
function timePeer(peer, { positions, triangles }, { planes }) {
  const volumes = new Float64Array(BOXES ** 3);
  const start = performance.now();
  const solid = new peer.Manifold(new peer.Mesh({ numProp: 3, vertProperties: positions, triVerts: triangles }));
  halve(solid, planes, [0, 0, 0], [BOXES, BOXES, BOXES], (piece, [i, j, k]) => {
    piece.getMesh();
    volumes[i + BOXES * (j + BOXES * k)] = piece.volume();
  });
  return { ms: performance.now() - start, volumes };
}

function checkVolumes(name, { box, volume, grid }, peerVolumes) {
  const gaps = peerVolumes.slice();
  for (let cell = 0; cell < box.length; cell++) gaps[box[cell]] -= volume[cell];
  const size = grid.planes.reduce((product, levels) => product * (levels[1] - levels[0]), 1);
  if (gaps.some((gap) => !(Math.abs(gap) <= VOLUME_TOLERANCE * size))) complain(name, "a volume is not the peer's");
}

function printStages({ stages }) {
  const parts = Object.entries(stages).map(([stage, seconds]) => `${stage} ${(1000 * seconds).toFixed(0)}`);
  console.log(`  ${parts.join(', ')}`);
}

/** They take turns, so that a busy moment hits them alike. Each one's best run counts. */
async function race(name, peer, { runs, triangles, stages }) {
  const mesh = SOLIDS[name](triangles);
  const cells = [BOXES, BOXES, BOXES];
  let ours = await timeOurs(name, mesh, { cells });
  const best = { peer: Infinity, default: Infinity, one: Infinity, clean: Infinity };
  for (let run = 0; run < runs; run++) {
    const { ms, volumes } = timePeer(peer, mesh, ours.grid);
    best.peer = Math.min(best.peer, ms);
    for (const [key, options] of Object.entries(SETTINGS)) {
      ours = await timeOurs(name, mesh, { cells, ...options });
      best[key] = Math.min(best[key], ours.ms);
      checkVolumes(name, ours, volumes);
    }
  }
  const timings = Object.keys(SETTINGS).map((key) => `${best[key].toFixed(0)} ${times(best.peer / best[key])}`);
  printRow(name, [mesh.triangles.length / 3, ours.report.cells, best.peer.toFixed(0), ...timings]);
  if (stages) printStages(ours.report);
}

async function benchGrowth(name, { runs, triangles, quick, stages }) {
  console.log();
  printRow('', ['boxes', 'cells', 'cut cells', 'wall ms', 'µs a cut cell', 'peak MB']);
  const mesh = blob(triangles);
  for (const along of quick ? [10, 20] : [25, 50, 100]) {
    const options = { cells: [along, along, along] };
    let [best, report] = [Infinity, undefined];
    for (let run = 0; run < Math.min(runs, MOST_GROWTH_RUNS); run++) {
      const ours = await timeOurs(name, mesh, options);
      [best, report] = [Math.min(best, ours.ms), ours.report];
    }
    const peak = quick ? '–' : (await ask('cut-once.mjs', { triangles, options })).toFixed(0);
    const perCell = ((1000 * best) / report.cutCells).toFixed(0);
    printRow(name, [`${along}³`, report.cells, report.cutCells, best.toFixed(0), perCell, peak]);
    if (stages) printStages(report);
  }
}

export async function benchCut({ only, runs, quick, stages }) {
  const settings = { runs, quick, stages, triangles: quick ? 10_000 : 100_000 };
  const races = Object.keys(SOLIDS).filter((name) => only.test(name));
  if (races.length > 0) {
    const peer = await (await import('manifold-3d')).default();
    peer.setup();
    console.log(`\nCutting a solid by a grid of ${BOXES}³ boxes, wall ms, best of ${runs}.`);
    console.log('Ours is the whole call, with the checks of its input and output; × is how many times faster it is.\n');
    printRow('case', ['triangles', 'cells', 'manifold-3d', 'default', 'one thread', 'assumeClean']);
    for (const name of races) await race(name, peer, settings);
  }
  if (only.test('cut growth')) await benchGrowth('cut growth', settings);
}
