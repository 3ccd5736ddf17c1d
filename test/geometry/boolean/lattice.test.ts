/** Booleans of boxes on a lattice, against a count of its cells. */
import { expect, test } from 'vitest';
import { failuresAmong, latticeCorners, randomSource, subdivided, turned } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { box, joined, mapped } from '../../support/shapes';
import { faultOf, signedVolume } from '../../support/solid-checks';

const SIZE = 4;
const CELLS = Array.from({ length: SIZE ** 3 }, (_, i) => [i % SIZE, (i >> 2) % SIZE, i >> 4]);

const RULES = {
  union: (inside) => inside.includes(true),
  intersect: (inside) => !inside.includes(false),
  subtract: (inside) => inside.lastIndexOf(true) === 0,
  xor: (inside) => inside.filter(Boolean).length % 2 === 1,
};

/** Each map, the volume of a cell's image, and how closely the map's own roundings let the count hold. */
const MAPS = {
  straight: [(mesh) => mesh, 1, 0],
  sheared: [(mesh) => mapped(mesh, (x, y, z) => [x + 3 * y - z, y + 2 * z, x + 3 * y + z]), 2, 0],
  'turned exactly': [
    (mesh) => mapped(mesh, (x, y, z) => [x + 2 * y + 2 * z, -2 * x - y + 2 * z, 2 * x - 2 * y + z]),
    27,
    0,
  ],
  mirrored: [(mesh) => mapped(mesh, (x, y, z) => [y, x, z + x]), 1, 0],
  'turned and rounded': [(mesh) => turned(mesh, [1, 2, 3], 0.7), 1, 1e-12],
  tiny: [(mesh) => mapped(mesh, (x, y, z) => [x + y, y, z - x].map((c) => c * 2 ** -333)), 2 ** -999, 0],
  huge: [(mesh) => mapped(mesh, (x, y, z) => [x + y, y, z - x].map((c) => c * 2 ** 332)), 2 ** 996, 0],
};

test.each(Object.keys(MAPS))('%s boxes have the volume of their cells', (name) => {
  const [map, cellVolume, slack] = MAPS[name];
  for (let seed = 0; seed < 40; seed++) {
    const random = randomSource(seed);
    const some = (most, make) => Array.from({ length: most - random.below(2) }, make);
    const operands = some(3, () => some(2, () => latticeCorners(random, SIZE)));
    const shell = (corners) => (random.below(4) ? box(...corners) : subdivided(box(...corners)));
    const meshes = operands.map((boxes) => map(joined(...boxes.map(shell))));
    const holds = (cell, [low, high]) => cell.every((x, axis) => low[axis] <= x && x < high[axis]);
    for (const [operation, rule] of Object.entries(RULES)) {
      const count = CELLS.filter((cell) => rule(operands.map((boxes) => boxes.some((b) => holds(cell, b))))).length;
      const { report, mesh } = run(operation, meshes);
      const what = `${operation}, seed ${seed}`;
      expect(Math.abs(report.volume / cellVolume - count), what).toBeLessThanOrEqual(1e-13 * count + slack);
      expect(signedVolume(mesh) / cellVolume, what).toBeCloseTo(count, 10);
      expect(faultOf(mesh), what).toBeNull();
    }
  }
});

test.each([0, 100, 200])('the degenerate cases from seed %i keep their identities', (first) => {
  expect(failuresAmong(first, 100)).toEqual([]);
});

test('a needle without area to speak of may thicken in rounding, as far as the reported move', () => {
  expect(failuresAmong(51075, 1)).toEqual([]);
});
