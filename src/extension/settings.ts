import * as vscode from 'vscode';

/** As package.json declares them. */
interface Settings {
  followFiles: boolean;
  checkForDefects: boolean;
  runJobsOnSave: boolean;
  /** 0 leaves the choice to the pool. */
  threads: number;
}

export function setting<Name extends keyof Settings>(name: Name): Settings[Name] {
  return vscode.workspace.getConfiguration('exactMesh').get(name) as Settings[Name];
}
