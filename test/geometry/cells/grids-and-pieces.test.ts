import { describe, expect, test } from 'vitest';
import { matchesListing } from '../../../src/geometry/cells/cell-shapes';
import { joinPieces } from '../../../src/geometry/cells/join-pieces';
import { structuredCells } from '../../../src/geometry/cells/structured';
import { allOf, build, CUBE, field, innerFaces, lattice, loops, volumesOf } from '../../support/cell-meshes';

test.each([1, -1])('a structured grid is what the builder makes of its hexahedra (handedness %i)', (sign) => {
  const { points, hexahedra } = lattice([2, 3, 4], (x, y, z) => [sign * x * x, y + 0.1 * x * z, z]);
  const extras = { faceGroups: [{ name: 'one', faces: loops([hexahedra[3].slice(4)]) }] };
  const direct = structuredCells(Float64Array.from(points.flat()), [3, 4, 5], extras);
  expect(direct).toEqual({ cells: build(points, hexahedra, extras).cells, warnings: [] });
});

describe('pieces', () => {
  const piece = (shift, extras) => {
    const { points, hexahedra } = lattice([2, 1, 1], (x, y, z) => [x + shift, y, z]);
    return build(points, hexahedra, extras).cells;
  };

  test('become neighbours again, with their fields and groups', () => {
    const extras = (shift) => ({
      pointFields: [
        field(
          'x',
          piece(shift).positions.filter((_, i) => i % 3 === 0),
        ),
      ],
      cellFields: shift ? [field('late', [5, 6])] : [],
      cellGroups: [{ name: 'first', members: Uint32Array.of(0) }],
    });
    const cells = joinPieces([piece(0, extras(0)), piece(2, extras(2))]);
    expect([cells.positions.length / 3, innerFaces(cells), volumesOf(cells)]).toEqual([20, 3, [1, 1, 1, 1]]);
    expect(cells.pointFields[0].values).toEqual(cells.positions.filter((_, i) => i % 3 === 0));
    expect([...cells.cellFields[0].values]).toEqual([NaN, NaN, 5, 6]);
    expect([...cells.cellGroups[0].members]).toEqual([0, 2]);
    expect(matchesListing(cells, cells.listing)).toBe(true);
  });

  test('keep a crack that lies within one of them', () => {
    const cracked = build(
      [...CUBE, ...CUBE.map(([x, y, z]) => [x + 1, y, z])],
      [allOf(CUBE), allOf(CUBE).map((i) => i + 8)],
    );
    expect(innerFaces(joinPieces([cracked.cells, piece(2)]))).toBe(2);
  });
});
