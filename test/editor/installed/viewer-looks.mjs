/** Looks at a picture as it is on the screen, and points at places in it. */
import { until } from '../until.mjs';
import { user, vscode } from './window.mjs';

/** Red, green, blue and alpha of each pixel, row by row. */
export async function decoded(png) {
  const [width, height, base64] = await vscode.page.evaluate(async (text) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([context.getImageData(0, 0, image.width, image.height).data]));
    await new Promise((resolve) => reader.addEventListener('load', resolve));
    return [image.width, image.height, reader.result.split(',')[1]];
  }, png.toString('base64'));
  const data = Buffer.from(base64, 'base64');
  return { width, height, data, at: (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)] };
}

const hasHue = ([r, g, b]) => Math.max(r, g, b) - Math.min(r, g, b) > 35;

/** The canvas's focus ring, and the square of the axes. */
const [RIM, AXES] = [3, 80];

/** The box round all that has a hue. Places in it go from 0 to 1, from the left and from the top. */
export async function look(frame) {
  const clip = await frame.locator('canvas').boundingBox();
  const image = await decoded(await vscode.page.screenshot({ clip }));
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let y = RIM; y < image.height - RIM; y++) {
    for (let x = y > image.height - AXES ? AXES : RIM; x < image.width - RIM; x++) {
      if (!hasHue(image.at(x, y))) continue;
      [left, top, right, bottom] = [
        Math.min(left, x),
        Math.min(top, y),
        Math.max(right, x + 1),
        Math.max(bottom, y + 1),
      ];
    }
  }
  const [width, height] = [right - left, bottom - top];
  const pixel = (u, v) => [Math.round(left + u * width), Math.round(top + v * height)];
  const onScreen = (u, v) => [clip.x + left + u * width, clip.y + top + v * height];
  return {
    left,
    top,
    width,
    height,
    colour: (u, v) => image.at(...pixel(u, v)),
    /** "empty", "plain" for a face, or "hatched" for a cap. */
    texture(u, v) {
      const [x, y] = pixel(u, v);
      const row = Array.from({ length: 11 }, (_, i) => image.at(x + i - 5, y));
      if (!row.some(hasHue)) return 'empty';
      const blues = row.map((colour) => colour[2]);
      return Math.max(...blues) - Math.min(...blues) > 15 ? 'hatched' : 'plain';
    },
    onScreen,
    colourOnScreen: (x, y) => image.at(Math.round(x - clip.x), Math.round(y - clip.y)),
    click(u, v, [right, down] = [0, 0]) {
      const [x, y] = onScreen(u, v);
      return vscode.page.mouse.click(x + right, y + down);
    },
  };
}

/** Resolves to the first look that passes the test. */
export function seen(frame, what, test) {
  return until(what, async () => {
    const now = await look(frame);
    return now.width > 0 && test(now) && now;
  });
}

export function near(value, expected, slack = 0.03) {
  return Math.abs(value / expected - 1) < slack;
}

export async function fromMenu(frame, menu, entry) {
  await frame.getByRole('button', { name: menu, exact: true }).click();
  await frame.getByRole('menu', { name: menu }).getByText(entry, { exact: true }).click();
}

export async function pressKeys(frame, ...keys) {
  for (const key of keys) await frame.getByRole('application', { name: '3D view' }).press(key);
}

/** The title of the card on the picture, then each row's label and value. */
export async function cardOf(frame, title) {
  const card = frame.getByRole('region', { name: 'Picked' });
  await card.getByRole('heading', { name: title, exact: true }).waitFor();
  const [labels, values] = await Promise.all(['dt', 'dd'].map((tag) => card.locator(tag).allTextContents()));
  return Object.fromEntries(labels.map((label, i) => [label, values[i]]));
}

/** By its name, since the Explorer shows only so many rows. */
export async function view(name) {
  await until('the list of files', async () => {
    await user.clearSelection();
    await vscode.page.keyboard.press('F1');
    await user.quickInput.fill(name, { timeout: 3000 });
    return true;
  });
  await user.pick(name);
  const viewer = await user.webview('viewer', name);
  await seen(viewer, `the picture of ${name}`, () => true);
  return viewer;
}
