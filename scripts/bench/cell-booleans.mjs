/** Booleans of cell meshes, beside manifold-3d making a sample of the same cut cells one by one. */
import { cellMesh, inspect, intersect, subtract } from '../../dist/index.js';
import { complain, printRow, times } from './measuring.mjs';
import { blob } from './shapes.mjs';

const SAMPLE = 100;
/** As a share of a cell. The peer takes float32. */
const VOLUME_TOLERANCE = 1e-4;
/** As bits of x, y and z, in VTK's order. */
const HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];
const SIDE = 3.1;
const TURN = 25;

/** `along`³ cubes about the origin. */
function grid(along) {
  const row = along + 1;
  const positions = Float64Array.from({ length: 3 * row ** 3 }, (_, i) => {
    const index = Math.floor(i / 3 / row ** (i % 3)) % row;
    return SIDE * (index / along - 0.5);
  });
  const corners = Uint32Array.from({ length: 8 * along ** 3 }, (_, at) => {
    const [i, j, k] = placeOf(at >> 3, along);
    const bits = HEXAHEDRON[at & 7];
    return i + (bits & 1) + row * (j + ((bits >> 1) & 1) + row * (k + (bits >> 2)));
  });
  return cellMesh({ positions, blocks: [{ shape: 'hexahedron', corners }] });
}

function placeOf(cell, along) {
  return [0, 1, 2].map((axis) => Math.floor(cell / along ** axis) % along);
}

function cube(peer, cell, along) {
  return peer.Manifold.cube(SIDE / along).translate(placeOf(cell, along).map((i) => SIDE * (i / along - 0.5)));
}

/** Each gives our call, and the peer's way to one cell of it from that cell's parents. */
const CASES = {
  'cells less solid': (peer, quick) => {
    const along = quick ? 12 : 40;
    const [cells, mesh] = [grid(along), blob(quick ? 2000 : 20_000)];
    const solid = new peer.Manifold(
      new peer.Mesh({ numProp: 3, vertProperties: mesh.positions, triVerts: mesh.triangles }),
    );
    return {
      along,
      ours: (options) => subtract([cells, mesh], options),
      theirs: ([a]) => cube(peer, a, along).subtract(solid),
    };
  },
  'cells with cells': (peer, quick) => {
    const along = quick ? 8 : 20;
    const cells = grid(along);
    const placement = `@rotate=1,0,0,${TURN}@rotate=0,0,1,${TURN}@move=0.01,0.02,0.03`;
    const turned = (cell) => cube(peer, cell, along).rotate([TURN, 0, TURN]).translate([0.01, 0.02, 0.03]);
    return {
      along,
      ours: (options) => intersect([cells, { ...cells, placement }], options),
      theirs: ([a, b]) => cube(peer, a, along).intersect(turned(b)),
    };
  },
};

async function timed(call) {
  const start = performance.now();
  const result = await call();
  return { ms: performance.now() - start, ...result };
}

/** The volume that is left of each set of parents that was cut. */
function cutVolumesOf({ cellFields, cellCount }, whole) {
  const parents = cellFields.filter(({ name }) => name.startsWith('parent_'));
  const volumes = new Map();
  for (let cell = 0; cell < cellCount; cell++) {
    const key = parents.map(({ values }) => values[cell]).join();
    volumes.set(key, (volumes.get(key) ?? 0) + cellFields.at(-1).values[cell]);
  }
  return [...volumes].filter(([, volume]) => volume < (1 - 1e-9) * whole);
}

/** Microseconds a cell. The peer is told which cells are cut, and does not match their faces. */
function timePeer(name, theirs, cut, whole) {
  const sample = cut.filter((_, i) => i % Math.ceil(cut.length / SAMPLE) === 0);
  const start = performance.now();
  for (const [key, volume] of sample) {
    const piece = theirs(key.split(',').map(Number));
    piece.getMesh();
    if (!(Math.abs(piece.volume() - volume) <= VOLUME_TOLERANCE * whole)) complain(name, "a volume is not the peer's");
    piece.delete();
  }
  return (1000 * (performance.now() - start)) / sample.length;
}

/** They take turns, so that a busy moment hits them alike. Each one's best run counts. */
async function race(name, peer, { runs, quick, stages }) {
  const { along, ours, theirs } = CASES[name](peer, quick);
  const whole = (SIDE / along) ** 3;
  const { cells, report } = await ours({ statistics: true });
  const cut = cutVolumesOf(cells, whole);
  const best = { peer: Infinity, ours: Infinity };
  for (let run = 0; run < runs; run++) {
    best.peer = Math.min(best.peer, timePeer(name, theirs, cut, whole));
    best.ours = Math.min(best.ours, (await timed(ours)).ms);
  }
  const perCell = (1000 * best.ours) / cut.length;
  printRow(name, [
    report.cells,
    cut.length,
    best.ours.toFixed(0),
    best.peer.toFixed(0),
    `${perCell.toFixed(0)} ${times(best.peer / perCell)}`,
  ]);
  if (stages)
    console.log(
      `  ${Object.entries(report.stages)
        .map(([stage, seconds]) => `${stage} ${(1000 * seconds).toFixed(0)}`)
        .join(', ')}`,
    );
}

/** What the cells away from a small solid cost, beside merely inspecting them. */
async function benchUntouched(name, { runs, quick }) {
  const cells = grid(quick ? 20 : 100);
  const small = { ...blob(500), placement: '@scale=0.1' };
  const best = { subtract: Infinity, inspect: Infinity };
  for (let run = 0; run < Math.min(runs, 3); run++) {
    best.subtract = Math.min(best.subtract, (await timed(() => subtract([cells, small]))).ms);
    best.inspect = Math.min(best.inspect, (await timed(() => inspect(cells))).ms);
  }
  console.log();
  printRow('', ['cells', 'subtract ms', 'inspect ms']);
  printRow(name, [cells.cells.cellCount, best.subtract.toFixed(0), best.inspect.toFixed(0)]);
}

export async function benchCellBooleans(settings) {
  const races = Object.keys(CASES).filter((name) => settings.only.test(name));
  if (races.length > 0) {
    const peer = await (await import('manifold-3d')).default();
    peer.setup();
    console.log(`\nBooleans of cell meshes, best of ${settings.runs}.`);
    console.log('Ours is the whole call, with the checks of its input and output; × is how many times faster it is.\n');
    printRow('case', ['cells', 'cut cells', 'wall ms', 'manifold-3d µs', 'µs a cut cell']);
    for (const name of races) await race(name, peer, settings);
  }
  if (settings.only.test('cells untouched')) await benchUntouched('cells untouched', settings);
}
