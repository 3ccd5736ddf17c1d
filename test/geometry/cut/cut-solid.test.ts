import { describe, expect, it } from 'vitest';
import { boundaryOf } from '../../../src/geometry/boolean/boundary';
import { measure } from '../../../src/geometry/boolean/measure';
import { closedOperands, resolveOperands } from '../../../src/geometry/boolean/operands';
import { inAny } from '../../../src/geometry/boolean/rules';
import { cutCells } from '../../../src/geometry/cut/cut-cells';
import { cutSolid } from '../../../src/geometry/cut/cut-solid';
import { boundsOf } from '../../../src/geometry/mesh/surface-mesh';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { massesOfCells, topologyFault } from '../../support/cell-checks';
import { caseOf, randomSource } from '../../support/degenerate-cases';
import { torus } from '../../support/round-shapes';
import { box, insideOut, joined, sphere, tetrahedron } from '../../support/shapes';

const context = singleThreadContext();
const ROUNDS = Number(process.env.EXACT_MESH_ROUNDS ?? 1);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const steps = (low, high, n) =>
  Array.from({ length: n + 1 }, (_, i) => (i === n ? high : low + ((high - low) * i) / n));

function cut(meshes, levels, planes = [], keep = 'inside') {
  const { arena } = context;
  return arena.scope(() => {
    const { arrangement } = resolveOperands(closedOperands(meshes, { closeHoles: false }, context), false, context);
    const boundary = boundaryOf(arrangement, inAny, arena);
    const grid = { planes: levels.map((list) => Float64Array.from(list)) };
    const exact = cutSolid(boundary, new Int32Array(boundary.planes.length), { grid, planes, keep }, context);
    const cells = cutCells(exact, { grid, wallNames: ['wall'] }, context);
    expect(topologyFault(cells.mesh)).toBeNull();
    const fields = Object.fromEntries(cells.mesh.cellFields.map(({ name, values }) => [name, values]));
    const outside = fields.inside.map((inside) => 1 - inside);
    return { ...cells, fields, outside, fates: exact.cutters.fates, solid: measure(boundary, context).volume };
  });
}

const cube = (low, high) => box([low, low, low], [high, high, high]);
const thrice = (levels) => [levels, levels, levels];

