/** Rewrites docs/reference.md from the operations' declarations. */
import { writeFileSync } from 'node:fs';
import { loadSource } from './build/load-source.mjs';

const { referencePage, operations } = await loadSource('cli/reference', 'operations/list');
writeFileSync(new URL('../docs/reference.md', import.meta.url), referencePage(operations));
