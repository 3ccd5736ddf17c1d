import type * as vscode from 'vscode';
import { pointIn, Refusal } from '../geometry/runtime/problems';
import { CELL_MESH_FOUND, type Job, type JobResult } from '../operations/job';
import type { Scene } from '../operations/scene';
import { view } from '../operations/view';
import { type Call, isFile, type Source } from './call';
import { reportOf, setupOf } from './call-display';
import { DefectCheck } from './defect-check';
import { baseName, type Renaming, renamed } from './files';
import { loadStep } from './job-calls';
import { JobMaker, type Made, type Making } from './job-maker';
import { log, logFailure, logReport } from './log';
import { failureNotice, noticeOf, notify, staleNotice, withoutLinks } from './notices';
import { Page } from './page';
import type { Problems } from './problems';
import type { Notice } from './protocol';
import { handle } from './requests';
import { Runner, Stopped, type Watch } from './runner';
import { Saver } from './saver';
import { setting } from './settings';
import { type Preview, storedPanel } from './stored-panel';
import type { Threads } from './threads';
import { checkWarnings } from './unfinished';
import { ViewThread } from './view-thread';
import { FileWatch } from './watch';

/** What all the panels share. */
export interface Surroundings {
  context: vscode.ExtensionContext;
  threads: Threads;
  problems: Problems;
  /** Starts an operation in a panel of its own, and asks for any operands that are missing. */
  start(operation: string, sources: Source[]): Promise<void>;
  /** Copies of the calls on show whose results can be operands. */
  results(except?: Session): Call[];
}

/** A run that gave a result. Its job has the bytes that the inputs had then. */
export interface Shown extends Made {
  result: Pick<JobResult, 'report' | 'rows' | 'defects'>;
}

/** Why a run was started: by a command, a change in the panel, a slider, or a change of the files. */
type Cause = 'command' | 'edit' | 'slider' | 'files';

/** One viewer or result panel, from opening to closing: it runs the call, and shows the result as its inputs change. */
export class Session {
  readonly page: Page;
  readonly runner = new Runner((progress, live) => this.page.show({ type: 'progress', progress, live }));
  readonly saver = new Saver(this);
  readonly views = new ViewThread(
    (answer) => this.page.post(answer),
    (error) => this.showFailure(noticeOf(error, 'The picture cannot be completed', [], { type: 'run' })),
  );
  closed = false;
  /** The last run that gave a result, while its picture is on show. */
  private shown?: Shown;
  private running: Promise<void> = Promise.resolve();
  /** Stands for the run that will follow a slider once the present one has ended. */
  private nextSlide?: object;
  /** The files have changed since they were read. */
  private outdated = false;
  /** The run on the changed files gave no result, so the picture is an older one. */
  private stale = false;
  /** The job file that was followed until the panel was changed. */
  private leftPreview?: Preview;
  private previewReads: vscode.Uri[] = [];
  private readonly maker: JobMaker;
  private readonly defects: DefectCheck;
  private readonly watch = new FileWatch(() => this.filesChanged());

  constructor(
    readonly surroundings: Surroundings,
    readonly panel: vscode.WebviewPanel,
    public call: Call,
    /** While it is set, the call comes from a job file. */
    public preview?: Preview,
  ) {
    const { context, threads, problems } = surroundings;
    this.page = new Page(
      panel,
      context,
      () => setupOf(this.call),
      (request) => handle(this, request),
    );
    this.maker = new JobMaker(threads);
    this.defects = new DefectCheck(this.page, threads, problems);
    const letGo = threads.hold();
    panel.onDidChangeViewState(() => this.catchUp());
    panel.onDidDispose(() => {
      this.closed = true;
      this.shown = undefined;
      this.stop(false);
      this.watch.dispose();
      this.defects.clear();
      this.views.release();
      letGo();
    });
  }

  get hasResult(): boolean {
    return this.shown !== undefined;
  }

  /** The result on show is not that of the files as they are. */
  get isBehind(): boolean {
    return this.stale || this.outdated;
  }

  /** Resolves when the result, or the reason for none, is shown. */
  run(cause: Cause = 'edit', wary = this.stale): Promise<void> {
    this.nextSlide = undefined;
    this.running = this.compute(cause, wary);
    return this.running;
  }

