/** Starts the server build of VS Code with a profile of its own, and opens it in a headless browser. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { chromium } from 'playwright-core';
import { ensureBrowser, ensureServer } from './server-install.mjs';
import { PATIENCE_MS } from './until.mjs';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.reduceMotion': 'on',
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'explorer.compactFolders': false,
};

/** WebGL in software, and no network beyond this machine. */
const BROWSER_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** What VS Code logs at every start, at the same level as the suite's output. */
const CHATTER =
  /^(Resolv\w+ connection|Creati\w+ (a socket|of)|Ignoring fetching|Updating additional|ChatSession|\[Service W)/;

const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };

function commandLine(profile, ...flags) {
  const folders = ['--server-data-dir', profile, '--user-data-dir', join(profile, 'data')];
  return [
    ensureServer(),
    ...folders,
    '--extensions-dir',
    join(profile, 'extensions'),
    '--telemetry-level=off',
    ...flags,
  ];
}

export function installExtension(profile, vsix) {
  const run = spawnSync(process.execPath, commandLine(profile, '--install-extension', vsix), { env, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`Could not install ${vsix}:\n${run.stdout}${run.stderr}`);
}

/** The server has no password, so it listens on loopback only. */
async function startServer(profile, settings) {
  mkdirSync(join(profile, 'data', 'User'), { recursive: true });
  writeFileSync(join(profile, 'data', 'User', 'settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));
  const flags = ['--host=127.0.0.1', '--port=0', '--without-connection-token'];
  if (!settings['security.workspace.trust.enabled']) flags.push('--disable-workspace-trust');
  // In a process group of its own, so that the extension host can be ended with it.
  const child = spawn(process.execPath, commandLine(profile, ...flags, '--force-disable-user-env'), {
    env,
    detached: true,
  });
  const exited = once(child, 'exit');
  const kill = () => {
    if (child.exitCode !== null || child.signalCode !== null) return;
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    else process.kill(-child.pid, 'SIGKILL');
  };
  process.once('exit', kill);

  let output = '';
  const port = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        const listening = /agent listening on (\d+)\s/.exec(output);
        if (listening) resolve(listening[1]);
      });
    }
    exited.then(() => reject(new Error(`The VS Code server ended:\n${output}`)), reject);
  });
  const stop = () => {
    kill();
    return exited;
  };
  return { authority: `127.0.0.1:${port}`, stop };
}

/** `open` shows a folder. Its `paths` are start-up arguments that name files, such as `extensionTestsPath`. */
export async function startVsCode(profile, settings = {}) {
  const executablePath = ensureBrowser();
  const server = await startServer(profile, settings);
  const browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS });
  const page = await browser.newPage({ locale: 'en-US', viewport: { width: 1360, height: 860 } });
  page.setDefaultTimeout(PATIENCE_MS);
  const remote = (path) => `vscode-remote://${server.authority}${pathToFileURL(path).pathname}`;
  return {
    page,
    async open(folder, paths = {}) {
      const payload = JSON.stringify(Object.entries(paths).map(([name, path]) => [name, remote(path)]));
      await page.goto(`http://${server.authority}/?${new URLSearchParams({ folder: remote(folder), payload })}`);
    },
    async close() {
      await browser.close();
      await server.stop();
    },
  };
}

/** Runs the module `paths.extensionTestsPath` in the extension host, and prints what it prints. */
export async function runInServer(profile, workspace, paths) {
  const vscode = await startVsCode(profile);
  try {
    let finish;
    const status = new Promise((resolve) => {
      finish = resolve;
    });
    const print = (_level, parts) => {
      const line = format(...parts);
      if (!CHATTER.test(line)) console.log(line);
    };
    await vscode.page.exposeFunction('codeAutomationLog', print);
    await vscode.page.exposeFunction('codeAutomationExit', finish);
    await vscode.open(workspace, paths);
    if ((await status) !== 0) throw new Error('The suite failed in the extension host.');
  } finally {
    await vscode.close();
  }
}
