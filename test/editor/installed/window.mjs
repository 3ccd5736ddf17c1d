/** The one window that all the suites of this folder use, with the packaged extension installed. */
import assert from 'node:assert/strict';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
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

before(async () => {
  installExtension(join(scratch, 'profile'), VSIX);
  vscode = await startVsCode(join(scratch, 'profile'));
  vscode.page.on('console', (message) => {
    const ours =
      message.location().url.includes('dist/webview') || /Content Security Policy|THREE/.test(message.text());
    if (ours && message.type() === 'error') pageErrors.push(message.text());
  });
  vscode.page.on('pageerror', (error) => error.stack?.includes('dist/webview') && pageErrors.push(error.stack));
  await vscode.open(makeWorkspace(folder));
  user = new User(vscode.page);
  await user.waitForWorkbench();
});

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
