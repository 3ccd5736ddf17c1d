import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, drawn, headlineIs, inOwnWindow, user } from './window.mjs';

/** Unit cubes in a row along x, with these values of `heat`. */
function row(start, count, values) {
  const field = values ? `CELL_DATA ${count}\nSCALARS heat double\nLOOKUP_TABLE default\n${values.join(' ')}\n` : '';
  const grid = `DIMENSIONS ${count + 1} 2 2\nORIGIN ${start} 0 0\nSPACING 1 1 1`;
  return `# vtk DataFile Version 3.0\nrow\nASCII\nDATASET STRUCTURED_POINTS\n${grid}\n${field}`;
}

const FILES = {
  'source.vtk': row(0, 2, [1, 9]),
  'target.vtk': row(-2, 5),
  'wells.csv': 'well,x,y,z\nNorth,-0.5,0.5,-1\nNorth,-0.5,0.5,2\nSouth,1.5,0.5,2\nSouth,1.5,0.5,0.75\n',
};

describe('Remap and trace, with the mouse', () => {
  const folder = inOwnWindow('rows', {}, (path) => {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(path, name), text);
  });
  const toggle = (result, name) => result.getByRole('checkbox', { name, exact: true }).click();

  it('draws the source beside the target, whose uncovered cells hide nothing', async () => {
    await user.rightClick(['source.vtk', 'target.vtk'], 'Remap Fields');
    const result = await user.webview('result', 'source.vtk, target.vtk');
    await headlineIs(result, '2');
    await drawn(result, 'both values', ({ yellow, purple }) => yellow > 0.005 && purple > 0.002);
    const both = await user.hues(result);
    assert.equal(both.red, 0);
    await toggle(result, 'Source, moved aside');
    await drawn(result, 'the target alone', ({ yellow }) => yellow > 0.2 * both.yellow && yellow < 0.8 * both.yellow);

    await toggle(result, 'Uncovered cells');
    await button(result, 'Zoom to Target').click();
    await drawn(result, 'the target, close up', ({ yellow }) => yellow > 0.05);
    await result.locator('canvas').click();
    await result.getByRole('heading', { name: /^Cell [23]$/ }).waitFor();
  });

  it('saves a grid as an image', async () => {
    await user.rightClick(['source.vtk'], 'Remap Fields');
    const result = await user.webview('result', 'source.vtk');
    await headlineIs(result, '2');
    await button(result, 'Save…').click();
    await user.pick('VTK image data');
    await user.acceptSaveDialog('source-remap.vti');
    await button(result, 'Open').waitFor();
    assert.match(readFileSync(join(folder, 'source-remap.vti'), 'latin1'), /<ImageData[\s\S]*Name="heat"/);
  });

  it('traces two wells of one table, and colours their cells by length', async () => {
    await user.rightClick(['target.vtk', 'wells.csv'], 'Trace Through Cells');
    const result = await user.webview('result', 'target.vtk, wells.csv');
    await headlineIs(result, '1.25');
    await result.getByText('0.25 of 1.25, in 1 cell').waitFor();
    await drawn(
      result,
      'two cells and the wells',
      ({ yellow, purple, red }) => yellow > 0.005 && purple > 0.005 && red > 0,
    );
    await toggle(result, 'Cells');
    await drawn(result, 'the wells alone', ({ yellow, red }) => yellow < 0.001 && red > 0);
  });
});
