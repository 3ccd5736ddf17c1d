import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { Request, Setup, ToPage, UpAxis } from './protocol';
import type { ViewAnswer } from './view-protocol';

const UP_AXIS = 'upAxis';

type Status = Exclude<ToPage, { type: 'setup' } | ViewAnswer>;

/** The host's end of a webview. A page may load late or load again, so what it should show is kept and replayed. */
export class Page {
  private readonly webview: vscode.Webview;
  private readonly assets: vscode.Uri;
  private listening = false;
  /** The last message that replaced the picture, and the last one since. */
  private picture?: Status;
  private status?: Status;

  constructor(
    panel: vscode.WebviewPanel,
    private readonly context: vscode.ExtensionContext,
    private readonly setup: () => Setup,
    onRequest: (request: Request) => void,
  ) {
    this.webview = panel.webview;
    this.assets = vscode.Uri.joinPath(context.extensionUri, 'dist', 'webview');
    this.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    this.webview.onDidReceiveMessage(onRequest);
    panel.onDidDispose(() => {
      this.listening = false;
    });
    this.load();
  }

  load(): void {
    this.listening = false;
    const nonce = randomBytes(16).toString('base64');
    const source = this.webview.cspSource;
    const address = (name: string): vscode.Uri => this.webview.asWebviewUri(vscode.Uri.joinPath(this.assets, name));
    const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${source} 'nonce-${nonce}'; font-src ${source}`;
    // The toolkit takes the nonce for its own styles from the csp-nonce tag.
    this.webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="${policy}">
          <meta property="csp-nonce" content="${nonce}">
          <link rel="stylesheet" href="${address('style.css')}">
          <title>Exact Mesh</title>
        </head>
        <body><p class="emptiness">Loading…</p><script nonce="${nonce}" src="${address('main.js')}"></script></body>
      </html>`;
  }

  /** For when the page says that it is ready. */
  replay(): void {
    this.listening = true;
    this.showSetup();
    for (const message of [this.picture, this.status]) if (message) this.post(message);
  }

  showSetup(): void {
    this.post({ type: 'setup', setup: this.setup(), upAxis: this.context.workspaceState.get(UP_AXIS, 'z') });
  }

  /** The meshes of one workspace mostly agree on which way is up, so later pages start with the last choice. */
  rememberUpAxis(axis: UpAxis): Thenable<void> {
    return this.context.workspaceState.update(UP_AXIS, axis);
  }

  show(message: Status): void {
    const replacesPicture = message.type === 'result' || message.type === 'stopped';
    if (replacesPicture) this.picture = message;
    this.status = replacesPicture ? undefined : message;
    this.post(message);
  }

  /** For what need not be replayed, since a page that loads again asks again. */
  post(message: ToPage): void {
    if (this.listening) this.webview.postMessage(message);
  }
}
