/** Remapping, beside manifold-3d intersecting a sample of the same pairs of cells. */
import { remap } from '../../dist/index.js';
import { loadSource } from '../build/load-source.mjs';
import { ask, complain, printRow, times } from './measuring.mjs';
import { pipes } from './remap-meshes.mjs';

const SAMPLED_PAIRS = 2000;
const MOST_GROWTH_RUNS = 3;
/** As a share of a target cell. The peer takes float32. */
const VOLUME_TOLERANCE = 1e-5;
const MASS_TOLERANCE = 1e-13;
/** By default, the source is also searched for cells that overlap each other. */
const SETTINGS = { checked: {}, one: { threads: 1, assumeClean: true }, two: { threads: 2, assumeClean: true } };
const { SHAPES } = await loadSource('geometry/cells/shape-table');
const TRIANGLES = SHAPES[0].faces.flat();
const QUADS = SHAPES[3].faces;

function cornersOf({ cells, corners }, cell, size) {
  return Array.from(corners.subarray(size * cell, size * (cell + 1)), (point) => [
    ...cells.positions.subarray(3 * point, 3 * point + 3),
  ]);
}

/** A warped face is the fan about its centre, as it is for ours. */
function hexahedron(corners, warped) {
  if (!warped) return [corners, QUADS.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])];
  const centres = QUADS.map((quad) => [0, 1, 2].map((axis) => quad.reduce((sum, k) => sum + corners[k][axis] / 4, 0)));
  const fans = QUADS.flatMap((quad, face) => quad.flatMap((corner, k) => [8 + face, corner, quad[(k + 1) % 4]]));
  return [[...corners, ...centres], fans];
}

/** Entries at even steps through the matrix, with their two cells as arrays about a corner of one. */
function sampleOf({ rowStarts, columns, volumes }, [source, target], warped) {
  let row = 0;
  return Array.from({ length: SAMPLED_PAIRS }, (_, i) => {
    const at = Math.floor((i * columns.length) / SAMPLED_PAIRS);
    while (rowStarts[row + 1] <= at) row++;
    const cells = [[cornersOf(source, columns[at], 4), TRIANGLES], hexahedron(cornersOf(target, row, 8), warped)];
    const origin = cells[0][0][0];
    const meshes = cells.map(([points, triangles]) => ({
      numProp: 3,
      vertProperties: Float32Array.from(points.flat(), (x, k) => x - origin[k % 3]),
      triVerts: Uint32Array.from(triangles),
    }));
    return { meshes, volume: volumes[at] };
  });
}

/** Microseconds a pair. The peer is given its pairs, and its solids are built before the clock starts. */
function timePeer(name, peer, sample) {
  const pairs = sample.map(({ meshes }) => meshes.map((mesh) => new peer.Manifold(new peer.Mesh(mesh))));
  const start = performance.now();
  const volumes = pairs.map(([a, b]) => {
    const both = peer.Manifold.intersection(a, b);
    const volume = both.volume();
    both.delete();
    return volume;
  });
  const ms = performance.now() - start;
  if (sample.some(({ volume }, i) => !(Math.abs(volume - volumes[i]) <= VOLUME_TOLERANCE * pairs[i][1].volume())))
    complain(name, "a volume is not the peer's");
  for (const solid of pairs.flat()) solid.delete();
  return (1000 * ms) / sample.length;
}

async function timeOurs(name, meshes, options) {
  const start = performance.now();
  const { matrix, report } = await remap(meshes, { ...options, mode: 'conservative' });
  const ms = performance.now() - start;
  const { sourceIntegral, targetIntegral } = report.fields.f;
  if (!(Math.abs(targetIntegral / sourceIntegral - 1) <= MASS_TOLERANCE)) complain(name, 'the mass is not kept');
  return { ms, matrix };
}

/** They take turns, so that a busy moment hits them alike. Each one's best run counts. */
async function race(name, warped, peer, { runs, scale }) {
  const meshes = pipes(scale, warped);
  const { matrix } = await timeOurs(name, meshes);
  const sample = sampleOf(matrix, meshes, warped);
  const best = { peer: Infinity, one: Infinity, two: Infinity, checked: Infinity };
  for (let run = 0; run < runs; run++) {
    best.peer = Math.min(best.peer, timePeer(name, peer, sample));
    for (const [key, options] of Object.entries(SETTINGS)) {
      const ours = await timeOurs(name, meshes, options);
      best[key] = Math.min(best[key], ours.ms);
      if (ours.matrix.volumes.some((volume, i) => volume !== matrix.volumes[i]))
        complain(name, 'the result depends on the threads');
    }
  }
  const overlaps = matrix.volumes.length;
  const perPair = (ms) =>
    `${((1000 * ms) / overlaps).toFixed(2)} ${((best.peer * overlaps) / (1000 * ms)).toFixed(0)}×`;
  const sizes = [...meshes.map(({ cells }) => cells.cellCount), overlaps];
  printRow(name, [
    ...sizes,
    best.peer.toFixed(0),
    perPair(best.checked),
    perPair(best.one),
    perPair(best.two),
    times(best.one / best.two),
  ]);
}

async function benchGrowth(name, { runs, scale, quick }) {
  console.log();
  printRow('', ['tetrahedra', 'hexahedra', 'overlaps', 'wall ms', 'growth', 'peak MB']);
  let first;
  for (const size of [scale, 10 * scale]) {
    const meshes = pipes(size, false);
    let [best, overlaps] = [Infinity, 0];
    for (let run = 0; run < Math.min(runs, MOST_GROWTH_RUNS); run++) {
      const { ms, matrix } = await timeOurs(name, meshes);
      [best, overlaps] = [Math.min(best, ms), matrix.volumes.length];
    }
    first ??= best;
    const peak = quick ? '–' : (await ask('remap-once.mjs', { scale: size })).toFixed(0);
    printRow(name, [
      ...meshes.map(({ cells }) => cells.cellCount),
      overlaps,
      best.toFixed(0),
      times(best / first),
      peak,
    ]);
  }
}

export async function benchRemap({ only, runs, quick }) {
  const settings = { runs, quick, scale: quick ? 0.1 : 1 };
  const races = ['remap flat', 'remap warped'].filter((name) => only.test(name));
  if (races.length > 0) {
    const peer = await (await import('manifold-3d')).default();
    peer.setup();
    console.log(`\nRemapping tetrahedra onto hexahedra, wall µs for each overlapping pair, best of ${runs}.`);
    console.log('Ours is the whole call, with its search and its report; × is how many times faster it is.\n');
    printRow('', ['', '', '', '', '', 'assumeClean,', 'assumeClean,']);
    printRow('case', [
      'tetrahedra',
      'hexahedra',
      'overlaps',
      'manifold-3d',
      'default',
      'one thread',
      'two threads',
      'two over one',
    ]);
    for (const name of races) await race(name, name.endsWith('warped'), peer, settings);
  }
  if (only.test('remap growth')) await benchGrowth('remap growth', settings);
}
