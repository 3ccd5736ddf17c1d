import type { CommonReport } from '../operations/job';

/** The report of the step's operation, with the step's name and output if it has them. */
export type StepReport = CommonReport & { step?: string; output?: string } & Record<string, unknown>;

export interface RunReport extends Pick<CommonReport, 'warnings' | 'seconds'> {
  operation: 'run';
  steps: StepReport[];
}
