/** Seeded Booleans of cell meshes on a lattice, where nearly everything coincides, and what they must give. */
import { boundarySurface } from '../../src/geometry/cells/boundary-surface';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { loopOf, loopsOfCells, topologyFault } from './cell-checks';
import { build, lattice } from './cell-meshes';
import { randomSource } from './degenerate-cases';
import { run } from './run-in-process';
import { box, tetrahedron } from './shapes';

const SIZE = 6;
const KUHN = [1, 2, 3, 7, 4, 5].map((corner, i, ring) => [0, corner, ring[(i + 1) % 6], 6]);

export const valuesOf = ({ cellFields }, name) => [...cellFields.find((field) => field.name === name).values];
export const tetrahedraOf = (hexahedra) => hexahedra.flatMap((cube) => KUHN.map((order) => order.map((k) => cube[k])));
export const pointOf = ({ positions }, point) => [...positions.subarray(3 * point, 3 * point + 3)];
export const pointsOf = (mesh) => Array.from({ length: mesh.positions.length / 3 }, (_, point) => pointOf(mesh, point));

const CALLS = [
  ['intersect', {}],
  ['subtract', {}],
  ['union', { priority: 'first' }],
  ['union', { priority: 'last' }],
  ['union', { priority: 'none' }],
];

function planesOf(pick, most) {
  const planes = new Set();
  for (const wanted = 2 + pick(most - 1); planes.size < wanted; ) planes.add(pick(SIZE + 1));
  return [...planes].sort();
}

/** A block of bricks with some left out, or one box as a solid. `labelAt` gives the cell round a point, or −1. */
function bricks(pick, isSolid) {
  const planes = [0, 1, 2].map(() => planesOf(pick, isSolid ? 2 : 4));
  const counts = planes.map(({ length }) => length - 1);
  const { points, hexahedra } = lattice(counts, (...index) => index.map((i, axis) => planes[axis][i]));
  const kept = hexahedra.filter((_, i) => i === 0 || pick(6) > 0);
  const labelAt = (at) =>
    kept.findIndex((cube) => at.every((x, k) => points[cube[0]][k] < x && x < points[cube[6]][k]));
  const mesh = isSolid ? box(points[0], points[7]) : build(points, kept).cells;
  return { mesh, labelAt, isSolid };
}

function parentsAt(labels, name, { priority }) {
  const holders = labels.flatMap((label, k) => (label < 0 ? [] : k));
  if (name === 'intersect') return holders.length === labels.length ? labels : null;
  if (name === 'subtract') return holders.join() === '0' ? labels : null;
  const winner = holders.at(priority === 'first' ? 0 : -1);
  return winner === undefined ? null : labels.map((label, k) => (priority === 'none' || k === winner ? label : -1));
}

/** Each cell as its parents and its volume, and the area of the boundary, from a flood fill of unit cubes. */
function flooded(operands, name, options) {
  const keys = new Map();
  for (let i = 0; i < SIZE ** 3; i++) {
    const at = [i % SIZE, Math.floor(i / SIZE) % SIZE, Math.floor(i / SIZE ** 2)];
    const labels = operands.map(({ labelAt }) => labelAt(at.map((x) => x + 0.5)));
    const parents = parentsAt(labels, name, options);
    if (parents) keys.set(at.join(), { at, parents });
  }
  const seen = new Set();
  const cells = [];
  let area = 0;
  for (const first of keys.values()) {
    if (seen.has(first)) continue;
    const members = new Set([first]);
    for (const { at } of members) {
      for (let side = 0; side < 6; side++) {
        const next = keys.get(at.with(side >> 1, at[side >> 1] + (side & 1 ? 1 : -1)).join());
        if (!next) area++;
        else if (next.parents.join() === first.parents.join()) members.add(next);
      }
    }
    for (const member of members) seen.add(member);
    const shown = first.parents.filter((_, k) => !operands[k].isSolid && (name !== 'subtract' || k === 0));
    cells.push(`${shown}: ${members.size}`);
  }
  return { cells: cells.sort(), area };
}

/** Two points in one place, or a point inside an edge that it does not divide. */
export function conformityFault(mesh) {
  const points = pointsOf(mesh);
  if (new Set(points.map(String)).size < points.length) return 'two points coincide';
  const edges = new Map();
  for (let face = 0; face < mesh.owner.length; face++)
    loopOf(mesh.faces, face)
      .map((a, i, loop) => [a, loop.at(i - 1)].sort())
      .map((edge) => edges.set(edge.join(), edge));
  for (const [a, b] of edges.values()) {
    const [p, q] = [points[a], points[b]];
    const length = Math.hypot(q[0] - p[0], q[1] - p[1], q[2] - p[2]);
    const detour = (x) =>
      Math.hypot(x[0] - p[0], x[1] - p[1], x[2] - p[2]) + Math.hypot(x[0] - q[0], x[1] - q[1], x[2] - q[2]) - length;
    if (points.some((x, point) => point !== a && point !== b && detour(x) < 1e-13))
      return `a point hangs on ${p} to ${q}`;
  }
  return null;
}

function volumeFault(cells) {
  const stated = valuesOf(cells, 'volume');
  return cellVolumes(cells).some((volume, cell) => Math.abs(volume - stated[cell]) > 1e-11)
    ? 'a volume is wrong'
    : null;
}

function faultOf({ cells, report }) {
  return (
    topologyFault(cells) ?? volumeFault(cells) ?? conformityFault(cells) ?? (report.rounding.valid ? null : 'not valid')
  );
}

