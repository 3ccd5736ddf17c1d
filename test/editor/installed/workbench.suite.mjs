import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../until.mjs';
import { box } from '../workspace.mjs';
import { button, drawn, folder, headlineIs, user, vscode } from './window.mjs';

/** Nothing tells when a watcher has begun to watch, so the change is repeated until `sign` appears. */
function rewrite(name, text, sign) {
  return until(`the change of ${name} to show`, async () => {
    writeFileSync(join(folder, name), text);
    await sign.waitFor({ timeout: 5000 });
    return true;
  });
}

describe('The workbench, with the mouse', () => {
  it('flies to a defect from the list, the arrow keys and the Problems panel, and repairs the mesh', async () => {
    await user.file('broken-ball.obj').click();
    const viewer = await user.webview('viewer', 'broken-ball.obj');
    const holes = viewer.getByRole('list', { name: 'Holes' }).getByRole('button');
    const chosen = viewer.locator('.defects [aria-current]');
    await holes.first().waitFor();
    await drawn(viewer, 'the ball without a mark', ({ blue, red }) => blue > 0.05 && red === 0);
    const whole = await user.hues(viewer);
    await holes.first().click();
    await drawn(viewer, 'the marked hole', ({ red }) => red > 0.002);
    await holes.first().press('ArrowDown');
    await chosen.getByText('Hole with 9 edges').waitFor();
    await drawn(viewer, 'the small hole from close by', ({ blue }) => blue > 1.3 * whole.blue);

    await user.command('Problems: Focus on Problems View');
    await vscode.page.locator('.markers-panel .monaco-list-row', { hasText: 'reversed' }).getByText('show').click();
    await chosen.getByText(/reversed/).waitFor();
    await user.command('View: Toggle Panel Visibility');

    await button(viewer, 'Repair').click();
    await (await user.webview('result', 'broken-ball.obj')).getByText(/Filled 2 holes/).waitFor();
  });

  it('keeps the picture through a half-written file, and the camera through a new one', async () => {
    const whole = readFileSync(join(folder, 'large.obj'), 'utf8');
    await user.file('built.obj').click();
    const viewer = await user.webview('viewer', 'built.obj');
    await drawn(viewer, 'the box', ({ blue }) => blue > 0.05);
    const before = await user.hues(viewer);

    await rewrite('built.obj', whole.slice(0, 20), viewer.getByText('may be only half written'));
    await drawn(viewer, 'the box still', ({ blue }) => blue > 0.05);
    await rewrite('built.obj', box([1.5, 1.5, 1.5], [2.5, 2.5, 2.5]), viewer.getByText('1 × 1 × 1'));
    await drawn(viewer, 'a smaller box from the same place', ({ blue }) => blue > 0 && blue < before.blue / 8);
  });

  it('opens several files in one scene', async () => {
    await user.rightClick(['gear.stl', 'ball.obj'], 'View Together');
    const viewer = await user.webview('viewer', 'gear.stl, ball.obj');
    await drawn(viewer, 'both in their own colours', ({ blue, amber }) => blue > 0.02 && amber > 0.02);
  });

  it('compares the two files that are selected', async () => {
    await user.rightClick(['large.obj', 'small.obj'], 'Compare Selected');
    const result = await user.webview('result', 'large.obj, small.obj');
    await headlineIs(result, '19');
    await headlineIs(result, '56');
    for (const name of ['Added', 'Removed']) await result.getByRole('checkbox', { name }).waitFor();
  });

  it('moves an operand, chains the result, and brings both panels back after a reload', async () => {
    await user.rightClick(['large.obj', 'small.obj'], 'Subtract');
    const first = await user.webview('result', 'large.obj, small.obj');
    await headlineIs(first, '56');
    await button(first, 'Scale, turn or move small.obj').click();
    await first.getByRole('textbox', { name: 'Move x' }).fill('1');
    await first.getByRole('textbox', { name: 'Move x' }).press('Enter');
    await headlineIs(first, '60');
    await button(first, 'Use In…').click();
    await user.pick('Union');
    await user.giveShape('Box…', '5,0,0,6,1,2');
    await headlineIs(await user.webview('result', 'Subtract result'), '62');

    await user.reload();
    const restored = await user.webview('result', 'Subtract result');
    await headlineIs(restored, '62');
    await drawn(restored, 'the result', ({ blue }) => blue > 0.02);
    await vscode.page.getByRole('tab', { name: /^Subtract: large/ }).click();
    await headlineIs(await user.webview('result', 'large.obj, small.obj'), '60');
  });

  it('copies a command line, saves a job, previews it from its lens and follows its edits', async () => {
    await user.rightClick(['large.obj', 'small.obj'], 'Intersect');
    const result = await user.webview('result', 'large.obj, small.obj');
    await headlineIs(result, '8');
    await button(result, 'Copy as Command Line').click();
    await user.notification('exact-mesh intersect large.obj small.obj -o large-intersect.obj').waitFor();
    await user.command('Notifications: Clear All Notifications');
    await button(result, 'Save as Job File').click();
    await user.acceptSaveDialog('large-intersect.mesh.json');

    await user.lens('Preview');
    await vscode.page.getByRole('tab', { name: /mesh\.json: Intersect/ }).waitFor();
    await vscode.page.locator('.view-line').getByText('"intersect"').dblclick();
    await vscode.page.keyboard.insertText('union');
    await vscode.page.keyboard.press('ControlOrMeta+S');
    await vscode.page.getByRole('tab', { name: /mesh\.json: Union/ }).waitFor();
    await headlineIs(await user.webview('result', 'large.obj, small.obj'), '83');
    const preview = await user.webview('result', 'large.obj, small.obj');
    await user.select(preview, 'Operation', 'Subtract');
    await headlineIs(preview, '56');
    await preview.getByText('No longer follows large-intersect.mesh.json').waitFor();
    await button(preview, 'Back to the Job').click();
    await headlineIs(preview, '83');
    await user.lens('Run Job');
    await user.notification('saved large-intersect.obj').waitFor();
  });

  it('leads from the walkthrough to a sample, and logs the run', async () => {
    await user.command('Welcome: Open Walkthrough...');
    await user.pickFile('Get Started with Exact Mesh');
    await vscode.page.getByText('Subtract a solid', { exact: true }).click();
    const picture = vscode.page.getByAltText('A gear with a bite taken out of it');
    await until('its picture', () => picture.evaluate((image) => image.naturalWidth > 0));
    await vscode.page.getByText('Subtract a Ball from a Gear').click();
    await drawn(await user.webview('result', 'gear.stl, ball.obj'), 'the gear', ({ blue }) => blue > 0.02);
    const ticks = vscode.page.locator('.getting-started-step .codicon.complete');
    await ticks.first().waitFor();
    assert.equal(await ticks.count(), 1);
    await user.command('Exact Mesh: Show Log');
    const lines = vscode.page.locator('.output-view .view-lines');
    await until('the log', async () => /Subtract:\sgear\.stl,\sball\.obj:\sdone/.test(await lines.textContent()));
    await user.command('View: Toggle Panel Visibility');
    assert.equal(await vscode.page.locator('.notification-list-item .codicon-error').count(), 0);
  });
});
