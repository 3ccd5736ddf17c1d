/** The script of every worker thread. */
import { tasks } from '../geometry/tasks';
import { findOperation } from '../operations/list';
import { runJob } from '../operations/run-job';
import { diskFolder, outputDisk } from './disk-folder';
import { serve } from './serve';

serve((job, context) => {
  const filesRead: string[] = [];
  const openFolder = (path: string) => diskFolder(path, (file) => filesRead.push(file));
  const result = runJob(findOperation(job.operation), job, context, openFolder, outputDisk);
  return filesRead.length > 0 ? { ...result, filesRead } : result;
}, tasks);
