import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boundarySurface } from '../../src/geometry/cells/boundary-surface';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { commandLineOf } from '../../src/jobs/command-line';
import { block, GRANDY, moved, shaken, turned } from '../geometry/overlap/meshes';
import { runCommand } from '../support/command';
import { run } from '../support/run-in-process';
import { scratchFolder } from '../support/scratch';
import { box } from '../support/shapes';

const fill = (solids, cells, options = {}) => run('fractions', [...solids, cells], { on: true, ...options });
const largestGap = (a, b) => Math.max(...a.map((x, i) => Math.abs(x - b[i])));
const valuesOf = (cells, name) => cells.cellFields.find((field) => field.name === name).values;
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
    const swept = run('fractions', solids[name], { cells: [4, 4, 4], bounds: [0, 0, 0, 1, 1, 1], moments: true });
    const { alpha, beta, report, codes, cells: filled } = fill(solids[name], cells, { moments: true });
    const own = (name) => valuesOf(filled, name);
    const { wetted } = swept;
    expect([...own('wetted_area').keys()].filter((cell) => own('wetted_area')[cell] > 0)).toEqual([...wetted.cells]);
    for (const [place, cell] of wetted.cells.entries()) {
      expect(own('wetted_area')[cell]).toBeCloseTo(wetted.areas[place], 14);
      for (const [axis, letter] of ['x', 'y', 'z'].entries()) {
        const gap = own(`centroid_${letter}`)[cell] - wetted.centroids[3 * place + axis];
        expect(gap * (alpha[cell] || 1)).toBeCloseTo(0, 14);
        expect((own(`normal_${letter}`)[cell] - wetted.normals[3 * place + axis]) * wetted.areas[place]).toBeCloseTo(
          0,
          14,
        );
      }
    }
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
  lumpy: block([3, 3, 3], (...point) => turned(...point).map((x) => x + 0.3 * x * x)),
  tangled: moved(block([4, 4, 4]), shaken(0.24, 3)),
  thin: block([2, 2, 3], (x, y, z) => turned(x, y, z / 1e4).map((k) => k + 0.3)),
};

test.each(Object.keys(MESHES))('the %s mesh holds what the exact Boolean finds in it', (name) => {
  const { report } = fill([LUMP], MESHES[name]);
  expect(report.cutCells).toBeGreaterThan(0);
  expect(report.residual).toBeLessThan(1e-14);
});

test.each(['cylinder', 'collapsed', 'tetrahedra', 'warped', 'lumpy'])(
  'its own boundary fills the %s mesh exactly',
  (name) => {
    const { alpha, beta } = fill([boundarySurface(MESHES[name]).mesh], MESHES[name]);
    expect(new Set([...alpha, ...beta])).toEqual(new Set([1]));
  },
);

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

test.each(['warped', 'tetrahedra', 'cylinder'])('the moments on the %s mesh add up to those of the solid', (name) => {
  const inner = boundarySurface(moved(block([2, 2, 2]), (...point) => turned(...point).map((x) => 0.2 * x + 0.4))).mesh;
  const whole = run('inspect', [inner]).report;
  const { alpha, cells, report } = fill([inner], MESHES[name], { moments: true });
  const volumes = cellVolumes(cells);
  expect(report.wettedArea).toBeCloseTo(whole.area, 14);
  for (const [axis, letter] of ['x', 'y', 'z'].entries()) {
    const moment = valuesOf(cells, `centroid_${letter}`).reduce((sum, x, i) => sum + x * alpha[i] * volumes[i], 0);
    expect(moment / whole.volume).toBeCloseTo(whole.centroid[axis], 13);
  }
});

test('a wall that lies in slanted faces only up to rounding is counted once', () => {
  const solid = boundarySurface(block([1, 1, 1], (...point) => turned(...point.map((x) => (x + 1) / 3)))).mesh;
  const { report } = fill([solid], block([3, 3, 3], turned), { moments: true });
  expect(report.wettedArea).toBeCloseTo(6 / 9, 13);
});

test('pieces have the shares of the whole, and each checks itself', () => {
  const whole = fill([LUMP], MESHES.warped);
  const pieces = [1, 2, 3].map((number) => fill([LUMP], MESHES.warped, { piece: `${number}/3` }));
  const joined = pieces.flatMap(({ alpha }) => [...alpha]);
  expect(kinds(joined)).toEqual(kinds(whole.alpha));
  expect(largestGap(joined, whole.alpha)).toBeLessThan(1e-14);
  for (const { report, codes } of pieces) expect([report.residual < 1e-14, codes]).toEqual([true, []]);
});

test("the faces' shares and pieces reach files", () => {
  const folder = scratchFolder();
  const command = (line) => runCommand(folder, ...line.split(' '));
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  const save = (rest) => command(`fractions --on case box:0,0,0,2,0.25,1 ${rest}`);
  command('fractions box:0,0,0,2,1,1 --cells 2,1,1 --no-faces --ascii -o case/a.foam');
  const inner = /surfaceScalarField.*internalField +nonuniform List<scalar>\s+1\s+\(\s+0\.2(5|49{12})/s;
  save('--ascii -o case/0/alpha.oil');
  expect(text('case/0/beta.oil')).toMatch(inner);
  expect(text('case/0/beta.oil')).toMatch(/yMin\s+\{\s+type +calculated;[^;]*\(\s+1\s+1\s+\)/);
  save('--ascii -o copy/a.foam');
  expect(text('copy/0/beta')).toMatch(inner);

  const other = text('case/0/alpha.oil');
  writeFileSync(join(folder, 'case/0/beta.oil'), other);
  expect(save('-o case/0/alpha.oil').stderr).toMatch(/would replace beta\.oil/);
  expect(text('case/0/beta.oil')).toBe(other);

  save('-o a.faces.csv');
  expect(text('a.faces.csv')).toMatch(/^face,owner,neighbour,beta,x,y,z\n0,0,1,0\.2(5|49{12})\d*,1,0\.5,0\.5\n/);
  save('--ascii -o a.vtp');
  expect(text('a.vtp')).toMatch(/NumberOfPolys="11".*Name="beta"/s);
  expect(save('--no-faces -o b.vtp').status).toBe(2);

  for (const number of [1, 2]) save(`--piece ${number}/2 -o a.pvtu`);
  expect(JSON.parse(command('inspect a.pvtu --json').stdout).fields.alpha.integral).toBeCloseTo(0.5, 14);
  save('--piece 2/2 -o second.csv');
  expect(text('second.csv')).toMatch(/^cell,alpha\n1,/);
}, 60_000);

test('materials add up to the union', () => {
  const { alpha, materials } = fill([LUMP, box([0, 0, 0], [1, 1, 0.4])], MESHES.warped, { materials: true });
  expect(
    largestGap(
      alpha,
      materials[0].alpha.map((share, cell) => share + materials[1].alpha[cell]),
    ),
  ).toBeLessThan(1e-13);
  const both = fill([LUMP, box([0, 0, 0], [1, 1, 1])], MESHES.warped, { materials: true }).materials;
  expect(new Set(both[0].alpha.map((share, cell) => share + both[1].alpha[cell]))).toEqual(new Set([1]));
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
