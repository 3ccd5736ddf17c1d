/** The window that the suites of this folder use, with the packaged extension installed. */
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installExtension, startVsCode } from '../server.mjs';
import { until } from '../until.mjs';
import { User } from '../user.mjs';
import { makeWorkspace } from '../workspace.mjs';

const VSIX = fileURLToPath(new URL('../../../exact-mesh.vsix', import.meta.url));

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'exact-mesh-')));
const pageErrors = [];

export const folder = join(scratch, 'meshes');
export let vscode;
export let user;

export const button = (frame, name) => frame.getByRole('button', { name, exact: true }).last();
export const headlineIs = (frame, text) => frame.locator('.headline p').getByText(text, { exact: true }).waitFor();
export const drawn = (frame, what, test) => until(`${what} on the canvas`, async () => test(await user.hues(frame)));

async function openWindow(profile, workspace, settings) {
  installExtension(join(scratch, profile), VSIX);
  vscode = await startVsCode(join(scratch, profile), settings);
  vscode.page.on('console', (message) => {
    const ours =
      message.location().url.includes('dist/webview') || /Content Security Policy|THREE/.test(message.text());
    if (ours && message.type() === 'error') pageErrors.push(message.text());
  });
  vscode.page.on('pageerror', (error) => error.stack?.includes('dist/webview') && pageErrors.push(error.stack));
  await vscode.open(workspace);
  user = new User(vscode.page);
  await user.waitForWorkbench();
}

/** Gives the calling suite a window with these settings, on a folder that `fill` fills. Returns the folder. */
export function inOwnWindow(name, settings, fill) {
  const workspace = join(scratch, name);
  let usual;
  before(async () => {
    usual = { vscode, user };
    mkdirSync(workspace);
    fill(workspace);
    await openWindow(`${name}-profile`, workspace, settings);
  });
  after(async () => {
    if (vscode !== usual.vscode) await vscode.close();
    ({ vscode, user } = usual);
  });
  return workspace;
}

before(() => openWindow('profile', makeWorkspace(folder)));

afterEach(async function () {
  if (this.currentTest.state === 'failed') {
    const path = join(tmpdir(), `exact-mesh-failure-${Date.now()}.png`);
    await vscode.page.screenshot({ path });
    console.log(`The window at the failure: ${path}`);
  }
  await user.closeEverything();
});

after(async () => {
  await vscode?.close();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  assert.deepEqual(pageErrors, [], 'Our pages logged errors.');
});
