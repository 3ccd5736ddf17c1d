import type { Defects } from '../operations/defect-types';
import type { Job, JobResult } from '../operations/job';
import { failureOf } from '../workers/failure';
import { type Call, isFile, placementText } from './call';
import { startAction } from './call-display';
import { revisionOf } from './git';
import { logFailure } from './log';
import type { Page } from './page';
import type { Problems, Reporter } from './problems';
import { setting } from './settings';
import type { Threads } from './threads';

/** The defects of one panel's inputs. A viewer looks for them after it has drawn, so that they never delay a picture. */
export class DefectCheck implements Reporter {
  /** That of a search whose end the page is waiting for. */
  private controller?: AbortController;

  constructor(
    private readonly page: Page,
    private readonly threads: Threads,
    private readonly problems: Problems,
  ) {}

  /** For each new result. */
  update(call: Call, job: Job, { defects, report }: JobResult): void {
    this.clear();
    this.controller = undefined;
    // A report that lists no defects says so itself.
    if (defects?.length) this.show(call, defects);
    else if (call.onlyViews && report.triangles && setting('checkForDefects')) this.search(call, job);
    else this.page.show({ type: 'defects' });
  }

  clear(): void {
    this.controller?.abort();
    this.problems.withdraw(this);
  }

  /** For when no new result will come. A search that `clear` ended would seem to go on for ever. */
  giveUp(): void {
    if (this.controller?.signal.aborted) this.page.show({ type: 'defects' });
    this.controller = undefined;
  }

  showDefect(group: number, index: number): void {
    this.page.reveal();
    this.page.post({ type: 'showDefect', group, index });
  }

  private async search(call: Call, job: Job): Promise<void> {
    this.controller = new AbortController();
    const { signal } = this.controller;
    this.page.show({ type: 'defects', findings: { groups: [], notes: [], searching: true } });
    try {
      const check = { ...job, operation: 'check', draw: true };
      const { defects = [], report } = await this.threads.run('checks', check, { signal, onProgress() {} });
      const notes = report.warnings.filter(({ code }) => code === 'defects-incomplete').map(({ message }) => message);
      if (!signal.aborted) this.show(call, defects, notes);
    } catch (error) {
      if (signal.aborted) return;
      const { message } = failureOf(error);
      logFailure(`Checking ${call.title}`, message, error);
      this.show(call, [], [`The search for defects failed. ${message}`]);
    }
  }

  private show({ names, operands }: Call, defects: Defects, notes: string[] = []): void {
    this.controller = undefined;
    const groups = defects.map((group) => ({
      ...group,
      file: names.length > 1 ? names[group.input] : undefined,
      repair: startAction('repair', group.input),
    }));
    this.page.show({ type: 'defects', findings: { groups, notes } });
    const files = operands.map((operand) => {
      const { source } = operand;
      return isFile(source) && !revisionOf(source) && placementText(operand) === '' ? source : undefined;
    });
    this.problems.report(this, defects, files);
  }
}
