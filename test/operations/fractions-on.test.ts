import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boundarySurface } from '../../src/geometry/cells/boundary-surface';
import { commandLineOf } from '../../src/jobs/command-line';
import { block, GRANDY, moved, shaken, turned } from '../geometry/overlap/meshes';
import { runCommand } from '../support/command';
import { run } from '../support/run-in-process';
import { scratchFolder } from '../support/scratch';
import { box } from '../support/shapes';

const fill = (solids, cells, options = {}) => run('fractions', [...solids, cells], { on: true, ...options });
const largestGap = (a, b) => Math.max(...a.map((x, i) => Math.abs(x - b[i])));
const kinds = (shares) => [...shares].map((share) => (share === 0 || share === 1 ? share : 'cut'));

const LUMP = boundarySurface(
  moved(block([3, 3, 3]), (...point) => turned(...shaken(0.1, 5)(...point)).map((x) => 0.6 * x + 0.2)),
).mesh;

describe('on the cells of a grid, it agrees with the sweep of that grid', () => {
  const solids = {
    'a slanted lump': [LUMP],
    "boxes in the grid's planes": [box([0.25, 0, 0.125], [0.75, 0.5, 2]), box([0.5, 0.5, 0.25], [1, 0.625, 0.5])],
    'a box within one cell': [box([0.3, 0.3, 0.3], [0.4, 0.4, 0.4])],
  };
  test.each(Object.keys(solids))('for %s', (name) => {
    const cells = block([4, 4, 4]);
    const swept = run('fractions', solids[name], { cells: [4, 4, 4], bounds: [0, 0, 0, 1, 1, 1] });
    const { alpha, beta, report, codes } = fill(solids[name], cells);
    expect(largestGap(alpha, swept.alpha)).toBeLessThan(1e-14);
    expect(kinds(alpha)).toEqual(kinds(swept.alpha));
    expect(report.outsideVolume).toBeCloseTo(swept.report.outsideVolume, 14);
    expect(codes).toEqual([]);

    const { positions, faces, owner } = cells;
    const expected = beta.map((_, face) => {
      const [a, c] = [0, 2].map((k) => 3 * faces.corners[4 * face + k]);
      const axis = [0, 1, 2].find((k) => positions[a + k] === positions[c + k]);
      const end = 4 * positions[a + axis] - ((owner[face] >> (2 * axis)) & 3);
      return swept[`beta_${'xyz'[axis]}${end}`][owner[face]];
    });
    expect(largestGap(beta, expected)).toBeLessThan(1e-14);
    expect(kinds(beta)).toEqual(kinds(expected));
  });
});

const MESHES = {
  ...GRANDY,
  tetrahedra: block([3, 3, 3], shaken(0.05, 1), true),
  warped: block([4, 4, 4], shaken(0.06, 2)),
  tangled: moved(block([4, 4, 4]), shaken(0.24, 3)),
  thin: block([2, 2, 3], (x, y, z) => turned(x, y, z / 1e4).map((k) => k + 0.3)),
};

test.each(Object.keys(MESHES))('the %s mesh holds what the exact Boolean finds in it', (name) => {
  const { report } = fill([LUMP], MESHES[name]);
  expect(report.cutCells).toBeGreaterThan(0);
  expect(report.residual).toBeLessThan(1e-14);
});

test.each(['cylinder', 'collapsed', 'tetrahedra', 'warped'])('its own boundary fills the %s mesh exactly', (name) => {
  const { alpha } = fill([boundarySurface(MESHES[name]).mesh], MESHES[name]);
  expect(new Set(alpha)).toEqual(new Set([1]));
});

test('slanted thin cells that the surface does not pass through are exactly full or empty', () => {
  const shear = (x, y, z) => [7 * x + 3 * y, 5 * y - x, x + 2 * y + z / 2 ** 16];
  const solid = boundarySurface(block([1, 1, 1], (x, y, z) => shear(x, y, z / 2))).mesh;
  const { alpha } = fill([solid], block([4, 4, 2], shear));
  expect([...alpha]).toEqual([...Array(16).fill(1), ...Array(16).fill(0)]);
});

test.each([2 ** -200, 2 ** 200])('a scale of %d changes no share', (scale) => {
  const scaled = (mesh) => ({ ...mesh, positions: mesh.positions.map((x) => x * scale) });
  expect(largestGap(fill([scaled(LUMP)], scaled(MESHES.warped)).alpha, fill([LUMP], MESHES.warped).alpha)).toBe(0);
});

test('materials add up to the union', () => {
  const { alpha, materials } = fill([LUMP, box([0, 0, 0], [1, 1, 0.4])], MESHES.warped, { materials: true });
  expect(
    largestGap(
      alpha,
      materials[0].alpha.map((share, cell) => share + materials[1].alpha[cell]),
    ),
  ).toBeLessThan(1e-13);
});

