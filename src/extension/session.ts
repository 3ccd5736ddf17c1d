import * as vscode from 'vscode';
import { isMeshName } from '../formats/names';
import type { Job, JobResult } from '../operations/job';
import { findOperation } from '../operations/list';
import { reportFile } from '../operations/report-file';
import type { Scene } from '../operations/scene';
import type { WorkerPool } from '../workers/pool';
import { Call } from './call';
import { baseName, writeFile } from './files';
import { COMMAND_PREFIX, VIEWER } from './ids';
import { noticeOf, notify, withoutLinks } from './notices';
import { askForOperand, askForShape, type Source } from './operands';
import { Page } from './page';
import type { Notice, Request } from './protocol';
import { Runner, Stopped, unlessStopped, type Watch } from './runner';
import { savePicture } from './save-picture';
import { chooseSaveTarget, confirmCompanions, type SaveTarget } from './save-target';
import { ViewThread } from './view-thread';

export interface Surroundings {
  panel: vscode.WebviewPanel;
  pool: WorkerPool;
  context: vscode.ExtensionContext;
}

/** A run that gave a result. Its job has the bytes that the inputs had then. */
interface Shown {
  job: Job;
  result: Pick<JobResult, 'report' | 'rows'>;
}

/** One viewer or result panel, from opening to closing: it runs the call, shows the result and saves it. */
export class Session {
  private readonly call: Call;
  private readonly page: Page;
  private readonly runner = new Runner((progress, live) => this.page.show({ type: 'progress', progress, live }));
  private readonly views = new ViewThread(
    (answer) => this.page.post(answer),
    (error) =>
      this.page.show({ type: 'stopped', notice: noticeOf(error, 'The cells cannot be shown', [], { type: 'run' }) }),
  );
  /** The latest run. It resolves to undefined if that gave no result. */
  private shown: Promise<Shown | undefined> = Promise.resolve(undefined);
  /** Stands for the run that will follow a slider once the present one has ended. */
  private nextSlide?: object;
  private savedFile?: vscode.Uri;
  private closed = false;

  constructor(
    private readonly surroundings: Surroundings,
    operation: string,
    sources: Source[],
  ) {
    const { panel, context } = surroundings;
    this.call = new Call(findOperation(operation), sources);
    this.page = new Page(
      panel,
      context,
      () => this.call.setup(),
      (request) => this.handle(request),
    );
    panel.onDidDispose(() => {
      this.closed = true;
      this.stop(false);
      this.views.release();
    });
  }

  /** After a command the user's eyes are not on the panel yet, so a failure should also be a notification. */
  async run({ announceFailure = false } = {}): Promise<void> {
    if (!this.call.onlyViews) this.surroundings.panel.title = this.call.title;
    this.nextSlide = undefined;
    this.shown = this.compute(() => this.call.job(), { announceFailure });
    await this.shown;
  }

  async save(): Promise<void> {
    // The formats on offer depend on whether the input turns out to have cells.
    if (this.call.operation.savesCells && !(await this.settled())) return;
    const target = await chooseSaveTarget(this.call);
    if (!target) return;
    const shown = await this.settled();
    if (shown && !this.closed) await this.saveAs(shown, target);
  }

  private stop(byUser: boolean): void {
    this.nextSlide = undefined;
    this.runner.stop(byUser);
  }

  /**
   * Stopping a run ends its threads, and a slider that kept doing so would never get a picture. So the present run may
   * end, and one more then takes the values of that moment.
   */
  private slide(name: string, value: number | null): void {
    const { call } = this;
    if (call.setOption(name, value)) this.page.showSetup();
    if (this.nextSlide) return;
    const turn = {};
    this.nextSlide = turn;
    this.shown = this.shown.then((last) => {
      if (this.nextSlide !== turn) return undefined;
      this.nextSlide = undefined;
      const job = async (): Promise<Job> => (last ? { ...last.job, options: { ...call.options } } : call.job());
      return this.compute(job, { live: true });
    });
  }

  private async settled(): Promise<Shown | undefined> {
    const awaited = this.shown;
    const shown = await awaited;
    return awaited === this.shown ? shown : this.settled();
  }