  /** Runs with nothing kept from earlier reads. If `wary`, a file that looks half written is not taken. */
  reread(cause: Cause, wary = false): Promise<void> {
    this.outdated = false;
    this.maker.forget();
    return this.run(cause, wary);
  }

  /** Shows a step of a job file from now on. By default it is the one that was last left. */
  async follow(preview = this.leftPreview): Promise<void> {
    this.preview = preview;
    this.page.show({ type: 'detached' });
    await this.reread('edit');
  }

  /** For when the call is changed, and so is no longer what its job file says. */
  leaveJob(): void {
    if (!this.preview) return;
    this.page.show({ type: 'detached', job: baseName(this.preview.file) });
    [this.leftPreview, this.preview] = [this.preview, undefined];
  }

  /** As an editor does, the panel stays with a file that is renamed or moved in VS Code. A job names its own inputs. */
  followRenamings(renamings: readonly Renaming[]): void {
    let moved = false;
    const placeOf = (file: vscode.Uri): vscode.Uri => {
      const place = renamed(file, renamings);
      moved ||= place !== file;
      return place;
    };
    if (this.leftPreview) this.leftPreview.file = renamed(this.leftPreview.file, renamings);
    if (this.preview) this.preview.file = placeOf(this.preview.file);
    else
      for (const operand of this.call.chain.flatMap(({ operands }) => operands))
        if (isFile(operand.source)) operand.source = placeOf(operand.source);
    if (!moved) return;
    this.page.showSetup();
    this.noteCall();
    this.filesChanged();
  }

  stop(byUser: boolean): void {
    this.nextSlide = undefined;
    this.runner.stop(byUser);
  }

  /**
   * Stopping a run ends its threads, and a slider that kept doing so would never get a picture. So the present run may
   * end, and one more then takes the values of that moment.
   */
  slide(): void {
    if (this.nextSlide) return;
    const turn = {};
    this.nextSlide = turn;
    this.running = this.running.then(() => {
      if (this.nextSlide !== turn) return undefined;
      this.nextSlide = undefined;
      const { shown, call } = this;
      // The bytes at hand would give a result that passes for that of the files.
      if (this.stale) return this.compute('files', true);
      const made = shown && { ...shown, job: { ...shown.job, options: { ...call.options } } };
      return this.compute('slider', false, made);
    });
  }

  /** What is on show once no run is left. */
  async settled(): Promise<Shown | undefined> {
    const awaited = this.running;
    await awaited;
    return awaited === this.running ? this.shown : this.settled();
  }

  /** As a notification, for when the user's eyes may not be on the panel. */
  async announce(notice: Notice): Promise<void> {
    const request = await notify(notice);
    if (!request) return;
    const needsPanel = !request.type.startsWith('open') && request.type !== 'start';
    if (needsPanel && this.closed) return;
    if (needsPanel) this.page.reveal();
    await handle(this, request);
  }

  private filesChanged(): void {
    if (!setting('followFiles') && !this.preview) return;
    this.outdated = true;
    this.defects.clear();
    this.catchUp();
  }

  /** A hidden panel waits until it is seen, and a run would stop a save. */
  private async catchUp(): Promise<void> {
    await this.saver.idle();
    if (this.outdated && !this.closed && this.panel.visible) await this.reread('files', this.hasResult);
  }

  private async make(making: Making): Promise<Made> {
    await this.watch.ready();
    if (!this.preview) return this.maker.ofCall(this.call, making);
    const step = await loadStep(this.preview);
    making.signal.throwIfAborted();
    // A slider does not stop the run, and its value must not be lost.
    if (!this.preview) return this.maker.ofCall(this.call, making);
    this.call = step.call;
    this.previewReads = step.reads;
    this.page.showSetup();
    this.noteCall();
    await this.watch.ready();
    return this.maker.ofStep(step, making);
  }

  /** Brings all that depends on the call up to date. */
  private noteCall(): void {
    const { call, preview, panel } = this;
    if (this.closed) return;
    this.watch.set([...call.allFiles, ...(preview ? [preview.file, ...this.previewReads] : [])]);
    // A custom editor is named and brought back by VS Code.
    if (call.onlyViews && call.operands.length === 1) return;
    panel.title = preview ? `${baseName(preview.file)}: ${call.name ?? call.operation.title}` : call.title;
    this.page.show({ type: 'store', panel: storedPanel(call, preview) });
  }

