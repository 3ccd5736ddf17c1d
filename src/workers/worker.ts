/** The script of every worker thread. */
import { resolve } from 'node:path';
import { isFoamFieldName } from '../formats/names';
import { tasks } from '../geometry/tasks';
import { findOperation } from '../operations/list';
import { runJob } from '../operations/run-job';
import { diskFolder, outputDisk } from './disk-folder';
import { serve } from './serve';

serve((job, context) => {
  const filesRead: string[] = [];
  // A field that is saved into the case that was read keeps its settings, and its values are there to be replaced.
  const saved = job.save?.path;
  const field = saved !== undefined && isFoamFieldName(saved) ? resolve(saved) : undefined;
  const openFolder = (path: string) => diskFolder(path, (file) => resolve(file) !== field && filesRead.push(file));
  const result = runJob(findOperation(job.operation), job, context, openFolder, outputDisk);
  return filesRead.length > 0 ? { ...result, filesRead } : result;
}, tasks);
