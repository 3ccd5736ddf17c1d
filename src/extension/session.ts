import * as vscode from 'vscode';
import { isMeshName } from '../formats/names';
import type { Job } from '../operations/job';
import { findOperation } from '../operations/list';
import type { Scene } from '../operations/scene';
import type { WorkerPool } from '../workers/pool';
import { Call } from './call';
import { baseName, writeFile } from './files';
import { COMMAND_PREFIX, VIEWER } from './ids';
import { noticeOf, notify, withoutLinks } from './notices';
import { askForFile } from './operands';
import { Page } from './page';
import type { Notice, Request } from './protocol';
import { Runner, Stopped, unlessStopped } from './runner';
import { chooseSaveTarget, confirmCompanions, type SaveTarget } from './save-target';
import { ViewThread } from './view-thread';

export interface Surroundings {
  panel: vscode.WebviewPanel;
  pool: WorkerPool;
  context: vscode.ExtensionContext;
}

/** One viewer or result panel, from opening to closing: it runs the call, shows the result and saves it. */
export class Session {
  private readonly call: Call;
  private readonly page: Page;
  private readonly runner = new Runner((progress) => this.page.show({ type: 'progress', progress }));
  private readonly views = new ViewThread(
    (view) => this.page.post({ type: 'view', view }),
    (error) =>
      this.page.show({ type: 'stopped', notice: noticeOf(error, 'The cells cannot be shown', [], { type: 'run' }) }),
  );
  /** The job of the latest run, with its inputs' bytes. It resolves to undefined if that run gave no result. */
  private shownJob: Promise<Job | undefined> = Promise.resolve(undefined);
  private savedFile?: vscode.Uri;
  private closed = false;

  constructor(
    private readonly surroundings: Surroundings,
    operation: string,
    files: vscode.Uri[],
  ) {
    const { panel, context } = surroundings;
    this.call = new Call(findOperation(operation), files);
    this.page = new Page(
      panel,
      context,
      () => this.call.setup(),
      (request) => this.handle(request),
    );
    panel.onDidDispose(() => {
      this.closed = true;
      this.runner.stop(false);
      this.views.hold([]);
    });
  }

  /** After a command the user's eyes are not on the panel yet, so a failure should also be a notification. */
  async run({ announceFailure = false } = {}): Promise<void> {
    if (!this.call.onlyViews) this.surroundings.panel.title = this.call.title;
    this.shownJob = this.compute(announceFailure);
    await this.shownJob;
  }

  async save(): Promise<void> {
    // The formats on offer depend on whether the input turns out to have cells.
    if (this.call.operation.savesCells && !(await this.settledJob())) return;
    const target = await chooseSaveTarget(this.call);
    if (!target) return;
    const job = await this.settledJob();
    if (job && !this.closed) await this.saveAs(job, target);
  }

  private async settledJob(): Promise<Job | undefined> {
    const awaited = this.shownJob;
    const job = await awaited;
    return awaited === this.shownJob ? job : this.settledJob();
  }

  private async compute(announceFailure: boolean): Promise<Job | undefined> {
    const { call, page, surroundings } = this;
    try {
      return await this.runner.run(withoutLinks(call.title), async (watch) => {
        const job = await unlessStopped(call.job(), watch.signal);
        const result = await surroundings.pool.run({ ...job, draw: true }, watch);
        watch.signal.throwIfAborted();
        const { interiors = [], ...scene } = result.scene as Scene;
        this.views.hold(interiors);
        call.noteResult(result);
        page.show({ type: 'result', report: call.reportOf(result), scene });
        return call.operation.saves && job;
      });
    } catch (error) {
      if (error instanceof Stopped && !error.byUser) return undefined;
      const title = call.onlyViews ? 'This file cannot be shown' : `${call.operation.title} gave no result`;
      const notice = noticeOf(error, title, call.names, { type: 'run' });
      notice.message = call.inPanelWords(notice.message);
      this.views.hold([]);
      page.show({ type: 'stopped', notice });
      if (announceFailure && notice.tone === 'error') this.announce(notice);
      return undefined;
    }
  }

