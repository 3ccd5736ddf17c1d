/** Cell meshes for the tests of the VTK formats. */
import { CellBuilder } from '../../../src/geometry/cells/cell-builder';

const prism = (base) => [0, 1].flatMap((z) => base.map(([x, y]) => [x, y, z]));
const ring = (...xy) => Array.from({ length: xy.length / 2 }, (_, i) => xy.slice(2 * i, 2 * i + 2));
const SQUARE = ring(0, 0, 1, 0, 1, 1, 0, 1);
const OCTAHEDRON_FACES = [0, 1, 2, 3].flatMap((i) => [3, i, (i + 1) % 4, 4, 3, (i + 1) % 4, i, 5]);

/** Corners in VTK's order and handedness, and volumes worked out on paper. */
export const KINDS = {
  tetrahedron: { volume: 1 / 6, points: [...prism(ring(0, 0, 1, 0, 0, 1)).slice(0, 4)] },
  pyramid: { volume: 1 / 3, points: prism(SQUARE).slice(0, 5) },
  wedge: { volume: 1 / 2, points: prism(ring(0, 0, 0, 1, 1, 0)) },
  hexahedron: { volume: 1, points: prism(SQUARE) },
  pentagonalPrism: { volume: 3, points: prism(ring(0, 0, 2, 0, 2, 1, 1, 2, 0, 1)) },
  hexagonalPrism: { volume: 4, points: prism(ring(0, 0, 1, -1, 2, 0, 2, 1, 1, 2, 0, 1)) },
  octahedron: { volume: 2 / 3, points: [...prism(SQUARE).slice(0, 4), [0.5, 0.5, 1], [0.5, 0.5, -1]] },
};

/** A row of cells that do not touch. */
export function rowOf(kinds, extrasFor = (_points, _cells) => ({}), move = (x) => x) {
  const points = kinds.flatMap((kind, i) => KINDS[kind].points.flatMap(([x, y, z]) => [x + 3 * i, y, z]));
  const builder = new CellBuilder(Float64Array.from(points, (x: number) => move(x) + 0));
  let first = 0;
  for (const kind of kinds) {
    if (kind === 'octahedron') builder.addPolyhedron([8, ...OCTAHEDRON_FACES.map((n, i) => (i % 4 ? first + n : n))]);
    else
      builder.addCell(
        kind,
        KINDS[kind].points.map((_, i) => first + i),
      );
    first += KINDS[kind].points.length;
  }
  return builder.finish(extrasFor(first, kinds.length)).cells;
}

export const field = (name, components, count) => ({
  name,
  components,
  values: Float64Array.from({ length: components * count }, (_, i) => Math.sin(i + 1) * 10 ** ((i % 7) - 3)),
});

export const valuesByName = (fields) => Object.fromEntries(fields.map(({ name, values }) => [name, [...values]]));
