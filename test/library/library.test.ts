/** The built library, called as users call it. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { operations } from '../../src/operations/list';
import { scratchFolder } from '../support/scratch';
import { box, sphere } from '../support/shapes';

const library = createRequire(import.meta.url)('../../dist/index.js');
const { fractions, inspect, readMesh, Refusal, subtract, union, UsageError, writeMesh } = library;
const cube = box([0, 0, 0], [1, 1, 1]);

test.each(operations.map(({ name }) => name))('%s is a function', (name) => {
  expect(library[name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())]).toBeTypeOf('function');
});

test('inputs may be placed, plain and float32', async () => {
  const loose = { positions: new Float32Array(cube.positions), triangles: [...cube.triangles], placement: '@scale=2' };
  const stages = [];
  const { report, mesh } = await subtract([loose, cube], { onProgress: ({ stage }) => stages.push(stage) });
  expect(report).toMatchObject({ operation: 'subtract', volume: 7 });
  expect((await inspect(mesh)).report).toMatchObject({ volume: 7, closed: true });
  expect(stages[0]).toBe('Reading');
});

test('results do not depend on the number of threads', async () => {
  const balls = [sphere([0, 0, 0], 1, 80), sphere([0.5, 0.3, 0.2], 1, 70)];
  const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64');
  const compute = async (threads) => {
    const { mesh, report } = await union(balls, { threads });
    const { alpha } = await fractions(balls, { cells: [31, 40, 53], threads });
    return [report.volume, ...[mesh.positions, mesh.triangles, alpha].map(bytesOf)].join();
  };
  const alone = await compute(1);
  for (const threads of [2, 4, 4]) expect((await compute(threads)) === alone).toBe(true);
});

test('a float32 result survives a binary STL file', async () => {
  const { mesh, report } = await union([cube, sphere([1, 1, 1], 0.3, 6)], { precision: 'float32' });
  expect(mesh.positions).toEqual(mesh.positions.map(Math.fround));
  const path = join(scratchFolder(), 'out.stl');
  await writeMesh(path, mesh);
  const read = await inspect([await readMesh(path)]);
  expect(read.report).toMatchObject({ closed: true, triangles: report.triangles });
});

test('errors are rejections, of the exported classes', async () => {
  const open = { positions: cube.positions, triangles: cube.triangles.subarray(3), name: 'lid' };
  await expect(union([cube, open])).rejects.toThrow(Refusal);
  await expect(union([cube, open])).rejects.toMatchObject({ details: { file: 'lid', input: 1 } });
  await expect(readMesh(join(scratchFolder(), 'missing.stl'))).rejects.toThrow(Refusal);
  await expect(union([cube, cube], { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  for (const options of [{ assumeclean: true }, { precision: 'half' }, { threads: 0 }, { signal: {} }, 'fast']) {
    await expect(union([cube, cube], options)).rejects.toThrow(UsageError);
  }
  for (const inputs of [undefined, [cube], [cube, null], ['a.stl', 'b.stl'], [cube, { ...cube, placement: 2 }]]) {
    await expect(union(inputs)).rejects.toThrow(UsageError);
  }
});
