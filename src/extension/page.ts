import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { Outbox } from './outbox';
import type { Request, Setup, ToPage, UpAxis } from './protocol';

const UP_AXIS = 'upAxis';

/** Each message replaces the last one in its slot. They are replayed in this order. */
const SLOTS = { store: 0, detached: 1, result: 2, stopped: 2, defects: 3, refused: 3, stale: 4, progress: 5, saved: 5 };

type Status = Extract<ToPage, { type: keyof typeof SLOTS }>;

/** The host's end of a webview. A page may load late or load again, so what it should show is kept and replayed. */
export class Page {
  private readonly webview: vscode.Webview;
  private readonly assets: vscode.Uri;
  /** There is one while a page listens. */
  private outbox?: Outbox;
  private readonly kept: (Status | undefined)[] = [];

  constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly context: vscode.ExtensionContext,
    private readonly setup: () => Setup,
    onRequest: (request: Request) => void,
  ) {
    this.webview = panel.webview;
    this.assets = vscode.Uri.joinPath(context.extensionUri, 'dist', 'webview');
    this.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    this.webview.onDidReceiveMessage(onRequest);
    panel.onDidDispose(() => {
      this.hangUp();
      this.kept.length = 0;
    });
    this.load();
  }

  load(): void {
    this.hangUp();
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
    this.hangUp();
    this.outbox = new Outbox(this.webview);
    this.showSetup();
    for (const message of this.kept) if (message) this.post(message);
  }

  /** The keyboard's focus stays where it is. */
  reveal(): void {
    this.panel.reveal(undefined, true);
  }

  showSetup(): void {
    this.post({ type: 'setup', setup: this.setup(), upAxis: this.context.workspaceState.get(UP_AXIS, 'z') });
  }

  /** The meshes of one workspace mostly agree on which way is up, so later pages start with the last choice. */
  rememberUpAxis(axis: UpAxis): Thenable<void> {
    return this.context.workspaceState.update(UP_AXIS, axis);
  }

  show(message: Status): void {
    const slot = SLOTS[message.type];
    // The end of a run outdates all that comes after it.
    if (slot === SLOTS.result || slot === SLOTS.stale) this.kept.length = slot;
    this.kept[slot] = message;
    this.post(message);
  }

  /** For what need not be replayed, since a page that loads again asks again. */
  post(message: ToPage): void {
    this.outbox?.send(message);
  }

  private hangUp(): void {
    this.outbox?.close();
    this.outbox = undefined;
  }
}