  private async compute(cause: Cause, wary: boolean, atHand?: Made): Promise<void> {
    const live = cause === 'slider' || (cause === 'files' && this.hasResult);
    // Only reading tells a cell mesh from a surface, so a command starts again once it has found one.
    const { cellMeshOption } = this.call.operation;
    const seeksCellMesh =
      cause === 'command' && !this.preview && !!cellMeshOption && !(cellMeshOption in this.call.options);
    let tried: { job: Job; signal: AbortSignal } | undefined;
    const work = async (watch: Watch): Promise<void> => {
      const made = atHand ?? (await this.make({ ...watch, wary }));
      tried = { job: made.job, signal: watch.signal };
      const lane = this.call.onlyViews ? 'viewers' : 'operations';
      const result = await this.surroundings.threads.run(lane, { ...made.job, draw: true, seeksCellMesh }, watch);
      watch.signal.throwIfAborted();
      if (wary) checkWarnings(this.shown?.result.report.warnings ?? [], [...made.warnings, ...result.report.warnings]);
      this.showResult(made, result, live);
      if (cause !== 'slider') logReport(this.call.title, result.report);
    };
    this.noteCall();
    const { onlyViews, title } = this.call;
    try {
      await this.runner.run(withoutLinks(onlyViews ? `Opening ${title}` : title), work, live);
    } catch (error) {
      if (error instanceof Refusal && error.details.code === CELL_MESH_FOUND) {
        this.call.workOn(error.details.input as number);
        this.page.showSetup();
        await this.compute(cause, wary);
      } else if (!(error instanceof Stopped) || error.byUser) {
        this.fail(error, cause);
        if (tried && error instanceof Refusal && !this.hasResult) this.showPlace(error, tried.job, tried.signal);
      }
    }
  }

  /** Draws the input that was refused, if the refusal names a point. `signal` is aborted by the next run. */
  private async showPlace(refusal: Refusal, { inputs }: Job, signal: AbortSignal): Promise<void> {
    const input = inputs[refusal.details.input ?? -1];
    const place = pointIn(refusal.details.place ?? '');
    if (!input || !place || this.call.onlyViews) return;
    const job = { operation: view.name, inputs: [input], options: {}, draw: true };
    // The notice is on show already, and needs no picture.
    const drawn = await this.surroundings.threads
      .run('viewers', job, { signal, onProgress() {} })
      .catch(() => undefined);
    if (!drawn?.scene || signal.aborted) return;
    const notice = failureNotice(this.call, refusal);
    this.page.show({ type: 'refused', notice, scene: this.views.take(drawn.scene), place });
  }

  private showResult({ job, warnings }: Made, result: JobResult, live: boolean): void {
    const { call } = this;
    const { report, rows, defects } = result;
    const whole = { report: { ...report, warnings: [...warnings, ...report.warnings] }, rows, defects };
    const scene = this.views.take(result.scene as Scene);
    const { givesCells } = call;
    call.noteResult(result);
    if (call.operation.surfaceOptions && call.givesCells !== givesCells) this.page.showSetup();
    this.stale = false;
    this.noteCall();
    this.page.show({ type: 'result', report: reportOf(call, whole), scene, live });
    this.defects.update(call, job, result);
    // A viewer saves nothing, so it need not keep the file's bytes.
    this.shown = { job: call.onlyViews ? { ...job, inputs: [] } : job, warnings, result: whole };
  }

  private fail(error: unknown, cause: Cause): void {
    const { call } = this;
    const notice = failureNotice(call, error);
    if (error instanceof Stopped) log.info(`${call.title}: cancelled`);
    else logFailure(call.title, notice.message, error);
    if (cause === 'files' && this.hasResult) this.showStale(staleNotice(error, notice));
    else this.showFailure(notice);
    if (cause === 'command' && notice.tone === 'error') this.announce(notice);
  }

  private showStale(notice: Notice): void {
    this.stale = true;
    this.defects.giveUp();
    this.page.show({ type: 'stale', notice });
  }

  private showFailure(notice: Notice): void {
    this.stale = false;
    this.shown = undefined;
    this.views.release();
    this.defects.clear();
    this.page.show({ type: 'stopped', notice });
  }
}