test('mistakes are named', () => {
  expect(() => fill([LUMP], LUMP)).toThrow(/input 2.*no volume cells/s);
  expect(() => fill([], GRANDY.cube)).toThrow(/needs a solid/);
  expect(() => fill([LUMP], GRANDY.cube, { spacing: 1 })).toThrow(/--spacing is for a grid/);
  expect(fill([box([5, 5, 5], [6, 6, 6])], GRANDY.cube).codes).toEqual(['solid-misses-cells']);
});

test('the command and a job save a table, and a field that keeps its boundary conditions', () => {
  const folder = scratchFolder();
  const command = (line) => runCommand(folder, ...line.split(' '));
  const succeeds = (line) => expect(command(line)).toMatchObject({ status: 0, stderr: '' });
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  succeeds('fractions box:0,0,0,2,1,1 --cells 2,1,1 --bounds 0,0,0,2,1,1 --ascii -o case/a.foam');
  succeeds('fractions box:0,0,0,1.5,1,1 --on case -o alpha.csv');
  expect(text('alpha.csv')).toMatch(/^cell,alpha\n0,1\n1,0\.(5|49{14})\d*\n$/);

  const walls = 'boundaryField { ".*" { type inletOutlet; inletValue uniform 0; } }\n';
  const header = 'FoamFile { format ascii; class volScalarField; object alpha.water; }\n';
  writeFileSync(join(folder, 'case/0/alpha.water'), `${header}internalField uniform 0;\n${walls}`);
  succeeds('fractions box:0,0,0,1,1,1 --on case -o case/0/alpha.water');
  expect(text('case/0/alpha.water')).toMatch(/\(\s*1\s+0\s*\)/);

  const step = { operation: 'fractions', inputs: ['box:1,0,0,2,1,1', './case'], options: { on: true } };
  writeFileSync(
    join(folder, 'a.mesh.json'),
    JSON.stringify({ version: 1, steps: [{ ...step, output: 'case/0/alpha.water' }] }),
  );
  succeeds('run a.mesh.json');
  expect(text('case/0/alpha.water')).toMatch(/\(\s*0\s+1\s*\)/);
  expect(text('case/0/alpha.water')).toContain(walls);
  expect(command('fractions box:0,0,0,1,1,1 --on case@move=1,0,0 -o case/0/alpha.water').stderr).toMatch(
    /cell 0 lies elsewhere/,
  );
});

test('a step becomes the command line that does the same', () => {
  const step = { operation: 'fractions', inputs: [{ file: 'a.stl' }, { file: 'b.vtu' }], options: { on: true } };
  expect(commandLineOf(step, 'posix')).toBe('exact-mesh fractions a.stl --on b.vtu');
});

test('in the library, threads change no byte of the shares or of the overlaps', async () => {
  const { fractions, remap } = createRequire(import.meta.url)(resolve('dist/index.js'));
  const on = block([11, 11, 11], shaken(0.02, 4));
  const results = [];
  for (const threads of [1, 3]) {
    const { alpha, beta, cells } = await fractions(LUMP, { on, threads });
    results.push({ alpha, beta, matrix: (await remap([cells, MESHES.tetrahedra], { threads })).matrix });
  }
  expect(results[0].alpha.length).toBe(on.cellCount);
  expect(results[1]).toEqual(results[0]);
});

test("Grandy's sphere of N patches loses 12.07 / N of its volume", () => {
  const between = (a, b) => a.map((x, k) => (x + b[k]) / Math.hypot(a[0] + b[0], a[1] + b[1], a[2] + b[2]));
  let patches = [0, 1, 2, 3, 4, 5, 6, 7].map((octant) => {
    const signs = [0, 1, 2].map((axis) => ((octant >> axis) & 1 ? -1 : 1));
    const corners = signs.map((sign, axis) => [0, 1, 2].map((k) => (k === axis ? sign : 0)));
    return signs[0] * signs[1] * signs[2] > 0 ? corners : corners.reverse();
  });
  const cells = moved(block([5, 5, 5], shaken(0.05, 6)), (...point) => point.map((x) => 2.2 * x - 1.1));
  const volumes = [2, 3, 4, 5].map(() => {
    patches = patches.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
      return [
        [a, ab, ca],
        [ab, b, bc],
        [ca, bc, c],
        [ab, bc, ca],
      ];
    });
    const positions = Float64Array.from(patches.flat(2));
    return fill([{ positions, triangles: new Uint32Array(positions.length / 3).map((_, i) => i) }], cells).report
      .volume;
  });
  expect(volumes[0]).toBeCloseTo(2.942809042, 8);
  expect(volumes[1]).toBeCloseTo(3.81772962, 8);
  expect(volumes[3]).toBeCloseTo(4.164203596, 8);
  expect((volumes[3] / ((4 * Math.PI) / 3) - 1) * patches.length).toBeCloseTo(-12.07, 0);
});
