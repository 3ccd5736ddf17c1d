/** Builds dist/. `node scripts/build.mjs cli worker` builds only the named targets. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { writeDeclarations } from './build/declarations.mjs';
import { loadSource } from './build/load-source.mjs';
import { writeNotices } from './build/notices.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

function bundle(entry, name, options) {
  return build({
    entryPoints: [entry],
    outfile: `dist/${name}.js`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // ES modules let the bundler drop what is not used.
    mainFields: ['module', 'main'],
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    metafile: true,
    logLevel: 'silent',
    ...options,
  });
}

/** Bundles nothing: it only finds the files that the page is made of. */
function traceWebview() {
  return build({
    entryPoints: ['webview/main.ts', 'webview/style.css'],
    outdir: 'dist',
    write: false,
    bundle: true,
    loader: { '.ttf': 'empty' },
    metafile: true,
  });
}

async function writeJobSchema() {
  const { jobSchema, operations } = await loadSource('jobs/schema', 'operations/list');
  mkdirSync('dist', { recursive: true });
  writeFileSync('dist/mesh-job.schema.json', `${JSON.stringify(jobSchema(operations), null, 2)}\n`);
}

const targets = {
  cli: () => bundle('src/cli/main.ts', 'cli', { banner: { js: '#!/usr/bin/env node' } }),
  index: () => bundle('src/index.ts', 'index'),
  types: writeDeclarations,
  schema: writeJobSchema,
  worker: () => bundle('src/workers/worker.ts', 'worker'),
  views: () => bundle('src/extension/view-worker.ts', 'view-worker'),
  // VS Code hands out its API through `require`, so the lazy import must become one.
  extension: () =>
    bundle('src/extension/activate.ts', 'extension', {
      external: ['vscode', './workbench'],
      supported: { 'dynamic-import': false },
    }),
  workbench: () => bundle('src/extension/workbench.ts', 'workbench', { external: ['vscode'] }),
  webview: async () => (await import('./build-webview.mjs')).buildWebview(),
};

const named = process.argv.slice(2);
const unknown = named.filter((name) => !Object.hasOwn(targets, name));
if (unknown.length > 0) {
  console.error(`Unknown target ${unknown.join(', ')}. The targets are ${Object.keys(targets).join(', ')}.`);
  process.exit(2);
}

const results = await Promise.all(
  (named.length > 0 ? named : Object.keys(targets)).map(async (name) => {
    try {
      return await targets[name]();
    } catch (error) {
      console.error(`Could not build ${name}: ${error.message}`);
      process.exitCode = 1;
      return undefined;
    }
  }),
);

// Only a whole build knows everything that is bundled.
if (named.length === 0 && !process.exitCode) {
  writeNotices([...results, await traceWebview()].flatMap((result) => Object.keys(result?.metafile?.inputs ?? {})));
}
