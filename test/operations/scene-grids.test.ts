import fc from 'fast-check';
import { Box3, Ray, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { leafBounds } from '../../src/geometry/mesh/octree';
import { boxOfSpan } from '../../src/operations/scene-cell-index';
import { GridAnswers } from '../../src/operations/scene-grid-answers';
import { BY_MATERIAL, CellField } from '../../webview/drawing/cell-field';
import { cellOnRay } from '../../webview/drawing/cell-ray';
import { box, scaled, shifted, sphere } from '../support/shapes';
import { run } from './fractions-support';

const ball = sphere([0.1, 0.2, 0.05], 1, 6);
const block = box([0, -2, -2], [1.5, 0.5, 0.75]);
const bounds = [-1.5, -1.5, -1.5, 1.5, 1.5, 1.5];

function drawn(meshes, options) {
  const { scene, data, report } = run(meshes, { moments: true, ...options }, { draw: true });
  const field = new CellField(scene.layers.at(-1));
  field.choose(0);
  const answers = new GridAnswers(scene.grid);
  const boxOf = (cell) => boxOfSpan(field.layer.modelPlanes, field.index.spanOf(cell));
  return { scene, data, report, field, boxOf, ask: (kind, about) => answers.answer({ kind, ...about }) };
}

function volumeOf({ positions, triangles }) {
  const corner = (i) => new Vector3().fromArray(positions, 3 * triangles[i]);
  let volume = 0;
  for (let i = 0; i < triangles.length; i += 3) volume += corner(i).dot(corner(i + 1).cross(corner(i + 2))) / 6;
  return volume;
}

/** The share of a cell that each of its drawn pieces takes. */
function pieceShares({ ask, boxOf }, cell) {
  const { pieces, frame } = ask('pieces', { cell });
  const sides = new Box3().setFromArray(boxOf(cell)).getSize(new Vector3());
  sides.divideScalar(Math.max(...sides.toArray()) / 2);
  return pieces.map((piece) => (volumeOf(piece) * frame.unit ** 3) / (sides.x * sides.y * sides.z));
}

describe.each([
  ['an even grid', { cells: [6, 4, 4], bounds }],
  ['a graded grid', { cells: [5, 6, 4], bounds, grading: [3, 1, 0.2] }],
  ['an octree', { cells: [2, 1, 1], bounds, refine: 3 }],
  ['a piece', { cells: [5, 4, 6], bounds, piece: '2/3' }],
])('on %s', (_, options) => {
  const view = drawn([ball, block], options);
  const { data, report, field, boxOf, ask } = view;
  const cells = [...data.alpha.keys()];

  test('every cell tells the doubles that would be saved', () => {
    for (const cell of cells) {
      const told = Object.fromEntries(ask('values', { cell }).rows.map((row) => [row.label, row.values.map(Number)]));
      expect(told.alpha).toEqual([data.alpha[cell]]);
      for (const axis of 'xyz')
        expect(told[`beta_${axis}0, ${axis}1`]).toEqual([0, 1].map((end) => data[`beta_${axis}${end}`][cell]));
      expect(told['Wetted area']?.[0]).toBe(data.wetted.areas[data.wetted.cells.indexOf(cell)]);
      if (data.octree) expect([...told.From, ...told.To]).toEqual(leafBounds(data.octree, cell));
    }
  });

  test("a listed cell has the report's name, and a piece as large as its alpha, however small", () => {
    const { solid, open } = report.smallestCutCells;
    for (const { index, cell, alpha } of [...solid, ...open]) {
      expect(ask('values', { cell: index }).title).toContain(`(${cell.join(', ')})`);
      expect(pieceShares(view, index)[0] / alpha).toBeCloseTo(1, 3);
    }
  });

  test('a bar shows the cells that it counts', () => {
    const { edges, counts } = view.scene.charts[0];
    expect(counts.map((_, bin) => ask('range', { low: edges[bin], high: edges[bin + 1] }).length)).toEqual(counts);
  });

  test('the interface has roughly the area of the surface that it flattens', () => {
    const { positions, triangles } = ask('interface');
    const corner = (i) => new Vector3().fromArray(positions, 3 * triangles[i]);
    let area = 0;
    for (let i = 0; i < triangles.length; i += 3)
      area +=
        (corner(i + 1)
          .sub(corner(i))
          .cross(corner(i + 2).sub(corner(i)))
          .length() *
          view.scene.frame.unit ** 2) /
        2;
    const { cells: wetted, areas, normals } = data.wetted;
    const flat = (i) => areas[i] * Math.hypot(...normals.subarray(3 * i, 3 * i + 3));
    const expected = [...wetted].reduce((sum, cell, i) => sum + (data.alpha[cell] % 1 > 0 ? flat(i) : 0), 0);
    expect(Math.abs(area / expected - 1)).toBeLessThan(0.2);
  });

  test('a face is drawn just where it touches an empty cell or the outside', () => {
    const boxes = cells.map(boxOf);
    const touches = (a, b, axis, high) =>
      a[axis + 3 * high] === b[axis + 3 * (1 - high)] &&
      [0, 1, 2].every((other) => other === axis || (a[other] < b[other + 3] && b[other] < a[other + 3]));
    const bare = cells.flatMap((cell) =>
      [0, 1, 2, 3, 4, 5].flatMap((side) => {
        if (data.alpha[cell] === 0) return [];
        const beyond = cells.filter((other) => touches(boxes[cell], boxes[other], side >> 1, side & 1));
        return beyond.length === 0 || beyond.some((other) => data.alpha[other] === 0) ? [cell, side] : [];
      }),
    );
    expect(field.outerFaces()).toEqual(bare);
  });

  test('a click finds the nearest drawn cell', () => {
    const { planes } = field.layer;
    const point = (reach) => fc.tuple(...planes.map(() => fc.integer({ min: -reach, max: reach })));
    const slices = fc.option(fc.record({ axis: fc.nat(2), index: fc.nat(1), keep: fc.constantFrom(-1, 0, 1) }));
    const check = (eye, target, cut) => {
      const slice = cut && { ...cut, index: (field.counts[cut.axis] >> 1) - cut.index };
      const [from, to] = [eye, target].map((p, i) => new Vector3(...p).addScalar(0.3 + i / 7).divideScalar(997));
      const ray = new Ray(from, to.sub(from).normalize());
      const distanceTo = (cell) => {
        const corners = boxOfSpan(planes, field.index.spanOf(cell));
        const { axis, index, keep } = slice ?? { axis: 0 };
        if (keep >= 0) corners[axis] = Math.max(corners[axis], planes[axis][index]);
        if (keep <= 0) corners[axis + 3] = Math.min(corners[axis + 3], planes[axis][index + 1]);
        const solid = new Box3().setFromArray(corners);
        if (data.alpha[cell] === 0 || corners[axis] >= corners[axis + 3]) return Infinity;
        return solid.containsPoint(from) ? 0 : (ray.intersectBox(solid, new Vector3())?.distanceTo(from) ?? Infinity);
      };
      const found = cellOnRay(field, slice, ray);
      expect(found === undefined ? Infinity : distanceTo(found)).toBeCloseTo(Math.min(...cells.map(distanceTo)), 9);
    };
    fc.assert(fc.property(point(4000), point(700), slices, check), { seed: 5, numRuns: 100 });
  });
});

test('materials have a piece and a value each, and the one with most of a cell colours it', () => {
  const view = drawn([ball, block], { cells: [4, 3, 3], bounds, materials: true });
  view.field.choose(BY_MATERIAL);
  for (const cell of view.data.alpha.keys()) {
    const shares = view.data.materials.map(({ alpha }) => alpha[cell]);
    expect(
      view
        .ask('values', { cell })
        .rows.slice(1, 3)
        .map(({ values }) => Number(values[0])),
    ).toEqual(shares);
    expect(pieceShares(view, cell)).toEqual(shares.map((share) => expect.closeTo(share, 5)));
    if (Math.abs(shares[0] - shares[1]) > 0.01) expect(view.field.levels[cell]).toBe(shares[0] > shares[1] ? 1 : 2);
  }
});

test.each([1e-100, 1e100])('a piece is drawn alike at the scale %s, far from the origin', (scale) => {
  const view = drawn([scaled(shifted(ball, [1e6, 0, 0]), scale)], { cells: [3, 3, 3] });
  for (const cell of [0, 4, 13]) expect(pieceShares(view, cell)[0]).toBeCloseTo(view.data.alpha[cell], 5);
});

test('without cut cells there is neither a chart nor an interface', () => {
  const { scene } = drawn([block], { cells: [2, 2, 2] });
  expect([scene.charts, scene.layers.at(-1).hasInterface]).toEqual([[], false]);
});
