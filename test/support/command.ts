import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { scratchFolder } from './scratch';

export const CLI = resolve('dist/cli.js');

export function runCommand(cwd, ...words) {
  return spawnSync(process.execPath, [CLI, ...words], { cwd, encoding: 'utf8' });
}

/** An environment in which a POSIX shell finds the built command as `exact-mesh`. */
export function withCommandOnPath() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'exact-mesh'), '#!/bin/sh\nexec "$TEST_NODE" "$TEST_CLI" "$@"\n', { mode: 0o755 });
  return { ...process.env, PATH: folder + delimiter + process.env.PATH, TEST_NODE: process.execPath, TEST_CLI: CLI };
}
