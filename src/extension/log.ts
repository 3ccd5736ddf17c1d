import * as vscode from 'vscode';
import type { CommonReport } from '../operations/job';
import { WorkerFailure } from '../workers/failure';

export const log = vscode.window.createOutputChannel('Exact Mesh', { log: true });

export function logReport(title: string, { seconds, warnings }: CommonReport): void {
  log.info(`${title}: done in ${seconds.toFixed(3)} s`);
  for (const { code, message } of warnings) log.warn(`${title}: ${message} (${code})`);
}

/** The stack of a bug goes here, and nowhere else. */
export function logFailure(title: string, message: string, error: unknown): void {
  log.error(`${title}: ${message}`);
  const cause = error instanceof WorkerFailure ? error.cause : error;
  if (cause instanceof Error && !['Refusal', 'UsageError'].includes(cause.name)) log.error(cause);
}
