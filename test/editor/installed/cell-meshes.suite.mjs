import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawn, headlineIs, inOwnWindow, user } from './window.mjs';

/** 3³ unit cubes, but for one inner point that is pushed far into the middle cell. */
function dentedBlock() {
  const points = Array.from({ length: 64 }, (_, i) =>
    i === 21 ? '1.4 1.4 1.4' : `${i & 3} ${(i >> 2) & 3} ${i >> 4}`,
  );
  const head = '# vtk DataFile Version 3.0\ndented\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 4 4 4\nPOINTS 64 double';
  return `${head}\n${points.join('\n')}\n`;
}

/** It fills the nine cells with x above 2, and half of the mesh's volume. */
function slab() {
  const corners = Array.from({ length: 8 }, (_, i) => `v ${i & 1 ? 4 : 1.5} ${i & 2 ? 4 : -1} ${i & 4 ? 4 : -1}`);
  const faces = ['1 3 4 2', '5 6 8 7', '1 2 6 5', '3 7 8 4', '1 5 7 3', '2 4 8 6'].map((face) => `f ${face}`);
  return `${[...corners, ...faces].join('\n')}\n`;
}

describe('Cell meshes, with the mouse', () => {
  inOwnWindow('cell-meshes', {}, (folder) => {
    writeFileSync(join(folder, 'dented.vtk'), dentedBlock());
    writeFileSync(join(folder, 'slab.obj'), slab());
  });

  for (const files of [
    ['slab.obj', 'dented.vtk'],
    ['dented.vtk', 'slab.obj'],
  ]) {
    it(`fills the cells with the solid when ${files[0]} is selected first`, async () => {
      await user.rightClick(files, 'Volume Fractions');
      const result = await user.webview('result', 'slab.obj, dented.vtk');
      await headlineIs(result, '13.5');
      await drawn(result, 'full cells', ({ yellow }) => yellow > 0.005);
    });
  }

  it('goes to the worst kernel from the list', async () => {
    await user.rightClick(['dented.vtk'], 'Kernel');
    const result = await user.webview('result', 'dented.vtk');
    await drawn(result, 'good and poor cells', ({ yellow, purple }) => yellow > 0.01 && purple > 0.005);
    const before = await user.hues(result);
    await result.getByRole('button', { name: /^Cell \(13\)/ }).click();
    await result.locator('output', { hasText: /= 1\.\d/ }).waitFor();
    await drawn(result, 'the inner cell, laid bare', ({ purple }) => purple > 1.5 * before.purple);
  });
});