describe('cutting a solid by planes', () => {
  it('makes 64 hexahedra of a cube that has five planes on each axis', () => {
    const { mesh, volumes, centroids } = cut([cube(0, 1)], thrice(steps(0, 1, 4)));
    expect([...volumes]).toEqual(Array(64).fill(1 / 64));
    expect([mesh.positions.length / 3, mesh.owner.length, mesh.faces.corners.length]).toEqual([125, 240, 960]);
    expect([...centroids.subarray(3 * 6, 3 * 7)]).toEqual([5 / 8, 3 / 8, 1 / 8]);
  });

  it.each([1, 2, 3, 5, 8, 13])('makes 1 + n + C(n,2) + C(n,3) cells with %i generic planes', (n) => {
    // The osculating planes of a twisted cubic: any three meet in one point, and no four do.
    const planes = steps(-1, 1, n)
      .slice(1)
      .map((t) => [t * t, -t, 1 / 3, -(t ** 3) / 3]);
    const { volumes } = cut([sphere([0, 0, 0], 9, 6)], thrice([-10, 10]), planes);
    expect(volumes.length).toBe(1 + n + (n * (n - 1)) / 2 + (n * (n - 1) * (n - 2)) / 6);
  });

  it('cuts a staircase along its own faces into its cubes', () => {
    const stairs = [0, 1, 2, 3].map((k) => box([k, 0, 0], [k + 1, 4, k + 1]));
    const { volumes, mesh } = cut(stairs, thrice(steps(0, 4, 4)));
    expect([...volumes]).toEqual(Array(40).fill(1));
    expect(mesh.faces.corners.length).toBe(4 * mesh.owner.length);
    expect(cut(stairs, thrice(steps(0, 4, 4)), [], 'outside').volumes.length).toBe(24);
  });

  it('takes a plane once, in whatever scale or direction, and none that misses the domain', () => {
    const planes = [
      [1, 1, 0, -1],
      [-3, -3, 0, 3],
      [0, 0, -4, 2],
      [1, 1, 1, -3],
      [3, 0, 0, -1],
    ];
    const { volumes, fates } = cut(
      [cube(0, 1)],
      [
        [0, 1],
        [0, 1],
        [0, 0.5, 1],
      ],
      planes,
    );
    expect(fates).toEqual(['used', 'repeated', 'repeated', 'outside', 'used']);
    expect(volumes.length).toBe(8);
    expect(Math.min(...volumes) * 36).toBeCloseTo(1, 14);
  });

  it('keeps the pieces in one box apart, and opens a face that has a hole', () => {
    const ring = torus(2, 0.5, 12);
    expect(
      cut([ring], thrice([-3, 3]), [
        [1, 0, 0, -1],
        [1, 0, 0, 1],
      ]).volumes.length,
    ).toBe(4);
    const { mesh } = cut([ring], thrice([-3, 3]), [[0, 0, 1, -0.1]]);
    expect(mesh.cellCount).toBe(2);
    expect(mesh.neighbour.filter((cell) => cell >= 0).length).toBeGreaterThan(1);
  });

  it('gives each void to the innermost cell round it', () => {
    const nest = [0, 1, 2, 3, 4, 5].map((k) => (k % 2 ? insideOut(cube(k, 12 - k)) : cube(k, 12 - k)));
    const { volumes, voids, outside } = cut([joined(...nest)], thrice([-1, 13]), [], 'both');
    const shell = (side) => side ** 3 - (side - 2) ** 3;
    const on = (side) => [...volumes].filter((_, cell) => outside[cell] === side).sort((a, b) => a - b);
    expect(on(0)).toEqual([4, 8, 12].map(shell));
    expect(on(1)).toEqual([2, 6, 10, 14].map(shell));
    expect(voids.length).toBe(6);
  });

  const throughNodes = [
    [1, -2, 0, 1],
    [0, 1, 0, -0.3],
    [2, 1, 1, 0.1],
  ];
  it.each([
    ['inside', []],
    ['outside', []],
    ['both', []],
    ['inside', throughNodes],
    ['both', throughNodes],
  ])('fills the boxes far from the surface as a cut would, keeping %s, with %j', (keep, planes) => {
    const hollow = joined(sphere([0.1, 0, 0], 4, 5), insideOut(box([-1, -1, -1], [1, 1, 0.5])));
    const levels = [steps(-5, 5, 10), steps(-3, 2, 10), steps(-6, 6, 8)];
    const quick = cut([hollow], levels, planes, keep);
    // The planes along z, given as any others, make every box go the long way.
    const floors = levels[2].slice(1, -1).map((z) => [0, 0, 1, -z]);
    const slow = cut([hollow], [levels[0], levels[1], [-6, 6]], [...planes, ...floors], keep);
    const sorted = ({ fields }, name) => {
      const place = (cell) => [0, 1, 2].map((k) => fields.centroid[3 * cell + k] * Math.PI ** k);
      const size = fields[name].length / fields.volume.length;
      const cells = [...fields.volume.keys()].sort((a, b) => sum(place(a)) - sum(place(b)));
      return cells.flatMap((cell) => [...fields[name].subarray(size * cell, size * cell + size)]);
    };
    const counts = ({ mesh }) => [
      mesh.positions.length,
      mesh.owner.length,
      mesh.faceGroups.map((g) => [g.name, g.members.length]),
    ];
    expect(counts(quick)).toEqual(counts(slow));
    expect(
      quick.mesh.owner.every((cell, face) => quick.mesh.neighbour[face] < 0 || cell < quick.mesh.neighbour[face]),
    ).toBe(true);
    for (const name of [
      'volume',
      'centroid',
      'inside',
      'open_x0',
      'open_y1',
      'open_area',
      'wall_area',
      'wall_vector',
    ]) {
      const expected = sorted(slow, name);
      expect(Math.max(...sorted(quick, name).map((x, i) => Math.abs(x - expected[i]))), name).toBeLessThan(1e-14);
    }
    const { fields } = quick;
    massesOfCells(quick.mesh).forEach(({ volume, centroid }, cell) => {
      expect(volume).toBeCloseTo(fields.volume[cell], 13);
      const [i, j, k] = centroid.map((x, axis) => levels[axis].findLastIndex((level) => level < x));
      expect(fields.box[cell]).toBe(i + 10 * (j + 10 * k));
      if (planes.length === 0)
        expect(fields.open_z1[cell] - fields.open_z0[cell] + fields.wall_vector[3 * cell + 2]).toBeCloseTo(0, 13);
    });
  });

  it('fills a grid that lies wholly inside the solid, or wholly beside it', () => {
    expect(cut([cube(-9, 9)], thrice(steps(0, 3, 3))).volumes.length).toBe(27);
    expect(cut([cube(-9, -8)], thrice(steps(0, 3, 3))).volumes.length).toBe(0);
    expect(cut([cube(-9, -8)], thrice(steps(0, 3, 3)), [], 'outside').volumes.length).toBe(27);
  });

  it('measures a sliver to its last places', () => {
    const tip = 2 ** -40;
    const { volumes } = cut([tetrahedron([0, 0, 0], [1, 0, 0], [0, 3, 0], [0, 0, 7])], thrice([0, 7]), [
      [1, 0, 0, tip - 1],
    ]);
    expect(volumes[1] / (3.5 * tip ** 3)).toBeCloseTo(1, 13);
  });
});

/** The planes x = k and x ± y = k, on all axes, divide each unit cube into 24 tetrahedra. */
function tetrahedraOfLattice(size) {
  const list = [];
  for (let index = 0; index < size ** 3; index++) {
    const centre = [index % size, Math.floor(index / size) % size, Math.floor(index / size ** 2)].map((x) => x + 0.5);
    const moved = (point, axis, by) => point.map((x, k) => (k === axis ? x + by : x));
    for (let way = 0; way < 24; way++) {
      const first = way % 3;
      const second = (first + 1 + ((way >> 2) & 1)) % 3;
      const face = moved(centre, first, way & 1 ? 0.5 : -0.5);
      const edge = moved(face, second, way & 2 ? 0.5 : -0.5);
      list.push([centre, face, ...[-0.5, 0.5].map((by) => moved(edge, 3 - first - second, by))]);
    }
  }
  return list;
}