  private async compute(
    makeJob: () => Promise<Job>,
    { announceFailure = false, live = false },
  ): Promise<Shown | undefined> {
    const { call, page, surroundings } = this;
    const work = async (watch: Watch): Promise<Shown | undefined> => {
      const job = await unlessStopped(makeJob(), watch.signal);
      const result = await surroundings.pool.run({ ...job, draw: true }, watch);
      watch.signal.throwIfAborted();
      const scene = this.views.take(result.scene as Scene);
      call.noteResult(result);
      page.show({ type: 'result', report: call.reportOf(result), scene, live });
      // A viewer saves nothing, so it need not keep the file's bytes.
      return call.onlyViews ? undefined : { job, result: { report: result.report, rows: result.rows } };
    };
    try {
      return await this.runner.run(withoutLinks(call.title), work, live);
    } catch (error) {
      if (error instanceof Stopped && !error.byUser) return undefined;
      const title = call.onlyViews ? 'This file cannot be shown' : `${call.operation.title} gave no result`;
      const notice = noticeOf(error, title, call.names, { type: 'run' });
      notice.message = call.inPanelWords(notice.message);
      this.views.release();
      page.show({ type: 'stopped', notice });
      if (announceFailure && notice.tone === 'error') this.announce(notice);
      return undefined;
    }
  }

  /** But for a report, the job runs again, since how the result is rounded depends on the format. */
  private async encode(
    { job, result }: Shown,
    { file, ascii, isReport }: SaveTarget,
    watch: Watch,
  ): Promise<JobResult> {
    const name = baseName(file);
    if (isReport) return { ...result, file: reportFile(name, result, job) };
    const path = file.scheme === 'file' ? file.fsPath : undefined;
    return this.surroundings.pool.run({ ...job, save: { name, ascii, path } }, watch);
  }

  private async saveAs(shown: Shown, target: SaveTarget): Promise<void> {
    const { call, page, surroundings } = this;
    const { file, isReport } = target;
    const name = baseName(file);
    try {
      const result = await this.runner.run(withoutLinks(`Saving ${name}`), async (watch) => {
        const encoded = await this.encode(shown, target, watch);
        if (!(await confirmCompanions(file, encoded.companions))) throw new Stopped(true);
        await writeFile(file, encoded.file as Uint8Array[], watch.signal, encoded.companions);
        return encoded;
      });
      this.savedFile = file;
      const report = call.reportOf(result);
      const notice: Notice = {
        tone: 'info',
        title: `Saved ${name}`,
        message:
          !isReport && report.warnings.length > 0 ? 'See the warnings, which are now those of the saved file.' : '',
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
    const { operation, sources, operands } = this.call;
    const source = await askForOperand(operation.title, sources, 'Choose the operand to add');
    if (!source || this.closed) return;
    operands.push({ source, placement: {} });
    await this.runWithNewForm();
  }

  private async editShape(operand: Call['operands'][number]): Promise<void> {
    const source = await askForShape(this.call.operation.title, String(operand.source));
    if (!source || this.closed) return;
    operand.source = source;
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
        return this.stop(true);
      case 'setOperation':
        call.operation = findOperation(request.name);
        return this.runWithNewForm();
      case 'setOption':
        return call.setOption(request.name, request.value) ? this.runWithNewForm() : this.run();
      case 'slide':
        return this.slide(request.name, request.value);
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
      case 'editShape':
        return this.editShape(call.operands[request.operand]);
      case 'removeOperand':
        call.operands.splice(request.operand, 1);
        return this.runWithNewForm();
      case 'save':
        return this.save();
      case 'savePicture':
        return savePicture(call, request.png);
      case 'openSaved':
        return this.open(this.savedFile, isMeshName(this.savedFile?.path ?? '') ? VIEWER : 'default');
      case 'openAsText':
        return this.open(call.sources[request.operand], 'default');
      case 'start':
        return vscode.commands.executeCommand(COMMAND_PREFIX + request.operation, call.sources[request.operand]);
      case 'rememberUpAxis':
        return page.rememberUpAxis(request.axis);
      default:
        return this.views.ask(request);
    }
  }

  /** In a viewer's own column, but beside a result, which should stay in sight. */
  private open(file: Source | undefined, editor: string): Thenable<unknown> {
    const { One, Two, Active } = vscode.ViewColumn;
    const beside = !this.closed && this.surroundings.panel.viewColumn === One ? Two : One;
    const column = this.call.onlyViews ? Active : beside;
    return vscode.commands.executeCommand('vscode.openWith', file, editor, column);
  }
}
