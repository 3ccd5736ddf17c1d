/** VTK's OpenFOAM reader, which is ParaView's, reads the cases that we write. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeCells } from '../../src/formats';
import { CellBuilder } from '../../src/geometry/cells/cell-builder';
import { saveFiles } from '../../src/workers/save-file';
import { cellsOf, field, MIXED, MIXED_VOLUMES, sample } from '../formats/solvers/meshes';
import { runPython } from './python.mjs';

const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-foam-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** A prism over a pentagon of area 5, and on it a pyramid of height 3. */
function polyhedra() {
  const pentagon = [
    [0, 0],
    [2, 0],
    [2, 2],
    [1, 3],
    [0, 2],
  ];
  const builder = new CellBuilder(
    Float64Array.from([...[0, 1].flatMap((z) => pentagon.flatMap((p) => [...p, z])), 1, 1, 4]),
  );
  builder.addCell('pentagonalPrism', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  builder.addPolyhedron([6, 5, 5, 6, 7, 8, 9, ...[0, 1, 2, 3, 4].flatMap((i) => [3, 5 + i, 5 + ((i + 1) % 5), 10])]);
  return builder.finish({ cellFields: [field('p', 1, 2)] }).cells;
}

const withTensor = { ...sample(), cellFields: [...sample().cellFields, field('R', 6, 10)] };
const GROUPS = { inlet: 1, lid: 5, fan: 1, porous: 3, defaultFaces: 11 };

const CASES = [
  ['binary/a.foam', withTensor, MIXED_VOLUMES, GROUPS],
  ['text/a.foam', withTensor, MIXED_VOLUMES, GROUPS],
  ['packed/a.foam.gz', withTensor, MIXED_VOLUMES, GROUPS],
  ['bare/a.foam', cellsOf(MIXED), MIXED_VOLUMES, { defaultFaces: 17 }],
  ['polyhedra/a.foam', polyhedra(), [5, 5], { defaultFaces: 11 }],
];

let described: object[];

beforeAll(async () => {
  for (const [name, cells] of CASES) {
    const { pieces, companions } = writeCells(name, cells, { ascii: name.startsWith('text') });
    await saveFiles(join(folder, name), pieces, companions);
  }
  described = runPython([resolve('test/interop/foam-vtk.py')], { input: CASES.map(([name]) => join(folder, name)) });
});

/** The reader keeps floats. */
const asFloats = (values) => Array.from(values, Math.fround);

test.each(CASES.map((row, i) => [...row, i]))('%s', (_, cells, volumes, groups, i) => {
  const { cellData, pointData } = described[i];
  expect(cellData.Volume).toEqual(volumes.map((volume) => expect.closeTo(volume, 12)));
  for (const { name, values } of cells.cellFields) expect(cellData[name], name).toEqual(asFloats(values));
  for (const { name, values } of cells.pointFields) expect(pointData[name], name).toEqual(asFloats(values));
  expect(described[i].groups).toEqual(groups);
});
