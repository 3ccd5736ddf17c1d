/** The script of the thread that holds a panel's cell meshes. */
import { parentPort, workerData } from 'node:worker_threads';
import { viewMaker } from '../operations/scene-views';
import type { ViewRequest } from '../operations/scene-volume-types';
import { packResult } from '../workers/transport';

const viewOf = viewMaker(workerData);

parentPort?.on('message', (request: ViewRequest) => {
  const { value, transfer } = packResult(viewOf(request));
  parentPort?.postMessage(value, transfer);
});
