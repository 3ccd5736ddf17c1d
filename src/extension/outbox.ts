import type * as vscode from 'vscode';
import { split } from './parcels';
import type { ToPage } from './protocol';

/** The messages on their way to one loading of a page, in order. */
export class Outbox {
  private waiting: ToPage[] = [];
  private isSending = false;
  private isClosed = false;

  constructor(private readonly webview: vscode.Webview) {}

  send(message: ToPage): void {
    // A slider can make pictures faster than a slow line carries them.
    if (message.type === 'result') this.waiting = this.waiting.filter(({ type }) => type !== 'result');
    this.waiting.push(message);
    if (!this.isSending) this.drain();
  }

  close(): void {
    this.isClosed = true;
    this.waiting = [];
  }

  private async drain(): Promise<void> {
    this.isSending = true;
    for (let message = this.waiting.shift(); message; message = this.waiting.shift()) {
      for (const parcel of split(message)) {
        if (this.isClosed) break;
        const sent = this.webview.postMessage(parcel);
        if (parcel.type === 'piece') await Promise.allSettled([sent]);
      }
    }
    this.isSending = false;
  }
}