  /** The job runs again, since how the result is rounded depends on the format. */
  private async saveAs(job: Job, { file, ascii }: SaveTarget): Promise<void> {
    const { call, page, surroundings } = this;
    const name = baseName(file);
    try {
      const result = await this.runner.run(withoutLinks(`Saving ${name}`), async (watch) => {
        const encoded = await surroundings.pool.run({ ...job, save: { name, ascii } }, watch);
        if (!(await confirmCompanions(file, encoded.companions))) throw new Stopped(true);
        await writeFile(file, encoded.file as Uint8Array[], watch.signal, encoded.companions);
        return encoded;
      });
      this.savedFile = file;
      const report = call.reportOf(result);
      const notice: Notice = {
        tone: 'info',
        title: `Saved ${name}`,
        message: report.warnings.length > 0 ? 'See the warnings, which are now those of the saved file.' : '',
        actions: [{ label: 'Open', request: { type: 'openSaved' } }],
      };
      page.show({ type: 'saved', notice, report });
      if (this.closed || !surroundings.panel.visible) this.announce(notice);
    } catch (error) {
      const title = `${name} was not saved`;
      if (error instanceof Stopped && !error.byUser) {
        this.announce({ tone: 'error', title, message: 'Its panel was changed or closed first.', actions: [] });
        return;
      }
      const notice = noticeOf(error, title, [], { type: 'save' });
      page.show({ type: 'saved', notice });
      if (notice.tone === 'error' && !surroundings.panel.visible) this.announce(notice);
    }
  }

  private async announce(notice: Notice): Promise<void> {
    const request = await notify(notice);
    if (!request) return;
    if (request.type.startsWith('open') || request.type === 'start') await this.handle(request);
    else if (!this.closed) {
      this.surroundings.panel.reveal(undefined, true);
      await this.handle(request);
    }
  }

  /** Runs again after a change that the page's form does not show yet. */
  private runWithNewForm(): Promise<void> {
    this.page.showSetup();
    return this.run();
  }

  private async addOperand(): Promise<void> {
    const { operation, files, operands } = this.call;
    const file = await askForFile(operation.title, files, 'Choose the operand to add');
    if (!file || this.closed) return;
    operands.push({ file, placement: {} });
    await this.runWithNewForm();
  }

  private async handle(request: Request): Promise<unknown> {
    const { call, page } = this;
    switch (request.type) {
      case 'ready':
        return page.replay();
      case 'reloadPage':
        return page.load();
      case 'run':
        return this.run();
      case 'cancel':
        return this.runner.stop(true);
      case 'setOperation':
        call.operation = findOperation(request.name);
        return this.runWithNewForm();
      case 'setOption':
        return call.setOption(request.name, request.value) ? this.runWithNewForm() : this.run();
      case 'retry':
        Object.assign(call.options, request.options);
        return this.runWithNewForm();
      case 'place':
        call.operands[request.operand].placement = request.placement;
        return this.run();
      case 'swap':
        call.swap(request.operand);
        return this.runWithNewForm();
      case 'addOperand':
        return this.addOperand();
      case 'removeOperand':
        call.operands.splice(request.operand, 1);
        return this.runWithNewForm();
      case 'view':
        return this.views.ask(request.request);
      case 'save':
        return this.save();
      case 'openSaved':
        return this.open(this.savedFile, isMeshName(this.savedFile?.path ?? '') ? VIEWER : 'default');
      case 'openAsText':
        return this.open(call.files[request.operand], 'default');
      case 'start':
        return vscode.commands.executeCommand(COMMAND_PREFIX + request.operation, call.files[request.operand]);
      case 'rememberUpAxis':
        return page.rememberUpAxis(request.axis);
    }
  }

  /** In a viewer's own column, but beside a result, which should stay in sight. */
  private open(file: vscode.Uri | undefined, editor: string): Thenable<unknown> {
    const { One, Two, Active } = vscode.ViewColumn;
    const beside = !this.closed && this.surroundings.panel.viewColumn === One ? Two : One;
    const column = this.call.onlyViews ? Active : beside;
    return vscode.commands.executeCommand('vscode.openWith', file, editor, column);
  }
}
