import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../until.mjs';
import { box } from '../workspace.mjs';
import { button, headlineIs, inOwnWindow, user, vscode } from './window.mjs';

const OLD = box([0, 0, 0], [4, 4, 4]);
/** 24 are added and 16 removed. */
const NEW = box([1, 0, 0], [5.5, 4, 4]);

const dialogButton = (name) => vscode.page.locator('.monaco-dialog-box').getByRole('button', { name });

/** As Git LFS leaves it: a pointer in the commit, and the contents under their hash. */
function largeFilePointer(folder, text) {
  const hash = createHash('sha256').update(text).digest('hex');
  const store = join(folder, '.git', 'lfs', 'objects', hash.slice(0, 2), hash.slice(2, 4));
  mkdirSync(store, { recursive: true });
  writeFileSync(join(store, hash), text);
  return `version https://git-lfs.github.com/spec/v1\noid sha256:${hash}\nsize ${text.length}\n`;
}

function fillRepository(folder) {
  const git = (...args) => execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=', ...args], { cwd: folder });
  git('init', '--quiet');
  writeFileSync(join(folder, 'part.obj'), OLD);
  writeFileSync(join(folder, 'stored.obj'), largeFilePointer(folder, OLD));
  git('add', '.');
  git('commit', '--quiet', '--no-gpg-sign', '--message=First');
  for (const name of ['part.obj', 'stored.obj', 'new.obj']) writeFileSync(join(folder, name), NEW);
}

async function showsChange(heading) {
  const result = await user.webview('result', heading);
  await headlineIs(result, '24');
  await headlineIs(result, '16');
  return result;
}

describe('In a Git repository', () => {
  const folder = inOwnWindow('repository', { 'git.enabled': true, 'git.decorations.enabled': false }, fillRepository);

  it('compares with HEAD from the Explorer, and offers a copy of the old file for the command line', async () => {
    await user.rightClick(['part.obj'], 'Compare with HEAD');
    const result = await showsChange('HEAD:part.obj, part.obj');
    await button(result, 'Copy as Command Line').click();
    await dialogButton('Save a Copy…').click();
    await user.acceptSaveDialog('old-part.obj');
    await user.notification('exact-mesh diff old-part.obj part.obj').waitFor();
    assert.equal(readFileSync(join(folder, 'old-part.obj'), 'utf8'), OLD);
  });

  it('compares a file in Large File Storage from Source Control', async () => {
    await user.command('Source Control: Focus on Changes View');
    await until('the menu', async () => {
      await vscode.page.locator('.scm-view .monaco-list-row', { hasText: 'stored.obj' }).click({ button: 'right' });
      await user.menuItem('Exact Mesh').hover({ timeout: 3000 });
      await user.ourItem('Compare with HEAD').waitFor({ timeout: 3000 });
      return true;
    });
    await user.chooseFromMenu('Compare with HEAD');
    await vscode.page.keyboard.press('ControlOrMeta+Shift+E');
    await showsChange('HEAD:stored.obj, stored.obj');
  });

  it('says so if a file was never committed', async () => {
    await user.rightClick(['new.obj'], 'Compare with HEAD');
    await user.notification('new.obj is not in the last commit').waitFor();
  });
});

describe('In an untrusted workspace', () => {
  const settings = {
    'security.workspace.trust.enabled': true,
    'security.workspace.trust.startupPrompt': 'never',
    'exactMesh.runJobsOnSave': true,
  };
  const folder = inOwnWindow('untrusted', settings, (workspace) => {
    const steps = [{ operation: 'convert', inputs: ['box:0,0,0,1,2,3'], output: 'made.obj' }];
    writeFileSync(join(workspace, 'make.mesh.json'), JSON.stringify({ version: 1, steps }, null, 2));
  });

  it('previews a job, and writes nothing until it is told to', async () => {
    const isWritten = () => existsSync(join(folder, 'made.obj'));
    await user.file('make.mesh.json').dblclick();
    await user.lens('Preview');
    await user.webview('result', 'box:0,0,0,1,2,3');
    await vscode.page.locator('.view-line').getByText('"convert"').dblclick();
    await vscode.page.keyboard.insertText('repair');
    await vscode.page.keyboard.press('ControlOrMeta+S');
    await headlineIs(await user.webview('result', 'Repair'), '6');
    await user.lens('Run Job');
    await dialogButton('Cancel').click();
    assert.ok(!isWritten());
    await user.lens('Run Job');
    await vscode.page.locator('.monaco-dialog-box', { hasText: 'made.obj' }).waitFor();
    assert.ok(!isWritten());
    await dialogButton('Write').click();
    await until('the output', isWritten);
  });
});
