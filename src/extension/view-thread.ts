import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Interior, ViewRequest, VolumeView } from '../operations/scene-volume-types';
import { WorkerFailure } from '../workers/failure';
import { packResult } from '../workers/transport';

/** Keeps the cell meshes of the scene on show, and cuts and colours them off the extension host's thread. */
export class ViewThread {
  private worker?: Worker;

  constructor(
    private readonly onView: (view: VolumeView) => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Drops the meshes held so far. The arrays of the new ones are moved to the thread, not copied. */
  hold(interiors: Interior[]): void {
    this.worker?.terminate();
    this.worker = undefined;
    if (interiors.length === 0) return;
    const { value: workerData, transfer: transferList } = packResult(interiors);
    const worker = new Worker(join(__dirname, 'view-worker.js'), { workerData, transferList, execArgv: [] });
    const fail = (error: unknown): void => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.onFailure(error);
    };
    worker.on('message', (view: VolumeView) => this.worker === worker && this.onView(view));
    worker.on('error', fail);
    worker.on('exit', () => fail(new WorkerFailure('The thread that holds the cells stopped unexpectedly.')));
    this.worker = worker;
  }

  ask(request: ViewRequest): void {
    this.worker?.postMessage(request);
  }
}