/** Two or three blocks of bricks and boxes, against a flood fill. */
export function brickFault(seed) {
  const pick = randomSource(seed).below;
  const count = 2 + pick(2);
  const meshAt = pick(count);
  const operands = Array.from({ length: count }, (_, k) => bricks(pick, k !== meshAt && pick(3) === 0));
  const [name, options] = CALLS[seed % CALLS.length];
  const result = run(
    name,
    operands.map(({ mesh }) => mesh),
    options,
  );
  const expected = flooded(operands, name, options);
  const parents = result.cells.cellFields.filter((field) => field.name.startsWith('parent_'));
  const cells = valuesOf(result.cells, 'volume').map(
    (volume, cell) => `${parents.map(({ values }) => values[cell])}: ${Math.round(volume)}`,
  );
  if (cells.sort().join(' ') !== expected.cells.join(' ')) return `the cells are ${cells}, not ${expected.cells}`;
  return Math.abs(result.report.area - expected.area) > 1e-11 ? 'the boundary is wrong' : faultOf(result);
}

/** A sheared block of tetrahedra or hexahedra, the latter perhaps warped; or a tetrahedron as a solid. */
function slanted(pick, isSolid) {
  const corner = () => [pick(SIZE), pick(SIZE), pick(SIZE)];
  if (isSolid) return tetrahedron(corner(), corner(), corner(), corner());
  const [origin, shear, kind] = [[pick(3), pick(3), pick(3)], pick(3) - 1, pick(3)];
  const { points, hexahedra } = lattice([1 + pick(2), 1 + pick(2), 1 + pick(2)], (i, j, k) =>
    [2 * i + shear * j, 2 * j, 2 * k + (kind === 2 ? pick(2) : 0)].map((x, axis) => x + origin[axis]),
  );
  return build(points, kind === 0 ? tetrahedraOf(hexahedra) : hexahedra).cells;
}

/** The volume and the boundary must be those of the same Boolean of the operands' surfaces. */
export function slantedFault(seed) {
  const pick = randomSource(seed).below;
  const count = 2 + +(pick(4) === 0);
  const meshAt = pick(count);
  const operands = Array.from({ length: count }, (_, k) => slanted(pick, k !== meshAt && pick(3) === 0));
  const [name, options] = CALLS[seed % CALLS.length];
  const result = run(name, operands, options);
  const { volume, area } = run(
    name,
    operands.map((mesh) => (mesh.owner ? boundarySurface(mesh).mesh : mesh)),
  ).report;
  if (Math.abs(result.report.volume - volume) > 1e-12) return `the volume is ${result.report.volume}, not ${volume}`;
  return Math.abs(result.report.area - area) > 1e-10
    ? `the area is ${result.report.area}, not ${area}`
    : faultOf(result);
}

/** Two meshes as one, with no point in common. */
function together(first, second) {
  const offset = first.positions.length / 3;
  const points = [first, second].flatMap(pointsOf);
  const shifted = loopsOfCells(second).map((loops) => loops.map((loop) => loop.map((point) => point + offset)));
  return build(points, [...loopsOfCells(first), ...shifted]).cells;
}

/** A mesh whose two parts abut or overlap. Each part's cells must keep what they would keep alone. */
export function selfContactFault(seed) {
  const pick = randomSource(seed).below;
  const any = (isSolid) => (pick(2) ? slanted(pick, isSolid) : bricks(pick, isSolid).mesh);
  const parts = [any(false), any(false)];
  const other = pick(4) ? any(pick(2) === 0) : box([-1, -1, -1], [9, 9, 9]);
  const [name, options] = CALLS[seed % CALLS.length];
  const keptOf = ({ cells }) => {
    const parents = valuesOf(cells, 'parent_1');
    return valuesOf(cells, 'volume').reduce((total, volume, cell) => total + (parents[cell] < 0 ? 0 : volume), 0);
  };
  const result = run(name, [together(...parts), other], options);
  const alone = parts.reduce((total, part) => total + keptOf(run(name, [part, other], options)), 0);
  if (Math.abs(keptOf(result) - alone) > 1e-11) return `the volume is ${keptOf(result)}, not ${alone}`;
  return topologyFault(result.cells) ?? volumeFault(result.cells);
}

/** A solid with two corners a rounding error from edges of warped cells. Mending must not change their volumes. */
export function grazingFault(seed) {
  const { real, below } = randomSource(seed);
  const { points, hexahedra } = lattice([2, 2, 1], (...at) => at.map((x) => x + 0.3 * real()));
  const { cells } = build(points, hexahedra);
  const nearEdge = () => {
    const [a, b] = loopOf(cells.faces, below(cells.owner.length));
    const share = real();
    return points[a].map((x, k) => x + share * (points[b][k] - x));
  };
  const [name, options] = CALLS[seed % CALLS.length];
  const result = run(name, [cells, tetrahedron(nearEdge(), nearEdge(), [real(), 9, 1], [9, real(), -2])], options);
  return (
    topologyFault(result.cells) ?? volumeFault(result.cells) ?? (result.report.rounding.valid ? null : 'not valid')
  );
}

export function faultsAmong(faultAt, firstSeed, count) {
  return Array.from({ length: count }, (_, i) => firstSeed + i).flatMap((seed) => {
    try {
      const fault = faultAt(seed);
      return fault ? `seed ${seed}: ${fault}` : [];
    } catch (error) {
      return `seed ${seed}: ${error.stack}`;
    }
  });
}
