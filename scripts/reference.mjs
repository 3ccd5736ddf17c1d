/** Rewrites docs/reference.md from the operations' declarations. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const contents = `
  export { referencePage } from '../src/cli/reference';
  export { operations } from '../src/operations/list';`;
const { outputFiles } = await build({
  stdin: { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
  bundle: true,
  platform: 'node',
  format: 'esm',
  write: false,
});
const source = Buffer.from(outputFiles[0].contents).toString('base64');
const { referencePage, operations } = await import(`data:text/javascript;base64,${source}`);
writeFileSync(new URL('../docs/reference.md', import.meta.url), referencePage(operations));
