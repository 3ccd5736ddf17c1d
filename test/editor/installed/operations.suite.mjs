import assert from 'node:assert/strict';
import { until } from '../until.mjs';
import { HOSTILE_NAME } from '../workspace.mjs';
import { button, drawn, headlineIs, user, vscode } from './window.mjs';

describe('Operations, with the mouse', () => {
  it('subtracts two files, draws the result, saves it and opens the saved file', async () => {
    await user.rightClick(['small.obj', 'large.obj'], 'Subtract', 'large.obj');
    const result = await user.webview('result', 'small.obj, large.obj');
    await headlineIs(result, '19');
    await button(result, 'Swap the operands').click();
    await headlineIs(result, '56');
    await drawn(result, 'the faces of both operands', ({ blue, amber }) => blue > 0.03 && amber > 0.005);

    await button(result, 'Save…').click();
    await user.pick('Binary STL');
    await user.acceptSaveDialog('large-subtract.stl');
    await button(result, 'Open').click();
    const viewer = await user.webview('viewer', 'large-subtract.stl');
    await drawn(viewer, 'the saved mesh', ({ blue }) => blue > 0.05);
    // Beside the viewer the panel is narrow, and its settings are behind a tab.
    await result.getByRole('tab', { name: 'Settings' }).click();
    await button(result, 'Swap with small.obj').click();
    await headlineIs(result, '19');
  });

  it('draws a kernel inside its ghost, and hides it with its toggle', async () => {
    await user.rightClick(['star.off'], 'Kernel');
    const result = await user.webview('result', 'star.off');
    await drawn(result, 'the kernel', ({ amber }) => amber > 0.005);
    await result.getByRole('checkbox', { name: 'Kernel', exact: true }).click();
    await drawn(result, 'no kernel', ({ amber }) => amber < 0.001);
  });

  it('draws fractions, moves the slice and changes the grid', async () => {
    await user.rightClick(['ring.ply'], 'Volume Fractions');
    const result = await user.webview('result', 'ring.ply');
    await drawn(result, 'full cells', ({ yellow }) => yellow > 0.01);
    await result.getByRole('slider').press('Home');
    await result.locator('output', { hasText: 'k = 0' }).waitFor();
    await drawn(result, 'no full cells', ({ yellow }) => yellow < 0.002);
    await result.getByRole('tab', { name: 'Settings' }).click();
    const cells = result.getByRole('textbox', { name: 'Cells NZ', exact: true });
    await cells.fill('7');
    await cells.press('Enter');
    await result.locator('input[type="range"][max="6"]').waitFor();
  });

  it('links the report of fractions to the picture', async () => {
    await user.rightClick(['ball.obj'], 'Volume Fractions');
    const result = await user.webview('result', 'ball.obj');
    const card = result.getByRole('region', { name: 'Cell' });
    await drawn(result, 'full cells', ({ yellow }) => yellow > 0.01);
    await result.locator('canvas').click();
    await card.getByText('1', { exact: true }).first().waitFor();
    await drawn(result, 'a whole cell in close-up', ({ amber }) => amber > 0.01);
    await button(result, 'Close the cell (Escape)').click();

    await result.getByRole('button', { name: /^alpha 0 to 0\.05,/ }).click();
    await drawn(result, 'only nearly empty cells', ({ yellow, purple }) => yellow === 0 && purple > 0.01);

    const smallest = result.getByRole('list', { name: 'Solid share' }).getByRole('button').first();
    const [name, share] = (await smallest.getAttribute('aria-label')).split(': ');
    await smallest.click();
    await card.getByRole('heading', { name }).waitFor();
    assert.equal(Number(Number(await card.locator('dd').first().textContent()).toPrecision(3)), Number(share));
    await result.locator('.inset', { hasText: '×' }).waitFor();
    await drawn(result, 'the marked cell among the others', ({ yellow, red }) => yellow > 0.01 && red > 0);

    await result.getByRole('checkbox', { name: 'Planar interface' }).click();
    await drawn(result, 'the interface for the cells', ({ yellow, green }) => yellow === 0 && green > 0.05);
  });

  it('starts from a sphere, adds a box as another material, and refines', async () => {
    await user.command('Exact Mesh: Volume Fractions');
    await user.giveShape('Sphere…', '0,0,0,1,0.01');
    const result = await user.webview('result', 'sphere:0,0,0,1,0.01');
    await result.locator('.headline').waitFor();
    await result.getByRole('tab', { name: 'Settings' }).click();
    await button(result, 'Add Operand…').click();
    await user.giveShape('Box…', '0,-1,-1,2,1,1');
    await user.webview('result', 'box:0,-1,-1,2,1,1');
    await result.getByText('More options').click();
    await result.getByRole('checkbox', { name: 'Inputs as materials' }).click();
    const refine = result.getByRole('textbox', { name: 'Refine' });
    await refine.fill('1');
    await refine.press('Enter');
    await result.getByText('Leaves', { exact: true }).waitFor({ state: 'attached' });
    await drawn(result, 'both materials', ({ blue, amber }) => blue > 0.02 && amber > 0.02);
  });

  it('fills a solid from the slider, its field and the curve', async () => {
    await user.rightClick(['large.obj'], 'Fill Level');
    const result = await user.webview('result', 'large.obj');
    await headlineIs(result, '2');
    const slider = result.getByRole('slider', { name: 'Fill to' });
    await slider.press('End');
    await headlineIs(result, '4');
    const percent = result.getByRole('textbox', { name: 'Fill to' });
    await percent.fill('12.5');
    await percent.press('Enter');
    await headlineIs(result, '0.5');
    await result.getByRole('img', { name: /has Volume 8 at Offset 0\.5/ }).click();
    await until(
      'the middle of the curve',
      async () => Math.abs((await result.locator('.headline p').textContent()) - 2) < 0.1,
    );
    assert.ok(Math.abs((await slider.inputValue()) - 50) < 2.5);
  });

  it('draws the patch of a paraboloid in a colour of its own', async () => {
    await user.rightClick(['large.obj'], 'Clip by Paraboloid');
    await drawn(await user.webview('result', 'large.obj'), 'the patch', ({ amber }) => amber > 0.02);
  });

  it('cuts a cell mesh open, flips the cut, and colours it by another field', async () => {
    await user.file('block.vtk').click();
    const viewer = await user.webview('viewer', 'block.vtk');
    await drawn(viewer, 'the outer cells alone', ({ purple, yellow }) => purple > 0.1 && yellow === 0);
    await user.select(viewer, 'Cut axis', 'Cut z');
    await viewer.locator('output', { hasText: 'z = 1.5' }).waitFor();
    await drawn(viewer, 'the middle cell', ({ yellow }) => yellow > 0.003);
    const flip = button(viewer, 'Show one side, the other, or the slice alone');
    await flip.click();
    await drawn(viewer, 'the far side of the cut', ({ purple, yellow }) => purple > 0.05 && yellow === 0);
    await flip.click();
    await drawn(viewer, 'the slice alone', ({ yellow }) => yellow > 0.003);
    await viewer.getByRole('slider').press('End');
    await drawn(viewer, 'the top slice', ({ purple, yellow }) => purple > 0.03 && yellow === 0);

    await user.select(viewer, 'Colour by', 'flow (cells)');
    await drawn(viewer, 'the greatest speed', ({ purple, yellow }) => yellow > 0.03 && purple === 0);
    const high = viewer.getByRole('textbox', { name: 'High end of the scale' });
    assert.equal(await high.inputValue(), '2e-30');
    await user.select(viewer, 'Component', 'y');
    await drawn(viewer, 'no flow along y', ({ purple, yellow }) => purple > 0.03 && yellow === 0);
    await user.select(viewer, 'Component', 'x');
    await drawn(viewer, 'all the flow along x', ({ yellow }) => yellow > 0.03);
    await high.fill('1');
    await high.press('Enter');
    await drawn(viewer, 'the foot of a wider scale', ({ purple, yellow }) => purple > 0.03 && yellow === 0);
  });

  it('marks NaN, and keeps the name of a field as text', async () => {
    await user.file('block.vtk').click();
    const viewer = await user.webview('viewer', 'block.vtk');
    await user.select(viewer, 'Colour by', `${HOSTILE_NAME} (cells)`);
    await drawn(viewer, 'the cells without a value', ({ red }) => red > 0.05);
    const legend = viewer.getByRole('group', { name: 'Legend' });
    assert.equal(await legend.textContent(), '101325 throughout9 not finite');
    assert.equal(await viewer.locator('img').count(), 0);
  });

  it('lists hundreds of parts by name, and shows one alone', async () => {
    await user.file('parts.obj').click();
    const viewer = await user.webview('viewer', 'parts.obj');
    await drawn(viewer, 'parts of several colours', ({ blue, amber }) => blue > 0.01 && amber > 0.01);
    await button(viewer, HOSTILE_NAME).waitFor();
    assert.equal(await viewer.locator('img').count(), 0);
    await viewer.getByRole('searchbox').fill('box-273');
    await button(viewer, 'box-273').click();
    await drawn(viewer, 'one part', ({ blue, amber }) => blue === 0 && amber > 0);
  });

  it('leaves a CSV file to the text editor, and inspects its points when asked', async () => {
    await user.file('points.csv').click();
    await vscode.page.locator('.view-line', { hasText: 'x,y,z' }).waitFor();
    await user.rightClick(['points.csv'], 'Inspect');
    const result = await user.webview('result', 'points.csv');
    await drawn(result, 'the points', ({ blue }) => blue > 0);
  });

  it('names the operands of an expression, and takes a new expression', async () => {
    await user.rightClick(['large.obj'], 'CSG Expression');
    const result = await user.webview('result', 'large.obj');
    await headlineIs(result, '64');
    await button(result, 'Add Operand…').click();
    await user.pickFile('small.obj');
    await headlineIs(result, '83');
    const names = result.getByRole('list', { name: 'Names of the operands' }).locator('span');
    assert.deepEqual(await names.allTextContents(), ['a', 'large.obj', 'b', 'small.obj']);
    const expression = result.getByRole('textbox', { name: 'Expression' });
    await expression.fill('b - c');
    await expression.press('Enter');
    await result.getByRole('alert').getByText('No input is called "c"').waitFor();
    await expression.fill('b - a');
    await expression.press('Enter');
    await headlineIs(result, '19');
  });

  it('asks for the second operand, refuses an open mesh and closes its holes', async () => {
    await user.rightClick(['open.obj'], 'Intersect');
    await user.pickFile('small.obj');
    const result = await user.webview('result', 'open.obj, small.obj');
    await user.notification('open.obj').waitFor();
    await user.command('Notifications: Clear All Notifications');
    await result.getByRole('alert').getByRole('button', { name: /holes/i }).last().click();
    await headlineIs(result, '8');
  });

  it('says why a damaged file cannot be shown, and opens it as text', async () => {
    await user.file('damaged.obj').click();
    const viewer = await user.webview('viewer', 'damaged.obj');
    await viewer.getByText('damaged.obj, line 4').waitFor();
    await button(viewer, 'Open as Text').click();
    await vscode.page.locator('.view-line', { hasText: 'f 1 2 9' }).waitFor();
  });

  it('cancels from the notification and from the panel', async () => {
    await user.rightClick(['tangle.obj', 'GEAR.STL.GZ'], 'Union');
    const result = await user.webview('result', 'tangle.obj');
    await user.notification('Union: tangle.obj').getByRole('button', { name: 'Cancel' }).click();
    await button(result, 'Start Again').click();
    await button(result, 'Cancel').click();
    await result.getByText('Cancelled').waitFor();
  });
});
