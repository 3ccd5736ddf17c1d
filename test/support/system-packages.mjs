/** Running programs, and installing Debian packages, for the test runners. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function run(commandLine, cwd) {
  const env = { ...process.env, JOBS: 'max', DEBIAN_FRONTEND: 'noninteractive' };
  const { status, stdout, stderr } = spawnSync(commandLine, { cwd, env, shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(`"${commandLine}" failed:\n${stdout}${stderr}`);
}

export function findProgram(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Does nothing except for root on Debian, as in a container. The caller checks the outcome. */
export function installPackages(packages) {
  if (process.getuid?.() !== 0 || !findProgram(['apt-get'])) return;
  console.log(`Installing ${packages.join(', ')}`);
  run(`apt-get update -qq && apt-get install -y -qq -o DPkg::Lock::Timeout=300 ${packages.join(' ')}`);
}
