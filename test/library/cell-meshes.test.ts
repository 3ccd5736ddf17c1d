/** Cell meshes through the built library, and so across threads. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lattice, loops } from '../support/cell-meshes';
import { scratchFolder } from '../support/scratch';

const { cellMesh, convert, inspect, readMesh, subtract, writeMesh } = createRequire(import.meta.url)(
  '../../dist/index.js',
);

const { points, hexahedra } = lattice([10, 10, 10]);
const { cells } = cellMesh({
  positions: points.flat(),
  blocks: [{ shape: 'hexahedron', corners: hexahedra.flat() }],
  cellFields: [{ name: 'p', values: hexahedra.map((_, cell) => cell) }],
  faceGroups: [{ name: 'floor', faces: loops(hexahedra.slice(0, 100).map((cell) => cell.slice(0, 4))) }],
});

test.each(['vtu', 'vtk', 'msh', 'foam'])('cells are written as .%s and read again', async (extension) => {
  const path = join(scratchFolder(), `block.${extension}`);
  await writeMesh(path, cells);
  const file = await readMesh(path);
  expect([file.cells.cellCount, file.triangles.length / 3]).toEqual([1000, 1200]);
  expect((await inspect(file)).report).toMatchObject({ volume: 1000, fields: { p: { max: 999, integral: 499_500 } } });
});

test("convert gives placed cells and their boundary, and leaves the caller's arrays alone", async () => {
  const before = structuredClone(cells);
  const result = await convert({ cells, placement: '@scale=-2', extra() {} });
  expect((await inspect(result.cells)).report).toMatchObject({ cells: 1000, volume: 8000, invertedCells: 0 });
  expect((await subtract([result.mesh, { ...result.mesh, placement: '@scale=0.5' }])).report.volume).toBe(7000);
  expect(cells).toEqual(before);
});

test('a surface format gets the boundary, whose quads and names last through further files', async () => {
  const [first, second] = ['a.obj', 'b.obj'].map((name) => join(scratchFolder(), name));
  expect((await writeMesh(first, cells)).warnings).toMatchObject([{ code: 'boundary-of-cells' }]);
  expect((await writeMesh(second, await readMesh(first))).warnings).toEqual([]);
  const { polygons, parts } = await readMesh(second);
  expect([polygons.starts.length - 1, parts[0]]).toEqual([
    600,
    { name: 'floor', firstTriangle: 0, triangleCount: 200 },
  ]);
});
