import * as vscode from 'vscode';
import { convert } from '../operations/convert';
import { findOperation } from '../operations/list';
import { view } from '../operations/view';
import { Call, type Source } from './call';
import { baseName } from './files';
import { atHead } from './git';
import { RESULT_PANEL } from './ids';
import { loadStep } from './job-calls';
import { JobFiles } from './job-files';
import { log } from './log';
import { orNotify } from './notices';
import { chooseOperands, givenFiles } from './operands';
import { Problems } from './problems';
import { openSample } from './samples';
import { Session, type Surroundings } from './session';
import { copyOf, type Preview, restoredPanel, type StoredPanel } from './stored-panel';
import { Threads } from './threads';

/** The open viewers and result panels, and what they share. */
export class Workbench implements Surroundings {
  readonly threads = new Threads();
  readonly problems = new Problems();
  private readonly jobFiles = new JobFiles(this.threads);
  /** Those with a panel of ours, and not a custom editor's. The newest is last. */
  private readonly sessions = new Set<Session>();

  constructor(readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.threads, this.problems, this.jobFiles, log);
    const follow = ({ files }: vscode.FileRenameEvent): void => {
      for (const session of this.sessions) session.followRenamings(files);
    };
    vscode.workspace.onDidRenameFiles(follow, undefined, context.subscriptions);
  }

  /** Takes the arguments that VS Code's menus pass. Resolves when the result, or the reason for none, is shown. */
  async runCommand(name: string, args: unknown[]): Promise<unknown> {
    switch (name) {
      case 'compareWithHead':
        return orNotify('Nothing to compare with', () => this.compareWithHead(givenFiles(args)));
      case 'compareSelected':
        return this.start('diff', givenFiles(args));
      case 'runJob':
        return this.jobFiles.run(args[0]);
      case 'previewJob':
        return orNotify('The job cannot be shown', () => this.previewJob(args[0], args[1] as Preview['step']));
      case 'openSample':
        return orNotify('The sample cannot be opened', () => openSample(this.context, args[0]));
      case 'showLog':
        return log.show();
      case 'showDefect':
        return this.problems.show(...(args as [number, number, number]));
      default:
        return this.start(name, givenFiles(args));
    }
  }

  async start(name: string, given: Source[]): Promise<void> {
    const operation = findOperation(name);
    const letGo = this.threads.hold();
    try {
      if (name !== view.name) this.threads.warm();
      const sources = await chooseOperands(operation, given, this.results());
      if (!sources) return;
      const session = this.sessionIn(this.newPanel(this.columnFor(name)), Call.on(operation, sources));
      await Promise.all([session.run('command'), name === convert.name && session.saver.save()]);
    } finally {
      letGo();
    }
  }

  results(except?: Session): Call[] {
    const shown = [...this.sessions].filter((session) => session !== except && session.hasResult);
    return shown.flatMap(({ call }) => (call.givesMesh ? copyOf(call) : [])).reverse();
  }

  view(file: vscode.Uri, panel: vscode.WebviewPanel): void {
    new Session(this, panel, Call.on(findOperation(view.name), [file])).run();
  }

  /** For a panel that was open when the window was last closed or reloaded. */
  restore(panel: vscode.WebviewPanel, state: { panel?: StoredPanel } | undefined): void {
    const restored = restoredPanel(state?.panel);
    if (restored) this.sessionIn(panel, restored.call, restored.preview).run();
    else panel.dispose();
  }

  private async compareWithHead(files: vscode.Uri[]): Promise<void> {
    const [file] = (await chooseOperands({ title: 'Compare with HEAD', inputs: { min: 1, max: 1 } }, files)) ?? [];
    if (file instanceof vscode.Uri) await this.start('diff', [await atHead(file, baseName(file)), file]);
  }

  /** A job file has one preview, which turns to the step that was last asked for. */
  private async previewJob(given: unknown, step: Preview['step']): Promise<void> {
    const preview = { file: await this.jobFiles.saved(given), step };
    const { call } = await loadStep(preview);
    const open = [...this.sessions].find((session) => String(session.preview?.file) === String(preview.file));
    if (!open) {
      const shared = this.columnFor(call.operation.name);
      const wouldCoverJob = shared === vscode.window.activeTextEditor?.viewColumn;
      return this.sessionIn(this.newPanel(wouldCoverJob ? vscode.ViewColumn.Beside : shared), call, preview).run();
    }
    open.page.reveal();
    return open.follow(preview);
  }

  private sessionIn(panel: vscode.WebviewPanel, call: Call, preview?: Preview): Session {
    const session = new Session(this, panel, call, preview);
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'media', 'icon.png');
    this.sessions.add(session);
    panel.onDidDispose(() => this.sessions.delete(session));
    return session;
  }

  /** Results share a column, so that running one after another does not split the window further. */
  private columnFor(operation: string): vscode.ViewColumn {
    if (operation === view.name) return vscode.ViewColumn.Active;
    return [...this.sessions].findLast(({ call }) => !call.onlyViews)?.panel.viewColumn ?? vscode.ViewColumn.Beside;
  }

  private newPanel(viewColumn: vscode.ViewColumn): vscode.WebviewPanel {
    const place = { viewColumn, preserveFocus: viewColumn !== vscode.ViewColumn.Active };
    return vscode.window.createWebviewPanel(RESULT_PANEL, 'Exact Mesh', place, { retainContextWhenHidden: true });
  }
}
