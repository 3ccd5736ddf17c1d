import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../until.mjs';
import { box } from '../workspace.mjs';
import { cardOf, decoded, fromMenu, near, pressKeys, seen, view } from './viewer-looks.mjs';
import { button, drawn, folder, headlineIs, user, vscode } from './window.mjs';

/** 4 × 2 × 1, where float32 cannot tell its corners apart. */
const [LOW, HIGH] = [
  [1e9 + 0.1, 1 / 3, -0.7],
  [1e9 + 4.1, 7 / 3, 0.3],
];

const insideOut = (text) => text.replace(/^f (.*)$/gm, (_, corners) => `f ${corners.split(' ').reverse().join(' ')}`);

/** From x = 0 to 16: two boxes that overlap, one inside out, one with a cavity, and one without its front. */
const SHELLS = [
  box([0, 0, 0], [3, 4, 4]),
  box([2, 0.5, 0.5], [5, 3.5, 3.5]),
  insideOut(box([6, 0, 0], [8, 4, 4])),
  box([9, 0, 0], [13, 4, 4]),
  insideOut(box([10, 1, 1], [12, 3, 3])),
  box([14, 0, 0], [16, 4, 4], ['0 2 3 1', '4 5 7 6', '2 6 7 3', '0 4 6 2', '1 3 7 5']),
].join('');

const FILES = {
  'brick.obj': box(LOW, HIGH),
  'shells.obj': SHELLS,
  'pair.obj': `o left\n${box([0, 0, 0], [1, 1, 1])}o right\n${box([2, 0, 0], [3, 1, 1])}`,
  'growing.obj': box([0, 0, 0], [2, 2, 2]),
};

const inFolder = (name) => join(folder, 'viewer', name);
const shaped = (frame, ratio) =>
  seen(frame, `a shape of ${ratio} : 1`, ({ width, height }) => near(width / height, ratio));
const isColour = (colour, hex) => colour.every((x, i) => Math.abs(x - ((hex >> (16 - 8 * i)) & 255)) <= 3);

async function type(frame, name, text) {
  const field = frame.getByRole('textbox', { name });
  await field.fill(text);
  await field.press('Enter');
}