/** The sizes of the groups of tetrahedra that are joined by faces and have one label. */
function floodSizes(tetrahedra, labels) {
  const roots = tetrahedra.map((_, i) => i);
  const find = (i) => (roots[i] === i ? i : find(roots[i]));
  const seen = new Map();
  tetrahedra.forEach((corners, i) => {
    for (const skipped of corners) {
      const key = `${labels[i]} ${corners.filter((corner) => corner !== skipped).sort()}`;
      if (seen.has(key)) roots[find(i)] = find(seen.get(key));
      else seen.set(key, i);
    }
  });
  const sizes = new Map();
  for (let i = 0; i < roots.length; i++) sizes.set(find(i), (sizes.get(find(i)) ?? 0) + 1);
  return [...sizes].map(([root, size]) => `${labels[root][0]} ${size}`).sort();
}

describe('seeded degenerate cuts', () => {
  it('have the cells of a flood fill on a lattice', () => {
    for (let seed = 0; seed < 60 * ROUNDS; seed++) {
      const random = randomSource(seed);
      const size = random.pick([1, 2, 2, 3]);
      const tetrahedra = tetrahedraOfLattice(size);
      const [density, noise] = [random.pick([0.2, 0.5, 0.9, 1]), random.pick([0, 0.02, 0.1, 0.4])];
      const cubes = Array.from({ length: size ** 3 }, () => random.real() < density);
      const inside = tetrahedra.map((_, i) => cubes[Math.floor(i / 24)] !== random.real() < noise);
      const solids = tetrahedra.filter((_, i) => inside[i]).map((corners) => tetrahedron(...corners));
      if (solids.length === 0) continue;
      const planes = Array.from({ length: random.below(7) }, () => {
        const plane = [0, 0, 0, random.below(2 * size) - size];
        plane[random.below(3)] = random.pick([-1, 1]);
        plane[random.below(3)] = random.pick([-1, 1]);
        const scale = random.pick([1, 3, -0.75]);
        return plane.map((x) => x * scale);
      });
      const levels = [0, 1, 2].map(() => steps(0, size, random.pick([1, size])));
      const labels = tetrahedra.map((corners, i) => {
        const middle = [0, 1, 2].map((k) => sum(corners.map((corner) => corner[k])) / 4);
        const sides = planes.map(([a, b, c, d]) => a * middle[0] + b * middle[1] + c * middle[2] + d > 0);
        return [+!inside[i], ...sides, ...levels.map((list, k) => list.findIndex((level) => level > middle[k]))];
      });
      const { volumes, outside, mesh, centroids } = cut(solids, levels, planes, 'both');
      const sizes = [...volumes].map((volume, cell) => `${outside[cell]} ${Number((24 * volume).toFixed(10))}`);
      expect(sizes.sort(), `seed ${seed}`).toEqual(floodSizes(tetrahedra, labels));
      const gaps = massesOfCells(mesh).flatMap(({ volume, centroid }, cell) => [
        volume - volumes[cell],
        ...centroid.map((x, k) => x - centroids[3 * cell + k]),
      ]);
      expect(Math.max(...gaps.map(Math.abs)), `seed ${seed}`).toBeLessThan(1e-13);
    }
  });

  it('close, and add up to the solid and to the domain, on crossing and nearly flush input', () => {
    for (let seed = 0; seed < 100 * ROUNDS; seed++) {
      const random = randomSource(seed);
      const meshes = caseOf(random);
      const { positions } = joined(...meshes);
      const bounds = boundsOf(positions);
      if (
        [0, 1, 2].some((k) => bounds[k + 3] - bounds[k] < 1e-3 * (bounds[3] - bounds[0]) || bounds[k + 3] === bounds[k])
      )
        continue;
      const levels = [0, 1, 2].map((k) => steps(bounds[k], bounds[k + 3], 1 + random.below(4)));
      const planes = Array.from({ length: random.below(4) }, () => {
        const normal = [random.below(5) - 2, random.below(5) - 2, 1 + random.below(3)];
        const vertex = random.below(positions.length / 3);
        return [...normal, -sum(normal.map((x, k) => x * positions[3 * vertex + k]))];
      });
      const { volumes, outside, solid } = cut(meshes, levels, planes, 'both');
      const domain = [0, 1, 2].reduce((product, k) => product * (bounds[k + 3] - bounds[k]), 1);
      expect(Math.min(...volumes), `seed ${seed}`).toBeGreaterThanOrEqual(0);
      expect(Math.abs(sum(volumes) / domain - 1), `seed ${seed}`).toBeLessThan(1e-13);
      const kept = sum(volumes.filter((_, cell) => !outside[cell]));
      if (!Number.isNaN(solid))
        expect(Math.abs(kept - solid), `seed ${seed}`).toBeLessThanOrEqual(1e-13 * solid + 1e-320);
    }
  });
});
