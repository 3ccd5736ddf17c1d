/** stored-panels-v1.json is what users' windows hold. It must never change: a new version gets a file of its own. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { panels, serializers, vscode } from './spy.mjs';
import { contents, folder, headline, rewrite, write } from './steps.mjs';

const TYPE = 'exactMesh.result';
const FROZEN = readFileSync(new URL('stored-panels-v1.json', import.meta.url), 'utf8');
const stored = (text = FROZEN) => JSON.parse(text.replaceAll('FOLDER', String(folder)));

/** As VS Code does after a reload. */
async function restore(state) {
  await vscode.extensions.all.find(({ packageJSON }) => packageJSON.name === 'exact-mesh').activate();
  const panel = vscode.window.createWebviewPanel(TYPE, 'Stored', vscode.ViewColumn.One);
  const spy = panels.at(-1);
  panel.onDidDispose(() => Object.assign(spy, { closed: true }));
  await serializers[TYPE].deserializeWebviewPanel(panel, { panel: state });
  return spy;
}

describe('A stored panel of version 1', () => {
  it('opens with its chain, placements, aliases and options', async () => {
    const panel = await restore(stored().chain);
    // 4³ less a notch of 1 × 2 × 2, and a box of 2³ that is half inside.
    assert.equal(headline(await panel.outcome()), '64');
    assert.deepEqual(
      panel.setup.operands.map(({ name }) => name),
      ['notched', 'box:0,0,0,1,1,1'],
    );
  });

  it('opens as the preview of its step, as the job file has it now', async () => {
    const steps = [
      { name: 'common', operation: 'intersect', inputs: ['large.obj', 'small.obj'] },
      { operation: 'inspect', inputs: ['large.obj'] },
    ];
    write('stored.mesh.json', JSON.stringify({ version: 1, steps }));
    const panel = await restore(stored().preview);
    assert.equal(headline(await panel.outcome()), '8');
    assert.equal(panel.panel.title, 'stored.mesh.json: common');
  });

  it('waits for a file that is gone', async () => {
    const panel = await restore(stored(FROZEN.replace('large.obj', 'returned.obj')).chain);
    assert.match((await panel.outcome()).notice.message, /returned\.obj.*no such file/);
    assert.equal(headline(await rewrite(panel, 'returned.obj', contents('large.obj'))), '64');
  });

  it('closes if a newer release stored what this one cannot run', async () => {
    const states = [{ ...stored().chain, version: 2 }, stored(FROZEN.replace('"union"', '"sweep"')).chain];
    for (const state of states) assert.ok((await restore(state)).closed);
  });
});
