import { fillFieldsTask } from './fill-fields';
import { planeFitTask } from './plane-fit';
import { surfaceCellsTask } from './surface-cells';
import { wettedCellsTask } from './wetted-cells';

export const fractionTasks = [surfaceCellsTask, wettedCellsTask, planeFitTask, fillFieldsTask];
