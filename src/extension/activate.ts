/** The extension's entry. It only registers: the rest is a bundle of its own, loaded when a mesh or a job needs it. */
import * as vscode from 'vscode';
import { COMMAND_PREFIX, JOB_FILES, RESULT_PANEL, SHOW_DEFECT, TABLE_VIEWER, VIEWER } from './ids';
import type { Workbench } from './workbench';

type Load = () => Promise<Workbench>;

function commands({ extension }: vscode.ExtensionContext, workbench: Load): vscode.Disposable[] {
  const declared: { command: string }[] = extension.packageJSON.contributes.commands;
  return [...declared.map(({ command }) => command), SHOW_DEFECT].map((command) =>
    vscode.commands.registerCommand(command, async (...args: unknown[]) =>
      (await workbench()).runCommand(command.slice(COMMAND_PREFIX.length), args),
    ),
  );
}

function panels(workbench: Load): vscode.Disposable[] {
  const viewer: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose() {} }),
    resolveCustomEditor: async ({ uri }, panel) => (await workbench()).view(uri, panel),
  };
  const options = { supportsMultipleEditorsPerDocument: true, webviewOptions: { retainContextWhenHidden: true } };
  return [
    ...[VIEWER, TABLE_VIEWER].map((viewType) => vscode.window.registerCustomEditorProvider(viewType, viewer, options)),
    vscode.window.registerWebviewPanelSerializer(RESULT_PANEL, {
      deserializeWebviewPanel: async (panel, state: never) => (await workbench()).restore(panel, state),
    }),
  ];
}

function jobFiles(workbench: Load): vscode.Disposable {
  const notice = (document: vscode.TextDocument): void => {
    if (vscode.languages.match(JOB_FILES, document)) workbench();
  };
  vscode.workspace.textDocuments.forEach(notice);
  return vscode.workspace.onDidOpenTextDocument(notice);
}

export function activate(context: vscode.ExtensionContext): void {
  let loading: Promise<Workbench> | undefined;
  const workbench: Load = () => {
    loading ??= import('./workbench').then(({ Workbench }) => new Workbench(context));
    return loading;
  };
  context.subscriptions.push(...commands(context, workbench), ...panels(workbench), jobFiles(workbench));
}
