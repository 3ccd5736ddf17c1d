import * as vscode from 'vscode';
import { convert } from '../operations/convert';
import { findOperation } from '../operations/list';
import { view } from '../operations/view';
import { WorkerPool } from '../workers/pool';
import { watchFile } from './files';
import { RESULT_PANEL } from './ids';
import { chooseOperands, type Source } from './operands';
import { Session } from './session';

/** The open viewers and result panels, and the threads that work for them. */
export class Workbench {
  private readonly pool = new WorkerPool();
  /** A pool runs one job at a time, and opening a file must not wait for a long operation. */
  private readonly viewerPool = new WorkerPool({ threads: 1 });
  private readonly resultPanels = new Set<vscode.WebviewPanel>();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.pool, this.viewerPool);
  }

  /** Takes the arguments that VS Code's menus pass. Resolves when the result, or the reason for none, is shown. */
  async runCommand(name: string, clicked: unknown, selection: unknown): Promise<void> {
    const operation = findOperation(name);
    this.pool.warm();
    const sources = await chooseOperands(operation, clicked, selection);
    if (!sources) return;
    const session = this.sessionIn(this.newResultPanel(), this.pool, name, sources);
    await Promise.all([session.run({ announceFailure: true }), name === convert.name && session.save()]);
  }

  view(file: vscode.Uri, panel: vscode.WebviewPanel): void {
    const session = this.sessionIn(panel, this.viewerPool, view.name, [file]);
    const watcher = watchFile(file, () => session.run());
    panel.onDidDispose(() => watcher.dispose());
    session.run();
  }

  private sessionIn(panel: vscode.WebviewPanel, pool: WorkerPool, operation: string, sources: Source[]): Session {
    return new Session({ panel, pool, context: this.context }, operation, sources);
  }

  /** Results share a column, so that running one after another does not split the window further. */
  private newResultPanel(): vscode.WebviewPanel {
    const viewColumn = [...this.resultPanels].at(-1)?.viewColumn ?? vscode.ViewColumn.Beside;
    const panel = vscode.window.createWebviewPanel(
      RESULT_PANEL,
      'Exact Mesh',
      { viewColumn, preserveFocus: true },
      { retainContextWhenHidden: true },
    );
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'media', 'icon.png');
    this.resultPanels.add(panel);
    panel.onDidDispose(() => this.resultPanels.delete(panel));
    return panel;
  }
}