describe('The viewer, with the mouse and the keys', () => {
  before(() => {
    mkdirSync(inFolder(''));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(inFolder(name), text);
  });

  after(() => rmSync(inFolder(''), { recursive: true }));

  it('shows the sides without perspective, steers by keys, and measures from the doubles', async () => {
    const viewer = await view('brick.obj');
    await fromMenu(viewer, 'View', 'Orthographic');
    await fromMenu(viewer, 'View', 'Top');
    await shaped(viewer, 4 / 2);
    await fromMenu(viewer, 'View', 'Isometric');
    await shaped(viewer, 6 / Math.SQRT2 / (8 / Math.sqrt(6)));
    await pressKeys(viewer, '1');
    const front = await shaped(viewer, 4 / 1);

    await button(viewer, 'Measure').click();
    await front.click(0, 1, [-4, 4]);
    await viewer.getByText('Click the second point.').waitFor();
    await front.click(1, 0, [-5, 3]);
    const [dx, dz] = [HIGH[0] - LOW[0], HIGH[2] - LOW[2]];
    assert.deepEqual(await cardOf(viewer, `Distance ${Math.hypot(dx, 0, dz)}`), {
      dx: String(dx),
      dy: '0',
      dz: String(dz),
      'From vertex': LOW.join(', '),
      'To vertex': [HIGH[0], LOW[1], HIGH[2]].join(', '),
    });
    await front.click(0.25, 0.5);
    await front.click(0.75, 0.5);
    await viewer.getByRole('heading', { name: /^Distance ≈ (1\.9|2)/ }).waitFor();

    await pressKeys(viewer, 'Escape', 'Escape', '-', '-', '-');
    const small = await seen(viewer, 'a smaller brick', ({ width }) => near(width, front.width * 0.8 ** 3));
    await pressKeys(viewer, 'Shift+ArrowRight', 'Shift+ArrowRight');
    await seen(viewer, 'the brick further right', ({ left }) => Math.abs(left - small.left - 24) < 3);
    await pressKeys(viewer, ...Array(12).fill('ArrowLeft'));
    await shaped(viewer, 2 / 1);
  });

  it('fills a section by the winding number, and leaves an open shell open', async () => {
    const viewer = await view('shells.obj');
    // Their list takes some of the picture's room.
    await viewer.getByText('Hole with 4 edges').waitFor();
    await pressKeys(viewer, 'o', '1');
    await shaped(viewer, 4);
    await button(viewer, 'Section').click();
    await viewer.getByText('not closed').waitFor();
    assert.equal(await viewer.getByRole('slider', { name: 'Section' }).getAttribute('aria-valuetext'), 'y = 2');
    const textures = (what, expected, span = 16) =>
      seen(viewer, what, ({ texture }) =>
        [1, 2.5, 5.5, 7, 9.5, 11, 15].every((x, i) => texture(x / span, 0.4) === expected[i]),
      );
    await textures('the caps', ['hatched', 'hatched', 'empty', 'hatched', 'hatched', 'plain', 'plain']);
    await type(viewer, 'Place of the section', '0.75');
    await textures('caps before the cavity', ['hatched', 'hatched', 'empty', 'hatched', 'hatched', 'hatched', 'plain']);
    await button(viewer, 'Show the other side').click();
    await textures('the front', ['plain', 'plain', 'empty', 'plain', 'plain', 'plain', 'empty'], 13);
    await button(viewer, 'Section across x').click();
    await viewer.getByRole('slider', { name: 'Section' }).fill('40');
    await shaped(viewer, (16 - 4) / 4);
  });

  it('moves parts apart, and names a picked triangle as in its file', async () => {
    const viewer = await view('pair.obj');
    await pressKeys(viewer, 'o', '1');
    await shaped(viewer, 3);
    await button(viewer, 'Explode').click();
    await viewer.getByRole('slider', { name: 'Spread' }).fill('100');
    const apart = await shaped(viewer, 5);
    assert.equal(apart.texture(0.3, 0.5), 'empty');
    await apart.click(0.96, 0.75);
    await viewer.getByText('on a facet').waitFor();
    assert.deepEqual(await cardOf(viewer, 'Triangle 16, of face 8'), {
      Part: 'right',
      'Corner 1': '2, 0, 0',
      'Corner 2': '3, 0, 0',
      'Corner 3': '3, 0, 1',
      Click: 'on a facet',
      Normal: '0, -1, 0',
    });
  });

  it('cuts a cell mesh flat, picks a cell by key, changes the map and saves the picture', async () => {
    const viewer = await view('block.vtk');
    await pressKeys(viewer, 's');
    await button(viewer, 'Section across the view').click();
    await seen(viewer, 'the middle cell', ({ colour }) => isColour(colour(0.5, 0.5), 0xfde725));
    await pressKeys(viewer, 'Enter');
    const rows = await cardOf(viewer, 'Cell 13');
    assert.deepEqual([rows.core, rows.flow, rows['Point 21']], ['1', '0, 1e-30, 0', '1, 1, 1']);
    await pressKeys(viewer, 'Escape');
    await fromMenu(viewer, 'Colour map', 'Blue to red');
    const { height } = await viewer.locator('canvas').boundingBox();
    await seen(viewer, 'the new map', ({ colour }) => isColour(colour(0.5, 0.5), 0xb2182b));

    await button(viewer, 'Save as PNG…').click();
    await user.acceptSaveDialog('block.png');
    const file = join(folder, 'block.png');
    await until('the file', () => existsSync(file));
    const saved = await decoded(readFileSync(file));
    rmSync(file);
    assert.ok(isColour(saved.at(saved.width >> 1, Math.round(height / 2)), 0xb2182b));
    const legend = Array.from({ length: saved.width }, (_, x) => saved.at(x, Math.round(height) + 10));
    for (const stop of [0x4393c3, 0xd6604d]) assert.ok(legend.some((colour) => isColour(colour, stop)));
  });

  it('cuts a grid flat, and narrows or widens its scale', async () => {
    await user.rightClick(['large.obj'], 'Volume Fractions');
    const result = await user.webview('result', 'large.obj');
    await drawn(result, 'full cells', ({ yellow }) => yellow > 0.01);
    await button(result, 'Section').click();
    await button(result, 'Section across the view').click();
    await seen(result, 'the cap', ({ colour }) => [0.49, 0.5].some((u) => isColour(colour(u, 0.5), 0xfde725)));
    await type(result, 'High end of the scale', '2');
    await seen(result, 'the middle of the scale', ({ colour }) =>
      [0.49, 0.5].some((u) => isColour(colour(u, 0.5), 0x21918c)),
    );
  });

  it('drags an operand, and runs again with its new place', async () => {
    await user.rightClick(['large.obj', 'small.obj'], 'Union');
    const result = await user.webview('result', 'large.obj, small.obj');
    await headlineIs(result, '83');
    await pressKeys(result, 'o', '1');
    const { width, onScreen } = await shaped(result, 1);
    await button(result, 'Drag small.obj in the picture').click();
    // The arrow along x starts at the small box's middle, and the two boxes are 5 wide.
    const [x, y] = onScreen(3.5 / 5, 1.5 / 5);
    await seen(result, 'the arrow', ({ colourOnScreen }) => isColour(colourOnScreen(x + 73, y), 0xe5251b));
    const { mouse } = vscode.page;
    await mouse.move(x + 55, y);
    await mouse.down();
    await mouse.move(x + 55 + width / 5, y, { steps: 3 });
    await mouse.up();
    await headlineIs(result, '87');
    assert.equal(await result.getByRole('textbox', { name: 'Move x' }).inputValue(), '1');
  });

  it('gives several files their own colours, and fits its tools in a narrow, light, high-contrast column', async () => {
    await user.rightClick(['open.obj', 'small.obj', 'cloud.obj', 'block.vtk'], 'View Together');
    const viewer = await user.webview('viewer', 'open.obj');
    const swatches = viewer.getByRole('group', { name: 'Layers' }).locator('.swatch');
    await until('four colours', async () => {
      const colours = await swatches.evaluateAll((all) => all.map((each) => each.style.getPropertyValue('--swatch')));
      return new Set(colours).size === 4;
    });
    await drawn(viewer, 'both surfaces', ({ blue, amber, purple }) => blue > 0.02 && amber > 0.02 && purple < 0.05);
    await viewer.getByRole('checkbox', { name: 'open.obj' }).click();
    await drawn(viewer, 'the cells within', ({ blue, purple }) => blue === 0 && purple > 0.02);

    const size = vscode.page.viewportSize();
    const chooseTheme = async (name) => {
      await user.command('Preferences: Color Theme');
      await vscode.page.getByPlaceholder(/^Select Color Theme/).fill(name);
      await user.pick(name);
    };
    try {
      await chooseTheme('Light High Contrast');
      await viewer.locator('body.vscode-high-contrast-light').waitFor();
      const width = await viewer.evaluate(() => innerWidth);
      await vscode.page.setViewportSize({ ...size, width: size.width - width + 450 });
      await until('a narrow column', () => viewer.evaluate(() => innerWidth <= 450));
      await button(viewer, 'Section').click();
      await drawn(viewer, 'the files on white', ({ amber, purple }) => amber > 0.005 && purple > 0.005);
      const misfits = await viewer.evaluate(() => {
        const picture = document.querySelector('canvas').getBoundingClientRect();
        const controls = [...document.querySelectorAll('.picture :is(.tool, input, vscode-button, vscode-dropdown)')];
        return controls
          .filter((control) => {
            const { left, right, top, bottom } = control.getBoundingClientRect();
            return (
              control.checkVisibility({ visibilityProperty: true }) &&
              (left < 0 || right > innerWidth || (bottom > picture.top && top < picture.bottom))
            );
          })
          .map((control) => control.outerHTML);
      });
      assert.deepEqual(misfits, []);
      assert.ok((await viewer.locator('.tools').boundingBox()).height < 40, 'The tools take one line.');
    } finally {
      await vscode.page.setViewportSize(size);
      await chooseTheme('Dark Modern');
    }
  });

  it('keeps its view through a change of the file, a lost context and a new page, and rests in between', async () => {
    let viewer = await view('growing.obj');
    await pressKeys(viewer, 'o', '1', '-', '-', '-', '-', 's');
    await type(viewer, 'Place of the section', '0.5');
    const before = await seen(
      viewer,
      'a cap',
      ({ texture, width, height }) => texture(0.3, 0.4) === 'hatched' && near(width, height),
    );
    await viewer.evaluate(() => {
      const calls = { clear: 0, createBuffer: 0, deleteBuffer: 0 };
      for (const name of Object.keys(calls)) {
        const original = WebGL2RenderingContext.prototype[name];
        WebGL2RenderingContext.prototype[name] = function (...args) {
          calls[name]++;
          return original.apply(this, args);
        };
      }
      window.calls = calls;
    });

    writeFileSync(inFolder('growing.obj'), box([0, 0, 0], [3, 2, 2]));
    const isGrown = ({ left, top, width, height, texture }) =>
      Math.abs(left - before.left) + Math.abs(top - before.top) < 3 &&
      near(width, 1.5 * height) &&
      texture(0.3, 0.4) === 'hatched';
    await seen(viewer, 'the longer box in the same place', isGrown);
    await until('the old buffers to be freed', () =>
      viewer.evaluate(() => calls.createBuffer > 0 && calls.createBuffer === calls.deleteBuffer),
    );
    await until('twenty frames without drawing', () =>
      viewer.evaluate(async () => {
        const { clear } = calls;
        for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
        return clear > 0 && calls.clear === clear;
      }),
    );

    await viewer.locator('canvas').evaluate((canvas) => {
      canvas.id = 'lost';
      canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext();
    });
    await viewer.locator('#lost').waitFor({ state: 'detached' });
    await seen(viewer, 'the picture in a new context', isGrown);

    await user.command('Developer: Reload Webviews');
    viewer = await until('a new page', async () => {
      const frame = await user.webview('viewer', 'growing.obj');
      return (await frame.evaluate(() => window.calls === undefined)) && frame;
    });
    await seen(viewer, 'the picture in a new page', isGrown);
    assert.equal(await viewer.getByRole('textbox', { name: 'Place of the section' }).inputValue(), '0.5');
  });
});
