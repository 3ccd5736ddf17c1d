/** Uses VS Code's window as a person does: with the mouse and the keyboard, judging by what is on the screen. */
import { until } from './until.mjs';

/** A step that can miss, as a click on a menu that has only just opened does, is given up after this and repeated. */
const ATTEMPT = { timeout: 3000 };

export class User {
  constructor(page) {
    this.page = page;
  }

  async waitForWorkbench() {
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    await until('the extension to be known', async () => {
      // An open palette keeps the commands that it began with.
      await this.page.keyboard.press('Escape');
      await this.clearSelection();
      await this.page.keyboard.press('F1');
      await this.quickInput.fill('>Exact Mesh: Show Log', ATTEMPT);
      await this.page.locator('.quick-input-list').getByText('Exact Mesh: Show Log').waitFor(ATTEMPT);
      return true;
    });
    await this.page.keyboard.press('Escape');
    // VS Code sets up custom editors when it is first idle. Until then a mesh opens as text.
    await this.page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)));
  }

  file(name) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** Selects the files in order, without opening any, and right-clicks `clicked`. */
  async rightClick(names, title, clicked = names.at(-1)) {
    await until(`the menu entry ${title}`, async () => {
      await this.page.keyboard.press('Escape');
      await this.clearSelection();
      if (names.length > 1) for (const name of names) await this.file(name).click({ modifiers: ['ControlOrMeta'] });
      await this.file(clicked).click({ button: 'right' });
      await this.menuItem('Exact Mesh').hover(ATTEMPT);
      await this.ourItem(title).waitFor(ATTEMPT);
      return true;
    });
    await this.chooseFromMenu(title);
  }

  /** In our submenu. VS Code has a "Compare Selected" of its own. */
  ourItem(name) {
    return this.page.locator('.monaco-submenu .action-label').getByText(name, { exact: true });
  }

  async clearSelection() {
    const list = this.page.locator('.explorer-folders-view .monaco-list');
    const { width, height } = await list.boundingBox();
    await list.click({ position: { x: width / 2, y: height - 5 } });
  }

  menuItem(name) {
    return this.page.locator('.monaco-menu .action-label').getByText(name, { exact: true });
  }

  /** A menu ignores clicks for a moment after it opens. */
  async chooseFromMenu(title) {
    const item = this.ourItem(title);
    await item.waitFor();
    await until(`the menu to take the click on ${title}`, async () => {
      if (await item.isVisible()) await item.click(ATTEMPT);
      return !(await item.isVisible());
    });
  }

  get quickInput() {
    return this.page.locator('.quick-input-box input');
  }

  async pick(label) {
    await this.page.locator('.quick-input-list .label-name').getByText(label, { exact: true }).first().click();
  }

  /** By typing its name, since only the rows in sight can be clicked. */
  async pickFile(name) {
    await this.quickInput.fill(name);
    await this.pick(name);
  }

  /** Where an operand is asked for. */
  async giveShape(label, numbers) {
    const shape = label.slice(0, -1);
    await this.page.getByPlaceholder(/^Choose/).fill(shape);
    await this.page.locator('.quick-input-list .label-name', { hasText: label }).click();
    await this.page.locator('.quick-input-title', { hasText: `: ${shape.toLowerCase()}` }).waitFor();
    await this.quickInput.fill(numbers);
    await this.quickInput.press('Enter');
  }

  async command(label) {
    await until('the palette', async () => {
      await this.clearSelection();
      await this.page.keyboard.press('F1');
      await this.quickInput.fill(`>${label}`, ATTEMPT);
      return true;
    });
    await this.pick(label);
  }

  async closeEverything() {
    await this.command('View: Close All Editors');
    await until('the editors to close', async () => (await this.page.locator('.tabs-container .tab').count()) === 0);
    await this.command('Notifications: Clear All Notifications');
  }

  /** Accepts the name that the save dialog suggests, once it is there. */
  async acceptSaveDialog(name) {
    await until(`the dialog to suggest ${name}`, async () => (await this.quickInput.inputValue()).endsWith(name));
    await until('the dialog to close', async () => {
      if (await this.quickInput.isVisible()) await this.quickInput.press('Enter', ATTEMPT);
      return !(await this.quickInput.isVisible());
    });
  }

  /** Clicks a CodeLens. */
  async lens(title) {
    await this.page.locator('.codelens-decoration a', { hasText: title }).first().click();
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.waitForWorkbench();
  }

  notification(text) {
    return this.page.locator('.notifications-toasts .notification-list-item', { hasText: text });
  }

  /** The visible page of ours whose heading holds the text. `kind` is "viewer" or "result". */
  webview(kind, heading) {
    const selector = `body${kind === 'viewer' ? '.viewer' : ':not(.viewer)'} > header`;
    return until(`the ${kind} of ${heading}`, async () => {
      for (const frame of this.page.frames()) {
        const outer = frame.parentFrame();
        if (!outer?.parentFrame() || !(await frame.locator(selector, { hasText: heading }).count())) continue;
        const holders = await Promise.all([frame.frameElement(), outer.frameElement()]);
        if ((await Promise.all(holders.map((holder) => holder.isVisible()))).every(Boolean)) return frame;
      }
      return undefined;
    });
  }

  /** Chooses from a drop-down list in one of our pages. */
  async select(frame, list, option) {
    await frame.getByRole('combobox', { name: list, exact: true }).click();
    await frame.getByRole('option', { name: option, exact: true }).click();
  }

  /** The share of the canvas on the screen that has each hue, without the axes. The theme's greys have none. */
  async hues(frame) {
    const clip = await frame.locator('canvas').boundingBox();
    const axes = await frame.locator('.axes').boundingBox();
    const corner = [axes.x - clip.x, axes.y - clip.y, axes.width, axes.height];
    const png = await this.page.screenshot({ clip });
    return this.page.evaluate(
      async ([base64, unwanted]) => {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        const image = await createImageBitmap(new Blob([bytes]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        context.clearRect(...unwanted);
        const { data } = context.getImageData(0, 0, image.width, image.height);
        const shares = { blue: 0, amber: 0, yellow: 0, purple: 0, red: 0, green: 0 };
        for (let i = 0; i < data.length; i += 4) {
          const [r, g, b] = data.subarray(i, i + 3);
          if (r > g + 90 && b > g) shares.red += 4 / data.length;
          else if (Math.min(r, b) > g + 30) shares.purple += 4 / data.length;
          else if (g > r + 60 && g > b + 15) shares.green += 4 / data.length;
          else if (b > r + 60) shares.blue += 4 / data.length;
          else if (r > b + 70) shares[g > 0.85 * r ? 'yellow' : 'amber'] += 4 / data.length;
        }
        return shares;
      },
      [png.toString('base64'), corner],
    );
  }
}
