import { describe, expect, test } from 'vitest';
import { boundarySurface } from '../../src/geometry/cells/boundary-surface';
import { shapedCellsOf } from '../../src/geometry/cells/cell-shapes';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import {
  brickFault,
  conformityFault,
  faultsAmong,
  grazingFault,
  pointOf,
  selfContactFault,
  slantedFault,
  tetrahedraOf,
  valuesOf,
} from '../support/cell-boolean-cases';
import { blockOf, checked, moved, shapeOf, sizesOf, spun, sum, warpedBlock } from '../support/cell-boolean-checks';
import { loopOf } from '../support/cell-checks';
import { blockOfCubes, build, innerFaces, lattice } from '../support/cell-meshes';
import { run } from '../support/run-in-process';
import { box, joined, sphere, tetrahedron } from '../support/shapes';

describe('two cubes of eight cells, offset by a quarter', () => {
  const first = blockOf([2, 2, 2], (...at) => at.map((x) => x / 2));
  const second = moved(first, [0.25, 0.25, 0.25]);

  test.each([
    ['intersect', {}, 27, 27 / 64],
    ['subtract', {}, 7, 37 / 64],
    ['union', { priority: 'none' }, 41, 101 / 64],
    ['union', {}, 15, 101 / 64],
    ['union', { priority: 'last' }, 15, 101 / 64],
  ])('%s %o has %i cells, also when both are turned', (name, options, cells, volume) => {
    const upright = checked(name, [first, second], options);
    expect(upright.report).toMatchObject({ cells, volume, warnings: [] });
    expect(conformityFault(upright.cells)).toBeNull();
    const slanted = checked(name, [spun(first), spun(second)], options);
    expect(slanted.report.volume).toBeCloseTo(volume, 14);
    expect(shapeOf(slanted.cells)).toEqual(shapeOf(upright.cells));
  });

  test('the mesh with the priority keeps its volumes', () => {
    const whole = (options, parent) => {
      const { cells } = run('union', [first, second], options);
      return valuesOf(cells, 'volume').filter((_, cell) => valuesOf(cells, parent)[cell] >= 0);
    };
    expect(whole({}, 'parent_1')).toEqual(Array(8).fill(1 / 8));
    expect(whole({ priority: 'last' }, 'parent_2')).toEqual(Array(8).fill(1 / 8));
  });

  test.each([2 ** -300, 2 ** 300])('at the scale %d nothing else changes', (factor) => {
    const inputs = [first, second].map((mesh) => spun(mesh));
    const scaled = inputs.map((mesh) => ({ ...mesh, positions: mesh.positions.map((x) => x * factor) }));
    const [plain, extreme] = [inputs, scaled].map((meshes) => run('union', meshes));
    expect(extreme.cells.positions.map((x) => x / factor)).toEqual(plain.cells.positions);
    expect(extreme.report.volume / factor ** 3).toBe(plain.report.volume);
  });

  test('a shift of one unit in the last place gives slivers with exact volumes', () => {
    const block = moved(first, [1, 1, 1]);
    const other = { ...block, positions: block.positions.map((x, i) => (i % 3 === 0 && x < 2 ? x + 2 ** -52 : x)) };
    const { report } = checked('intersect', [block, other]);
    expect(report).toMatchObject({ cells: 12, smallestCell: { volume: 2 ** -54 } });
  });
});

