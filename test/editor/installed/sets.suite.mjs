import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assembly, box, HOSTILE_NAME } from '../workspace.mjs';
import { button, drawn, headlineIs, inOwnWindow, user } from './window.mjs';

async function type(frame, expression) {
  await frame.getByRole('textbox', { name: 'Expression' }).fill(expression);
  await frame.getByRole('textbox', { name: 'Expression' }).press('Enter');
}

async function save(frame, format, name) {
  await button(frame, 'Save…').click();
  await user.pick(format);
  await user.acceptSaveDialog(name);
  await frame.getByText(`Saved ${name}`).waitFor();
}

const layer = (frame, name) => frame.getByRole('checkbox', { name }).waitFor();

describe('Point sets and contacts', () => {
  const folder = inOwnWindow('sets', {}, (workspace) => {
    writeFileSync(join(workspace, 'large.obj'), box([0, 0, 0], [4, 4, 4]));
    writeFileSync(join(workspace, 'small.obj'), box([2, -1, 2], [5, 2, 5]));
    writeFileSync(join(workspace, 'assembly.obj'), assembly(`=${HOSTILE_NAME}`));
  });

  it('points at a mistake, hatches an open cut, saves the set and opens it', async () => {
    await user.rightClick(['large.obj', 'small.obj'], 'Point Set Expression');
    const result = await user.webview('result', 'large.obj, small.obj');
    await headlineIs(result, 'bounded, closed');
    await type(result, 'a - intrior(b)');
    await result.locator('.mistake mark').getByText('intrior', { exact: true }).waitFor();
    await type(result, 'a - b');
    await headlineIs(result, 'bounded, neither open nor closed');
    await drawn(result, 'both kinds of boundary', ({ blue, red }) => blue > 0.03 && red > 0.002);

    await save(result, 'Wavefront OBJ', 'large-set.obj');
    await result.getByText(/Excluded boundary is not told apart: 3 facets/).waitFor();
    await save(result, 'Exact point set', 'large-set.nefset');
    await button(result, 'Open').click();
    const viewer = await user.webview('viewer', 'large-set.nefset');
    await layer(viewer, 'Excluded boundary');
    const kind = await viewer.getByText('bounded, neither open nor closed').boundingBox();
    assert.ok(kind.width > kind.height, 'The hash leaves room for the other rows.');

    await user.rightClick(['large-set.nefset'], 'Inspect');
    const refused = await user.webview('result', 'Inspect');
    await user.notification('It is an exact point set').waitFor();
    await user.command('Notifications: Clear All Notifications');
    await button(refused, 'Point Set Expression').click();
    await user.page.locator('.tab.active', { hasText: 'Point Set Expression: large-set.nefset' }).waitFor();
    await headlineIs(
      await user.webview('result', /Point Set Expression\s*large-set/),
      'bounded, neither open nor closed',
    );
  });

  it('draws and saves a half-space, which needs no file', async () => {
    await user.command('Exact Mesh: Point Set Expression');
    const result = await user.webview('result', 'Point Set Expression');
    await result.getByText('Nothing is chosen yet').waitFor();
    await type(result, 'halfspace(0,0,1,0)');
    await headlineIs(result, 'unbounded, closed');
    await layer(result, 'Goes on for ever');
    await save(result, 'Exact point set', 'points-set.nefset');
  });

  it('lists the pairs of an assembly, and saves them', async () => {
    await user.rightClick(['assembly.obj'], 'Contact');
    const result = await user.webview('result', 'assembly.obj');
    await headlineIs(result, 'overlapping');
    await drawn(result, 'areas, lines and overlaps', ({ red, purple, yellow }) => Math.min(red, purple, yellow) > 0);
    const cells = await result.locator('tbody tr').first().locator('td').allTextContents();
    assert.deepEqual(cells, [`=${HOSTILE_NAME}`, 'pin', 'overlapping', 'volume 1, length 8']);
    await save(result, 'CSV table of the pairs', 'assembly-contact.csv');
    const rows = readFileSync(join(folder, 'assembly-contact.csv'), 'utf8').split('\n');
    assert.equal(rows[1], `'=${HOSTILE_NAME},post,touching,4,0,0,0`);
  });
});
