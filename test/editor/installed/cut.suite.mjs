import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../until.mjs';
import { button, drawn, folder, headlineIs, user } from './window.mjs';

const figure = (frame, label) => frame.locator(`.cell-card dt:text-is("${label}") + dd`).textContent({ timeout: 2000 });

/** Clicks until the picture under the pointer has a cell of this volume. */
function pickVolume(frame, [u, v], volume) {
  return until(`a cell of volume ${volume}`, async () => {
    const { x, y, width, height } = await frame.locator('canvas').boundingBox();
    await user.page.mouse.click(x + u * width, y + v * height);
    return (await figure(frame, 'Volume')) === String(volume);
  });
}

describe('Cut cells, with the mouse', () => {
  it('cuts by a plane that is added, dragged and stepped, explodes, picks and saves a case', async () => {
    await user.rightClick(['large.obj'], 'Cut into Cells');
    const result = await user.webview('result', 'large.obj');
    await headlineIs(result, '512');
    await drawn(result, 'many colours', ({ blue, amber, green }) => Math.min(blue, amber, green) > 0.005);

    await button(result, 'Add Plane').click();
    await headlineIs(result, '2');
    await result.getByRole('application').press('1');
    const handle = result.getByRole('slider', { name: 'Move plane 1' });
    const offset = result.getByRole('textbox', { name: 'D of plane 1' });
    await handle.hover();
    const { x, y } = await handle.boundingBox();
    await user.page.mouse.down();
    await user.page.mouse.move(x + 60, y, { steps: 3 });
    await user.page.mouse.up();
    const dragged = -(await offset.inputValue());
    assert.ok(dragged > 2.1 && dragged < 3, `The plane is at ${dragged}.`);
    await offset.fill('-2.9');
    await offset.press('Enter');
    await handle.press('Shift+ArrowRight');
    await pickVolume(result, [0.45, 0.5], 48);

    await button(result, 'Explode').click();
    await result.getByRole('slider', { name: 'Spread' }).fill('200');
    await result.getByRole('checkbox', { name: 'large.obj' }).click();
    // Only the thin piece, moved aside, reaches this far.
    await pickVolume(result, [0.87, 0.5], 16);
    assert.equal(await figure(result, 'Wall vector'), '16, 0, 0');

    await button(result, 'Save…').click();
    await user.pick('OpenFOAM case');
    await user.acceptSaveDialog('large-cut.foam');
    await button(result, 'Open').waitFor();
    assert.match(
      readFileSync(join(folder, 'large-cut/constant/polyMesh/boundary'), 'utf8'),
      /large\s*\{\s*type\s+wall/,
    );
    await handle.press('Delete');
    await headlineIs(result, '512');
  });

  it('unites a cell mesh with a solid, by either priority, and names the parent of a cell', async () => {
    await user.rightClick(['block.vtk', 'large.obj'], 'Union');
    const result = await user.webview('result', 'block.vtk, large.obj');
    await headlineIs(result, '28');
    await drawn(result, 'cells of both', ({ blue, amber }) => blue > 0.02 && amber > 0.02);
    await result.getByRole('application').press('1');
    await pickVolume(result, [0.42, 0.6], 1);
    assert.equal(await figure(result, 'Cell of block.vtk'), '10');
    await user.select(result, 'Priority', 'last');
    await headlineIs(result, '1');
    await button(result, 'Save…').click();
    await user.pick('CSV table');
    await user.acceptSaveDialog('block-union.csv');
    await button(result, 'Open').waitFor();
    assert.match(readFileSync(join(folder, 'block-union.csv'), 'utf8'), /,64\b/);
  });

  it('embeds an open surface in a cell mesh, and offers no option that is for surfaces alone', async () => {
    await user.rightClick(['block.vtk', 'open.obj'], 'Union');
    const result = await user.webview('result', 'block.vtk, open.obj');
    await user.notification('open.obj').waitFor();
    await user.command('Notifications: Clear All Notifications');
    await button(result, 'Embed').click();
    await headlineIs(result, '27');
    await button(result, 'Scale, turn or move open.obj').click();
    await result.getByRole('textbox', { name: 'Move x' }).fill('1.5');
    await result.getByRole('textbox', { name: 'Move x' }).press('Enter');
    await headlineIs(result, '36');
    assert.ok(await result.getByLabel('Embed surfaces').isChecked());
    assert.equal(await result.getByText(/^(Save polygons|Assume clean)$/).count(), 0);
  });

  it('marks the place where a surface is open', async () => {
    await user.rightClick(['open.obj'], 'Cut into Cells');
    const result = await user.webview('result', 'open.obj');
    await user.notification('open.obj').waitFor();
    await user.command('Notifications: Clear All Notifications');
    await drawn(result, 'the surface and a mark', ({ blue, red }) => blue > 0.05 && red > 0);
    await button(result, 'Close Holes').click();
    await headlineIs(result, '512');
  });
});