describe('identities', () => {
  const warped = warpedBlock([3, 3, 2], 1);
  const tetrahedra = spun(blockOf([2, 2, 2], undefined, tetrahedraOf), [3, 1, 2], 0.4, [0, 3, 1]);

  test.each([
    ['intersect', {}],
    ['union', {}],
    ['union', { priority: 'none' }],
  ])('%s %o of a warped mesh with itself is that mesh', (name, options) => {
    const { cells } = checked(name, [warped, warped], options);
    expect(cells.positions).toEqual(warped.positions);
    expect(cells.listing).toEqual(warped.listing);
  });

  test('a mesh less itself is empty', () => {
    expect(run('subtract', [warped, warped]).report).toMatchObject({ cells: 0, volume: 0, smallestCell: null });
  });

  test('the cells of an intersection are the overlaps of remap', () => {
    const { cells } = checked('intersect', [warped, tetrahedra]);
    const found = new Map();
    const [sources, targets] = [valuesOf(cells, 'parent_1'), valuesOf(cells, 'parent_2')];
    valuesOf(cells, 'volume').forEach((volume, cell) => {
      const key = `${sources[cell]} ${targets[cell]}`;
      found.set(key, (found.get(key) ?? 0) + volume);
    });
    const { rowStarts, columns, volumes } = run('remap', [warped, tetrahedra]).matrix;
    expect(found.size).toBe(columns.length);
    for (let target = 0; target < tetrahedra.cellCount; target++)
      for (let at = rowStarts[target]; at < rowStarts[target + 1]; at++)
        expect(found.get(`${columns[at]} ${target}`)).toBeCloseTo(volumes[at], 13);
  });

  test.each([
    ['a mesh', tetrahedra],
    ['a solid', sphere([1, 1.5, 2], 1.3, 6)],
  ])('what is in %s and what is not add up to each parent', (_, other) => {
    const totals = new Float64Array(warped.cellCount);
    for (const name of ['intersect', 'subtract']) {
      const { cells } = checked(name, [warped, other]);
      const parents = valuesOf(cells, 'parent_1');
      for (const [cell, volume] of valuesOf(cells, 'volume').entries()) totals[parents[cell]] += volume;
    }
    for (const [cell, volume] of cellVolumes(warped).entries()) expect(totals[cell]).toBeCloseTo(volume, 13);
  });

  test.each(['first', 'last', 'none'])(
    'a union with the priority %s has the boundary of the solids’ union',
    (priority) => {
      const { report } = checked('union', [warped, tetrahedra], { priority });
      const solid = run(
        'union',
        [warped, tetrahedra].map((cells) => boundarySurface(cells).mesh),
      ).report;
      expect(report.volume).toBeCloseTo(solid.volume, 12);
      expect(report.area).toBeCloseTo(solid.area, 12);
    },
  );

  test('bricks on a lattice agree with a flood fill', () => {
    expect(faultsAmong(brickFault, 0, 60)).toEqual([]);
  });

  test('slanted and warped cells on a lattice agree with the Booleans of their boundaries', () => {
    expect(faultsAmong(slantedFault, 0, 40)).toEqual([]);
  });
});

describe('shapes of cells', () => {
  const cornersOf = (mesh, cell) => loopOf(mesh.listing.corners, cell).map((point) => pointOf(mesh, point));

  test('cells away from the cut keep their corners, and those inside the solid go', () => {
    const block = warpedBlock([7, 5, 5], 2);
    const { cells, report } = checked('subtract', [block, box([-1, 0.6, 0.6], [3.6, 4.6, 4.6])]);
    const beyond = [...valuesOf(cells, 'parent_1').entries()].filter(([, parent]) => parent % 7 > 3);
    expect(report).toMatchObject({ cells: 175 - 27, untouchedCells: 75 });
    expect(beyond.map(([cell]) => cornersOf(cells, cell))).toEqual(
      beyond.map(([, parent]) => cornersOf(block, parent)),
    );
  });

  test('so they do if rounding needs mending', () => {
    const block = warpedBlock([4, 1, 1], 4);
    const codes = Array.from({ length: 12 }, (_, i) => {
      const [a, b] = [0, 5].map((point) => pointOf(block, point));
      const nearEdge = (share) => a.map((x, k) => x + share * (b[k] - x));
      const solid = tetrahedron(nearEdge(0.1 + i / 50), nearEdge(0.9 - i / 70), [-1, 0.5, 2], [1, 0.3, -2]);
      const { cells, codes } = checked('subtract', [block, solid]);
      expect(cornersOf(cells, cells.cellCount - 1)).toEqual(cornersOf(block, 3));
      return codes;
    });
    expect(codes.flat()).toContain('rounding-mended');
  });

  test('warped cells keep their volumes where a solid grazes their edges', () => {
    expect(faultsAmong(grazingFault, 0, 15)).toEqual([]);
  });

  test('mending gives up where it only multiplies the faults', () => {
    expect([null, 'not valid']).toContain(grazingFault(3129));
  });

  test('a box across a grid leaves hexahedra', () => {
    const { cells } = checked('intersect', [blockOfCubes([3, 3, 3]), box([0.5, 0.5, 0.5], [2.5, 2.5, 2.5])]);
    expect(shapeOf(cells)).toEqual(Array(27).fill('444444'));
    expect(new Set(shapedCellsOf(cells).shapes).size).toBe(1);
  });

  test('a body within one cell is a void, and a rod through a face leaves a hole', () => {
    const block = blockOfCubes([2, 1, 1]);
    const inner = box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]);
    expect(checked('subtract', [block, inner]).report).toMatchObject({
      cells: 2,
      volume: 1.875,
      voids: 1,
      untouchedCells: 1,
    });
    expect(checked('intersect', [block, inner]).report).toMatchObject({ cells: 1, volume: 0.125, voids: 0 });
    const rod = box([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]);
    for (const place of [(mesh) => mesh, spun])
      expect(checked('subtract', [place(block), place(rod)]).report).toMatchObject({ cells: 2, voids: 0 });
    expect(run('subtract', [block, rod]).report.openedFaces).toBe(1);
  });

  test('a mesh within one cell of another keeps its cells', () => {
    const small = blockOf([3, 3, 3], (...at) => at.map((x) => 1.125 + x / 4));
    const { report } = checked('union', [small, blockOfCubes([3, 3, 3])]);
    expect(report).toMatchObject({ cells: 54, volume: 27, area: 54, voids: 1, untouchedCells: 53 });
    expect(checked('intersect', [blockOfCubes([3, 3, 3]), small]).cells.listing).toEqual(small.listing);
  });

  test('meshes that only touch are joined, and have nothing in common', () => {
    const inputs = [blockOfCubes([2, 2, 2]), moved(blockOfCubes([1, 1, 1]), [2, 0.5, 0.5])];
    const { cells, report } = checked('union', inputs);
    expect(report).toMatchObject({ cells: 9, area: 28 });
    expect(sizesOf(cells.faceGroups)).toEqual({ interface: 4 });
    expect(conformityFault(cells)).toBeNull();
    expect(run('intersect', inputs).report.cells).toBe(0);
    expect(report.warnings).toEqual([]);
    expect(run('union', [inputs[0], moved(inputs[1], [1e-9, 0, 0])]).codes).toContain('not-joined');
  });

  test('a solid that crosses itself counts once, even if it is assumed clean', () => {
    const cross = joined(
      box([0.25, 0.25, -1], [0.75, 0.75, 0.5]),
      spun(box([-1, 0.3, 0.2], [2, 0.6, 0.7]), [0, 0, 1], 0.1),
    );
    const { volume } = run('subtract', [box([0, 0, 0], [1, 1, 1]), cross]).report;
    for (const assumeClean of [false, true])
      expect(checked('subtract', [blockOfCubes([1, 1, 1]), cross], { assumeClean }).report.volume).toBeCloseTo(
        volume,
        14,
      );
  });

  test('a solid less a mesh is one cell', () => {
    expect(checked('subtract', [box([1, 1, 1], [3, 3, 3]), blockOfCubes([2, 2, 2])]).report).toMatchObject({
      cells: 1,
      volume: 7,
    });
  });
});

