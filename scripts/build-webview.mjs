import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Bundles the page that draws results into dist/webview: a script, a style sheet and the icon font. */
export async function buildWebview() {
  await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: { main: 'webview/main.ts', style: 'webview/style.css' },
    outdir: 'dist/webview',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    loader: { '.ttf': 'file' },
    assetNames: '[name]',
    logLevel: 'warning',
  });
}
