import * as vscode from 'vscode';
import type { JobResult } from '../operations/job';
import { reportFile } from '../operations/report-file';
import { reportOf } from './call-display';
import { baseName, diskPath, writeFile } from './files';
import { log, logFailure } from './log';
import { noticeOf, withoutLinks } from './notices';
import type { Notice } from './protocol';
import { Stopped, type Watch } from './runner';
import { chooseSaveTarget, confirmCompanions, type SaveTarget } from './save-target';
import type { Session, Shown } from './session';

async function confirmSavingOlder(name: string): Promise<boolean> {
  const question = `This result is from before the last change of its files. Save it as ${name} anyway?`;
  return (await vscode.window.showWarningMessage(question, { modal: true }, 'Save')) === 'Save';
}

/** Saves a panel's result, or its report. */
export class Saver {
  /** The last that was saved. */
  saved?: SaveTarget;
  private saving: Promise<void> = Promise.resolve();

  constructor(private readonly session: Session) {}

  async save(): Promise<void> {
    const { session } = this;
    // The formats on offer depend on whether the input turns out to have cells.
    if (session.call.maySaveCells && !(await session.settled())) return;
    const target = await chooseSaveTarget(session.call);
    if (!target) return;
    let shown = await session.settled();
    if (shown && session.isBehind) {
      if (!(await confirmSavingOlder(baseName(target.file)))) return;
      shown = await session.settled();
    }
    if (!shown) {
      const reason = session.closed ? 'Its panel was closed first.' : 'Its panel no longer has a result.';
      this.announceUnsaved(target.file, reason);
      return;
    }
    this.saving = this.saveAs(shown, target);
    await this.saving;
  }

  /** Resolves when no file is being written. */
  async idle(): Promise<void> {
    const awaited = this.saving;
    await awaited;
    if (awaited !== this.saving) await this.idle();
  }

  /** But for a report, the job runs again, since how the result is rounded depends on the format. */
  private async encode({ job, result, warnings }: Shown, target: SaveTarget, watch: Watch): Promise<JobResult> {
    const { file, ascii, isReport } = target;
    const name = baseName(file);
    if (isReport) return { ...result, file: reportFile(name, result, job) };
    const save = { name, ascii, path: diskPath(file) };
    const saved = await this.session.surroundings.threads.run('operations', { ...job, save }, watch);
    return { ...saved, report: { ...saved.report, warnings: [...warnings, ...saved.report.warnings] } };
  }

  private async saveAs(shown: Shown, target: SaveTarget): Promise<void> {
    const { session } = this;
    const { file, isReport } = target;
    const name = baseName(file);
    try {
      const result = await session.runner.run(withoutLinks(`Saving ${name}`), async (watch) => {
        const encoded = await this.encode(shown, target, watch);
        if (!(await confirmCompanions(file, encoded.companions))) throw new Stopped(true);
        await writeFile(file, encoded.file as Uint8Array[], watch.signal, encoded.companions);
        return encoded;
      });
      this.saved = target;
      log.info(`Saved ${file.fsPath}`);
      const report = reportOf(session.call, result);
      const notice: Notice = {
        tone: 'info',
        title: `Saved ${name}`,
        message:
          !isReport && report.warnings.length > 0 ? 'See the warnings, which are now those of the saved file.' : '',
        actions: [{ label: 'Open', request: { type: 'openSaved' } }],
      };
      session.page.show({ type: 'saved', notice, report });
      if (!this.isInSight) session.announce(notice);
    } catch (error) {
      this.fail(error, file);
    }
  }

  private get isInSight(): boolean {
    return !this.session.closed && this.session.panel.visible;
  }

  private announceUnsaved(file: vscode.Uri, message: string): void {
    const title = `${baseName(file)} was not saved`;
    log.error(`${title}: ${message}`);
    this.session.announce({ tone: 'error', title, message, actions: [] });
  }

  private fail(error: unknown, file: vscode.Uri): void {
    const { session } = this;
    const title = `${baseName(file)} was not saved`;
    if (error instanceof Stopped && !error.byUser) {
      this.announceUnsaved(file, 'Its panel was changed or closed first.');
      return;
    }
    const notice = noticeOf(error, title, [], { type: 'save' });
    session.page.show({ type: 'saved', notice });
    if (notice.tone !== 'error') return;
    logFailure(title, notice.message, error);
    if (!this.isInSight) session.announce(notice);
  }
}
