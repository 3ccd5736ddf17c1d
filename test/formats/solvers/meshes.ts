/** Generated cell meshes, and a way to compare them that does not depend on how faces are numbered. */
import fc from 'fast-check';
import { CellBuilder } from '../../../src/geometry/cells/cell-builder';
import { cellFacesOf } from '../../../src/geometry/cells/cell-faces';
import { Refusal } from '../../../src/geometry/runtime/problems';

const SHAPE_OF = { 4: 'tetrahedron', 5: 'pyramid', 6: 'wedge', 8: 'hexahedron' };

/** Unit cubes along x, each 'hex', two 'wedges', or 'cones': five pyramids and two tetrahedra. Corners as in Gmsh. */
export function cubeRow(kinds) {
  const points = [];
  for (let x = 0; x <= kinds.length; x++) points.push([x, 0, 0], [x, 1, 0], [x, 0, 1], [x, 1, 1]);
  const elements = kinds.flatMap((kind, x) => {
    const [a, b, c, d, e, f, g, h] = [0, 4, 5, 1, 2, 6, 7, 3].map((corner) => 4 * x + corner);
    if (kind === 'hex') return [[a, b, c, d, e, f, g, h]];
    if (kind === 'wedges')
      return [
        [a, b, c, e, f, g],
        [a, c, d, e, g, h],
      ];
    const apex = points.push([x + 0.5, 0.5, 0.5]) - 1;
    const bases = [
      [a, b, c, d],
      [a, e, f, b],
      [b, f, g, c],
      [c, g, h, d],
      [d, h, e, a],
      [e, g, f],
      [e, h, g],
    ];
    return bases.map((base) => [...base, apex]);
  });
  return { points, elements };
}

export const MIXED = cubeRow(['hex', 'wedges', 'cones']);
export const MIXED_VOLUMES = [1, 1 / 2, 1 / 2, 1 / 6, 1 / 6, 1 / 6, 1 / 6, 1 / 6, 1 / 12, 1 / 12];

export function cellsOf({ points, elements }, extras = {}) {
  const builder = new CellBuilder(Float64Array.from(points.flat()));
  for (const corners of elements) builder.addCell(SHAPE_OF[corners.length], corners);
  return { ...builder.finish().cells, ...extras };
}

export const field = (name, components, count) => ({
  name,
  components,
  values: Float64Array.from({ length: components * count }, (_, i) => Math.sin(i + name.length)),
});

export const facesWhere = (cells, test) =>
  Uint32Array.from(cells.owner.keys()).filter((face) => cornersOf(cells, face).every((point) => test(...point)));

/** MIXED with something of everything that both formats hold. */
export function sample() {
  const cells = cellsOf(MIXED);
  return {
    ...cells,
    cellFields: [field('U', 3, 10), field('p', 1, 10), field('stress', 9, 10)],
    pointFields: [field('height', 1, 17)],
    cellGroups: [{ name: 'porous', members: Uint32Array.of(1, 2, 9) }],
    faceGroups: [
      { name: 'inlet', members: facesWhere(cells, (x) => x === 0) },
      { name: 'lid', members: facesWhere(cells, (_x, _y, z) => z === 1) },
      { name: 'fan', members: facesWhere(cells, (x) => x === 1) },
    ],
  };
}

function cornersOf({ faces: { starts, corners }, positions }, face) {
  return Array.from(corners.subarray(starts[face], starts[face + 1]), (p: number) =>
    Array.from(positions.subarray(3 * p, 3 * p + 3)),
  );
}

function loopText(points) {
  const words = points.map(String);
  return words.map((_, i) => [...words.slice(i), ...words.slice(0, i)].join(' ')).sort()[0];
}

const byName = (list, describe) => new Map(list.map((item) => [item.name, describe(item)]));

/** Each cell's outward faces, with the fields and the groups. */
export function essence(cells) {
  const { starts, sides } = cellFacesOf(cells);
  const sideText = (side) => loopText(side & 1 ? cornersOf(cells, side >> 1).reverse() : cornersOf(cells, side >> 1));
  return {
    positions: cells.positions,
    cells: Array.from({ length: cells.cellCount }, (_, c) =>
      Array.from(sides.subarray(starts[c], starts[c + 1]), sideText).sort(),
    ),
    innerFaces: cells.neighbour.filter((cell) => cell >= 0).length,
    cellFields: byName(cells.cellFields, (item) => item),
    pointFields: byName(cells.pointFields, (item) => item),
    cellGroups: byName(cells.cellGroups, ({ members }) => members),
    faceGroups: byName(
      cells.faceGroups.filter(({ name }) => name !== 'defaultFaces'),
      ({ members }) => Array.from(members, (face) => cornersOf(cells, face).map(String).sort().join(' ')).sort(),
    ),
  };
}

const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });

const fields = (names, count) =>
  fc.subarray(names).chain((chosen) =>
    fc.tuple(
      ...chosen.map((name) =>
        fc.constantFrom(1, 3, 6, 9).chain((components) =>
          exactly(fc.double(), components * count).map((values) => ({
            name,
            components,
            values: Float64Array.from(values, (x) => x + 0),
          })),
        ),
      ),
    ),
  );

/** Shuffled cells with warped faces. Cell groups overlap, and face groups do not. */
export const cellMeshes = fc
  .array(fc.constantFrom('hex', 'wedges', 'cones'), { minLength: 1, maxLength: 4 })
  .map(cubeRow)
  .chain(({ points, elements }) =>
    fc.record({
      elements: fc.shuffledSubarray(elements, { minLength: elements.length }),
      points: fc
        .tuple(fc.integer(), fc.constantFrom(1e-30, 1, 7e12))
        .map(([seed, scale]) => points.map((p, i) => p.map((x, k) => scale * (x + 0.05 * Math.sin(seed + 3 * i + k))))),
    }),
  )
  .map((listing) => cellsOf(listing))
  .chain((cells) => {
    const groups = (names, count, isIn) =>
      exactly(fc.nat(7), count).map((labels) =>
        names.map((name, i) => ({
          name,
          members: Uint32Array.from(labels.keys()).filter((id) => isIn(labels[id], i, id)),
        })),
      );
    return fc
      .record({
        cellFields: fields(['p', 'alpha.water', '__proto__', 'grad(p)'], cells.cellCount),
        pointFields: fields(['größe', 'constructor'], cells.positions.length / 3),
        cellGroups: groups(['a', '__proto__', 'c'], cells.cellCount, (label, i) => (label >> i) & 1),
        faceGroups: groups(
          ['inlet', 'toString', 'any'],
          cells.owner.length,
          (label, i, face) => label === i && (i === 2 || cells.neighbour[face] < 0),
        ),
      })
      .map((extras) => ({ ...cells, ...extras }));
  });

const INSERTS = ['-1', '0', '99999999999', '2147483647', '1e300', '(', ')', '{', '}', '"', '$', '#', '/*', '\n', ' '];

/** A function that damages bytes in a few places. */
export const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255), fc.nat(3)), { minLength: 1, maxLength: 3 }).map(
  (edits) => (bytes) =>
    edits.reduce((file, [place, byte, kind]) => {
      const at = place % (file.length + 1);
      const insert = [Buffer.of(byte), Buffer.from(INSERTS[byte % INSERTS.length]), Buffer.of(), Buffer.of(byte % 8)][
        kind
      ];
      return Buffer.concat([file.subarray(0, at), insert, file.subarray(at + (kind === 2 ? byte % 16 : 1))]);
    }, Buffer.from(bytes)),
);

/** Undefined for a refusal. Any other error is thrown. */
export function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
