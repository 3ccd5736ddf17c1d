/** Whatever a file lists, the model's own promises hold. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundarySurface } from '../../../src/geometry/cells/boundary-surface';
import { inspectCells } from '../../../src/geometry/cells/cell-inspection';
import { matchesListing, shapedCellsOf } from '../../../src/geometry/cells/cell-shapes';
import { build, field } from '../../support/cell-meshes';
import { signedVolume } from '../../support/solid-checks';

const RUNS = { seed: 11, numRuns: 500 };
const POINTS = 9;

const small = fc.integer({ min: 0, max: 3 });
const points = fc.array(fc.tuple(small, small, small), { minLength: POINTS, maxLength: POINTS });
const corners = (minLength, maxLength = minLength) => fc.array(fc.nat(POINTS - 1), { minLength, maxLength });
const shaped = fc.oneof(...[4, 4, 5, 6, 8, 10, 12].map((count) => corners(count)));
const polyhedron = fc.array(corners(0, 7), { minLength: 1, maxLength: 8 });

/** Each corner with the one that is `step` further round its triangle. */
const edgesOf = ({ triangles }, step) =>
  Array.from(triangles, (from, at) => `${from} ${triangles[at - (at % 3) + ((at + step) % 3)]}`).sort();

test('cells of any corners have a closed boundary that holds their volume', () => {
  const property = fc.property(points, fc.array(shaped, { maxLength: 12 }), (positions, list) => {
    const { cells } = build(positions, list, { pointFields: [field('one', Array(POINTS).fill(1))] });
    const { mesh } = boundarySurface(cells);
    const { facts } = inspectCells(cells, mesh);
    expect(cells.owner.every((cell, face) => cell !== cells.neighbour[face])).toBe(true);
    expect(matchesListing(cells, cells.listing)).toBe(true);
    expect(edgesOf(mesh, 1)).toEqual(edgesOf(mesh, 2));
    expect(facts.volume).toBeCloseTo(signedVolume(mesh), 11);
    expect(facts.fields.one.integral).toBeCloseTo(facts.volume, 11);
  });
  fc.assert(property, RUNS);
});

test('polyhedra of any faces keep their places, and a shape that is found in one fits it', () => {
  const property = fc.property(points, fc.array(fc.oneof(shaped, polyhedron), { maxLength: 8 }), (positions, list) => {
    const { cells } = build(positions, list);
    const { facts } = inspectCells(cells, boundarySurface(cells).mesh);
    expect([facts.cells, facts.volume === null]).toEqual([list.length, facts.openCells > 0]);
    expect(matchesListing(cells, shapedCellsOf({ ...cells, listing: undefined }))).toBe(true);
  });
  fc.assert(property, RUNS);
});

test('a face of very many coincident corners takes no long time', () => {
  const loop = Array.from({ length: 20_000 }, (_, i) => i);
  const { cells } = build(
    loop.map(() => [1, 2, 3]),
    [[loop]],
  );
  expect(boundarySurface(cells).faceOf.length).toBe(loop.length - 2);
});
