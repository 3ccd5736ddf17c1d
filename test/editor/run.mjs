/**
 * Runs the suites of host/ in a real extension host, then those of installed/ against the packaged extension.
 * `--desktop` or `--server` picks the VS Code for the first; `--only host` or `--only installed` runs one of them.
 */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { runSuites } from './mocha.mjs';
import { runInServer } from './server.mjs';
import { cacheFolder } from './server-install.mjs';
import { makeWorkspace } from './workspace.mjs';

const DESKTOP_VERSION = '1.100.3';

/** So that a run that hangs still ends. */
const LIMIT_MS = 45 * 60_000;

const { values: flags } = parseArgs({
  options: { desktop: { type: 'boolean' }, server: { type: 'boolean' }, only: { type: 'string' } },
});

const paths = {
  extensionDevelopmentPath: fileURLToPath(new URL('../..', import.meta.url)).slice(0, -1),
  extensionTestsPath: fileURLToPath(new URL('host-entry.cjs', import.meta.url)),
};

/** The desktop program, or undefined where it cannot be shown or downloaded. */
async function findDesktop() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (flags.server || !(hasDisplay || flags.desktop)) return undefined;
  try {
    return await downloadAndUnzipVSCode({ version: DESKTOP_VERSION, cachePath: cacheFolder });
  } catch (error) {
    if (flags.desktop) throw error;
    console.log(`VS Code cannot be downloaded (${error.message}), so its server build is used.`);
    return undefined;
  }
}

async function runHostSuite() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'exact-mesh-')));
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const [profile, workspace] = [join(scratch, 'profile'), makeWorkspace(join(scratch, 'meshes'))];
  const vscodeExecutablePath = await findDesktop();
  if (!vscodeExecutablePath) return runInServer(profile, workspace, paths);
  const launchArgs = [workspace, `--user-data-dir=${profile}`, `--extensions-dir=${join(profile, 'extensions')}`];
  await runTests({ ...paths, vscodeExecutablePath, launchArgs });
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

setTimeout(() => fail('The editor tests did not end in time.'), LIMIT_MS).unref();
// Exiting, unlike dying of the signal, lets the servers be ended.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => fail(`Stopped by ${signal}.`));

try {
  if (flags.only !== 'installed') await runHostSuite();
  if (flags.only !== 'host') await runSuites('installed');
} catch (error) {
  fail(error.message);
}
