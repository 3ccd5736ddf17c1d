import { cutFacetsTask } from './arrangement/faces';
import { findContactsTask } from './arrangement/find-contacts';
import { locatePointsTask } from './arrangement/point-registry';
import { sumVolumeTask } from './boolean/measure';
import { fractionTasks } from './fractions/tasks';
import { cellKernelsTask } from './kernel/cell-kernels';
import { overlapRowsTask } from './overlap/overlap-rows';
import { measurePartsTask } from './overlap/regions';
import { solidSharesTask } from './overlap/solid-shares';
import type { Task } from './runtime/context';
import { buildTreesTask } from './search/box-tree';
import { traceTask } from './trace/trace';

/** Every task that `Context.map` may be given. Other threads look them up here by name. */
export const tasks: readonly Task<never, unknown>[] = [
  buildTreesTask,
  findContactsTask,
  locatePointsTask,
  cutFacetsTask,
  sumVolumeTask,
  measurePartsTask,
  overlapRowsTask,
  solidSharesTask,
  ...fractionTasks,
  traceTask,
  cellKernelsTask,
];
