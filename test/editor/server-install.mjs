/** Installs the server build of VS Code from the npm package code-server, and finds a browser to show it in. */
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findProgram, installPackages, run } from '../support/system-packages.mjs';

/** VS Code 1.100.3, the oldest release that the extension supports. */
const CODE_SERVER = '4.100.3';

export const cacheFolder = process.env.EXACT_MESH_CACHE ?? join(homedir(), '.cache', 'exact-mesh');

function installedBrowser() {
  const usualPlaces = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    join(process.env.ProgramFiles ?? '', 'Google/Chrome/Application/chrome.exe'),
    join(process.env['ProgramFiles(x86)'] ?? '', 'Microsoft/Edge/Application/msedge.exe'),
  ];
  return (
    process.env.EXACT_MESH_BROWSER ??
    findProgram(['chromium', 'chromium-browser', 'google-chrome']) ??
    usualPlaces.find(existsSync)
  );
}

/** The path of a Chromium. Root on Debian, as in a container, gets it installed. */
export function ensureBrowser() {
  if (!installedBrowser()) installPackages(['chromium', 'ripgrep']);
  const browser = installedBrowser();
  if (!browser) throw new Error('Install Chromium or Chrome, or set EXACT_MESH_BROWSER to its path.');
  return browser;
}

/** The path of the server's main script. */
export function ensureServer() {
  const folder = join(cacheFolder, `code-server-${CODE_SERVER}`);
  if (!existsSync(folder)) {
    console.log(`Installing the server build of VS Code into ${folder}`);
    mkdirSync(cacheFolder, { recursive: true });
    // Built aside and renamed, so that an interrupted install is never taken for a whole one.
    const staging = mkdtempSync(join(cacheFolder, 'staging-'));
    try {
      renameSync(unpackServer(staging), folder);
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
  }
  const modulesAlias = join(folder, 'node_modules.asar');
  if (!existsSync(modulesAlias)) symlinkSync(join(folder, 'node_modules'), modulesAlias, 'junction');
  // Without ripgrep the tests still pass, but VS Code's own extensions log errors.
  const [ripgrep, itsPlace] = [findProgram(['rg']), join(folder, 'node_modules/@vscode/ripgrep/bin')];
  if (ripgrep && !existsSync(itsPlace)) {
    mkdirSync(itsPlace);
    symlinkSync(ripgrep, join(itsPlace, 'rg'));
  }
  shareServiceWorker(folder);
  return join(folder, 'out', 'server-main.js');
}

/**
 * Each webview registers a service worker under its own id. This build serves all webviews from one origin, so each
 * replaces the last one's, and Chromium often takes 30 s over that. Only web workers need the id, and our page has none.
 */
function shareServiceWorker(folder) {
  const path = join(folder, 'out/vs/workbench/contrib/webview/browser/pre/index.html');
  const original = readFileSync(path, 'utf8');
  const page = original.replace(/(service-worker\.js\?.*)&id=\$\{ID\}/, '$1');
  if (page === original) return;
  const [, script] = /<script async type="module">(.*)<\/script>/s.exec(page);
  const hash = createHash('sha256').update(script).digest('base64');
  writeFileSync(path, page.replace(/'sha256-[^']+'/, `'sha256-${hash}'`));
}

/** The package's own install scripts download binaries from outside npm, so only two native modules are built. */
function unpackServer(staging) {
  const server = join(staging, 'package', 'lib', 'vscode');
  run(`npm pack --silent code-server@${CODE_SERVER}`, staging);
  run(`tar -xzf code-server-${CODE_SERVER}.tgz`, staging);
  for (const folder of [server, join(server, 'extensions')]) {
    run('npm install --omit=dev --ignore-scripts --no-audit --no-fund', folder);
  }
  run('npm rebuild @vscode/spdlog native-watchdog', server);
  rmSync(join(server, 'node_modules.asar'), { recursive: true, force: true });
  return server;
}
