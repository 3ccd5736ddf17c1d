import * as vscode from 'vscode';
import type { Progress } from '../operations/job';

/** Work that ends sooner than this gets no notification, which would only flash. */
const NOTIFY_AFTER_MS = 1000;

/** Why work was stopped: the user asked, or nobody wants its result any more. */
export class Stopped extends Error {
  constructor(readonly byUser: boolean) {
    super('Stopped');
  }
}

export interface Watch {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** Stops waiting for something that cannot itself be stopped, such as a slow read. */
export function unlessStopped<Result>(pending: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    pending.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}

/** Does one piece of work at a time, with a notification that can cancel it. Newer work stops older. */
export class Runner {
  private controller?: AbortController;

  constructor(private readonly showProgress?: (progress: Progress, live: boolean) => void) {}

  stop(byUser: boolean): void {
    this.controller?.abort(new Stopped(byUser));
  }

  /**
   * Once stopped, it rejects with `Stopped`, unless the work is past the point where it looks at its signal. Work that
   * is `live` follows a slider or a file, and gets no notification.
   */
  async run<Result>(title: string, work: (watch: Watch) => Promise<Result>, live = false): Promise<Result> {
    this.stop(false);
    const controller = new AbortController();
    const { signal } = controller;
    this.controller = controller;

    let latest: Progress = { stage: 'Starting', fraction: 0 };
    let notify = (): void => {};
    const onProgress = (progress: Progress): void => {
      if (signal.aborted) return;
      latest = progress;
      this.showProgress?.(progress, live);
      notify();
    };
    onProgress(latest);
    const result = work({ signal, onProgress });

    const timer = setTimeout(() => {
      if (live) return;
      const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
      vscode.window.withProgress(options, async (notification, token) => {
        token.onCancellationRequested(() => controller.abort(new Stopped(true)));
        let reported = 0;
        notify = () => {
          notification.report({ message: latest.stage, increment: 100 * (latest.fraction - reported) });
          reported = latest.fraction;
        };
        notify();
        await Promise.allSettled([result]);
      });
    }, NOTIFY_AFTER_MS);
    try {
      return await result;
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  }
}
