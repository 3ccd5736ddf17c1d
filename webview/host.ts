import type { Request, ToPage } from '../src/extension/protocol';

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): Record<string, unknown> | undefined;
  setState(state: Record<string, unknown>): void;
};

const api = acquireVsCodeApi();

export function send(request: Request): void {
  api.postMessage(request);
}

/** VS Code keeps it, as JSON, for when the page or the window is loaded again. */
export function remember(part: string, value: unknown): void {
  api.setState({ ...api.getState(), [part]: value });
}

export function recalled(part: string): unknown {
  return api.getState()?.[part];
}

export function listen(receive: (message: ToPage) => void): void {
  window.addEventListener('message', (event: MessageEvent<ToPage>) => receive(event.data));
  send({ type: 'ready' });
}
