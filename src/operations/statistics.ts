import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from '../geometry/exact/fallbacks';
import type { CommonReport } from './job';

/** Where a job's time went. The pool adds the helpers' fallbacks to those of the job's own thread. */
export class JobStatistics {
  private readonly started = performance.now();
  private readonly fallbacksBefore = fallbacks.slice();
  private readonly stages: Record<string, number> = {};
  private stage?: string;
  private stageStarted = this.started;

  /** Ends the current stage. One that comes round again adds to its earlier time. */
  begin(stage: string | undefined): void {
    const now = performance.now();
    if (this.stage) this.stages[this.stage] = (this.stages[this.stage] ?? 0) + (now - this.stageStarted) / 1000;
    this.stage = stage;
    this.stageStarted = now;
  }

  finish(): Required<Pick<CommonReport, 'seconds' | 'stages' | 'fallbacks'>> {
    this.begin(undefined);
    const counted = (kind: number): number => fallbacks[kind] - this.fallbacksBefore[kind];
    return {
      seconds: (this.stageStarted - this.started) / 1000,
      stages: this.stages,
      fallbacks: { extendedPrecision: counted(EXTENDED_PRECISION), bigInteger: counted(BIG_INTEGER) },
    };
  }
}
