/** One call of `fractions`, in a process of its own. */
import { fractions } from '../../dist/index.js';
import { answer, peakMegabytes } from './measuring.mjs';

answer(async ({ mesh, options }) => {
  const start = performance.now();
  const { report } = await fractions([mesh], options);
  return { report, ms: performance.now() - start, megabytes: peakMegabytes() };
});
