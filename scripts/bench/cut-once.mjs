/** The peak memory of making a solid and cutting it by a grid. */
import { cut } from '../../dist/index.js';
import { answer, peakMegabytes } from './measuring.mjs';
import { blob } from './shapes.mjs';

answer(async ({ triangles, options }) => {
  await cut([blob(triangles)], options);
  return peakMegabytes();
});