describe('meshes that meet themselves', () => {
  function sideBySide(left, right) {
    const cubes = [
      ...left.hexahedra,
      ...right.hexahedra.map((cube) => cube.map((point) => point + left.points.length)),
    ];
    return build([...left.points, ...right.points], cubes).cells;
  }
  const left = lattice([1, 4, 1]);
  const drill = spun(box([0.25, 0.25, -1], [1.75, 0.75, 2]), [0, 0, 1], 0.1);

  test.each([
    ['a baffle', lattice([1, 4, 1], (x, y, z) => [x + 1, y, z])],
    ['hanging nodes', lattice([1, 8, 2], (x, y, z) => [x + 1, y / 2, z / 2])],
    ['an overlap', lattice([1, 4, 1], (x, y, z) => [x + 0.5, y + 0.125, z + 0.125])],
  ])('with %s, each side is cut as if it were alone', (name, right) => {
    const { cells, codes } = checked('subtract', [sideBySide(left, right), drill]);
    const alone = [left, right].map(
      ({ points, hexahedra }) => run('subtract', [build(points, hexahedra).cells, drill]).cells,
    );
    expect(shapeOf(cells)).toEqual(alone.flatMap(shapeOf).sort());
    expect(innerFaces(cells)).toBe(sum(alone.map(innerFaces)));
    expect(cells.positions.length).toBe(sum(alone.map(({ positions }) => positions.length)));
    expect(codes).toEqual(name === 'an overlap' ? ['cells-overlap'] : []);
  });

  test.each([
    ['across', (x, y, z) => [1.5 * x - 0.25, 1.5 * y + 0.25, z - 0.25]],
    ['along', (x, y, z) => [x, 1.5 * y + 0.25, z - 0.25]],
    ['along and through the corners of', (x, y, z) => [x, y, z]],
  ])('a baffle stays open where the faces of another mesh run %s it', (_, move) => {
    const right = lattice([1, 4, 1], (x, y, z) => [x + 1, y, z]);
    const other = blockOf([2, 2, 2], move);
    const alone = [left, right].map(({ points, hexahedra }) => build(points, hexahedra).cells);
    for (const name of ['intersect', 'subtract']) {
      for (const inOrder of name === 'intersect'
        ? [(mesh) => [mesh, other], (mesh) => [other, mesh]]
        : [(mesh) => [mesh, other]]) {
        const { cells } = checked(name, inOrder(sideBySide(left, right)));
        const parts = alone.map((mesh) => run(name, inOrder(mesh)).cells);
        expect(innerFaces(cells)).toBe(sum(parts.map(innerFaces)));
        // Most formats list only the cells' points, so sides that shared those would be read as joined.
        expect(cells.positions.length, name).toBe(sum(parts.map(({ positions }) => positions.length)));
      }
    }
  });

  test('on a lattice, every cell closes and keeps what it would keep alone', () => {
    expect([...faultsAmong(selfContactFault, 0, 25), ...faultsAmong(selfContactFault, 1321, 1)]).toEqual([]);
  });
});
