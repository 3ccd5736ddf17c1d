/** Run in a process of its own: one call of a contender, on meshes from the parent. It replies with its peak memory. */
import { contenders } from './contenders.mjs';

process.once('message', async ({ contender, meshes }) => {
  await contenders[contender](meshes);
  process.send(process.resourceUsage().maxRSS / 1024, () => process.disconnect());
});
