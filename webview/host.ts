import type { Request, ToPage } from '../src/extension/protocol';

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

const api = acquireVsCodeApi();

export function send(request: Request): void {
  api.postMessage(request);
}

export function listen(receive: (message: ToPage) => void): void {
  window.addEventListener('message', (event: MessageEvent<ToPage>) => receive(event.data));
  send({ type: 'ready' });
}
