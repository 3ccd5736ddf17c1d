/** The extension's entry. It only registers: the rest is loaded by the first command or the first mesh opened. */
import * as vscode from 'vscode';
import { COMMAND_PREFIX, TABLE_VIEWER, VIEWER } from './ids';
import type { Workbench } from './workbench';

export function activate(context: vscode.ExtensionContext): void {
  let loading: Promise<Workbench> | undefined;
  const workbench = (): Promise<Workbench> => {
    loading ??= import('./workbench').then(({ Workbench }) => new Workbench(context));
    return loading;
  };

  const commands: { command: string }[] = context.extension.packageJSON.contributes.commands;
  for (const { command } of commands) {
    const run = async (clicked: unknown, selection: unknown): Promise<void> =>
      (await workbench()).runCommand(command.slice(COMMAND_PREFIX.length), clicked, selection);
    context.subscriptions.push(vscode.commands.registerCommand(command, run));
  }

  const viewer: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose() {} }),
    resolveCustomEditor: async ({ uri }, panel) => (await workbench()).view(uri, panel),
  };
  const options = { supportsMultipleEditorsPerDocument: true, webviewOptions: { retainContextWhenHidden: true } };
  for (const viewType of [VIEWER, TABLE_VIEWER]) {
    context.subscriptions.push(vscode.window.registerCustomEditorProvider(viewType, viewer, options));
  }
}
