import * as vscode from 'vscode';
import type { Call } from './call';
import { baseName, writeFile } from './files';
import { notify, orNotify } from './notices';
import { suggestedFile } from './save-target';

export async function savePicture(call: Call, png: Uint8Array): Promise<void> {
  const defaultUri = await suggestedFile(call, 'png');
  const file = await vscode.window.showSaveDialog({ title: 'Save Picture', defaultUri, filters: { PNG: ['png'] } });
  if (!file) return;
  await orNotify(`${baseName(file)} was not saved`, async () => {
    await writeFile(file, [png]);
    const actions = [{ label: 'Open', request: { type: 'openSaved' } } as const];
    if (await notify({ tone: 'info', title: `Saved ${baseName(file)}`, message: '', actions }))
      await vscode.commands.executeCommand('vscode.open', file, vscode.ViewColumn.Beside);
  });
}
