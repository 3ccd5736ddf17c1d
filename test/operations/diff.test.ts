import { describe, expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { diff } from '../../src/operations/diff';
import { runJob } from '../../src/operations/run-job';
import { facesOf, meshFrom } from '../support/damage';
import { caseOf, randomSource, subdivided } from '../support/degenerate-cases';
import { torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, mapped, meshOf, shifted, sphere } from '../support/shapes';
import { faultOf, signedVolume } from '../support/solid-checks';

const cube = box([0, 0, 0], [1, 1, 1]);
const centred = (half) => box([-half, -half, -half], [half, half, half]);
const hollow = (outer, inner) => joined(centred(outer), insideOut(centred(inner)));
const nothing = meshOf([], []);

function job(meshes, rest) {
  const inputs = meshes.map((mesh, k) => ({ name: `input ${k + 1}`, mesh }));
  return runJob(diff, { operation: 'diff', inputs, options: {}, ...rest }, singleThreadContext());
}

test('a moved cube', () => {
  const { report, added, removed } = run('diff', [cube, box([0.25, 0, 0], [1.5, 1, 1])]);
  expect(report).toMatchObject({
    addedVolume: 0.5,
    removedVolume: 0.25,
    oldVolume: 1,
    newVolume: 1.25,
    commonVolume: 0.75,
    same: false,
    regions: [
      { change: 'added', volume: 0.5, bounds: [1, 0, 0, 1.5, 1, 1] },
      { change: 'removed', volume: 0.25, bounds: [0, 0, 0, 0.25, 1, 1] },
    ],
    rounding: { valid: true, maxShift: 0 },
  });
  expect([signedVolume(added), signedVolume(removed)]).toEqual([0.5, 0.25]);
});

test.each([
  ['the same triangles', sphere([0.1, 0.2, 0.3], 1, 9), (mesh) => mesh],
  ['the triangles in another order', torus(2, 1, 9), (mesh) => meshFrom(facesOf(mesh).reverse())],
  ['finer triangles', cube, subdivided],
  ['the solid inside out', cube, insideOut],
  ['the solid twice', cube, (mesh) => joined(mesh, mesh)],
  ['the same crossing shells', joined(cube, sphere([1, 1, 1], 0.7, 5)), (mesh) => mesh],
  ['nothing', nothing, (mesh) => mesh],
])('%s make exactly no difference', (_, mesh, change) => {
  const { report, added, removed } = run('diff', [mesh, change(mesh)]);
  expect(report).toMatchObject({ addedVolume: 0, removedVolume: 0, same: true, regions: [] });
  expect(report.commonVolume).toBeCloseTo(run('inspect', [mesh]).report.volume, 11);
  expect([added.triangles.length, removed.triangles.length]).toEqual([0, 0]);
});

test('either side may be empty', () => {
  expect(run('diff', [nothing, cube]).report).toMatchObject({ addedVolume: 1, removedVolume: 0, oldVolume: 0 });
  expect(run('diff', [cube, nothing]).report).toMatchObject({ addedVolume: 0, removedVolume: 1, newVolume: 0 });
});

test('a change of one unit in the last place is found and measured', () => {
  const { report } = run('diff', [cube, box([0, 0, 0], [1, 1, 1 + 2 ** -52])]);
  expect(report).toMatchObject({ addedVolume: 2 ** -52, removedVolume: 0, same: false, addedRegions: 1 });
});

test('triangles that both versions have are neither cut nor decided in extended precision', () => {
  const old = sphere([0.1, 0.2, 0.3], 1, 30);
  const bumped = mapped(old, (x, y, z) => [x > 1.09 ? x + 0.1 : x, y, z]);
  const { report } = job([old, bumped], { statistics: true, options: { assumeClean: true } });
  expect(report.addedVolume).toBeCloseTo(signedVolume(bumped) - signedVolume(old), 13);
  expect(report.fallbacks.extendedPrecision).toBeLessThan(old.triangles.length / 30);
});

describe('regions', () => {
  const volumesOf = (old, current) => run('diff', [old, current]).report.regions.map(({ volume }) => volume);

  test('a skin round the whole solid is one', () => {
    expect(volumesOf(centred(1), centred(2))).toEqual([56]);
  });

  test('each of several nested skins has its own cavity', () => {
    expect(volumesOf(nothing, joined(hollow(5, 4), hollow(3, 2), centred(1)))).toEqual([488, 152, 8]);
  });

  test('a cavity in the box of a smaller piece is not given to that', () => {
    const cage = run('subtract', [centred(4), box([-5, -3.75, -3.75], [5, 3.75, 3.75])]).mesh;
    expect(volumesOf(nothing, joined(cage, hollow(3, 1)))).toEqual([208, 62]);
  });

  test('pieces that touch are one, and only the largest are listed', () => {
    const apart = Array.from({ length: 12 }, (_, k) => box([2 * k, 5, 0], [2 * k + 1, 6, k + 3]));
    const { report } = run('diff', [joined(cube, shifted(cube, [1, 1, 1]), ...apart), nothing]);
    expect([report.addedRegions, report.removedRegions]).toEqual([0, 13]);
    expect(report.regions.map(({ volume }) => volume)).toEqual([14, 13, 12, 11, 10, 9, 8, 7, 6, 5]);
  });
});

describe('agrees with two subtractions in which no triangle is shared', () => {
  // With a third operand, every triangle goes through the arrangement on its own.
  const less = (a, b) => run('subtract', [a, b, nothing]).report.volume;
  const expectSame = (actual, expected, words) =>
    expect(Math.abs(actual - expected), words).toBeLessThanOrEqual(2e-13 * expected);
  const check = (old, current, words) => {
    const { report, added, removed } = run('diff', [old, current]);
    expectSame(report.addedVolume, less(current, old), words);
    expectSame(report.removedVolume, less(old, current), words);
    expectSame(report.oldVolume, less(old, nothing), words);
    expectSame(report.newVolume, less(current, nothing), words);
    const listed = report.regions.reduce((sum, { volume }) => sum + volume, 0);
    if (report.regions.length < 10) expectSame(listed, report.addedVolume + report.removedVolume, words);
    if (report.rounding.valid) expect([faultOf(added), faultOf(removed)], words).toEqual([null, null]);
  };

  test('for degenerate solids with shells in common', () => {
    for (let seed = 0; seed < 40; seed++) {
      const [common, first, second = nothing] = caseOf(randomSource(seed));
      check(joined(common, first), joined(second, common), `seed ${seed}`);
    }
  });

  test('for a lattice solid with a few vertices moved, even through other faces', () => {
    const old = subdivided(subdivided(box([0, 0, 0], [4, 4, 4])));
    for (let seed = 0; seed < 25; seed++) {
      const random = randomSource(seed);
      const moves = new Map();
      const move = (point) => (random.below(25) ? point : point.map((x) => x + random.below(5) - 2));
      const current = mapped(
        old,
        (...point) => moves.get(`${point}`) ?? moves.set(`${point}`, move(point)).get(`${point}`),
      );
      check(old, current, `seed ${seed}`);
    }
  });
});

test('an open version is refused unless its holes are closed', () => {
  const open = meshFrom(facesOf(cube).slice(1));
  expect(() => run('diff', [cube, open])).toThrow(/input 2.*--close-holes/);
  expect(run('diff', [cube, open], { closeHoles: true }).report.same).toBe(true);
});

describe('output', () => {
  const versions = [cube, box([0.25, 0, 0], [1.5, 1, 1])];
  const saved = (meshes, options = {}) =>
    readMesh(Buffer.concat(job(meshes, { options, save: { name: 'a.obj' } }).file), 'a.obj');

  test('has two named parts, or the one that is asked for', () => {
    const { mesh, parts } = saved(versions);
    const volumeOf = ({ firstTriangle, triangleCount }) =>
      signedVolume(meshFrom(facesOf(mesh).slice(firstTriangle, firstTriangle + triangleCount)));
    expect(parts.flatMap((part) => [part.name, volumeOf(part)])).toEqual(['added', 0.5, 'removed', 0.25]);
    expect(signedVolume(saved(versions, { part: 'removed' }).mesh)).toBe(0.25);
    expect(saved([cube, nothing]).parts.map(({ name }) => name)).toEqual(['removed']);
    expect(saved([cube, cube]).mesh.triangles).toHaveLength(0);
  });

  test('is drawn in two tones round a ghost, without being rounded', () => {
    const { scene, report } = job(versions, { draw: true });
    expect(scene.layers.map(({ name, role, tone }) => [name, role, tone])).toEqual([
      ['Unchanged', 'input', undefined],
      ['Added', 'result', 'added'],
      ['Removed', 'result', 'removed'],
    ]);
    expect(report.rounding).toBeNull();
  });
});
