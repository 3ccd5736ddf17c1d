import assert from 'node:assert/strict';
import { answers, dialogs } from './spy.mjs';
import { after, answerSave, contents, headline, panelOf, pick, row, run, write } from './steps.mjs';

describe('Operations on cell meshes', () => {
  it('finds the kernel of each cell, and offers only the formats that hold its fields', async () => {
    const panel = await run('kernel', 'block.vtk');
    assert.equal(headline(await panel.outcome()), '27 of 27');
    answerSave('CSV table');
    await after(panel, { type: 'save' });
    assert.match(contents('block-kernel.csv'), /^cell,kernel_ratio,star_shaped,.*\n0,1,1,/);
    assert.ok(!dialogs[0][1].some(({ extension }) => extension === 'stl'));
  });

  it('remaps onto a grid, saves the table, and passes the cells on', async () => {
    const panel = await run('remap', 'block.vtk');
    await panel.outcome();
    await after(panel, { type: 'retry', options: { cells: [1, 1, 1], field: 'core' } });
    answerSave('CSV table');
    await after(panel, { type: 'save' });
    const [header, values] = contents('block-remap.csv').split('\n');
    assert.equal(header, 'cell,core,coverage');
    assert.ok(Math.abs(27 * values.split(',')[1] - 1) < 1e-13);
    answers.showQuickPick = pick('Inspect');
    assert.equal(row(await (await panelOf(() => panel.request({ type: 'chain' }))).outcome(), 'Volume'), '27');
  });

  it('fills the cell mesh among the inputs with the solid', async () => {
    const panel = await run('fractions', 'small.obj', 'block.vtk');
    const { scene, report } = await panel.outcome();
    assert.equal(headline({ report }), '2');
    assert.ok(scene.layers.some(({ kind }) => kind === 'volume'));
    answerSave('CSV table');
    await after(panel, { type: 'save' });
    assert.match(contents('small-fractions.csv'), /^cell,alpha\n0,0\n/);
  });

  it('traces a well along an edge of the cells once', async () => {
    write('well.obj', 'v 1 1 -1\nv 1 1 5\nl 1 2\n');
    const panel = await run('trace', 'block.vtk', 'well.obj');
    assert.equal(headline(await panel.outcome()), '3');
  });
});
