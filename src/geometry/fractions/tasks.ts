import { surfaceCellsTask } from './surface-cells';

export const fractionTasks = [surfaceCellsTask];
