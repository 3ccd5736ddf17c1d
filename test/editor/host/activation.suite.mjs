import assert from 'node:assert/strict';
import { vscode, workers } from './spy.mjs';

// This file sorts first, so nothing has used the extension yet.
describe('Activation', () => {
  it('starts no thread on activation', async () => {
    await vscode.extensions.getExtension('exact-mesh.exact-mesh').activate();
    await vscode.commands.getCommands();
    assert.equal(workers.size, 0);
  });
});
