/** How the cost of a query grows with the mesh. */
import { inspect, probe } from '../../dist/index.js';
import { printRow, times } from './measuring.mjs';
import { blob } from './shapes.mjs';

const POINTS = 200_000;
const RAYS = 5_000;
const HALF_WIDTH = 1.2;
/** Six standard deviations of the share of points inside. */
const SAMPLING_TOLERANCE = 0.02;
const COLUMNS = ['build, ms', 'point, µs', 'near, µs', 'ray, µs', 'image, ms'];

function randomSource() {
  let state = 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

const cloudOf = (positions) => ({ positions, triangles: new Uint32Array(0) });

function pointsInBox(count) {
  const random = randomSource();
  return cloudOf(Float64Array.from({ length: 3 * count }, () => HALF_WIDTH * (2 * random() - 1)));
}

/** Within a rounding error of random triangles, where doubles alone cannot tell the side. */
function pointsNearSurface({ positions, triangles }, count) {
  const random = randomSource();
  const points = Array.from({ length: count }, () => {
    const corners = triangles.subarray(3 * Math.floor((random() * triangles.length) / 3)).subarray(0, 3);
    return [0, 1, 2].map((axis) => corners.reduce((sum, corner) => sum + positions[3 * corner + axis], 0) / 3);
  });
  return cloudOf(Float64Array.from(points.flat()));
}

async function costsOf(mesh, runs) {
  const [inBox, near, starts] = [pointsInBox(POINTS), pointsNearSurface(mesh, POINTS), pointsInBox(RAYS)];
  const reportOf = async (inputs, options) =>
    (await probe(inputs, { ...options, statistics: true, threads: 1 })).report;
  const { volume } = (await inspect([mesh])).report;
  let best = COLUMNS.map(() => Infinity);
  for (let run = 0; run < runs; run++) {
    const located = await reportOf([mesh, inBox]);
    const costs = [
      1e3 * (await reportOf([mesh])).seconds,
      (1e6 * located.stages.Locating) / POINTS,
      (1e6 * (await reportOf([mesh, near])).stages.Locating) / POINTS,
      (1e6 * (await reportOf([mesh, starts], { direction: [1, 2, 3] })).stages.Locating) / RAYS,
      1e3 * (await reportOf([mesh], { depth: true, direction: [1, 2, 3] })).stages['Casting rays'],
    ];
    best = best.map((cost, k) => Math.min(cost, costs[k]));
    if (Math.abs(((located.belonging / POINTS) * (2 * HALF_WIDTH) ** 3) / volume - 1) > SAMPLING_TOLERANCE) {
      console.log("  probe: the points inside do not match the solid's volume");
      process.exitCode = 1;
    }
  }
  return best;
}

export async function benchProbe({ only, runs, quick }) {
  if (!only.test('probe')) return;
  const sizes = quick ? [1e4, 1e5] : [1e4, 1e5, 1e6];
  console.log();
  printRow('probe', COLUMNS);
  const rows = [];
  for (const size of sizes) {
    rows.push(await costsOf(blob(size), Math.min(runs, 3)));
    printRow(
      `${size} triangles`,
      rows.at(-1).map((cost) => cost.toFixed(cost < 100 ? 2 : 0)),
    );
  }
  printRow(
    'growth',
    rows[0].map((cost, k) => times(rows.at(-1)[k] / cost)),
  );
  printRow('of the logarithm', ['', times(Math.log(sizes.at(-1)) / Math.log(sizes[0]))]);
}
