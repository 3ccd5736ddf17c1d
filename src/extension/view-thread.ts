import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Scene } from '../operations/scene-types';
import { WorkerFailure } from '../workers/failure';
import { packResult } from '../workers/transport';
import type { ViewAnswer, ViewQuestion } from './view-protocol';

export type Held = Pick<Scene, 'interiors' | 'grid' | 'exact'>;

const NEEDED = { view: 'interiors', grid: 'grid', exact: 'exact' } as const;

/** Keeps the cells and the doubles of the scene on show, and answers the page's questions about them off the extension host's thread. */
export class ViewThread {
  private held: Held = {};
  private worker?: Worker;

  constructor(
    private readonly onAnswer: (answer: ViewAnswer) => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Keeps what the page only asks about, and returns the rest of the scene. */
  take({ interiors, grid, exact, ...scene }: Scene): Scene {
    this.hold({ interiors, grid, exact });
    return scene;
  }

  release(): void {
    this.hold({});
  }

  /** Drops what was held so far. The arrays of the new cells will be moved to the thread, not copied. */
  private hold(held: Held): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.held = held;
    // The page asks about cell meshes at once, but about anything else only when it is clicked.
    if (held.interiors) this.start();
  }

  /** A question that was meant for an earlier scene may find nothing to answer it. */
  ask(question: ViewQuestion): void {
    if (!this.held[NEEDED[question.type]]) return;
    (this.worker ?? this.start()).postMessage(question);
  }

  private start(): Worker {
    const { value: workerData, transfer: transferList } = packResult(this.held);
    const worker = new Worker(join(__dirname, 'view-worker.js'), { workerData, transferList, execArgv: [] });
    const fail = (error: unknown): void => {
      if (this.worker !== worker) return;
      this.release();
      this.onFailure(error);
    };
    worker.on('message', (answer: ViewAnswer) => this.worker === worker && this.onAnswer(answer));
    worker.on('error', fail);
    worker.on('exit', () => fail(new WorkerFailure('The thread that holds the cells stopped unexpectedly.')));
    this.worker = worker;
    return worker;
  }
}
