import { Joiner, type Piece } from '../src/extension/parcels';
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
  const joiner = new Joiner<ToPage>();
  window.addEventListener('message', ({ data }: MessageEvent<ToPage | Piece>) => {
    const message = joiner.take(data);
    if (message) receive(message);
  });
  send({ type: 'ready' });
}
