/** The script of every worker thread. */
import { tasks } from '../geometry/tasks';
import { findOperation } from '../operations/list';
import { runJob } from '../operations/run-job';
import { serve } from './serve';

serve((job, context) => runJob(findOperation(job.operation), job, context), tasks);
