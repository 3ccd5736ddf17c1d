import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';
import { reset, startSpying, vscode, workers } from './spy.mjs';

before(startSpying);
afterEach(reset);

// This file sorts first, so nothing has used the extension yet.
describe('Activation', () => {
  it('starts no thread and loads no geometry', async () => {
    const extension = vscode.extensions.getExtension('exact-mesh.exact-mesh');
    const { extensionPath } = extension;
    assert.ok(!extension.isActive, 'Nothing has called for it yet.');
    await extension.activate();
    await vscode.commands.getCommands();
    assert.equal(workers.size, 0);
    const loaded = Object.keys(createRequire(import.meta.url).cache).filter((path) => path.startsWith(extensionPath));
    assert.deepEqual(
      loaded.filter((path) => basename(dirname(path)) === 'dist').map((path) => basename(path)),
      ['extension.js'],
    );
  });
});
