/** Job files in the text editor: their lenses and problems, and running them. */
import * as vscode from 'vscode';
import { listed } from '../formats/solvers/listed';
import { counted, UsageError } from '../geometry/runtime/problems';
import { checkJobFile, type JobFile, type Span } from '../jobs/job-file';
import { filesOf, runSteps, type StepResult } from '../jobs/run-steps';
import { JOB_ENDING, stepLabel } from '../jobs/steps';
import { baseName } from './files';
import { COMMAND_PREFIX, JOB_FILES } from './ids';
import { fileOfJob, filesBeside, readJobFile } from './job-calls';
import { log, logReport } from './log';
import { orNotify, withoutLinks } from './notices';
import { Runner } from './runner';
import { confirmReplacingCase } from './save-target';
import { setting } from './settings';
import type { Threads } from './threads';

const isJob = (document: vscode.TextDocument): boolean => vscode.languages.match(JOB_FILES, document) > 0;

function rangeOf(document: vscode.TextDocument, { offset, length }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + length));
}

function lensesOf(document: vscode.TextDocument): vscode.CodeLens[] {
  const { job, steps } = checkJobFile(document.getText());
  const lens = (span: Span, title: string, name: string, ...more: unknown[]): vscode.CodeLens => {
    const command = { title, command: COMMAND_PREFIX + name, arguments: [document.uri, ...more] };
    return new vscode.CodeLens(rangeOf(document, span), command);
  };
  const top = { offset: 0, length: 0 };
  return [
    lens(top, '$(play) Run Job', 'runJob'),
    lens(top, '$(open-preview) Preview', 'previewJob'),
    ...(steps.length > 1 ? steps : []).map((span, i) =>
      lens(span, 'Preview Step', 'previewJob', job?.steps[i].name ?? i),
    ),
  ];
}

/** A job names the files that it writes, and one from a stranger may name any. */
async function mayWrite(file: vscode.Uri, { steps }: JobFile): Promise<boolean> {
  const paths = filesOf(steps).writes.map((path) => vscode.workspace.asRelativePath(fileOfJob(file, path)));
  if (vscode.workspace.isTrusted || paths.length === 0) return true;
  const question = `This folder is not trusted. Let ${baseName(file)} write ${counted(paths.length, 'file')}?`;
  const detail = `A file that is already there will be replaced.\n\n${paths.join('\n')}`;
  return (await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Write')) === 'Write';
}

function logStep(name: string, { step, index, rows, report }: StepResult): void {
  const title = `${name}, ${stepLabel(step, index)}`;
  logReport(title, report);
  log.info(rows.map(({ label, value }) => `\n  ${label}: ${value}`).join(''));
}

async function announceDone(name: string, { steps }: JobFile, results: StepResult[]): Promise<void> {
  const { writes } = filesOf(steps);
  const warnings = results.flatMap(({ report }) => report.warnings).length;
  const done = writes.length > 0 ? `saved ${listed(writes)}` : 'ran, and names no "output" to save';
  const text = withoutLinks(`${name} ${done}${warnings > 0 ? `, with ${counted(warnings, 'warning')}` : ''}.`);
  if (await vscode.window.showInformationMessage(text, 'Show Reports')) log.show(true);
}

export class JobFiles {
  private readonly diagnostics = vscode.languages.createDiagnosticCollection('exact-mesh-jobs');
  /** One for each job file that is running, so that a newer run of it stops the older. */
  private readonly runners = new Map<string, Runner>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly threads: Threads) {
    const { workspace, languages } = vscode;
    for (const document of workspace.textDocuments) this.check(document);
    this.listeners = [
      languages.registerCodeLensProvider(JOB_FILES, { provideCodeLenses: lensesOf }),
      workspace.onDidOpenTextDocument((document) => this.check(document)),
      workspace.onDidChangeTextDocument(({ document }) => this.check(document)),
      workspace.onDidCloseTextDocument(({ uri }) => this.diagnostics.delete(uri)),
      workspace.onDidSaveTextDocument((document) => {
        if (isJob(document) && workspace.isTrusted && setting('runJobsOnSave')) this.run(document.uri, true);
      }),
    ];
  }

  /** The job file that a command is meant for, with any edits saved. Rejects with a UsageError. */
  async saved(given: unknown): Promise<vscode.Uri> {
    const file = given instanceof vscode.Uri ? given : vscode.window.activeTextEditor?.document.uri;
    if (!file?.path.endsWith(JOB_ENDING)) throw new UsageError(`Open a file whose name ends with ${JOB_ENDING} first.`);
    const document = vscode.workspace.textDocuments.find(({ uri }) => String(uri) === String(file));
    if (document?.isDirty && !(await document.save())) throw new UsageError(`Save ${baseName(file)} first.`);
    return file;
  }

  run(given: unknown, quietly = false): Promise<void> {
    return orNotify('The job did not finish', async () => {
      const file = await this.saved(given);
      const job = await readJobFile(file);
      if (!(await mayWrite(file, job))) return;
      const results = await this.runAll(file, job);
      if (!quietly) announceDone(baseName(file), job, results);
    });
  }

  dispose(): void {
    for (const each of [this.diagnostics, ...this.listeners]) each.dispose();
  }

  private async runAll(file: vscode.Uri, job: JobFile): Promise<StepResult[]> {
    const [name, key, runner] = [baseName(file), String(file), new Runner()];
    this.runners.get(key)?.stop(false);
    this.runners.set(key, runner);
    const letGo = this.threads.hold();
    const context = { ...this.threads.forSteps, name, files: filesBeside(file), mayReplace: confirmReplacingCase };
    try {
      return await runner.run(withoutLinks(`Running ${name}`), (watch) =>
        runSteps(job, { ...context, ...watch, onStep: (result) => logStep(name, result) }),
      );
    } finally {
      letGo();
      if (this.runners.get(key) === runner) this.runners.delete(key);
    }
  }

  private check(document: vscode.TextDocument): void {
    if (!isJob(document)) return;
    const diagnostics = checkJobFile(document.getText()).problems.map((problem) => ({
      range: rangeOf(document, problem),
      message: problem.message,
      severity: vscode.DiagnosticSeverity.Error,
      source: 'Exact Mesh',
    }));
    this.diagnostics.set(document.uri, diagnostics);
  }
}
