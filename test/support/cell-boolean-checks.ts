/** Small meshes for the tests of Booleans of cell meshes, and the checks that every result must pass. */
import { expect } from 'vitest';
import { matchesListing } from '../../src/geometry/cells/cell-shapes';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { valuesOf } from './cell-boolean-cases';
import { loopsOfCells, topologyFault } from './cell-checks';
import { build, lattice, seeded } from './cell-meshes';
import { turned } from './degenerate-cases';
import { run } from './run-in-process';
import { meshOf, shifted } from './shapes';

export const sum = (values) => values.reduce((total, x) => total + x, 0);
export const moved = (cells, by) => ({ ...cells, positions: shifted(cells, by).positions });
export const spun = (mesh, axis = [1, 2, 3], angle = 0.7, centre = [0, 0, 0]) => ({
  ...mesh,
  positions: turned(mesh, axis, angle, centre).positions,
});
export const sizesOf = (groups) => Object.fromEntries(groups.map(({ name, members }) => [name, members.length]));
export const shapeOf = (cells) =>
  loopsOfCells(cells)
    .map((faces) =>
      faces
        .map(({ length }) => length)
        .sort()
        .join(''),
    )
    .sort();
export const square = (...corners) =>
  meshOf(corners, [
    [0, 1, 2],
    [0, 2, 3],
  ]);

export function blockOf(counts, move, split = (hexahedra) => hexahedra) {
  const { points, hexahedra } = lattice(counts, move);
  return build(points, split(hexahedra)).cells;
}

export function warpedBlock(counts, seed) {
  const random = seeded(seed);
  return blockOf(counts, (...at) => at.map((x) => x + 0.3 * random()));
}

/** Runs it, and checks what holds for every result. */
export function checked(name, inputs, options) {
  const result = run(name, inputs, options);
  const { cells, report } = result;
  expect(topologyFault(cells)).toBeNull();
  expect(report.rounding.valid).toBe(true);
  const stated = valuesOf(cells, 'volume');
  expect(Math.max(0, ...cellVolumes(cells).map((volume, cell) => Math.abs(volume - stated[cell])))).toBeLessThan(1e-12);
  if (cells.listing) expect(matchesListing(cells, cells.listing)).toBe(true);
  return result;
}

export function refusalOf(...call) {
  try {
    run(...call);
  } catch (error) {
    return error.details ?? error;
  }
}
